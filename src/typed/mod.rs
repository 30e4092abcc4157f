//! What values mean: numbers and math, colours, shorthands, conditions and `var()`.
//!
//! | To | Use |
//! |---|---|
//! | Get a length in pixels, or any number or `calc()` in its canonical unit | [`parse_numeric`] |
//! | Get a colour in its own space, or in sRGB | [`parse_color`] |
//! | Say what `em`, `%`, `vw` and `currentcolor` stand for | [`ValueContext`] |
//! | Split a shorthand into longhands | [`Splitter`] |
//! | Tell whether a rule applies | [`parse_media_queries`], [`parse_supports`], [`parse_container_queries`] |
//! | Replace `var()` | [`substitute`] |
//! | Know what is inherited, and the initial values | The methods of [`Property`](crate::grammar::Property) |
//!
//! Each reads a part of a finished tree, and fails with a [`ValueError`]. The cascade and the
//! matching of selectors are left to the caller.

mod absolute_color;

mod context;
mod error;
mod reader;

mod numeric;

mod color;

mod properties;

mod variables;

mod condition;
mod shorthand;

pub use absolute_color::AbsoluteColor;
pub use absolute_color::space::ColorSpace;
pub use color::{Color, parse_color};
pub use condition::{
    Comparison, Condition, ContainerQueries, ContainerQuery, Device, Feature, FeatureValue,
    MediaQueries, MediaQuery, SupportsTest, parse_container_queries, parse_media_queries,
    parse_supports,
};
pub use context::ValueContext;
pub use error::{ValueError, ValueErrorKind};
pub use numeric::{Numeric, NumericKind, parse_numeric};
pub use reader::OneValue;
pub use shorthand::{Longhand, Splitter};
pub use variables::substitute;
