//! Converts a dimension to its canonical unit. The fixed sizes are in `tables/units.txt`; the
//! others come from the context (CSS Values 4, section 6.1, and CSS Conditional 5, section 7).

use crate::grammar::Unit;
use crate::grammar::names::UnitSize;
use crate::typed::context::Size;
use crate::typed::reader::Reader;

impl Reader<'_> {
    /// So many of `unit`, in the canonical unit.
    #[inline]
    pub(super) fn convert(&mut self, value: f64, unit: Unit) -> f64 {
        match unit.size() {
            UnitSize::Fixed(_) => {
                // Dividing last makes `350ms` exactly `.35s`.
                let (dividend, divisor) = unit.fraction();
                value * dividend / divisor
            }
            UnitSize::Font => value * self.size(font_size(unit)),
            UnitSize::Viewport | UnitSize::Container => value * self.side(unit) / 100.0,
        }
    }

    /// The side of a box of which `unit` is a hundredth. Its name says which: `svmin` is the box
    /// `sv`, the small viewport, and the side `min`.
    fn side(&mut self, unit: Unit) -> f64 {
        use Size::*;
        const VIEWPORT: [Size; 2] = [ViewportWidth, ViewportHeight];
        let (own, fallback, side) = match unit.name().as_bytes() {
            [b'c', b'q', side @ ..] => ([ContainerWidth, ContainerHeight], None, side),
            [b's', b'v', side @ ..] => {
                ([SmallViewportWidth, SmallViewportHeight], Some(VIEWPORT), side)
            }
            [b'd', b'v', side @ ..] => {
                ([DynamicViewportWidth, DynamicViewportHeight], Some(VIEWPORT), side)
            }
            [b'l', b'v', side @ ..] | [_, side @ ..] | side => (VIEWPORT, None, side),
        };
        let inline_axis = usize::from(self.context.is_vertical);
        let mut along = |axis: usize| match (self.context.size(own[axis]), fallback) {
            (None, Some(fallback)) => self.size(fallback[axis]),
            _ => self.size(own[axis]),
        };
        match side {
            b"w" => along(0),
            b"h" => along(1),
            b"i" => along(inline_axis),
            b"b" => along(1 - inline_axis),
            b"min" => along(0).min(along(1)),
            _ => along(0).max(along(1)),
        }
    }
}

#[inline]
fn font_size(unit: Unit) -> Size {
    match unit {
        Unit::Rem => Size::Rem,
        Unit::Ex => Size::Ex,
        Unit::Rex => Size::Rex,
        Unit::Ch => Size::Ch,
        Unit::Rch => Size::Rch,
        Unit::Cap => Size::Cap,
        Unit::Rcap => Size::Rcap,
        Unit::Ic => Size::Ic,
        Unit::Ric => Size::Ric,
        Unit::Lh => Size::Lh,
        Unit::Rlh => Size::Rlh,
        _ => Size::Em,
    }
}
