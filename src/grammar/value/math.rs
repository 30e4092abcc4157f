//! Checks `calc()` and the other math functions, and gives their type (CSS Values 4, section 10).
//! What each function takes and gives is in `tables/math-functions.txt`.
//!
//! It can also check a calculation that has *gaps*: substitution functions whose values are not
//! known. A gap may hold operands, operators and commas, so the product that it is in has no known
//! type. The other terms still have one, and the operators around it still need their spaces.

use alloc::vec::Vec;

use super::published::is_substitution;
use crate::grammar::cursor::Cursor;
use crate::grammar::names::{KEYWORDS, Keyword, Quantity};
use crate::scan::Tag;
use crate::token::Token;

/// The power of each [`Quantity`].
#[derive(Clone, Copy, PartialEq)]
pub struct MathType([i32; Quantity::Percentage as usize + 1]);

impl MathType {
    pub const NUMBER: MathType = MathType([0; _]);
    /// The type of what depends on a gap.
    pub const UNKNOWN: MathType = MathType([i32::MIN; _]);

    fn is_unknown(self) -> bool {
        self.0[0] == i32::MIN
    }

    /// This multiplied by `other` to the `power`, which is 1 or -1.
    fn times(self, other: MathType, power: i32) -> MathType {
        if self.is_unknown() || other.is_unknown() {
            return MathType::UNKNOWN;
        }
        MathType(core::array::from_fn(|index| self.0[index] + power * other.0[index]))
    }
}

impl From<Quantity> for MathType {
    fn from(quantity: Quantity) -> MathType {
        MathType(core::array::from_fn(|index| i32::from(index == quantity as usize)))
    }
}

/// A row of the table, which explains the fields.
pub struct Signature {
    count: (u32, u32),
    input: Operands,
    result: Yields,
    role: KeywordRole,
    keywords: &'static [Keyword],
}

enum Operands {
    Any,
    Number,
    NumberOrAngle,
    NumberIfAlone,
}

enum Yields {
    Same,
    Number,
    Angle,
}

#[derive(Clone, Copy, PartialEq)]
enum KeywordRole {
    EitherEnd,
    First,
    Prefix,
    Key,
}

include!(concat!(env!("OUT_DIR"), "/math.rs"));

/// What the last token of an open function was.
#[derive(Clone, Copy, PartialEq)]
enum MathToken {
    /// The opening parenthesis or a comma.
    Start,
    /// An operator, which gives the next operand this power in its product.
    Operator(i32),
    Operand,
    /// A keyword that is an argument, or part of one.
    Keyword,
    /// The `fixed` of `random(fixed 0.5, …)`, which needs its number.
    Fixed,
    /// The end of a key to which no word can be added.
    WholeKey,
    /// A gap, after which anything may come. It may stand where an operand `is_due`.
    Gap {
        is_due: bool,
    },
}

/// A function that is open. All its terms, in all its arguments, must be of one type.
#[derive(Clone)]
pub struct OpenCall {
    signature: &'static Signature,
    terms: Option<MathType>,
    product: MathType,
    /// How many arguments have ended, and how many of them count for the signature.
    ended: u32,
    counted: u32,
    last: MathToken,
    /// Whether a gap is among its arguments, which may then be more than it seems.
    has_gap: bool,
}

impl OpenCall {
    fn new(signature: &'static Signature) -> OpenCall {
        let (product, last) = (MathType::NUMBER, MathToken::Start);
        OpenCall { signature, terms: None, product, ended: 0, counted: 0, last, has_gap: false }
    }

    fn gap(&mut self) {
        let is_due = matches!(self.last, MathToken::Start | MathToken::Operator(_));
        self.last = MathToken::Gap { is_due };
        self.product = MathType::UNKNOWN;
        self.has_gap = true;
    }

    fn operand(&mut self, operand: MathType) -> Option<()> {
        let power = match self.last {
            MathToken::Start | MathToken::Gap { .. } => 1,
            MathToken::Operator(power) => power,
            MathToken::Fixed => {
                self.last = MathToken::WholeKey;
                return (operand == MathType::NUMBER).then_some(());
            }
            MathToken::Operand | MathToken::Keyword | MathToken::WholeKey => return None,
        };
        (self.product, self.last) = (self.product.times(operand, power), MathToken::Operand);
        Some(())
    }

