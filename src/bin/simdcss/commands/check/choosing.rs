//! `--allow` and `--deny`.

use clap::builder::PossibleValuesParser;
use simdcss::Policy;

#[derive(clap::Args)]
pub struct Choosing {
    /// Do not report this code or cause, such as ie-hack; it can be a list with commas
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = names(), hide_possible_values = true)]
    allow: Vec<String>,

    /// Report this code or cause as an error; `warnings` denies all, and fails a run that checks
    /// nothing
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = names(), hide_possible_values = true)]
    deny: Vec<String>,
}

/// clap refuses any other name with a suggestion, and completes these in a shell.
fn names() -> PossibleValuesParser {
    PossibleValuesParser::new(Policy::names())
}

impl Choosing {
    /// The policy, or why the call is wrong.
    pub fn policy(&self) -> Result<Policy, String> {
        if let Some(name) = self.allow.iter().find(|name| self.deny.contains(name)) {
            return Err(format!("'{name}' is given to both --allow and --deny"));
        }
        const KNOWN: &str = "clap takes only the names of a policy";
        let allow = |policy: Policy, name: &String| policy.allow(name).expect(KNOWN);
        let deny = |policy: Policy, name: &String| policy.deny(name).expect(KNOWN);
        Ok(self.deny.iter().fold(self.allow.iter().fold(Policy::new(), allow), deny))
    }

    pub fn denies_warnings(&self) -> bool {
        self.deny.iter().any(|name| name == "warnings")
    }
}
