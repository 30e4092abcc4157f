//! The laws of printing. What is printed is read back by the transcription, not by the library.

use simdcss::{Arena, Decoder, Fragment, Idents, Parser, Serializer, Stylesheet};

use super::observe;
use crate::spec::{self, Declaration, Item, Kind, Rule, Stream, Value};

/// Whatever an entry point finds in `css` is found again in what is printed of it.
pub fn round_trips(css: &str, idents: Idents, ascii_only: bool) {
    let (parser, arena) = (Parser::new().idents(idents), Arena::new());
    let trip = Trip::new(css, idents, ascii_only);

    let sheet = parser.parse_stylesheet(&arena, css).unwrap();
    assert_eq!(Serializer::lossless().to_string(sheet), css);
    let lossless = Serializer::lossless().ascii_only(ascii_only).to_string(sheet);
    trip.read_back(&lossless, observe::block(sheet.contents()), |it| it.parse_stylesheet());

    let printed = trip.check_sheet(sheet, css.starts_with("@charset \""));
    let marked = format!("\u{FEFF}{css}");
    let decoded = Decoder::new().decode(marked.as_bytes());
    trip.check_sheet(parser.parse_stylesheet(&arena, &decoded).unwrap(), true);
    let saved = Decoder::new().decode(printed.as_bytes());
    assert_eq!((saved.encoding().name(), saved.text()), ("UTF-8", &*printed), "from {css:?}");
    if trip.is_exact() {
        let again = parser.parse_stylesheet(&arena, &printed).unwrap();
        assert_eq!(trip.print(again), printed, "from {css:?}");
    }

    let block = parser.parse_block_contents(&arena, css).unwrap().value();
    trip.check(block, observe::block(block), |it| it.parse_block_contents());
    let rule = parser.parse_rule(&arena, css).unwrap().value();
    for rule in rule.into_iter().chain(block.rules().take(3)) {
        trip.check(rule, Some(observe::rule(rule)), |it| it.parse_rule());
    }
    let lone = parser.parse_declaration(&arena, css).unwrap().value();
    for it in lone.into_iter().chain(block.declarations().take(3)) {
        trip.check(it, Some(observe::declaration(it)), |it| it.parse_declaration());
    }
    let values = parser.parse_component_values(&arena, css).unwrap().value();
    trip.check(values, observe::values(values), |it| it.parse_component_values());
    for value in values.iter().skip_whitespace().take(4) {
        trip.check(value, Some(observe::value(value)), |it| it.parse_component_value());
    }
}

/// Taking any one comment out of a printed list of values changes its tokens.
pub fn comments_are_needed(css: &str) {
    let arena = Arena::new();
    let values = Parser::new().parse_component_values(&arena, css).unwrap().value();
    let printed = Serializer::normalized().to_string(values);
    let tokens = |css: &str| spec::tokenize(css, 0..css.len(), false, false).tokens.into_iter();
    let is_comment = |kind: &Kind| matches!(kind, Kind::Comment(_));
    let kinds = |css: &str| tokens(css).map(|it| it.kind).filter(move |kind| !is_comment(kind));
    for comment in tokens(&printed).filter(|it| is_comment(&it.kind)) {
        let without = [&printed[..comment.span.start], &printed[comment.span.end..]].concat();
        assert!(!kinds(&without).eq(kinds(&printed)), "{:?} of {printed:?}", comment.span);
    }
}

pub(super) fn ends_style_element(text: &str) -> bool {
    text.to_ascii_lowercase().contains("</style")
}

pub(super) struct Trip<'a> {
    css: &'a str,
    any_ident: bool,
    ascii_only: bool,
}

