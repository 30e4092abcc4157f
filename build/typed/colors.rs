//! Compiles `tables/colors.txt`.

use crate::grammar::variant;
use crate::table;

/// The function `color_name`, which gives what a keyword stands for.
pub fn generate() -> String {
    let mut arms = String::new();
    for line in table::lines("colors.txt") {
        let words: Vec<_> = line.split_whitespace().collect();
        let meaning = match words[..] {
            [name, "system"] | [_, "system", name] => format!("System(Keyword::{})", variant(name)),
            [_, hex] => format!("Fixed(0x{:f<8})", hex.trim_start_matches('#')),
            _ => panic!("colors.txt: {line}"),
        };
        arms += &format!("Keyword::{} => ColorName::{meaning},\n", variant(words[0]));
    }
    format!(
        "#[inline]
        pub fn color_name(name: Keyword) -> Option<ColorName> {{
            Some(match name {{ {arms} _ => return None }})
        }}\n"
    )
}
