//! Reads one simple selector or combinator off the tape, without regard to what came before.

use super::{AttributeCase, AttributeOperator, Combinator};
use crate::grammar::cursor::{Cursor, inside};
use crate::scan::Tag;
use crate::token::TokenData;

/// A part of a selector list. Each number is the index of a token.
#[derive(Clone, Copy)]
pub enum SelectorPiece {
    Type(QualifiedName),
    Id(u32),
    Class(u32),
    Attribute(Test),
    Nesting,
    Pseudo {
        name: u32,
        has_two_colons: bool,
    },
    Combinator(Combinator),
    /// A comma or the end of the list. The cursor stays there.
    Stop,
}

/// An ident or `*`, perhaps after a namespace prefix.
#[derive(Clone, Copy)]
pub struct QualifiedName {
    /// An ident, `*`, or the `|` of an empty prefix.
    pub prefix: Option<u32>,
    pub local: u32,
}

/// The inside of an attribute selector.
#[derive(Clone, Copy)]
pub struct Test {
    pub name: QualifiedName,
    pub comparison: Option<(AttributeOperator, u32)>,
    pub case: Option<AttributeCase>,
}

/// The token at which a selector fails, and why.
#[derive(Clone, Copy)]
pub struct Fault(pub u32, pub &'static str);

#[inline(always)]
pub fn read(cursor: &mut Cursor<'_>) -> Result<SelectorPiece, Fault> {
    match cursor.tag {
        Tag::Delim => match cursor.delim() {
            Some(b'.') => {
                let dot = cursor.take();
                match cursor.tag {
                    Tag::Ident => Ok(SelectorPiece::Class(cursor.take())),
                    _ => Err(Fault(dot, "a class name must follow `.`")),
                }
            }
            Some(b'&') => {
                cursor.take();
                Ok(SelectorPiece::Nesting)
            }
            Some(b'*' | b'|') => name(cursor).map(SelectorPiece::Type),
            _ => combinator(cursor).ok_or_else(|| unexpected(*cursor)),
        },
        Tag::Whitespace => {
            cursor.skip_whitespace();
            Ok(match cursor.tag {
                Tag::Comma | Tag::End => SelectorPiece::Stop,
                _ => {
                    combinator(cursor).unwrap_or(SelectorPiece::Combinator(Combinator::Descendant))
                }
            })
        }
        Tag::Comma | Tag::End => Ok(SelectorPiece::Stop),
        Tag::Ident => name(cursor).map(SelectorPiece::Type),
        Tag::Colon => pseudo(cursor),
        Tag::OpenSquare => {
            let opener = cursor.take_block();
            test(Cursor::new(inside(cursor.linked, opener))).map(SelectorPiece::Attribute)
        }
        Tag::Hash => match cursor.linked.token(cursor.at).data() {
            TokenData::Hash { id: true, .. } => Ok(SelectorPiece::Id(cursor.take())),
            _ => Err(Fault(cursor.at, "an ID must be a name, which starts with no digit")),
        },
        _ => Err(unexpected(*cursor)),
    }
}

#[cold]
fn unexpected(cursor: Cursor<'_>) -> Fault {
    let is_dotted = cursor.token().is_some_and(|token| token.source().starts_with('.'));
    let message = match cursor.tag {
        _ if is_dotted => "a class name cannot start with a digit, unless that is escaped",
        Tag::Semicolon => "a `;` between rules becomes part of the next selector",
        Tag::CloseCurly => "an extra `}` becomes part of the next selector",
        Tag::DoubleSlash => "`//` starts no comment, and becomes part of the next selector",
        _ => "this cannot be part of a selector",
    };
    Fault(cursor.at, message)
}

#[inline(always)]
fn combinator(cursor: &mut Cursor<'_>) -> Option<SelectorPiece> {
    let combinator = match cursor.delim()? {
        b'>' => Combinator::Child,
        b'+' => Combinator::NextSibling,
        b'~' => Combinator::SubsequentSibling,
        _ => return None,
    };
    cursor.take();
    cursor.skip_whitespace();
    Some(SelectorPiece::Combinator(combinator))
}

#[inline(always)]
fn name(cursor: &mut Cursor<'_>) -> Result<QualifiedName, Fault> {
    let is_name = |cursor: &Cursor<'_>| cursor.tag == Tag::Ident || cursor.delim() == Some(b'*');
    let first = cursor.at;
    let unprefixed = is_name(cursor).then(|| QualifiedName { prefix: None, local: cursor.take() });
    if cursor.delim() == Some(b'|') {
        // The `|` may be that of `|=`.
        let mut ahead = *cursor;
        ahead.take();
        if is_name(&ahead) {
            *cursor = ahead;
            return Ok(QualifiedName { prefix: Some(first), local: cursor.take() });
        }
    }
    unprefixed.ok_or(Fault(first, "a name is needed here"))
}

#[inline(always)]
fn pseudo(cursor: &mut Cursor<'_>) -> Result<SelectorPiece, Fault> {
    let colon = cursor.take();
    let has_two_colons = cursor.tag == Tag::Colon;
    if has_two_colons {
        cursor.take();
    }
    let name = match cursor.tag {
        Tag::Ident => cursor.take(),
        Tag::Function => cursor.take_block(),
        _ => {
            return Err(Fault(
                colon,
                "the name of a pseudo-class or pseudo-element must follow `:`",
            ));
        }
    };
    Ok(SelectorPiece::Pseudo { name, has_two_colons })
}

/// Reads what is between the brackets of an attribute selector.
pub fn test(mut cursor: Cursor<'_>) -> Result<Test, Fault> {
    cursor.skip_whitespace();
    let name = name(&mut cursor)?;
    if cursor.linked.tape.tag(name.local) != Tag::Ident {
        return Err(Fault(name.local, "an attribute's name cannot be `*`"));
    }
    cursor.skip_whitespace();
    if cursor.tag == Tag::End {
        return Ok(Test { name, comparison: None, case: None });
    }
    let expected = Fault(cursor.at, "expected `]`, `=`, `~=`, `|=`, `^=`, `$=` or `*=`");
    let operator = operator(&mut cursor).ok_or(expected)?;
    cursor.skip_whitespace();
    if !matches!(cursor.tag, Tag::Ident | Tag::String | Tag::UnclosedString) {
        return Err(Fault(cursor.at, "an attribute's value must be a name or a quoted string"));
    }
    let comparison = Some((operator, cursor.take()));
    cursor.skip_whitespace();
    let case = match cursor.token() {
        Some(flag) if flag.is_ident("i") => Some(AttributeCase::Insensitive),
        Some(flag) if flag.is_ident("s") => Some(AttributeCase::Sensitive),
        _ => None,
    };
    if case.is_some() {
        cursor.take();
        cursor.skip_whitespace();
    }
    match cursor.tag {
        Tag::End => Ok(Test { name, comparison, case }),
        _ => Err(Fault(cursor.at, "expected `]`; a value that is not one name needs quotes")),
    }
}

fn operator(cursor: &mut Cursor<'_>) -> Option<AttributeOperator> {
    let operator = match cursor.delim()? {
        b'=' => AttributeOperator::Equals,
        b'~' => AttributeOperator::Includes,
        b'|' => AttributeOperator::DashMatch,
        b'^' => AttributeOperator::Prefix,
        b'$' => AttributeOperator::Suffix,
        b'*' => AttributeOperator::Substring,
        _ => return None,
    };
    if operator != AttributeOperator::Equals {
        cursor.take();
    }
    cursor.delim().filter(|&delim| delim == b'=')?;
    cursor.take();
    Some(operator)
}
