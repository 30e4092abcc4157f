//! Compiles `tables/media.txt`.

use super::names;
use crate::table;

/// `MEDIA_TYPES`, and `MEDIA_FEATURES` with the name and the kind of each feature.
pub fn generate() -> String {
    let (mut types, mut features) = (String::new(), String::new());
    for line in table::lines("media.txt") {
        let (kind, names) = line.split_once(' ').unwrap_or_else(|| panic!("media.txt: {line}"));
        for name in names.split_whitespace() {
            match kind {
                "type" => types += &format!("{name:?},"),
                _ => features += &format!("({name:?}, FeatureKind::{}),", names::variant(kind)),
            }
        }
    }
    format!(
        "pub static MEDIA_TYPES: &[&str] = &[{types}];
        static MEDIA_FEATURES: &[(&str, FeatureKind)] = &[{features}];\n"
    )
}
