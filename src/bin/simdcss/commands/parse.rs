//! `simdcss parse`

use std::io;
use std::process::ExitCode;

use simdcss::{Item, Parsed};

use crate::job::{Failure, Job, Sheet, Tally};
use crate::json::{Extras, Json};
use crate::output::Output;
use crate::run::Inputs;

const EXAMPLES: &str = "\
Examples:
  simdcss parse site.css
  simdcss parse --spans --comments site.css
  echo 'color: red; top: 0' | simdcss parse --as block-contents";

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
    inputs: Inputs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Kind {
    /// A stylesheet; gives "rules"
    Stylesheet,
    /// The rules of a stylesheet; gives "rules"
    StylesheetContents,
    /// Declarations and rules, as in a style attribute; gives "block"
    BlockContents,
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

impl Parse {
    pub fn run(&self) -> ExitCode {
        self.inputs.run(self).status(0)
    }
}

impl Job for Parse {
    fn sheet(&self, sheet: &Sheet<'_>, out: &mut Output<'_>) -> Result<Tally, Failure> {
        let Sheet { parser, arena, decoded: input, .. } = *sheet;
        let mut line = Line { json: Json { out, extras: self.extras }, sheet };
        match self.kind {
            Kind::Stylesheet | Kind::StylesheetContents => {
                let parsed = sheet.parse()?;
                line.begin("rules");
                line.json.block(parsed.contents())?;
                line.json.end_sheet(sheet, parsed.diagnostics())
            }
            Kind::BlockContents => {
                line.write("block", parser.parse_block_contents(arena, input)?, Json::block)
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

/// The line of JSON for one input.
struct Line<'o, 's> {
    json: Json<'o, 's>,
    sheet: &'o Sheet<'o>,
}

impl<'o, 's> Line<'o, 's> {
    fn begin(&mut self, key: &str) {
        self.json.begin_sheet(self.sheet);
        [",\"", key, "\":"].into_iter().for_each(|piece| self.json.put(piece));
    }

    fn write<T: Clone>(
        &mut self,
        key: &str,
        parsed: Parsed<'_, T>,
        write: impl FnOnce(&mut Json<'o, 's>, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.begin(key);
        write(&mut self.json, parsed.value())?;
        self.json.end_sheet(self.sheet, parsed.diagnostics())
    }

    fn optional<T: Clone>(
        &mut self,
        key: &str,
        parsed: Parsed<'_, Option<T>>,
        write: impl FnOnce(&mut Json<'o, 's>, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.write(key, parsed, |json, value| match value {
            Some(value) => write(json, value),
            None => {
                json.put("null");
                Ok(())
            }
        })
    }
}
