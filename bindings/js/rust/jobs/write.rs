//! Writes CSS: a part of a tree, a list of such parts, or one escaped token.

use alloc::string::ToString;
use alloc::vec;
use alloc::vec::Vec;

use simdcss::{Arena, Node, Serializer};

use crate::message::{Arguments, Failure, Part, Reply};
use crate::root::{Address, Found};
use crate::session::Session;

/// Takes whether to normalize and whether to write only ASCII. It gives the first of those too.
fn take_serializer(arguments: &mut Arguments) -> (Serializer, bool) {
    let (normalize, ascii_only) = (arguments.boolean(), arguments.boolean());
    let serializer = if normalize { Serializer::normalized() } else { Serializer::lossless() };
    (serializer.ascii_only(ascii_only), normalize)
}

/// Takes the two choices of a serializer, a document and an address, and gives text.
///
/// Like the command, it leaves out what a validated tree lacks, even where it copies the source.
pub fn serialize(session: &mut Session, arguments: &mut Arguments) -> Reply {
    let (serializer, normalize) = take_serializer(arguments);
    let (document, address) = (session.document(arguments), Address::take(arguments));
    let (root, options) = (document.root(), &document.options);
    let must_filter = !normalize && options.validation.level.is_some();
    let text = match root.find(address) {
        Found::Block(block) if must_filter => {
            let (kept, arena) = (block.kept_source()?, Arena::new());
            // With the terminators that it needs, it can be longer than the source.
            let parser = options.parser.max_size(usize::MAX);
            serializer.to_string(parser.parse_component_values(&arena, &kept)?.value())
        }
        Found::Node(Node::Rule(rule)) if must_filter => {
            serializer.join([rule]).map_err(|error| Failure::new("RangeError", error))?
        }
        _ => serializer.to_string(root.fragment(address)),
    };
    Ok(vec![Part::Text(text)])
}

/// Takes those two choices and a list with a document and an address for each part. It gives text that
/// reads back as those parts.
pub fn join(session: &mut Session, arguments: &mut Arguments) -> Reply {
    let ((serializer, _), mut parts) = (take_serializer(arguments), arguments.list());
    let mut fragments = Vec::new();
    while !parts.is_empty() {
        let document = &session.documents[parts.index() as usize];
        fragments.push(document.root().fragment(Address::take(&mut parts)));
    }
    let text = serializer.join(fragments).map_err(|error| Failure::new("RangeError", error))?;
    Ok(vec![Part::Text(text)])
}

/// Takes the type of a token, its value and whether to write only ASCII, and gives the token.
pub fn escape(_: &mut Session, arguments: &mut Arguments) -> Reply {
    let (kind, value) = (arguments.text(), arguments.text());
    let escaped = match &*kind {
        "ident" => simdcss::escape_identifier(&value),
        "string" => simdcss::escape_string(&value),
        _ => simdcss::escape_url(&value),
    };
    Ok(vec![Part::Text(escaped.ascii_only(arguments.boolean()).to_string())])
}
