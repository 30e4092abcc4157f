//! The validators, the checker and the splitter of a session. They are kept between calls for the
//! grammars that they have compiled.

use alloc::format;

use simdcss::grammar::{Checker, Validator};
use simdcss::typed::Splitter;
use simdcss::{Arena, Error, Input};

use crate::document::{Goal, Outcome};
use crate::options::{Level, Options, Validation};
use crate::root::Root;

#[derive(Default)]
pub struct Tools {
    /// One for each [`Level`].
    validators: [Kept<Validator>; 2],
    /// The same, after one that does not validate.
    checkers: [Kept<Checker>; 3],
    splitter: Option<Splitter>,
}

/// The tool that was used last, and what it was made from.
type Kept<Tool> = Option<(Validation, Tool)>;

fn reuse<'k, Tool>(
    kept: &'k mut Kept<Tool>,
    wanted: &Validation,
    make: impl FnOnce() -> Tool,
) -> &'k mut Tool {
    kept.take_if(|(made_from, _)| made_from != wanted);
    &mut kept.get_or_insert_with(|| (wanted.clone(), make())).1
}

fn new_validator(level: Level, wanted: &Validation) -> Validator {
    let validator = match level {
        Level::Rules => Validator::new(),
        Level::All => Validator::all(),
    };
    let Validation { max_steps, dialects, at_rules, properties, pseudos, functions, .. } = wanted;
    let validator = max_steps.iter().copied().fold(validator, Validator::max_steps);
    let validator = dialects.iter().copied().fold(validator, Validator::dialect);
    let validator = at_rules.iter().fold(validator, |it, name| it.allow_at_rule(name));
    let validator = properties.iter().fold(validator, |it, name| it.allow_property(name));
    let validator = pseudos.iter().fold(validator, |it, name| it.allow_pseudo(name));
    functions.iter().fold(validator, |it, name| it.allow_function(name))
}

impl Tools {
    pub fn validator(&mut self, level: Level, wanted: &Validation) -> &mut Validator {
        let wanted = &Validation { level: Some(level), ..wanted.clone() };
        reuse(&mut self.validators[level as usize], wanted, || new_validator(level, wanted))
    }

    pub fn checker(&mut self, wanted: &Validation) -> &mut Checker {
        let slot = wanted.level.map_or(0, |level| level as usize + 1);
        reuse(&mut self.checkers[slot], wanted, || {
            let validator = wanted.level.map(|level| new_validator(level, wanted));
            let checker = validator.map_or_else(Checker::new, Checker::validating);
            let checker = wanted.dialects.iter().copied().fold(checker, Checker::dialect);
            checker.naming_dialects(|dialect| format!("`dialect: '{dialect}'`"))
        })
    }

    pub fn splitter(&mut self) -> &mut Splitter {
        self.splitter.get_or_insert_default()
    }

    /// Parses a stylesheet or the contents of a block, and drops what is not valid at `level`.
    pub fn parse_valid<'a>(
        &mut self,
        (goal, level): (Goal, Level),
        options: &Options,
        arena: &'a Arena,
        input: Input<'a>,
    ) -> Result<Outcome<'a>, Error> {
        let (parser, validator) = (options.parser, self.validator(level, &options.validation));
        if goal == Goal::Stylesheet {
            let sheet =
                parser.validate(arena, parser.parse_stylesheet(arena, input)?, validator)?;
            return Ok((Some(Root::of_sheet(sheet)), sheet.diagnostics()));
        }
        let parsed = parser.parse_block_contents(arena, input)?;
        let context = validator.style_attribute();
        let valid = parser.validate_block(arena, parsed, validator, context)?;
        Ok((Some(Root::of_block(valid.value())), valid.diagnostics()))
    }
}
