//! Parses, and answers what the host's columns do not hold: diagnostics, lines, and URLs.

use alloc::rc::Rc;
use alloc::vec;

use simdcss::{Item, indexed};

use crate::document::{Document, Goal};
use crate::json::{Json, object};
use crate::message::{Arguments, Failure, Part, Reply, reply};
use crate::options::Options;
use crate::root::Address;
use crate::session::Session;

/// Takes a goal, options and a source, and gives the handle of the new document.
pub fn load(session: &mut Session, arguments: &mut Arguments) -> Reply {
    let (goal, options) = (Goal::ALL[arguments.index() as usize], Options::take(arguments)?);
    if options.policy.is_some() {
        return Err(Failure::new("TypeError", "only check() takes `allow` and `deny`"));
    }
    let level = options.validation.level;
    if level.is_some() && !matches!(goal, Goal::Stylesheet | Goal::BlockContents) {
        return Err(Failure::new("TypeError", "this function does not take `validate`"));
    }
    let source = session.source(arguments, goal, &options);
    let document = Document::new(source, goal, options, |options, arena, input| {
        #[cfg(feature = "grammars")]
        if let Some(level) = level {
            return session.tools.parse_valid((goal, level), options, arena, input);
        }
        goal.parse(options.parser, arena, input)
    })?;
    session.documents.push(Rc::new(document));
    Ok(vec![Part::Number(session.documents.len() as u32 - 1)])
}

/// Takes a document, and gives its diagnostics and their counts.
pub fn diagnostics(session: &mut Session, arguments: &mut Arguments) -> Reply {
    reply(session.document(arguments).report())
}

/// Takes a document and an address, and gives the line and the column where that starts.
pub fn position(session: &mut Session, arguments: &mut Arguments) -> Reply {
    let document = session.document(arguments);
    let at = document.position(document.root().find(Address::take(arguments)).span().start);
    Ok(vec![Part::Number(at.line as u32), Part::Number(at.column as u32)])
}

/// Takes a document and the address of a block, and gives the number of each comment that stands
/// between its rules and declarations.
pub fn comments(session: &mut Session, arguments: &mut Arguments) -> Reply {
    let document = session.document(arguments);
    let root = document.root();
    let items = root.find(Address::take(arguments)).block().items().with_comments();
    let numbers = items.filter_map(|item| match item {
        Item::Comment(token) => Some(root.number(token)),
        _ => None,
    });
    Ok(vec![Part::Words(numbers.collect())])
}

/// Takes a document, and gives all of its URLs, each with the numbers of its item and its token.
pub fn urls(session: &mut Session, arguments: &mut Arguments) -> Reply {
    let document = session.document(arguments);
    let (root, offsets) = (document.root(), document.offsets());
    reply(Json::list(document.urls().iter().map(|&url| {
        object! {
            "kind": url.kind().name(),
            "value": url.value(),
            "span": offsets.span(url.span()),
            "item": indexed::entry(url),
            "token": root.number(url.token()),
        }
    })))
}
