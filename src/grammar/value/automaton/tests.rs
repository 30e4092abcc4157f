//! Holds the automaton to the general matcher, and the quick token classes to their definitions.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::cell::RefCell;

use proptest::collection::vec as list;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::class::TokenClass;
use super::derive::MATCHED;
use super::{BEGINNINGS, MAX_SIZE};
use crate::grammar::names::{Keyword, Property};
use crate::grammar::value::node::{GrammarNode, NodeId, Shape};
use crate::grammar::value::prose::TokenRule;
use crate::grammar::value::subject::Subject;
use crate::grammar::value::term::Term;
use crate::grammar::value::{MAX_STEPS, StandardGrammars, published, search};
use crate::scan::Tag;
use crate::{Arena, Parser};

/// Tokens near the edges of the classes. A value that is drawn from a grammar has some of these
/// too.
const TOKENS: &str = "0¦-0¦0.0¦1¦2¦-1¦.5¦1.5¦+4¦999¦1000¦1001¦1e3¦0px¦1px¦-1em¦1PX¦1\\70x¦1foo¦0%¦50%¦101%¦\
    -1%¦1s¦-1ms¦90deg¦91deg¦1fr¦2x¦'a'¦'abcd'¦''¦'M0 0'¦url(a)¦#fff¦#ff¦#\\66ff¦u+1-2¦u+2-1¦foo¦--a¦--¦none¦\
    auto¦inherit¦R\\45 D¦,¦,¦/¦!¦)¦]¦(¦[a]¦/**/¦calc(1)¦calc(1px)¦calc(1px + 1%)¦calc(1s)¦f(a)¦rgb(";

fn check<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let scale = std::env::var("SIMDCSS_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let (cases, rng_seed) = (cases * scale, RngSeed::Fixed(0xC55));
    let config = Config { cases, rng_seed, failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        test(value);
        Ok(())
    });
    outcome.unwrap();
}

/// What the automaton says about `css`, which must be what the general matcher says.
fn compare(grammars: &mut StandardGrammars, root: NodeId, css: &str) -> Option<bool> {
    let arena = Arena::new();
    let values = Parser::new().parse_component_values(&arena, css).unwrap().value();
    let StandardGrammars { graph, automaton, workspace, .. } = grammars;
    let quick = automaton.run(&graph.nodes, root, &mut Subject::new(values.into(), workspace));
    let general =
        search::run(&graph.nodes, root, &mut Subject::new(values.into(), workspace), MAX_STEPS);
    assert!(quick.is_none_or(|it| it == general.unwrap().is_ok()), "{css}");
    assert!(automaton.run_known(root, values).is_none_or(|it| Some(it) == quick), "{css}");
    quick
}

/// Writes a value that is likely to match the node `id`. Each choice takes a number from `dice`.
fn draw(
    nodes: &[GrammarNode],
    id: NodeId,
    dice: &mut impl Iterator<Item = usize>,
    css: &mut String,
) {
    let Some(roll) = dice.next() else { return };
    let tokens: Vec<_> = TOKENS.split('¦').collect();
    let node = &nodes[id as usize];
    match &node.shape {
        _ if roll % 61 == 0 => css.extend([tokens[roll / 61 % tokens.len()], " "]),
        Shape::Sequence(items) => items.iter().for_each(|&it| draw(nodes, it, dice, css)),
        Shape::OneOf(choices) => draw(nodes, choices[roll % choices.len()], dice, css),
        Shape::NonEmpty(item) => draw(nodes, *item, dice, css),
        Shape::AllOf(operands) | Shape::AnyOf(operands) => {
            let all = operands.iter().cycle().skip(roll % operands.len()).take(operands.len());
            let count = if matches!(node.shape, Shape::AllOf(_)) { 31 } else { 1 + roll / 32 % 3 };
            all.take(count).for_each(|&it| draw(nodes, it, dice, css));
        }
        Shape::Repeat { item, min, max, comma } => {
            for round in 0..(*max).min(min + roll as u32 % 3) {
                css.push_str(if round > 0 && comma.is_some() { "," } else { "" });
                draw(nodes, *item, dice, css);
            }
        }
        Shape::Block { inside, .. } => {
            let (opener, closer) = node.name.split_at(node.name.len() - 1);
            css.push_str(opener);
            draw(nodes, *inside, dice, css);
            css.push_str(closer);
        }
        Shape::Term(Term::Comma) if roll % 4 == 0 => {}
        Shape::Term(_) if !node.name.starts_with('<') => css.extend([&*node.name, " "]),
        Shape::Term(term) => {
            let (arena, mut workspace) = (Arena::new(), Default::default());
            let mut fits = |css: &&&str| {
                let values = Parser::new().parse_component_values(&arena, **css).unwrap().value();
                Subject::new(values.into(), &mut workspace)
                    .matches(term, 0)
                    .is_some_and(|end| end > 0)
            };
            let rotated = tokens.iter().cycle().skip(roll % tokens.len());
            css.extend([rotated.take(tokens.len()).find(&mut fits).map_or("", |it| it), " "]);
        }
    }
}

