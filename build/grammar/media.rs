//! Compiles `tables/media.txt`.

use super::names;
use crate::table;

/// `MEDIA_TYPES`, `IMPORT_WORDS`, and `MEDIA_FEATURES` with the name, the kind and the keywords of
/// each feature. Of those, `SHARED_FEATURES` are also a container's, and `CONTAINER_FEATURES` only.
pub fn generate() -> String {
    let (mut types, mut import_words, mut features) = <(String, String, String)>::default();
    let (mut shared, mut of_containers) = <(String, String)>::default();
    for line in table::lines("media.txt") {
        let (kind, rest) = line.split_once(' ').unwrap_or_else(|| panic!("media.txt: {line}"));
        let (names, keywords) = rest.split_once('=').unwrap_or((rest, ""));
        let keywords = Vec::from_iter(keywords.split_whitespace());
        for name in names.split_whitespace() {
            match kind {
                "type" => types += &format!("{name:?},"),
                "import" => import_words += &format!("{name:?},"),
                "container" => shared += &format!("{name:?},"),
                "only-container" => of_containers += &format!("{name:?},"),
                _ => {
                    let kind = names::variant(kind);
                    features += &format!("({name:?}, FeatureKind::{kind}, &{keywords:?}),");
                }
            }
        }
    }
    format!(
        "pub static MEDIA_TYPES: &[&str] = &[{types}];
        pub static IMPORT_WORDS: &[&str] = &[{import_words}];
        static SHARED_FEATURES: &[&str] = &[{shared}];
        static CONTAINER_FEATURES: &[&str] = &[{of_containers}];
        static MEDIA_FEATURES: &[(&str, FeatureKind, &[&str])] = &[{features}];\n"
    )
}
