//! Adds a window of `values` to a batch, a column at a time. It gives the rows that
//! [`Sink::values`](super::sink::Sink::values) defines.
//!
//! A sheet has `0`, `1px` and `none` thousands of times. So the meaning of each spelling is worked
//! out once for a batch, and one look-up then gives the codes of four columns.

use alloc::vec::Vec;
use core::array;

use super::cells::{ABSENT, Cells};
use super::row::Cell;
use super::schema::{Column, Table};
use super::string_map::StringMap;
use super::window::{Meaning, Window, function_name};
use crate::{Token, TokenKind};

const COLUMNS: &[Column] = Table::Values.columns();
/// The places of the column `function`, and of the first that holds the [`Meaning`].
const FUNCTION: usize = 5;
const MEANING: usize = 6;

/// A [`Meaning`], as the codes of its cells in a batch.
#[derive(Clone, Copy)]
struct CodedMeaning {
    kind: TokenKind,
    codes: [u32; 4],
}

#[derive(Default)]
pub struct ValueCoder {
    by_spelling: StringMap<CodedMeaning>,
    /// The codes of the meaning of each row in the window.
    meanings: Vec<[u32; 4]>,
    /// The code and the length of each name that a `ValuePlace::function` stands for.
    functions: Vec<(u32, usize)>,
}

impl ValueCoder {
    /// Must be called when the batch is emptied, since its codes mean nothing then.
    pub fn forget(&mut self) {
        self.by_spelling.clear();
    }

    /// Adds the rows of `window` to `columns`, and gives about the bytes of their texts.
    pub fn push(&mut self, window: Window<'_, '_>, columns: &mut [Cells]) -> usize {
        let Window { sheet, first_key, places, .. } = window;
        let columns: &mut [Cells; COLUMNS.len()] =
            columns.try_into().expect("the batch is of `values`");
        let [sheets, keys, rules, declarations, parents, functions, meanings @ ..] = columns;

        let sheet = sheets.code(COLUMNS[0], Cell::Integer(sheet), &[]);
        sheets.codes.resize(sheets.codes.len() + places.len(), sheet);
        keys.codes.extend(first_key..first_key + places.len() as u32);
        rules.codes.extend(places.iter().map(|place| place.rule.0));
        declarations.codes.extend(places.iter().map(|place| place.declaration.0));
        parents.codes.extend(places.iter().map(|place| place.parent.0));
        self.push_functions(window, functions) + self.push_meanings(window, meanings)
    }

    /// Fills the column `function`, and gives the bytes of its texts.
    fn push_functions(&mut self, window: Window<'_, '_>, column: &mut Cells) -> usize {
        let source = window.linked.tape.source().as_bytes();
        self.functions.clear();
        self.functions.push((ABSENT, 0));
        self.functions.extend(window.functions.iter().map(|&token| {
            let name = function_name(window.linked.token(token));
            (column.code(COLUMNS[FUNCTION], Cell::Text(&name), source), name.len())
        }));
        let mut size = 0;
        column.codes.extend(window.places.iter().map(|place| {
            let (code, len) = self.functions[place.function as usize];
            size += len;
            code
        }));
        size
    }

    /// Fills the columns of the meaning, and gives about the bytes of their texts.
    fn push_meanings(&mut self, window: Window<'_, '_>, columns: &mut [Cells; 4]) -> usize {
        let (source, mut size) = (window.linked.tape.source().as_bytes(), 0);
        self.meanings.resize(window.places.len(), [0; 4]);
        // This loop does nothing else, so that several look-ups can wait for memory at once.
        for (codes, place) in self.meanings.iter_mut().zip(window.places) {
            let token = window.linked.token(place.token);
            let spelling = token.source().as_bytes();
            let known = self.by_spelling.get_or(spelling, source, || code(token, columns));
            // The spelling does not always decide the kind: `"a` is a string at the end of the input,
            // and a bad string before a line break.
            *codes = if known.kind == token.kind() { known } else { code(token, columns) }.codes;
            size += spelling.len();
        }
        for (index, column) in columns.iter_mut().enumerate() {
            column.codes.extend(self.meanings.iter().map(|codes| codes[index]));
        }
        size
    }
}

/// Works out the meaning of `token`, and enters it in the dictionaries of `columns`.
#[inline(never)]
fn code(token: Token<'_>, columns: &mut [Cells; 4]) -> CodedMeaning {
    let (meaning, source) = (Meaning::of(token), token.tape.source().as_bytes());
    let cells = meaning.cells();
    let codes = array::from_fn(|at| columns[at].code(COLUMNS[MEANING + at], cells[at], source));
    CodedMeaning { kind: token.kind(), codes }
}
