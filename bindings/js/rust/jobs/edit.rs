//! Collects edits, and writes their result as text or as bytes.

use alloc::vec;
use alloc::vec::Vec;

use simdcss::{Decoder, EditTarget};

use crate::document::Source;
use crate::message::{Arguments, Part, Reply};
use crate::root::{Address, Found};
use crate::session::{Edits, Session};

/// Takes a document, and gives the handle of a new editor of all of it.
pub fn editor(session: &mut Session, arguments: &mut Arguments) -> Reply {
    let document = session.document(arguments);
    session
        .editors
        .push(Edits::new(document, |it| it.root().find(Address::Whole).block().editor()));
    Ok(vec![Part::Number(session.editors.len() as u32 - 1)])
}

/// Takes an editor, the name of a method in JavaScript, and new text. Then comes the address of the
/// target, or for `replaceUrl` the index of the URL.
pub fn edit(session: &mut Session, arguments: &mut Arguments) -> Reply {
    let (edits, method, text) = (session.editor(arguments), arguments.text(), arguments.text());
    edits.with_dependent_mut(|document, editor| {
        let mut find = || document.root().find(Address::take(arguments));
        match &*method {
            "replace" => editor.replace(target(find()), &text),
            "insertBefore" => editor.insert_before(target(find()), &text),
            "insertAfter" => editor.insert_after(target(find()), &text),
            "prepend" => editor.prepend(find().block(), &text),
            "append" => editor.append(find().block(), &text),
            "replaceUrl" => editor.replace_url(document.urls()[arguments.index() as usize], &text),
            "removeDropped" => {
                editor.remove_dropped();
                Ok(())
            }
            _ => unreachable!("an editor has no other method"),
        }
    })?;
    Ok(Vec::new())
}

fn target(found: Found<'_>) -> EditTarget<'_> {
    match found {
        Found::Node(node) => node.into(),
        list => list.values().into(),
    }
}

/// Takes an editor, and gives the edited text, without any byte-order mark.
pub fn edited_text(session: &mut Session, arguments: &mut Arguments) -> Reply {
    Ok(vec![Part::Text(session.editor(arguments).borrow_dependent().to_text()?)])
}

/// Takes an editor, and gives the edited bytes. If a string was parsed, it also takes that as marked
/// UTF-16. Lone surrogates are invalid bytes there, which the library keeps.
pub fn edited_bytes(session: &mut Session, arguments: &mut Arguments) -> Reply {
    let edits = session.editor(arguments);
    let editor = edits.borrow_dependent();
    let edited = match edits.borrow_owner().source() {
        Source::Bytes(bytes) => editor.to_bytes(bytes.borrow_dependent()),
        _ => editor.to_bytes(&Decoder::new().decode(&arguments.bytes())),
    };
    Ok(vec![Part::Bytes(edited?)])
}
