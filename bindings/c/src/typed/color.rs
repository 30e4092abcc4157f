//! Colours. Only their serialization allocates.

use std::ffi::c_char;
use std::mem::{self, MaybeUninit};

use simdcss::typed::{self, ColorSpace};

use super::context::{ValueContext, change, or_empty};
use super::error::{ValueError, answer, report};
use crate::arena::{Arena, produce};
use crate::ids;
use crate::node::{self, Node};
use crate::opaque::Opaque;
use crate::status::{Failure, Status, guard};
use crate::text::{self, Text};

/// A colour. It is a plain value that only this library can fill. One that was parsed lasts as long
/// as its sheet, and any other for ever.
///
/// It is *absolute* unless it depends on a context, as `currentcolor`, the system colours and
/// `light-dark()` do.
#[repr(C)]
pub struct Color {
    opaque: [MaybeUninit<u64>; 16],
}

// SAFETY: its one field is private, and any bytes are valid for it.
unsafe impl Opaque for Color {
    type Handle = ColorForm;
}

#[derive(Clone, Copy)]
pub enum ColorForm {
    /// What a call that failed leaves.
    Nothing,
    Written(typed::Color<'static>),
    Computed(typed::AbsoluteColor),
}

/// Red, green, blue and alpha on a scale of 0 to 1. A colour outside the gamut of sRGB has channels
/// outside that range.
#[repr(C)]
#[derive(Default)]
pub struct Srgb {
    pub red: f64,
    pub green: f64,
    pub blue: f64,
    pub alpha: f64,
}

/// The same in 8 bits, with each channel clipped.
#[repr(C)]
#[derive(Default)]
pub struct Rgba8 {
    pub red: u8,
    pub green: u8,
    pub blue: u8,
    pub alpha: u8,
}

/// An absolute colour in its own space. NaN stands for the keyword `none`.
#[repr(C)]
#[derive(Default)]
pub struct AbsoluteColor {
    /// Its name in CSS, such as "oklch". It is never freed.
    pub space: Text,
    pub components: [f64; 3],
    pub alpha: f64,
}

const NO_COLOR: Failure = Failure::Argument("the colour is from a call that failed");

impl Color {
    pub(super) fn absolute(&self) -> Option<typed::AbsoluteColor> {
        match *self.handle() {
            ColorForm::Nothing => None,
            ColorForm::Written(color) => color.absolute(),
            ColorForm::Computed(color) => Some(color),
        }
    }

    fn written(&self) -> Option<typed::Color<'static>> {
        let ColorForm::Written(color) = *self.handle() else { return None };
        Some(color)
    }
}

fn resolve(
    color: Option<ColorForm>,
    context: Option<&ValueContext>,
) -> Result<typed::AbsoluteColor, Failure> {
    match color.ok_or(Status::NullArgument)? {
        ColorForm::Nothing => Err(NO_COLOR),
        ColorForm::Written(color) => Ok(color.resolve(or_empty(context))?),
        ColorForm::Computed(color) => Ok(color),
    }
}

/// Reads `value` as a colour in any notation of CSS Color 4 and 5. It is a component value, or a
/// declaration whose whole value is meant. It allocates nothing.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_parse_color(
    value: Option<&Node>,
    color: Option<&mut MaybeUninit<Color>>,
    error: Option<&mut MaybeUninit<ValueError>>,
) -> Status {
    answer(color, Color::new(ColorForm::Nothing), error, || {
        let color = node::read_value(value, typed::parse_color, typed::parse_color)?;
        Ok(Color::new(ColorForm::Written(color)))
    })
}

/// The sRGB colour with these channels.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_color_from_rgba8(rgba: Rgba8) -> Color {
    let Rgba8 { red, green, blue, alpha } = rgba;
    Color::new(ColorForm::Computed(typed::AbsoluteColor::from_rgba8([red, green, blue, alpha])))
}

/// Sets `*srgb` to what `color` is in `context`. If that lacks something that the colour depends on,
/// the status is `SIMDCSS_STATUS_MISSING`, and `*error` names it.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_color_to_srgb(
    color: Option<&Color>,
    context: Option<&ValueContext>,
    srgb: Option<&mut MaybeUninit<Srgb>>,
    error: Option<&mut MaybeUninit<ValueError>>,
) -> Status {
    answer(srgb, Srgb::default(), error, || {
        let [red, green, blue, alpha] = resolve(color.map(|it| *it.handle()), context)?.to_srgb();
        Ok(Srgb { red, green, blue, alpha })
    })
}

/// The same in 8 bits.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_color_to_rgba8(
    color: Option<&Color>,
    context: Option<&ValueContext>,
    rgba: Option<&mut MaybeUninit<Rgba8>>,
    error: Option<&mut MaybeUninit<ValueError>>,
) -> Status {
    answer(rgba, Rgba8::default(), error, || {
        let [red, green, blue, alpha] = resolve(color.map(|it| *it.handle()), context)?.to_rgba8();
        Ok(Rgba8 { red, green, blue, alpha })
    })
}

