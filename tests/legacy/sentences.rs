//! The parser against the productions in the specifications' own text. It must accept what they
//! generate, and of those sentences with a few tokens changed, exactly the ones that they derive.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::Peekable;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use simdcss::legacy::css2::Parser;
use simdcss::legacy::{Token, TokenKind};
use simdcss::{Arena, Code};

use crate::support;

/// A sample of each token that is not one character.
#[rustfmt::skip]
const SAMPLES: &[(&str, &str)] = &[
    ("S", " "), ("CDO", "<!--"), ("CDC", "-->"), ("INCLUDES", "~="), ("DASHMATCH", "|="),
    ("STRING", "'s'"), ("IDENT", "n"), ("HASH", "#abc"), ("IMPORT_SYM", "@import"),
    ("PAGE_SYM", "@page"), ("MEDIA_SYM", "@media"), ("FONT_FACE_SYM", "@font-face"),
    ("CHARSET_SYM", "@charset "), ("IMPORTANT_SYM", "! important"), ("EMS", "1em"), ("EXS", "1ex"),
    ("LENGTH", "1.5pt"), ("ANGLE", "1deg"), ("TIME", "1s"), ("FREQ", "1Hz"), ("PERCENTAGE", "1%"),
    ("NUMBER", "1"), ("URI", "url(u)"), ("FUNCTION", "f("), ("UNICODERANGE", "U+1?"),
];

/// What else a change may put in.
const STRANGERS: &str = "{ } ( ) [ ] : ; , . + - > * / = ~ @x 1x '\n url(";

enum Term {
    Symbol(String),
    Choice(Vec<Vec<Term>>),
    /// `?`, `*` or `+`.
    Repeat(Box<Term>, char),
}

struct Grammar(BTreeMap<String, Term>);

type Ends = BTreeSet<usize>;

impl Grammar {
    fn read(file: &str, (slip, meant): (&str, &str)) -> Grammar {
        let spec = std::fs::read_to_string(support::shared("spec").join(file)).unwrap();
        let spec = spec.split_whitespace().collect::<Vec<_>>().join(" ").replace("/* empty */", "");
        let (rules, rest) = spec[spec.find("stylesheet :").unwrap()..].split_once("/*").unwrap();
        let last = rest.split_once("*/").unwrap().1.split_inclusive(';').next().unwrap();
        assert!(rules.contains(slip));
        let text = [&rules.replace(slip, meant), last].concat();

        let mut rest = text.trim();
        let words = std::iter::from_fn(|| {
            let name = rest.find(|char: char| !char.is_alphabetic() && char != '_')?;
            let word;
            (word, rest) = rest.split_at(if rest.starts_with('\'') { 3 } else { name.max(1) });
            rest = rest.trim_start();
            Some(word)
        });
        let (mut words, mut rules) = (words.peekable(), BTreeMap::new());
        while let Some(name) = words.next() {
            assert_eq!(words.next(), Some(":"));
            rules.insert(name.to_owned(), choice(&mut words));
        }
        Grammar(rules)
    }

    /// Appends the tokens of a sentence. Each of `picks` decides one thing, and 0 ends soonest.
    fn generate<'a>(&'a self, term: &'a Term, picks: &mut &[u8], out: &mut Vec<&'a str>) {
        let mut pick = |of: usize| picks.split_off_first().map_or(0, |&it| usize::from(it) % of);
        match term {
            Term::Symbol(name) => match self.0.get(name) {
                Some(rule) => self.generate(rule, picks, out),
                None if name.starts_with('\'') => out.push(&name[1..2]),
                None => out.push(SAMPLES.iter().find(|(it, _)| it == name).expect(name).1),
            },
            Term::Choice(choices) => {
                for term in &choices[if choices.len() > 1 { pick(choices.len()) } else { 0 }] {
                    self.generate(term, picks, out);
                }
            }
            Term::Repeat(term, sign) => {
                let more = [0, 0, 1, 1, 2][pick(if *sign == '?' { 4 } else { 5 })];
                (0..more + usize::from(*sign == '+')).for_each(|_| self.generate(term, picks, out));
            }
        }
    }

    /// Everywhere that `term` can end if it begins at one of `starts`.
    fn ends(&self, term: &Term, tokens: &[String], starts: Ends) -> Ends {
        match term {
            _ if starts.is_empty() => starts,
            Term::Symbol(name) => match self.0.get(name) {
                Some(rule) => self.ends(rule, tokens, starts),
                None => starts
                    .iter()
                    .filter(|&&at| tokens.get(at) == Some(name))
                    .map(|at| at + 1)
                    .collect(),
            },
            Term::Choice(choices) => (choices.iter())
                .flat_map(|all| all.iter().fold(starts.clone(), |at, it| self.ends(it, tokens, at)))
                .collect(),
            Term::Repeat(term, sign) => {
                let mut all = if *sign == '+' { Ends::new() } else { starts.clone() };
                let mut new = starts;
                while !new.is_empty() {
                    new = self.ends(term, tokens, new);
                    new.retain(|&end| all.insert(end) && *sign != '?');
                }
                all
            }
        }
    }

    fn derives<'a>(&self, tokens: impl Iterator<Item = Token<'a>>) -> bool {
        let symbol = |token: Token<'_>| match token.name() {
            "DELIM" => format!("'{}'", token.source()),
            name => name.to_owned(),
        };
        let tokens: Vec<_> =
            tokens.filter(|it| it.kind() != TokenKind::Comment).map(symbol).collect();
        self.ends(&self.0["stylesheet"], &tokens, Ends::from([0])).contains(&tokens.len())
    }
}

