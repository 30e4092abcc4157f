//! The An+B notation. It takes component values and gives two integers (section 6), and writes
//! them back (section 9.1).

use core::fmt;

use crate::token::{Number, Token, TokenData};
use crate::tree::{ComponentValue, Values};

/// The positions `A × n + B` for every `n` from 0 on, as in `:nth-child(2n+1)`.
///
/// `Display` gives the specification's serialization.
///
/// ```
/// use simdcss::{AnPlusB, Arena, Parser};
///
/// let arena = Arena::new();
/// let values = Parser::new().parse_component_values(&arena, "-1N + 3")?.value();
/// let first_three = AnPlusB::parse(values).unwrap();
/// assert_eq!(first_three, AnPlusB::new(-1, 3));
/// assert_eq!(first_three.to_string(), "-n+3");
/// assert!(first_three.contains(3) && !first_three.contains(4));
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AnPlusB {
    a: i32,
    b: i32,
}

impl AnPlusB {
    /// The step `a` and the offset `b`.
    pub const fn new(a: i32, b: i32) -> AnPlusB {
        AnPlusB { a, b }
    }

    /// Reads all of `values`, if they match `<an+b>`. Larger integers are clamped to `i32`.
    pub fn parse(values: Values<'_>) -> Option<AnPlusB> {
        let mut values = values.trim().iter();
        let mut first = values.next()?.as_token()?;
        let has_plus = first.is_delim('+');
        if has_plus {
            first = values.next()?.as_token()?;
        }
        let mut rest = values.skip_whitespace().map(ComponentValue::as_token);
        let found = match first.data() {
            TokenData::Ident(name) if has_plus => from_n(1, name.chars(), &mut rest)?,
            _ if has_plus => return None,
            _ if first.is_ident("odd") => AnPlusB::new(2, 1),
            _ if first.is_ident("even") => AnPlusB::new(2, 0),
            TokenData::Ident(name) if name.starts_with("-") => {
                from_n(-1, name.chars().skip(1), &mut rest)?
            }
            TokenData::Ident(name) => from_n(1, name.chars(), &mut rest)?,
            TokenData::Dimension { number, unit } => {
                from_n(integer(number)? as i32, unit.chars(), &mut rest)?
            }
            TokenData::Number(number) => AnPlusB::new(0, integer(number)? as i32),
            _ => return None,
        };
        rest.next().is_none().then_some(found)
    }

    /// The step, A.
    pub const fn a(self) -> i32 {
        self.a
    }

    /// The offset, B.
    pub const fn b(self) -> i32 {
        self.b
    }

    /// Whether `position`, which counts from 1, is one of these.
    pub fn contains(self, position: usize) -> bool {
        let (step, distance) = (i128::from(self.a), position as i128 - i128::from(self.b));
        let is_reached = step * distance > 0 && distance % step == 0;
        position > 0 && (distance == 0 || is_reached)
    }
}

impl fmt::Display for AnPlusB {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.a {
            0 => return write!(f, "{}", self.b),
            1 => f.write_str("n")?,
            -1 => f.write_str("-n")?,
            a => write!(f, "{a}n")?,
        }
        if self.b == 0 { Ok(()) } else { write!(f, "{:+}", self.b) }
    }
}

/// Reads from the `n` on. It starts `name`, which may hold B or its sign too: `n-1` is one ident.
fn from_n<'a>(
    a: i32,
    mut name: impl Iterator<Item = char>,
    rest: &mut impl Iterator<Item = Option<Token<'a>>>,
) -> Option<AnPlusB> {
    name.next().filter(|char| char.eq_ignore_ascii_case(&'n'))?;
    let b = match (name.next(), name.next()) {
        (None, _) => match rest.next() {
            None => 0.0,
            Some(Some(sign)) if sign.is_delim('+') => integer_token(rest.next()??, false)?,
            Some(Some(sign)) if sign.is_delim('-') => -integer_token(rest.next()??, false)?,
            Some(token) => integer_token(token?, true)?,
        },
        (Some('-'), None) => -integer_token(rest.next()??, false)?,
        (Some('-'), Some(first)) => {
            let append = |sum: f64, char: char| Some(sum * 10.0 + f64::from(char.to_digit(10)?));
            -core::iter::once(first).chain(name).try_fold(0.0, append)?
        }
        _ => return None,
    };
    Some(AnPlusB::new(a, b as i32))
}

/// An `f64` holds every `i32` exactly, and the cast back clamps.
fn integer(number: Number<'_>) -> Option<f64> {
    number.is_integer().then(|| number.value())
}

fn integer_token(token: Token<'_>, is_signed: bool) -> Option<f64> {
    match token.data() {
        TokenData::Number(number) if number.sign().is_some() == is_signed => integer(number),
        _ => None,
    }
}
