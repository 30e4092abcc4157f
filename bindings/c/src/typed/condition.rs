//! The tree of a condition, copied into plain structs in the arena. It is at most 64 levels deep.

use std::{ptr, slice};

use simdcss::typed::{self, Feature, FeatureValue, SupportsTest};

use super::numeric::Numeric;
use crate::arena::Arena;
use crate::opaque::Opaque;
use crate::status::Failure;
use crate::text::Text;

/// What a node of a condition is. More kinds may be added.
#[repr(C)]
pub enum ConditionKind {
    /// Parentheses or a function that no standard defines. Its truth is unknown.
    Unknown = 0,
    Not = 1,
    And = 2,
    Or = 3,
    /// A test of a media feature or of a container's size.
    Feature = 4,
    /// This and the rest are the tests of `@supports`.
    Declaration = 5,
    Selector = 6,
    FontTech = 7,
    FontFormat = 8,
    AtRule = 9,
}

/// How a feature, which is on the left, must compare with a value.
#[repr(C)]
pub enum Relation {
    Less = 0,
    /// Also the prefix `max-`.
    LessOrEqual = 1,
    /// Also `:`.
    Equal = 2,
    /// Also the prefix `min-`.
    GreaterOrEqual = 3,
    Greater = 4,
}

/// One demand on a feature. What it does not have is empty, or of the unknown kind.
#[repr(C)]
pub struct Comparison {
    pub relation: Relation,
    /// A number, a length, a resolution, or the first number of a ratio.
    pub value: Numeric,
    /// The second number of a ratio.
    pub divisor: Numeric,
    /// In lower case.
    pub keyword: Text,
}

/// One node of the condition of `@media`, `@container` or `@supports`.
#[repr(C)]
pub struct Condition {
    pub kind: ConditionKind,
    /// What `not`, `and` or `or` applies to.
    pub operands: *const Condition,
    pub operand_count: usize,
    /// The name of a feature in lower case, without `min-` or `max-`.
    pub name: Text,
    /// What a feature must all meet. A range has two, and `(color)` has none.
    pub comparisons: *const Comparison,
    pub comparison_count: usize,
    /// What is between the parentheses of a test of `@supports`, or all of an unknown term.
    pub text: Text,
}

/// What the leaves of a condition can be.
pub trait Test {
    fn to_condition(&self, arena: &Arena) -> Result<Condition, Failure>;
}

/// A copy of `tree` in `arena`, or null if there is none.
pub fn keep_condition<T: Test>(
    arena: &Arena,
    tree: Option<&typed::Condition<'static, T>>,
) -> Result<*const Condition, Failure> {
    Ok(arena.keep_all(tree.map(|tree| Condition::new(arena, tree)))?.0)
}

impl Condition {
    fn new<T: Test>(arena: &Arena, tree: &typed::Condition<'static, T>) -> Result<Self, Failure> {
        let (kind, operands) = match tree {
            typed::Condition::Not(operand) => (ConditionKind::Not, slice::from_ref(&**operand)),
            typed::Condition::And(operands) => (ConditionKind::And, &operands[..]),
            typed::Condition::Or(operands) => (ConditionKind::Or, &operands[..]),
            typed::Condition::Test(test) => return test.to_condition(arena),
            typed::Condition::Unknown(term) => {
                return Ok(Condition::leaf(ConditionKind::Unknown, term.source()));
            }
            _ => unreachable!("the library has no other condition"),
        };
        let (operands, operand_count) =
            arena.keep_all(operands.iter().map(|it| Condition::new(arena, it)))?;
        Ok(Condition { operands, operand_count, ..Condition::leaf(kind, "") })
    }

    fn leaf(kind: ConditionKind, text: &str) -> Condition {
        Condition {
            kind,
            operands: ptr::null(),
            operand_count: 0,
            name: Text::default(),
            comparisons: ptr::null(),
            comparison_count: 0,
            text: text.into(),
        }
    }

    pub(super) fn of_supports(test: SupportsTest<'static>) -> Condition {
        let (kind, inside) = match test {
            SupportsTest::Declaration(inside) => (ConditionKind::Declaration, inside),
            SupportsTest::Selector(inside) => (ConditionKind::Selector, inside),
            SupportsTest::FontTech(inside) => (ConditionKind::FontTech, inside),
            SupportsTest::FontFormat(inside) => (ConditionKind::FontFormat, inside),
            SupportsTest::AtRule(inside) => (ConditionKind::AtRule, inside),
            _ => unreachable!("the library has no other test"),
        };
        Condition::leaf(kind, inside.source())
    }
}

impl Test for SupportsTest<'static> {
    fn to_condition(&self, _: &Arena) -> Result<Condition, Failure> {
        Ok(Condition::of_supports(*self))
    }
}

impl Test for Feature<'static> {
    fn to_condition(&self, arena: &Arena) -> Result<Condition, Failure> {
        let (comparisons, comparison_count) =
            arena.keep_all(self.comparisons().map(|(how, value)| Ok(comparison(how, value))))?;
        let (name, leaf) = (self.name().into(), Condition::leaf(ConditionKind::Feature, ""));
        Ok(Condition { name, comparisons, comparison_count, ..leaf })
    }
}

fn comparison(how: typed::Comparison, value: FeatureValue<'static>) -> Comparison {
    let relation = match how {
        typed::Comparison::Less => Relation::Less,
        typed::Comparison::LessOrEqual => Relation::LessOrEqual,
        typed::Comparison::Equal => Relation::Equal,
        typed::Comparison::GreaterOrEqual => Relation::GreaterOrEqual,
        typed::Comparison::Greater => Relation::Greater,
    };
    let (value, divisor, keyword) = match value {
        FeatureValue::Numeric(value) => (Some(value), None, ""),
        FeatureValue::Ratio(width, height) => (Some(width), Some(height), ""),
        FeatureValue::Keyword(word) => (None, None, word),
        _ => unreachable!("the library has no other value"),
    };
    let (value, divisor) = (Numeric::new(value), Numeric::new(divisor));
    Comparison { relation, value, divisor, keyword: keyword.into() }
}
