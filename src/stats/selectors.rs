//! Counts the selectors of one sheet: their specificity and their pseudo names.

use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use super::spellings::Spellings;
use super::tally::Tally;
use super::{Table, Total};
use crate::grammar::{SelectorParser, Specificity};
use crate::scan::Tag;
use crate::{QualifiedRule, Token, Values};

/// What a qualified rule is in a block.
#[derive(Clone, Copy)]
pub enum RuleRole {
    /// A style rule that is in no other.
    Top,
    /// A style rule whose `&` has this specificity.
    Nested(Specificity),
    /// A style rule in the one with this index, whose short prelude has not been parsed.
    Under(u32),
    /// No style rule: a keyframe, or a part of a rule that is not valid.
    Other,
}

/// Nearly every specificity has all three parts below this, and is tallied in an array.
const USUAL: u16 = 8;

pub struct Selectors<'a> {
    parser: SelectorParser,
    /// How many have each usual specificity. Empty until there is a selector.
    weights: Vec<u32>,
    /// Most preludes are a class and little more. Which class makes no difference here, so they
    /// are tallied by what follows it.
    tails: Spellings<'a, QualifiedRule<'a>, 4>,
    /// The names of pseudo-classes, and of pseudo-elements.
    pseudos: [Spellings<'a, Token<'a>, 2>; 2],
}

impl<'a> Selectors<'a> {
    pub fn new(source: &'a str) -> Selectors<'a> {
        let (tails, pseudos) = (Spellings::new(source), [(); 2].map(|()| Spellings::new(source)));
        Selectors { parser: SelectorParser::new(), weights: Vec::new(), tails, pseudos }
    }

    /// Counts the prelude of `rule`, and gives the place of the rules inside that.
    #[inline(always)]
    pub fn add(
        &mut self,
        rule: QualifiedRule<'a>,
        place: &mut RuleRole,
        tally: &mut Tally<'_>,
    ) -> RuleRole {
        let (QualifiedRule { tree, index }, prelude) = (rule, rule.prelude());
        match *place {
            RuleRole::Top if tail(prelude).is_some_and(|tail| self.tails.hold(tail, rule)) => {
                return RuleRole::Under(index);
            }
            RuleRole::Under(index) => {
                let outer = self.parser.parse(QualifiedRule { tree, index }.prelude());
                *place = outer.map_or(RuleRole::Other, |list| RuleRole::Nested(list.specificity()));
            }
            _ => {}
        }
        self.count(prelude, *place, 1, tally)
    }

    #[inline(never)]
    fn count(
        &mut self,
        prelude: Values<'a>,
        place: RuleRole,
        count: usize,
        tally: &mut Tally<'_>,
    ) -> RuleRole {
        let parsed = match place {
            RuleRole::Nested(parent) => self.parser.parse_nested(prelude, parent),
            RuleRole::Other => return RuleRole::Other,
            _ => self.parser.parse(prelude),
        };
        let Ok(list) = parsed else {
            tally.total(Total::InvalidSelectors, count);
            return RuleRole::Other;
        };
        self.weights.resize(USUAL.pow(3).into(), 0);
        let mut greatest = Specificity::ZERO;
        for weight in list.iter().map(|selector| selector.specificity()) {
            greatest = greatest.max(weight);
            match [weight.ids(), weight.classes(), weight.types()] {
                [a, b, c] if (a | b | c) < USUAL => {
                    self.weights[usize::from((a * USUAL + b) * USUAL + c)] += count as u32;
                }
                parts => weigh(parts, count, tally),
            }
        }
        for &(index, is_element) in &self.parser.pseudos {
            let (name, spellings) = (Token::at(prelude.tape(), index), &mut self.pseudos);
            if count > 1 || !spellings[usize::from(is_element)].hold(name.span(), name) {
                pseudo(name, is_element, count, tally);
            }
        }
        RuleRole::Nested(greatest)
    }

    pub fn finish(mut self, tally: &mut Tally<'_>) {
        for (rule, count) in core::mem::replace(&mut self.tails, Spellings::new("")).counts() {
            self.count(rule.prelude(), RuleRole::Top, count, tally);
        }
        for (is_element, names) in [false, true].into_iter().zip(self.pseudos) {
            names.counts().for_each(|(name, count)| pseudo(name, is_element, count, tally));
        }
        for (index, &count) in (0..).zip(&self.weights).filter(|&(_, &count)| count > 0) {
            let parts = [index / USUAL / USUAL, index / USUAL % USUAL, index % USUAL];
            weigh(parts, count as usize, tally);
        }
    }
}

/// The bytes of `prelude` after the class that starts it, if one does.
#[inline(always)]
fn tail(prelude: Values<'_>) -> Option<Range<usize>> {
    let (tape, Range { start, end }) = (prelude.tape(), prelude.extent());
    let is_dot = tape.tag(start) == Tag::Delim && tape.text(start) == ".";
    (is_dot && tape.tag(start + 1) == Tag::Ident).then(|| tape.span(start + 2..end))
}

fn pseudo(name: Token<'_>, is_element: bool, count: usize, tally: &mut Tally<'_>) {
    let table = if is_element { Table::PseudoElements } else { Table::PseudoClasses };
    tally.name(table, &name.name(0, usize::from(name.tag() == Tag::Function)).to_cow(), count);
}

fn weigh([ids, classes, types]: [u16; 3], count: usize, tally: &mut Tally<'_>) {
    tally.total(Total::Selectors, count);
    tally.row(Table::Specificity, &format!("{ids},{classes},{types}"), count);
}
