//! The colours that have names.

use crate::grammar::Keyword;

/// What an ident in `tables/colors.txt` stands for.
pub enum ColorName {
    /// Red, green, blue and alpha, from the highest byte down.
    Fixed(u32),
    /// A system colour, with the one that has replaced it or else itself.
    System(Keyword),
}

include!(concat!(env!("OUT_DIR"), "/color_names.rs"));

pub fn is_system_color(name: Keyword) -> bool {
    matches!(color_name(name), Some(ColorName::System(_)))
}
