//! Finds where a piece of JavaScript in a component ends.
//!
//! That takes no parser. It is enough to pass over the tokens that can hold a brace without meaning
//! one: strings, template literals, comments and regular expressions. Whether a `/` starts one of
//! the last or divides is told by the token before it, and so is whether a `<` starts an element.

use super::{DEEPEST, Halt, Scanned, Scanner};
use crate::corpus::form::Framework;

/// The words after which a value starts, where after any other one it has just ended.
const BEFORE_A_VALUE: [&str; 12] = [
    "await", "case", "else", "html", "if", "in", "of", "return", "throw", "typeof", "void", "yield",
];

/// What ends a script.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    /// A `}` that closes no brace of its own.
    Brace,
    /// `---`
    FrontMatter,
}

impl Scanner<'_, '_> {
    /// Passes over a `{`, a script and its `}`.
    pub(super) fn expression(&mut self) -> Scanned {
        if self.depth == DEEPEST {
            return Err(Halt::TooDeep);
        }
        self.at += "{".len();
        self.depth += 1;
        self.script(End::Brace)?;
        self.depth -= 1;
        Ok(())
    }

    /// Passes over a script and its `end`.
    pub(super) fn script(&mut self, end: End) -> Scanned {
        let may_have_markup = self.framework == Framework::Astro && end == End::Brace;
        let (mut open_braces, mut expects_value) = (0_usize, true);
        // How many parentheses are open in the condition of an `if`. A statement follows the last,
        // so in `if (a) /'/.test(b)` the slash does not divide.
        let mut in_condition = 0_usize;
        loop {
            let what = if end == End::Brace { "an expression" } else { "its front matter" };
            let byte =
                self.skip_to(|it| !it.is_ascii_whitespace()).ok_or(Halt::EndsInside(what))?;
            // Each of the tokens that are passed over is a value, unless its arm says otherwise.
            let mut ends_value = true;
            match self.rest() {
                [b'-', b'-', b'-', ..] if end == End::FrontMatter => {
                    return self.skip_past("---", what);
                }
                [b'}', ..] if end == End::Brace && open_braces == 0 => {
                    return self.skip_past("}", what);
                }
                [b'/', b'/' | b'*', ..] => {
                    self.comment()?;
                    continue;
                }
                [b'<', b'!', b'-', b'-', ..] if may_have_markup => {
                    self.other_markup()?;
                    continue;
                }
                [b'"' | b'\'', ..] => self.quoted(byte),
                [b'/', ..] if expects_value => self.quoted(byte),
                [b'`', ..] => self.template_literal()?,
                _ if may_have_markup && expects_value && self.is_at_start_tag() => {
                    self.element_in_script()?;
                    // Astro lets elements follow one another without an operator.
                    ends_value = false;
                }
                _ if is_in_word(byte) => {
                    let start = self.at;
                    self.skip_to(|it| !is_in_word(it));
                    let is_property = self.text[..start].ends_with('.');
                    let word = &self.text[start..self.at];
                    ends_value = is_property || !BEFORE_A_VALUE.contains(&word);
                    // Outside braces, it is Svelte's `{#if (a) / 2}`.
                    let is_statement = open_braces > 0 || end == End::FrontMatter;
                    if word == "if" && is_statement && !is_property {
                        in_condition = self.takes_parenthesis().into();
                    }
                }
                [b'(', ..] if in_condition > 0 => {
                    self.at += 1;
                    in_condition += 1;
                    ends_value = false;
                }
                [b')', ..] if in_condition > 0 => {
                    self.at += 1;
                    in_condition -= 1;
                    ends_value = in_condition > 0;
                }
                // `a++`, and TypeScript's `a!`
                [b'+', b'+', ..] | [b'-', b'-', ..] | [b'!', ..] if !expects_value => {
                    ends_value = !self.rest().starts_with(b"!=");
                    self.at += if byte == b'!' { 1 } else { 2 };
                }
                _ => {
                    self.at += 1;
                    match byte {
                        b'{' => open_braces += 1,
                        b'}' => open_braces = open_braces.saturating_sub(1),
                        _ => {}
                    }
                    ends_value = matches!(byte, b')' | b']' | b'}');
                }
            }
            expects_value = !ends_value;
        }
    }

    /// Passes over a `(` if it is the next token.
    fn takes_parenthesis(&mut self) -> bool {
        let is_next = self.skip_to(|it| !it.is_ascii_whitespace()) == Some(b'(');
        self.at += usize::from(is_next);
        is_next
    }

    /// Passes over a comment that starts with `//` or `/*`.
    pub(super) fn comment(&mut self) -> Scanned {
        if self.rest().starts_with(b"//") {
            self.skip_to(is_line_break);
            return Ok(());
        }
        self.at += "/*".len();
        self.skip_past("*/", "a comment")
    }

    /// Passes over a template literal, from its first backtick through its last.
    pub(super) fn template_literal(&mut self) -> Scanned {
        self.at += "`".len();
        loop {
            match self.rest() {
                [] => return Err(Halt::EndsInside("a template literal")),
                [b'`', ..] => return self.skip_past("`", "a template literal"),
                [b'\\', _, ..] => self.at += 2,
                [b'$', b'{', ..] => {
                    self.at += "$".len();
                    self.expression()?;
                }
                _ => self.at += 1,
            }
        }
    }

    /// Passes over a string, or over a regular expression if the `quote` is a slash. Neither goes on
    /// past its line, so a quote that was misjudged costs no more than that line.
    fn quoted(&mut self, quote: u8) {
        self.at += 1;
        // In `/[/]/`, the slash in brackets ends nothing.
        let mut is_in_class = false;
        loop {
            match *self.rest() {
                [] => return,
                [b'\\', b'\r', b'\n', ..] => self.at += 2,
                [b'\\', _, ..] => self.at += 1,
                [byte, ..] if is_line_break(byte) || byte == quote && !is_in_class => break,
                [byte @ (b'[' | b']'), ..] if quote == b'/' => is_in_class = byte == b'[',
                _ => {}
            }
            self.at += 1;
        }
        self.at += 1;
    }
}

/// Whether `byte` can be part of a name, a keyword or a number.
fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$') || !byte.is_ascii()
}

fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}
