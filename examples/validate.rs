//! Validates a stylesheet, with grammars for two properties, and lists the selectors that are left.
//!
//! ```text
//! cargo run --example validate -- examples/sample.css
//! ```

use simdcss::grammar::{Productions, SelectorParser, Validator};
use simdcss::{Arena, LineIndex, Parser, Rule};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("give the path of a stylesheet")?;
    let css = std::fs::read_to_string(path)?;

    let mut productions = Productions::new();
    productions.define("<margin-width>", "<length-percentage> | auto")?;
    let mut validator = Validator::new()
        .property("color", productions.compile("<color>")?)
        .property("margin", productions.compile("<margin-width>{1,4}")?);

    let (arena, parser) = (Arena::new(), Parser::new());
    let sheet = parser.validate(&arena, parser.parse_stylesheet(&arena, &css)?, &mut validator)?;
    let lines = LineIndex::new(&css);
    for diagnostic in sheet.diagnostics() {
        eprintln!("line {}: {diagnostic}", lines.position(diagnostic.span().start).line);
    }

    let mut selectors = SelectorParser::new();
    for rule in sheet.rules().filter(|rule| matches!(rule, Rule::Qualified(_))) {
        for selector in selectors.parse(rule.prelude())?.iter() {
            println!("{} {:?}", selector.specificity(), selector.source());
        }
    }
    Ok(())
}
