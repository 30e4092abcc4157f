//! Counts the selectors of one sheet: their specificity and their pseudo names.

use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use super::spellings::Spellings;
use super::tally::Tally;
use super::{Table, Total};
use crate::grammar::{Nesting, SelectorParser};
use crate::{QualifiedRule, Rule, Token, TokenData, TokenKind, Values};

/// The nesting of the rules in a block.
#[derive(Clone, Copy)]
pub enum Inside<'a> {
    Known(Nesting),
    /// It is the block of this top-level rule, whose prelude was only tallied by its spelling. That
    /// is parsed when a nested rule turns up, which is rare.
    Unparsed(QualifiedRule<'a>),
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

    /// Counts the selectors of `rule`, which stands in `around`, and says what is inside it.
    #[inline(always)]
    pub fn add(
        &mut self,
        rule: Rule<'a>,
        around: &mut Inside<'a>,
        tally: &mut Tally<'_>,
    ) -> Inside<'a> {
        let nesting = match *around {
            Inside::Known(nesting) => nesting,
            Inside::Unparsed(outer) => self.parser.parse_rule(outer.into(), Nesting::TOP_LEVEL).1,
        };
        *around = Inside::Known(nesting);
        if let (Rule::Qualified(rule), Nesting::TOP_LEVEL) = (rule, nesting)
            && tail(rule.prelude()).is_some_and(|tail| self.tails.hold(tail, rule))
        {
            return Inside::Unparsed(rule);
        }
        Inside::Known(self.count(rule, nesting, 1, tally))
    }

    /// Counts `rule` as `count` rules, and gives the nesting inside it.
    #[inline(never)]
    fn count(
        &mut self,
        rule: Rule<'a>,
        nesting: Nesting,
        count: usize,
        tally: &mut Tally<'_>,
    ) -> Nesting {
        let (parsed, inside) = self.parser.parse_rule(rule, nesting);
        let Some(Ok(list)) = parsed else {
            tally.total(Total::InvalidSelectors, if parsed.is_some() { count } else { 0 });
            return inside;
        };
        self.weights.resize(USUAL.pow(3).into(), 0);
        for weight in list.iter().map(|selector| selector.specificity()) {
            match [weight.ids(), weight.classes(), weight.types()] {
                [a, b, c] if (a | b | c) < USUAL => {
                    self.weights[usize::from((a * USUAL + b) * USUAL + c)] += count as u32;
                }
                parts => weigh(parts, count, tally),
            }
        }
        for (name, is_element) in self.parser.pseudo_names(rule.prelude()) {
            // `hold` stands for one occurrence, so it cannot take a rule that stands for several.
            if count > 1 || !self.pseudos[usize::from(is_element)].hold(name.span(), name) {
                pseudo(name, is_element, count, tally);
            }
        }
        inside
    }

    pub fn finish(mut self, tally: &mut Tally<'_>) {
        for (rule, count) in core::mem::replace(&mut self.tails, Spellings::new("")).counts() {
            self.count(rule.into(), Nesting::TOP_LEVEL, count, tally);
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
    let tokens = prelude.tokens();
    let (dot, name) = (tokens.get(0)?, tokens.get(1)?);
    let is_class = dot.is_delim('.') && name.kind() == TokenKind::Ident;
    is_class.then(|| name.span().end..prelude.span().end)
}

fn pseudo(name: Token<'_>, is_element: bool, count: usize, tally: &mut Tally<'_>) {
    let table = if is_element { Table::PseudoElements } else { Table::PseudoClasses };
    if let TokenData::Ident(name) | TokenData::Function(name) = name.data() {
        tally.name(table, &name.to_cow(), count);
    }
}

fn weigh([ids, classes, types]: [u16; 3], count: usize, tally: &mut Tally<'_>) {
    tally.total(Total::Selectors, count);
    tally.row(Table::Specificity, &format!("{ids},{classes},{types}"), count);
}
