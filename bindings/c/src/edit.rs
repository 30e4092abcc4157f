//! Changes to the nodes or the URLs of a sheet, which leave all its other bytes as they are.

use std::mem::MaybeUninit;

use simdcss::{Block, Editor, Error};

use crate::arena::{Arena, produce};
use crate::node::{self, Node};
use crate::opaque::Opaque;
use crate::sheet::{Contents, Sheet};
use crate::status::{Failure, Status};
use crate::text::{self, Text};

/// An action: puts the text in the place of the node.
pub const SIMDCSS_EDIT_REPLACE: u32 = 1;
/// An action: puts the text in the place of what `simdcss_node_values` gives for the node.
pub const SIMDCSS_EDIT_REPLACE_VALUES: u32 = 2;
/// An action: removes the node. The text is not read.
pub const SIMDCSS_EDIT_REMOVE: u32 = 3;
/// An action: puts the text before the node.
pub const SIMDCSS_EDIT_INSERT_BEFORE: u32 = 4;
/// An action: puts the text after the node.
pub const SIMDCSS_EDIT_INSERT_AFTER: u32 = 5;
/// An action: puts the text first in the block of a rule, or in the sheet if the node is null.
pub const SIMDCSS_EDIT_PREPEND: u32 = 6;
/// An action: puts the text last in the block of a rule, or in the sheet if the node is null.
pub const SIMDCSS_EDIT_APPEND: u32 = 7;
/// An action: removes all that error recovery or validation dropped, but for a `@charset` that starts
/// the text. Neither node nor text is read.
pub const SIMDCSS_EDIT_REMOVE_DROPPED: u32 = 8;

/// One change to a sheet.
#[repr(C)]
pub struct Change {
    /// One of the constants `SIMDCSS_EDIT_...`.
    pub action: u32,
    pub node: *const Node,
    /// CSS in UTF-8, of the kind that may stand there: rules, declarations or component values.
    pub css: Text,
}

/// Adds one change to `editor`, whose top level is `root`.
fn add(
    editor: &mut Editor<'static>,
    root: Block<'static>,
    action: u32,
    node: Option<&Node>,
    css: impl Fn() -> Result<&'static str, Failure>,
) -> Result<(), Failure> {
    let node = node.map(|node| *node.handle());
    let target = || node.ok_or(Failure::Call(Status::NullArgument));
    let values = || node::values_of(target()?).ok_or(Failure::Argument("the node holds no values"));
    let block = || {
        let block = node.map_or(Some(root), |node| match node {
            simdcss::Node::Rule(rule) => rule.block(),
            _ => None,
        });
        block.ok_or(Failure::Argument("the node is not a rule with a block"))
    };
    let outcome: Result<(), Error> = match action {
        SIMDCSS_EDIT_REPLACE => editor.replace(target()?, css()?),
        SIMDCSS_EDIT_REPLACE_VALUES => editor.replace(values()?, css()?),
        SIMDCSS_EDIT_REMOVE => editor.remove(target()?),
        SIMDCSS_EDIT_INSERT_BEFORE => editor.insert_before(target()?, css()?),
        SIMDCSS_EDIT_INSERT_AFTER => editor.insert_after(target()?, css()?),
        SIMDCSS_EDIT_PREPEND => editor.prepend(block()?, css()?),
        SIMDCSS_EDIT_APPEND => editor.append(block()?, css()?),
        SIMDCSS_EDIT_REMOVE_DROPPED => {
            editor.remove_dropped();
            Ok(())
        }
        _ => return Err(Failure::Argument("a change has an action that is not known")),
    };
    outcome.map_err(Failure::Library)
}

