//! The definitions of rules: those of `tables/at-rules.txt`, and those that a caller adds.

use alloc::string::String;
use alloc::vec::Vec;

use crate::grammar::value::{Descriptors, NodeId};
use crate::grammar::{Contents, Grammar, table};

const TABLE: &str = include_str!("../../../tables/at-rules.txt");

/// The name under which qualified rules are defined. No at-keyword has it, as those are in lower
/// case.
pub const QUALIFIED: &str = "Qualified";

/// A kind of block. The table says what each is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BlockKind {
    Sheet,
    Group,
    Scope,
    Style,
    NestedScope,
    Keyframes,
    Page,
    FontFeatures,
    Function,
    Properties,
    Descriptors,
    /// The block of a rule that is not standard, or any block inside that.
    Unchecked,
}

impl BlockKind {
    fn named(name: &str) -> BlockKind {
        match name {
            "sheet" => BlockKind::Sheet,
            "group" => BlockKind::Group,
            "scope" => BlockKind::Scope,
            "style" => BlockKind::Style,
            "nested-scope" => BlockKind::NestedScope,
            "keyframes" => BlockKind::Keyframes,
            "page" => BlockKind::Page,
            "font-features" => BlockKind::FontFeatures,
            "function" => BlockKind::Function,
            "properties" => BlockKind::Properties,
            "descriptors" => BlockKind::Descriptors,
            _ => unreachable!("at-rules.txt has no place {name}"),
        }
    }

    /// Whether a qualified rule in it is a style rule.
    #[inline(always)]
    pub fn holds_style_rules(self) -> bool {
        use BlockKind::*;
        matches!(self, Sheet | Group | Scope | Style | NestedScope)
    }

    /// The set of this kind alone.
    pub fn bit(self) -> u16 {
        1 << self as u16
    }
}

/// How far a stylesheet has come through the rules that must be at its start.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Stage {
    Layers,
    Imports,
    Namespaces,
    /// A `@layer` statement has ended the imports and namespaces.
    LateLayers,
    Body,
}

#[derive(Clone)]
pub enum RuleGrammar {
    /// It is compiled when it is first needed.
    Standard {
        syntax: &'static str,
        root: Option<NodeId>,
        contents: Option<Contents>,
    },
    Given(Grammar),
}

#[derive(Clone)]
pub struct RuleDefinition {
    pub grammar: RuleGrammar,
    /// The set of the kinds of block that it may stand in.
    pub places: u16,
    /// The kind of its own block, unless that goes on with the block around it.
    pub holds: Option<BlockKind>,
    pub descriptors: Descriptors,
    pub stage: Stage,
}

/// The definitions of each at-keyword. Those of qualified rules are under the name [`QUALIFIED`].
#[derive(Clone, Default)]
pub struct AtRules(Vec<(String, Vec<RuleDefinition>)>);

impl AtRules {
    pub fn standard() -> AtRules {
        const SOUND: &str = "at-rules.txt is well-formed";
        let mut rules = AtRules::default();
        for entry in table::entries(TABLE).filter(|entry| table::production(entry).is_none()) {
            let mut fields = entry.split("\n    - ");
            let syntax = fields.next().expect(SOUND);
            let block = syntax.rsplit_once("{ <").and_then(|(_, rest)| rest.split_once('>'));
            let contents = block.and_then(|(name, _)| Contents::named(name));
            let mut rule =
                RuleDefinition::new(RuleGrammar::Standard { syntax, root: None, contents });
            for field in fields {
                match field.trim().split_once(' ').expect(SOUND) {
                    ("in", places) => {
                        rule.places = places.split(' ').map(|it| BlockKind::named(it).bit()).sum();
                    }
                    ("holds", kind) => rule.holds = Some(BlockKind::named(kind)),
                    ("among", "layers") => rule.stage = Stage::Layers,
                    ("among", "imports") => rule.stage = Stage::Imports,
                    ("among", "namespaces") => rule.stage = Stage::Namespaces,
                    _ => unreachable!("{SOUND}"),
                }
            }
            rules.add(syntax.split_whitespace().filter_map(|word| word.strip_prefix('@')), &rule);
        }
        rules
    }

    /// Adds a caller's rule, which may stand wherever a style rule may.
    pub fn add_given(&mut self, grammar: Grammar) {
        use BlockKind::*;
        let mut rule = RuleDefinition::new(RuleGrammar::Given(grammar.clone()));
        rule.places = [Sheet, Group, Scope, Style, NestedScope].map(BlockKind::bit).iter().sum();
        rule.holds = Some(Unchecked);
        self.add(grammar.at_keywords(), &rule);
    }

    fn add<'n>(&mut self, names: impl Iterator<Item = &'n str>, rule: &RuleDefinition) {
        let mut names = names.peekable();
        let of_qualified_rule = names.peek().is_none().then_some(QUALIFIED);
        for name in names.chain(of_qualified_rule) {
            let descriptors = Descriptors::of(&["@", name].concat());
            let rule = RuleDefinition { descriptors, ..rule.clone() };
            match self.named(name) {
                Some(definitions) => definitions.push(rule),
                None => self.0.push((name.into(), [rule].into())),
            }
        }
    }

    /// `name` is in lower case.
    pub fn named(&mut self, name: &str) -> Option<&mut Vec<RuleDefinition>> {
        // The common rules come early, and most names differ in length.
        self.0.iter_mut().find(|(known, _)| known == name).map(|(_, definitions)| definitions)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(name, _)| name.as_str()).filter(|&name| name != QUALIFIED)
    }
}

impl RuleDefinition {
    fn new(grammar: RuleGrammar) -> RuleDefinition {
        let descriptors = Descriptors::NONE;
        RuleDefinition { grammar, places: 0, holds: None, descriptors, stage: Stage::Body }
    }
}

#[cfg(test)]
mod tests {
    use super::{AtRules, RuleGrammar};
    use crate::grammar::value::StandardGrammars;

    #[test]
    fn every_standard_rule_compiles_and_has_a_place() {
        let mut grammars = StandardGrammars::new();
        for (name, definitions) in AtRules::standard().0 {
            for definition in definitions {
                let RuleGrammar::Standard { syntax, contents, .. } = definition.grammar else {
                    unreachable!()
                };
                grammars.root_of(syntax);
                assert!(definition.places != 0, "{name}");
                assert_eq!(contents.is_none(), syntax.ends_with(';'), "{name}");
            }
        }
    }
}
