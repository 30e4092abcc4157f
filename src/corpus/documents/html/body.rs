//! The "in body" insertion mode (section 13.2.6.4.7), on which the other modes fall back.

use super::roles::Role::{self, *};
use super::stack::{Id, Stack};
use super::tokens::Tag;

/// What became of a start tag.
#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    /// It made no element, as a `td` outside a table does not, so its attributes have no effect.
    Ignored,
    /// It made an element of this role, or gave its `style` to the `html` or `body` that is there.
    Inserted(Role),
    /// It is a `frameset` that took the place of the body and all that was in it.
    ReplacedBody,
}

/// The state of the tree builder, but for how far the page has come.
#[derive(Default)]
pub struct Builder<'a> {
    pub stack: Stack<'a>,
    /// The "form element pointer".
    pub form: Option<Id>,
    /// The opposite of the "frameset-ok flag".
    pub has_content: bool,
    pub is_standard: bool,
    html_has_style: bool,
    body_has_style: bool,
}

impl<'a> Builder<'a> {
    fn template(&self) -> Option<usize> {
        self.stack.find(|it| it.role == Template, |_| false)
    }

    /// Whether a new `form` is allowed in a table, where it holds nothing.
    pub fn takes_form_in_table(&self) -> bool {
        self.form.is_none() && self.template().is_none()
    }

    pub fn text_in_body(&mut self, text: &[u8]) {
        // NUL is dropped.
        if text.iter().any(|&byte| byte != 0) {
            self.stack.reopen_formatting();
            self.note_text(text);
        }
    }

    pub fn note_text(&mut self, text: &[u8]) {
        self.has_content = self.has_content || !is_blank(text);
    }

    pub fn start_in_body(&mut self, role: Role, tag: &Tag<'a>) -> Outcome {
        match role {
            Html | Body => return self.merge(role, tag),
            Frameset if !self.has_content && self.template().is_none() => {
                return Outcome::ReplacedBody;
            }
            Frameset | Frame | Head | Caption | Colgroup | Col | Section | Tr | Cell => {
                return Outcome::Ignored;
            }
            Form if self.form.is_some() && self.template().is_none() => return Outcome::Ignored,
            // One `select` in another acts as its end tag.
            Select if self.stack.close(self.stack.in_scope(Select)) => return Outcome::Ignored,
            _ => {}
        }
        self.close_before(role);
        self.has_content |= match role {
            Pre | Li | Definition | Button | Object | Table | Br | Void | Hr | Textarea | Xmp
            | Iframe | Select | Template => true,
            Input => !tag.has("type", "hidden"),
            _ => false,
        };
        match role {
            A | Nobr | Formatting => self.stack.push_formatting(role, tag),
            Form => {
                let id = self.stack.push(role, tag.name);
                self.form = if self.template().is_none() { Some(id) } else { self.form };
            }
            Svg | Math if tag.is_self_closing => {}
            // These are empty, or hold only text, which is read together with their end tag.
            Base | Link | Meta | Br | Void | Param | Input | Hr | Title | Style | Script
            | Noframes | Textarea | Xmp | Iframe | Noembed | Plaintext => {}
            _ => {
                self.stack.push(role, tag.name);
            }
        }
        Outcome::Inserted(role)
    }

    /// A further `html` or `body` tag adds the attributes that the element lacks.
    fn merge(&mut self, role: Role, tag: &Tag<'_>) -> Outcome {
        if self.template().is_some() {
            return Outcome::Ignored;
        }
        self.has_content |= role == Body;
        let has_style =
            if role == Html { &mut self.html_has_style } else { &mut self.body_has_style };
        let is_first = tag.style.is_some() && !core::mem::replace(has_style, true);
        if is_first { Outcome::Inserted(role) } else { Outcome::Ignored }
    }

    /// Closes what a start tag of this role ends, and opens again the formatting that it goes in.
    fn close_before(&mut self, role: Role) {
        let stack = &mut self.stack;
        let is_in_select = |stack: &Stack<'_>| stack.in_scope(Select).is_some();
        match role {
            Li | Definition => {
                let hides = |it: Role| it.is_special() && !matches!(it, Div | P);
                stack.close(stack.find(|it| it.role == role, hides));
            }
            Button => _ = stack.close(stack.in_scope(Button)),
            Input => _ = stack.close(stack.in_scope(Select)),
            A => stack.close_earlier_link(),
            Nobr => {
                stack.reopen_formatting();
                if stack.in_scope(Nobr).is_some() {
                    stack.close_formatting(Nobr, b"nobr");
                }
            }
            Choice if is_in_select(stack) => {
                stack.pop_while(|it| it.has_implied_end() && it != Optgroup)
            }
            Optgroup if is_in_select(stack) => stack.pop_while(Role::has_implied_end),
            Choice | Optgroup if stack.role() == Choice => stack.pop(),
            Rb | Rtc | Rt if stack.in_scope(Ruby).is_some() => {
                stack.pop_while(|it| it.has_implied_end() && (role, it) != (Rt, Rtc));
            }
            _ => {}
        }
        match role {
            P | Div | Block | Dialog | List | Heading | Pre | Form | Li | Definition | Hr | Xmp
            | Plaintext => stack.close_paragraph(),
            Table if self.is_standard => stack.close_paragraph(),
            _ => {}
        }
        match role {
            Heading if stack.role() == Heading => stack.pop(),
            Hr if is_in_select(stack) => stack.pop_while(Role::has_implied_end),
            A | Nobr | Formatting | Button | Object | Br | Void | Input | Xmp | Select | Choice
            | Optgroup | Ruby | Noscript | Svg | Math | Other => stack.reopen_formatting(),
            _ => {}
        }
    }

    pub fn end_in_body(&mut self, role: Role, name: &[u8]) {
        let stack = &mut self.stack;
        let in_scope = |stack: &Stack<'_>| stack.find(|it| it.is(role, name), Role::bounds_scope);
        match role {
            // What follows these goes on in the body, with the same elements open.
            Html | Body => {}
            Div | Block | Dialog | List | Pre | Definition | Button | Select => {
                stack.close(in_scope(stack));
            }
            Heading => _ = stack.close(stack.in_scope(Heading)),
            Li => {
                _ = stack
                    .close(stack.find(|it| it.role == Li, |it| it.bounds_scope() || it == List))
            }
            P => stack.close_paragraph(),
            A | Nobr | Formatting => stack.close_formatting(role, name),
            Object => {
                if stack.close(in_scope(stack)) {
                    stack.clear_to_marker();
                }
            }
            Template => {
                if self.stack.close(self.template()) {
                    self.stack.clear_to_marker();
                }
            }
            Form => self.end_form(),
            // It is taken as a start tag.
            Br => {
                stack.reopen_formatting();
                self.has_content = true;
            }
            // These names stand for no HTML element, and the foreign ones have had their turn.
            Svg | Math => {}
            _ => stack.close_inline(role, name),
        }
    }

    /// Outside a template, `</form>` closes the form alone, and what is inside it stays open.
    fn end_form(&mut self) {
        if self.template().is_some() {
            self.stack.close(self.stack.in_scope(Form));
        } else if let Some(id) = self.form.take()
            && let Some(index) = self.stack.find(|it| it.id == id, Role::bounds_scope)
        {
            self.stack.pop_while(Role::has_implied_end);
            self.stack.remove(index);
        }
    }
}

/// Whether `text` has nothing but white space and NUL.
pub fn is_blank(text: &[u8]) -> bool {
    text.iter().all(|&byte| byte.is_ascii_whitespace() || byte == 0)
}
