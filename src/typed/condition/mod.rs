//! The conditions of `@media`, `@container` and `@supports`. It takes a prelude, and gives a tree
//! that can be read and evaluated.
//!
//! All three join their tests with `not`, `and` and `or`, which is the `logic`. The tests of `media`
//! and `container` are each a `feature`, compared with a `device` or a container's size.

mod logic;

mod definition;
mod feature;

mod device;

mod container;
mod media;
mod supports;

pub use container::{ContainerQueries, ContainerQuery, parse_container_queries};
pub use device::Device;
pub use feature::{Comparison, Feature, FeatureValue};
pub use logic::Condition;
pub use media::{MediaQueries, MediaQuery, parse_media_queries};
pub use supports::{SupportsTest, parse_supports};
