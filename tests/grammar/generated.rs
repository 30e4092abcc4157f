//! Property tests. Selectors are built with their specificity known, and each fast path of
//! validation is compared with its definition.

use std::cell::RefCell;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use simdcss::grammar::{Context, Rejection, SelectorParser, Specificity, Validator, Validity};
use simdcss::{Arena, Code, Declaration, Node, Parser, Rule, Stylesheet};

use crate::{laws, support, values};

fn soup(pieces: &'static str, most: usize) -> impl Strategy<Value = String> {
    vec(select(pieces.split('¦').collect::<Vec<_>>()), 0..most).prop_map(|pieces| pieces.concat())
}

const SELECTOR_PIECES: &str = "a¦.b¦#c¦*¦&¦ ¦>¦,¦|¦[d]¦[¦=¦]¦:hover¦::after¦:is(¦:not(¦:has(¦\
    :nth-child(n of ¦:host(¦::slotted(¦)¦)¦/**/¦!¦\\¦#1¦[d=e]¦::part(a)¦:x¦:-x-y¦:before¦:nth-child(1)¦.";
const SHEET_PIECES: &str = "a¦&¦>¦!¦{¦{¦}¦}¦;¦ ¦b:c;¦--d:¦unicode-range:u+1¦@media ¦@import 'a';¦@layer ¦\
    @namespace a 'b';¦a|a¦@scope¦(a)¦@keyframes a{¦to¦@page¦@font-face¦@x¦@charset¦/**/";
const SYNTAX_PIECES: &str =
    "a¦ ¦ ¦<length>¦<any-value>¦<an+b>¦<color>¦,¦|¦&&¦[¦]¦f(¦)¦*¦?¦#¦!¦{1,2}¦{¦'¦<¦é";
const VALUE_PIECES: &str = "a¦ ¦ ¦1px¦n¦+¦,¦f(¦calc(¦)¦red¦/**/¦{";

fn selector() -> impl Strategy<Value = (String, Specificity)> {
    let simple = select(vec![
        ("#a", (1, 0)),
        (".b", (0, 1)),
        ("[c='d']", (0, 1)),
        (":hover", (0, 1)),
        ("&", (0, 0)),
    ]);
    let simple = simple
        .prop_map(|(css, (ids, classes))| (css.to_owned(), Specificity::new(ids, classes, 0)));
    simple.prop_recursive(4, 24, 3, |inner| {
        let joined = (inner.clone(), select(vec!["", " ", " > ", "~", "/**/"]), inner.clone())
            .prop_map(|(left, joint, right)| (left.0 + joint + &right.0, left.1 + right.1));
        let heads = select(vec![":is(", ":is(?, ", ":not(", ":where(", ":nth-child(2n of "]);
        let nested = (heads, vec(inner, 1..4)).prop_map(|(head, list)| {
            let greatest = list.iter().map(|it| it.1).max().filter(|_| head != ":where(");
            let own = Specificity::new(0, head.starts_with(":nth").into(), 0);
            let list: Vec<_> = list.into_iter().map(|it| it.0).collect();
            (format!("{head}{})", list.join(", ")), own + greatest.unwrap_or_default())
        });
        prop_oneof![joined, nested]
    })
}

const DECLARATION_PIECES: &str = "color:¦top:¦background:¦font:¦--a:¦-moz-a:¦colour:¦ ¦ ¦ ¦0¦1px¦red¦serif¦rde¦\
    ,¦/¦var(--b¦var(--¦env(b¦rgb(0,0,0¦calc(1px¦-o-c¦(¦)¦)¦]¦!¦!important¦/**/¦;¦;¦url(a b)¦}a{¦{¦                ";

/// Asks a validator about each item by itself, which bypasses its fast path for runs of items.
struct OneByOne(Validator);

impl<'a> Validity<'a> for OneByOne {
    type Context = Context;

    fn stylesheet(&mut self) -> Context {
        self.0.stylesheet()
    }

    fn rule(&mut self, context: &mut Context, rule: Rule<'a>) -> Result<Context, Rejection> {
        self.0.rule(context, rule)
    }

    fn declaration(&mut self, context: &mut Context, it: Declaration<'a>) -> Result<(), Rejection> {
        self.0.declaration(context, it)
    }
}

/// All that is left of `css`, and all that is said about it.
fn validated(css: &str, hook: &mut impl for<'a> Validity<'a>) -> String {
    let (arena, parser) = (Arena::new(), Parser::new());
    let sheet =
        parser.validate(&arena, parser.parse_stylesheet(&arena, css).unwrap(), hook).unwrap();
    format!("{:?} {:?}", sheet.walk().collect::<Vec<_>>(), sheet.diagnostics())
}

