//! Takes the options of a call as the user wrote them, and gives the library's settings.
//! `src/options.ts` has their types.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use simdcss::grammar::Dialect;
use simdcss::{Decoder, Encoding, Idents, Parser, Policy};

use crate::message::{Argument, Arguments, Failure};

pub struct Options {
    pub parser: Parser,
    pub decoder: Decoder,
    pub validation: Validation,
    /// What `allow` and `deny` say, if either is given.
    pub policy: Option<Policy>,
}

/// The option `validate`.
#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    Rules,
    All,
}

/// All that a validator is made from. The names are without `@`, colons and parentheses.
#[derive(Clone, Default, PartialEq)]
pub struct Validation {
    pub level: Option<Level>,
    pub max_steps: Option<usize>,
    pub dialects: Vec<Dialect>,
    pub at_rules: Vec<String>,
    pub properties: Vec<String>,
    pub pseudos: Vec<String>,
    pub functions: Vec<String>,
}

impl Options {
    pub fn take(arguments: &mut Arguments) -> Result<Options, Failure> {
        let (parser, decoder, validation, policy) = Default::default();
        let mut options = Options { parser, decoder, validation, policy };
        for (name, value) in arguments.entries() {
            options.set(&Setting { name, value })?;
        }
        Ok(options)
    }

    fn set(&mut self, setting: &Setting) -> Result<(), Failure> {
        let Options { parser, decoder, validation, policy } = self;
        match &*setting.name {
            "encoding" => *decoder = decoder.protocol(setting.encoding()?),
            "environmentEncoding" => *decoder = decoder.environment(setting.encoding()?),
            "idents" => {
                let choices = [("spec", Idents::Spec), ("any", Idents::Any)];
                *parser = parser.idents(setting.either(choices)?);
            }
            "maxSize" => *parser = parser.max_size(setting.count()?),
            "maxDepth" => *parser = parser.max_depth(setting.count()?),
            "maxDiagnostics" => *parser = parser.max_diagnostics(setting.count()?),
            "maxSteps" => validation.max_steps = Some(setting.count()?),
            "validate" => {
                let choices = [("rules", Level::Rules), ("all", Level::All)];
                validation.level = Some(setting.either(choices)?);
            }
            "dialect" => {
                let known = Dialect::ALL.iter().map(|it| it.name());
                validation.dialects =
                    setting.each(Dialect::named).ok_or_else(|| setting.not_among(known))?;
            }
            "allowAtRule" => {
                validation.at_rules = setting.names(|it| it.strip_prefix('@').unwrap_or(it))?;
            }
            "allowProperty" => validation.properties = setting.names(|it| it)?,
            "allowPseudo" => {
                validation.pseudos =
                    setting.names(|it| it.trim_start_matches(':').trim_end_matches("()"))?;
            }
            "allowFunction" => {
                validation.functions = setting.names(|it| it.trim_end_matches("()"))?;
            }
            "allow" => *policy = Some(setting.applied_to(*policy, Policy::allow)?),
            "deny" => *policy = Some(setting.applied_to(*policy, Policy::deny)?),
            name => return Err(Failure::new("TypeError", format!("there is no option `{name}`"))),
        }
        Ok(())
    }
}

/// One option.
struct Setting {
    name: String,
    value: Argument,
}

impl Setting {
    fn must_be(&self, wanted: &str) -> Failure {
        Failure::new("TypeError", format!("`{}` must be {wanted}", self.name))
    }

    fn not_among<'n>(&self, known: impl Iterator<Item = &'n str>) -> Failure {
        self.must_be(&format!("one or several of {}", Vec::from_iter(known).join(", ")))
    }

    fn text(&self) -> Option<&str> {
        if let Argument::Text(text) = &self.value { Some(text) } else { None }
    }

    fn count(&self) -> Result<usize, Failure> {
        match self.value {
            Argument::Number(it) if it >= 0.0 && (it.is_infinite() || it % 1.0 == 0.0) => {
                Ok(it as usize)
            }
            _ => Err(self.must_be("a whole number of 0 or more")),
        }
    }

    fn encoding(&self) -> Result<Encoding, Failure> {
        let wanted = "a label of the Encoding Standard, such as utf-8, latin1 or shift_jis";
        self.text().and_then(Encoding::for_label).ok_or_else(|| self.must_be(wanted))
    }

    fn either<T: Copy>(&self, choices: [(&str, T); 2]) -> Result<T, Failure> {
        let found = choices.iter().find(|choice| Some(choice.0) == self.text());
        let wrong = || self.must_be(&format!("'{}' or '{}'", choices[0].0, choices[1].0));
        found.map(|choice| choice.1).ok_or_else(wrong)
    }

    /// What `read` makes of the one string or the several that are given.
    fn each<'s, T>(&'s self, read: impl Fn(&'s str) -> Option<T>) -> Option<Vec<T>> {
        let read = |it: &'s Argument| if let Argument::Text(it) = it { read(it) } else { None };
        match &self.value {
            Argument::List(members) => members.iter().map(read).collect(),
            one => Some(vec![read(one)?]),
        }
    }

    /// The names that are given. `bare` takes off the punctuation that each may be written with.
    fn names(&self, bare: fn(&str) -> &str) -> Result<Vec<String>, Failure> {
        let is_odd = |it: char| it.is_whitespace() || matches!(it, '@' | ',');
        let name = |text| Some(bare(text)).filter(|it| !it.is_empty() && !it.contains(is_odd));
        let names = self.each(|text| name(text).map(String::from));
        names.ok_or_else(|| self.must_be("a name or an array of names"))
    }

    fn applied_to(
        &self,
        policy: Option<Policy>,
        apply: fn(Policy, &str) -> Option<Policy>,
    ) -> Result<Policy, Failure> {
        let policy = policy.unwrap_or_default();
        let changed = self.each(Some).and_then(|names| names.into_iter().try_fold(policy, apply));
        changed.ok_or_else(|| self.not_among(Policy::names()))
    }
}
