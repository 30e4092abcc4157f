//! `Validator::all`: properties, descriptors, pseudos, and what it says about them.

use simdcss::grammar::{Context, Grammar, Keyword, Property, Unit, Validator, Verdict};
use simdcss::{Arena, ErrorKind, Node, Parser};

use crate::{heap, on_a_small_stack, values, verdict};

/// Each message about `css`, after the text that it points at.
fn messages(validator: &mut Validator, css: &str) -> String {
    let (arena, parser) = (Arena::new(), Parser::new());
    let sheet = parser.parse_stylesheet(&arena, css).unwrap();
    let found = parser.validate(&arena, sheet, validator).unwrap().diagnostics();
    found.map(|it| format!("«{}» {}", &css[it.span()], it.message())).collect::<Vec<_>>().join("\n")
}

#[test]
fn declarations_get_their_verdicts() {
    let (mut validator, mut count) = (Validator::all(), 0);
    for line in include_str!("../data/declarations.txt").lines().filter(|it| !it.starts_with("# "))
    {
        let Some((sign, cases)) = line.split_at_checked(2) else { continue };
        let expected = match sign {
            "+ " => Verdict::Valid,
            "- " => Verdict::Invalid,
            _ => Verdict::Unchecked,
        };
        for css in cases.split(" ¦ ") {
            assert_eq!(verdict(&mut validator, css), expected, "{css}");
            let found = messages(&mut validator, &format!("a {{ {css}; /* {:32} */ }}", ""));
            let is_kept = found.lines().all(|it| it.contains("does not start a comment"));
            assert_eq!(is_kept, expected != Verdict::Invalid, "{css}");
            count += 1;
        }
    }
    assert!(count > 100);
}

#[test]
fn sheets_lose_what_is_marked() {
    // What is dropped is between `‹` and `›`. The first cases are dropped by bare validation too.
    let of_rules = [
        "@-webkit-keyframes k{to{top:0}}",
        "@-webkit-keyframes k{‹1{}›}",
        ".k{@scope (.m){@layer a,b;@media print{top:0;@layer c;}}}",
        "@function --f(--x:){result:1}",
        "‹@function --f(--x: 1, y){result:1}›",
        "‹@function --f(--x <lenght>){result:1}›",
        "‹@function --f(--x <length>: red){}›@function --f(--x <length>: var(--y)){}",
        "‹@import 't.css' supports(display grid);›‹@import 't.css' layer(a) supports();›",
        "@import 't.css' layer supports(display: grid) print;@import 'u.css' supports((a) or (b));",
        "‹@property --w{syntax:'<length>';inherits:false;initial-value:2em}›",
        "‹@property --w{syntax:'<length>';inherits:false;initial-value:calc(1px + 1cqw)}›",
        "‹@property --w{syntax:'*';inherits:false;initial-value:var(--a)}›",
        "‹@property --w{syntax:'a | <color>#';inherits:false;initial-value:A}›",
        "@property --w{syntax:'a+ | <color>#';inherits:false;initial-value:red, blue}",
        "@property --w{syntax:'\\3c length>';inherits:false;initial-value:1vw}",
        "‹x-a::part(p)::part(q){top:0}›‹::slotted(a)::selection{top:0}›::slotted(a)::before{}",
        "@namespace a 'b';@layer c;‹@namespace d 'e';›a|b{}‹d|b{}›",
    ];
    let of_all = [
        "‹a:hovre{}›‹::befor{}›‹::before:hover{}›‹::picker(a){}›:is(:hovre){}::part(a):hover{}",
        "::-moz-selection,:-ms-input-placeholder{}::-webkit-scrollbar:horizontal{}",
        "@-moz-keyframes k{to{colour:0}}‹@unknown{}›",
        "@font-face{font-family:a;src:url(a) format(b c),local(d);‹src:a›;‹color:red›;‹font-weight:var(--a)›}",
        "@font-face{font-stretch:50% 75%;unicode-range:u+1-2,u+4??;‹unicode-range:u+2-1›;‹font-display:inherit›}",
        "@page{size:a4;margin:1cm;‹size:a9›;‹colour:red›;@top-left{content:'a';‹content:1›}}",
        "@font-face{src:local(system-ui);src:local(Serif Pro);‹src:local(inherit)›}",
        "@font-face{src:url(a b),url(c);src:url(c),url(a b) format(woff);‹src:url(a b)›}",
        "@font-face{font-variant:normal,small-caps;‹font-variant:normal normal›}",
        "@page{size:initial;page-orientation:inherit}",
        "@counter-style a{range:1 2;‹range:2 1›;additive-symbols:2 b,1 c;‹additive-symbols:1 b,2 c›}",
        "@font-feature-values a{@styleset{b:1 2}@swash{c:1;‹d:1 2›}}",
        "@font-palette-values --a{override-colors:0 red,1 #fff;‹override-colors:0 currentcolor›}",
        "@view-transition{types:none;types:a b;‹types:a none›}",
        "@position-try --a{top:anchor(top);‹top:red›;‹color:red›}",
        "@function --f(){--a:1;result:var(--a);‹result:var(a)›;‹top:0›;@media print{result:2}}",
        "@keyframes k{to{top:0;‹top:red›;‹top:0!important›;‹-moz-a:0! important›}}",
    ];
    for (case, needs_all) in
        of_rules.map(|it| (it, false)).into_iter().chain(of_all.map(|it| (it, true)))
    {
        let (arena, parser, css) = (Arena::new(), Parser::new(), case.replace(['‹', '›'], ""));
        let expected: String = case.split(['‹', '›']).step_by(2).collect();
        let print = |sheet| simdcss::Serializer::normalized().display(sheet).to_string();
        let [sheet, expected] =
            [&css, &expected].map(|it| parser.parse_stylesheet(&arena, it).unwrap());
        for mut validator in
            [Validator::all(), Validator::new()].into_iter().take(2 - usize::from(needs_all))
        {
            assert_eq!(
                print(parser.validate(&arena, sheet, &mut validator).unwrap()),
                print(expected),
                "{case}"
            );
        }
    }
}

