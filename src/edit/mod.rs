//! Edits. It takes a tree and changes to its nodes, and gives the text or the bytes with those
//! changes and no others.
//!
//! Each edit becomes a `splice`: a range of tokens, and the text that takes its place. Four things
//! keep that text from changing the parse around it:
//!
//! 1. `text` parses it alone, and refuses it if it has an error or leaves anything open.
//! 2. `gaps` knows where rules and declarations may stand, and what must first end the one before.
//! 3. `assemble` joins kept and new text so that no tokens merge, and closes what the source left open.
//! 4. `head` parses again each declaration or prelude whose values changed, to see that it is still one.

mod assemble;
#[cfg(feature = "encoding")]
mod bytes;
mod gaps;
mod head;
mod items;
mod positions;
mod splice;
mod target;
mod text;
mod urls;
mod values;

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

pub(crate) use items::kept_text;
pub use target::EditTarget;
pub use urls::rewrite_urls;

use crate::error::{Error, ErrorKind};
use crate::tree::{Block, Stylesheet};
use assemble::Assembled;
use gaps::Gaps;
use head::Head;
use positions::Positions;
use splice::{EditAction, Order, Splice};
use target::TargetPart;

impl<'a> Stylesheet<'a> {
    /// An editor of its text, with no edits yet.
    pub fn editor(self) -> Editor<'a> {
        self.contents.editor()
    }
}

impl<'a> Block<'a> {
    /// An editor of its [source](Self::source), such as a `style` attribute, with no edits yet. It
    /// takes only nodes of this block, and writes nothing of the text around it.
    pub fn editor(self) -> Editor<'a> {
        let (positions, long_heads) = (Positions::new(self), BTreeMap::new());
        Editor { root: self, positions, gaps: None, long_heads, splices: Vec::new() }
    }
}

/// Replaces, removes and inserts rules, declarations, values and tokens, and writes the result with
/// all else untouched. The tree does not change, so it can be read while the edits are collected.
///
/// ```
/// let arena = simdcss::Arena::new();
/// let sheet = simdcss::parse_stylesheet(&arena, "a { COLOR : red /* old */; top: 0 }")?;
/// let block = sheet.rules().next().unwrap().block().unwrap();
/// let color = block.declarations().next().unwrap();
///
/// let mut editor = sheet.editor();
/// editor.replace(color.values(), "blue")?;
/// editor.append(block, " left: 0")?;
/// assert!(editor.replace(color.values(), "red; position: fixed").is_err());
/// assert_eq!(editor.to_text()?, "a { COLOR : blue /* old */; top: 0; left: 0; }");
/// # Ok::<(), simdcss::Error>(())
/// ```
///
/// New text is CSS. It is read as what its [target](EditTarget) is among: rules at the top level of a
/// stylesheet, declarations and rules in a block, or component values. Use
/// [`escape_identifier`](crate::escape_identifier) and [`escape_string`](crate::escape_string) to
/// put data in it.
///
/// The editor adds what the result needs to parse as it should: a `;`, a `/**/` between tokens that
/// would merge, and the quote or brackets that the source left open before an insertion.
///
/// # Errors
///
/// A call gives [`ErrorKind::InvalidEdit`], and changes nothing, if its target is not in this tree or
/// cannot be edited, or if its text has a parse error, leaves something open or holds `</style`.
/// What depends on other edits is found by [`to_text`](Self::to_text).
#[derive(Clone)]
pub struct Editor<'a> {
    root: Block<'a>,
    positions: Positions<'a>,
    /// Found when an edit first needs them.
    gaps: Option<Gaps>,
    /// The heads of many tokens that have been found, by the index of their entry.
    long_heads: BTreeMap<u32, Head>,
    /// In the order of the calls.
    splices: Vec<Splice>,
}

impl Editor<'_> {
    /// Puts `css` in the place of `target`.
    pub fn replace<'t>(
        &mut self,
        target: impl Into<EditTarget<'t>>,
        css: &str,
    ) -> Result<(), Error> {
        self.edit(target.into(), EditAction::Replace, css)
    }

    /// Removes `target`, and with a declaration its `;`. The whitespace around it stays.
    pub fn remove<'t>(&mut self, target: impl Into<EditTarget<'t>>) -> Result<(), Error> {
        self.edit(target.into(), EditAction::Replace, "")
    }

    /// Puts `css` directly before `target`, after what earlier calls put there.
    pub fn insert_before<'t>(
        &mut self,
        target: impl Into<EditTarget<'t>>,
        css: &str,
    ) -> Result<(), Error> {
        self.edit(target.into(), EditAction::Before, css)
    }

    /// Puts `css` directly after `target` and its `;`, and after what earlier calls put there.
    pub fn insert_after<'t>(
        &mut self,
        target: impl Into<EditTarget<'t>>,
        css: &str,
    ) -> Result<(), Error> {
        self.edit(target.into(), EditAction::After, css)
    }

    /// Puts the rules or declarations of `css` at the start of `block`, which may be empty. For the
    /// top level that is [`Stylesheet::contents`], and they come after any `@charset`.
    pub fn prepend(&mut self, block: Block<'_>, css: &str) -> Result<(), Error> {
        self.check_block(block)?;
        let start = self.positions.of(gaps::start_of(block), block.extent().start);
        self.put_items(start..start, Order::AfterItem, css)
    }

    /// Puts the rules or declarations of `css` after the last one of `block`, which may be empty.
    pub fn append(&mut self, block: Block<'_>, css: &str) -> Result<(), Error> {
        self.check_block(block)?;
        let end = self.positions.range(block.extent()).end;
        let after_last = self.gaps().last_from(end).positions.start;
        self.put_items(after_last..after_last, Order::Appended, css)
    }

    /// The source with all edits made. It takes time in proportion to the text and the edits.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::OverlappingEdits`] if a part is replaced twice, or is edited and also inside what
    /// is replaced. [`ErrorKind::InvalidEdit`] if new values would end their declaration or prelude,
    /// make it something else, or change whether it is important.
    pub fn to_text(&self) -> Result<String, Error> {
        Ok(self.assemble()?.text)
    }

    fn assemble(&self) -> Result<Assembled, Error> {
        let splices = splice::arrange(&self.splices, &self.positions)?;
        head::check_all(&self.positions, &splices)?;
        Ok(assemble::assemble(&self.positions, self.positions.all(), &splices))
    }

    fn edit(&mut self, target: EditTarget<'_>, action: EditAction, css: &str) -> Result<(), Error> {
        match target.0 {
            TargetPart::Entry(tree, index) => {
                self.check_entry(tree, index)?;
                self.edit_item(index, action, css)
            }
            TargetPart::Tokens(tokens) => self.edit_tokens(self.locate(tokens)?, action, css),
        }
    }

    fn gaps(&mut self) -> &Gaps {
        self.gaps.get_or_insert_with(|| Gaps::find(self.root, &self.positions))
    }
}

impl fmt::Debug for Editor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Editor").finish_non_exhaustive()
    }
}

/// The refusal of an edit at the byte `offset` of the source.
fn refusal(offset: usize, reason: impl fmt::Display) -> Error {
    Error::of_edit(ErrorKind::InvalidEdit, format_args!("cannot edit at byte {offset}: {reason}"))
}