    fn operator(&mut self, power: i32) -> Option<()> {
        let last = core::mem::replace(&mut self.last, MathToken::Operator(power));
        matches!(last, MathToken::Operand | MathToken::Gap { .. }).then_some(())
    }

    /// Takes the ident `token`, which is `word`, if it is one of the function's own keywords and
    /// may stand here.
    fn keyword(&mut self, word: Option<Keyword>, token: Token<'_>) -> Option<()> {
        let Signature { role, keywords, count: (_, max), .. } = *self.signature;
        let is_own = word.is_some_and(|word| keywords.contains(&word));
        if self.has_gap && (is_own || role == KeywordRole::Key) {
            // Which argument this is cannot be known.
            self.gap();
            return Some(());
        }
        let (is_first, is_alone) = (self.ended == 0, self.last == MathToken::Start);
        let next = match (role, word) {
            (KeywordRole::Prefix, _) => MathToken::Operator(1),
            (KeywordRole::Key, Some(Keyword::Fixed)) => MathToken::Fixed,
            (KeywordRole::Key, Some(Keyword::Auto)) => MathToken::WholeKey,
            _ => MathToken::Keyword,
        };
        let fits = match role {
            KeywordRole::EitherEnd => is_own && is_alone && (is_first || self.ended + 1 == max),
            KeywordRole::First | KeywordRole::Prefix => is_own && is_alone && is_first,
            KeywordRole::Key => {
                let is_name = ["--", "ua-"].iter().any(|it| token.name(0, 0).starts_with(it));
                let adds_a_word = self.last == MathToken::Keyword && next == MathToken::Keyword;
                (is_own || is_name) && is_first && (is_alone || adds_a_word)
            }
        };
        fits.then(|| self.last = next)
    }

    fn end_term(&mut self) -> Option<()> {
        let term = core::mem::replace(&mut self.product, MathType::NUMBER);
        let terms = self.terms.get_or_insert(term);
        if terms.is_unknown() {
            *terms = term;
        }
        (*terms == term || term.is_unknown()).then_some(())
    }

    fn end_argument(&mut self) -> Option<()> {
        let counts = match core::mem::replace(&mut self.last, MathToken::Start) {
            MathToken::Keyword | MathToken::WholeKey => {
                self.signature.role == KeywordRole::EitherEnd
            }
            MathToken::Operand | MathToken::Gap { .. } => self.end_term().map(|()| true)?,
            MathToken::Start | MathToken::Operator(_) | MathToken::Fixed => return None,
        };
        (self.ended, self.counted) = (self.ended + 1, self.counted + u32::from(counts));
        Some(())
    }

    fn close(mut self) -> Option<MathType> {
        if self.ended > 0 || self.last != MathToken::Start {
            self.end_argument()?;
        }
        let Signature { count: (min, max), input, result, keywords, .. } = self.signature;
        let terms = self.terms.unwrap_or(MathType::NUMBER);
        let (is_number, angle) = (terms == MathType::NUMBER, MathType::from(Quantity::Angle));
        let fits = match input {
            _ if terms.is_unknown() => true,
            Operands::Any => true,
            Operands::Number => is_number,
            Operands::NumberOrAngle => is_number || terms == angle,
            Operands::NumberIfAlone => is_number || self.counted > 1 || self.has_gap,
        };
        // A gap may hold more arguments, or be a keyword that does not count as one.
        let counts = match self.has_gap {
            true => 0..=max.saturating_add(u32::from(!keywords.is_empty())),
            false => *min..=*max,
        };
        (fits && counts.contains(&self.counted)).then_some(match result {
            Yields::Same => terms,
            Yields::Number => MathType::NUMBER,
            Yields::Angle => angle,
        })
    }
}

/// How a calculation is written.
#[derive(Clone, Copy)]
pub enum Notation {
    /// As a math function.
    Function,
    /// As a `<calc-sum>`: like the inside of `calc()`, without the function around it.
    Sum,
}

