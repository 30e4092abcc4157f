//! Any list of nodes is refused for a documented reason, or reads back as those nodes.

use simdcss::{Arena, ComponentValue, Decoder, Fragment, Idents, Item, Parser, Serializer, Token};

use super::observe;
use super::printing::{Trip, ends_style_element};
use crate::spec::{self, Kind};

/// Joins nodes of `css` in both modes. `seed` chooses which, and in what order.
pub fn lists_read_back(css: &str, idents: Idents, ascii_only: bool, seed: usize) {
    let (parser, arena) = (Parser::new().idents(idents), Arena::new());
    // The first half is parsed alone too, so that two sources meet, and both may be cut short.
    let half = &css[..(0..=css.len() / 2).rfind(|&at| css.is_char_boundary(at)).unwrap()];
    let (mut rules, mut items, mut values, mut tokens) = (vec![], vec![], vec![], vec![]);
    for text in [half, css] {
        let sheet = parser.parse_stylesheet(&arena, text).unwrap();
        rules.extend(sheet.contents().items().with_comments());
        let block = parser.parse_block_contents(&arena, text).unwrap().value();
        items.extend(block.items().with_comments());
        values.extend(sheet.contents().values().iter().with_comments());
        tokens.extend(sheet.tokens().iter());
    }
    let mut mixed = [&rules[..], &items].concat();
    mixed.extend(parser.parse_declaration(&arena, css).unwrap().value().map(Item::Declaration));

    for is_lossless in [true, false] {
        let trip = Trip::new(css, idents, ascii_only);
        let joining = Joining { css, idents, trip, is_lossless, ascii_only };
        joining.items(&shuffled(&rules, seed), false);
        joining.items(&shuffled(&items, seed), true);
        joining.mixed_items(&shuffled(&mixed, seed));
        joining.values(&shuffled(&values, seed));
        joining.tokens(&shuffled(&tokens, seed));
    }
}

/// Up to 12 of `nodes`. Half of the time the next is a neighbour, as it is after a filter.
fn shuffled<T: Copy>(nodes: &[T], seed: usize) -> Vec<T> {
    let (mut state, mut place) = (seed as u64, nodes.len());
    let pick = |_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(seed as u64 * 2 + 1);
        let random = (state >> 40) as usize ^ seed;
        place = (place + if random & 1 == 0 { 1 } else { random >> 1 }) % nodes.len();
        nodes[place]
    };
    (0..(2 * nodes.len()).min(1 + seed % 12)).map(pick).collect()
}

struct Joining<'a> {
    css: &'a str,
    idents: Idents,
    trip: Trip<'a>,
    is_lossless: bool,
    ascii_only: bool,
}

