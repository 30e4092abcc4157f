//! `simdcss parse`

use std::process::ExitCode;

use simdcss::Item;

use crate::job::{Failure, Job, Sheet, Tally};
use crate::json::{Extras, Json, Line};
use crate::kind::Kind;
use crate::legacy;
use crate::output::Output;
use crate::run::Inputs;
use crate::validate::Validation;

const EXAMPLES: &str = "\
Examples:
  simdcss parse site.css
  simdcss parse --spans --comments site.css
  echo 'color: red; top: 0' | simdcss parse --as block-contents
  simdcss parse --syntax css2 old.css";

/// Print each stylesheet's tree and diagnostics as one line of JSON
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Parse {
    /// What the input is
    #[arg(long = "as", value_name = "KIND", default_value = "stylesheet")]
    kind: Kind,

    #[command(flatten)]
    extras: Extras,

    #[command(flatten)]
    syntax: legacy::Choice,

    #[command(flatten)]
    validation: Validation,

    #[command(flatten)]
    inputs: Inputs,
}

impl Parse {
    pub fn run(&self) -> ExitCode {
        self.validation.misfit(self.kind).unwrap_or_else(|| self.inputs.run(self).status(0))
    }
}

impl Job for Parse {
    fn sheet(&self, sheet: &Sheet<'_>, out: &mut Output<'_>) -> Result<Tally, Failure> {
        let Sheet { parser, arena, decoded: input, .. } = *sheet;
        let mut line = Line { json: Json { out, extras: self.extras }, sheet };
        if let Some(older) = self.syntax.older(sheet) {
            return older.parse(self.kind, line);
        }
        match self.kind {
            Kind::Stylesheet | Kind::StylesheetContents | Kind::RuleList => {
                let parsed = self.validation.parse(sheet)?;
                line.begin("rules");
                line.json.block(parsed.contents())?;
                line.json.end_sheet(sheet, parsed.diagnostics())
            }
            Kind::BlockContents | Kind::DeclarationList => {
                line.write("block", self.validation.attribute(sheet)?, Json::block)
            }
            Kind::Rule => line.optional("rule", parser.parse_rule(arena, input)?, |json, rule| {
                json.item(Item::Rule(rule))
            }),
            Kind::Declaration => {
                let parsed = parser.parse_declaration(arena, input)?;
                line.optional("declaration", parsed, |json, it| json.item(Item::Declaration(it)))
            }
            Kind::ComponentValue => {
                line.optional("value", parser.parse_component_value(arena, input)?, Json::value)
            }
            Kind::ComponentValues => {
                line.write("values", parser.parse_component_values(arena, input)?, Json::values)
            }
            Kind::CommaSeparated => {
                line.write("lists", parser.parse_comma_separated(arena, input)?, |json, lists| {
                    let mut is_first = true;
                    json.put("[");
                    for list in lists {
                        json.separate(&mut is_first);
                        json.values(list)?;
                    }
                    json.put("]");
                    Ok(())
                })
            }
        }?;
        Ok(Tally::default())
    }
}
