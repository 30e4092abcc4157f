//! Compares the matcher, on generated grammars, with one that tries every way in order of
//! preference.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use simdcss::Arena;
use simdcss::grammar::{Part, Productions};

use crate::{support, values};

#[derive(Clone, Debug)]
enum Syntax {
    Word(&'static str),
    /// A comma that is left out where it would separate nothing.
    Comma,
    /// `<z>`, the one production.
    Reference,
    Joined(&'static str, Vec<Syntax>),
    Repeated {
        item: Box<Syntax>,
        min: usize,
        max: usize,
        has_commas: bool,
    },
    NonEmpty(Box<Syntax>),
    Block(Box<Syntax>),
}

/// More than any input has words.
const MANY: usize = 7;

fn syntax(may_refer: bool) -> impl Strategy<Value = Syntax> {
    let mut leaves = vec![Syntax::Word("a"), Syntax::Word("a"), Syntax::Word("b"), Syntax::Comma];
    leaves.extend(vec![Syntax::Reference; if may_refer { 3 } else { 0 }]);
    select(leaves).prop_recursive(4, 12, 3, |inner| {
        let joints = select(vec![" ", " ", " | ", " | ", " || ", " && "]);
        let repeated = (inner.clone(), 0..3usize, select(vec![0, 1, 1, 2, MANY]), any::<bool>());
        prop_oneof![
            4 => (joints, vec(inner.clone(), 2..4)).prop_map(|(joint, all)| Syntax::Joined(joint, all)),
            4 => repeated.prop_map(|(item, min, more, has_commas)| {
                Syntax::Repeated { item: item.into(), min, max: min + more, has_commas }
            }),
            1 => inner.clone().prop_map(|one| Syntax::NonEmpty(one.into())),
            1 => inner.prop_map(|one| Syntax::Block(one.into())),
        ]
    })
}

/// The production and the grammar. Half of them meet the hardest case for the order: the production
/// first matches nothing, and is then needed again at the same place.
fn grammar() -> impl Strategy<Value = (Syntax, Syntax)> {
    let twice = (syntax(false), syntax(true)).prop_map(|(other, rival)| {
        let item = Syntax::Word("b").into();
        let optional = Syntax::Repeated { item, min: 0, max: 1, has_commas: false };
        let again = Syntax::Joined(" | ", vec![Syntax::Reference, rival]);
        (
            Syntax::Joined(" | ", vec![optional, other]),
            Syntax::Joined(" ", vec![Syntax::Reference, again]),
        )
    });
    prop_oneof![(syntax(false), syntax(true)), twice]
}

/// Words and commas, with brackets that match.
fn input() -> impl Strategy<Value = Vec<&'static str>> {
    let word = select(vec!["a", "a", "a", "b", ","]);
    let block = vec(word.clone(), 0..3).prop_map(|inside| [vec!["("], inside, vec![")"]].concat());
    let value = prop_oneof![8 => word.prop_map(|word| vec![word]), 1 => block];
    vec(value, 0..4).prop_map(|values| values.concat()).prop_filter("short", |it| it.len() < MANY)
}

impl Syntax {
    fn text(&self) -> String {
        match self {
            Syntax::Word(word) => word.to_string(),
            Syntax::Comma => ",".into(),
            Syntax::Reference => "<z>".into(),
            Syntax::Joined(joint, all) => {
                format!("[ {} ]", all.iter().map(Syntax::text).collect::<Vec<_>>().join(joint))
            }
            Syntax::Repeated { item, min, max, has_commas } => {
                let max = if *max >= MANY { String::new() } else { max.to_string() };
                format!("[ {}{}{{{min},{max}}} ]", item.text(), if *has_commas { "#" } else { "" })
            }
            Syntax::NonEmpty(one) => format!("[ [ {} ]! ]", one.text()),
            Syntax::Block(one) => format!("( {} )", one.text()),
        }
    }
}

/// The place at which a way ends, and its parts as [`show`] writes them.
type Way = (usize, String);

struct Oracle<'o> {
    words: &'o [&'o str],
    production: &'o Syntax,
}