impl Joining<'_> {
    /// The text of `nodes`. There is none if they are `unwritable`, or if ASCII cannot hold them.
    fn join<'a, N: Copy + Into<Fragment<'a>>>(
        &self,
        nodes: &[N],
        unwritable: bool,
    ) -> Option<String> {
        let mode = if self.is_lossless { Serializer::lossless() } else { Serializer::normalized() };
        let joined = mode.ascii_only(self.ascii_only).join(nodes.iter().copied());
        if joined.as_ref().is_err_and(|it| it.to_string().ends_with("has no ASCII form")) {
            assert!(!self.trip.is_exact(), "{joined:?} from {:?}", self.css);
            return None;
        }
        assert_eq!(joined.is_err(), unwritable, "{joined:?} from {:?}", self.css);
        let text = joined.ok()?;
        let is_copied = self.is_lossless && ends_style_element(self.css);
        assert!(!ends_style_element(&text) || is_copied, "{text:?} from {:?}", self.css);
        // Saved as a file, it is decoded to the same text, unless its source declared another encoding.
        if !(self.is_lossless && self.css.starts_with("@charset")) {
            let decoded = Decoder::new().decode(text.as_bytes());
            let found = (decoded.encoding().name(), decoded.text());
            assert_eq!(found, ("UTF-8", &*text), "from {:?}", self.css);
        }
        Some(text)
    }

    /// `items`, which are all from blocks or all from the top level, read back there.
    fn items(&self, items: &[Item<'_>], is_block: bool) {
        if let Some(text) = self.join(items, false) {
            self.read_items(&text, observed(items), is_block);
        }
    }

    fn mixed_items(&self, items: &[Item<'_>]) {
        let expected = observed(items);
        let is_block = expected.iter().any(|item| match item {
            spec::Item::Declaration(_) => true,
            spec::Item::Rule(rule) => {
                let first = rule.prelude.first().filter(|_| rule.name.is_none());
                first.is_some_and(|it| matches!(it.token.kind, Kind::Cdo | Kind::Cdc))
            }
        });
        let ends_early = |item: &Item<'_>| {
            let values = match *item {
                Item::Declaration(it) => self.parsed(it.source()),
                Item::Rule(rule) => observe::values(rule.prelude()),
                _ => Vec::new(),
            };
            values.iter().any(|it| matches!(it.token.kind, Kind::Semicolon | Kind::Close('}')))
        };
        if let Some(text) = self.join(items, is_block && items.iter().any(ends_early)) {
            self.read_items(&text, expected, is_block);
        }
    }

    fn read_items(&self, text: &str, mut expected: Vec<spec::Item>, is_block: bool) {
        forget_ranges(&mut expected);
        let parse = |stream: &mut spec::Stream<'_>| {
            let mut found =
                if is_block { stream.parse_block_contents() } else { stream.parse_stylesheet() };
            forget_ranges(&mut found);
            found
        };
        self.trip.compare(text, expected, parse, false);
        // Nothing is left open: what is put after the text is not inside it.
        let last = self.parsed(&format!("{text};")).pop().unwrap();
        assert_eq!(last.token.kind, Kind::Semicolon, "{text:?} from {:?}", self.css);
    }

    fn values(&self, values: &[ComponentValue<'_>]) {
        if let Some(text) = self.join(values, false) {
            let expected = as_read(values.iter().map(|&value| observe::value(value)));
            self.trip.compare(&text, expected, |it| it.parse_component_values(), false);
        }
    }

    fn tokens(&self, tokens: &[Token<'_>]) {
        let flat = |token| spec::Value { token, values: Vec::new() };
        let given = Vec::from_iter(tokens.iter().map(|&token| flat(observe::token(token))));
        let kinds = given.iter().map(|it| &it.token.kind).filter(|it| **it != Kind::Whitespace);
        let kinds = Vec::from_iter(kinds.chain([&Kind::Eof]));
        let has_bare_url = kinds.windows(2).any(|pair| {
            matches!(pair[0], Kind::Function(name) if name.eq_ignore_ascii_case("url"))
                && !matches!(pair[1], Kind::String(_) | Kind::BadString)
        });
        if let Some(text) = self.join(tokens, has_bare_url) {
            let found = self.tokenized(&text).into_iter().map(flat);
            let found = found.filter(|it| !matches!(it.token.kind, Kind::Comment(_))).collect();
            self.trip.compare(&text, as_read(given), |_| found, false);
        }
    }

    fn tokenized(&self, text: &str) -> Vec<spec::Token> {
        spec::tokenize(text, 0..text.len(), self.idents == Idents::Any, false).tokens
    }

    fn parsed(&self, text: &str) -> Vec<spec::Value> {
        let (tokens, any_ident) = (self.tokenized(text), self.idents == Idents::Any);
        spec::Stream::new(text, 0..text.len(), &tokens, any_ident).parse_component_values()
    }
}

fn observed(items: &[Item<'_>]) -> Vec<spec::Item> {
    let observe = |item: &Item<'_>| match *item {
        Item::Declaration(it) => Some(spec::Item::Declaration(observe::declaration(it))),
        Item::Rule(it) => Some(spec::Item::Rule(observe::rule(it))),
        _ => None,
    };
    items.iter().filter_map(observe).collect()
}

/// `values` without comments, and with the line break that ends a bad string or a lone backslash.
fn as_read(values: impl IntoIterator<Item = spec::Value>) -> Vec<spec::Value> {
    let mut read = Vec::new();
    for value in values.into_iter().filter(|it| !matches!(it.token.kind, Kind::Comment(_))) {
        let ends_line = matches!(value.token.kind, Kind::BadString | Kind::Delim('\\'));
        let token = spec::Token { kind: Kind::Whitespace, span: 0..0 };
        read.push(value);
        read.extend(ends_line.then_some(spec::Value { token, values: Vec::new() }));
    }
    read
}

/// Empties each `unicode-range` that holds a url, since its two readings can differ. As plain tokens,
/// `u+1url("` opens a block and a string, and closing those adds to the url of the second reading.
fn forget_ranges(items: &mut [spec::Item]) {
    fn has_url(values: &[spec::Value]) -> bool {
        values.iter().any(|it| match &it.token.kind {
            Kind::Url(_) | Kind::BadUrl => true,
            _ => has_url(&it.values),
        })
    }
    for item in items {
        match item {
            spec::Item::Declaration(it) => {
                if it.name.eq_ignore_ascii_case("unicode-range") && has_url(&it.values) {
                    it.values.clear();
                }
            }
            spec::Item::Rule(rule) => forget_ranges(rule.block.as_deref_mut().unwrap_or_default()),
        }
    }
}
