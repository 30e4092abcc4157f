//! Checks a stylesheet, and judges one declaration.

use simdcss::Node;
use simdcss::grammar::{Context, Validity, Verdict};

use crate::document::{Document, Goal};
use crate::message::{Arguments, Reply, reply};
use crate::options::{Level, Options};
use crate::session::Session;

/// Takes options and a source, and gives all that `simdcss check` would say of it.
pub fn check(session: &mut Session, arguments: &mut Arguments) -> Reply {
    let options = Options::take(arguments)?;
    let source = session.source(arguments, Goal::Stylesheet, &options);
    let document = Document::new(source, Goal::Stylesheet, options, |options, arena, input| {
        let parser = options.policy.map_or(options.parser, |it| options.parser.policy(it));
        Ok((None, parser.check(arena, input, session.tools.checker(&options.validation))?))
    })?;
    reply(document.report())
}

/// Takes a document and the number of a declaration, and gives what full validation makes of that
/// where it stands.
pub fn verdict(session: &mut Session, arguments: &mut Arguments) -> Reply {
    let (document, index) = (session.document(arguments), arguments.index());
    let validator = session.tools.validator(Level::All, &document.options.validation);
    let contexts = document.contexts.get_or_init(|| {
        let top =
            if document.is_sheet() { validator.stylesheet() } else { Context::STYLE_ATTRIBUTE };
        document.surroundings(Some(top), |it, rule| validator.rule(it.as_mut()?, rule).ok())
    });
    let verdict = match (contexts[index as usize], document.root().item(index)) {
        (Some(context), Node::Declaration(it)) => validator.verdict(context, it)?,
        _ => Verdict::Invalid,
    };
    reply(match verdict {
        Verdict::Valid => "valid",
        Verdict::Invalid => "invalid",
        _ => "unchecked",
    })
}