thread_local! {
    /// They learn from all the cases of a test.
    static VALIDATORS: RefCell<[Validator; 2]> = [Validator::new(), Validator::all()].into();
}

/// Rejects only the declarations that are called `z`.
struct NoZ;

impl Validity<'_> for NoZ {
    type Context = ();

    fn stylesheet(&mut self) {}

    fn rule(&mut self, (): &mut (), _: Rule) -> Result<(), Rejection> {
        Ok(())
    }

    fn declaration(&mut self, (): &mut (), it: Declaration) -> Result<(), Rejection> {
        if it.name() == "z" { Err(Rejection::new(Code::RejectedDeclaration)) } else { Ok(()) }
    }
}

const BLOCK_PIECES: &str = "a¦b:¦b:{¦--c:¦{¦}¦{}¦;¦ ¦/**/¦!¦!important¦@d¦(¦)¦unicode-range:u+1";

proptest! {
    #![proptest_config(support::seeded(4000))]

    #[test]
    fn a_block_that_is_read_again_holds_what_the_parser_finds(css in soup(BLOCK_PIECES, 12)) {
        let (arena, parser) = (Arena::new(), Parser::new());
        // What follows a `}` that closes the outer block would decide whether it is a value.
        let end = values(&arena, &css).iter().find(|it| it.source() == "}").map(|it| it.span().start);
        let [as_value, as_rule] = ["z:", "y "].map(|head| {
            let css = format!("a{{{head}{{{}", &css[..end.unwrap_or(css.len())]);
            let sheet = parser.parse_stylesheet(&arena, &css).unwrap();
            let sheet = parser.validate(&arena, sheet, &mut NoZ).unwrap();
            let nodes = sheet.walk().filter(|node| node.span().start > 4).map(|node| format!("{node:?}"));
            let found = sheet.diagnostics().map(|it| (it.code(), it.span()));
            (nodes.collect::<Vec<_>>(), found.collect::<Vec<_>>())
        });
        prop_assert_eq!(as_value, as_rule);
    }

    #[test]
    fn validation_keeps_the_selectors_that_parse(css in soup(SELECTOR_PIECES, 6), is_nested in any::<bool>()) {
        let (arena, parser) = (Arena::new(), Parser::new());
        let css = format!("{}{css}{{}}", if is_nested { "z{" } else { "" });
        let sheet = parser.parse_stylesheet(&arena, &css).unwrap();
        let subject = |sheet| Stylesheet::walk(sheet).filter_map(|node| match node {
            Node::Rule(rule) => Some(rule),
            _ => None,
        }).nth(is_nested.into());
        let Some(rule) = subject(sheet) else { return Ok(()) };
        for (index, mut selectors) in [SelectorParser::new(), SelectorParser::new().standard_pseudos()].into_iter().enumerate() {
            selectors.set_prefixes([""; 0]);
            let parses = match is_nested {
                true => selectors.parse_nested(rule.prelude(), Specificity::ZERO).is_ok(),
                false => selectors.parse(rule.prelude()).is_ok(),
            };
            let valid = VALIDATORS.with_borrow_mut(|both| parser.validate(&arena, sheet, &mut both[index]));
            prop_assert_eq!(subject(valid.unwrap()).is_some(), parses);
        }
    }
}

proptest! {
    #![proptest_config(support::seeded(1000))]

    #[test]
    fn a_built_selector_has_the_weight_of_its_parts((css, expected) in selector()) {
        let arena = Arena::new();
        prop_assert_eq!(SelectorParser::new().parse(values(&arena, &css)).unwrap().specificity(), expected);
    }

    #[test]
    fn near_selectors_keep_the_laws(css in soup(SELECTOR_PIECES, 8)) {
        laws::of_selectors(&css);
    }

    #[test]
    fn near_stylesheets_keep_the_laws(css in soup(SHEET_PIECES, 24)) {
        VALIDATORS.with_borrow_mut(|both| both.iter_mut().for_each(|it| laws::of_validation(&css, it)));
    }

    #[test]
    fn the_fast_path_and_what_was_learned_change_no_result(
        head in select(vec!["a{", "a{", "@keyframes a{to{", "@media a{b{"]),
        css in prop_oneof![3 => soup(DECLARATION_PIECES, 30), 1 => soup(SHEET_PIECES, 24)],
    ) {
        let css = format!("{head}top:{css}");
        let fast = VALIDATORS.with_borrow_mut(|both| both.each_mut().map(|it| validated(&css, it)));
        prop_assert_eq!(fast, [Validator::new(), Validator::all()].map(|it| validated(&css, &mut OneByOne(it))));
    }

    #[test]
    fn near_grammars_keep_the_laws(syntax in soup(SYNTAX_PIECES, 6), css in soup(VALUE_PIECES, 5)) {
        laws::of_grammars(&syntax, &css);
    }
}
