//! The colour functions that list components, from `rgb()` to `color()`: with commas, with spaces,
//! and relative to an origin colour (CSS Color 4, sections 5 to 10; CSS Color 5, sections 4 to 6).

use core::fmt;

use crate::grammar::Keyword;
use crate::scan::Tag;
use crate::token::Token;
use crate::tree::{ComponentValue, Function, ValueIter, Values};
use crate::typed::absolute_color::space::ColorSpace;
use crate::typed::absolute_color::{AbsoluteColor, LARGEST, Rounded, write_alpha_and_close};
use crate::typed::context::EMPTY;
use crate::typed::error::{Detail, INVALID, Result, require};
use crate::typed::numeric::NumericKind;
use crate::typed::reader::{Reader, is_delim, keyword, skip_if, words};

/// One component as it is written.
#[derive(Clone, Copy)]
enum Channel {
    None,
    Number(f64),
    Percentage(f64),
    Degrees(f64),
}

impl Channel {
    /// Its value as anything but a hue, where 100% is `full`.
    fn amount(self, full: f64) -> Result<Option<f64>> {
        match self {
            Channel::None => Ok(None),
            Channel::Number(value) => Ok(Some(value)),
            Channel::Percentage(value) => Ok(Some(value * full / 100.0)),
            Channel::Degrees(_) => Err(INVALID),
        }
    }

    fn hue(self) -> Result<Option<f64>> {
        match self {
            Channel::None => Ok(None),
            Channel::Number(degrees) | Channel::Degrees(degrees) => Ok(Some(degrees)),
            Channel::Percentage(_) => Err(INVALID),
        }
    }
}

/// The keywords by which a relative colour names the components of its origin, with their values.
/// Any other colour has none.
type Origin<'o> = &'o [(Keyword, Option<f64>)];

