//! What is counted: the totals and the tables, each with its key in the JSON.

macro_rules! keys {
    ($(#[$doc:meta])* $type:ident { $($key:ident, $name:literal, $meaning:literal;)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $(#[doc = concat!("`", $name, "`: ", $meaning, ".")] $key,)*
        }

        impl $type {
            /// All of them. Later releases may add more.
            pub const ALL: &'static [$type] = &[$($type::$key,)*];

            /// Its key in the JSON.
            pub fn name(self) -> &'static str {
                match self {
                    $($type::$key => $name,)*
                }
            }
        }
    };
}

keys! {
    /// A number in [`Stats`](super::Stats).
    Total {
        Sheets, "sheets", "every body that was added, empty and repeated ones too";
        StyleAttributes, "style_attributes", "the sheets that are `style` attributes";
        Truncated, "truncated", "the sheets from a record that was stored only in part";
        Bytes, "bytes", "the size of the sheets, before decoding";
        Rules, "rules", "rules of both kinds, at any depth";
        Selectors, "selectors", "the complex selectors of valid selector lists";
        InvalidSelectors, "invalid_selectors", "style rules whose selector list is not valid";
        Declarations, "declarations", "declarations at any depth, descriptors too";
        Important, "important", "declarations with `!important`";
        Errors, "errors", "parse errors";
        Warnings, "warnings", "warnings";
    }
}

keys! {
    /// A table in [`Stats`](super::Stats). Names are in ASCII lower case where CSS ignores case.
    Table {
        Properties, "properties", "the names of declarations, but for custom properties";
        CustomProperties, "custom_properties", "the declared names that start with `--`";
        AtRules, "at_rules", "their names, without the `@`";
        Functions, "functions", "those in values and at-rule preludes, with unquoted `url()`";
        Units, "units", "those in values and at-rule preludes, with `%`";
        PseudoClasses, "pseudo_classes", "their names, without the colon";
        PseudoElements, "pseudo_elements", "their names, whether with one colon or two";
        MediaFeatures, "media_features", "the features tested by `@media` and `@import`";
        VendorPrefixes, "vendor_prefixes", "such as `-moz-`, on the names above and on keywords";
        Specificity, "specificity", "that of each selector, as `ids,classes,types`";
        NestingDepth, "nesting_depth", "for each rule, how many rules are around it";
        Diagnostics, "diagnostics", "parse errors and warnings by code";
        Encodings, "encodings", "the encoding of each sheet";
    }
}
