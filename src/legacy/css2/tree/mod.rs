//! The typed tree, as small `Copy` handles over the flat array of `layout`.

mod declaration;
mod rule;
mod selector;

pub use declaration::{Declaration, Term};
pub use rule::{Charset, FontFace, Import, Media, Page, Rule, RuleSet, Stylesheet};
pub use selector::{Combinator, Qualifier, QualifierKind, Selector, SimpleSelector};

/// Declares handles that hold a node and know where they are.
macro_rules! handles {
    ($($(#[$doc:meta])* $handle:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $handle<'a>(pub(in crate::legacy::css2) crate::legacy::css2::layout::Node<'a>);

        crate::tree::located!($handle, "Its bytes in the source, without the whitespace after it.");

        impl<'a> $handle<'a> {
            fn tape(self) -> &'a crate::legacy::tape::Tape<'a> {
                self.0.tree.tape
            }

            fn extent(self) -> core::ops::Range<u32> {
                self.0.extent()
            }
        }
    )*};
}
use handles;
