//! The colour spaces of CSS Color 4, and what the three components of each mean.

use core::fmt;

use crate::grammar::Keyword;

/// A colour space, and the scale of its three components.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColorSpace {
    /// Red, green and blue from 0 to 1, as in all the RGB spaces.
    Srgb,
    /// sRGB in proportion to the light.
    SrgbLinear,
    /// Display P3.
    DisplayP3,
    /// Display P3 in proportion to the light.
    DisplayP3Linear,
    /// Compatible with Adobe RGB (1998).
    A98Rgb,
    /// ProPhoto RGB.
    ProphotoRgb,
    /// ITU-R BT.2020.
    Rec2020,
    /// CIE XYZ, where the white D50 has a Y of 1.
    XyzD50,
    /// CIE XYZ, where the white D65 has a Y of 1.
    XyzD65,
    /// Hue in degrees; saturation and lightness from 0 to 100.
    Hsl,
    /// Hue in degrees; whiteness and blackness from 0 to 100.
    Hwb,
    /// Lightness from 0 to 100; a and b from about -125 to 125.
    Lab,
    /// Lightness from 0 to 100; chroma from 0 to about 150; hue in degrees.
    Lch,
    /// Lightness from 0 to 1; a and b from about -0.4 to 0.4.
    Oklab,
    /// Lightness from 0 to 1; chroma from 0 to about 0.4; hue in degrees.
    Oklch,
}

use ColorSpace::*;

const KEYWORDS: [(ColorSpace, Keyword); 16] = [
    (Srgb, Keyword::Srgb),
    (SrgbLinear, Keyword::SrgbLinear),
    (DisplayP3, Keyword::DisplayP3),
    (DisplayP3Linear, Keyword::DisplayP3Linear),
    (A98Rgb, Keyword::A98Rgb),
    (ProphotoRgb, Keyword::ProphotoRgb),
    (Rec2020, Keyword::Rec2020),
    (XyzD50, Keyword::XyzD50),
    (XyzD65, Keyword::XyzD65),
    (Hsl, Keyword::Hsl),
    (Hwb, Keyword::Hwb),
    (Lab, Keyword::Lab),
    (Lch, Keyword::Lch),
    (Oklab, Keyword::Oklab),
    (Oklch, Keyword::Oklch),
    // A second name comes after all the first ones, which are in the order of the variants.
    (XyzD65, Keyword::Xyz),
];

/// What a component means. Components of two spaces with one meaning are "analogous" (section
/// 12.2): if one is `none`, so is the other after a conversion.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::typed) enum Meaning {
    Red,
    Green,
    Blue,
    Lightness,
    Colorfulness,
    Hue,
    OpponentA,
    OpponentB,
    Whiteness,
    Blackness,
}

impl ColorSpace {
    /// The one that CSS calls `name`, in any ASCII case.
    pub fn named(name: &str) -> Option<ColorSpace> {
        ColorSpace::of(Keyword::named(name)?)
    }

    /// Its name in CSS, such as `display-p3`.
    pub fn name(self) -> &'static str {
        KEYWORDS[self as usize].1.name()
    }

    pub(in crate::typed) fn of(name: Keyword) -> Option<ColorSpace> {
        KEYWORDS.iter().find(|&&(_, known)| known == name).map(|&(space, _)| space)
    }

    /// Whether it is written with `color()`, and not with a function of its own.
    pub(in crate::typed) fn is_predefined(self) -> bool {
        !matches!(self, Hsl | Hwb | Lab | Lch | Oklab | Oklch)
    }

    pub(in crate::typed) fn meanings(self) -> [Meaning; 3] {
        use Meaning::*;
        match self {
            Hsl => [Hue, Colorfulness, Lightness],
            Hwb => [Hue, Whiteness, Blackness],
            Lab | Oklab => [Lightness, OpponentA, OpponentB],
            Lch | Oklch => [Lightness, Colorfulness, Hue],
            _ => [Red, Green, Blue],
        }
    }

    /// The index of its hue.
    pub(in crate::typed) fn hue(self) -> Option<usize> {
        self.meanings().iter().position(|&meaning| meaning == Meaning::Hue)
    }

    /// What 100% stands for in each component. A hue cannot be a percentage.
    pub(in crate::typed) fn full_scale(self) -> [f64; 3] {
        match self {
            Hsl | Hwb => [100.0; 3],
            Lab => [100.0, 125.0, 125.0],
            Lch => [100.0, 150.0, 100.0],
            Oklab | Oklch => [1.0, 0.4, 0.4],
            _ => [1.0; 3],
        }
    }

    /// What a relative colour calls each component of its origin.
    pub(in crate::typed) fn channel_names(self) -> [Keyword; 3] {
        use Keyword::{A, B, C, G, H, L, R, S, W, X, Y, Z};
        match self {
            XyzD50 | XyzD65 => [X, Y, Z],
            Hsl => [H, S, L],
            Hwb => [H, W, B],
            Lab | Oklab => [L, A, B],
            Lch | Oklch => [L, C, H],
            _ => [R, G, B],
        }
    }

    /// Whether a colour with these components is so nearly grey that its hue is only the noise of
    /// rounding. The thresholds are those of sections 7, 8 and 9.
    pub(in crate::typed) fn is_grey(self, [_, second, third]: [f64; 3]) -> bool {
        match self {
            Hsl => second.abs() <= 0.001,
            Hwb => second + third >= 99.999,
            Lch => second <= 0.0015,
            Oklch => second <= 0.000_004,
            _ => false,
        }
    }
}

impl fmt::Display for ColorSpace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
