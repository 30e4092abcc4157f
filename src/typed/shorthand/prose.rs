//! The shorthands whose rules the specifications give in prose that no pattern can say. Each
//! function takes a valid layer, and gives the value of each part.

use super::longhand::Piece;
use crate::grammar::Keyword;
use crate::scan::Tag;
use crate::tree::Values;
use crate::typed::error::{Detail, Result};

/// Each component value of `values`, as a list of one.
pub fn items(values: Values<'_>) -> impl Iterator<Item = Values<'_>> + Clone {
    let mut at = values.start;
    core::iter::from_fn(move || {
        let start = values.tape().skip_trivia(at);
        (start < values.end).then(|| {
            at = values.linked.after_value(start);
            Values { start, end: at, ..values }
        })
    })
}

/// What comes before the first slash, and what follows it.
fn around_slash(values: Values<'_>) -> (Values<'_>, Option<Values<'_>>) {
    match items(values).find(|it| it.linked.token(it.start).is_delim('/')) {
        Some(slash) => (
            Values { end: slash.start, ..values }.trim(),
            Some(Values { start: slash.end, ..values }.trim()),
        ),
        None => (values, None),
    }
}

fn first_tag(values: Values<'_>) -> Tag {
    values.tape().tag(values.start)
}

/// Top, right, bottom and left, from one to four values. For two parts, the first two are right.
#[inline]
pub fn sides(layer: Values<'_>) -> [Values<'_>; 4] {
    let mut items = items(layer);
    let top = items.next().unwrap_or(layer);
    let right = items.next().unwrap_or(top);
    [top, right, items.next().unwrap_or(top), items.next().unwrap_or(right)]
}

/// The corners of `border-radius` (CSS Backgrounds 3, section 4.1).
pub fn radii(layer: Values<'_>) -> [Piece<'_>; 4] {
    let (horizontal, vertical) = around_slash(layer);
    let mut corners = sides(horizontal).map(Piece::Written);
    for (corner, radius) in corners.iter_mut().zip(vertical.map(sides).into_iter().flatten()) {
        corner.push(radius);
    }
    corners
}

/// The x and the y of a `<bg-position>` (CSS Backgrounds 4, section 2.6).
pub fn position(layer: Values<'_>) -> Result<[Piece<'_>; 2]> {
    use Keyword::{Bottom, Center, Left, Right, Top, XEnd, XStart, YEnd, YStart};
    let keyword = |half: Values<'_>| half.linked.token(half.start).keyword();
    let is_horizontal = |half| matches!(keyword(half), Some(Left | Right | XStart | XEnd));
    let is_vertical = |half| matches!(keyword(half), Some(Top | Bottom | YStart | YEnd));

    // With three or four values, an offset belongs to the keyword before it.
    let second = match items(layer).nth(2) {
        Some(_) => items(layer).skip(1).find(|&it| first_tag(it) == Tag::Ident),
        None => items(layer).nth(1),
    };
    let first = second.map_or(layer, |second| Values { end: second.start, ..layer }.trim());
    let second = second.map(|second| Values { start: second.start, ..layer });
    for half in second.into_iter().chain([first]) {
        // Which axis `block-start` and its like are on depends on the writing mode.
        if let Some(logical) = keyword(half).filter(|&it| it != Center)
            && !is_horizontal(half)
            && !is_vertical(half)
        {
            return Err(Detail::Unsupported(logical.name()).into());
        }
    }
    let is_swapped = is_vertical(first) || second.is_some_and(is_horizontal);
    let (first, second) =
        (Piece::Written(first), second.map_or(Piece::Text("center".into()), Piece::Written));
    Ok(if is_swapped { [second, first] } else { [first, second] })
}

pub fn draws_areas(layer: Values<'_>) -> bool {
    items(layer).any(|it| matches!(first_tag(it), Tag::String | Tag::UnclosedString))
}

/// The rows, the columns and the areas of a `grid-template` that has strings (CSS Grid 2, section
/// 7.4). A row without a size is `auto`, and the names of the line between two rows are joined:
///
/// ```text
/// [a] "x" 1fr [b] [c] "y"   has the rows   [a] 1fr [b c] auto
/// ```
pub fn areas(layer: Values<'_>) -> [Piece<'_>; 3] {
    let (drawing, columns) = around_slash(layer);
    let (mut rows, mut areas) = (Piece::Omitted, Piece::Omitted);
    let mut rest = items(drawing).peekable();
    while let Some(item) = rest.next() {
        if first_tag(item) != Tag::OpenSquare {
            areas.push(item);
            let is_size = |it: &Values| {
                !matches!(first_tag(*it), Tag::OpenSquare | Tag::String | Tag::UnclosedString)
            };
            match rest.next_if(is_size) {
                Some(size) => rows.push(size),
                None => rows.push_text("auto"),
            }
        } else if let Some(more) = rest.next_if(|&it| first_tag(it) == Tag::OpenSquare) {
            rows.push(Values { end: item.end - 1, ..item });
            rows.push(Values { start: more.start + 1, ..more });
        } else {
            rows.push(item);
        }
    }
    [rows, columns.map_or(Piece::Omitted, Piece::Written), areas]
}
