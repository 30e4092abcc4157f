//! Adds a window of `values` to a batch, a column at a time. It gives the rows that
//! [`Sink::values`](super::sink::Sink::values) defines.
//!
//! A sheet has `0`, `1px` and `none` thousands of times. So the meaning of each spelling is worked
//! out once for a batch, and one look-up then gives the codes of four columns. The same goes for the
//! five columns of a colour.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::array;

use super::cells::{ABSENT, Cells};
use super::colors::{color_cells, may_be_color};
use super::row::Cell;
use super::schema::{Column, Table};
use super::string_map::StringMap;
use super::window::{Meaning, WINDOW, Window, function_name};
use crate::ComponentValue;
use crate::tree::layout::Linked;

const COLUMNS: &[Column] = Table::Values.columns();
/// The places of the column `function`, and of the first for the [`Meaning`] and for a colour.
const FUNCTION: usize = 5;
const MEANING: usize = 6;
const COLOR: usize = 10;

/// A longer colour is not remembered. Colours nest, so their texts can add up to far more than the
/// sheet.
const LONGEST_COLOR: usize = 64;

/// About the bytes that a new spelling takes in the maps. They count towards the size of the batch, so
/// that a sheet of distinct names does not take far more memory than another.
const SPELLING: usize = 128;

/// A [`Meaning`], as the codes of its cells in a batch. With its key it fills half a cache line.
#[derive(Clone, Copy, Default)]
struct CodedMeaning {
    /// There are few types, so a byte holds this code.
    kind: u8,
    text: u32,
    number: u32,
    unit: u32,
    /// The byte on the tape of the token that it was made for.
    tag: u8,
    may_be_color: bool,
}

/// What the look-ups give for the rows of a window.
struct Found {
    /// The codes of the four columns of the meaning.
    codes: [[u32; WINDOW]; 4],
    may_be_color: [bool; WINDOW],
    /// The rows for which the guess was wrong.
    missed: [u16; WINDOW],
}

impl Default for Found {
    fn default() -> Found {
        Found { codes: [[0; WINDOW]; 4], may_be_color: [false; WINDOW], missed: [0; WINDOW] }
    }
}

impl Found {
    #[inline(always)]
    fn set(&mut self, row: usize, coded: &CodedMeaning) {
        let [kinds, texts, numbers, units] = &mut self.codes;
        kinds[row] = coded.kind.into();
        texts[row] = coded.text;
        numbers[row] = coded.number;
        units[row] = coded.unit;
        self.may_be_color[row] = coded.may_be_color;
    }
}

#[derive(Default)]
pub struct ValueCoder {
    meanings: StringMap<CodedMeaning, 2>,
    colors: StringMap<[u32; 5], 3>,
    /// It is made for the first window, since most batches are of other tables.
    found: Option<Box<Found>>,
    /// The code and the length of each name that a number in `ValuePlaces::functions` stands for.
    functions: Vec<(u32, usize)>,
}

impl ValueCoder {
    /// Must be called when the batch is emptied, since its codes mean nothing then.
    pub fn forget(&mut self) {
        self.meanings.clear();
        self.colors.clear();
    }

    /// Adds the rows of `window` to `columns`, and gives about the bytes that their texts take.
    pub fn push(&mut self, window: Window<'_, '_>, columns: &mut [Cells]) -> usize {
        let Window { sheet, first_key, len, places, .. } = window;
        let columns: &mut [Cells; COLUMNS.len()] =
            columns.try_into().expect("the batch is of `values`");
        let [sheets, keys, rules, declarations, parents, functions, rest @ ..] = columns;
        let (meanings, colors) = rest.split_at_mut(COLOR - MEANING);

        let sheet = sheets.code(COLUMNS[0], Cell::Integer(sheet), &[]);
        sheets.codes.resize(sheets.codes.len() + len, sheet);
        keys.codes.extend(first_key..first_key + len as u32);
        rules.codes.extend_from_slice(&places.rules[..len]);
        declarations.codes.extend_from_slice(&places.declarations[..len]);
        parents.codes.extend_from_slice(&places.parents[..len]);
        let size = self.push_functions(window, functions);

        let known = self.meanings.count() + self.colors.count();
        let found = self.found.get_or_insert_default();
        let text_size = push_meanings(window, &mut self.meanings, found, meanings);
        push_colors(window, &mut self.colors, &found.may_be_color[..window.len], colors);
        size + text_size + SPELLING * (self.meanings.count() + self.colors.count() - known)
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
        let (functions, first, mut size) = (&self.functions[..], column.codes.len(), 0);
        column.codes.extend_from_slice(&window.places.functions[..window.len]);
        for number_then_code in &mut column.codes[first..] {
            let (code, len) = functions[*number_then_code as usize];
            *number_then_code = code;
            size += len;
        }
        size
    }
}

