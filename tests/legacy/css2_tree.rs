//! The typed tree of CSS 2.2 and CSS2, read through its handles.

use proptest::prelude::*;
use simdcss::legacy::css2::{
    Combinator, Declaration, Parser, Qualifier, QualifierKind, Rule, Selector, Term,
};
use simdcss::{Arena, Text};

use crate::{inputs, support};

pub const CSS22: Parser = simdcss::Parser::new().css22();
pub const CSS2: Parser = simdcss::Parser::new().css2();

/// The tree of `css` in one spelling, with its escapes read.
pub fn outline(parser: Parser, css: &str) -> String {
    join(parser.parse_stylesheet(&Arena::new(), css).unwrap().rules(), rule, " ")
}

fn join<T>(items: impl Iterator<Item = T>, show: impl Fn(T) -> String, between: &str) -> String {
    items.map(show).collect::<Vec<_>>().join(between)
}

fn or_nothing(value: Option<impl ToString>) -> String {
    value.map(|it| it.to_string()).unwrap_or_default()
}

fn rule(any: Rule<'_>) -> String {
    let text = |text: Text<'_>| text.to_string();
    match any {
        Rule::Charset(it) => format!("@charset {};", it.encoding()),
        Rule::Import(it) => format!("@import {} {};", it.url(), join(it.media(), text, ",")),
        Rule::Media(it) => {
            let rules = join(it.rule_sets().map(Rule::RuleSet), rule, " ");
            format!("@media {}{{{rules}}}", join(it.media(), text, ","))
        }
        Rule::Page(it) => {
            format!(
                "@page {}:{}{}",
                or_nothing(it.name()),
                or_nothing(it.pseudo()),
                block(it.declarations())
            )
        }
        Rule::FontFace(it) => format!("@font-face{}", block(it.declarations())),
        Rule::RuleSet(it) => join(it.selectors(), selector, ",") + &block(it.declarations()),
    }
}

fn selector(selector: Selector<'_>) -> String {
    let simples = selector.simple_selectors().map(|simple| {
        let combinator = simple.combinator().map(|combinator| match combinator {
            Combinator::Descendant => ' ',
            Combinator::Child => '>',
            Combinator::Adjacent => '+',
        });
        let element = simple.element().map(|it| it.value().unwrap());
        or_nothing(combinator) + &or_nothing(element) + &join(simple.qualifiers(), qualifier, "")
    });
    simples.collect()
}

fn qualifier(it: Qualifier<'_>) -> String {
    let (name, operator, value) = (it.name(), or_nothing(it.operator()), or_nothing(it.value()));
    match it.kind() {
        QualifierKind::Id => format!("#{name}{operator}{value}"),
        QualifierKind::Class => format!(".{name}{operator}{value}"),
        QualifierKind::Attribute => format!("[{name}{operator}{value}]"),
        QualifierKind::Pseudo => format!(":{name}{operator}{value}"),
        QualifierKind::PseudoFunction => format!(":{name}({operator}{value})"),
    }
}

fn block<'a>(declarations: impl Iterator<Item = Declaration<'a>>) -> String {
    let declaration = |it: Declaration<'_>| {
        let important = or_nothing(it.is_important().then_some('!'));
        format!("{}:{}{important}", it.name(), join(it.terms(), term, " "))
    };
    format!("{{{}}}", join(declarations, declaration, ";"))
}

fn term(it: Term<'_>) -> String {
    let (token, arguments) = (it.token(), join(it.arguments(), term, " "));
    let arguments = or_nothing((!arguments.is_empty()).then(|| format!("({arguments})")));
    let signs = or_nothing(it.operator()) + &or_nothing(it.unary_operator());
    let value = or_nothing(token.value()) + &or_nothing(token.number()) + &or_nothing(token.unit());
    format!("{signs}{}={value}{arguments}", token.name())
}

