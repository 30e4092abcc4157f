//! `--validate`, which `parse`, `print` and `table` share. `check` has flags of its own, since its
//! settings files can stand for them.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{ArgMatches, ValueEnum};
use simdcss::grammar::Validator;
use simdcss::{Block, Error, Parsed, Stylesheet};

use crate::job::{Sheet, Tree};
use crate::kind::Kind;
use crate::terminal::note;

#[derive(clap::Args)]
pub struct Validation {
    /// Drop the rules that are not valid CSS, each with an error; --validate=all (with the =) drops declarations too
    #[arg(long, value_name = "WHAT", num_args = 0..=1, require_equals = true, default_missing_value = "rules")]
    validate: Option<Strictness>,

    /// With --validate, refuse a prelude or a value that takes more steps to match
    #[arg(long, value_name = "STEPS", default_value_t = 1_000_000, requires = "validate")]
    max_steps: usize,

    /// With --validate, keep the at-rules of this name unchecked, such as tailwind
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = at_rule_name, requires = "validate")]
    allow_at_rule: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Strictness {
    /// Selectors, and the shape, prelude and place of at-rules
    Rules,
    /// Also the names and values of properties and descriptors, and pseudo names
    All,
}

impl Strictness {
    pub fn validator(self) -> Validator {
        match self {
            Strictness::Rules => Validator::new(),
            Strictness::All => Validator::all(),
        }
    }
}

/// Why the call is wrong, if it has `--validate all` and there is no file of that name.
pub fn lacks_equals(call: &ArgMatches) -> Option<String> {
    let (_, options) = call.subcommand()?;
    options.try_get_one::<Strictness>("validate").ok()??;
    let paths = options.try_get_many::<PathBuf>("paths").ok()??;
    let is_meant =
        |word: &&str| Strictness::from_str(word, false).is_ok() && !Path::new(word).exists();
    let word = paths.filter_map(|path| path.to_str()).find(is_meant)?;
    Some(format!("there is no file '{word}'; write --validate={word}, with the ="))
}

/// The name of an at-rule, which may be given with its `@`.
pub fn at_rule_name(given: &str) -> Result<String, &'static str> {
    let name = given.strip_prefix('@').unwrap_or(given);
    let is_name = !name.is_empty() && !name.contains(|it: char| it.is_whitespace() || it == '@');
    is_name.then(|| name.into()).ok_or("expected the name of an at-rule, such as tailwind")
}

thread_local! {
    static VALIDATOR: RefCell<Option<Validator>> = const { RefCell::new(None) };
}

impl Validation {
    /// Parses `sheet` as what it is, and validates it if the call asks for that.
    pub fn parse<'a>(&self, sheet: &Sheet<'a>) -> Result<Tree<'a>, Error> {
        match sheet.is_attribute {
            true => self.attribute(sheet).map(Tree::Attribute),
            false => self.stylesheet(sheet).map(Tree::Stylesheet),
        }
    }

    pub fn stylesheet<'a>(&self, sheet: &Sheet<'a>) -> Result<Stylesheet<'a>, Error> {
        let Sheet { parser, arena, decoded, .. } = *sheet;
        self.apply(parser.parse_stylesheet(arena, decoded)?, |parsed, validator| {
            parser.validate(arena, parsed, validator)
        })
    }

    pub fn attribute<'a>(&self, sheet: &Sheet<'a>) -> Result<Parsed<'a, Block<'a>>, Error> {
        let Sheet { parser, arena, decoded, .. } = *sheet;
        self.apply(parser.parse_block_contents(arena, decoded)?, |parsed, validator| {
            let context = validator.style_attribute();
            parser.validate_block(arena, parsed, validator, context)
        })
    }

    pub fn is_on(&self) -> bool {
        self.validate.is_some()
    }

    fn apply<T>(
        &self,
        parsed: T,
        validate: impl FnOnce(T, &mut Validator) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Some(strictness) = self.validate else { return Ok(parsed) };
        VALIDATOR.with_borrow_mut(|kept| {
            validate(parsed, kept.get_or_insert_with(|| self.new_validator(strictness)))
        })
    }

    /// A new validator, if the call asks for one.
    pub fn validator(&self) -> Option<Validator> {
        self.validate.map(|strictness| self.new_validator(strictness))
    }

    fn new_validator(&self, strictness: Strictness) -> Validator {
        let validator = strictness.validator();
        let allowed = self.allow_at_rule.iter();
        allowed.fold(validator.max_steps(self.max_steps), |it, name| it.allow_at_rule(name))
    }

    /// The flag that asks for the same, after a space, or else nothing.
    pub fn flag(&self) -> &'static str {
        match self.validate {
            None => "",
            Some(Strictness::Rules) => " --validate",
            Some(Strictness::All) => " --validate=all",
        }
    }

    /// Refuses a call that asks to validate a `kind` of input that has no context.
    pub fn misfit(&self, kind: Kind) -> Option<ExitCode> {
        let fits =
            matches!(kind, Kind::Stylesheet | Kind::StylesheetContents | Kind::BlockContents);
        (self.is_on() && !fits).then(|| {
            let flag = self.flag().trim_start();
            note(format_args!(
                "{flag} needs --as stylesheet, stylesheet-contents or block-contents"
            ));
            ExitCode::from(crate::FAILED)
        })
    }
}
