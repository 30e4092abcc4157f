//! Property tests. Selectors are built with their specificity known, and the matcher is compared
//! with one that tries every way.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use simdcss::grammar::{Rejection, SelectorParser, Specificity, Validator, Validity};
use simdcss::{Arena, Code, Declaration, Parser, Rule};

use crate::{laws, support, values};

fn soup(pieces: &'static str, most: usize) -> impl Strategy<Value = String> {
    vec(select(pieces.split('¦').collect::<Vec<_>>()), 0..most).prop_map(|pieces| pieces.concat())
}

const SELECTOR_PIECES: &str = "a¦.b¦#c¦*¦&¦ ¦>¦,¦|¦[d]¦[¦=¦]¦:hover¦::after¦:is(¦:not(¦:has(¦\
    :nth-child(n of ¦:host(¦::slotted(¦)¦)¦/**/¦!¦\\";
const SHEET_PIECES: &str = "a¦&¦>¦!¦{¦{¦}¦}¦;¦ ¦b:c;¦--d:¦unicode-range:u+1¦@media ¦@import 'a';¦@layer ¦\
    @namespace a 'b';¦a|a¦@scope¦(a)¦@keyframes a{¦to¦@page¦@font-face¦@x¦@charset¦/**/";
const SYNTAX_PIECES: &str =
    "a¦ ¦ ¦<length>¦<any-value>¦<an+b>¦<color>¦,¦|¦&&¦[¦]¦f(¦)¦*¦?¦#¦!¦{1,2}¦{¦'¦<¦é";
const VALUE_PIECES: &str = "a¦ ¦ ¦1px¦n¦+¦,¦f(¦calc(¦)¦red¦/**/¦{";

fn selector() -> impl Strategy<Value = (String, Specificity)> {
    let simple = select(vec![
        ("#a", (1, 0)),
        (".b", (0, 1)),
        ("[c='d']", (0, 1)),
        (":hover", (0, 1)),
        ("&", (0, 0)),
    ]);
    let simple = simple
        .prop_map(|(css, (ids, classes))| (css.to_owned(), Specificity::new(ids, classes, 0)));
    simple.prop_recursive(4, 24, 3, |inner| {
        let joined = (inner.clone(), select(vec!["", " ", " > ", "~", "/**/"]), inner.clone())
            .prop_map(|(left, joint, right)| (left.0 + joint + &right.0, left.1 + right.1));
        let heads = select(vec![":is(", ":is(?, ", ":not(", ":where(", ":nth-child(2n of "]);
        let nested = (heads, vec(inner, 1..4)).prop_map(|(head, list)| {
            let greatest = list.iter().map(|it| it.1).max().filter(|_| head != ":where(");
            let own = Specificity::new(0, head.starts_with(":nth").into(), 0);
            let list: Vec<_> = list.into_iter().map(|it| it.0).collect();
            (format!("{head}{})", list.join(", ")), own + greatest.unwrap_or_default())
        });
        prop_oneof![joined, nested]
    })
}

