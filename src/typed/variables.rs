//! Replaces `var()` (CSS Variables 1, section 3). It takes a value and the values of the custom
//! properties, and gives a new value.
//!
//! Each variable is worked out once and remembered. While that goes on it is *open*. A reference to
//! an open variable closes a cycle: that variable and all that were opened after it lose their
//! value, whatever fallbacks they have.

use alloc::collections::BTreeMap;
use alloc::string::String;

use super::error::{Detail, INVALID, MAX_DEPTH, Result, ValueError, ValueErrorKind, check_size};
use super::reader::{keyword, words};
use crate::arena::Arena;
use crate::grammar::Keyword;
use crate::grammar::cursor::first_bad_token;
use crate::parse::{Input, Parser};
use crate::scan::Tag;
use crate::serialize::ending;
use crate::tree::{ComponentValue, Values};

/// How many bytes one substitution may read and write, for the result and for all the variables on
/// the way. Without it, thirty variables that each name the one before twice would make gigabytes.
const MAX_BYTES: usize = 1 << 20;

/// Replaces each `var()` in `values`, and gives the result as a new value in `arena`. A value
/// without one is given back as it is.
///
/// `lookup` gives the value of a custom property by its name, with the `--`: as text, or as
/// [`Values`] of any tree. That value may have `var()` too. It is asked at most once for each name.
/// The keyword `initial` counts as no value. Other functions, such as `env()`, are left in place.
///
/// ```
/// use std::collections::HashMap;
/// use simdcss::typed::{ValueContext, parse_numeric, substitute};
///
/// let variables = HashMap::from([("--gap", "calc(var(--unit) * 2)"), ("--unit", "4px")]);
/// let arena = simdcss::Arena::new();
/// let values = simdcss::Parser::new().parse_component_values(&arena, "var(--gap, 0)")?.value();
/// let result = substitute(&arena, values, |name| variables.get(name).copied())?;
/// assert_eq!(result.source(), "calc(4px * 2)");
/// assert_eq!(parse_numeric(result)?.resolve(&ValueContext::new())?, 8.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If a `var()` without a fallback names a variable that has no value or is on a cycle: CSS calls
/// the declaration "invalid at computed-value time" then. Also if a `var()` is malformed, if
/// `values` has a bad string, a bad URL or a stray closing bracket, if references nest deeper than
/// 64, or if the texts of the result and of the variables that it needs come to more than 1 MiB.
pub fn substitute<'a, V: Into<Input<'a>>>(
    arena: &'a Arena,
    values: Values<'a>,
    mut lookup: impl FnMut(&str) -> Option<V>,
) -> Result<Values<'a>> {
    check_size(values)?;
    if first_bad_token(values).is_some() {
        return Err(INVALID);
    }
    if !values.extent().any(|at| is_reference(values, at)) {
        return Ok(values);
    }
    let mut substitution = Substitution {
        arena,
        lookup: &mut |name| lookup(name).map(Into::into),
        variables: BTreeMap::new(),
        cycle_start: None,
        depth: 0,
        bytes: 0,
    };
    let text = substitution.expand(values)?;
    Ok(Parser::new().parse_component_values(arena, arena.str(&text)?)?.value().trim())
}

enum Variable {
    /// The depth at which it was opened.
    Open(usize),
    /// Its text without any `var()`, or why it has none.
    Done(Result<String>),
}

struct Substitution<'l, 'a> {
    arena: &'a Arena,
    lookup: &'l mut dyn FnMut(&str) -> Option<Input<'a>>,
    variables: BTreeMap<String, Variable>,
    /// The depth of the outermost open variable that is known to be on a cycle.
    cycle_start: Option<usize>,
    depth: usize,
    bytes: usize,
}

