//! Finds the conditions of `@supports` that are always false for want of a space.
//!
//! In `not(display: grid)`, the `not(` is one token: a function. A function that a browser does not
//! know is a valid test, and false (CSS Conditional 3, section 6).

use super::Report;
use super::queries::is_operator_call;
use crate::diagnostic::{Code, Diagnostic};
use crate::error::Error;
use crate::scan::Tag;
use crate::tree::{ComponentValue, Values};

/// Reports each `not(`, `and(` and `or(` that stands in `condition` as a test.
pub fn condition(condition: Values<'_>, report: Report<'_>) -> Result<(), Error> {
    let (linked, tape) = (condition.linked, condition.tape());
    let mut at = condition.start;
    while at < condition.end {
        if tape.tag(at) == Tag::Function && is_operator_call(ComponentValue::at(linked, at)) {
            report(Diagnostic::new(Code::UnmatchableSupports, tape.token_span(at)))?;
        }
        // Parentheses hold either a declaration, in which anything may be, or more conditions.
        let holds_conditions = tape.tag(at) == Tag::OpenParen && {
            let first = tape.skip_trivia(at + 1);
            tape.tag(first) != Tag::Ident || tape.tag(tape.skip_trivia(first + 1)) != Tag::Colon
        };
        at = if holds_conditions { at + 1 } else { linked.after_value(at) };
    }
    Ok(())
}
