//! A colour that depends on nothing: its conversion, and its serialization (CSS Color 4, section
//! 15).

mod convert;
mod matrices;
pub mod names;
pub mod space;

use core::fmt;

use convert::{convert, normalize_hue};
use space::ColorSpace;

/// No component is larger than this, so that no conversion can overflow.
pub const LARGEST: f64 = f32::MAX as f64;

/// Three components in a [`ColorSpace`], and an alpha. Each may be `none`. It borrows nothing.
///
/// `Display` writes it as CSS serializes a computed colour, with at most six decimals.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AbsoluteColor {
    pub(super) space: ColorSpace,
    pub(super) components: [Option<f64>; 3],
    pub(super) alpha: Option<f64>,
    /// Whether it was written as a name, in hex, or with `rgb()`, `hsl()` or `hwb()`, and is not
    /// relative. Such a colour is serialized with `rgb()`.
    pub(super) is_legacy: bool,
}

impl AbsoluteColor {
    pub(super) const BLACK: AbsoluteColor = AbsoluteColor::from_rgba8([0, 0, 0, 255]);
    pub(super) const WHITE: AbsoluteColor = AbsoluteColor::from_rgba8([255; 4]);

    /// The colour with these components, on the scales that [`ColorSpace`] gives. A hue is brought
    /// into 0 to 360, the alpha is clamped to 0 to 1, and NaN counts as 0.
    pub fn new(space: ColorSpace, components: [Option<f64>; 3], alpha: Option<f64>) -> Self {
        let tame = |it: f64| if it.is_nan() { 0.0 } else { it.clamp(-LARGEST, LARGEST) };
        let mut components = components.map(|it| it.map(tame));
        if let Some(Some(hue)) = space.hue().map(|index| &mut components[index]) {
            *hue = if hue.abs() == LARGEST { 0.0 } else { normalize_hue(*hue) };
        }
        let alpha = alpha.map(|it| tame(it).clamp(0.0, 1.0));
        AbsoluteColor { space, components, alpha, is_legacy: false }
    }

    /// The sRGB colour with this red, green, blue and alpha.
    #[inline]
    pub const fn from_rgba8([red, green, blue, alpha]: [u8; 4]) -> AbsoluteColor {
        const fn part(byte: u8) -> Option<f64> {
            Some(byte as f64 / 255.0)
        }
        let components = [part(red), part(green), part(blue)];
        AbsoluteColor { space: ColorSpace::Srgb, components, alpha: part(alpha), is_legacy: true }
    }

    /// The space in which it was written or mixed.
    pub fn space(self) -> ColorSpace {
        self.space
    }

    /// Its components in that space. `None` is the keyword `none`.
    pub fn components(self) -> [Option<f64>; 3] {
        self.components
    }

    /// Its alpha, from 0 to 1. `None` is the keyword `none`.
    pub fn alpha(self) -> Option<f64> {
        self.alpha
    }

    /// Red, green, blue and alpha on a scale of 0 to 1. A colour outside the gamut of sRGB has
    /// channels outside that range. `none` counts as 0.
    #[inline]
    pub fn to_srgb(self) -> [f64; 4] {
        let [red, green, blue] = self.numbers_in(ColorSpace::Srgb);
        [red, green, blue, self.alpha.unwrap_or(0.0)]
    }

    /// The same in 8 bits. Each channel is clipped by itself, as browsers do when they paint.
    #[inline]
    pub fn to_rgba8(self) -> [u8; 4] {
        // A half rounds up, also one that a conversion has left a hair short. The cast clips.
        self.to_srgb().map(|it| (it * 255.0 + 0.500_000_001) as u8)
    }

    /// The same colour in `space`. A grey gets the hue `none`, and a component that is `none` stays
    /// so if `space` has one with the same meaning (CSS Color 4, sections 4.4.1 and 12.2).
    #[must_use]
    pub fn to_space(self, space: ColorSpace) -> AbsoluteColor {
        if space == self.space {
            return AbsoluteColor { is_legacy: false, ..self };
        }
        let numbers = self.numbers_in(space);
        let mut components = numbers.map(Some);
        if let Some(hue) = space.hue().filter(|_| space.is_grey(numbers)) {
            components[hue] = None;
        }
        let (old, new) = (self.space.meanings(), space.meanings());
        // The components without a counterpart have one as a set: `a` and `b` for chroma and hue.
        let mut unpaired = (0..3).filter(|&index| !new.contains(&old[index]));
        let are_unpaired_missing = unpaired.all(|index| self.components[index].is_none());
        for (component, meaning) in components.iter_mut().zip(new) {
            let counterpart = old.iter().position(|&it| it == meaning);
            if counterpart.map_or(are_unpaired_missing, |index| self.components[index].is_none()) {
                *component = None;
            }
        }
        AbsoluteColor::new(space, components, self.alpha)
    }

    /// Its components in `space`, where `none` counts as 0.
    #[inline]
    pub(super) fn numbers_in(self, space: ColorSpace) -> [f64; 3] {
        let own = self.components.map(|it| it.unwrap_or(0.0));
        if space == self.space { own } else { convert(own, self.space, space) }
    }
}

// These serve a binding that takes a colour apart and puts it together again. They are not part of
// the API, and may change.
#[doc(hidden)]
impl AbsoluteColor {
    /// Whether it is serialized with `rgb()`.
    pub fn is_legacy(self) -> bool {
        self.is_legacy
    }

    #[must_use]
    pub fn with_legacy(self, is_legacy: bool) -> AbsoluteColor {
        AbsoluteColor { is_legacy, ..self }
    }
}

impl fmt::Display for AbsoluteColor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_legacy {
            let [red, green, blue, alpha] = self.to_srgb();
            let [red, green, blue] =
                [red, green, blue].map(|it| Rounded(Some(255.0 * it.clamp(0.0, 1.0))));
            return match alpha {
                1.0 => write!(f, "rgb({red}, {green}, {blue})"),
                _ => write!(f, "rgba({red}, {green}, {blue}, {})", Rounded(Some(alpha))),
            };
        }
        let [first, second, third] = self.components.map(Rounded);
        match self.space {
            // These two functions could be read back clipped, so they are used only to keep `none`.
            ColorSpace::Hsl | ColorSpace::Hwb if !self.components.contains(&None) => {
                return self.to_space(ColorSpace::Srgb).fmt(f);
            }
            space if space.is_predefined() => write!(f, "color({space} {first} {second} {third}")?,
            space => write!(f, "{space}({first} {second} {third}")?,
        }
        write_alpha_and_close(self.alpha, f)
    }
}

/// Ends a function in the modern syntax, in which an alpha of 1 is left out.
pub fn write_alpha_and_close(alpha: Option<f64>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if alpha == Some(1.0) { f.write_str(")") } else { write!(f, " / {})", Rounded(alpha)) }
}

/// Writes a component with at most six decimals, or `none`.
pub struct Rounded(pub Option<f64>);

impl fmt::Display for Rounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(value) = self.0 else { return f.write_str("none") };
        // Adding zero turns -0 into 0.
        write!(f, "{}", libm::round(value * 1e6) / 1e6 + 0.0)
    }
}
