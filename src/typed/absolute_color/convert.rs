//! Converts three components from one colour space to another (CSS Color 4, section 11). Nothing is
//! clipped, so a colour outside a gamut comes back from it unchanged.
//!
//! A space with a hue is another view of a rectangular one: HSL and HWB of sRGB, LCH of Lab, and
//! OkLCh of Oklab. The rectangular spaces meet in XYZ with the white D65.

use libm::{cbrt, pow};

use super::matrices::{self, CONES_TO_OKLAB, D50, D50_TO_D65, Map, Vector, XYZ_TO_CONES};
use super::space::ColorSpace::{self, *};

pub fn convert(components: Vector, from: ColorSpace, to: ColorSpace) -> Vector {
    if from == to {
        return components;
    }
    let (base, mut components) = match from {
        Hsl => (Srgb, hsl_to_srgb(components)),
        Hwb => (Srgb, hwb_to_srgb(components)),
        Lch => (Lab, polar_to_rectangular(components)),
        Oklch => (Oklab, polar_to_rectangular(components)),
        _ => (from, components),
    };
    let (target, view): (_, fn(Vector) -> Vector) = match to {
        Hsl => (Srgb, srgb_to_hsl),
        Hwb => (Srgb, srgb_to_hwb),
        Lch => (Lab, rectangular_to_polar),
        Oklch => (Oklab, rectangular_to_polar),
        _ => (to, |same| same),
    };
    if base != target {
        components = from_xyz(to_xyz(components, base), target);
    }
    view(components)
}

/// The same hue, from 0 up to but not including 360.
pub fn normalize_hue(degrees: f64) -> f64 {
    if (0.0..360.0).contains(&degrees) {
        return degrees;
    }
    libm::fmod(libm::fmod(degrees, 360.0) + 360.0, 360.0)
}

/// How an RGB space encodes light: as a power, with a straight piece near black.
struct Curve {
    exponent: f64,
    offset: f64,
    /// The encoded value at which the straight piece ends, and the slope of that piece.
    knee: f64,
    slope: f64,
}

impl Curve {
    const SRGB: Curve = Curve { exponent: 2.4, offset: 0.055, knee: 0.04045, slope: 12.92 };
    const PROPHOTO: Curve = Curve { exponent: 1.8, offset: 0.0, knee: 16.0 / 512.0, slope: 16.0 };
    const LINEAR: Curve = Curve { knee: f64::INFINITY, ..Curve::power(1.0) };

    const fn power(exponent: f64) -> Curve {
        Curve { exponent, offset: 0.0, knee: 0.0, slope: 1.0 }
    }

    /// A negative value is treated as the mirror image of a positive one.
    fn decode(&self, value: f64) -> f64 {
        if value.abs() <= self.knee {
            return value / self.slope;
        }
        pow((value.abs() + self.offset) / (1.0 + self.offset), self.exponent).copysign(value)
    }

    fn encode(&self, light: f64) -> f64 {
        if light.abs() * self.slope <= self.knee {
            return light * self.slope;
        }
        ((1.0 + self.offset) * pow(light.abs(), 1.0 / self.exponent) - self.offset).copysign(light)
    }
}

/// The curve and the primaries of an RGB space.
fn rgb_space(space: ColorSpace) -> (Curve, &'static Map) {
    match space {
        SrgbLinear => (Curve::LINEAR, &matrices::SRGB),
        DisplayP3 => (Curve::SRGB, &matrices::DISPLAY_P3),
        DisplayP3Linear => (Curve::LINEAR, &matrices::DISPLAY_P3),
        A98Rgb => (Curve::power(563.0 / 256.0), &matrices::A98_RGB),
        ProphotoRgb => (Curve::PROPHOTO, &matrices::PROPHOTO_RGB),
        Rec2020 => (Curve::power(2.4), &matrices::REC2020),
        _ => (Curve::SRGB, &matrices::SRGB),
    }
}

fn to_xyz(components: Vector, rectangular: ColorSpace) -> Vector {
    match rectangular {
        XyzD65 => components,
        XyzD50 => D50_TO_D65.apply(components),
        Lab => D50_TO_D65.apply(lab_to_xyz_d50(components)),
        Oklab => XYZ_TO_CONES.undo(CONES_TO_OKLAB.undo(components).map(|it| it * it * it)),
        _ => {
            let (curve, primaries) = rgb_space(rectangular);
            primaries.apply(components.map(|it| curve.decode(it)))
        }
    }
}

