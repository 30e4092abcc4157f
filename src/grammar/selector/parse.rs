//! Checks the order of the pieces of a selector list, and adds up specificity. The lists inside
//! pseudo-classes go on an explicit stack.

use super::piece::{self, Fault, QualifiedName, SelectorPiece};
use super::pseudo::{self, Groups, PseudoArguments, PseudoForm, PseudoRow};
use super::{InvalidSelector, ListLimits, Record, SelectorParser, Specificity};
use crate::grammar::cursor::{Cursor, inside, span_at};
use crate::grammar::dialect::Meaning;
use crate::scan::Tag;
use crate::tree::Values;

/// How many of the forgiven faults of one list are noted.
const MOST_FORGIVEN: usize = 64;

/// What the last piece was.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum After {
    Nothing,
    Combinator,
    /// A dialect's combinator. Its tool removes it, so anything may follow, or nothing.
    ForeignCombinator,
    Simple,
    /// A pseudo-element, and perhaps its pseudo-classes.
    Element,
    /// A fault that a forgiving list passes over.
    Fault,
}

/// A list that is being read, and its current selector.
#[derive(Clone, Copy)]
pub struct OpenList {
    end: u32,
    limits: ListLimits,
    greatest: Specificity,
    record: u32,
    specificity: Specificity,
    after: After,
    /// The groups that may follow the pseudo-element that it is on, if it is on one.
    followers: Groups,
}

struct SelectorRun<'a, 'p, const KEEPS: bool> {
    parser: &'p mut SelectorParser,
    cursor: Cursor<'a>,
    level: OpenList,
    parent: Specificity,
}

impl SelectorParser {
    /// Reads `list`. If it `KEEPS` them, its selectors are in `records` afterwards.
    pub(super) fn run<const KEEPS: bool>(
        &mut self,
        list: Values<'_>,
        limits: ListLimits,
        parent: Specificity,
    ) -> Result<(), InvalidSelector> {
        self.records.clear();
        self.stack.clear();
        self.pseudos.clear();
        self.forgiven.clear();
        self.has_unknown_pseudo = false;
        let (cursor, level) = (Cursor::new(list), OpenList::new(list, limits));
        let mut run = SelectorRun::<KEEPS> { parser: self, cursor, level, parent };
        run.begin_selector();
        while let Err(fault @ Fault(index, message)) = run.read() {
            if !run.pass_foreign_combinator(index) && !run.forgive(fault) {
                return Err(InvalidSelector { span: span_at(list, index), message });
            }
        }
        Ok(())
    }
}

impl OpenList {
    #[inline(always)]
    fn new(list: Values<'_>, limits: ListLimits) -> OpenList {
        let (greatest, specificity) = (Specificity::ZERO, Specificity::ZERO);
        OpenList {
            end: list.end,
            limits,
            greatest,
            record: 0,
            specificity,
            after: After::Nothing,
            followers: 0,
        }
    }

    #[inline(always)]
    fn is_on_element(&self) -> bool {
        self.after >= After::Element || self.limits.has(ListLimits::ON_ELEMENT)
    }
}

