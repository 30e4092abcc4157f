//! The insertion modes of tables and templates (sections 13.2.6.4.9 to 13.2.6.4.16).
//!
//! Content that is misplaced in a table is moved out in front of it. That changes the tree but not
//! the stack, so here it is simply handled as in the body.

use super::body::{Builder, Outcome, is_blank};
use super::roles::Role::{self, *};
use super::stack::{Element, Mode, Stack};
use super::tokens::Tag;

/// "Has an element in table scope".
fn in_table(stack: &Stack<'_>, is_it: impl Fn(&Element<'_>) -> bool) -> Option<usize> {
    stack.find(is_it, |it| matches!(it, Table | Template))
}

/// Closes the part of a table at `index`, if there is one, and any cell or caption that is open.
fn close_part(stack: &mut Stack<'_>, index: Option<usize>) -> bool {
    let has_marker = matches!(stack.mode(), Mode::Cell | Mode::Caption);
    let is_closed = stack.close(index);
    if is_closed && has_marker {
        stack.clear_to_marker();
    }
    is_closed
}

impl<'a> Builder<'a> {
    pub fn text(&mut self, text: &[u8]) {
        match self.stack.mode() {
            Mode::Colgroup if self.stack.role() != Colgroup || text.trim_ascii().is_empty() => {}
            Mode::Colgroup => {
                self.stack.pop();
                self.text(text);
            }
            _ if matches!(self.stack.role(), Table | Section | Tr) && is_blank(text) => {}
            _ => self.text_in_body(text),
        }
    }

    pub fn start(&mut self, role: Role, tag: &Tag<'a>) -> Outcome {
        // Each round opens or closes a part of a table, until the tag has its place.
        loop {
            let stack = &mut self.stack;
            let mode = stack.mode();
            // The part that the tag has to close first, because it cannot be inside that.
            let outgrown = match (mode, role) {
                (Mode::Body, _) => break,
                (Mode::Template, _) if role.is_metadata() => break,
                (Mode::Template, _) => {
                    stack.set_mode(match role {
                        Caption | Colgroup | Section => Mode::Table,
                        Col => Mode::Colgroup,
                        Tr => Mode::Section,
                        Cell => Mode::Row,
                        _ => Mode::Body,
                    });
                    continue;
                }
                (Mode::Colgroup, Html | Template) => break,
                (Mode::Colgroup, Col) => return Outcome::Inserted(Col),
                (Mode::Colgroup, _) => Colgroup,
                (Mode::Cell | Mode::Caption, _) if !role.is_table_part() => break,
                (Mode::Cell, _) => Cell,
                (Mode::Caption, _) => Caption,
                (Mode::Row, Caption | Colgroup | Col | Section | Tr) => Tr,
                (Mode::Section, Caption | Colgroup | Col | Section) => Section,
                (_, Table) => Table,
                _ if role.is_table_part() => {
                    stack.pop_while(|it| !matches!(it, Table | Section | Tr | Template));
                    match (mode, role) {
                        (Mode::Table, Col) => stack.push(Colgroup, b"colgroup"),
                        (Mode::Table, Tr | Cell) => stack.push(Section, b"tbody"),
                        (Mode::Section, Cell) => stack.push(Tr, b"tr"),
                        _ => {
                            stack.push(role, tag.name);
                            return Outcome::Inserted(role);
                        }
                    };
                    continue;
                }
                (_, Input) if tag.has("type", "hidden") => return Outcome::Inserted(Input),
                (_, Form) => return self.form_in_table(tag),
                _ => break,
            };
            if !close_part(stack, in_table(stack, |it| it.role == outgrown)) {
                return Outcome::Ignored;
            }
        }
        self.start_in_body(role, tag)
    }

    /// A form in a table is closed at once, but stays the form of what follows.
    fn form_in_table(&mut self, tag: &Tag<'a>) -> Outcome {
        if !self.takes_form_in_table() {
            return Outcome::Ignored;
        }
        self.form = Some(self.stack.push(Form, tag.name));
        self.stack.pop();
        Outcome::Inserted(Form)
    }

    pub fn end(&mut self, role: Role, name: &[u8]) {
        let stack = &mut self.stack;
        match (stack.mode(), role) {
            (Mode::Body, _) | (_, Template) => self.end_in_body(role, name),
            (Mode::Template, _) | (_, Col) => {}
            (Mode::Colgroup, _) => {
                if stack.role() == Colgroup {
                    stack.pop();
                    self.end(role, name);
                }
            }
            (mode, Table) => {
                // A template can hold parts without their table. The end tag then closes those.
                let parts = stack.elements().iter().enumerate().rev();
                let parts = parts.take_while(|(_, it)| it.role != Template && mode != Mode::Cell);
                let outermost = || parts.filter(|(_, it)| it.role.is_table_part()).last();
                let index = in_table(stack, |it| it.role == Table).or_else(|| Some(outermost()?.0));
                close_part(stack, index);
            }
            _ if role.is_table_part() => {
                _ = close_part(stack, in_table(stack, |it| it.is(role, name)))
            }
            _ => self.end_in_body(role, name),
        }
    }
}
