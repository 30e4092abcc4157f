//! The features that a query can test, from `tables/webref-facts.txt` and `tables/device.txt`.

#[derive(Debug)]
pub struct Definition {
    pub name: &'static str,
    /// Whether it can be compared with `<` and `>`, and has forms with `min-` and `max-`.
    pub is_range: bool,
    pub takes: Takes,
    /// The keywords that it takes, beside or in place of a number.
    pub keywords: &'static [&'static str],
    pub default: Setting,
}

/// The type of a feature's values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Takes {
    Length,
    Resolution,
    Ratio,
    Number,
    Integer,
    /// 0 or 1.
    MqBoolean,
    Keyword,
}

/// What a feature is on a device.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Setting {
    Unset,
    /// The same as the feature of this name.
    Like(&'static str),
    /// In the canonical unit. A ratio is its quotient.
    Number(f64),
    /// A bit for each of the definition's keywords that matches.
    Keywords(u32),
}

include!(concat!(env!("OUT_DIR"), "/query_features.rs"));

impl Setting {
    /// The `orientation` of a box. A square is `portrait`, which is the first keyword.
    pub fn orientation(width: f64, height: f64) -> Setting {
        Setting::Keywords(if height >= width { 0b01 } else { 0b10 })
    }
}
