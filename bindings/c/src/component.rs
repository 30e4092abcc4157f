//! Selectors with their components, copied into plain structs in the arena.

use std::mem::MaybeUninit;
use std::ptr;

use simdcss::grammar::{self, AttributeOperator, InvalidSelector, Namespace, SelectorParser};

use crate::an_plus_b::AnPlusB;
use crate::arena::{Arena, produce};
use crate::iter::{self, Iter, Nodes};
use crate::node::Node;
use crate::opaque::Opaque;
use crate::selector::{self, Selector};
use crate::sheet::Sheet;
use crate::status::{Failure, Status};
use crate::text::{Span, Text};

/// What a component of a selector is. More kinds may be added.
#[repr(C)]
pub enum ComponentKind {
    Type = 1,
    Universal = 2,
    Id = 3,
    Class = 4,
    Attribute = 5,
    /// `&`
    Nesting = 6,
    PseudoClass = 7,
    /// Also the four of CSS2 that have one colon.
    PseudoElement = 8,
    /// This and the rest are the combinators: whitespace, `>`, `+` and `~`.
    Descendant = 9,
    Child = 10,
    NextSibling = 11,
    SubsequentSibling = 12,
}

/// What is written before the name of an element or an attribute.
#[repr(C)]
pub enum NamespaceKind {
    /// Nothing: the default namespace for an element, and none for an attribute.
    Default = 0,
    /// `|`
    None = 1,
    /// `*|`
    Any = 2,
    /// `prefix|`
    Prefix = 3,
}

/// How an attribute selector compares. More may be added.
#[repr(C)]
pub enum AttributeMatch {
    /// It only asks whether the attribute is there.
    Exists = 0,
    /// `=`
    Equals = 1,
    /// `~=`
    Includes = 2,
    /// `|=`
    Dash = 3,
    /// `^=`
    Prefix = 4,
    /// `$=`
    Suffix = 5,
    /// `*=`
    Substring = 6,
}

/// The flag after the value of an attribute selector.
#[repr(C)]
pub enum AttributeCase {
    Default = 0,
    /// `i`
    Insensitive = 1,
    /// `s`
    Sensitive = 2,
}

/// The `len` selectors between the commas of a list. If there are none, `data` is null.
#[repr(C)]
pub struct SelectorList {
    pub data: *const ComplexSelector,
    pub len: usize,
    /// Why the list is invalid, in plain words. It is empty if it is not.
    pub error: Text,
    /// The token at fault.
    pub error_span: Span,
}

/// A selector with its simple selectors and combinators, from left to right.
#[repr(C)]
pub struct ComplexSelector {
    pub selector: Selector,
    pub components: *const Component,
    pub component_count: usize,
}

/// A simple selector, a pseudo-element or a combinator. What its kind does not have is zero or empty.
/// Its texts are decoded.
#[repr(C)]
pub struct Component {
    pub kind: ComponentKind,
    /// That of a pseudo-class or a pseudo-element is in lower case, and has no colons.
    pub name: Text,
    pub namespace_kind: NamespaceKind,
    pub namespace_prefix: Text,
    pub attribute_match: AttributeMatch,
    pub attribute_value: Text,
    pub attribute_case: AttributeCase,
    /// Whether it is a pseudo with parentheses, and what is between them.
    pub has_arguments: bool,
    pub arguments: Iter,
    /// The selectors among those, as in `:not(a, b)`. They can nest as deep as functions can.
    pub selectors: *const ComplexSelector,
    pub selector_count: usize,
    /// Whether it is one of the `:nth-` pseudo-classes, and the positions that it selects.
    pub has_an_plus_b: bool,
    pub an_plus_b: AnPlusB,
}

impl Default for SelectorList {
    fn default() -> SelectorList {
        let (error, error_span) = Default::default();
        SelectorList { data: ptr::null(), len: 0, error, error_span }
    }
}

impl SelectorList {
    fn new(
        arena: &Arena,
        parsed: Result<grammar::SelectorList<'static>, InvalidSelector>,
    ) -> Result<SelectorList, Failure> {
        let list = match parsed {
            Ok(list) => list,
            Err(invalid) => {
                let (error, error_span) = (invalid.message().into(), invalid.span().into());
                return Ok(SelectorList { error, error_span, ..SelectorList::default() });
            }
        };
        // Selectors nest thousands deep, so this does not recurse. A walk gives each before those
        // inside it. Going backwards, those are thus done first, and wait on this stack with the
        // first of them on top.
        let mut done = Vec::new();
        for selector in list.walk().collect::<Vec<_>>().into_iter().rev() {
            let (components, component_count) = arena
                .keep_all(selector.components().map(|it| Component::new(arena, it, &mut done)))?;
            done.push(ComplexSelector { selector: selector.into(), components, component_count });
        }
        let (data, len) = arena.keep_all(done.into_iter().rev().map(Ok))?;
        Ok(SelectorList { data, len, ..SelectorList::default() })
    }
}