/// Fills the `columns` of the meaning, and gives about the bytes of their texts.
#[inline(never)]
fn push_meanings(
    window: Window<'_, '_>,
    known: &mut StringMap<CodedMeaning, 2>,
    found: &mut Found,
    columns: &mut [Cells],
) -> usize {
    let (linked, tape) = (window.linked, window.linked.tape);
    let (tokens, source) = (&window.places.tokens[..window.len], tape.source().as_bytes());
    // The spelling does not always decide the kind: `"a` is a string at the end of the input, and a
    // bad string before a line break.
    let has_kind = |coded: &CodedMeaning, token: u32| coded.tag == tape.tags()[token as usize];

    // New spellings come at random. So this loop takes a guess for every row, and lists it as missed.
    // If the guess was right, the next row overwrites that.
    let (mut size, mut missed) = (0, 0);
    for (row, &token) in tokens.iter().enumerate() {
        let spelling = tape.text(token).as_bytes();
        let is_right = known.guess(spelling, source).is_some_and(|(coded, is_same)| {
            found.set(row, coded);
            is_same & has_kind(coded, token)
        });
        found.missed[missed % WINDOW] = row as u16;
        missed += usize::from(!is_right);
        size += spelling.len();
    }
    for index in 0..missed {
        let row = usize::from(found.missed[index]);
        let (token, spelling) = (tokens[row], tape.text(tokens[row]).as_bytes());
        let mut coded = known.get_or(spelling, source, || code_meaning(linked, token, columns));
        if !has_kind(&coded, token) {
            coded = code_meaning(linked, token, columns);
        }
        found.set(row, &coded);
    }
    for (column, codes) in columns.iter_mut().zip(&found.codes) {
        column.codes.extend_from_slice(&codes[..window.len]);
    }
    size
}

/// Works out the meaning of the token at `index`, and enters it in the dictionaries of `columns`.
#[inline(never)]
fn code_meaning(linked: &Linked<'_>, index: u32, columns: &mut [Cells]) -> CodedMeaning {
    let (meaning, source) = (Meaning::of(linked.token(index)), linked.tape.source().as_bytes());
    let cells = meaning.cells();
    let [kind, text, number, unit] =
        array::from_fn(|at| columns[at].code(COLUMNS[MEANING + at], cells[at], source));
    let (tag, may_be_color) = (linked.tape.tags()[index as usize], may_be_color(linked, index));
    CodedMeaning { kind: kind as u8, text, number, unit, tag, may_be_color }
}

/// Fills the `columns` of a colour, which are null but in some of the rows that are `candidates`.
fn push_colors(
    window: Window<'_, '_>,
    known: &mut StringMap<[u32; 5], 3>,
    candidates: &[bool],
    columns: &mut [Cells],
) {
    let (first, source) = (columns[0].codes.len(), window.linked.tape.source().as_bytes());
    columns.iter_mut().for_each(|column| column.codes.resize(first + window.len, ABSENT));
    // Few rows are candidates, so they are listed without a branch, as the missed ones are above.
    let (mut rows, mut count) = ([0_u16; WINDOW], 0);
    for (row, &is_candidate) in candidates.iter().enumerate() {
        rows[count % WINDOW] = row as u16;
        count += usize::from(is_candidate);
    }
    for row in rows[..count].iter().copied().map(usize::from) {
        let Some(value) = window.color_candidate(row) else { continue };
        let codes = match value.source().as_bytes() {
            long if long.len() > LONGEST_COLOR => code_color(value, columns),
            spelling => known.get_or(spelling, source, || code_color(value, columns)),
        };
        columns.iter_mut().zip(codes).for_each(|(column, code)| column.codes[first + row] = code);
    }
}

/// Reads the colour `value`, and enters it in the dictionaries of `columns`.
#[inline(never)]
fn code_color(value: ComponentValue<'_>, columns: &mut [Cells]) -> [u32; 5] {
    let cells = color_cells(value);
    array::from_fn(|at| columns[at].code(COLUMNS[COLOR + at], cells[at], &[]))
}
