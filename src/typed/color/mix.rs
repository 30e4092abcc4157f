//! `color-mix()` (CSS Color 5, section 3), and the interpolation under it (CSS Color 4, section 12).

use crate::grammar::Keyword;
use crate::scan::Tag;
use crate::tree::{ComponentValue, Values};
use crate::typed::absolute_color::AbsoluteColor;
use crate::typed::absolute_color::space::ColorSpace;
use crate::typed::error::{Detail, INVALID, Result, require};
use crate::typed::numeric::{NumericKind, is_math_function};
use crate::typed::reader::{Reader, arguments, keyword, skip_if, words};

/// The space in which colours are mixed, and which way round the circle a hue goes: `shorter`,
/// `longer`, `increasing` or `decreasing`.
#[derive(Clone, Copy)]
struct Method {
    space: ColorSpace,
    arc: Keyword,
}

impl Reader<'_> {
    pub(super) fn color_mix(&mut self, inside: Values<'_>) -> Result<AbsoluteColor> {
        let method = arguments(inside).next().map_or(Ok(None), method)?;
        let ingredients = arguments(inside).skip(usize::from(method.is_some()));
        let method = method.unwrap_or(Method { space: ColorSpace::Oklab, arc: Keyword::Shorter });

        // The colours without a percentage share what the others leave. So the percentages are read
        // in a pass of their own, which needs no list of them.
        let (mut given, mut omitted) = (0.0, 0.0);
        for ingredient in ingredients.clone() {
            match self.ingredient(ingredient)?.1 {
                Some(percentage) => given += percentage,
                None => omitted += 1.0,
            }
        }
        let (mut mixture, mut total): (Option<AbsoluteColor>, f64) = (None, 0.0);
        for ingredient in ingredients {
            let (color, percentage) = self.ingredient(ingredient)?;
            let color = self.color(color)?.to_space(method.space);
            let share = percentage.unwrap_or_else(|| (100.0 - given).max(0.0) / omitted);
            total += share;
            let progress = if total > 0.0 { share / total } else { 0.5 };
            mixture = Some(mixture.map_or(color, |so_far| method.mix(so_far, color, progress)));
        }
        // What the percentages lack of 100 is transparent.
        let opacity = if omitted > 0.0 { 1.0 } else { given.min(100.0) / 100.0 };
        let mixture = mixture.ok_or(INVALID)?;
        Ok(AbsoluteColor { alpha: mixture.alpha.map(|it| it * opacity), ..mixture })
    }

    /// Takes `<color> && <percentage>?` apart. The colour is not yet read.
    fn ingredient<'a>(&mut self, values: Values<'a>) -> Result<(ComponentValue<'a>, Option<f64>)> {
        let is_percentage = |it: ComponentValue| {
            it.as_token().map_or_else(|| is_math_function(it), |it| it.tag() == Tag::Percentage)
        };
        let mut rest = words(values);
        let (color, percentage) = match [(); 3].map(|()| rest.next()) {
            [Some(color), None, _] => return Ok((color, None)),
            [Some(first), Some(color), None] if is_percentage(first) => (color, first),
            [Some(color), Some(second), None] => (color, second),
            _ => return Err(INVALID),
        };
        let (kind, value) = self.numeric(percentage, &[])?;
        // A calculation is clamped where a plain percentage would be invalid.
        let is_in_range = (0.0..=100.0).contains(&value) || percentage.as_token().is_none();
        require(kind == NumericKind::Percentage && is_in_range)?;
        Ok((color, Some(value.clamp(0.0, 100.0))))
    }
}

/// Reads `in <space> [ <arc> hue ]?`, if `values` begin with `in`.
fn method(values: Values<'_>) -> Result<Option<Method>> {
    use Keyword::{Decreasing, Hue, In, Increasing, Longer, Shorter};
    let mut rest = words(values);
    if !skip_if(&mut rest, |it| keyword(it) == Some(In)) {
        return Ok(None);
    }
    let name = rest.next().and_then(ComponentValue::as_token).ok_or(INVALID)?;
    if name.tag() == Tag::Ident && name.name(0, 0).starts_with("--") {
        return Err(Detail::Unsupported("@color-profile").into());
    }
    let space = name.keyword().and_then(ColorSpace::of).ok_or(INVALID)?;
    let arc = match [(); 3].map(|()| rest.next().map(keyword)) {
        [None, ..] => Shorter,
        [Some(Some(arc @ (Shorter | Longer | Increasing | Decreasing))), Some(Some(Hue)), None] => {
            require(space.hue().is_some()).map(|()| arc)?
        }
        _ => return Err(INVALID),
    };
    Ok(Some(Method { space, arc }))
}

impl Method {
    /// The colour at `progress` from `start` to `end`, which are in the method's space.
    fn mix(self, start: AbsoluteColor, end: AbsoluteColor, progress: f64) -> AbsoluteColor {
        let between = |(start, end): (f64, f64)| start * (1.0 - progress) + end * progress;
        // Where one colour has `none`, it takes the other's value.
        let pair = |start: Option<f64>, end: Option<f64>| start.or(end).zip(end.or(start));
        let alphas = pair(start.alpha, end.alpha);
        let (start_alpha, end_alpha) = alphas.unwrap_or((1.0, 1.0));
        let alpha = between((start_alpha, end_alpha));

        let components = core::array::from_fn(|index| {
            let (start, end) = pair(start.components[index], end.components[index])?;
            if self.space.hue() == Some(index) {
                return Some(between((start, start + self.turn(end - start))));
            }
            // Each colour counts in proportion to its alpha.
            let weighted = between((start * start_alpha, end * end_alpha));
            Some(if alpha == 0.0 { weighted } else { weighted / alpha })
        });
        AbsoluteColor::new(self.space, components, alphas.map(|_| alpha))
    }

    /// By how many degrees the hue turns, if the second hue less the first is `difference`.
    fn turn(self, difference: f64) -> f64 {
        let other_way = if difference > 0.0 { difference - 360.0 } else { difference + 360.0 };
        let goes_other_way = match self.arc {
            Keyword::Longer => difference.abs() < 180.0,
            Keyword::Increasing => difference < 0.0,
            Keyword::Decreasing => difference > 0.0,
            _ => difference.abs() > 180.0,
        };
        if goes_other_way { other_way } else { difference }
    }
}