impl Oracle<'_> {
    /// For each place at which `syntax` can end, the preferred way there. The best comes first.
    fn ways(&self, syntax: &Syntax, at: usize) -> Vec<Way> {
        let (previous, next) =
            (at.checked_sub(1).map(|it| self.words[it]), self.words.get(at).copied());
        let (empty, token) =
            (vec![(at, String::new())], |word: &str| vec![(at + 1, format!("{word} "))]);
        let mut ways = match syntax {
            Syntax::Word(word) if next == Some(word) => token(word),
            Syntax::Comma
                if matches!(previous, None | Some("(" | ","))
                    || matches!(next, None | Some(")")) =>
            {
                empty
            }
            Syntax::Comma
                if next == Some(",") && self.words.get(at + 1).is_some_and(|&it| it != ")") =>
            {
                token(",")
            }
            Syntax::Word(_) | Syntax::Comma => Vec::new(),
            Syntax::Reference => {
                let named =
                    |(end, parts)| (end, if end > at { format!("<z>«{parts}» ") } else { parts });
                self.ways(self.production, at).into_iter().map(named).collect()
            }
            Syntax::NonEmpty(one) => {
                self.ways(one, at).into_iter().filter(|way| way.0 > at).collect()
            }
            Syntax::Block(one) if next == Some("(") => {
                let closed = self
                    .ways(one, at + 1)
                    .into_iter()
                    .filter(|way| self.words.get(way.0) == Some(&")"));
                closed.map(|(end, parts)| (end + 1, format!("()«{parts}» "))).collect()
            }
            Syntax::Block(_) => Vec::new(),
            Syntax::Joined(" ", all) => {
                all.iter().fold(empty, |ways, one| then(ways, |at| self.ways(one, at)))
            }
            Syntax::Joined(" | ", all) => all.iter().flat_map(|one| self.ways(one, at)).collect(),
            Syntax::Joined(joint, all) => {
                let with_first = |first| {
                    let mut others = all.clone();
                    let ways = self.ways(&others.remove(first), at);
                    let stops = if others.is_empty() || *joint == " || " {
                        ways.clone()
                    } else {
                        Vec::new()
                    };
                    let rest = Syntax::Joined(joint, others);
                    [then(ways, |at| self.ways(&rest, at)), stops].concat()
                };
                (0..all.len()).flat_map(with_first).collect()
            }
            Syntax::Repeated { .. } => self.rounds(syntax, at, at, 0),
        };
        let mut ends = std::collections::BTreeSet::new();
        ways.retain(|way| ends.insert(way.0));
        ways
    }

    /// The ways on from `at` for a repetition that began at `start`, and has `count` items.
    fn rounds(&self, syntax: &Syntax, start: usize, at: usize, count: usize) -> Vec<Way> {
        let Syntax::Repeated { item, min, max, has_commas } = syntax else { unreachable!() };
        let needs_comma = *has_commas && count > 0;
        let before_item = match self.words.get(at) {
            _ if count == *max || needs_comma && at == start => Vec::new(),
            _ if !needs_comma || self.words[at - 1] == "," => vec![(at, String::new())],
            Some(&",") => vec![(at + 1, ", ".into())],
            _ => Vec::new(),
        };
        let items = then(before_item, |from| {
            let may_be_empty = count < *min && !needs_comma;
            self.ways(item, from).into_iter().filter(|way| may_be_empty || way.0 > from).collect()
        });
        let mut ways = then(items, |at| self.rounds(syntax, start, at, count + 1));
        ways.extend((count >= *min).then(|| (at, String::new())));
        ways
    }
}

/// Each of `ways`, followed by each of those that `next` gives from its end.
fn then(ways: Vec<Way>, next: impl Fn(usize) -> Vec<Way>) -> Vec<Way> {
    let longer = |(at, first): Way| {
        next(at).into_iter().map(move |(end, rest)| (end, first.clone() + &rest))
    };
    ways.into_iter().flat_map(longer).collect()
}

fn show(part: Part) -> String {
    match part.name() {
        "<z>" | "()" => format!("{}«{}» ", part.name(), part.parts().map(show).collect::<String>()),
        word => format!("{word} "),
    }
}

/// The parts of the match of `css`, if there is one.
fn parts(production: &str, syntax: &str, css: &str) -> Option<String> {
    let (arena, mut productions) = (Arena::new(), Productions::new());
    productions.define("z", production).unwrap();
    let grammar = productions.compile(syntax).unwrap();
    let found = grammar.parse(values(&arena, css)).unwrap().ok()?;
    Some(found.parts().map(show).collect())
}

proptest! {
    #![proptest_config(support::seeded(3000))]

    #[test]
    fn the_matcher_finds_the_preferred_way((production, syntax) in grammar(), inputs in vec(input(), 6)) {
        let texts = [production.text(), syntax.text()];
        // The order among the operands of these two is not promised.
        let is_ordered = texts.iter().all(|text| !text.contains("&&") && !text.contains("||"));
        for words in inputs.into_iter().chain([vec!["a"], vec!["b"], vec!["a", "a"]]) {
            let ways = Oracle { words: &words, production: &production }.ways(&syntax, 0);
            let expected = ways.into_iter().find(|way| way.0 == words.len()).map(|way| way.1);
            let found = parts(&texts[0], &texts[1], &words.join(" "));
            prop_assert_eq!(found.is_some(), expected.is_some(), "{:?} on {:?}", texts, words);
            prop_assert!(!is_ordered || found == expected, "{texts:?} on {words:?}: {found:?}, not {expected:?}");
        }
    }
}

#[test]
fn an_earlier_alternative_wins_after_the_same_production_has_matched_nothing() {
    let mut productions = Productions::new();
    productions.define("z", "b? | a").unwrap();
    productions.define("w", "a").unwrap();
    let (arena, grammar) = (Arena::new(), productions.compile("<z> [ <z> | <w> ]").unwrap());
    let found = grammar.parse(values(&arena, "a")).unwrap().unwrap();
    assert!(found.parts().map(Part::name).eq(["<z>"]));

    for production in ["<z> <z> | b? | a", "b? | <z> <z> a | a", "[ b? | a ] <z>?"] {
        assert!(parts(production, "<z> <z>", "a a").is_some(), "{production}");
    }
}
