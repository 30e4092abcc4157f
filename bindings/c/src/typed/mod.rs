//! What values mean: colours, numbers, shorthands, conditions and `var()`.

mod error;

mod color;
mod context;
mod numeric;

mod condition;
mod device;
mod queries;

mod shorthand;
mod variables;