impl Reader<'_> {
    /// Reads the arguments of the function for `own_space`, or else those of `color()`.
    pub(super) fn channels(
        &mut self,
        own_space: Option<ColorSpace>,
        inside: Values<'_>,
    ) -> Result<AbsoluteColor> {
        let mut rest = words(inside);
        let origin = self.origin(&mut rest)?;
        let space = match own_space {
            Some(space) => space,
            None => match rest.next().and_then(ComponentValue::as_token).ok_or(INVALID)? {
                name if is_profile(name) => return self.in_profile(rest, origin.is_some()),
                name => predefined_space(name)?,
            },
        };
        // `rgb()` counts to 255, and `color(srgb …)` to 1.
        let unit = if own_space == Some(ColorSpace::Srgb) { 255.0 } else { 1.0 };
        let named = origin.map(|origin| {
            let (origin, names) = (origin.to_space(space), space.channel_names());
            let named = |index: usize| (names[index], origin.components[index].map(|it| it * unit));
            [named(0), named(1), named(2), (Keyword::Alpha, origin.alpha)]
        });
        let named: Origin = named.as_ref().map_or(&[], |it| it);

        let first = self.channel(rest.next(), named)?;
        let has_commas = origin.is_none() && own_space.is_some() && skip_comma(&mut rest);
        let second = self.channel(rest.next(), named)?;
        require(!has_commas || skip_comma(&mut rest))?;
        let channels = [first, second, self.channel(rest.next(), named)?];
        let alpha = if has_commas {
            require(suits_commas(space, channels))?;
            self.alpha_after_comma(rest)?
        } else {
            self.alpha_after_slash(rest, named)?
        };

        let mut components = [None; 3];
        for (index, full) in space.full_scale().into_iter().enumerate() {
            components[index] = match space.hue() == Some(index) {
                true => channels[index].hue()?,
                false => channels[index].amount(full * unit)?.map(|it| it / unit),
            };
        }
        let is_legacy = origin.is_none()
            && matches!(own_space, Some(ColorSpace::Srgb | ColorSpace::Hsl | ColorSpace::Hwb));
        clamp(&mut components, space, is_legacy, has_commas);
        Ok(AbsoluteColor { is_legacy, ..AbsoluteColor::new(space, components, alpha) })
    }

    /// Reads `from <color>`, if that comes next.
    fn origin(&mut self, rest: &mut ValueIter<'_>) -> Result<Option<AbsoluteColor>> {
        if !skip_if(rest, |it| keyword(it) == Some(Keyword::From)) {
            return Ok(None);
        }
        self.color(rest.next().ok_or(INVALID)?).map(Some)
    }

    fn channel(&mut self, value: Option<ComponentValue<'_>>, named: Origin) -> Result<Channel> {
        let value = value.ok_or(INVALID)?;
        if let Some(name) = keyword(value) {
            return match named.iter().find(|&&(known, _)| known == name) {
                Some((_, component)) => Ok(component.map_or(Channel::None, Channel::Number)),
                None => require(name == Keyword::None).map(|()| Channel::None),
            };
        }
        // In a calculation, `none` counts as 0.
        let mut numbers = [(Keyword::None, 0.0); 4];
        for (number, &(name, component)) in numbers.iter_mut().zip(named) {
            *number = (name, component.unwrap_or(0.0));
        }
        match self.numeric(value, &numbers[..named.len()])? {
            (NumericKind::Number, value) => Ok(Channel::Number(value)),
            (NumericKind::Percentage, value) => Ok(Channel::Percentage(value)),
            (NumericKind::Angle, value) => Ok(Channel::Degrees(value)),
            _ => Err(INVALID),
        }
    }

    /// Reads all that is left as `[ / <alpha> ]?`. A relative colour inherits its origin's alpha.
    fn alpha_after_slash(&mut self, mut rest: ValueIter<'_>, named: Origin) -> Result<Option<f64>> {
        let Some(slash) = rest.next() else {
            return Ok(named.last().map_or(Some(1.0), |&(_, alpha)| alpha));
        };
        let alpha = self.channel(rest.next(), named)?.amount(1.0)?;
        require(is_delim(slash, '/') && rest.next().is_none())?;
        Ok(alpha.map(|it| it.clamp(0.0, 1.0)))
    }

    /// Reads all that is left as `[ , <alpha> ]?`.
    fn alpha_after_comma(&mut self, mut rest: ValueIter<'_>) -> Result<Option<f64>> {
        let alpha = match skip_comma(&mut rest) {
            true => self.channel(rest.next(), &[])?.amount(1.0)?,
            false => Some(1.0),
        };
        require(alpha.is_some() && rest.next().is_none()).map(|()| alpha)
    }

    /// `alpha( from <color> / <alpha> )`
    pub(super) fn with_other_alpha(&mut self, inside: Values<'_>) -> Result<AbsoluteColor> {
        let mut rest = words(inside);
        let origin = self.origin(&mut rest)?.ok_or(INVALID)?;
        let alpha = self.alpha_after_slash(rest, &[(Keyword::Alpha, origin.alpha)])?;
        Ok(AbsoluteColor { alpha, is_legacy: origin.is_legacy && alpha.is_some(), ..origin })
    }

    /// The naive conversion of CSS Color 5, section 6.1, which holds where there is no profile.
    pub(super) fn device_cmyk(&mut self, inside: Values<'_>) -> Result<AbsoluteColor> {
        let (inks, alpha) = self.inks(inside)?;
        let [cyan, magenta, yellow, black] = inks.map(|it| it.unwrap_or(0.0));
        let light = [cyan, magenta, yellow].map(|ink| Some((1.0 - ink) * (1.0 - black)));
        Ok(AbsoluteColor::new(ColorSpace::Srgb, light, alpha))
    }

    /// The four inks and the alpha of `device-cmyk()`.
    fn inks(&mut self, inside: Values<'_>) -> Result<([Option<f64>; 4], Option<f64>)> {
        let (mut rest, mut inks) = (words(inside), [None; 4]);
        let has_commas = rest.clone().nth(1).is_some_and(is_comma);
        for (index, ink) in inks.iter_mut().enumerate() {
            require(!has_commas || index == 0 || skip_comma(&mut rest))?;
            let channel = self.channel(rest.next(), &[])?;
            require(!has_commas || matches!(channel, Channel::Number(_)))?;
            *ink = channel.amount(1.0)?.map(|it| it.clamp(0.0, 1.0));
        }
        require(!has_commas || rest.clone().next().is_none())?;
        Ok((inks, self.alpha_after_slash(rest, &[])?))
    }

    /// Checks what follows the name in `color(--profile …)`. Only the ICC profile that an
    /// `@color-profile` names can tell what colour that is, so it is always missing.
    fn in_profile(&mut self, rest: ValueIter<'_>, is_relative: bool) -> Result<AbsoluteColor> {
        if is_relative {
            return Err(Detail::Unsupported("@color-profile").into());
        }
        self.profile_channels(rest, |_| ())?;
        Ok(self.need("@color-profile", None, AbsoluteColor::BLACK))
    }

    /// Passes each of one or more components to `visit`, and gives the alpha after them.
    fn profile_channels(
        &mut self,
        mut rest: ValueIter<'_>,
        mut visit: impl FnMut(Option<f64>),
    ) -> Result<Option<f64>> {
        loop {
            let amount = self.channel(rest.next(), &[])?.amount(1.0)?;
            visit(amount.map(|it| it.clamp(-LARGEST, LARGEST)));
            if rest.clone().next().is_none_or(|it| is_delim(it, '/')) {
                return self.alpha_after_slash(rest, &[]);
            }
        }
    }
}

