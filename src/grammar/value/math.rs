//! Checks `calc()` and the other math functions, and gives their type (CSS Values 4, section 10).

use alloc::vec::Vec;

use super::numeric::{Quantity, unit};
use crate::grammar::cursor::{Cursor, lowercase};
use crate::scan::Tag;
use crate::token::TokenData;

/// The power of each [`Quantity`].
#[derive(Clone, Copy, PartialEq)]
pub struct Type([i32; Quantity::Percentage as usize + 1]);

impl Type {
    pub const NUMBER: Type = Type([0; _]);

    /// This multiplied by `other` to the `power`, which is 1 or -1.
    fn times(self, other: Type, power: i32) -> Type {
        Type(core::array::from_fn(|index| self.0[index] + power * other.0[index]))
    }
}

impl From<Quantity> for Type {
    fn from(quantity: Quantity) -> Type {
        Type(core::array::from_fn(|index| i32::from(index == quantity as usize)))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Function {
    /// `calc()`, `abs()` and bare parentheses.
    Unary,
    Binary,
    Variadic,
    Clamp,
    Round,
    Sign,
    Trigonometric,
    Inverse,
    Atan2,
    /// It takes from this many to that many plain numbers.
    OfNumbers(u32, u32),
}

impl Function {
    fn named(name: &str) -> Option<Function> {
        Some(match name {
            "calc" | "abs" => Function::Unary,
            "mod" | "rem" => Function::Binary,
            "min" | "max" | "hypot" => Function::Variadic,
            "clamp" => Function::Clamp,
            "round" => Function::Round,
            "sign" => Function::Sign,
            "sin" | "cos" | "tan" => Function::Trigonometric,
            "asin" | "acos" | "atan" => Function::Inverse,
            "atan2" => Function::Atan2,
            "sqrt" | "exp" => Function::OfNumbers(1, 1),
            "log" => Function::OfNumbers(1, 2),
            "pow" => Function::OfNumbers(2, 2),
            _ => return None,
        })
    }

    /// Whether its argument at `index` may be the keyword `name`.
    fn takes_keyword(self, name: &str, index: u32) -> bool {
        matches!(
            (self, name, index),
            (Function::Clamp, "none", 0 | 2)
                | (Function::Round, "nearest" | "up" | "down" | "to-zero", 0)
        )
    }

    /// Its type for `count` calculations of the type `input`, and so many `keywords`.
    fn result(self, input: Type, count: u32, keywords: u32) -> Option<Type> {
        let (is_number, angle) = (input == Type::NUMBER, Type::from(Quantity::Angle));
        let (is_valid, result) = match self {
            Function::Unary => (count == 1, input),
            Function::Binary => (count == 2, input),
            Function::Variadic => (true, input),
            Function::Clamp => (count + keywords == 3, input),
            Function::Round => (count == 2 || count == 1 && is_number, input),
            Function::Sign => (count == 1, Type::NUMBER),
            Function::Trigonometric => (count == 1 && (is_number || input == angle), Type::NUMBER),
            Function::Inverse => (count == 1 && is_number, angle),
            Function::Atan2 => (count == 2, angle),
            Function::OfNumbers(min, max) => ((min..=max).contains(&count) && is_number, input),
        };
        is_valid.then_some(result)
    }
}

/// What the last token of an open function was.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    /// The opening parenthesis or a comma.
    Start,
    /// An operator, which gives the next operand this power in its product.
    Operator(i32),
    Operand,
    Keyword,
}

/// A function that is open. All its terms, in all its arguments, must be of one type.
struct Open {
    function: Function,
    terms: Option<Type>,
    product: Type,
    calculations: u32,
    keywords: u32,
    last: Last,
}

impl Open {
    fn new(function: Function) -> Open {
        let (product, last) = (Type::NUMBER, Last::Start);
        Open { function, terms: None, product, calculations: 0, keywords: 0, last }
    }

    fn operand(&mut self, operand: Type) -> Option<()> {
        let power = match core::mem::replace(&mut self.last, Last::Operand) {
            Last::Start => 1,
            Last::Operator(power) => power,
            Last::Operand | Last::Keyword => return None,
        };
        self.product = self.product.times(operand, power);
        Some(())
    }

    fn operator(&mut self, power: i32) -> Option<()> {
        (core::mem::replace(&mut self.last, Last::Operator(power)) == Last::Operand).then_some(())
    }

    fn ident(&mut self, name: &str) -> Option<()> {
        if matches!(name, "e" | "pi" | "infinity" | "-infinity" | "nan") {
            return self.operand(Type::NUMBER);
        }
        let is_first = core::mem::replace(&mut self.last, Last::Keyword) == Last::Start;
        (is_first && self.function.takes_keyword(name, self.calculations + self.keywords))
            .then_some(())
    }

    fn end_term(&mut self) -> Option<()> {
        let term = core::mem::replace(&mut self.product, Type::NUMBER);
        (*self.terms.get_or_insert(term) == term).then_some(())
    }

    fn end_argument(&mut self) -> Option<()> {
        match core::mem::replace(&mut self.last, Last::Start) {
            Last::Keyword => self.keywords += 1,
            Last::Operand => self.calculations += self.end_term().map(|()| 1)?,
            Last::Start | Last::Operator(_) => return None,
        }
        Some(())
    }

    fn close(mut self) -> Option<Type> {
        self.end_argument()?;
        self.function.result(self.terms?, self.calculations, self.keywords)
    }
}

/// The type of the function that `cursor` is at, if it is a valid math function. A percentage
/// in it counts as the quantity `percentage`.
pub fn type_of(cursor: &mut Cursor<'_>, percentage: Quantity) -> Option<Type> {
    let (mut stack, mut follows_whitespace) = (Vec::new(), false);
    loop {
        // The end of the input closes all that is open.
        let data = cursor.token().map_or(TokenData::CloseParen, |token| token.data());
        if cursor.tag != Tag::End {
            cursor.take();
        }
        match (data, stack.last_mut()) {
            (TokenData::Whitespace, _) => {}
            (TokenData::Function(name), _) => {
                stack.push(Open::new(Function::named(&lowercase(name))?))
            }
            (TokenData::OpenParen, _) => stack.push(Open::new(Function::Unary)),
            (TokenData::CloseParen, _) => {
                let result = stack.pop()?.close()?;
                let Some(outer) = stack.last_mut() else { return Some(result) };
                outer.operand(result)?;
            }
            (TokenData::Number(_), Some(open)) => open.operand(Type::NUMBER)?,
            (TokenData::Percentage(_), Some(open)) => open.operand(percentage.into())?,
            (TokenData::Dimension { unit: name, .. }, Some(open)) => {
                open.operand(unit(&lowercase(name))?.0.into())?;
            }
            (TokenData::Ident(name), Some(open)) => open.ident(&lowercase(name))?,
            (TokenData::Comma, Some(open)) => open.end_argument()?,
            (TokenData::Delim('*'), Some(open)) => open.operator(1)?,
            (TokenData::Delim('/'), Some(open)) => open.operator(-1)?,
            (TokenData::Delim('+' | '-'), Some(open))
                if follows_whitespace && cursor.tag == Tag::Whitespace =>
            {
                open.operator(1)?;
                open.end_term()?;
            }
            _ => return None,
        }
        follows_whitespace = matches!(data, TokenData::Whitespace);
    }
}
