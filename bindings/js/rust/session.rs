//! What stays in the module between calls. The host names a document or an editor by its *handle*,
//! which is its index here, and decides when all of them are dropped: see `src/engine.ts`.

use alloc::rc::Rc;
use alloc::vec::Vec;

use self_cell::self_cell;
use simdcss::Editor;

use crate::document::{Document, Goal, Source};
use crate::message::{Argument, Arguments};
use crate::options::Options;
use crate::root::Address;

self_cell!(
    pub struct Edits {
        owner: Rc<Document>,
        #[covariant]
        dependent: Editor,
    }
);

#[derive(Default)]
pub struct Session {
    pub documents: Vec<Rc<Document>>,
    pub editors: Vec<Edits>,
    #[cfg(feature = "grammars")]
    pub tools: crate::tools::Tools,
}

impl Session {
    pub fn evict_all(&mut self) {
        self.editors.clear();
        self.documents.clear();
    }

    /// The document whose handle is the next argument.
    pub fn document(&self, arguments: &mut Arguments) -> Rc<Document> {
        self.documents[arguments.index() as usize].clone()
    }

    /// The editor whose handle is the next argument.
    pub fn editor(&mut self, arguments: &mut Arguments) -> &mut Edits {
        &mut self.editors[arguments.index() as usize]
    }

    /// What the next argument gives to parse: text, bytes, or a list of a handle and an address.
    pub fn source(&self, arguments: &mut Arguments, goal: Goal, options: &Options) -> Source {
        match arguments.any() {
            Argument::Text(text) => Source::of_text(text, goal),
            Argument::Bytes(bytes) => Source::of_bytes(bytes, options.decoder),
            Argument::List(part) => {
                let part = &mut Arguments::new(part);
                Source::List(self.document(part), Address::take(part))
            }
            _ => panic!("an argument is nothing to parse"),
        }
    }
}