/// Reads alternatives, and the `]` or `;` after them.
fn choice<'a>(words: &mut Peekable<impl Iterator<Item = &'a str>>) -> Term {
    let mut choices = vec![Vec::new()];
    loop {
        let mut term = match words.next().unwrap() {
            "]" | ";" => return Term::Choice(choices),
            "|" => {
                choices.push(Vec::new());
                continue;
            }
            "[" => choice(words),
            name => Term::Symbol(name.to_owned()),
        };
        if let Some(sign) = words.next_if(|word| matches!(*word, "?" | "*" | "+")) {
            term = Term::Repeat(Box::new(term), sign.chars().next().unwrap());
        }
        choices.last_mut().unwrap().push(term);
    }
}

fn accepts_exactly(parser: Parser, grammar: &Grammar) {
    let others: Vec<&str> = SAMPLES.iter().map(|it| it.1).chain(STRANGERS.split(' ')).collect();
    let change =
        (any::<prop::sample::Index>(), 0..2usize, prop::option::of(prop::sample::select(others)));
    let input = (prop::collection::vec(any::<u8>(), 0..160), prop::collection::vec(change, 6));
    let verdicts = std::cell::Cell::new([0, 0]);

    let result = TestRunner::new(support::seeded(2000)).run(&input, |(picks, changes)| {
        let (arena, mut sentence) = (Arena::new(), Vec::new());
        grammar.generate(&grammar.0["stylesheet"], &mut &picks[..], &mut sentence);
        // Comments keep the tokens apart.
        let css = sentence.join("/**/");
        let error = parser.parse_stylesheet(&arena, &css).unwrap().diagnostics().next();
        prop_assert_eq!(error, None, "{}", css);

        let changed = changes.into_iter().map(|(at, removed, added)| {
            let (at, mut tokens) = (at.index(sentence.len() + 1), sentence.clone());
            tokens.splice(at..sentence.len().min(at + removed), added);
            tokens.join("/**/")
        });
        for css in changed.chain([sentence.concat()]) {
            let sheet = parser.parse_stylesheet(&arena, &css).unwrap();
            // The constraint on colours is not in the productions.
            if sheet.diagnostics().all(|it| it.code() != Code::InvalidColor) {
                let is_derived = grammar.derives(parser.tokenize(&arena, &css).unwrap());
                prop_assert_eq!(!sheet.diagnostics().has_errors(), is_derived, "{}", css);
                let mut counts = verdicts.get();
                counts[usize::from(is_derived)] += 1;
                verdicts.set(counts);
            }
        }
        Ok(())
    });
    result.unwrap();
    assert!(verdicts.get().iter().all(|&count| count > 2000), "{verdicts:?}");
}

#[test]
#[ignore = "needs the specifications"]
fn css22_accepts_exactly_what_its_productions_derive() {
    let grammar = Grammar::read("css22-grammar.ja.txt", ("COMMA", "','"));
    accepts_exactly(simdcss::Parser::new().css22(), &grammar);
}

#[test]
#[ignore = "needs the specifications"]
fn css2_accepts_exactly_what_its_productions_derive() {
    let grammar = Grammar::read("css2-grammar.txt", ("| RGB S*", ""));
    accepts_exactly(simdcss::Parser::new().css2(), &grammar);
}