#[test]
fn messages_speak_an_authors_words() {
    let validator = &mut Validator::all();
    for (css, expected) in [
        ("a{color:12px}", "«12px» `color` expects a color here; the declaration is dropped"),
        (
            "a{colour:red}",
            "«colour» `colour` is no standard property, so the declaration is dropped; did you mean `color`?",
        ),
        ("a{dispaly:none}", "did you mean `display`?"),
        ("a{iwdth:0}", "did you mean `width`?"),
        ("a{display:blcok}", "did you mean `block`?"),
        ("a{display:inlien}", "did you mean `inline`?"),
        ("a{transform:rotat(1deg)}", "did you mean `rotate()`?"),
        (
            "a{padding:0 -1px}",
            "«-1px» `padding` expects a length or percentage of 0 or more or nothing more",
        ),
        ("a{color:rgb(1,2,3,4,5)}", "«,» `color` expects a closing bracket here"),
        (
            "a{top:calc(anchor(middle))}",
            "«middle» `top` expects a name that starts with `--`, a percentage, `bottom`",
        ),
        ("a{width:var(1)}", "«1» `var()` in `width` expects a name that starts with `--`"),
        ("a{top:calc(1px+2px)}", "and this calculation is malformed or has another type"),
        (
            "a{width:calc(auto - 1px)}",
            "«auto» `width` expects a numeric value, a math function, or else",
        ),
        (
            "@font-face{src:url(a) b}",
            "`src` expects at least one well-formed `url()` or `local()` here",
        ),
        ("a{transition:top .3}", "«.3» `transition` expects a time, an easing function,"),
        ("a{will-change:all}", "and `all` is reserved"),
        ("a{--x:a!b}", "«!» `--x` can have a `!` only in `!important`"),
        ("a{b\\a\\1b c:0}", "`b\\u{a}\\u{1b}c` is no standard property"),
        (
            "@font-face{font-dispaly:swap}",
            "is no descriptor of this rule, so the declaration is dropped; did you mean `font-display`?",
        ),
        ("@keyframes k{101%{top:0}}", "«101%» a keyframe expects a percentage from 0% to 100%"),
        (
            "@keyframes none{to{top:0}}",
            "«none» `@keyframes` expects a name or a string that is not empty here, and `none` is reserved",
        ),
        (".k{@layer n;}", "a `@layer` statement cannot stand in a style rule"),
        ("@import 't';@layer q;@import 'u';", "a `@layer` statement cannot stand between imports"),
        (
            "@meida print{}",
            "`@meida` is no standard at-rule, so the rule is dropped; did you mean `@media`?",
        ),
    ] {
        let found = messages(validator, css);
        assert!(found.contains(expected), "{css}: {found}");
    }
    let bare = messages(&mut Validator::new(), "@-moz-document url-prefix(){a{top:0}}");
    assert!(bare.contains("`@-moz-document` is no standard at-rule"), "{bare}");
}