#[test]
fn every_production_has_its_handle() {
    let both = [
        (
            "@charset 'x';<!-- @import url( 'a' ) b , c;--> @import 'd';",
            "@charset x; @import a b,c; @import d ;",
        ),
        ("@MEDIA a , b { c {} d {} }", "@media a,b{c{} d{}}"),
        ("@page { a: b } @page :first {}", "@page :{a:IDENT=b} @page :first{}"),
        ("a  b>c + * , #d.e:f {}", "a b>c+*,#d.e:f{}"),
        ("[ a ][b=c][d ~= 'e'][f|=g]:h( i ){}", "[a][b=c][d~=e][f|=g]:h(i){}"),
        ("a/**/./**/\\62 /**/ /**/ c{}", "a.b c{}"),
        ("a{;b : 1 2% ! important ;; c:'d'}", "a{b:NUMBER=1 PERCENTAGE=2!;c:STRING=d}"),
        ("a{b:1em/2PX , #aB0 url(c\\))}", "a{b:EMS=1em /LENGTH=2PX ,HASH=aB0 URI=c)}"),
        (
            "a{b:f( g(h) , i(j(k)) )/l}",
            "a{b:FUNCTION=f(FUNCTION=g(IDENT=h) ,FUNCTION=i(FUNCTION=j(IDENT=k))) /IDENT=l}",
        ),
    ];
    let css22 = [
        ("a:f(){-b_c:-1\\73 }", "a:f(){-b_c:TIME=-1s}"),
        ("@\\70 age{a:b!/**/\\important}", "@page :{a:IDENT=b!}"),
    ];
    let css2 = [
        ("@charset'x' ; @page a:b {} @page c {}", "@charset x; @page a:b{} @page c:{}"),
        ("@font-face{a:U+1?}", "@font-face{a:UNICODERANGE=}"),
        ("a{b:-1s,+2 -f(c)}", "a{b:-TIME=1s ,+NUMBER=2 -FUNCTION=f(IDENT=c)}"),
        ("{} > a,,b* + {}", "{} >a,,b *+{}"),
    ];
    for (parser, own) in [(CSS22, &css22[..]), (CSS2, &css2)] {
        for &(css, expected) in both.iter().chain(own) {
            let arena = Arena::new();
            assert_eq!(
                parser.parse_stylesheet(&arena, css).unwrap().diagnostics().next(),
                None,
                "{css}"
            );
            assert_eq!(outline(parser, css), expected, "{css}");
        }
    }
}

#[test]
fn a_list_of_declarations_has_no_braces() {
    let (arena, css) = (Arena::new(), " a: b ; c: d } e: f; g: h !important ");
    for parser in [CSS22, CSS2] {
        let parsed = parser.parse_declaration_list(&arena, css).unwrap();
        assert_eq!(block(parsed.value()), "{a:IDENT=b;g:IDENT=h!}");
        let messages: Vec<_> = parsed.diagnostics().map(|it| it.message()).collect();
        assert_eq!(messages, ["expected a value, `!important` or `;`, found `}`"]);
    }
}

#[test]
fn spans_leave_out_the_whitespace_and_comments_around_a_node() {
    let arena = Arena::new();
    let css = " /**/ a [b] > , c { d : - /**/f( 1 ) /**/ ; e : -/**/f( 1 ) !important ; } ";
    let Some(Rule::RuleSet(rule)) = CSS2.parse_stylesheet(&arena, css).unwrap().rules().next()
    else {
        panic!()
    };
    let (selector, declaration) =
        (rule.selectors().next().unwrap(), rule.declarations().next().unwrap());
    assert_eq!(rule.span(), 6..css.len() - 1);
    assert_eq!(selector.source(), "a [b] >");
    let simples: Vec<_> = selector.simple_selectors().map(|it| it.span()).collect();
    assert_eq!(simples, [6..7, 8..11, 13..13]);
    assert_eq!(declaration.source(), "e : -/**/f( 1 ) !important");
    assert_eq!(declaration.terms().next().unwrap().source(), "-/**/f( 1 )");
}

proptest! {
    #![proptest_config(support::seeded(1000))]

    #[test]
    fn the_rules_kept_from_any_text_parse_alone_to_the_same_tree(
        start in prop::sample::select(&["", "a{", "a{b:", "a{b:c}", "@media a{"][..]),
        text in inputs::text(),
    ) {
        let (arena, css) = (Arena::new(), [start, &text].concat());
        for parser in [CSS22, CSS2] {
            let sheet = parser.parse_stylesheet(&arena, &css).unwrap();
            prop_assert_eq!(parser.tokenize(&arena, &css).unwrap().map(|it| it.source()).collect::<String>(), &*css);
            prop_assert!(sheet.diagnostics().all(|it| !it.message().contains(['\n', '\r'])));
            for kept in sheet.rules() {
                prop_assert_eq!(outline(parser, &css[kept.span()]), rule(kept));
            }
        }
    }
}