#[test]
fn every_standard_grammar_compiles_and_has_only_known_words() {
    let mut grammars = StandardGrammars::new();
    (0..published::COUNT as u16).for_each(|index| _ = grammars.root(index));
    assert!(grammars.graph.nodes.len() < BEGINNINGS as usize);
    for node in &grammars.graph.nodes {
        let words = match &node.shape {
            Shape::Term(Term::Keyword(word)) | Shape::Block { function: Some(word), .. } => {
                vec![word.clone()]
            }
            Shape::Term(Term::IdentExcept(names) | Term::ValueExcept { names, .. }) => {
                names.clone()
            }
            _ => continue,
        };
        for word in words.iter().filter(|word| &***word != "!") {
            assert!(Keyword::named(word.trim_end_matches("()")).is_some(), "{word}");
        }
    }
}

#[test]
fn it_agrees_with_the_general_matcher_on_the_standard_properties() {
    let (grammars, answers) = (RefCell::new(StandardGrammars::new()), RefCell::new(Vec::new()));
    check(
        12_000,
        (0..Property::ALL.len() as u16, list(0..100_000usize, 60)),
        |(property, dice)| {
            let (grammars, mut css) = (&mut *grammars.borrow_mut(), String::new());
            let root = grammars.root(property);
            draw(&grammars.graph.nodes, root, &mut dice.into_iter(), &mut css);
            answers.borrow_mut().push(compare(grammars, root, &css));
        },
    );
    let answers = answers.into_inner();
    let percent = |answer| 100 * answers.iter().filter(|&&it| it == answer).count() / answers.len();
    assert!(percent(Some(true)) > 50 && percent(Some(false)) > 4 && percent(None) < 2);
}

#[test]
fn it_agrees_with_the_general_matcher_on_any_grammar() {
    let leaves =
        "a¦b¦,¦','¦<number [1,2]>¦<length>¦<one-value except a>¦<no-whitespace>¦<any-value>";
    let leaves = select(leaves.split('¦').collect::<Vec<_>>()).prop_map(str::to_string);
    let syntax = leaves.prop_recursive(4, 12, 3, |inner| {
        let joints = select(vec![" ", " ", " | ", " || ", " && "]);
        let multipliers = select(vec!["?", "?", "*", "+", "#", "#?", "{2}", "#{2,3}", "!"]);
        prop_oneof![
            3 => (joints, list(inner.clone(), 2..4)).prop_map(|(it, all)| format!("[ {} ]", all.join(it))),
            3 => (inner.clone(), multipliers).prop_map(|(one, it)| format!("[ {one} ]{it}")),
            1 => inner.prop_map(|one| format!("rgb( {one} )")),
        ]
    });
    let grammars = RefCell::new(StandardGrammars::new());
    check(3000, (syntax, list(list(0..100_000usize, 30), 8)), |(syntax, rolls)| {
        let grammars = &mut *grammars.borrow_mut();
        let root = grammars.root_of(&syntax);
        for dice in rolls {
            let mut css = String::new();
            draw(&grammars.graph.nodes, root, &mut dice.into_iter(), &mut css);
            compare(grammars, root, &css);
            compare(grammars, root, &css.replace(" ,", ",").replacen(' ', "/**/", 1));
        }
    });
}

#[test]
fn a_full_automaton_starts_afresh_and_still_answers() {
    let mut grammars = StandardGrammars::new();
    let root = grammars.root(Property::Top as u16);
    (0..=MAX_SIZE as u32).for_each(|it| _ = grammars.automaton.stacks.push(MATCHED, root, it));
    assert!(grammars.automaton.is_full());
    assert_eq!(compare(&mut grammars, root, "auto"), Some(true));
    assert!(!grammars.automaton.is_full());
}

#[test]
fn the_quick_classes_are_those_of_the_definitions() {
    let pieces = "0¦0¦1¦9¦.¦-¦+¦%¦e¦E¦px¦S¦f¦G¦_¦é¦\\66 ¦\0".split('¦').collect::<Vec<_>>();
    check(30_000, (select(vec!["", "", "#"]), list(select(pieces), 1..10)), |(start, pieces)| {
        let (arena, css) = (Arena::new(), format!("{start}{};         ", pieces.concat()));
        let values = Parser::new().parse_component_values(&arena, &css).unwrap().value();
        let (token, class) = (values.linked.token(0), TokenClass::of(values.linked, 0));
        match token.tag() {
            Tag::Number | Tag::Percentage | Tag::Dimension => {
                assert!(class == TokenClass::of_numeric(token), "{css}")
            }
            Tag::Hash => assert_eq!(
                class.0 != Tag::Hash as u32,
                TokenRule::HexColor.holds_for(token),
                "{css}"
            ),
            _ => {}
        }
    });
}
