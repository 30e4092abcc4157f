//! What the validator knows about the block that it is in.

use super::Rejection;
use super::at_rules::{BlockKind, RuleDefinition, Stage};
use crate::diagnostic::Code;
use crate::grammar::Contents;
use crate::grammar::selector::ListLimits;
use crate::grammar::value::Descriptors;

/// What a [`Validator`](super::Validator) knows about a block.
#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub(super) kind: BlockKind,
    pub(super) contents: Contents,
    pub(super) descriptors: Descriptors,
    stage: Stage,
}

impl Context {
    /// The context of a `style` attribute, for
    /// [`Parser::validate_block`](crate::Parser::validate_block). With a validator that has a dialect
    /// and is used again, take it from [`style_attribute`](super::Validator::style_attribute).
    pub const STYLE_ATTRIBUTE: Context = Context::new(BlockKind::Style, Contents::DeclarationList);

    pub(super) const STYLESHEET: Context =
        Context { stage: Stage::Layers, ..Context::new(BlockKind::Sheet, Contents::RuleList) };
    pub(super) const STYLE_RULE: Context = Context::new(BlockKind::Style, Contents::BlockContents);
    pub(super) const UNCHECKED: Context =
        Context::new(BlockKind::Unchecked, Contents::BlockContents);

    const fn new(kind: BlockKind, contents: Contents) -> Context {
        Context { kind, contents, descriptors: Descriptors::NONE, stage: Stage::Body }
    }

    /// Whether this is the inside of a rule that was kept without a check of what it holds.
    #[cfg(feature = "tables")]
    pub(crate) fn is_unchecked(self) -> bool {
        self.kind == BlockKind::Unchecked
    }

    /// The context in a rule of `definition` that stands here, whose grammar gives it `contents`.
    pub(super) fn inside(self, definition: &RuleDefinition, contents: Option<Contents>) -> Context {
        let contents = contents.unwrap_or(Contents::BlockContents);
        match (definition.holds, self.kind) {
            (None, BlockKind::Sheet | BlockKind::Group) => Context::new(BlockKind::Group, contents),
            (None, BlockKind::Scope) => Context::new(BlockKind::Scope, contents),
            (None, _) => self,
            (Some(kind), _) => {
                Context { descriptors: definition.descriptors, ..Context::new(kind, contents) }
            }
        }
    }

    /// The context in a group rule of a dialect that stands here, as if it were `@media`.
    pub(super) fn inside_group(self) -> Context {
        match self.kind {
            BlockKind::Sheet | BlockKind::Group => {
                Context::new(BlockKind::Group, Contents::RuleList)
            }
            _ => self,
        }
    }

    /// Whether a declaration here sets a property of an element.
    pub(super) fn holds_properties(self) -> bool {
        use BlockKind::*;
        matches!(self.kind, Style | Scope | NestedScope | Properties)
    }

    /// What the selectors of a style rule may be here.
    pub(super) fn selector_limits(self) -> ListLimits {
        let is_nested = !matches!(self.kind, BlockKind::Sheet | BlockKind::Group);
        if is_nested { ListLimits::RELATIVE } else { ListLimits::NONE }
    }

    /// Notes that a style rule has come, after which it is too late for `@import`.
    pub(super) fn begin_body(&mut self) {
        self.stage = Stage::Body;
    }

    /// Moves on to the `stage` of a valid rule, unless it is too late for that rule.
    pub(super) fn advance(&mut self, stage: Stage) -> Result<(), Rejection> {
        let words = match (stage, self.stage) {
            (Stage::Layers, Stage::Imports | Stage::Namespaces) => {
                self.stage = Stage::LateLayers;
                return Ok(());
            }
            (Stage::Layers, _) => return Ok(()),
            _ if stage >= self.stage => {
                self.stage = stage;
                return Ok(());
            }
            (Stage::Imports, Stage::LateLayers) => {
                "a `@layer` statement cannot stand between imports, so this `@import` is dropped; \
                 put it before them"
            }
            (_, Stage::LateLayers) => {
                "a `@layer` statement cannot stand between imports and namespaces, so this \
                 `@namespace` is dropped; put it before them"
            }
            (Stage::Imports, _) => {
                "`@import` must come before all rules but `@layer` statements, so it is dropped"
            }
            _ => {
                "`@namespace` must come before all rules but `@layer` statements and `@import`, \
                 so it is dropped"
            }
        };
        Err(Rejection::new(Code::MisplacedRule).saying(words))
    }
}