impl Trip<'_> {
    pub fn new(css: &str, idents: Idents, ascii_only: bool) -> Trip<'_> {
        Trip { css, any_ident: idents == Idents::Any, ascii_only }
    }

    /// Whether the output can hold every token. ASCII has no form for a non-ASCII delim.
    pub fn is_exact(&self) -> bool {
        let is_lost = |token: &spec::Token| matches!(token.kind, Kind::Delim('\u{80}'..));
        let tokens = || spec::tokenize(self.css, 0..self.css.len(), self.any_ident, false).tokens;
        !self.ascii_only || !tokens().iter().any(is_lost)
    }

    fn print<'a>(&self, fragment: impl Into<Fragment<'a>>) -> String {
        let printed = Serializer::normalized().ascii_only(self.ascii_only).to_string(fragment);
        assert!(!ends_style_element(&printed), "{printed:?} from {:?}", self.css);
        printed
    }

    /// A sheet that `is_declared` in some encoding, or whose rules as printed begin as if it were, is
    /// printed in ASCII or declares UTF-8. The rule that does so is the only one that printing may add.
    fn check_sheet(&self, sheet: Stylesheet<'_>, is_declared: bool) -> String {
        let (printed, rules) = (self.print(sheet), self.print(sheet.contents()));
        let is_needed = (is_declared || rules.starts_with("@charset \"")) && !printed.is_ascii();
        let latin1 = Decoder::new().environment(simdcss::Encoding::for_label("latin1"));
        if is_needed {
            assert_eq!(latin1.decode(printed.as_bytes()).text(), printed, "from {:?}", self.css);
        }
        let is_added = is_needed && latin1.decode(rules.as_bytes()).text() != rules;
        let added = if is_added { "@charset \"UTF-8\";\n" } else { "" };
        let rest = printed.strip_prefix(added).unwrap();
        self.read_back(rest, observe::block(sheet.contents()), |it| it.parse_stylesheet());
        printed
    }

    fn check<'a, T: Data>(
        &self,
        fragment: impl Into<Fragment<'a>>,
        expected: T,
        parse: fn(&mut Stream<'_>) -> T,
    ) -> String {
        let printed = self.print(fragment);
        self.read_back(&printed, expected, parse);
        printed
    }

    fn read_back<T: Data>(&self, printed: &str, expected: T, parse: fn(&mut Stream<'_>) -> T) {
        // The text of a custom property changes only where it must be escaped.
        let is_escaped = self.css.contains('\0')
            || ends_style_element(self.css)
            || (self.ascii_only && !self.css.is_ascii());
        self.compare(printed, expected, parse, !is_escaped);
    }

    /// `parse` finds what is `expected` in `printed`, which is ASCII if it can be.
    pub fn compare<T: Data>(
        &self,
        printed: &str,
        mut expected: T,
        parse: impl FnOnce(&mut Stream<'_>) -> T,
        keeps_text: bool,
    ) {
        let is_ascii = self.ascii_only || self.css.is_ascii();
        assert!(printed.is_ascii() || !is_ascii, "{printed:?} from {:?}", self.css);
        if self.is_exact() {
            let tokens = spec::tokenize(printed, 0..printed.len(), self.any_ident, false).tokens;
            let mut found =
                parse(&mut Stream::new(printed, 0..printed.len(), &tokens, self.any_ident));
            found.simplify(keeps_text);
            expected.simplify(keeps_text);
            assert_eq!(found, expected, "{printed:?} from {:?}", self.css);
        }
    }
}

/// The data structures of section 9.
pub(super) trait Data: PartialEq + std::fmt::Debug {
    /// Forgets spans and makes adjacent whitespace tokens one.
    fn simplify(&mut self, keeps_text: bool);
}

impl Data for Value {
    fn simplify(&mut self, keeps_text: bool) {
        self.token.span = 0..0;
        self.values.simplify(keeps_text);
    }
}

impl Data for Vec<Value> {
    fn simplify(&mut self, keeps_text: bool) {
        self.iter_mut().for_each(|value| value.simplify(keeps_text));
        self.dedup_by(|a, b| a.token.kind == Kind::Whitespace && a == b);
    }
}

impl Data for Declaration {
    fn simplify(&mut self, keeps_text: bool) {
        self.span = 0..0;
        self.original_text.take_if(|_| !keeps_text);
        self.values.simplify(keeps_text);
    }
}

impl Data for Rule {
    fn simplify(&mut self, keeps_text: bool) {
        self.span = 0..0;
        self.prelude.simplify(keeps_text);
        self.block.simplify(keeps_text);
    }
}

impl Data for Vec<Item> {
    fn simplify(&mut self, keeps_text: bool) {
        self.iter_mut().for_each(|item| match item {
            Item::Declaration(declaration) => declaration.simplify(keeps_text),
            Item::Rule(rule) => rule.simplify(keeps_text),
        });
    }
}

impl<T: Data> Data for Option<T> {
    fn simplify(&mut self, keeps_text: bool) {
        self.iter_mut().for_each(|data| data.simplify(keeps_text));
    }
}
