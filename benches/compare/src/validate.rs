//! The job of parsing and validating, beside lightningcss, which also checks values as it parses.

use simdcss::grammar::Validator;
use simdcss::{Arena, Parser};

use crate::jobs::{Contender, Role, heavy};

pub fn contenders<'i>() -> Vec<Contender<'i>> {
    let lightningcss = || Box::new(|css| heavy::lightningcss(&mut (), css)) as _;
    vec![
        ours("simdcss --validate=all", Validator::all),
        ours("simdcss --validate", Validator::new),
        Contender {
            name: "lightningcss".into(),
            role: Role::Baseline,
            start: Box::new(lightningcss),
        },
    ]
}

/// It keeps its arena and its validator from one input to the next, as the command does.
fn ours<'i>(name: &str, validator: fn() -> Validator) -> Contender<'i> {
    let start = move || {
        let (parser, mut arena, mut validator) = (Parser::new(), Arena::new(), validator());
        Box::new(move |css| {
            arena.reset();
            let sheet = parser.parse_stylesheet(&arena, css).expect("within the limits");
            let valid = parser.validate(&arena, sheet, &mut validator).expect("within the limits");
            valid.diagnostics().len()
        }) as _
    };
    Contender { name: name.into(), role: Role::Simdcss, start: Box::new(start) }
}
