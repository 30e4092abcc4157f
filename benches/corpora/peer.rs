//! Counts only the properties, with cssparser. It builds nothing, skips each prelude, and has the
//! UTF-8 check and the hash function that simdcss has.

use std::collections::HashMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use cssparser::{
    AtRuleParser, CowRcStr, DeclarationParser, ParseError, Parser, ParserState,
    QualifiedRuleParser, RuleBodyItemParser, RuleBodyParser, StyleSheetParser, Token,
};

/// The number of declarations in `files`.
pub fn count(root: &Path, files: &[PathBuf], threads: usize) -> u64 {
    let next = AtomicUsize::new(0);
    let work = || {
        let (mut counts, mut bytes) = (Counts::default(), Vec::new());
        while let Some(path) = files.get(next.fetch_add(1, Relaxed)) {
            bytes.clear();
            File::open(root.join(path)).and_then(|mut it| it.read_to_end(&mut bytes)).unwrap();
            let css = simdcss::Decoder::new().decode(&bytes);
            StyleSheetParser::new(&mut Parser::new(css.text()), &mut counts).for_each(drop);
        }
        counts.0.into_values().sum::<u64>()
    };
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
        threads.into_iter().map(|thread| thread.join().unwrap()).sum()
    })
}

#[derive(Default)]
struct Counts(HashMap<Box<str>, u64, foldhash::fast::RandomState>);

type Outcome = Result<(), ParseError<()>>;

fn skip(input: &mut Parser<'_>) -> Outcome {
    while input.next().is_ok() {}
    Ok(())
}

impl<'i> DeclarationParser<'i> for Counts {
    type Declaration = ();
    type Error = ();

    fn parse_value(
        &mut self,
        name: CowRcStr<'i>,
        input: &mut Parser<'i>,
        _: &ParserState,
    ) -> Outcome {
        while let Ok(token) = input.next() {
            if matches!(token, Token::CurlyBracketBlock) && !name.starts_with("--") {
                return Err(ParseError::unexpected_token());
            }
        }
        match self.0.get_mut(&*name) {
            Some(count) => *count += 1,
            None => drop(self.0.insert((*name).into(), 1)),
        }
        Ok(())
    }
}

impl<'i> QualifiedRuleParser<'i> for Counts {
    type Prelude = ();
    type QualifiedRule = ();
    type Error = ();

    fn parse_prelude(&mut self, input: &mut Parser<'i>) -> Outcome {
        skip(input)
    }

    fn parse_block(&mut self, (): (), _: &ParserState, input: &mut Parser<'i>) -> Outcome {
        RuleBodyParser::new(input, self).for_each(drop);
        Ok(())
    }
}

impl<'i> AtRuleParser<'i> for Counts {
    type Prelude = ();
    type AtRule = ();
    type Error = ();

    fn parse_prelude(&mut self, _: CowRcStr<'i>, input: &mut Parser<'i>) -> Outcome {
        skip(input)
    }

    fn parse_block(&mut self, (): (), start: &ParserState, input: &mut Parser<'i>) -> Outcome {
        QualifiedRuleParser::parse_block(self, (), start, input)
    }
}

impl RuleBodyItemParser<'_, (), ()> for Counts {
    fn parse_declarations(&self) -> bool {
        true
    }

    fn parse_qualified(&self) -> bool {
        true
    }
}
