//! The rows of `values`.
//!
//! They are over half of all rows, so they are made in two steps, each a tight loop. The first
//! notes where each token is, until a *window* of them is full. Then the sink gets the whole window,
//! and works out what they mean.

use alloc::vec::Vec;

use super::row::Key;
use super::sink::{Rows, Sink};
use super::window::{ValuePlaces, WINDOW, Window};
use crate::scan::Tag;
use crate::tree::layout::{Linked, Tree};
use crate::{Declaration, Values};

/// The keys of what a value or a URL is in. Either may be null.
#[derive(Clone, Copy)]
pub struct Owner {
    pub rule: Key,
    pub declaration: Key,
}

/// What the tokens directly inside a function or a block have in common.
#[derive(Clone, Copy)]
struct Inside {
    /// The token that closes it.
    closer: u32,
    /// The key of its own row.
    parent: Key,
    /// The first token of the nearest function: it, or one around it.
    function: Option<u32>,
}

/// The same for the tokens that are in neither.
const OUTERMOST: Inside = Inside { closer: u32::MAX, parent: Key::NULL, function: None };

/// The memory that is reused from one sheet to the next.
#[derive(Default)]
pub struct ValueMemory {
    places: ValuePlaces,
    functions: Vec<u32>,
    declarations: Vec<u32>,
    /// What is around the current function or block. Depth costs heap here, and not stack.
    outer: Vec<Inside>,
}

/// Gives the rows of the values of one sheet, and numbers them.
pub struct ValueRows<'p, 'a> {
    memory: &'p mut ValueMemory,
    tree: &'a Tree<'a>,
    /// The tape of the tokens in the window.
    linked: &'a Linked<'a>,
    /// How many rows came before the window, and how many are in it.
    given: u32,
    len: usize,
}

impl<'p, 'a> ValueRows<'p, 'a> {
    pub fn new(memory: &'p mut ValueMemory, tree: &'a Tree<'a>) -> ValueRows<'p, 'a> {
        memory.functions.clear();
        memory.declarations.clear();
        ValueRows { memory, tree, linked: tree.linked, given: 0, len: 0 }
    }

    /// Must be called for each declaration, before its values are added.
    #[inline(always)]
    pub fn begin_declaration(&mut self, declaration: Declaration<'a>) {
        self.memory.declarations.push(declaration.index);
    }

    /// Adds a row for each of `values`, at any depth.
    #[cfg_attr(optimized, inline(always))]
    pub fn add<S: Sink>(
        &mut self,
        rows: &mut Rows<S>,
        Owner { rule, declaration }: Owner,
        values: Values<'a>,
    ) -> Result<(), S::Error> {
        // The value of a `unicode-range` is on a tape of its own.
        if !core::ptr::eq(self.linked, values.linked) {
            self.flush(rows)?;
            self.linked = values.linked;
        }
        self.memory.outer.clear();
        let (linked, mut inside, mut function) = (values.linked, OUTERMOST, 0);
        // A local stays in a register, and the field would not.
        let mut len = self.len;
        let tags = &linked.tape.tags()[values.start as usize..values.end as usize];
        for (&byte, token) in tags.iter().zip(values.start..) {
            if token == inside.closer {
                inside = self.memory.outer.pop().expect("it was pushed at the opener");
                function = self.list_function(inside);
                continue;
            }
            if len >= WINDOW {
                self.len = core::mem::take(&mut len);
                self.flush(rows)?;
                function = self.list_function(inside);
            }
            // Whitespace comes at random. So it is noted too, and the next token overwrites it.
            let (tag, places) = (Tag::of(byte), &mut self.memory.places);
            places.tokens[len] = token;
            places.rules[len] = rule.0;
            places.declarations[len] = declaration.0;
            places.parents[len] = inside.parent.0;
            places.functions[len] = function;
            len += usize::from(!tag.is_trivia());
            if tag.is_opener() {
                let key = Key::new(self.given as usize + len - 1);
                self.memory.outer.push(inside);
                let nearest = if tag == Tag::Function { Some(token) } else { inside.function };
                inside = Inside { closer: linked.closer(token), parent: key, function: nearest };
                function = self.list_function(inside);
            }
        }
        self.len = len;
        Ok(())
    }

    /// Adds the function of `inside` to the window's list, and gives its number for [`ValuePlaces`].
    #[inline(always)]
    fn list_function(&mut self, inside: Inside) -> u32 {
        let Some(token) = inside.function else { return 0 };
        self.memory.functions.push(token);
        self.memory.functions.len() as u32
    }

    /// Gives the rows in the window. It must be called at the end of the sheet.
    #[inline(never)]
    pub fn flush<S: Sink>(&mut self, rows: &mut Rows<S>) -> Result<(), S::Error> {
        if self.len > 0 {
            rows.sink.values(Window {
                sheet: rows.key,
                first_key: self.given,
                len: self.len,
                linked: self.linked,
                places: &self.memory.places,
                functions: &self.memory.functions,
                tree: self.tree,
                declarations: &self.memory.declarations,
            })?;
        }
        self.given += core::mem::take(&mut self.len) as u32;
        self.memory.functions.clear();
        Ok(())
    }
}
