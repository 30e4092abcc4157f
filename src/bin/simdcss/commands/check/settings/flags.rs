//! The flags that a settings file can stand for.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use simdcss::Policy;
use simdcss::grammar::Dialect;

use super::choices::{Choices, NameKind};
use crate::validate::Strictness;

#[derive(clap::Args)]
#[command(next_help_heading = "Choosing what counts (also in simdcss.toml)")]
pub struct Flags {
    /// Do not report this code or cause, such as ie-hack; it can be a list with commas
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = names(), hide_possible_values = true)]
    allow: Vec<String>,

    /// Report this code or cause as an error; `warnings` denies all, and fails a run that checks
    /// nothing
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = names(), hide_possible_values = true)]
    deny: Vec<String>,

    /// Accept what this tool accepts; vue, svelte and astro also read such files in folders
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = dialects())]
    dialect: Vec<Dialect>,

    /// Report the rules that are not valid CSS; --validate=all (with the =) also declarations and
    /// dead CSS
    #[arg(long, value_name = "WHAT", num_args = 0..=1, require_equals = true, default_missing_value = "rules")]
    validate: Option<Strictness>,

    /// With --validate, refuse a prelude or a value that takes more steps to match [default:
    /// 1000000]
    #[arg(long, value_name = "STEPS")]
    max_steps: Option<usize>,

    /// With --validate, accept the at-rules of this name in any form, such as breakpoints
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = |it: &str| NameKind::AtRule.bare(it))]
    allow_at_rule: Vec<String>,

    /// With --validate, accept this property with any value, such as composes
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = |it: &str| NameKind::Property.bare(it))]
    allow_property: Vec<String>,

    /// With --validate, accept this pseudo-class or pseudo-element anywhere, such as ::deep
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = |it: &str| NameKind::Pseudo.bare(it))]
    allow_pseudo: Vec<String>,

    /// With --validate, accept each value that has this function, such as rem
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = |it: &str| NameKind::Function.bare(it))]
    allow_function: Vec<String>,

    /// Read no simdcss.toml
    #[arg(long)]
    pub no_config: bool,
}

/// clap refuses any other name with a suggestion, and completes these in a shell.
fn names() -> PossibleValuesParser {
    PossibleValuesParser::new(Policy::names())
}

fn dialects() -> impl TypedValueParser<Value = Dialect> {
    let names = PossibleValuesParser::new(Dialect::ALL.iter().map(|it| it.name()));
    names.try_map(|name| Dialect::named(&name).ok_or("no dialect has this name"))
}

impl Flags {
    pub fn choices(&self) -> Choices {
        let lists = [
            (NameKind::AtRule, &self.allow_at_rule),
            (NameKind::Property, &self.allow_property),
            (NameKind::Pseudo, &self.allow_pseudo),
            (NameKind::Function, &self.allow_function),
        ];
        let names =
            lists.iter().flat_map(|&(kind, list)| list.iter().map(move |it| (kind, it.clone())));
        Choices {
            allow: self.allow.clone(),
            deny: self.deny.clone(),
            dialects: self.dialect.clone(),
            validate: self.validate.map(Some),
            max_steps: self.max_steps,
            names: names.collect(),
        }
    }

    /// A flag that is given and means nothing without `--validate`, if that is not given.
    pub fn lacking_validate(&self) -> Option<&'static str> {
        let flags = [
            ("--max-steps", self.max_steps.is_some()),
            ("--allow-at-rule", !self.allow_at_rule.is_empty()),
            ("--allow-property", !self.allow_property.is_empty()),
            ("--allow-pseudo", !self.allow_pseudo.is_empty()),
            ("--allow-function", !self.allow_function.is_empty()),
        ];
        flags.into_iter().find(|it| it.1 && self.validate.is_none()).map(|(flag, _)| flag)
    }
}
