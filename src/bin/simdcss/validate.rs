//! `--validate`, which `parse`, `check` and `print` share.

use std::cell::RefCell;
use std::ops::Range;
use std::process::ExitCode;

use simdcss::grammar::{Context, Validator};
use simdcss::{
    Block, ComponentValue, Error, Item, Items, Parsed, Stylesheet, TokenKind, ValueIter,
};

use crate::job::{Sheet, Tree};
use crate::kind::Kind;
use crate::terminal::note;

#[derive(clap::Args)]
pub struct Validation {
    /// Drop the rules that are not valid CSS, each with an error; with =all, the declarations too
    #[arg(long, value_name = "WHAT", num_args = 0..=1, require_equals = true, default_missing_value = "rules")]
    validate: Option<Strictness>,

    /// With --validate, refuse a prelude or a value that takes more steps to match
    #[arg(long, value_name = "STEPS", default_value_t = 1_000_000, requires = "validate")]
    max_steps: usize,

    /// With --validate, keep the at-rules of this name unchecked, such as tailwind
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = at_rule_name, requires = "validate")]
    allow_at_rule: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Strictness {
    /// Selectors, and the shape, prelude and place of at-rules
    Rules,
    /// Also the names and values of properties and descriptors, and pseudo names
    All,
}

/// The name of an at-rule, which may be given with its `@`.
fn at_rule_name(given: &str) -> Result<String, &'static str> {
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
            parser.validate_block(arena, parsed, validator, Context::STYLE_ATTRIBUTE)
        })
    }

    /// The diagnostics of [`parse`](Self::parse), and the mistakes that are no parse error.
    pub fn check<'a>(&self, sheet: &Sheet<'a>) -> Result<simdcss::Diagnostics<'a>, Error> {
        let Sheet { parser, arena, .. } = *sheet;
        Ok(match sheet.parse()? {
            Tree::Stylesheet(parsed) => {
                let parsed = parser.find_mistakes(arena, parsed)?;
                self.apply(parsed, |it, validator| parser.validate(arena, it, validator))?
                    .diagnostics()
            }
            Tree::Attribute(parsed) => {
                let (parsed, context) =
                    (parser.find_mistakes_in_block(arena, parsed)?, Context::STYLE_ATTRIBUTE);
                self.apply(parsed, |it, validator| {
                    parser.validate_block(arena, it, validator, context)
                })?
                .diagnostics()
            }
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
        let new = match self.validate {
            None => return Ok(parsed),
            Some(Strictness::Rules) => Validator::new,
            Some(Strictness::All) => Validator::all,
        };
        let new = || {
            let allowed = self.allow_at_rule.iter();
            allowed.fold(new().max_steps(self.max_steps), |it, name| it.allow_at_rule(name))
        };
        VALIDATOR.with_borrow_mut(|kept| validate(parsed, kept.get_or_insert_with(new)))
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

/// The source of `sheet` without what its tree lacks, and without the whitespace before that.
pub fn kept_source(sheet: Block<'_>) -> String {
    let (source, mut kept, mut from) = (sheet.source(), String::new(), 0);
    let mut stack = vec![Gaps::new(sheet)];
    while let Some(gaps) = stack.last_mut() {
        let Some(value) = gaps.values.next() else {
            stack.pop();
            continue;
        };
        match gaps.judge(value) {
            Fate::Kept => {}
            Fate::Entered(block) => stack.push(Gaps::new(block)),
            Fate::Dropped { start } => {
                kept.push_str(&source[from..start.max(from)]);
                from = value.span().end;
            }
        }
    }
    kept + &source[from..]
}

/// Goes through the values of a block beside its items, to find those that are in none.
struct Gaps<'a> {
    values: ValueIter<'a>,
    items: Items<'a>,
    /// The item that the values have not yet passed.
    next: Option<(Item<'a>, Range<usize>)>,
    /// Where the last value that is no whitespace ends.
    end: usize,
    /// Whether a `;` now would end a kept declaration.
    awaits_semicolon: bool,
    is_dropping: bool,
}

enum Fate<'a> {
    Kept,
    /// It is the block of a kept rule.
    Entered(Block<'a>),
    /// It goes, with all from this offset on.
    Dropped {
        start: usize,
    },
}

impl<'a> Gaps<'a> {
    fn new(block: Block<'a>) -> Gaps<'a> {
        let (values, mut items) = (block.values().iter().with_comments(), block.items());
        let (next, end) = (items.next().map(|item| (item, item.span())), block.span().start);
        Gaps { values, items, next, end, awaits_semicolon: false, is_dropping: false }
    }

    fn judge(&mut self, value: ComponentValue<'a>) -> Fate<'a> {
        let (span, kind) = (value.span(), value.as_token().map(|token| token.kind()));
        let start = self.end;
        if kind != Some(TokenKind::Whitespace) {
            self.end = span.end;
        }
        if let Some((item, bytes)) = self.next.clone().filter(|(_, it)| it.start <= span.start) {
            if span.end < bytes.end {
                return Fate::Kept;
            }
            self.next = self.items.next().map(|item| (item, item.span()));
            self.awaits_semicolon = matches!(item, Item::Declaration(_));
            self.is_dropping = false;
            return match item {
                Item::Rule(rule) => rule.block().map_or(Fate::Kept, Fate::Entered),
                _ => Fate::Kept,
            };
        }
        match kind {
            Some(TokenKind::Whitespace) => Fate::Kept,
            Some(TokenKind::Comment) if !self.is_dropping => Fate::Kept,
            Some(TokenKind::Semicolon) if std::mem::take(&mut self.awaits_semicolon) => Fate::Kept,
            _ => {
                let is_last =
                    matches!(kind, Some(TokenKind::Semicolon | TokenKind::Cdo | TokenKind::Cdc));
                self.is_dropping = !is_last && (kind.is_some() || !value.source().starts_with('{'));
                Fate::Dropped { start }
            }
        }
    }
}
