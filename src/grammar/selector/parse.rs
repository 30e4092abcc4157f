//! Checks the order of the pieces of a selector list, and adds up specificity. The lists inside
//! pseudo-classes go on an explicit stack.

use super::piece::{self, Fault, Name, Piece};
use super::pseudo::{self, Arguments, Form};
use super::{InvalidSelector, Limits, Record, SelectorParser, Specificity};
use crate::grammar::cursor::{Cursor, inside, lowercase, span_at};
use crate::scan::Tag;
use crate::tree::Values;

/// What the last piece was.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum After {
    Nothing,
    Combinator,
    Simple,
    /// A pseudo-element, and perhaps its pseudo-classes.
    Element,
    /// The same for `::before` and `::after`, which have no pseudo-element but `::marker`.
    GeneratedElement,
    /// The same for one that has no pseudo-elements of its own.
    LeafElement,
    /// A fault that a forgiving list passes over.
    Fault,
}

/// A list that is being read, and its current selector.
#[derive(Clone, Copy)]
pub struct Level {
    end: u32,
    limits: Limits,
    greatest: Specificity,
    record: u32,
    specificity: Specificity,
    after: After,
}

struct Run<'a, 'p, const KEEPS: bool> {
    parser: &'p mut SelectorParser,
    cursor: Cursor<'a>,
    level: Level,
    parent: Specificity,
}

impl SelectorParser {
    /// Reads `list`. If it `KEEPS` them, its selectors are in `records` afterwards.
    pub(super) fn run<const KEEPS: bool>(
        &mut self,
        list: Values<'_>,
        limits: Limits,
        parent: Specificity,
    ) -> Result<(), InvalidSelector> {
        self.records.clear();
        self.stack.clear();
        self.pseudos.clear();
        let (cursor, level) = (Cursor::new(list), Level::new(list, limits));
        let mut run = Run::<KEEPS> { parser: self, cursor, level, parent };
        run.begin_selector();
        while let Err(Fault(index, message)) = run.read() {
            if !run.forgive() {
                return Err(InvalidSelector { span: span_at(list, index), message });
            }
        }
        Ok(())
    }
}

impl Level {
    #[inline(always)]
    fn new(list: Values<'_>, limits: Limits) -> Level {
        let (greatest, specificity) = (Specificity::ZERO, Specificity::ZERO);
        Level { end: list.end, limits, greatest, record: 0, specificity, after: After::Nothing }
    }

    #[inline(always)]
    fn is_on_element(&self) -> bool {
        self.after >= After::Element || self.limits.has(Limits::ON_ELEMENT)
    }
}

