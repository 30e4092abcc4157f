//! Compiles the features that `@media` and `@container` can test, with `tables/device.txt`.

use std::collections::BTreeMap;

use super::facts::Facts;
use super::split_entry;
use crate::grammar::variant;
use crate::table;

/// `MEDIA_FEATURES` and `CONTAINER_FEATURES`, with the `Definition` of each.
pub fn generate(facts: &Facts) -> String {
    let (lines, mut defaults) = (table::lines("device.txt"), BTreeMap::new());
    for (names, value) in lines.iter().map(|line| split_entry(line)) {
        defaults.extend(names.into_iter().map(|name| (name, value)));
    }
    let (mut media, mut container) = (String::new(), String::new());
    for (full_name, (is_range, syntax)) in &facts.features {
        let (rule, name) = full_name.split_once('/').expect(full_name);
        let list = match rule {
            "@media" => &mut media,
            // The others of `@container` are not about size, and stand in functions.
            _ if *is_range || name == "orientation" => &mut container,
            _ => continue,
        };
        let (types, keywords): (Vec<_>, Vec<_>) =
            syntax.split(" | ").partition(|it| it.starts_with('<'));
        let takes =
            types.first().map_or("Keyword".into(), |it| variant(it.trim_matches(['<', '>'])));
        let default = match defaults.get(name).map(|&value| (value, value.parse::<f64>())) {
            None => "Unset".into(),
            Some((_, Ok(number))) => format!("Number({number:?})"),
            Some((other, _)) if other.starts_with('<') => {
                format!("Like({:?})", other.trim_matches(['<', '>']))
            }
            Some(("", _)) => "Keywords(0)".into(),
            Some((word, _)) => {
                format!(
                    "Keywords(1 << {})",
                    keywords.iter().position(|&it| it == word).expect(word)
                )
            }
        };
        *list += &format!(
            "Definition {{
                name: {name:?}, is_range: {is_range}, takes: Takes::{takes},
                keywords: &{keywords:?}, default: Setting::{default},
            }},\n"
        );
    }
    format!(
        "pub static MEDIA_FEATURES: &[Definition] = &[{media}];
        pub static CONTAINER_FEATURES: &[Definition] = &[{container}];\n"
    )
}
