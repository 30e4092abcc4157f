//! What media queries are matched against.

use alloc::string::String;
use alloc::vec::Vec;

use super::definition::{MEDIA_FEATURES, Setting, Takes};
use crate::typed::context::{Size, ValueContext};
use crate::typed::error::{Detail, INVALID, Result, require};

/// A media type, and a value for each media feature.
///
/// It starts as a desktop screen with a mouse, whose user has no preferences and a font of 16px.
/// Only `width` and `height` have no default. The aspect ratios and `orientation` follow from them,
/// and so do `device-width` and `device-height` until they are set.
///
/// ```
/// let mut phone = simdcss::typed::Device::screen(390.0, 844.0);
/// phone.set("resolution", 3.0)?;
/// phone.set_keyword("pointer", "coarse")?;
/// # Ok::<(), simdcss::typed::ValueError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Device {
    pub(super) media_type: String,
    /// One for each of `MEDIA_FEATURES`.
    settings: Vec<Setting>,
    sizes: ValueContext,
}

impl Device {
    /// A screen whose size is not yet known.
    pub fn new() -> Device {
        let settings = MEDIA_FEATURES.iter().map(|feature| feature.default).collect();
        Device { media_type: "screen".into(), settings, sizes: ValueContext::new() }
    }

    /// A screen with a viewport of this size in pixels.
    pub fn screen(width: f64, height: f64) -> Device {
        let mut device = Device::new();
        for (name, pixels) in [("width", width), ("height", height)] {
            device.set(name, pixels).expect("the table has the sides of the viewport");
        }
        device
    }

    /// Sets a feature that is a number: a length in pixels, a resolution in dots for each pixel, or
    /// a ratio as its quotient. `_` may stand for `-` in `name`.
    ///
    /// It also sets the [sizes](ValueContext::NAMES) of the user's default font. `rem` follows `em`,
    /// `ex` and `ch` are half of that, and `cap` and `lh` have no default.
    ///
    /// # Errors
    ///
    /// If there is no such feature, or it takes a keyword.
    pub fn set(&mut self, name: &str, value: f64) -> Result<()> {
        let Some(index) = index_of(name) else { return self.sizes.set(name, value) };
        require(MEDIA_FEATURES[index].takes != Takes::Keyword)?;
        self.settings[index] = Setting::Number(value);
        Ok(())
    }

    /// Sets a feature that is a keyword, or with the name `type` the media type, such as `print`.
    ///
    /// Several keywords may be given with spaces between them, as for `any-pointer`. A gamut or a
    /// dynamic range includes the lesser ones.
    ///
    /// # Errors
    ///
    /// If there is no such feature, or it does not take that keyword.
    pub fn set_keyword(&mut self, name: &str, value: &str) -> Result<()> {
        if name == "type" {
            self.media_type = value.into();
            return Ok(());
        }
        let index = index_of(name).ok_or_else(|| Detail::UnknownName(name.into()))?;
        let (feature, mut set) = (&MEDIA_FEATURES[index], 0);
        let includes_lesser =
            feature.name.ends_with("color-gamut") || feature.name.ends_with("dynamic-range");
        for word in value.split_ascii_whitespace() {
            let place = feature.keywords.iter().position(|it| it.eq_ignore_ascii_case(word));
            let bit = 1 << place.ok_or_else(|| Detail::UnknownName(word.into()))?;
            set |= if includes_lesser { bit | (bit - 1) } else { bit };
        }
        self.settings[index] = match feature.takes {
            Takes::Keyword => Setting::Keywords(set),
            Takes::Resolution if set != 0 => Setting::Number(f64::INFINITY),
            _ => return Err(INVALID),
        };
        Ok(())
    }

    /// What the feature `name` is. The error names a side that it depends on and that is not set.
    pub(super) fn get(&self, name: &'static str) -> Result<Setting> {
        match (index_of(name).map_or(Setting::Unset, |index| self.settings[index]), name) {
            (Setting::Like(other), _) => self.get(other),
            (Setting::Unset, "aspect-ratio") => {
                Ok(Setting::Number(self.number("width")? / self.number("height")?))
            }
            (Setting::Unset, "device-aspect-ratio") => {
                Ok(Setting::Number(self.number("device-width")? / self.number("device-height")?))
            }
            (Setting::Unset, "orientation") => {
                Ok(Setting::orientation(self.number("width")?, self.number("height")?))
            }
            (Setting::Unset, _) => Err(Detail::Missing(name).into()),
            (setting, _) => Ok(setting),
        }
    }

    fn number(&self, name: &'static str) -> Result<f64> {
        match self.get(name)? {
            Setting::Number(number) => Ok(number),
            _ => Err(INVALID),
        }
    }

    /// What relative units stand for in a query (Media Queries 4, section 1.3).
    pub(super) fn context(&self) -> ValueContext {
        use Size::*;
        let mut context = self.sizes.clone();
        let em = context.size(Em).or(context.size(Rem)).unwrap_or(16.0);
        let (width, height) = (self.number("width").ok(), self.number("height").ok());
        for (sizes, default) in [
            ([Em, Rem], Some(em)),
            ([Ex, Rex], Some(em / 2.0)),
            ([Ch, Rch], Some(em / 2.0)),
            ([Ic, Ric], Some(em)),
            ([Cap, Rcap], None),
            ([Lh, Rlh], None),
            ([ViewportWidth, ContainerWidth], width),
            ([ViewportHeight, ContainerHeight], height),
        ] {
            let value = context.size(sizes[0]).or(default);
            sizes.into_iter().for_each(|size| context.fill(size, value));
        }
        context
    }
}

fn index_of(name: &str) -> Option<usize> {
    let spelled = || name.bytes().map(|byte| if byte == b'_' { b'-' } else { byte });
    MEDIA_FEATURES
        .iter()
        .position(|it| it.name.len() == name.len() && it.name.bytes().eq(spelled()))
}

impl Default for Device {
    fn default() -> Device {
        Device::new()
    }
}
