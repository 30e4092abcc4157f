//! Hands a tree over as arrays of numbers, which the host reads without another call.
//!
//! The rules and declarations cross when a text is parsed. The tokens, which are ten times as many,
//! cross when the first of them is read. `src/columns.ts` has the same layouts.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use simdcss::{
    ComponentValue, Declaration, Node, Number, Rule, Text, Token, TokenData, Values, indexed,
};

use crate::document::{Document, Source};
use crate::message::{Arguments, Part, Reply};
use crate::offsets::Offsets;
use crate::session::Session;

/// Turns the value of a name, a string or a url into two numbers.
///
/// Nearly every value is a part of the source, and they are its indices there. One with an escape is
/// appended to `decoded`. They are then its indices in that, the first with all bits flipped.
struct Texts<'d> {
    source: &'d str,
    offsets: &'d Offsets,
    decoded: String,
    /// The length of `decoded` in UTF-16.
    units: u32,
}

impl<'d> Texts<'d> {
    fn new(document: &'d Document) -> Texts<'d> {
        let (source, offsets) = (document.text(), document.offsets());
        Texts { source, offsets, decoded: String::new(), units: 0 }
    }

    /// The indices of `part`, which is a slice of the source.
    #[inline(always)]
    fn locate(&self, part: &str) -> [u32; 2] {
        let start = part.as_ptr().addr() - self.source.as_ptr().addr();
        self.offsets.span(start..start + part.len())
    }

    #[inline(always)]
    fn add(&mut self, text: Text<'_>) -> [u32; 2] {
        match text.as_str() {
            // An empty value need not point into the source.
            Some("") => [0, 0],
            Some(part) => self.locate(part),
            None => self.decode(text),
        }
    }

    fn decode(&mut self, text: Text<'_>) -> [u32; 2] {
        let (start, value) = (self.units, text.to_cow());
        self.units += value.encode_utf16().count() as u32;
        self.decoded.push_str(&value);
        [!start, self.units]
    }
}

const QUALIFIED_RULE: u32 = 0;
const AT_RULE: u32 = 1;
const DECLARATION: u32 = 2;
/// Added to the kind of a declaration that is important, and of a rule that has a block.
const FLAG: u32 = 4;

/// Takes a document. It gives nothing if that has no tree, and else:
///
/// 1. Seven words for each rule and declaration: its kind, its span and its name. The last two are
///    the span of a declaration's value, or the number of the item after all that a rule holds.
/// 2. The decoded names.
/// 3. Whether the string may have a lone surrogate, and whether it has a byte-order mark.
/// 4. If bytes were parsed, their text and the name of their encoding.
pub fn items(session: &mut Session, arguments: &mut Arguments) -> Reply {
    let document = session.document(arguments);
    let (Some(root), _) = document.outcome() else { return Ok(Vec::new()) };
    let (offsets, mut texts) = (document.offsets(), Texts::new(&document));
    let rows = (0..).zip(root.items()).map(|(index, item)| match item {
        Node::Declaration(declaration) => declaration_row(declaration, &mut texts),
        Node::Rule(rule) => rule_row(rule, index, &mut texts),
        _ => unreachable!("an item is a rule or a declaration"),
    });
    let rows = Vec::from_iter(rows);

    let mut parts = vec![
        Part::Words(rows.into_flattened()),
        Part::Text(texts.decoded),
        Part::Number(offsets.may_have_replacements.into()),
        Part::Number(document.is_marked().into()),
    ];
    if let Source::Bytes(bytes) = document.source() {
        let decoded = bytes.borrow_dependent();
        parts.extend([decoded.text(), decoded.encoding().name()].map(|it| Part::Text(it.into())));
    }
    Ok(parts)
}

#[inline(always)]
fn declaration_row(declaration: Declaration<'_>, texts: &mut Texts<'_>) -> [u32; 7] {
    let (name, is_important) = (declaration.name(), declaration.is_important());
    let [name_start, name_end] = texts.add(name);
    let [value_start, value_end] = texts.offsets.span(declaration.values().span());
    // Most declarations are just their name and their value, and asking for the span takes longer.
    let [start, end] = if name.as_str().is_some() && !is_important && value_start < value_end {
        [name_start, value_end]
    } else {
        texts.offsets.span(declaration.span())
    };
    let kind = DECLARATION + FLAG * u32::from(is_important);
    [kind, start, end, name_start, name_end, value_start, value_end]
}

#[inline(always)]
fn rule_row(rule: Rule<'_>, index: u32, texts: &mut Texts<'_>) -> [u32; 7] {
    let (kind, [name_start, name_end]) = match rule {
        Rule::Qualified(_) => (QUALIFIED_RULE, [0, 0]),
        Rule::At(rule) => (AT_RULE, texts.add(rule.name())),
    };
    let (flag, next) = rule.block().map_or((0, index + 1), |it| (FLAG, indexed::entries(it).end));
    let [start, end] = texts.offsets.span(rule.span());
    [kind + flag, start, end, name_start, name_end, next, 0]
}

/// Added to the kind of a hash that can be an ID, and of a number that is an integer.
const IS_ID_OR_INTEGER: u8 = 32;
/// Added to the kind of a closing bracket that closes something, and so is no value of its own.
const CLOSES: u8 = 64;

/// The first three columns have a number for each token, and one for the end of each tape.
struct TokenColumns<'d> {
    /// The index of its `TokenKind`, and the flags above.
    kinds: Vec<u8>,
    starts: Vec<u32>,
    /// Its index among the `records`, if it has one.
    slots: Vec<u32>,
    /// The first two words are a token's text or unit. The other two are:
    ///
    /// | For | Third | Fourth |
    /// |---|---|---|
    /// | A function or an opening bracket | The token at which its values end | The token after it all |
    /// | A number of any kind | The index after its digits | Its index among the `numbers` |
    /// | A unicode-range | Its first code point | Its last one |
    records: Vec<[u32; 4]>,
    numbers: Vec<f64>,
    texts: Texts<'d>,
}