#[test]
fn a_given_grammar_replaces_the_standard_one_or_adds_a_property() {
    let ink = || Grammar::new("ink").unwrap();
    let validator = &mut Validator::all().property("color", ink()).property("pen", ink());
    let verdicts =
        ["color: ink", "pen: ink", "color: red", "top: ink"].map(|css| verdict(validator, css));
    assert_eq!(verdicts, [Verdict::Valid, Verdict::Valid, Verdict::Invalid, Verdict::Invalid]);
    assert_eq!(verdict(&mut Validator::new(), "color: 12px"), Verdict::Unchecked);
}

#[test]
fn an_initial_value_must_be_of_the_registered_type() {
    let cases = "angle 1deg¦color red¦custom-ident a¦image url(a)¦integer 1¦length 1px¦number 1.5¦\
        length-percentage 1%¦percentage 1%¦resolution 1x¦string ''¦time 1s¦url url(a)¦\
        transform-function scale(1)¦transform-list scale(1) scale(1)";
    let validator = &mut Validator::new();
    for (name, value) in cases.split('¦').filter_map(|case| case.split_once(' ')) {
        let capitals = name.to_uppercase();
        for (name, value, is_kept) in
            [(name, value, true), (name, "1fr", false), (&capitals, value, false)]
        {
            let css =
                format!("@property --a{{syntax:'<{name}>';inherits:true;initial-value:{value}}}");
            assert_eq!(messages(validator, &css).is_empty(), is_kept, "{css}");
        }
    }
}