/// Sets `*bytes` to the bytes that `sheet` was parsed from, with `count` `changes`. They are in the
/// encoding of those bytes, and all else in them stays as it was. They last until `arena` is reset,
/// and on failure they are empty. The sheet itself does not change.
///
/// These are invalid arguments: a node of another sheet, changes that overlap, and text that would
/// change the parse around it, such as "red; position: fixed" for a value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_edit(
    arena: Option<&mut Arena>,
    sheet: Option<&Sheet>,
    changes: *const Change,
    count: usize,
    bytes: *mut Text,
) -> Status {
    // SAFETY: the caller vouches for the changes.
    let changes = unsafe { text::array(changes, count) };
    let edit = |editor: &mut Editor<'static>, root| {
        changes.ok_or(Status::NullArgument)?.iter().try_for_each(|change| {
            // SAFETY: the caller vouches for the node of each change that needs one.
            let node = || unsafe { change.node.as_ref() };
            let node = (change.action != SIMDCSS_EDIT_REMOVE_DROPPED).then(node).flatten();
            add(editor, root, change.action, node, || {
                // SAFETY: the caller vouches for the text of each change that needs one.
                let css = unsafe { text::bytes(change.css.data, change.css.len) };
                str::from_utf8(css.ok_or(Status::NullArgument)?)
                    .map_err(|_| Failure::Argument("the text of a change is not UTF-8"))
            })
        })
    };
    // SAFETY: the caller vouches for the pointer.
    unsafe { write_edited(arena, sheet, bytes, edit) }
}

/// Sets `*bytes` to the bytes that `sheet` was parsed from, with its URLs replaced. They are in the
/// encoding of those bytes, not always UTF-8, and all else in them stays as it was. They last until
/// `arena` is reset, and on failure they are empty.
///
/// `urls` has `count` entries, one for each of `simdcss_sheet_urls`. An entry is a URL in UTF-8, which
/// is escaped as needed and keeps the old one's quoting where it can. Null `data` keeps the old one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_rewrite_urls(
    arena: Option<&mut Arena>,
    sheet: Option<&Sheet>,
    urls: *const Text,
    count: usize,
    bytes: *mut Text,
) -> Status {
    // SAFETY: the caller vouches for the entries.
    let urls = unsafe { text::array(urls, count) };
    let rewrite = |editor: &mut Editor<'static>, root: Block<'static>| {
        let urls = urls.ok_or(Status::NullArgument)?;
        if root.urls().count() != urls.len() {
            return Err(Failure::Argument("there must be one entry for each URL of the sheet"));
        }
        for (old, new) in root.urls().zip(urls).filter(|(_, new)| !new.data.is_null()) {
            // SAFETY: the caller vouches for the bytes of each entry.
            let new = unsafe { text::bytes(new.data, new.len) }.unwrap_or_default();
            let new = str::from_utf8(new).map_err(|_| Failure::Argument("a URL is not UTF-8"))?;
            editor.replace_url(old, new).map_err(Failure::Library)?;
        }
        Ok(())
    };
    // SAFETY: the caller vouches for the pointer.
    unsafe { write_edited(arena, sheet, bytes, rewrite) }
}

/// Has `edit` change `sheet`, and sets `*bytes` to the result. `edit` also gets the top level.
///
/// # Safety
///
/// `bytes` must be null or writable. It may point at what `edit` reads, and so is written only afterwards.
unsafe fn write_edited(
    arena: Option<&mut Arena>,
    sheet: Option<&Sheet>,
    bytes: *mut Text,
    edit: impl FnOnce(&mut Editor<'static>, Block<'static>) -> Result<(), Failure>,
) -> Status {
    let mut result = MaybeUninit::uninit();
    let out = (!bytes.is_null()).then_some(&mut result);
    let status = produce(arena, out, Text::default(), |arena| {
        let sheet = sheet.ok_or(Status::NullArgument)?;
        let root = sheet.contents().and_then(Contents::block);
        let root =
            root.ok_or(Failure::Argument("the sheet has no rules or declarations to edit"))?;
        let mut editor = root.editor();
        edit(&mut editor, root)?;
        arena.keep_text(&editor.to_bytes(&sheet.decoded).map_err(Failure::Library)?)
    });
    if !bytes.is_null() {
        // SAFETY: the caller vouches for the pointer, and `produce` always sets a result that it is given.
        unsafe { bytes.write(result.assume_init()) };
    }
    status
}
