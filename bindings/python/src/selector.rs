//! The classes of selectors and of their components.

use std::sync::Arc;

use pyo3::prelude::*;
use self_cell::{MutBorrow, self_cell};
use simdcss::grammar::{
    self, AttributeCase, AttributeOperator, Combinator, Namespace, SelectorList, SelectorParser,
};
use simdcss::{Text, escape_identifier};

use crate::an_plus_b::AnPlusB;
use crate::node::{Node, describe};

/// The library's selectors borrow from both.
struct RuleAndParser {
    rule: Node,
    parser: MutBorrow<SelectorParser>,
}

struct ParsedList<'a> {
    list: SelectorList<'a>,
    /// Its selectors and those in their pseudo-classes, in source order.
    all: Vec<grammar::Selector<'a>>,
}

self_cell!(
    struct RuleSelectors {
        owner: RuleAndParser,
        #[covariant]
        dependent: ParsedList,
    }
);

/// The selectors of `rule`. There are none if it is no style rule, or if its list is not valid.
pub fn of_rule(rule: &Node) -> Vec<Selector> {
    let owner = RuleAndParser { rule: rule.clone(), parser: MutBorrow::new(SelectorParser::new()) };
    let parsed = RuleSelectors::try_new(owner, |RuleAndParser { rule: node, parser }| {
        let simdcss::Node::Rule(rule) = node.get() else { return Err(()) };
        let (list, _) = parser.borrow_mut().parse_rule(rule, node.document().nesting(rule));
        let list = list.and_then(Result::ok).ok_or(())?;
        Ok(ParsedList { list, all: list.walk().collect() })
    });
    let Ok(parsed) = parsed.map(Arc::new) else { return Vec::new() };
    Selector::each(&parsed, parsed.borrow_dependent().list)
}

/// A complex selector, such as `ul > li.open`. It keeps its stylesheet alive.
#[pyclass(module = "simdcss", frozen)]
#[derive(Clone)]
pub struct Selector {
    parsed: Arc<RuleSelectors>,
    /// Its place in `ParsedList::all`.
    index: usize,
}

impl Selector {
    /// An object for each selector of `list`, which is a part of `parsed`.
    fn each(parsed: &Arc<RuleSelectors>, list: SelectorList<'_>) -> Vec<Selector> {
        let all = &parsed.borrow_dependent().all;
        let index_of = |start| all.partition_point(|earlier| earlier.span().start < start);
        let object = |index| Selector { parsed: parsed.clone(), index };
        list.iter().map(|selector| object(index_of(selector.span().start))).collect()
    }

    fn get(&self) -> grammar::Selector<'_> {
        self.parsed.borrow_dependent().all[self.index]
    }

    fn component(&self, component: grammar::Component<'_>) -> Component {
        use grammar::Component::*;
        let owned = |text: Text<'_>| Some(text.to_cow().into_owned());
        let bare = |r#type| Component { r#type, ..Component::default() };
        let named = |r#type, name| Component { name: owned(name), ..bare(r#type) };
        match component {
            Type(space, name) => Component { namespace: prefix(space), ..named("type", name) },
            Universal(space) => Component { namespace: prefix(space), ..bare("universal") },
            Id(name) => named("id", name),
            Class(name) => named("class", name),
            Attribute(test) => Component {
                namespace: prefix(test.namespace()),
                operator: test.comparison().map(|(operator, _)| operator_text(operator)),
                value: test.comparison().and_then(|(_, value)| owned(value)),
                case: test.case().map(|it| if it == AttributeCase::Sensitive { 's' } else { 'i' }),
                ..named("attribute", test.name())
            },
            Nesting => bare("nesting"),
            PseudoClass(pseudo) | PseudoElement(pseudo) => Component {
                name: Some(pseudo.name().to_cow().to_ascii_lowercase()),
                arguments: pseudo.arguments().map(|values| values.source().into()),
                selectors: Selector::each(&self.parsed, pseudo.selectors()),
                an_plus_b: pseudo.an_plus_b().map(AnPlusB),
                ..bare(if pseudo.is_element() { "pseudo-element" } else { "pseudo-class" })
            },
            Combinator(it) => {
                Component { operator: Some(combinator_text(it)), ..bare("combinator") }
            }
            _ => unreachable!("the library has no other component"),
        }
    }
}

