//! The selectors of a rule, and An+B.

use alloc::string::ToString;

use simdcss::grammar::{
    AttributeCase, AttributeOperator, Combinator, Component, Namespace, Nesting, SelectorList,
    SelectorParser,
};
use simdcss::{AnPlusB, escape_identifier};

use crate::json::{Json, object};
use crate::message::{Arguments, Reply, reply};
use crate::offsets::Offsets;
use crate::session::Session;

/// Takes a document and the number of a rule, and gives its selectors. That is null if it is no
/// style rule, or if its list is not valid.
pub fn selectors(session: &mut Session, arguments: &mut Arguments) -> Reply {
    let (document, index) = (session.document(arguments), arguments.index());
    let mut parser = SelectorParser::new();
    let nestings = document.nestings.get_or_init(|| {
        let top = if document.is_sheet() { Nesting::TOP_LEVEL } else { Nesting::STYLE_ATTRIBUTE };
        document.surroundings(top, |nesting, rule| parser.parse_rule(rule, *nesting).1)
    });
    match parser.parse_rule(document.root().rule(index), nestings[index as usize]) {
        (Some(Ok(list)), _) => reply(describe_list(list, document.offsets())),
        _ => reply(Json::null()),
    }
}

/// Selectors can nest thousands deep, so none is written inside another. `all` has those of every
/// depth, and a list of them is the `starts` of its members.
fn describe_list(list: SelectorList<'_>, offsets: &Offsets) -> Json {
    let all = list.walk().map(|selector| {
        let specificity = selector.specificity();
        object! {
            "span": offsets.span(selector.span()),
            "specificity": [specificity.ids(), specificity.classes(), specificity.types()],
            "components": Json::list(selector.components().map(|it| describe(it, offsets))),
        }
    });
    object! { "all": Json::list(all), "starts": starts(list, offsets) }
}

fn starts(list: SelectorList<'_>, offsets: &Offsets) -> Json {
    Json::list(list.iter().map(|selector| offsets.index(selector.span().start)))
}

fn describe(component: Component<'_>, offsets: &Offsets) -> Json {
    match component {
        Component::Type(space, name) => {
            object! { "type": "type", "name": name, "namespace": prefix(space) }
        }
        Component::Universal(space) => object! { "type": "universal", "namespace": prefix(space) },
        Component::Id(name) => object! { "type": "id", "name": name },
        Component::Class(name) => object! { "type": "class", "name": name },
        Component::Attribute(test) => object! {
            "type": "attribute",
            "name": test.name(),
            "namespace": prefix(test.namespace()),
            "operator": test.comparison().map(|(operator, _)| operator_text(operator)),
            "value": test.comparison().map(|(_, value)| value),
            "case": test.case().map(|it| if it == AttributeCase::Sensitive { "s" } else { "i" }),
        },
        Component::Nesting => object! { "type": "nesting" },
        Component::PseudoClass(pseudo) | Component::PseudoElement(pseudo) => object! {
            "type": if pseudo.is_element() { "pseudo-element" } else { "pseudo-class" },
            "name": pseudo.name().to_cow().to_ascii_lowercase(),
            "arguments": pseudo.arguments().map(|values| offsets.span(values.span())),
            "starts": starts(pseudo.selectors(), offsets),
            "anPlusB": pseudo.an_plus_b().map(|it| [it.a(), it.b()]),
        },
        Component::Combinator(it) => {
            object! { "type": "combinator", "operator": combinator_text(it) }
        }
        _ => unreachable!("the library has no other component"),
    }
}

/// A prefix is escaped, so that one named `*` differs from the `*` that means any namespace.
fn prefix(namespace: Namespace<'_>) -> Json {
    match namespace {
        Namespace::Default => Json::null(),
        Namespace::None => "".into(),
        Namespace::Any => "*".into(),
        Namespace::Prefix(prefix) => escape_identifier(&prefix.to_cow()).to_string().into(),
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

/// Takes a document of component values, and gives their A and B, or null.
pub fn an_plus_b(session: &mut Session, arguments: &mut Arguments) -> Reply {
    reply(AnPlusB::parse(session.document(arguments).root().values).map(|it| [it.a(), it.b()]))
}

fn take_an_plus_b(arguments: &mut Arguments) -> AnPlusB {
    AnPlusB::new(arguments.number() as i32, arguments.number() as i32)
}

/// Takes A and B, and gives their CSS.
pub fn an_plus_b_text(_: &mut Session, arguments: &mut Arguments) -> Reply {
    reply(take_an_plus_b(arguments).to_string())
}

/// Takes A, B and a position, and gives whether they select it.
pub fn an_plus_b_contains(_: &mut Session, arguments: &mut Arguments) -> Reply {
    reply(take_an_plus_b(arguments).contains(arguments.index() as usize))
}
