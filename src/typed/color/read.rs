//! Evaluates a `<color>`: it tells the notations apart, and reads those that list no components.

use crate::grammar::Keyword;
use crate::scan::Tag;
use crate::token::{Text, Token};
use crate::tree::{ComponentValue, Function, Values};
use crate::typed::absolute_color::AbsoluteColor;
use crate::typed::absolute_color::names::{ColorName, color_name};
use crate::typed::absolute_color::space::ColorSpace;
use crate::typed::error::{Detail, INVALID, Result};
use crate::typed::reader::{Reader, arguments, words};

/// The kinds of function that give a colour.
#[derive(Clone, Copy)]
pub enum Notation {
    /// One that lists components: of this space, or else of the one that `color()` names.
    Channels(Option<ColorSpace>),
    Alpha,
    DeviceCmyk,
    Mix,
    LightDark,
    Contrast,
    /// One of CSS Color HDR or CSS Color 6.
    Unsupported(Keyword),
}

impl Notation {
    #[inline]
    pub fn of(function: Function<'_>) -> Option<Notation> {
        use Keyword::{
            Alpha, Color, ColorHdr, ColorLayers, ColorMix, ContrastColor, DeviceCmyk, Hsl, Hsla,
            Hwb, Ictcp, Jzazbz, Jzczhz, Lab, Lch, LightDark, Oklab, Oklch, Rgb, Rgba,
        };
        let name = function.keyword()?;
        Some(match name {
            Rgb | Rgba => Notation::Channels(Some(ColorSpace::Srgb)),
            Hsla => Notation::Channels(Some(ColorSpace::Hsl)),
            Hsl | Hwb | Lab | Lch | Oklab | Oklch => Notation::Channels(ColorSpace::of(name)),
            Color => Notation::Channels(None),
            Alpha => Notation::Alpha,
            DeviceCmyk => Notation::DeviceCmyk,
            ColorMix => Notation::Mix,
            LightDark => Notation::LightDark,
            ContrastColor => Notation::Contrast,
            Ictcp | Jzazbz | Jzczhz | ColorHdr | ColorLayers => Notation::Unsupported(name),
            _ => return None,
        })
    }
}

impl Reader<'_> {
    pub(super) fn color(&mut self, value: ComponentValue<'_>) -> Result<AbsoluteColor> {
        match value {
            ComponentValue::Token(token) => self.color_token(token),
            ComponentValue::Function(function) => {
                self.color_function(Notation::of(function).ok_or(INVALID)?, function.values())
            }
            ComponentValue::Block(_) => Err(INVALID),
        }
    }

    #[inline(always)]
    pub(super) fn color_token(&mut self, token: Token<'_>) -> Result<AbsoluteColor> {
        match token.tag() {
            Tag::Hash => hex_color(token.name(1, 0)).map(AbsoluteColor::from_rgba8).ok_or(INVALID),
            _ => self.named_color(token),
        }
    }

    #[inline(always)]
    fn named_color(&mut self, token: Token<'_>) -> Result<AbsoluteColor> {
        let (name, context) = (token.keyword().ok_or(INVALID)?, self.context);
        Ok(match color_name(name) {
            Some(ColorName::Fixed(rgba)) => AbsoluteColor::from_rgba8(rgba.to_be_bytes()),
            Some(ColorName::System(successor)) => {
                let found =
                    context.find_system_color(name).or(context.find_system_color(successor));
                self.need(successor.name(), found, AbsoluteColor::BLACK)
            }
            None if name == Keyword::Currentcolor => {
                self.need("current_color", context.current_color, AbsoluteColor::BLACK)
            }
            None => return Err(INVALID),
        })
    }

    pub(super) fn color_function(
        &mut self,
        notation: Notation,
        inside: Values<'_>,
    ) -> Result<AbsoluteColor> {
        self.descend()?;
        let color = match notation {
            Notation::Channels(space) => self.channels(space, inside),
            Notation::Alpha => self.with_other_alpha(inside),
            Notation::DeviceCmyk => self.device_cmyk(inside),
            Notation::Mix => self.color_mix(inside),
            Notation::LightDark => self.light_dark(inside),
            Notation::Contrast => self.only_color(inside).map(contrasting),
            Notation::Unsupported(name) => Err(Detail::Unsupported(name.name()).into()),
        };
        self.ascend();
        color
    }

    /// The colour that is all of `values`.
    fn only_color(&mut self, values: Values<'_>) -> Result<AbsoluteColor> {
        let mut rest = words(values);
        match (rest.next(), rest.next()) {
            (Some(value), None) => self.color(value),
            _ => Err(INVALID),
        }
    }

    fn light_dark(&mut self, inside: Values<'_>) -> Result<AbsoluteColor> {
        let mut arguments = arguments(inside);
        let [Some(light), Some(dark), None] = [(); 3].map(|()| arguments.next()) else {
            return Err(INVALID);
        };
        let is_dark = self.need("dark", self.context.is_dark, false);
        let (chosen, other) = if is_dark { (dark, light) } else { (light, dark) };
        // The other colour must be valid, but what it depends on is not needed.
        let missing = self.missing;
        self.only_color(other)?;
        self.missing = missing;
        self.only_color(chosen)
    }
}

/// The bytes of `rgb`, `rgba`, `rrggbb` or `rrggbbaa`.
#[inline]
fn hex_color(digits: Text<'_>) -> Option<[u8; 4]> {
    fn read(digits: impl Iterator<Item = char>) -> Option<(u32, u32)> {
        digits.take(9).try_fold((0, 0), |(all, count), digit| {
            Some((all << 4 | digit.to_digit(16)?, count + 1))
        })
    }
    let (all, count) = match digits.as_str() {
        Some(plain) => read(plain.bytes().map(char::from))?,
        None => read(digits.chars())?,
    };
    let doubled = |all: u32| [12, 8, 4, 0].map(|shift| (all >> shift & 0xF) as u8 * 0x11);
    match count {
        3 => Some(doubled(all << 4 | 0xF)),
        4 => Some(doubled(all)),
        6 => Some((all << 8 | 0xFF).to_be_bytes()),
        8 => Some(all.to_be_bytes()),
        _ => None,
    }
}

/// White or black, whichever has the higher contrast ratio of WCAG 2.1 with `background`.
fn contrasting(background: AbsoluteColor) -> AbsoluteColor {
    let [_, luminance, _] = background.numbers_in(ColorSpace::XyzD65);
    let with_flare = luminance.max(0.0) + 0.05;
    if 1.05 / with_flare >= with_flare / 0.05 { AbsoluteColor::WHITE } else { AbsoluteColor::BLACK }
}
