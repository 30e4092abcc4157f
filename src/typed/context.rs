//! What a value can depend on: the sizes of fonts and boxes, and the colours of an element.

use alloc::vec::Vec;

use super::absolute_color::AbsoluteColor;
use super::absolute_color::names::is_system_color;
use super::error::{Detail, Result};
use crate::grammar::Keyword;

/// Defines `Size`, and a method of [`ValueContext`] that sets each.
macro_rules! sizes {
    ($($(#[$doc:meta])* $name:ident $variant:ident,)*) => {
        /// A number in a [`ValueContext`].
        #[derive(Clone, Copy, PartialEq)]
        pub(super) enum Size {
            $($variant,)*
        }

        impl ValueContext {
            /// The names that [`set`](Self::set) takes. Each is also a method.
            pub const NAMES: &'static [&'static str] = &[$(stringify!($name),)*];

            $(
                $(#[$doc])*
                #[must_use]
                #[allow(clippy::should_implement_trait, reason = "`rem` is the unit")]
                pub fn $name(mut self, value: f64) -> ValueContext {
                    self.sizes[Size::$variant as usize] = Some(value);
                    self
                }
            )*
        }
    };
}

sizes! {
    /// What 100% stands for.
    percent Percent,
    /// The font size.
    em Em,
    /// The font size of the root element.
    rem Rem,
    /// The height of the font's `x`.
    ex Ex,
    /// The `ex` of the root element.
    rex Rex,
    /// The advance of the font's `0`.
    ch Ch,
    /// The `ch` of the root element.
    rch Rch,
    /// The height of the font's capitals.
    cap Cap,
    /// The `cap` of the root element.
    rcap Rcap,
    /// The advance of the font's `水`.
    ic Ic,
    /// The `ic` of the root element.
    ric Ric,
    /// The line height.
    lh Lh,
    /// The line height of the root element.
    rlh Rlh,
    /// What `100vw` and `100lvw` stand for.
    viewport_width ViewportWidth,
    /// What `100vh` and `100lvh` stand for.
    viewport_height ViewportHeight,
    /// What `100svw` stands for, if that is not the viewport's width.
    small_viewport_width SmallViewportWidth,
    /// What `100svh` stands for, if that is not the viewport's height.
    small_viewport_height SmallViewportHeight,
    /// What `100dvw` stands for, if that is not the viewport's width.
    dynamic_viewport_width DynamicViewportWidth,
    /// What `100dvh` stands for, if that is not the viewport's height.
    dynamic_viewport_height DynamicViewportHeight,
    /// The width of the query container, which `100cqw` stands for.
    container_width ContainerWidth,
    /// The height of the query container, which `100cqh` stands for.
    container_height ContainerHeight,
    /// Device pixels for each CSS pixel, for `round(line-width, …)`.
    resolution Resolution,
    /// What `sibling-index()` stands for.
    sibling_index SiblingIndex,
    /// What `sibling-count()` stands for.
    sibling_count SiblingCount,
}

impl Size {
    pub fn name(self) -> &'static str {
        ValueContext::NAMES[self as usize]
    }
}

/// What relative units and symbolic colours stand for. Lengths are in pixels.
///
/// It starts empty, and nothing is guessed: a value that needs a part which was not given resolves
/// to an error that names the part.
///
/// ```
/// use simdcss::typed::ValueContext;
///
/// let context = ValueContext::new().em(16.0).rem(16.0).viewport_width(800.0);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ValueContext {
    sizes: [Option<f64>; ValueContext::NAMES.len()],
    pub(super) is_vertical: bool,
    pub(super) is_dark: Option<bool>,
    pub(super) current_color: Option<AbsoluteColor>,
    system_colors: Vec<(Keyword, AbsoluteColor)>,
}

pub(super) static EMPTY: ValueContext = ValueContext::new();

impl ValueContext {
    /// A context that knows nothing, but that text runs horizontally.
    pub const fn new() -> ValueContext {
        ValueContext {
            sizes: [None; ValueContext::NAMES.len()],
            is_vertical: false,
            is_dark: None,
            current_color: None,
            system_colors: Vec::new(),
        }
    }

    /// Sets the number called `name`, for callers that have the names as text.
    ///
    /// # Errors
    ///
    /// If it is none of [`NAMES`](Self::NAMES).
    pub fn set(&mut self, name: &str, value: f64) -> Result<()> {
        let index = ValueContext::NAMES.iter().position(|known| *known == name);
        self.sizes[index.ok_or_else(|| Detail::UnknownName(name.into()))?] = Some(value);
        Ok(())
    }

    /// Whether lines run vertically, which swaps the axes of `vi` and `vb`, and of `cqi` and `cqb`.
    #[must_use]
    pub fn vertical(self, is_vertical: bool) -> ValueContext {
        ValueContext { is_vertical, ..self }
    }

    /// Whether `light-dark()` gives its second colour.
    #[must_use]
    pub fn dark(self, is_dark: bool) -> ValueContext {
        ValueContext { is_dark: Some(is_dark), ..self }
    }

    /// What `currentcolor` stands for.
    #[must_use]
    pub fn current_color(self, color: AbsoluteColor) -> ValueContext {
        ValueContext { current_color: Some(color), ..self }
    }

    /// What the system colour `name`, such as `Keyword::Canvastext`, stands for. A deprecated one
    /// that is not given takes the colour of its successor.
    #[must_use]
    pub fn system_color(mut self, name: Keyword, color: AbsoluteColor) -> ValueContext {
        self.system_colors.retain(|&(known, _)| known != name);
        self.system_colors.push((name, color));
        self
    }

    /// The same for callers that have the name as text, in any ASCII case.
    ///
    /// # Errors
    ///
    /// If it is no system colour.
    pub fn set_system_color(&mut self, name: &str, color: AbsoluteColor) -> Result<()> {
        let keyword = Keyword::named(name).filter(|&it| is_system_color(it));
        let keyword = keyword.ok_or_else(|| Detail::UnknownName(name.into()))?;
        *self = core::mem::take(self).system_color(keyword, color);
        Ok(())
    }

    #[inline]
    pub(super) fn size(&self, size: Size) -> Option<f64> {
        self.sizes[size as usize]
    }

    /// Sets `size` to `value`, unless it has one already.
    pub(super) fn fill(&mut self, size: Size, value: Option<f64>) {
        self.sizes[size as usize] = self.size(size).or(value);
    }

    pub(super) fn find_system_color(&self, name: Keyword) -> Option<AbsoluteColor> {
        self.system_colors.iter().find(|&&(known, _)| known == name).map(|&(_, color)| color)
    }
}