#[test]
fn the_syntax_of_a_registered_property_is_parsed_within_the_callers_limits() {
    let (arena, css) = (Arena::new(), "@property --a{syntax:'((((';inherits:true}");
    let parser = Parser::new().max_depth(3);
    let refused = parser.validate(
        &arena,
        parser.parse_stylesheet(&arena, css).unwrap(),
        &mut Validator::new(),
    );
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn every_name_finds_its_id_in_any_case_and_no_other_does() {
    let (arena, parser) = (Arena::new(), Parser::new());
    // A name is read in another way near the end of the source.
    for padding in ["", &" ".repeat(40)] {
        let spellings = |name: &str| {
            let escaped = format!("\\{:x} {}", name.as_bytes()[0], &name[1..]);
            [
                (name.into(), true),
                (name.to_uppercase(), true),
                (escaped, true),
                (format!("{name}_"), false),
            ]
        };
        for &property in Property::ALL {
            assert_eq!(Property::named(property.name()), Some(property));
            for (name, is_same) in spellings(property.name()) {
                let css = format!("{name}:0{padding}");
                let found =
                    parser.parse_declaration(&arena, &css).unwrap().value().unwrap().property();
                assert_eq!(found, is_same.then_some(property), "{name}");
            }
        }
        for &keyword in Keyword::ALL {
            for (name, is_same) in spellings(keyword.name()) {
                let found =
                    values(&arena, &format!("{name}{padding}")).cursor().expect_keyword().ok();
                assert_eq!(found, is_same.then_some(keyword), "{name}");
            }
        }
        for &unit in Unit::ALL {
            for (name, is_same) in spellings(unit.name()) {
                let found = values(&arena, &format!("1{name}{padding}"))
                    .cursor()
                    .expect_dimension()
                    .ok()
                    .map(|it| it.1);
                assert_eq!(found, is_same.then_some(unit), "{name}");
            }
        }
    }
    assert_eq!(["", "top\0", "margin\rtop", "tÖp"].map(Property::named), [None; 4]);
    assert_eq!(Property::WordWrap.unaliased(), Property::OverflowWrap);
}

#[test]
fn a_cursor_moves_only_on_success_and_can_rewind() {
    let arena = Arena::new();
    let mut cursor = values(&arena, " /**/ rgb(1, 50%) mine ").cursor();
    let failed = cursor.attempt(|it| it.expect_function().and_then(|_| it.expect_keyword()));
    assert_eq!(failed.unwrap_err().span(), 18..22);
    assert_eq!(cursor.expect_comma().unwrap_err().span(), 6..17);

    let (name, mut inside) = cursor.expect_function().unwrap();
    assert_eq!((name, inside.expect_number().unwrap().value()), (Keyword::Rgb, 1.0));
    assert_eq!(
        inside.expect_comma().and_then(|()| inside.expect_percentage()).unwrap().value(),
        50.0
    );
    assert_eq!(inside.expect_number().unwrap_err().to_string(), "expected a number at byte 16");
    assert_eq!(cursor.peek().unwrap().source(), "mine");
    assert!(cursor.expect_ident().unwrap() == "mine" && cursor.expect_end().is_ok());
}

#[test]
fn usual_values_are_judged_without_allocating() {
    let css = "a { color: #fff; margin: 0 auto; width: calc(100% - (2 * 1em)); font: 700 1em/1.5 'A', serif;
                   background: url(a) no-repeat, linear-gradient(to top, rgba(0, 0, 0, .5), red 10%);
                   top: calc(var(--a, 1px) * 2) !important; --b: c; -moz-d: e; display: -ms-grid; t\\op: red }";
    let (arena, mut validator) = (Arena::new(), Validator::all());
    let sheet = simdcss::parse_stylesheet(&arena, css).unwrap();
    let block = sheet.rules().next().unwrap().block().unwrap();
    let mut judge = || {
        let verdicts =
            block.declarations().map(|it| validator.verdict(Context::STYLE_ATTRIBUTE, it));
        verdicts.filter(|it| *it == Ok(Verdict::Valid)).count()
    };
    assert_eq!(judge(), 6);
    assert_eq!(heap::watch(usize::MAX, judge).1.allocations, 0);
}

#[test]
fn long_and_deep_values_need_no_stack_and_are_not_refused() {
    on_a_small_stack(|| {
        let (arena, parser, validator) = (Arena::new(), Parser::new(), &mut Validator::all());
        for (css, kept) in [
            (format!("color:{}red", "light-dark(red,".repeat(2000)), 1),
            (format!("top:{}0px", "calc(anchor(top,".repeat(500)), 1),
            (format!("top:{}1", "var(--a,env(b,".repeat(2000)), 1),
            (format!("box-shadow:{}0 0", "0 0 red,".repeat(100_000)), 1),
            (format!("box-shadow:{}0", "0 0 red,".repeat(100_000)), 0),
        ] {
            let css = format!("a{{{css}");
            let sheet =
                parser.validate(&arena, parser.parse_stylesheet(&arena, &css).unwrap(), validator);
            assert_eq!(
                sheet.unwrap().walk().filter(|it| matches!(it, Node::Declaration(_))).count(),
                kept
            );
        }
    });
}
