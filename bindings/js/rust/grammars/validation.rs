//! Checks a stylesheet, and judges one declaration.

use alloc::vec::Vec;

use simdcss::Node;
use simdcss::grammar::{Validator, Validity, Verdict};

use crate::document::{Contexts, Document, Goal, Standing};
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
    let contexts = document.contexts.get_or_init(|| judge_rules(&document, validator));
    let verdict = match (contexts.standings[index as usize], document.root().item(index)) {
        (Standing::Kept(context), Node::Declaration(it)) => validator.verdict(context, it)?,
        (Standing::Undecided(limit), _) => return Err(contexts.limits[limit].clone().into()),
        _ => Verdict::Invalid,
    };
    reply(match verdict {
        Verdict::Valid => "valid",
        Verdict::Invalid => "invalid",
        _ => "unchecked",
    })
}

fn judge_rules(document: &Document, validator: &mut Validator) -> Contexts {
    let top =
        if document.is_sheet() { validator.stylesheet() } else { validator.style_attribute() };
    let mut limits = Vec::new();
    let standings = document.surroundings(Standing::Kept(top), |standing, rule| {
        let Standing::Kept(context) = standing else { return *standing };
        match validator.rule(context, rule).map_err(|rejection| rejection.into_error()) {
            Ok(inside) => Standing::Kept(inside),
            Err(None) => Standing::Dropped,
            Err(Some(error)) => {
                limits.push(error);
                Standing::Undecided(limits.len() - 1)
            }
        }
    });
    Contexts { standings, limits }
}
