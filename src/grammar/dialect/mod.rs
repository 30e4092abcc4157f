//! What build tools accept beside CSS. The facts are in `tables/dialects/`.
//!
//! A [`Dialect`] is a list of *words*: the names that one tool adds, each with a kind and a meaning.
//! A `vocabulary` joins those of several dialects with the names that a user allows. The layers
//! above ask it only about what standard CSS has no place for.

mod defined;
mod vocabulary;

use core::fmt;

pub(super) use vocabulary::Vocabulary;

include!(concat!(env!("OUT_DIR"), "/dialects.rs"));

/// The CSS of one build tool or framework. Give it to a [`Checker`](super::Checker) or a
/// [`Validator`](super::Validator), which then accepts what that tool accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Tailwind CSS 3 and 4: `@apply`, `@theme`, `theme()` and the rest.
    Tailwind,
    /// CSS Modules: `composes`, `:global`, `:export` and `@value`.
    Modules,
    /// Vue: `:deep()`, `:slotted()`, `:global()` and `v-bind()`.
    Vue,
    /// Svelte: `:global`.
    Svelte,
    /// Astro: `:global()`.
    Astro,
    /// Angular: `::ng-deep`.
    Angular,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &'static [Dialect] = &[
        Dialect::Tailwind,
        Dialect::Modules,
        Dialect::Vue,
        Dialect::Svelte,
        Dialect::Astro,
        Dialect::Angular,
    ];

    /// Its name, the end of the file names that imply it, and its words.
    fn row(self) -> (&'static str, Option<&'static str>, &'static [Word]) {
        match self {
            Dialect::Tailwind => ("tailwind", None, TAILWIND),
            Dialect::Modules => ("modules", Some(".module.css"), MODULES),
            Dialect::Vue => ("vue", Some(".vue"), VUE),
            Dialect::Svelte => ("svelte", Some(".svelte"), SVELTE),
            Dialect::Astro => ("astro", Some(".astro"), ASTRO),
            Dialect::Angular => ("angular", Some(".component.css"), ANGULAR),
        }
    }

    /// Its name in lower case, such as `tailwind`.
    pub fn name(self) -> &'static str {
        self.row().0
    }

    /// The dialect whose [`name`](Self::name) this is.
    pub fn named(name: &str) -> Option<Dialect> {
        Dialect::ALL.iter().copied().find(|dialect| dialect.name() == name)
    }

    /// The dialect that a file's name implies, by how it ends: `.module.css`, `.component.css`,
    /// `.vue`, `.svelte` or `.astro`.
    pub fn of_file(name: &str) -> Option<Dialect> {
        let ends_with = |suffix: &str| {
            let start = name.len().saturating_sub(suffix.len());
            name.as_bytes()[start..].eq_ignore_ascii_case(suffix.as_bytes())
        };
        Dialect::ALL.iter().copied().find(|dialect| dialect.row().1.is_some_and(ends_with))
    }

    fn words(self) -> &'static [Word] {
        self.row().2
    }

    fn all_words() -> impl Iterator<Item = &'static Word> {
        Dialect::ALL.iter().flat_map(|dialect| dialect.words())
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// One name of a dialect.
struct Word {
    kind: WordKind,
    /// It is in lower case, and has no `@`, colons or parentheses.
    name: &'static str,
    meaning: Meaning,
}

/// Where a word stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WordKind {
    AtRule,
    Property,
    PseudoClass,
    PseudoElement,
    Wrapper,
    Combinator,
    Function,
    QueryWord,
    Banner,
    /// It stands nowhere: its meaning is something that the tool does.
    Habit,
}

/// What is known of a word. `tables/dialects/README.txt` explains each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    Anything,
    HoldsStyle,
    HoldsGroup,
    HoldsPatterns,
    HoldsAnything,
    DefinesNames,
    InlinesFile,
    TakesSelectors,
    FlattensNesting,
    WritesRawClasses,
}