/// The same as an absolute colour in its own space. `absolute` may be `color`, and is not changed
/// on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_color_resolve(
    color: *const Color,
    context: Option<&ValueContext>,
    absolute: *mut Color,
    error: Option<&mut MaybeUninit<ValueError>>,
) -> Status {
    // SAFETY: the caller vouches for both.
    unsafe { derive(color, context, absolute, error, Ok) }
}

/// The same in the space that CSS calls `space`, such as "display-p3". Any other name is an invalid
/// argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_color_to_space(
    color: *const Color,
    context: Option<&ValueContext>,
    space: *const c_char,
    len: usize,
    absolute: *mut Color,
    error: Option<&mut MaybeUninit<ValueError>>,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    let name = unsafe { text::name(space, len) };
    let convert = |color: typed::AbsoluteColor| {
        let unknown = Failure::Argument("no colour space has this name");
        Ok(color.to_space(ColorSpace::named(name?).ok_or(unknown)?))
    };
    // SAFETY: the caller vouches for both.
    unsafe { derive(color, context, absolute, error, convert) }
}

/// Sets `*out` to what `convert` makes of the resolved `*color`.
///
/// # Safety
///
/// Each pointer must be null or valid. They may be the same.
unsafe fn derive(
    color: *const Color,
    context: Option<&ValueContext>,
    out: *mut Color,
    error: Option<&mut MaybeUninit<ValueError>>,
    convert: impl FnOnce(typed::AbsoluteColor) -> Result<typed::AbsoluteColor, Failure>,
) -> Status {
    // SAFETY: the caller vouches for it. It is copied, so the borrow ends before `out` is written.
    let color = unsafe { color.as_ref() }.map(|it| *it.handle());
    // SAFETY: the caller vouches for it.
    let out = unsafe { out.cast::<MaybeUninit<Color>>().as_mut() };
    report(error, || {
        let out = out.ok_or(Status::NullArgument)?;
        out.write(Color::new(ColorForm::Computed(convert(resolve(color, context)?)?)));
        Ok(())
    })
}

/// Whether it needs no context.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_color_is_absolute(color: Option<&Color>) -> bool {
    guard(|| Some(color?.absolute().is_some()))
}

/// Its components in the space in which it was written or mixed. If it is not absolute, they are
/// zero and the name of the space is empty.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_color_absolute(color: Option<&Color>) -> AbsoluteColor {
    guard(|| {
        let (color, number) = (color?.absolute()?, |it: Option<f64>| it.unwrap_or(f64::NAN));
        Some(AbsoluteColor {
            space: color.space().name().into(),
            components: color.components().map(number),
            alpha: number(color.alpha()),
        })
    })
}

/// How a parsed colour is written: "hex", "named", "currentcolor", "system", or the name of its
/// function in lower case. It is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_color_notation(color: Option<&Color>) -> Text {
    guard(|| Some(color?.written()?.notation().into()))
}

/// The keyword id of a named colour, a system colour or `currentcolor`, and else 0.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_color_keyword(color: Option<&Color>) -> u32 {
    guard(|| Some(ids::id(color?.written()?.keyword()? as u16)))
}

/// Sets `*css` to its serialization, which lasts until `arena` is reset.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_color_serialize(
    arena: Option<&mut Arena>,
    color: Option<&Color>,
    css: Option<&mut MaybeUninit<Text>>,
) -> Status {
    produce(arena, css, Text::default(), |arena| {
        let css = match color.ok_or(Status::NullArgument)?.handle() {
            ColorForm::Nothing => return Err(NO_COLOR),
            ColorForm::Written(color) => color.to_string(),
            ColorForm::Computed(color) => color.to_string(),
        };
        arena.keep_text(css.as_bytes())
    })
}

/// Sets what `currentcolor` stands for. A colour that is not absolute is an invalid argument.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_value_context_set_current_color(
    context: Option<&mut ValueContext>,
    color: Option<&Color>,
) -> Status {
    change(context, |context| {
        let color = absolute(color)?;
        *context = mem::take(context).current_color(color);
        Ok(())
    })
}

/// The same for the system colour `name`, such as "Canvas". Any other name is an invalid argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_value_context_set_system_color(
    context: Option<&mut ValueContext>,
    name: *const c_char,
    len: usize,
    color: Option<&Color>,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    let name = unsafe { text::name(name, len) };
    change(context, |context| {
        context.set_system_color(name?, absolute(color)?).or(Err(Status::InvalidArgument))
    })
}

fn absolute(color: Option<&Color>) -> Result<typed::AbsoluteColor, Status> {
    color.ok_or(Status::NullArgument)?.absolute().ok_or(Status::InvalidArgument)
}