#[derive(Clone, Debug)]
enum Syntax {
    Word(&'static str),
    Joined(&'static str, Vec<Syntax>),
    Repeated(Box<Syntax>, usize, usize),
    NonEmpty(Box<Syntax>),
}

fn syntax() -> impl Strategy<Value = Syntax> {
    select(vec!["a", "b"]).prop_map(Syntax::Word).prop_recursive(4, 12, 3, |inner| {
        let joints = select(vec![" ", " | ", " || ", " && "]);
        prop_oneof![
            3 => (joints, vec(inner.clone(), 2..4)).prop_map(|(joint, all)| Syntax::Joined(joint, all)),
            3 => (inner.clone(), 0..3usize, select(vec![0, 1, 2, MANY]))
                .prop_map(|(one, min, more)| Syntax::Repeated(one.into(), min, min + more)),
            1 => inner.prop_map(|one| Syntax::NonEmpty(one.into())),
        ]
    })
}

/// More than any input has words.
const MANY: usize = 6;

impl Syntax {
    fn text(&self) -> String {
        match self {
            Syntax::Word(word) => word.to_string(),
            Syntax::Joined(joint, all) => {
                format!("[ {} ]", all.iter().map(Syntax::text).collect::<Vec<_>>().join(joint))
            }
            Syntax::Repeated(one, min, MANY..) => format!("[ {}{{{min},}} ]", one.text()),
            Syntax::Repeated(one, min, max) => format!("[ {}{{{min},{max}}} ]", one.text()),
            Syntax::NonEmpty(one) => format!("[ [ {} ]! ]", one.text()),
        }
    }

    /// Every place at which it can end.
    fn ends(&self, words: &[&str], at: usize) -> BTreeSet<usize> {
        let after = |one: &Syntax, places: BTreeSet<usize>| -> BTreeSet<usize> {
            places.into_iter().flat_map(|at| one.ends(words, at)).collect()
        };
        match self {
            Syntax::Word(word) => {
                (words.get(at) == Some(word)).then_some(at + 1).into_iter().collect()
            }
            Syntax::NonEmpty(one) => one.ends(words, at).split_off(&(at + 1)),
            Syntax::Joined(" ", all) => {
                all.iter().fold([at].into(), |places, one| after(one, places))
            }
            Syntax::Joined(" | ", all) => all.iter().flat_map(|one| one.ends(words, at)).collect(),
            Syntax::Joined(joint, all) => (0..all.len())
                .flat_map(|first| {
                    let mut others = all.clone();
                    let places = others.remove(first).ends(words, at);
                    let may_stop = others.is_empty() || *joint == " || ";
                    let stops = if may_stop { places.clone() } else { BTreeSet::new() };
                    after(&Syntax::Joined(joint, others), places).into_iter().chain(stops)
                })
                .collect(),
            Syntax::Repeated(one, min, max) => {
                let rounds = std::iter::successors(Some([at].into()), |places: &BTreeSet<_>| {
                    Some(after(one, places.clone()))
                });
                rounds.take(max + 1).skip(*min).flatten().collect()
            }
        }
    }
}

/// Rejects only the declarations that are called `z`.
struct NoZ;

impl Validity<'_> for NoZ {
    type Context = ();

    fn stylesheet(&mut self) {}

    fn rule(&mut self, (): &mut (), _: Rule) -> Result<(), Rejection> {
        Ok(())
    }

    fn declaration(&mut self, (): &mut (), it: Declaration) -> Result<(), Rejection> {
        if it.name() == "z" { Err(Rejection::new(Code::RejectedDeclaration)) } else { Ok(()) }
    }
}

const BLOCK_PIECES: &str = "a¦b:¦b:{¦--c:¦{¦}¦{}¦;¦ ¦/**/¦!¦!important¦@d¦(¦)¦unicode-range:u+1";

proptest! {
    #![proptest_config(support::seeded(4000))]

    #[test]
    fn a_block_that_is_read_again_holds_what_the_parser_finds(css in soup(BLOCK_PIECES, 12)) {
        let (arena, parser) = (Arena::new(), Parser::new());
        // What follows a `}` that closes the outer block would decide whether it is a value.
        let end = values(&arena, &css).iter().find(|it| it.source() == "}").map(|it| it.span().start);
        let [as_value, as_rule] = ["z:", "y "].map(|head| {
            let css = format!("a{{{head}{{{}", &css[..end.unwrap_or(css.len())]);
            let sheet = parser.parse_stylesheet(&arena, &css).unwrap();
            let sheet = parser.validate(&arena, sheet, &mut NoZ).unwrap();
            let nodes = sheet.walk().filter(|node| node.span().start > 4).map(|node| format!("{node:?}"));
            let found = sheet.diagnostics().map(|it| (it.code(), it.span()));
            (nodes.collect::<Vec<_>>(), found.collect::<Vec<_>>())
        });
        prop_assert_eq!(as_value, as_rule);
    }
}

proptest! {
    #![proptest_config(support::seeded(1000))]

    #[test]
    fn a_built_selector_has_the_weight_of_its_parts((css, expected) in selector()) {
        let arena = Arena::new();
        prop_assert_eq!(SelectorParser::new().parse(values(&arena, &css)).unwrap().specificity(), expected);
    }

    #[test]
    fn near_selectors_keep_the_laws(css in soup(SELECTOR_PIECES, 8)) {
        laws::of_selectors(&css);
    }

    #[test]
    fn near_stylesheets_keep_the_laws(css in soup(SHEET_PIECES, 24)) {
        thread_local!(static VALIDATOR: std::cell::RefCell<Validator> = Validator::new().into());
        VALIDATOR.with_borrow_mut(|validator| laws::of_validation(&css, validator));
    }

    #[test]
    fn near_grammars_keep_the_laws(syntax in soup(SYNTAX_PIECES, 6), css in soup(VALUE_PIECES, 5)) {
        laws::of_grammars(&syntax, &css);
    }

    #[test]
    fn the_matcher_agrees_with_trying_every_way(syntax in syntax(), words in vec(select(vec!["a", "b"]), 0..MANY)) {
        let expected = syntax.ends(&words, 0).contains(&words.len());
        prop_assert_eq!(laws::of_grammars(&syntax.text(), &words.join(" ")), Some(expected));
    }
}
