//! Every declaration of the benchmark corpus and of the real sites, beside Chromium's verdict.

use std::collections::{BTreeMap, BTreeSet};

use simdcss::grammar::{Context, Rejection, Validator, Validity, Verdict};
use simdcss::{Arena, Declaration, Parser, Rule};

use crate::chromium::ask_about_declarations;
use crate::data::Differences;
use crate::support;

/// Notes the verdict on each distinct declaration, with the at-rule if it is a descriptor.
struct Collector {
    validator: Validator,
    verdicts: BTreeMap<(&'static str, String), Verdict>,
}

impl<'a> Validity<'a> for Collector {
    type Context = (Context, &'static str);

    fn stylesheet(&mut self) -> Self::Context {
        (self.validator.stylesheet(), "")
    }

    fn rule(
        &mut self,
        (context, _): &mut Self::Context,
        rule: Rule<'a>,
    ) -> Result<Self::Context, Rejection> {
        let mut with_descriptors = ["@font-face", "@page"].into_iter();
        let at_rule = with_descriptors.find(|name| rule.source().starts_with(name));
        // A rule that is dropped has declarations worth comparing too.
        let inside = self.validator.rule(context, rule).unwrap_or(Context::STYLE_ATTRIBUTE);
        Ok((inside, at_rule.unwrap_or_default()))
    }

    fn declaration(
        &mut self,
        &mut (context, at_rule): &mut Self::Context,
        it: Declaration<'a>,
    ) -> Result<(), Rejection> {
        let context = if at_rule.is_empty() { Context::STYLE_ATTRIBUTE } else { context };
        let css = format!(
            "{}: {}",
            simdcss::escape_identifier(&it.name().to_cow()),
            it.values().source()
        );
        self.verdicts.insert((at_rule, css), self.validator.verdict(context, it)?);
        Ok(())
    }
}

fn compare(folder: &str) {
    let mut collector = Collector { validator: Validator::all(), verdicts: BTreeMap::new() };
    for entry in std::fs::read_dir(support::shared(folder)).unwrap() {
        let css =
            String::from_utf8_lossy(&std::fs::read(entry.unwrap().path()).unwrap()).into_owned();
        let (arena, parser) = (Arena::new(), Parser::new());
        let sheet = parser.parse_stylesheet(&arena, &css).unwrap();
        parser.validate(&arena, sheet, &mut collector).unwrap();
    }
    let all = collector.verdicts.len();
    collector.verdicts.retain(|_, verdict| *verdict != Verdict::Unchecked);
    let questions: Vec<_> = collector.verdicts.keys().map(|(rule, css)| (*rule, &**css)).collect();

    let mut differences = Differences::new(include_str!("../data/chromium-differences.txt"));
    let [mut only_we_drop, mut only_we_keep] = [BTreeSet::new(), BTreeSet::new()];
    for (((_, css), verdict), keeps) in
        collector.verdicts.iter().zip(ask_about_declarations(&questions))
    {
        if keeps != (*verdict == Verdict::Valid) {
            differences.add(!keeps, css);
            if keeps { &mut only_we_drop } else { &mut only_we_keep }.insert(css);
        }
    }
    let (checked, drops, keeps) = (questions.len(), only_we_drop.len(), only_we_keep.len());
    let invalid = collector.verdicts.values().filter(|&&it| it == Verdict::Invalid).count();
    println!("{folder}: {all} distinct declarations, {checked} checked, {invalid} invalid");
    println!("only we drop {drops}, only we keep {keeps}");
    differences.assert_all_explained();
    assert!(checked > 10_000 && drops.max(keeps) * 10_000 < 3 * checked);
}

#[test]
#[ignore = "needs chromium and the corpus"]
fn the_declarations_of_the_corpus_get_the_verdict_of_chromium() {
    compare("corpus");
}

#[test]
#[ignore = "needs chromium and the sites"]
fn the_declarations_of_the_sites_get_the_verdict_of_chromium() {
    compare("sites");
}
