//! Parsing every selector of a stylesheet, and validating it, against the time that cssparser needs
//! for its tree.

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
    let validate = |mut validator: Validator| -> Work<'_> {
        let (mut scratch, trees) = (Arena::new(), &trees);
        Box::new(move |index| {
            scratch.reset();
            let valid = parser.validate(&scratch, trees[index], &mut validator);
            valid.expect("within the limits").diagnostics().len()
        })
    };
    let mut contenders: [Work<'_>; 5] = [
        Box::new(|index| peer.tree(&sheets[index].text)),
        Box::new(|index| weigh(&mut selectors, trees[index].rules(), None)),
        validate(Validator::new()),
        validate(Validator::all()),
        // A new validator has yet to compile its grammars and to learn its transitions.
        Box::new(|index| validate(Validator::all())(index)),
    ];
    let times = turns::medians(&mut contenders, sheets.len(), ROUNDS);

    println!("Time as a share of cssparser's tree. The target for selectors is at most 0.25.\n");
    println!("| {:<24} | cssparser, µs | Selectors | Rules | All | All, new validator |", "Sheet");
    println!("|---|--:|--:|--:|--:|--:|");
    let row = |name: &str, time: &dyn Fn(&[f64]) -> f64| {
        let peer = time(&times[0]);
        let shares: Vec<_> =
            times[1..].iter().map(|it| format!("{:.3}", time(it) / peer)).collect();
        println!("| {name:<24} | {:>13.0} | {} |", peer * 1e6, shares.join(" | "));
    };
    for (index, sheet) in sheets.iter().enumerate() {
        row(&sheet.name, &|times| times[index]);
    }
    row("Total", &|times| times.iter().sum());
    row("Geometric mean", &|times| turns::geometric_mean(times.iter().copied()));

    let one_line = parse("a { color: red; background: url(a.png) no-repeat; margin: 0 auto }");
    let first_use: Work<'_> = Box::new(|_| {
        let scratch = Arena::new();
        let valid = parser.validate(&scratch, one_line, &mut Validator::all());
        valid.expect("within the limits").diagnostics().len()
    });
    let seconds = turns::medians(&mut [first_use], 1, ROUNDS)[0][0];
    println!("\nA new `Validator::all` on one line: {:.2} ms", seconds * 1e3);
}
