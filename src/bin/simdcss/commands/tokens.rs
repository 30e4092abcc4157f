//! `simdcss tokens`

use std::process::ExitCode;

use simdcss::TokenKind;

use crate::job::{Failure, Job, Sheet, Tally};
use crate::json::{Extras, Json};
use crate::legacy;
use crate::output::Output;
use crate::run::Inputs;

const EXAMPLES: &str = "\
Examples:
  echo 'a { top: 1px }' | simdcss tokens
  simdcss tokens --spans --comments site.css";

/// Print one token a line, as JSON
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Tokens {
    #[command(flatten)]
    extras: Extras,

    #[command(flatten)]
    syntax: legacy::Choice,

    #[command(flatten)]
    inputs: Inputs,
}

impl Tokens {
    pub fn run(&self) -> ExitCode {
        self.inputs.run(self).status(0)
    }
}

impl Job for Tokens {
    fn sheet(&self, sheet: &Sheet<'_>, out: &mut Output<'_>) -> Result<Tally, Failure> {
        out.notes.extend(sheet.decoded.warning().map(|it| format!("{}: {it}", sheet.source)));
        let mut json = Json { out, extras: self.extras };
        if let Some(older) = self.syntax.older(sheet) {
            return older.tokens(sheet, json);
        }
        for token in sheet.parser.tokenize(sheet.arena, sheet.decoded.text())? {
            if self.extras.comments || token.kind() != TokenKind::Comment {
                json.begin_token(token);
                json.end_token_line(sheet)?;
            }
        }
        Ok(Tally::default())
    }
}
