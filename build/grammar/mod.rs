//! Compiles the tables of the feature `grammar`: names get ids and perfect hashes, and the
//! published grammars are merged with their corrections.

mod at_rules;
#[cfg(feature = "tables")]
mod color_places;
mod dialects;
#[path = "../../src/grammar/names/hash.rs"]
mod hash;
mod math;
mod media;
mod names;
mod pseudos;
mod standard;
mod units;

#[cfg(feature = "typed")]
pub use names::variant;
use standard::Standard;

/// The name and the code of each file to generate.
pub fn generate() -> Vec<(&'static str, String)> {
    let standard = Standard::read();
    let mut keywords = standard.keywords();
    keywords.extend(math::words());
    let keywords: Vec<_> = keywords.iter().map(String::as_str).collect();

    let ids = [
        names::enumeration("Property", "PROPERTIES", &standard.properties()),
        standard.generate_aliases(),
        names::enumeration("Keyword", "KEYWORDS", &keywords),
        units::generate(),
    ];
    vec![
        ("ids.rs", ids.concat()),
        ("standard.rs", standard.generate()),
        ("math.rs", math::generate()),
        ("media.rs", media::generate()),
        ("pseudos.rs", pseudos::generate()),
        ("at_rules.rs", at_rules::generate()),
        ("dialects.rs", dialects::generate()),
        #[cfg(feature = "tables")]
        ("color_places.rs", color_places::generate(&standard)),
    ]
}
