//! The tree (section 5.2), as small `Copy` handles over the flat arrays of `layout`.

mod block;
mod component;
mod declaration;
mod descent;
pub(crate) mod dropped;
pub(crate) mod layout;
mod rule;
#[cfg(any(feature = "stats", feature = "tables"))]
mod short_cuts;
mod stylesheet;
mod values;
mod walk;

pub use block::{Block, Item, Items, Rules};
pub use component::{Bracket, ComponentValue, Function, SimpleBlock};
pub use declaration::Declaration;
pub use descent::Descent;
pub use rule::{AtRule, QualifiedRule, Rule};
pub use stylesheet::Stylesheet;
pub use values::{CommaSeparated, ValueIter, Values};
pub use walk::{Node, Walk};

/// Gives a handle that has the methods `tape` and `extent` its `span`, `source` and `Debug`.
/// `Debug` shows the source and not the children, so it does not recurse.
macro_rules! located {
    ($handle:ident, $span_doc:literal) => {
        impl<'a> $handle<'a> {
            #[doc = $span_doc]
            #[inline]
            pub fn span(self) -> core::ops::Range<usize> {
                self.tape().span(self.extent())
            }

            /// The text of [`span`](Self::span), as it is written.
            #[inline]
            pub fn source(self) -> &'a str {
                &self.tape().source()[self.span()]
            }
        }

        impl core::fmt::Debug for $handle<'_> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                write!(f, "{}({:?}, {:?})", stringify!($handle), self.span(), self.source())
            }
        }
    };
}
pub(crate) use located;
