//! The headers of a response in HAR: `[{"name": "Content-Type", "value": "text/css"}, …]`.
//!
//! They go straight into [`Headers`]. As a tree of JSON values, a long list of short headers would
//! take nearly a hundred times the memory of its text. As in HTTP, a malformed one is passed over.

use alloc::string::String;
use core::fmt;

use serde_core::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::headers::Headers;

impl<'a> Deserialize<'a> for Headers {
    fn deserialize<D: Deserializer<'a>>(from: D) -> Result<Headers, D::Error> {
        from.deserialize_seq(Headers::default())
    }
}

impl<'a> Visitor<'a> for Headers {
    type Value = Headers;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of headers")
    }

    fn visit_seq<S: SeqAccess<'a>>(mut self, mut list: S) -> Result<Headers, S::Error> {
        while let Some(item) = list.next_element()? {
            if let Json::Header { name, value } = item {
                self.push(&name, &value);
            }
        }
        Ok(self)
    }
}

/// Any JSON value, of which only what a header is made of is kept.
enum Json {
    Text(String),
    Header { name: String, value: String },
    Other,
}

impl<'a> Deserialize<'a> for Json {
    fn deserialize<D: Deserializer<'a>>(from: D) -> Result<Json, D::Error> {
        from.deserialize_any(Json::Other)
    }
}

impl<'a> Visitor<'a> for Json {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(Json::Text(Headers::cut(text).into()))
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Json, M::Error> {
        let (mut name, mut value) = (Json::Other, Json::Other);
        while let Some(Json::Text(key)) = map.next_key()? {
            match &*key {
                "name" => name = map.next_value()?,
                "value" => value = map.next_value()?,
                _ => {
                    map.next_value::<IgnoredAny>()?;
                }
            }
        }
        Ok(match (name, value) {
            (Json::Text(name), Json::Text(value)) => Json::Header { name, value },
            _ => Json::Other,
        })
    }

    fn visit_seq<S: SeqAccess<'a>>(self, list: S) -> Result<Json, S::Error> {
        IgnoredAny.visit_seq(list).map(|_| Json::Other)
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Other)
    }

    fn visit_bool<E>(self, _: bool) -> Result<Json, E> {
        Ok(Json::Other)
    }

    fn visit_i64<E>(self, _: i64) -> Result<Json, E> {
        Ok(Json::Other)
    }

    fn visit_u64<E>(self, _: u64) -> Result<Json, E> {
        Ok(Json::Other)
    }

    fn visit_f64<E>(self, _: f64) -> Result<Json, E> {
        Ok(Json::Other)
    }
}