#[pymethods]
impl Selector {
    /// Its counts of IDs, of classes and the like, and of types. They include those of `&`, also
    /// where a nested rule only implies it.
    #[getter]
    fn specificity(&self) -> (u16, u16, u16) {
        let specificity = self.get().specificity();
        (specificity.ids(), specificity.classes(), specificity.types())
    }

    /// Its simple selectors and combinators, from left to right.
    #[getter]
    fn components(&self) -> Vec<Component> {
        self.get().components().map(|component| self.component(component)).collect()
    }

    /// The selector as it is written.
    #[getter]
    fn source(&self) -> &str {
        self.get().source()
    }

    /// Its start and end as indices of `Stylesheet.source`: code points, not bytes.
    #[getter]
    fn span(&self) -> (usize, usize) {
        self.parsed.borrow_owner().rule.document().span(self.get().span())
    }

    fn __repr__(object: &Bound<'_, Selector>) -> PyResult<String> {
        describe(object, object.get().source())
    }
}

/// A simple selector, a pseudo-element or a combinator. What its `type` does not have is `None`.
#[pyclass(module = "simdcss", frozen, get_all)]
#[derive(Default)]
pub struct Component {
    /// `type`, `universal`, `id`, `class`, `attribute`, `nesting`, `pseudo-class`, `pseudo-element`
    /// or `combinator`.
    r#type: &'static str,
    /// Its decoded name. That of a pseudo-class or a pseudo-element is in lower case.
    name: Option<String>,
    /// The CSS before its `|`: a prefix, `*` or the empty string.
    namespace: Option<String>,
    /// A combinator's `>`, `+`, `~` or space, or an attribute's `=`, `^=` and so on.
    operator: Option<&'static str>,
    /// What an attribute is compared with.
    value: Option<String>,
    /// The flag after that value: `i` or `s`.
    case: Option<char>,
    /// The text between the parentheses of a pseudo-class or a pseudo-element.
    arguments: Option<String>,
    /// The selectors among those arguments, as in `:not(a, b)`. Most components have an empty list.
    selectors: Vec<Selector>,
    /// The positions that one of the `:nth-` pseudo-classes selects.
    an_plus_b: Option<AnPlusB>,
}

#[pymethods]
impl Component {
    fn __repr__(object: &Bound<'_, Component>) -> PyResult<String> {
        let Component { r#type, name, operator, .. } = object.get();
        let words = [Some(*r#type), name.as_deref().or(*operator)];
        describe(object, &words.into_iter().flatten().collect::<Vec<_>>().join(" "))
    }
}

/// A prefix is escaped, so that one named `*` differs from the `*` that means any namespace.
fn prefix(namespace: Namespace<'_>) -> Option<String> {
    match namespace {
        Namespace::Default => None,
        Namespace::None => Some(String::new()),
        Namespace::Any => Some("*".into()),
        Namespace::Prefix(prefix) => Some(escape_identifier(&prefix.to_cow()).to_string()),
    }
}

fn operator_text(operator: AttributeOperator) -> &'static str {
    match operator {
        AttributeOperator::Equals => "=",
        AttributeOperator::Includes => "~=",
        AttributeOperator::DashMatch => "|=",
        AttributeOperator::Prefix => "^=",
        AttributeOperator::Suffix => "$=",
        AttributeOperator::Substring => "*=",
        _ => unreachable!("the library has no other operator"),
    }
}

fn combinator_text(combinator: Combinator) -> &'static str {
    match combinator {
        Combinator::Descendant => " ",
        Combinator::Child => ">",
        Combinator::NextSibling => "+",
        Combinator::SubsequentSibling => "~",
        _ => unreachable!("the library has no other combinator"),
    }
}
