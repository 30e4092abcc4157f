//! Counts the selectors of one sheet: their specificity and their pseudo names.

use alloc::format;
use alloc::vec::Vec;

use super::spellings::Spellings;
use super::tally::Tally;
use super::{Table, Total};
use crate::Values;
use crate::grammar::{SelectorParser, Specificity};

/// What a qualified rule is in a block.
#[derive(Clone, Copy)]
pub enum Place {
    /// A style rule that is in no other.
    Top,
    /// A style rule whose `&` has this specificity.
    Nested(Specificity),
    /// No style rule: a keyframe, or a part of a rule that is not valid.
    Other,
}

/// Nearly every specificity has all three parts below this, and is tallied in an array.
const USUAL: u16 = 8;
const PSEUDOS: [Table; 2] = [Table::PseudoClasses, Table::PseudoElements];

pub struct Selectors<'a> {
    parser: SelectorParser,
    /// How many have each usual specificity. Empty until there is a selector.
    weights: Vec<u32>,
    pseudos: [Spellings<'a, 4>; 2],
}

impl<'a> Selectors<'a> {
    pub fn new(source: &'a str) -> Selectors<'a> {
        let pseudos = PSEUDOS.map(|_| Spellings::new(source));
        Selectors { parser: SelectorParser::new(), weights: Vec::new(), pseudos }
    }

    /// Counts the prelude of a rule, and gives the place of the rules inside that.
    #[inline]
    pub fn add(&mut self, prelude: Values<'a>, place: Place, tally: &mut Tally<'_>) -> Place {
        let parsed = match place {
            Place::Top => self.parser.parse(prelude),
            Place::Nested(parent) => self.parser.parse_nested(prelude, parent),
            Place::Other => return Place::Other,
        };
        let Ok(list) = parsed else {
            tally.total(Total::InvalidSelectors, 1);
            return Place::Other;
        };
        self.weights.resize(USUAL.pow(3).into(), 0);
        let mut greatest = Specificity::ZERO;
        for weight in list.iter().map(|selector| selector.specificity()) {
            greatest = greatest.max(weight);
            match [weight.ids(), weight.classes(), weight.types()] {
                [a, b, c] if (a | b | c) < USUAL => {
                    self.weights[usize::from((a * USUAL + b) * USUAL + c)] += 1;
                }
                parts => weigh(parts, 1, tally),
            }
        }
        list.pseudos().for_each(|pseudo| {
            let kind = usize::from(pseudo.is_element());
            self.pseudos[kind].add(pseudo.name(), |it, count| tally.name(PSEUDOS[kind], it, count));
        });
        Place::Nested(greatest)
    }

    pub fn finish(&mut self, tally: &mut Tally<'_>) {
        for (index, &count) in (0..).zip(&self.weights).filter(|&(_, &count)| count > 0) {
            let parts = [index / USUAL / USUAL, index / USUAL % USUAL, index % USUAL];
            weigh(parts, count as usize, tally);
        }
        for (table, pseudos) in PSEUDOS.into_iter().zip(&mut self.pseudos) {
            pseudos.drain(|name, count| tally.name(table, name, count));
        }
    }
}

fn weigh([ids, classes, types]: [u16; 3], count: usize, tally: &mut Tally<'_>) {
    tally.total(Total::Selectors, count);
    tally.row(Table::Specificity, &format!("{ids},{classes},{types}"), count);
}
