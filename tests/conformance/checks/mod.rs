//! What must hold for any text. Each check panics if it does not. The property tests and the fuzz
//! targets both call these.

mod bulk;
mod columns;
mod editing;
mod handles;
mod joining;
pub mod observe;
mod parsing;
mod printing;

pub use bulk::same_as_plain_passes;
pub use columns::columns;
pub use editing::edits;
pub use handles::{handles, positions};
pub use joining::lists_read_back;
pub use parsing::{attribute, from_text, from_values, queries, stylesheet, tokens};
pub use printing::{comments_are_needed, round_trips};

use simdcss::{Idents, Kernel, Parser};

/// A parser for each kernel that this processor has.
fn parsers(idents: Idents) -> impl Iterator<Item = Parser> {
    let parser = Parser::new().idents(idents).max_diagnostics(usize::MAX);
    Kernel::available().map(move |kernel| parser.kernel(kernel))
}
