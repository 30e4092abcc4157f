//! All that one validator accepts beside CSS: the words of its dialects, and the names that a user
//! has allowed one by one.

use alloc::string::String;
use alloc::vec::Vec;

use super::defined::DefinedNames;
use super::{Dialect, Meaning, Word, WordKind};
use crate::scan::Tag;
use crate::token::{Text, Token, TokenData};
use crate::tree::{AtRule, ComponentValue, Values};

#[derive(Clone, Default)]
pub struct Vocabulary {
    /// A set with the bit `1 << dialect as u8` for each.
    dialects: u8,
    allowed: Vec<(WordKind, String, Meaning)>,
    defined: DefinedNames,
}

impl Vocabulary {
    pub fn of(dialect: Dialect) -> Vocabulary {
        let mut vocabulary = Vocabulary::default();
        vocabulary.add(dialect);
        vocabulary
    }

    /// Whether it has nothing but CSS.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.dialects == 0 && self.allowed.is_empty()
    }

    pub fn add(&mut self, dialect: Dialect) {
        self.dialects |= 1 << dialect as u8;
    }

    pub fn has(&self, dialect: Dialect) -> bool {
        self.dialects & 1 << dialect as u8 != 0
    }

    pub fn clear_dialects(&mut self) {
        self.dialects = 0;
    }

    pub fn dialects(&self) -> impl Iterator<Item = Dialect> + Clone {
        Dialect::ALL.iter().copied().filter(|&dialect| self.has(dialect))
    }

    fn words(&self) -> impl Iterator<Item = &'static Word> {
        self.dialects().flat_map(Dialect::words)
    }

    /// Accepts one more `name` of this `kind`.
    pub fn allow(&mut self, kind: WordKind, name: &str) {
        let name = name.to_ascii_lowercase();
        // To allow `:export` is of use only if its block is accepted too.
        let is_known_block = |word: &Word| {
            word.kind == kind && word.name == name && word.meaning == Meaning::HoldsAnything
        };
        let meaning = match kind {
            WordKind::AtRule => Meaning::HoldsPatterns,
            _ if Dialect::all_words().any(is_known_block) => Meaning::HoldsAnything,
            _ => Meaning::Anything,
        };
        self.allowed.push((kind, name, meaning));
    }

    /// Whether some dialect, on or off, has an at-rule of this `name` in lower case.
    pub fn is_foreign_at_rule(name: &str) -> bool {
        Dialect::all_words().any(|word| word.kind == WordKind::AtRule && word.name == name)
    }

    /// Must be called before each stylesheet.
    pub fn begin_stylesheet(&mut self) {
        self.defined.forget();
    }

    /// What `name` means as a word of this `kind`, if it is one.
    #[inline(always)]
    pub fn find(&self, kind: WordKind, name: Text<'_>) -> Option<Meaning> {
        if self.is_empty() { None } else { self.search(kind, name) }
    }

    #[inline(never)]
    fn search(&self, kind: WordKind, name: Text<'_>) -> Option<Meaning> {
        let name = name.to_cow();
        let is_wanted =
            |its_kind, its_name| its_kind == kind && name.eq_ignore_ascii_case(its_name);
        if let Some(allowed) = self.allowed.iter().find(|it| is_wanted(it.0, &it.1)) {
            return Some(allowed.2);
        }
        let find_in =
            |dialect: Dialect| dialect.words().iter().find(|it| is_wanted(it.kind, it.name));
        self.dialects().find_map(find_in).map(|word| word.meaning)
    }

    /// What the pseudo with the name `token`, an ident or a function, means.
    #[inline(always)]
    pub fn pseudo(&self, token: Token<'_>, has_two_colons: bool) -> Option<Meaning> {
        let kind = if has_two_colons { WordKind::PseudoElement } else { WordKind::PseudoClass };
        self.find(kind, token.name(0, usize::from(token.tag() == Tag::Function)))
    }

    /// What `rule` means, unless it is left to CSS.
    pub fn at_rule(&self, rule: AtRule<'_>) -> Option<Meaning> {
        let meaning = self.find(WordKind::AtRule, rule.name())?;
        (meaning != Meaning::InlinesFile || names_local_file(rule)).then_some(meaning)
    }

    /// What the block of a style rule holds, if a dialect's pseudo in its `prelude` decides that, as
    /// in `:export { … }` or `:global { … }`.
    pub fn style_rule(&self, prelude: Values<'_>) -> Option<Meaning> {
        let (linked, tape, colon) = (prelude.linked, prelude.tape(), prelude.start);
        if self.is_empty() || tape.tag(colon) != Tag::Colon {
            return None;
        }
        let name = linked.token(colon + 1);
        if name.tag() == Tag::Ident
            && tape.skip_trivia(colon + 2) >= prelude.end
            && let Some(meaning) = self.find(WordKind::Wrapper, name.name(0, 0))
        {
            return Some(meaning);
        }
        self.pseudo(name, false).filter(|&meaning| meaning == Meaning::HoldsAnything)
    }

    /// Whether one of its dialects has this `habit`.
    pub fn has_habit(&self, habit: Meaning) -> bool {
        self.words().any(|word| word.kind == WordKind::Habit && word.meaning == habit)
    }

    /// Whether the stylesheet `source` says that the tool of one of its dialects has written it.
    pub fn is_output(&self, source: &str) -> bool {
        let mut banners = self.words().filter(|word| word.kind == WordKind::Banner);
        source.strip_prefix("/*! ").is_some_and(|rest| banners.any(|it| rest.starts_with(it.name)))
    }

    /// The length of the combinator that `text` starts with, if it starts with one.
    pub fn combinator(&self, text: &str) -> Option<usize> {
        let mut combinators = self.words().filter(|word| word.kind == WordKind::Combinator);
        combinators.find(|word| text.starts_with(word.name)).map(|word| word.name.len())
    }

    /// Whether `values` hold, at any depth, something that a tool replaces with text that we cannot
    /// know: a function such as `theme()`, or a name that `@value` defines.
    pub fn has_stand_in(&mut self, values: Values<'_>) -> bool {
        if self.is_empty() {
            return false;
        }
        let defining = self.words().find(|word| word.meaning == Meaning::DefinesNames);
        values.tokens().iter().any(|token| match (token.tag(), defining) {
            (Tag::Function, _) => {
                self.find(WordKind::Function, token.name(0, 1)).is_some() && !is_font_source(token)
            }
            (Tag::Ident, Some(word)) => self.defined.has(token, word.name),
            _ => false,
        })
    }
}

/// Whether `function` is the `local("Name")` of `@font-face`, and not that of CSS Modules.
fn is_font_source(function: Token<'_>) -> bool {
    let tape = function.tape;
    function.name(0, 1).eq_ignore_ascii_case("local")
        && tape.tag(tape.skip_trivia(function.index + 1)) == Tag::String
}

/// Whether the prelude of `rule` starts with a string that is no address on the web. A tool leaves
/// any other import for the browser.
fn names_local_file(rule: AtRule<'_>) -> bool {
    let first = rule.prelude().iter().skip_whitespace().next().and_then(ComponentValue::as_token);
    let is_remote =
        |path: Text<'_>| ["http:", "https:", "data:", "//"].iter().any(|it| path.starts_with(it));
    matches!(first.map(Token::data), Some(TokenData::String(path)) if !is_remote(path))
}
