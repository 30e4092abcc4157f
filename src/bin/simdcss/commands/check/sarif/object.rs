//! JSON objects for serde whose keys keep their order, and whose values may be made as they are
//! written. `serde_json::json!` would sort the keys, and hold all values at once.

use serde_core::ser::{Serialize, SerializeMap, Serializer};

/// `object! { "id": name, "cause"?: cause }`. A key with `?` takes an `Option`, and is left out for
/// `None`.
macro_rules! object {
    ($($fields:tt)*) => { $crate::commands::check::sarif::object::Object(fields!($($fields)*)) };
}

/// The fields as nested tuples: `(key, Some(value), (key, Some(value), ()))`.
macro_rules! fields {
    () => { () };
    ($key:literal: $value:expr $(, $($rest:tt)*)?) => { ($key, Some($value), fields!($($($rest)*)?)) };
    ($key:literal?: $value:expr $(, $($rest:tt)*)?) => { ($key, $value, fields!($($($rest)*)?)) };
}

pub(super) use {fields, object};

pub struct Object<F>(pub F);

pub trait Fields {
    fn write<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error>;
}

impl Fields for () {
    fn write<M: SerializeMap>(&self, _: &mut M) -> Result<(), M::Error> {
        Ok(())
    }
}

impl<V: Serialize, Rest: Fields> Fields for (&'static str, Option<V>, Rest) {
    fn write<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
        let (key, value, rest) = self;
        if let Some(value) = value {
            map.serialize_entry(key, value)?;
        }
        rest.write(map)
    }
}

impl<F: Fields> Serialize for Object<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        self.0.write(&mut map)?;
        map.end()
    }
}