/// The type of all that is left of `cursor`, if that is a valid calculation in this `notation`.
///
/// A percentage in it counts as the quantity `percentage`. `other` gives the type of an ident or a
/// function that is no part of the math functions, by its index. `stack` is only working memory.
/// With `GAPS` a substitution function is a gap, and the type may be [`MathType::UNKNOWN`].
pub fn type_of<const GAPS: bool>(
    cursor: &mut Cursor<'_>,
    notation: Notation,
    percentage: Option<Quantity>,
    stack: &mut Vec<OpenCall>,
    mut other: impl FnMut(u32) -> Option<MathType>,
) -> Option<MathType> {
    let linked = cursor.linked;
    let function = |index| signature(Keyword::at(KEYWORDS.find_token(linked.token(index))?));
    let mut open = OpenCall::new(match notation {
        Notation::Function => function(cursor.take())?,
        Notation::Sum => signature(Keyword::Calc)?,
    });
    let mut follows_whitespace = false;
    stack.clear();
    loop {
        let (tag, delim) = (cursor.tag, cursor.delim());
        // The end of the input closes all that is open.
        let index = if tag == Tag::End { cursor.at } else { cursor.take() };
        // A gap may be empty, so the space on its other side can be that of a `+`.
        let precedes_whitespace = |cursor: &Cursor<'_>| {
            cursor.tag == Tag::Whitespace
                || GAPS
                    && cursor.token().is_some_and(is_substitution)
                    && linked.tape.tag(linked.after_block(cursor.at)) == Tag::Whitespace
        };
        match tag {
            Tag::Function if GAPS && is_substitution(linked.token(index)) => {
                open.gap();
                follows_whitespace &= open.last == MathToken::Gap { is_due: false };
                cursor.seek(linked.after_block(index));
                continue;
            }
            // In `var(--a)+2` the sign was meant as an operator. Only a variable that is empty or
            // ends in an operator could save it, and that is not what stands in such a place.
            Tag::Number | Tag::Percentage | Tag::Dimension
                if GAPS
                    && open.last == (MathToken::Gap { is_due: true })
                    && linked.tape.text(index).starts_with(['+', '-']) =>
            {
                return None;
            }
            Tag::Whitespace => {}
            Tag::Number => open.operand(MathType::NUMBER)?,
            Tag::Percentage => open.operand(percentage?.into())?,
            Tag::Dimension => open.operand(linked.token(index).unit()?.quantity().into())?,
            Tag::Comma => open.end_argument()?,
            // As in `1px //**/ 2`, where the second slash opens a comment.
            Tag::DoubleSlash => open.operator(-1)?,
            Tag::Function | Tag::OpenParen => {
                match if tag == Tag::Function { function(index) } else { signature(Keyword::Calc) }
                {
                    Some(inner) => stack.push(core::mem::replace(&mut open, OpenCall::new(inner))),
                    None => {
                        open.operand(other(index)?)?;
                        cursor.seek(linked.after_block(index));
                    }
                }
            }
            Tag::CloseParen | Tag::End => {
                let Some(outer) = stack.pop() else { return open.close() };
                let result = core::mem::replace(&mut open, outer).close()?;
                open.operand(result)?;
            }
            Tag::Ident => {
                use Keyword::{E, Infinity, Nan, NegativeInfinity, Pi};
                let token = linked.token(index);
                let word = token.keyword();
                if matches!(word, Some(E | Pi | Infinity | NegativeInfinity | Nan)) {
                    open.operand(MathType::NUMBER)?;
                } else if open.keyword(word, token).is_none() {
                    open.operand(other(index)?)?;
                }
            }
            _ => match delim? {
                b'*' => open.operator(1)?,
                b'/' => open.operator(-1)?,
                b'+' | b'-' if follows_whitespace && precedes_whitespace(cursor) => {
                    open.operator(1)?;
                    open.end_term()?;
                }
                _ => return None,
            },
        }
        follows_whitespace = tag == Tag::Whitespace;
    }
}