fn from_xyz(xyz: Vector, rectangular: ColorSpace) -> Vector {
    match rectangular {
        XyzD65 => xyz,
        XyzD50 => D50_TO_D65.undo(xyz),
        Lab => xyz_d50_to_lab(D50_TO_D65.undo(xyz)),
        Oklab => CONES_TO_OKLAB.apply(XYZ_TO_CONES.apply(xyz).map(cbrt)),
        _ => {
            let (curve, primaries) = rgb_space(rectangular);
            primaries.undo(xyz).map(|it| curve.encode(it))
        }
    }
}

// Lab takes the cube root of light above `LAB_KNEE`, and is straight with `LAB_SLOPE` below it.
const LAB_KNEE: f64 = 216.0 / 24389.0;
const LAB_SLOPE: f64 = 24389.0 / 27.0;

fn lab_to_xyz_d50([lightness, a, b]: Vector) -> Vector {
    let y = (lightness + 16.0) / 116.0;
    let [x, y, z] = [y + a / 500.0, y, y - b / 200.0].map(|root| match root * root * root {
        cube if cube > LAB_KNEE => cube,
        _ => (116.0 * root - 16.0) / LAB_SLOPE,
    });
    [x * D50[0], y, z * D50[2]]
}

fn xyz_d50_to_lab([x, y, z]: Vector) -> Vector {
    let root = |it: f64| if it > LAB_KNEE { cbrt(it) } else { (LAB_SLOPE * it + 16.0) / 116.0 };
    let [x, y, z] = [x / D50[0], y, z / D50[2]].map(root);
    [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
}

fn polar_to_rectangular([lightness, chroma, hue]: Vector) -> Vector {
    let (sine, cosine) = libm::sincos(hue.to_radians());
    [lightness, chroma * cosine, chroma * sine]
}

fn rectangular_to_polar([lightness, a, b]: Vector) -> Vector {
    [lightness, libm::hypot(a, b), normalize_hue(libm::atan2(b, a).to_degrees())]
}

/// The most vivid sRGB colour of `hue`. Each channel is 1 within 60° of its own hue, and falls to 0
/// over the next 60°.
fn vivid(hue: f64) -> Vector {
    let hue = normalize_hue(hue);
    [0.0, 120.0, 240.0].map(|own: f64| {
        let distance = (hue - own).abs();
        (2.0 - distance.min(360.0 - distance) / 60.0).clamp(0.0, 1.0)
    })
}

fn hsl_to_srgb([hue, saturation, lightness]: Vector) -> Vector {
    let lightness = lightness / 100.0;
    let reach = saturation / 100.0 * lightness.min(1.0 - lightness);
    vivid(hue).map(|it| lightness + reach * (2.0 * it - 1.0))
}

fn hwb_to_srgb([hue, white, black]: Vector) -> Vector {
    if white + black >= 100.0 {
        return [white / (white + black); 3];
    }
    vivid(hue).map(|it| (it * (100.0 - white - black) + white) / 100.0)
}

/// The hue of an sRGB colour, and its least and its greatest channel.
fn hue_and_extremes([red, green, blue]: Vector) -> Vector {
    let (least, greatest) = (red.min(green).min(blue), red.max(green).max(blue));
    let sixths = match greatest - least {
        0.0 => 0.0,
        range if greatest == red => (green - blue) / range,
        range if greatest == green => (blue - red) / range + 2.0,
        range => (red - green) / range + 4.0,
    };
    [normalize_hue(60.0 * sixths), least, greatest]
}

fn srgb_to_hsl(rgb: Vector) -> Vector {
    let [hue, least, greatest] = hue_and_extremes(rgb);
    let lightness = (least + greatest) / 2.0;
    let room = lightness.min(1.0 - lightness);
    // White that has come through XYZ is off by a rounding error, which must not be divided by one.
    let saturation = if room.abs() < 1e-12 { 0.0 } else { (greatest - lightness) / room };
    // Far outside the gamut the saturation comes out negative, which is the opposite hue.
    let hue = if saturation < 0.0 { normalize_hue(hue + 180.0) } else { hue };
    [hue, 100.0 * saturation.abs(), 100.0 * lightness]
}

fn srgb_to_hwb(rgb: Vector) -> Vector {
    let [hue, least, greatest] = hue_and_extremes(rgb);
    [hue, 100.0 * least, 100.0 * (1.0 - greatest)]
}
