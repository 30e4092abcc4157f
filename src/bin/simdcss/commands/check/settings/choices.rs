//! What to check and what to report, as flags or a settings file choose it.

use std::sync::Arc;

use simdcss::Policy;
use simdcss::grammar::{Checker, Dialect, Validator};

use crate::validate::Strictness;

/// The kinds of name that a user can allow one by one.
#[derive(Clone, Copy, PartialEq)]
pub enum NameKind {
    AtRule,
    Property,
    Pseudo,
    Function,
}

impl NameKind {
    /// `given` without what marks its kind, if it is a name: `deep` for `:deep()`.
    pub fn bare(self, given: &str) -> Result<String, &'static str> {
        let uncalled = given.strip_suffix("()").unwrap_or(given);
        let (name, expected) = match self {
            NameKind::AtRule => return crate::validate::at_rule_name(given),
            NameKind::Property => (given, "expected the name of a property, such as composes"),
            NameKind::Pseudo => {
                (uncalled.trim_start_matches(':'), "expected the name of a pseudo, such as :deep")
            }
            NameKind::Function => (uncalled, "expected the name of a function, such as theme"),
        };
        let is_in_name = |it: char| it.is_alphanumeric() || matches!(it, '-' | '_');
        (!name.is_empty() && name.chars().all(is_in_name)).then(|| name.into()).ok_or(expected)
    }
}

/// The choices of one source: the flags, a file, or one of its overrides. Its names are known to be
/// right.
#[derive(Clone, Default)]
pub struct Choices {
    pub allow: Vec<String>,
    pub deny: Vec<String>,
    pub dialects: Vec<Dialect>,
    /// It is `Some(None)` if validation is turned off.
    pub validate: Option<Option<Strictness>>,
    pub max_steps: Option<usize>,
    pub names: Vec<(NameKind, String)>,
}

impl Choices {
    /// A name that is both allowed and denied, which makes the choices wrong.
    pub fn contradiction(&self) -> Option<&str> {
        self.allow.iter().find(|name| self.deny.contains(name)).map(String::as_str)
    }
}

/// All the choices for one file together.
#[derive(Clone, Default)]
pub struct Settings {
    pub policy: Policy,
    /// Whether the last word on `warnings` was to deny them.
    pub denies_warnings: bool,
    pub dialects: Vec<Dialect>,
    pub recipe: Recipe,
}

/// The part of the settings that a [`Checker`] is made for, and keeps.
#[derive(Clone, Default, PartialEq)]
pub struct Recipe {
    validate: Option<Strictness>,
    max_steps: Option<usize>,
    names: Vec<(NameKind, String)>,
}

impl Settings {
    /// Lists are added up. Where two `sources` disagree, the later one wins.
    pub fn of<'c>(sources: impl IntoIterator<Item = &'c Choices>) -> Arc<Settings> {
        const KNOWN: &str = "the names of choices are those of a policy";
        let mut all = Settings::default();
        for choices in sources {
            for name in &choices.allow {
                all.policy = all.policy.allow(name).expect(KNOWN);
                all.denies_warnings &= name != "warnings";
            }
            for name in &choices.deny {
                all.policy = all.policy.deny(name).expect(KNOWN);
                all.denies_warnings |= name == "warnings";
            }
            all.dialects.extend(&choices.dialects);
            let recipe = &mut all.recipe;
            recipe.validate = choices.validate.unwrap_or(recipe.validate);
            recipe.max_steps = choices.max_steps.or(recipe.max_steps);
            recipe.names.extend_from_slice(&choices.names);
        }
        Arc::new(all)
    }
}

impl Recipe {
    /// A new checker, with no dialect yet.
    pub fn checker(&self) -> Checker {
        let checker = self.validator().map_or_else(Checker::new, Checker::validating);
        checker.naming_dialects(|dialect| format!("`--dialect {dialect}`"))
    }

    fn validator(&self) -> Option<Validator> {
        let validator = self.validate?.validator();
        let validator = self.max_steps.into_iter().fold(validator, Validator::max_steps);
        Some(self.names.iter().fold(validator, |validator, (kind, name)| match kind {
            NameKind::AtRule => validator.allow_at_rule(name),
            NameKind::Property => validator.allow_property(name),
            NameKind::Pseudo => validator.allow_pseudo(name),
            NameKind::Function => validator.allow_function(name),
        }))
    }
}
