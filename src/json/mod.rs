//! What every writer of JSON in this package shares: how a string is quoted, and the keys of each
//! node. The command uses it too. It is not part of the public interface, and can change.

pub mod shape;
mod string;

pub use string::{is_active, push_ascii_string, push_string};
