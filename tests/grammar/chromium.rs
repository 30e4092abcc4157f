//! Compares the rules and values that validation keeps with those that Chromium keeps.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use simdcss::grammar::{SelectorParser, Specificity, Validator};
use simdcss::{Arena, Node, Parser, Rule, Values};

use crate::data::{VALIDITY, nest, outline, properties, sheet_cases};
use crate::{browser, support, values};

/// Has `tests/data/chromium.html` answer these questions.
pub fn ask(questions: Value) -> Value {
    browser::ask_chromium(include_str!("../data/chromium.html"), questions)
}

/// Whether Chromium keeps each declaration in the at-rule before it, or else in a style rule.
pub fn ask_about_declarations(declarations: &[(&str, &str)]) -> Vec<bool> {
    serde_json::from_value(ask(json!({ "declarations": declarations }))["declarations"].take())
        .unwrap()
}

fn their_outline(rules: &Value, label: &mut dyn FnMut(Values) -> String) -> String {
    let outlines = rules.as_array().unwrap().iter().map(|rule| {
        let name = match rule["selector"].as_str() {
            Some(selector) => label(values(&Arena::new(), selector)),
            None => rule["name"].as_str().unwrap().into(),
        };
        nest(name, their_outline(&rule["rules"], label))
    });
    outlines.collect::<Vec<_>>().join(" ")
}

#[test]
#[ignore = "needs chromium"]
fn small_sheets_keep_the_same_rules_except_by_a_stated_rule() {
    let cases = sheet_cases();
    let sheets: Vec<_> = cases.iter().map(|case| case.css).collect();
    let answers = ask(json!({ "sheets": sheets }));
    let mut surprises = Vec::new();
    for (index, case) in cases.iter().enumerate() {
        let theirs = their_outline(&answers["sheets"][index], &mut |_| "style".into());
        // A later Chromium may come to agree.
        let is_explained = case.chromium.is_some_and(|(kept, rule)| {
            kept == theirs && VALIDITY.contains(&format!("\n#   {rule}: "))
        });
        if theirs != case.kept && !is_explained {
            surprises.push(format!("{} ⇒ {} ¦ {theirs}", case.css, case.kept));
        }
    }
    assert!(surprises.is_empty(), "{}", surprises.join("\n"));
}

/// Two rules explain every difference. Chromium drops the pseudo names that it does not know, so it
/// is asked which those are. And it lacks `@custom-media`.
#[test]
#[ignore = "needs chromium and the corpus"]
fn the_corpus_keeps_the_same_rules_except_by_a_stated_rule() {
    let (corpus, arena, parser) = (support::corpus(), Arena::new(), Parser::new());
    let sheets: Vec<_> =
        corpus.iter().map(|(_, css)| parser.parse_stylesheet(&arena, css).unwrap()).collect();
    let (mut selectors, mut pseudos) = (SelectorParser::new(), BTreeSet::new());
    for node in sheets.iter().flat_map(|sheet| sheet.walk()) {
        if let Node::Rule(Rule::Qualified(rule)) = node
            && let Ok(list) = selectors.parse_nested(rule.prelude(), Specificity::ZERO)
        {
            pseudos.extend(list.pseudos().map(|pseudo| {
                let colons = if pseudo.is_element() { "::" } else { ":" };
                format!("{colons}{}{}", pseudo.name(), pseudo.arguments().map_or("", |_| "()"))
            }));
        }
    }
    let sources: Vec<_> = sheets.iter().map(|sheet| sheet.source()).collect();
    let answers = ask(json!({ "sheets": sources, "pseudos": pseudos }));
    let known = answers["known"].as_array().unwrap().iter().map(|name| name.as_str().unwrap());
    let mut validator = Validator::new().known_pseudos(known);

    // Chromium rewrites selectors, but not what they weigh.
    let mut style_rules = 0;
    let weights = &mut |prelude: Values| {
        style_rules += 1;
        let list = selectors.parse_nested(prelude, Specificity::ZERO).unwrap();
        list.iter().map(|selector| selector.specificity().to_string()).collect()
    };
    for (index, sheet) in sheets.into_iter().enumerate() {
        let valid = parser.validate(&arena, sheet, &mut validator).unwrap();
        let ours = outline(valid.contents(), "", weights);
        let theirs = their_outline(&answers["sheets"][index], weights);
        let [ours, theirs] = [&ours, &theirs]
            .map(|it| it.split(' ').filter(|&it| it != "@custom-media").collect::<Vec<_>>());
        let same = ours.iter().zip(&theirs).take_while(|(a, b)| a == b).count();
        let [ours, theirs] =
            [ours, theirs].map(|it| it.into_iter().skip(same).take(5).collect::<Vec<_>>());
        assert_eq!(ours, theirs, "{:?} after {same} rules", corpus[index].0);
    }
    println!("{} style rules compared", style_rules / 2);
}

#[test]
#[ignore = "needs chromium"]
fn property_values_have_the_same_verdicts() {
    let (_, properties) = properties();
    let cases = properties.iter().flat_map(|property| {
        property.values.iter().map(|&(value, is_valid)| ((property.name, value), is_valid))
    });
    let (questions, verdicts): (Vec<_>, Vec<_>) = cases.unzip();
    let answers = ask(json!({ "values": questions }));
    let differing =
        (0..questions.len()).filter(|&index| answers["values"][index] != verdicts[index]);
    assert_eq!(differing.map(|index| questions[index]).collect::<Vec<_>>(), []);
}