impl<const KEEPS: bool> Run<'_, '_, KEEPS> {
    /// Reads to the end of the outermost list, or to a fault.
    #[inline(always)]
    fn read(&mut self) -> Result<(), Fault> {
        loop {
            let first = self.cursor.at;
            match piece::read(&mut self.cursor)? {
                Piece::Class(_) => self.simple(first, Specificity::CLASS)?,
                Piece::Id(_) => self.simple(first, Specificity::ID)?,
                Piece::Nesting => self.simple(first, self.parent)?,
                Piece::Attribute(test) => {
                    self.check_prefix(test.name)?;
                    self.simple(first, Specificity::CLASS)?;
                }
                Piece::Type(name) => self.type_selector(first, name)?,
                Piece::Pseudo { name, has_two_colons } => self.pseudo(name, has_two_colons)?,
                Piece::Combinator(_) => self.combinator(first)?,
                Piece::Stop => {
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
    fn type_selector(&mut self, first: u32, name: Name) -> Result<(), Fault> {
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
    fn check_prefix(&self, name: Name) -> Result<(), Fault> {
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
        let Level { limits, after, .. } = self.level;
        let message = match after {
            _ if self.level.is_on_element() => "no combinator can follow a pseudo-element",
            _ if limits.has(Limits::NO_COMBINATORS) => "no combinator is allowed in here",
            After::Combinator => "a selector must come between two combinators",
            After::Nothing if !limits.has(Limits::RELATIVE) => {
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
        let name = &*lowercase(pseudo::name(linked.token(index)));
        let is_function = linked.tape.tag(index) == Tag::Function;
        let is_element = has_two_colons || pseudo::is_legacy_element(name);
        if self.parser.known.as_ref().is_some_and(|it| !it.contains(name, is_element, is_function))
        {
            return Err(Fault(index, "no pseudo-class or pseudo-element of this name is known"));
        }
        let is_on_element = self.level.is_on_element() && !is_element;
        self.level.after = self.place(name, is_element).map_err(|it| Fault(index, it))?;
        self.parser.records[self.level.record as usize].has_pseudos = true;
        self.parser.pseudos.push((index, is_element));

        let form = if is_element { pseudo::element_form(name) } else { pseudo::class_form(name) };
        let own = if is_element { Specificity::TYPE } else { Specificity::CLASS };
        let arguments = match (form, is_function) {
            (Form::Function(_), false) => {
                return Err(Fault(index, "this needs arguments in `( )`"));
            }
            (Form::Plain, true) => return Err(Fault(index, "this takes no arguments")),
            (Form::Function(arguments) | Form::Either(arguments), true) => arguments,
            _ => {
                self.level.specificity += own;
                return Ok(());
            }
        };
        let values = inside(linked, index);
        let selectors = arguments.check(values)?;
        let is_logical = !is_element && matches!(name, "not" | "is" | "where" | "has");
        if !is_logical && (arguments != Arguments::Transition || values.trim().source() != "*") {
            self.level.specificity += own;
        }
        if let Some((list, limits)) = selectors {
            self.enter_list(
                list,
                if is_on_element { limits.and(Limits::ON_ELEMENT) } else { limits },
            );
        }
        Ok(())
    }

    /// The state after a pseudo of this name, or why it cannot stand here.
    #[inline(always)]
    fn place(&self, name: &str, is_element: bool) -> Result<After, &'static str> {
        let Level { limits, after, .. } = self.level;
        match is_element {
            true if limits.has(Limits::NO_ELEMENTS) => Err("no pseudo-element is allowed in here"),
            true if after == After::LeafElement
                || after == After::GeneratedElement && name != "marker" =>
            {
                Err("this pseudo-element cannot follow the one before it")
            }
            true if matches!(name, "before" | "after") => Ok(After::GeneratedElement),
            true if matches!(pseudo::element_form(name), Form::Plain) => Ok(After::LeafElement),
            true => Ok(After::Element),
            false if self.level.is_on_element() && pseudo::is_structural(name) => {
                Err("this pseudo-class cannot follow a pseudo-element")
            }
            false if limits.has(Limits::NO_HAS) && name == "has" => {
                Err("`:has()` is not allowed in here")
            }
            false if after >= After::Element => Ok(after),
            false => Ok(After::Simple),
        }
    }

    #[inline(always)]
    fn comma(&mut self) -> Result<(), Fault> {
        if self.level.limits.has(Limits::NO_COMMAS) {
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
        self.level =
            Level { record, specificity: Specificity::ZERO, after: After::Nothing, ..self.level };
    }

    #[inline(always)]
    fn end_selector(&mut self) -> Result<(), Fault> {
        let (Level { record, mut specificity, after, .. }, end) = (self.level, self.cursor.at);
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
                *record = Record { end, size, specificity, ..*record };
                self.level.greatest = self.level.greatest.max(specificity);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn enter_list(&mut self, list: Values<'_>, limits: Limits) {
        let limits = limits.and(self.level.limits.inherited());
        self.parser.stack.push(self.level);
        self.level = Level::new(list, limits);
        self.cursor.end = list.end;
        self.cursor.seek(list.start);
        self.begin_selector();
    }

    /// Goes on after the `)` of the current list, unless that list is the outermost.
    #[inline(always)]
    fn leave_list(&mut self) -> bool {
        let Some(outer) = self.parser.stack.pop() else { return false };
        let inner = core::mem::replace(&mut self.level, outer);
        if !inner.limits.has(Limits::WEIGHTLESS) {
            self.level.specificity += inner.greatest;
        }
        self.cursor.end = outer.end;
        self.cursor.seek(outer.end.min(inner.end + 1));
        true
    }

    /// Moves to the end of the current selector of the nearest forgiving list, if there is one.
    #[inline(always)]
    fn forgive(&mut self) -> bool {
        while !self.level.limits.has(Limits::FORGIVING) {
            let Some(outer) = self.parser.stack.pop() else { return false };
            self.level = outer;
        }
        let start = self.parser.records[self.level.record as usize].start;
        while self.parser.pseudos.pop_if(|(index, _)| *index >= start).is_some() {}
        self.level.after = After::Fault;
        self.cursor.end = self.level.end;
        self.cursor.seek(self.cursor.linked.find_value(start..self.level.end, Tag::Comma));
        true
    }
}

/// Whether a nested selector is read as if `&` came before it. Any `&` in it prevents that, even
/// one that a forgiving list left out.
fn implies_nesting(selector: Values<'_>) -> bool {
    matches!(Cursor::new(selector).delim(), Some(b'>' | b'+' | b'~'))
        || !selector.tokens().iter().any(|token| token.is_delim('&'))
}