impl<const KEEPS: bool> SelectorRun<'_, '_, KEEPS> {
    /// Reads to the end of the outermost list, or to a fault.
    #[inline(always)]
    fn read(&mut self) -> Result<(), Fault> {
        loop {
            let first = self.cursor.at;
            match piece::read(&mut self.cursor)? {
                SelectorPiece::Class(_) => self.simple(first, Specificity::CLASS)?,
                SelectorPiece::Id(_) => self.simple(first, Specificity::ID)?,
                SelectorPiece::Nesting => self.simple(first, self.parent)?,
                SelectorPiece::Attribute(test) => {
                    self.check_prefix(test.name)?;
                    self.simple(first, Specificity::CLASS)?;
                }
                SelectorPiece::Type(name) => self.type_selector(first, name)?,
                SelectorPiece::Pseudo { name, has_two_colons } => {
                    self.pseudo(name, has_two_colons)?
                }
                SelectorPiece::Combinator(_) => self.combinator(first)?,
                SelectorPiece::Stop => {
                    self.end_selector()?;
                    if self.cursor.tag == Tag::Comma {
                        self.comma()?;
                    } else if !self.leave_list() {
                        return Ok(());
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn simple(&mut self, first: u32, specificity: Specificity) -> Result<(), Fault> {
        if self.level.is_on_element() {
            return Err(Fault(
                first,
                "only a pseudo-class or pseudo-element can follow a pseudo-element",
            ));
        }
        self.level.specificity += specificity;
        self.level.after = After::Simple;
        Ok(())
    }

    #[inline(always)]
    fn type_selector(&mut self, first: u32, name: QualifiedName) -> Result<(), Fault> {
        if self.level.after == After::Simple {
            return Err(Fault(
                first,
                "an element's name or `*` must come first in its compound selector",
            ));
        }
        self.check_prefix(name)?;
        let is_named = self.cursor.linked.tape.tag(name.local) == Tag::Ident;
        self.simple(first, if is_named { Specificity::TYPE } else { Specificity::ZERO })
    }

    #[inline(always)]
    fn check_prefix(&self, name: QualifiedName) -> Result<(), Fault> {
        if let (Some(index), Some(declared)) = (name.prefix, &self.parser.prefixes) {
            let prefix = self.cursor.linked.token(index);
            if prefix.tag() == Tag::Ident && !declared.contains(&*prefix.name(0, 0).to_cow()) {
                return Err(Fault(index, "no `@namespace` rule declares this prefix"));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn combinator(&mut self, first: u32) -> Result<(), Fault> {
        let OpenList { limits, after, .. } = self.level;
        let message = match after {
            _ if self.level.is_on_element() => "no combinator can follow a pseudo-element",
            _ if limits.has(ListLimits::NO_COMBINATORS) => "no combinator is allowed in here",
            After::Combinator => "a selector must come between two combinators",
            After::Nothing if !limits.has(ListLimits::RELATIVE) => {
                "a selector can start with a combinator only in a nested rule or `:has()`"
            }
            _ => {
                self.level.after = After::Combinator;
                return Ok(());
            }
        };
        Err(Fault(self.cursor.linked.tape.skip_trivia(first), message))
    }

    #[inline(always)]
    fn pseudo(&mut self, index: u32, has_two_colons: bool) -> Result<(), Fault> {
        let linked = self.cursor.linked;
        let token = linked.token(index);
        if let Some(meaning) = self.parser.vocabulary.pseudo(token, has_two_colons) {
            self.foreign_pseudo(index, meaning);
            return Ok(());
        }
        let (row, is_element) = pseudo::find(token, has_two_colons);
        self.parser.has_unknown_pseudo |= row.is_none();
        let is_function = token.tag() == Tag::Function;
        if !self.parser.knows(token, row, is_element) {
            return Err(Fault(index, pseudo::UNKNOWN));
        }
        let is_on_element = self.level.is_on_element() && !is_element;
        match is_element {
            true => self.place_element(row),
            false => self.place_class(row),
        }
        .map_err(|message| Fault(index, message))?;
        self.parser.records[self.level.record as usize].has_pseudos = true;
        self.parser.pseudos.push((index, is_element));

        let form = row.map_or(PseudoForm::Either(PseudoArguments::Anything), |row| row.form);
        let own = if is_element { Specificity::TYPE } else { Specificity::CLASS };
        let arguments = match (form, is_function) {
            (PseudoForm::Function(_), false) => {
                return Err(Fault(index, "this needs arguments in `( )`"));
            }
            (PseudoForm::Plain, true) => return Err(Fault(index, "this takes no arguments")),
            (PseudoForm::Function(arguments) | PseudoForm::Either(arguments), true) => arguments,
            _ => {
                self.level.specificity += own;
                return Ok(());
            }
        };
        let values = inside(linked, index);
        let selectors = arguments.check(values)?;
        let is_logical = row.is_some_and(|row| row.groups & (pseudo::LOGICAL | pseudo::HAS) != 0);
        if !is_logical
            && (arguments != PseudoArguments::Transition || values.trim().source() != "*")
        {
            self.level.specificity += own;
        }
        if let Some((list, limits)) = selectors {
            self.enter_list(
                list,
                if is_on_element { limits.with(ListLimits::ON_ELEMENT) } else { limits },
            );
        }
        Ok(())
    }

    /// Moves on past a dialect's pseudo. Its tool removes it, so it puts no limit on what follows.
    #[cold]
    fn foreign_pseudo(&mut self, index: u32, meaning: Meaning) {
        let linked = self.cursor.linked;
        self.level.after = self.level.after.max(After::Simple);
        if meaning != Meaning::TakesSelectors || linked.tape.tag(index) != Tag::Function {
            return;
        }
        // In `a :deep() b` and `:global(a >) b`, the arguments are whole only with what follows.
        let arguments = inside(linked, index);
        let text = arguments.trim().source();
        if !text.is_empty() && !text.ends_with(['>', '+', '~']) {
            self.enter_list(arguments, ListLimits::NONE);
            self.level.limits = ListLimits::RELATIVE;
        }
    }

    /// Moves on past a dialect's combinator, if the fault at the token `index` is one. That of `>>>`
    /// is found at its second character.
    #[cold]
    fn pass_foreign_combinator(&mut self, index: u32) -> bool {
        let tape = &self.cursor.linked.tape;
        let end_of = |first: u32| {
            let start = tape.start(first);
            let len = self.parser.vocabulary.combinator(&tape.source()[start..])?;
            tape.find(start + len).filter(|&after| after <= self.level.end)
        };
        let is_second = self.level.after == After::Combinator && index > 0;
        let found = is_second.then(|| end_of(index - 1)).flatten().or_else(|| end_of(index));
        let Some(after) = found.filter(|&after| after > index) else { return false };
        self.cursor.seek(after);
        self.cursor.skip_whitespace();
        self.level.after = After::ForeignCombinator;
        true
    }

    /// Moves on past the pseudo-element of `row`, or tells why it cannot stand here.
    #[inline(always)]
    fn place_element(&mut self, row: Option<&PseudoRow>) -> Result<(), &'static str> {
        let OpenList { limits, after, followers, .. } = self.level;
        let groups = || row.map_or_else(pseudo::groups_of_unknown_element, |it| it.groups);
        if limits.has(ListLimits::NO_ELEMENTS) {
            return Err("no pseudo-element is allowed in here");
        } else if after == After::Element && followers != Groups::MAX && followers & groups() == 0 {
            return Err("this pseudo-element cannot follow the one before it");
        }
        // Of one that is not standard nothing is known, so anything may follow it.
        self.level.followers = row.map_or(Groups::MAX, |it| it.followers);
        self.level.after = After::Element;
        Ok(())
    }

    /// The same for a pseudo-class.
    #[inline(always)]
    fn place_class(&mut self, row: Option<&PseudoRow>) -> Result<(), &'static str> {
        let is_in = |groups: Groups| row.is_some_and(|row| row.groups & groups != 0);
        if self.level.is_on_element() {
            if is_in(pseudo::STRUCTURAL) {
                return Err("this pseudo-class cannot follow a pseudo-element");
            }
            let suits = row.is_none() || is_in(self.level.followers | pseudo::LOGICAL);
            if self.parser.is_strict && !suits {
                return Err("this pseudo-class does not apply to the pseudo-element before it");
            }
        }
        if self.level.limits.has(ListLimits::NO_HAS) && is_in(pseudo::HAS) {
            return Err("`:has()` is not allowed in here");
        }
        if self.level.after != After::Element {
            self.level.after = After::Simple;
        }
        Ok(())
    }

    #[inline(always)]
    fn comma(&mut self) -> Result<(), Fault> {
        if self.level.limits.has(ListLimits::NO_COMMAS) {
            return Err(Fault(self.cursor.at, "only one selector is allowed in here"));
        }
        self.cursor.take();
        self.begin_selector();
        Ok(())
    }

    #[inline(always)]
    fn begin_selector(&mut self) {
        self.cursor.skip_whitespace();
        let record = self.parser.records.len() as u32;
        self.parser.records.push(Record::at(self.cursor.at));
        self.level = OpenList {
            record,
            specificity: Specificity::ZERO,
            after: After::Nothing,
            ..self.level
        };
    }

    #[inline(always)]
    fn end_selector(&mut self) -> Result<(), Fault> {
        let (OpenList { record, mut specificity, after, .. }, end) = (self.level, self.cursor.at);
        let records = &mut self.parser.records;
        match after {
            After::Nothing => return Err(Fault(end, "a selector is missing here")),
            After::Combinator => return Err(Fault(end, "a selector must follow the combinator")),
            _ if after == After::Fault || !KEEPS => records.truncate(record as usize),
            _ => {
                let size = records.len() as u32 - record;
                let record = &mut records[record as usize];
                if self.parent != Specificity::ZERO
                    && self.parser.stack.is_empty()
                    && implies_nesting(Values::new(self.cursor.linked, record.start..end))
                {
                    specificity += self.parent;
                }
                let is_element = after == After::Element;
                *record = Record { end, size, specificity, is_element, ..*record };
                self.level.greatest = self.level.greatest.max(specificity);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn enter_list(&mut self, list: Values<'_>, limits: ListLimits) {
        let limits = limits.with(self.level.limits.inherited());
        self.parser.stack.push(self.level);
        self.level = OpenList { followers: self.level.followers, ..OpenList::new(list, limits) };
        self.cursor.end = list.end;
        self.cursor.seek(list.start);
        self.begin_selector();
    }

    /// Goes on after the `)` of the current list, unless that list is the outermost.
    #[inline(always)]
    fn leave_list(&mut self) -> bool {
        let Some(outer) = self.parser.stack.pop() else { return false };
        let inner = core::mem::replace(&mut self.level, outer);
        if !inner.limits.has(ListLimits::WEIGHTLESS) {
            self.level.specificity += inner.greatest;
        }
        self.cursor.end = outer.end;
        self.cursor.seek(outer.end.min(inner.end + 1));
        true
    }

    /// Moves to the end of the current selector of the nearest forgiving list, if there is one.
    #[inline(always)]
    fn forgive(&mut self, fault: Fault) -> bool {
        while !self.level.limits.has(ListLimits::FORGIVING) {
            let Some(outer) = self.parser.stack.pop() else { return false };
            self.level = outer;
        }
        let start = self.parser.records[self.level.record as usize].start;
        while self.parser.pseudos.pop_if(|(index, _)| *index >= start).is_some() {}
        self.level.after = After::Fault;
        self.cursor.end = self.level.end;
        self.cursor.seek(self.cursor.linked.find_value(start..self.level.end, Tag::Comma));
        // An empty selector, as after the comma of `:is(a,)`, loses nothing.
        if self.cursor.at > start && self.parser.forgiven.len() < MOST_FORGIVEN {
            self.parser.forgiven.push(fault);
        }
        true
    }
}

/// Whether a nested selector is read as if `&` came before it. Any `&` in it prevents that, even
/// one that a forgiving list left out.
fn implies_nesting(selector: Values<'_>) -> bool {
    matches!(Cursor::new(selector).delim(), Some(b'>' | b'+' | b'~'))
        || !selector.tokens().iter().any(|token| token.is_delim('&'))
}
