//! Parsing every selector of a stylesheet, against the time that cssparser needs for its tree.

mod support;

use simdcss::grammar::{SelectorParser, Specificity, Validator};
use simdcss::{Arena, Parser, Rule, Rules};
use support::peers::FlatTree;
use support::turns::{self, Work};

const ROUNDS: usize = 31;

/// Finds the style rules among `rules`, parses their selectors, and adds up their weights.
fn weigh(selectors: &mut SelectorParser, rules: Rules<'_>, parent: Option<Specificity>) -> usize {
    let mut sum = 0;
    for rule in rules {
        let inside = match rule {
            Rule::At(rule) if rule.name().to_cow().ends_with("keyframes") => continue,
            Rule::At(_) => parent,
            Rule::Qualified(rule) => {
                let list = match parent {
                    Some(parent) => selectors.parse_nested(rule.prelude(), parent),
                    None => selectors.parse(rule.prelude()),
                };
                Some(list.map_or(Specificity::ZERO, |list| list.specificity()))
            }
        };
        sum += inside.map_or(0, |weight| usize::from(weight.classes()));
        sum += rule.block().map_or(0, |block| weigh(selectors, block.rules(), inside));
    }
    sum
}

fn main() {
    let (sheets, arena, parser) = (support::corpus::from_env(), Arena::new(), Parser::new());
    let parse = |text| parser.parse_stylesheet(&arena, text).expect("within the limits");
    let trees: Vec<_> = sheets.iter().map(|sheet| parse(sheet.text.as_str())).collect();

    let (mut peer, mut selectors) = (FlatTree::default(), SelectorParser::new());
    let (mut validator, mut scratch) = (Validator::new(), Arena::new());
    let mut contenders: [Work<'_>; 3] = [
        Box::new(|index| peer.tree(&sheets[index].text)),
        Box::new(|index| weigh(&mut selectors, trees[index].rules(), None)),
        Box::new(|index| {
            scratch.reset();
            let valid = parser.validate(&scratch, trees[index], &mut validator);
            valid.expect("within the limits").diagnostics().len()
        }),
    ];
    let times = turns::medians(&mut contenders, sheets.len(), ROUNDS);

    println!("Time as a share of cssparser's tree. The target for selectors is at most 0.25.\n");
    println!("| {:<24} | cssparser, µs | Selectors | Validation |\n|---|--:|--:|--:|", "Sheet");
    let row = |name: &str, time: &dyn Fn(&[f64]) -> f64| {
        let [peer, selectors, validation] = [0, 1, 2].map(|contender| time(&times[contender]));
        let (selectors, validation) = (selectors / peer, validation / peer);
        println!("| {name:<24} | {:>13.0} | {selectors:>9.3} | {validation:>10.3} |", peer * 1e6);
    };
    for (index, sheet) in sheets.iter().enumerate() {
        row(&sheet.name, &|times| times[index]);
    }
    row("Total", &|times| times.iter().sum());
    row("Geometric mean", &|times| turns::geometric_mean(times.iter().copied()));
}