impl<'a> Substitution<'_, 'a> {
    /// The text of `values`, with each `var()` replaced.
    fn expand(&mut self, values: Values<'a>) -> Result<String> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(Detail::TooDeep.into());
        }
        let (linked, mut text, mut failure) = (values.linked, String::new(), None);
        let (mut copied, mut at) = (values.start, values.start);
        while at < values.end {
            if !is_reference(values, at) {
                at += 1;
                continue;
            }
            self.append(&mut text, Values::new(linked, copied..at).source())?;
            match self.reference(Values::new(linked, at + 1..linked.closer(at))) {
                Ok(replacement) => self.append(&mut text, &replacement)?,
                Err(error) if is_final(&error) => return Err(error),
                // The other references are still followed, since they may close a cycle.
                Err(error) => drop(failure.get_or_insert(error)),
            }
            at = linked.after_block(at);
            copied = at;
        }
        self.append(&mut text, Values::new(linked, copied..values.end).source())?;
        self.depth -= 1;
        failure.map_or(Ok(text), Err)
    }

    /// What the `var()` with these arguments stands for.
    fn reference(&mut self, inside: Values<'a>) -> Result<String> {
        let mut rest = words(inside);
        let name = match rest.next() {
            Some(ComponentValue::Token(it)) if it.tag() == Tag::Ident => it.name(0, 0).to_cow(),
            Some(ComponentValue::Function(_)) => {
                return Err(Detail::Unsupported("a computed name in var()").into());
            }
            _ => return Err(INVALID),
        };
        let comma = rest.next().map(|it| it.as_token().is_some_and(|it| it.tag() == Tag::Comma));
        if !name.starts_with("--") || name == "--" || comma == Some(false) {
            return Err(INVALID);
        }
        match self.variable(&name) {
            Err(error) if comma.is_some() && !is_final(&error) && self.cycle_start.is_none() => {
                self.expand_whole(rest.rest())
            }
            result => result,
        }
    }

    fn variable(&mut self, name: &str) -> Result<String> {
        let cycle = || Err(Detail::Cycle(name.into()).into());
        match self.variables.get(name) {
            Some(Variable::Done(result)) => {
                let result = result.clone();
                // An error has a name, which can be as long as any text.
                self.spend(result.as_ref().err().and_then(ValueError::name).map_or(0, str::len))?;
                return result;
            }
            Some(&Variable::Open(depth)) => {
                self.cycle_start = self.cycle_start.into_iter().chain([depth]).min();
                return cycle();
            }
            None => {}
        }
        self.variables.insert(name.into(), Variable::Open(self.depth));
        // A cycle that was found earlier is no concern of this variable's.
        let earlier = self.cycle_start.take();
        let mut result = self.look_up(name);
        if result.as_ref().is_err_and(is_final) {
            return result;
        } else if self.cycle_start.is_some() {
            result = cycle();
        }
        let still_open = self.cycle_start.filter(|&start| start < self.depth);
        self.cycle_start = earlier.into_iter().chain(still_open).min();
        self.variables.insert(name.into(), Variable::Done(result.clone()));
        result
    }

    /// Asks the caller for the variable `name`, and expands its value.
    fn look_up(&mut self, name: &str) -> Result<String> {
        let undefined = || Detail::UndefinedVariable(name.into());
        let input = (self.lookup)(name).ok_or_else(undefined)?;
        let parser = Parser::new().max_size(MAX_BYTES);
        let values = parser.parse_component_values(self.arena, input)?.value();
        self.spend(values.source().len())?;
        if !is_declaration_value(values) {
            return Err(undefined().into());
        }
        // `initial` also counts where it comes out of a `var()`, as in `var(--on, initial)`.
        let text = self.expand_whole(values)?;
        if is_initial(&text)? { Err(undefined().into()) } else { Ok(text) }
    }

    /// Expands `values` so that other text can follow: what the end of their input cut short, as in
    /// `rgb(0 0 0`, is closed first.
    fn expand_whole(&mut self, values: Values<'a>) -> Result<String> {
        let (values, mut closing) = (values.trim(), String::new());
        let is_written = ending::write(&mut closing, values).is_ok();
        if closing.is_empty() || !is_written {
            return self.expand(values);
        }
        self.spend(values.source().len())?;
        let closed = self.arena.str(&[values.source(), &closing].concat())?;
        self.expand(Parser::new().parse_component_values(self.arena, closed)?.value())
    }

    /// Adds `more` to `text`. Substitution works on tokens, so an empty comment goes between the two
    /// if their tokens could join: with `--a: 1`, `var(--a)px` is not `1px`.
    fn append(&mut self, text: &mut String, more: &str) -> Result<()> {
        self.spend(more.len())?;
        if let (Some(last), Some(first)) = (text.bytes().next_back(), more.bytes().next()) {
            let stands_alone = |byte: u8| byte.is_ascii_whitespace() || b",:;)[]{}".contains(&byte);
            // An escape can make any byte part of a name, and can swallow the space after it.
            let may_end_in_escape = text.bytes().rev().take(9).any(|byte| byte == b'\\');
            if may_end_in_escape || !(stands_alone(last) || last == b'(' || stands_alone(first)) {
                text.push_str("/**/");
            }
        }
        text.push_str(more);
        Ok(())
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.bytes += bytes;
        if self.bytes > MAX_BYTES {
            return Err(Detail::TooLarge { limit: MAX_BYTES, of: "bytes" }.into());
        }
        Ok(())
    }
}

/// Whether the token `at` is `var(`.
fn is_reference(values: Values<'_>, at: u32) -> bool {
    let token = values.linked.token(at);
    token.tag() == Tag::Function && token.name(0, 1).eq_ignore_ascii_case("var")
}

fn is_initial(text: &str) -> Result<bool> {
    let arena = Arena::new();
    let mut rest = words(Parser::new().parse_component_values(&arena, text)?.value());
    Ok(rest.next().and_then(keyword) == Some(Keyword::Initial) && rest.next().is_none())
}

/// Whether a custom property can have `values`. Text from the caller is thus kept from ending the
/// function or the declaration into which it is put.
pub(super) fn is_declaration_value(values: Values<'_>) -> bool {
    let mut outermost = values.iter().filter_map(ComponentValue::as_token);
    first_bad_token(values).is_none()
        && !outermost.any(|it| it.tag() == Tag::Semicolon || it.is_delim('!'))
}

/// Whether `error` ends the whole substitution, where others only call for a fallback.
fn is_final(error: &ValueError) -> bool {
    use ValueErrorKind::{TooDeep, TooLarge, Unsupported};
    matches!(error.kind(), TooDeep | TooLarge | Unsupported)
}