impl Component {
    /// It takes the selectors among its arguments from the top of `done`.
    fn new(
        arena: &Arena,
        component: grammar::Component<'static>,
        done: &mut Vec<ComplexSelector>,
    ) -> Result<Component, Failure> {
        use grammar::Component::*;
        let named = |kind, namespace, name| Component::named(arena, kind, namespace, name);
        let bare = |kind| named(kind, Namespace::Default, None);
        match component {
            Type(namespace, name) => named(ComponentKind::Type, namespace, Some(name)),
            Universal(namespace) => named(ComponentKind::Universal, namespace, None),
            Id(name) => named(ComponentKind::Id, Namespace::Default, Some(name)),
            Class(name) => named(ComponentKind::Class, Namespace::Default, Some(name)),
            Attribute(test) => Ok(Component {
                attribute_match: attribute_match(test.comparison().map(|(operator, _)| operator)),
                attribute_value: arena.keep_decoded(test.comparison().map(|(_, value)| value))?,
                attribute_case: match test.case() {
                    None => AttributeCase::Default,
                    Some(grammar::AttributeCase::Sensitive) => AttributeCase::Sensitive,
                    Some(_) => AttributeCase::Insensitive,
                },
                ..named(ComponentKind::Attribute, test.namespace(), Some(test.name()))?
            }),
            Nesting => bare(ComponentKind::Nesting),
            PseudoClass(pseudo) => bare(ComponentKind::PseudoClass)?.of_pseudo(arena, pseudo, done),
            PseudoElement(pseudo) => {
                bare(ComponentKind::PseudoElement)?.of_pseudo(arena, pseudo, done)
            }
            Combinator(grammar::Combinator::Descendant) => bare(ComponentKind::Descendant),
            Combinator(grammar::Combinator::Child) => bare(ComponentKind::Child),
            Combinator(grammar::Combinator::NextSibling) => bare(ComponentKind::NextSibling),
            Combinator(grammar::Combinator::SubsequentSibling) => {
                bare(ComponentKind::SubsequentSibling)
            }
            _ => unreachable!("the library has no other component"),
        }
    }

    fn named(
        arena: &Arena,
        kind: ComponentKind,
        namespace: Namespace<'static>,
        name: Option<simdcss::Text<'static>>,
    ) -> Result<Component, Failure> {
        let (namespace_kind, prefix) = match namespace {
            Namespace::Default => (NamespaceKind::Default, None),
            Namespace::None => (NamespaceKind::None, None),
            Namespace::Any => (NamespaceKind::Any, None),
            Namespace::Prefix(prefix) => (NamespaceKind::Prefix, Some(prefix)),
        };
        Ok(Component {
            kind,
            name: arena.keep_decoded(name)?,
            namespace_kind,
            namespace_prefix: arena.keep_decoded(prefix)?,
            attribute_match: AttributeMatch::Exists,
            attribute_value: Text::default(),
            attribute_case: AttributeCase::Default,
            has_arguments: false,
            arguments: Iter::new(Nodes::Empty),
            selectors: ptr::null(),
            selector_count: 0,
            has_an_plus_b: false,
            an_plus_b: AnPlusB::default(),
        })
    }

    fn of_pseudo(
        self,
        arena: &Arena,
        pseudo: grammar::Pseudo<'static>,
        done: &mut Vec<ComplexSelector>,
    ) -> Result<Component, Failure> {
        let own = done.drain(done.len() - pseudo.selectors().iter().count()..).rev();
        let (selectors, selector_count) = arena.keep_all(own.map(Ok))?;
        let (arguments, an_plus_b) = (pseudo.arguments(), pseudo.an_plus_b());
        Ok(Component {
            name: arena.keep_text(pseudo.name().to_cow().to_ascii_lowercase().as_bytes())?,
            has_arguments: arguments.is_some(),
            arguments: arguments.map_or(Iter::new(Nodes::Empty), Iter::from),
            selectors,
            selector_count,
            has_an_plus_b: an_plus_b.is_some(),
            an_plus_b: an_plus_b.map(AnPlusB::from).unwrap_or_default(),
            ..self
        })
    }
}

fn attribute_match(operator: Option<AttributeOperator>) -> AttributeMatch {
    match operator {
        None => AttributeMatch::Exists,
        Some(AttributeOperator::Equals) => AttributeMatch::Equals,
        Some(AttributeOperator::Includes) => AttributeMatch::Includes,
        Some(AttributeOperator::DashMatch) => AttributeMatch::Dash,
        Some(AttributeOperator::Prefix) => AttributeMatch::Prefix,
        Some(AttributeOperator::Suffix) => AttributeMatch::Suffix,
        Some(AttributeOperator::Substring) => AttributeMatch::Substring,
        Some(_) => unreachable!("the library has no other operator"),
    }
}

/// Reads the component values that are left of `values` as a list of selectors that is in no rule, as
/// `querySelector` does. `*list` lasts until `arena` is reset. Any pseudo name is accepted.
///
/// An invalid list is no failure: it has no selectors, and its `error` says why.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_parse_selector_list(
    arena: Option<&mut Arena>,
    values: Option<&Iter>,
    list: Option<&mut MaybeUninit<SelectorList>>,
) -> Status {
    produce(arena, list, SelectorList::default(), |arena| {
        let parsed = SelectorParser::new().parse_in(arena.trees(), iter::values(values)?);
        SelectorList::new(arena, parsed.map_err(Failure::Library)?)
    })
}

/// The same for `rule`, a node of `sheet` at any depth. It gives what `simdcss_sheet_selectors` does,
/// and the components too.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_sheet_selector_list(
    arena: Option<&mut Arena>,
    sheet: Option<&Sheet>,
    rule: Option<&Node>,
    list: Option<&mut MaybeUninit<SelectorList>>,
) -> Status {
    produce(arena, list, SelectorList::default(), |arena| {
        let (sheet, node) = sheet.zip(rule).ok_or(Status::NullArgument)?;
        let simdcss::Node::Rule(rule) = *node.handle() else { return Ok(SelectorList::default()) };
        let Some(nesting) = selector::nesting_of(sheet, rule) else {
            return Ok(SelectorList::default());
        };
        let parsed = SelectorParser::new().parse_rule_in(arena.trees(), rule, nesting);
        let (parsed, _inside) = parsed.map_err(Failure::Library)?;
        parsed.map_or(Ok(SelectorList::default()), |it| SelectorList::new(arena, it))
    })
}
