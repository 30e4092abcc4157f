//! The causes: stable names for cases that a code alone does not tell apart.

use core::fmt;

macro_rules! causes {
    ($($(#[$doc:meta])* $cause:ident, $name:literal;)*) => {
        /// What led to a [`Diagnostic`](crate::Diagnostic), where that is known more exactly than
        /// its [`Code`](crate::Code) says. Its name is stable. One cause can lead to several codes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Cause {
            $(#[doc = concat!("`", $name, "`:")] $(#[$doc])* $cause,)*
        }

        impl Cause {
            pub(super) const ALL: &[Cause] = &[$(Cause::$cause,)*];

            /// The name in the command's output, such as `ie-hack`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Cause::$cause => $name,)*
                }
            }
        }
    };
}

causes! {
    /// it is wrong on purpose, so that only an old Internet Explorer reads it, as `*zoom: 1` is.
    IeHack, "ie-hack";
    /// a declaration such as `$gap: 1em` was not compiled to CSS.
    SassVariable, "sass-variable";
    /// `//` was taken for the start of a comment. The warning about the `//` itself has the code
    /// of this name.
    LineComment, "line-comment";
    /// no `:` follows the name of a property.
    MissingColon, "missing-colon";
    /// what stands before a `:` is not one name.
    InvalidName, "invalid-name";
    /// declarations stand where only rules can, as at the top level of a stylesheet.
    OutsideRule, "outside-rule";
    /// no standard has this property, or gives its at-rule this descriptor.
    UnknownProperty, "unknown-property";
    /// the value does not fit its property, descriptor or media feature.
    InvalidValue, "invalid-value";
    /// a media query asks for a medium that does not exist.
    UnknownMediaType, "unknown-media-type";
    /// a media query asks for a size that is below zero, or above one bound and below a smaller one.
    EmptyRange, "empty-range";
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