/// Serializes the valid colour `function` if it is `device-cmyk()` or `color(--profile …)`, whose
/// components no [`AbsoluteColor`] can hold, and if they depend on nothing.
pub fn write_profiled(function: Function<'_>, f: &mut fmt::Formatter<'_>) -> Option<fmt::Result> {
    let (mut reader, mut rest) = (Reader::new(&EMPTY), words(function.values()));
    let (mut written, alpha);
    if function.keyword() == Some(Keyword::DeviceCmyk) {
        let inks;
        (inks, alpha) = reader.inks(function.values()).ok().filter(|_| reader.missing.is_none())?;
        let [cyan, magenta, yellow, black] = inks.map(Rounded);
        written = write!(f, "device-cmyk({cyan} {magenta} {yellow} {black}");
    } else {
        let name = rest.next()?.as_token().filter(|&name| is_profile(name))?;
        reader.profile_channels(rest.clone(), |_| ()).ok().filter(|_| reader.missing.is_none())?;
        written = write!(f, "color({}", crate::escape_identifier(&name.name(0, 0).to_cow()));
        let write = |it| written = written.and_then(|()| write!(f, " {}", Rounded(it)));
        alpha = reader.profile_channels(rest, write).ok()?;
    }
    Some(written.and_then(|()| write_alpha_and_close(alpha, f)))
}

fn is_profile(name: Token<'_>) -> bool {
    name.tag() == Tag::Ident && name.name(0, 0).starts_with("--")
}

fn predefined_space(name: Token<'_>) -> Result<ColorSpace> {
    match name.keyword().ok_or(INVALID)? {
        hdr @ (Keyword::Rec2100Pq | Keyword::Rec2100Hlg | Keyword::Rec2100Linear) => {
            Err(Detail::Unsupported(hdr.name()).into())
        }
        name => ColorSpace::of(name).filter(|space| space.is_predefined()).ok_or(INVALID),
    }
}

fn is_comma(value: ComponentValue<'_>) -> bool {
    value.as_token().is_some_and(|token| token.tag() == Tag::Comma)
}

fn skip_comma(rest: &mut ValueIter<'_>) -> bool {
    skip_if(rest, is_comma)
}

/// Whether the old syntax with commas allows these components.
fn suits_commas(space: ColorSpace, channels: [Channel; 3]) -> bool {
    use Channel::{Degrees, Number, Percentage};
    matches!(
        (space, channels),
        (ColorSpace::Srgb, [Number(_), Number(_), Number(_)])
            | (ColorSpace::Srgb, [Percentage(_), Percentage(_), Percentage(_)])
            | (ColorSpace::Hsl, [Number(_) | Degrees(_), Percentage(_), Percentage(_)])
    )
}

/// Clamps the components whose range is limited when they are parsed.
fn clamp(components: &mut [Option<f64>; 3], space: ColorSpace, is_legacy: bool, has_commas: bool) {
    const ANY: (f64, f64) = (f64::MIN, f64::MAX);
    const POSITIVE: (f64, f64) = (0.0, f64::MAX);
    let lightness = (0.0, space.full_scale()[0]);
    let ranges = match space {
        ColorSpace::Srgb if is_legacy => [(0.0, 1.0); 3],
        ColorSpace::Hsl if has_commas => [ANY, (0.0, 100.0), (0.0, 100.0)],
        ColorSpace::Hsl | ColorSpace::Hwb if is_legacy => [ANY, POSITIVE, POSITIVE],
        ColorSpace::Lab | ColorSpace::Oklab => [lightness, ANY, ANY],
        ColorSpace::Lch | ColorSpace::Oklch => [lightness, POSITIVE, ANY],
        _ => return,
    };
    for (component, (least, greatest)) in components.iter_mut().zip(ranges) {
        *component = component.map(|it| it.clamp(least, greatest));
    }
}
