//! What values mean: colours, numbers, conditions, shorthands and `var()`.

mod failure;
mod value;

mod color;
mod context;

mod color_methods;
mod numeric;

mod condition;
mod queries;

mod property;
mod variables;

pub use color::{Color, parse_color};
pub use condition::Condition;
pub use failure::TypedValueError;
pub use numeric::{Numeric, parse_numeric};
pub use property::{Property, longhands_of};
pub use queries::{
    ContainerQueries, ContainerQuery, MediaQueries, MediaQuery, Supports, parse_container_queries,
    parse_media_queries, parse_supports,
};
pub use variables::substitute;