/// Takes a document, and gives the [`TokenColumns`], their decoded texts, the number of tokens on the
/// main tape, and four words for each rule and declaration. The first two are the tokens of its prelude
/// or its value. The others are the span of a rule's block, or the text of a custom property.
pub fn tokens(session: &mut Session, arguments: &mut Arguments) -> Reply {
    let document = session.document(arguments);
    let root = document.root();
    let count = root.tapes().map(|(_, tape)| tape.tokens().len() + 1).sum();
    let mut columns = TokenColumns {
        kinds: vec![0; count],
        starts: vec![0; count],
        slots: vec![0; count],
        records: Vec::with_capacity(count / 2),
        numbers: Vec::new(),
        texts: Texts::new(&document),
    };
    for (first, tape) in root.tapes() {
        columns.add_tape(first, tape);
    }

    let TokenColumns { kinds, starts, slots, records, numbers, mut texts } = columns;
    let parts = root.items().map(|item| {
        let (values, more) = match item {
            Node::Declaration(it) => (it.values(), it.original_text().map(|it| texts.add(it))),
            Node::Rule(it) => (it.prelude(), it.block().map(|it| texts.offsets.span(it.span()))),
            _ => unreachable!("an item is a rule or a declaration"),
        };
        let ([start, end], [third, fourth]) = (root.numbers(values), more.unwrap_or_default());
        [start, end, third, fourth]
    });
    let parts = Vec::from_iter(parts);
    Ok(vec![
        Part::Bytes(kinds),
        Part::Words(starts),
        Part::Words(slots),
        Part::Words(records.into_flattened()),
        Part::Floats(numbers),
        Part::Text(texts.decoded),
        Part::Number(root.values.tokens().len() as u32),
        Part::Words(parts.into_flattened()),
    ])
}

impl TokenColumns<'_> {
    /// Fills in the tokens of `tape`, whose numbers start at `first`.
    fn add_tape(&mut self, first: u32, tape: Values<'_>) {
        let all = indexed::extent(tape);
        let number = |index: u32| first + index - all.start;
        for token in tape.tokens().iter() {
            let at = number(indexed::index(token)) as usize;
            let (flag, record) = self.read(token, |this| {
                let rest = indexed::with_extent(tape, indexed::index(token)..all.end);
                let (inside, closing) = match rest.iter().next() {
                    Some(ComponentValue::Function(it)) => (it.values(), it.closing()),
                    Some(ComponentValue::Block(it)) => (it.values(), it.closing()),
                    _ => unreachable!("the token opens a function or a block"),
                };
                let end = number(indexed::extent(inside).end);
                if closing.is_some() {
                    this.kinds[end as usize] = CLOSES;
                }
                [end, end + u32::from(closing.is_some())]
            });
            self.kinds[at] |= token.kind() as u8 | (IS_ID_OR_INTEGER * u8::from(flag));
            self.starts[at] = self.texts.offsets.index(token.span().start);
            if let Some([[first, second], [third, fourth]]) = record {
                self.slots[at] = self.records.len() as u32;
                self.records.push([first, second, third, fourth]);
            }
        }
        self.starts[number(all.end) as usize] = self.texts.offsets.index(tape.span().end);
    }

    /// Whether `token` is an ID or an integer, and the two halves of its record. If it opens a function
    /// or a block, `link` is asked for the second half.
    #[inline(always)]
    fn read(
        &mut self,
        token: Token<'_>,
        link: impl FnOnce(&mut Self) -> [u32; 2],
    ) -> (bool, Option<[[u32; 2]; 2]>) {
        use TokenData::*;
        const NONE: [u32; 2] = [0, 0];
        let (flag, text, more) = match token.data() {
            Ident(it) | AtKeyword(it) | String(it) | Url(it) | Comment(it) => {
                (false, self.texts.add(it), NONE)
            }
            Hash { value, id } => (id, self.texts.add(value), NONE),
            Function(name) => (false, self.texts.add(name), link(self)),
            OpenParen | OpenSquare | OpenCurly => (false, NONE, link(self)),
            Number(it) | Percentage(it) => (it.is_integer(), NONE, self.add_number(it)),
            Dimension { number, unit } => {
                (number.is_integer(), self.texts.add(unit), self.add_number(number))
            }
            UnicodeRange { start, end } => (false, NONE, [start, end]),
            _ => return (false, None),
        };
        (flag, Some([text, more]))
    }

    #[inline(always)]
    fn add_number(&mut self, number: Number<'_>) -> [u32; 2] {
        self.numbers.push(number.value());
        [self.texts.locate(number.source())[1], self.numbers.len() as u32 - 1]
    }
}
