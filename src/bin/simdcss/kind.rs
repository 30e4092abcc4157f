//! What `parse --as` can take its input for: one kind for each entry point.

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Kind {
    /// A stylesheet; gives "rules"
    Stylesheet,
    /// The rules of a stylesheet; gives "rules"
    StylesheetContents,
    /// Declarations and rules, as in a style attribute; gives "block"
    BlockContents,
    /// With --syntax css3-2013, a list of rules; gives "rules"
    RuleList,
    /// With an older --syntax, as in a style attribute; gives "declarations"
    DeclarationList,
    /// One rule; gives "rule", which is null if there is not exactly one
    Rule,
    /// One declaration; gives "declaration" or null
    Declaration,
    /// One component value; gives "value" or null
    ComponentValue,
    /// A list of component values; gives "values"
    ComponentValues,
    /// Lists of component values between commas; gives "lists"
    CommaSeparated,
}
