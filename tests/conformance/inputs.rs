//! Generated inputs, from arbitrary bytes to nearly right CSS.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use simdcss::Idents;

/// Tokens and parts of tokens, to be joined at random.
#[rustfmt::skip]
pub const PIECES: &[&str] = &[
    " ", " ", "  ", "\t", "\n", "\r", "\r\n", "\x0C", "\0", "\x01", "\x0B", "\x1B", "\x7F",
    "a", "b", "e", "E", "f", "n", "u", "U", "_", "px", "red", "-", "-", "--", "--x", "-a",
    "0", "1", "9", "42", "007", ".", ".", "+", "+", ".5", "1.5", "e3", "e+", "E-2", "-1", "%",
    "1e999", "1e-999", "9223372036854775808", "0.1234567890123456789", "123456789012345",
    "\\", "\\", "\\\\", "\\41", "\\41 ", "\\0", "\\d800", "\\110000", "\\00002d", "\\65", "\\31 ",
    "\\\n", "\\\r\n", "\\:", "\\)", "\\\"", "\\ ", "\\a", "\\é", "\\2197", "\\feff",
    "\"", "\"", "'", "\"a\"", "'b'", "\"\"", "/", "*", "/*", "*/", "/**/", "/**/", "//",
    "url(", "url(", "URL(", "url", "u\\72l(", "\\75 rl(", "url(a)", "url( ", "url(\"", "f(",
    "(", ")", ")", "[", "]", "{", "}", "}", ":", ":", ";", ";", ",", "#", "#a", "@", "@a",
    "<", "!", "<!", "<!--", "-->", ">", "=", "|", "~", "$", "^", "&", "?", "`",
    "u+", "U+1", "u+a-", "??", "important", "!important", "unicode-range:", "@charset ",
    "</style", "</STYLE>", "</", "\\<", "\\3c", "/style", "style", "\\e9", "\\0000E9", "\\9",
    "é", "·", "×", "\u{80}", "\u{A0}", "\u{37E}", "↗", "\u{2028}", "日", "\u{FEFF}", "\u{FFFF}", "🌿",
];

/// What decides between declarations and rules.
#[rustfmt::skip]
const STRUCTURE: &[&str] = &[
    "a", "a", "a:", "a:", "b :", "--x:", "\\2d-y:", "--", "unicode-range:", "\\55NICODE-range :",
    "@m", "@m ", ":", ";", ";", "{", "{", "}", "}", "{}", "{}", "(", ")", "[", "]", "f(", ",",
    " ", " ", "/**/", "!", "important", "!important", "! IMPORTANT", "<!--", "-->", "1", "u+1",
    "U+1?", "u+1url(", "url(", "\"\n", "\\\n", "\"", "\\", "/*", "é",
];

/// What real sheets are made of, which the vector path does not hand to the state machine.
#[rustfmt::skip]
const COMMON: &[&str] = &[
    " ", " ", "\n  ", "a", "e", "color", "-webkit-box", "--v", "0", "12", "1.5", ".5", "-", "+", ".",
    "%", "px", "em", "#", "#fff", "@", "\\:", "\\/", "rgb(", "(", ")", ",", ":", ";", "{", "}", "!",
    ">", "*", "/", "\"s\"", "'t'", "/* c */", "url(a.png)", "U+20-7e",
];

fn joined(pieces: &'static [&'static str], most: usize) -> impl Strategy<Value = String> {
    vec(select(pieces), 0..most).prop_map(|pieces| pieces.concat())
}

/// Pieces of which some are repeated, to make runs that cross the scanner's blocks.
fn runs() -> impl Strategy<Value = String> {
    let times = prop_oneof![6 => Just(1), 2 => 2..5usize, 1 => 20..140usize];
    vec((select(PIECES), times), 0..14)
        .prop_map(|runs| runs.into_iter().map(|(piece, times)| piece.repeat(times)).collect())
}

/// Nested rules and declarations that are right but for what is in their values.
fn rules() -> impl Strategy<Value = String> {
    let name = select(&["a", "top ", "--x", "--é", "unicode-range", "*zoom", "@m"][..]);
    let value = || prop_oneof![3 => joined(COMMON, 4), 1 => joined(PIECES, 5)];
    let end = select(&[";", ";", " ;\n", "!important;", " ! important /**/;", ""][..]);
    let declaration = (name, value(), end).prop_map(|(name, it, end)| format!("{name}:{it}{end}"));
    let prelude = &["a", ".b > c ", "a:hover", "a:", "a : ", "--x:", "@media (a) ", "@a", ""][..];
    let item = declaration.prop_recursive(4, 24, 4, move |item| {
        (select(prelude), vec(item, 0..4))
            .prop_map(|(prelude, items)| format!("{prelude}{{{}}}", items.concat()))
    });
    vec(item, 1..4).prop_map(|items| format!("a{{{}}}", items.concat()))
}

/// [`rules`] with one piece put in, or with the end cut off.
fn damaged_rules() -> impl Strategy<Value = String> {
    (rules(), any::<Index>(), prop::option::of(select(PIECES))).prop_map(|(css, at, piece)| {
        let at = css.char_indices().nth(at.index(css.chars().count())).unwrap().0;
        [&css[..at], piece.unwrap_or(""), piece.map_or("", |_| &css[at..])].concat()
    })
}

/// Text that is hard to tokenize.
pub fn text() -> impl Strategy<Value = String> {
    prop_oneof![
        1 => vec(any::<u8>(), 0..200).prop_map(|bytes| String::from_utf8_lossy(&bytes).into()),
        1 => vec(0..128u8, 0..200).prop_map(|bytes| String::from_utf8(bytes).unwrap()),
        1 => vec(any::<char>(), 0..60).prop_map(String::from_iter),
        3 => joined(PIECES, 8),
        4 => joined(PIECES, 90),
        3 => joined(COMMON, 90),
        3 => runs(),
    ]
}

/// Text that is hard to parse.
pub fn near_css() -> impl Strategy<Value = String> {
    prop_oneof![
        3 => joined(STRUCTURE, 9),
        2 => joined(STRUCTURE, 16).prop_map(|inside| format!("a{{{inside}")),
        2 => joined(STRUCTURE, 100),
        2 => rules(),
        2 => damaged_rules(),
        1 => text(),
    ]
}

/// Text that spells `</style` or an escape in many ways, in each place where it is printed differently.
pub fn hazards() -> impl Strategy<Value = String> {
    #[rustfmt::skip]
    const HAZARDS: &[&str] = &[
        "<", "<", "\\<", "\\3c", "/", "/", "</", "style", "/style", "/sTyLe(", "</style", "\\73tyle",
        "/**/", "/*", "\"", "url(", ")", " ", "\n", "\r", "\\\n", "\\", "\0", "#", "@", "1", "a", ";",
        "\\f101", "\\0", "\\9", "\\00a0a0", "\\61", "\\é", "é",
    ];
    #[rustfmt::skip]
    const STARTS: &[&str] = &[
        "", "", "", "@charset \"utf-8\";", "@charset \"latin1\";", " @charset \"latin1\";",
        " @charset \"latin1\n\";\n", " \u{FEFF}", " @charset \"utf-8\" a;",
    ];
    let place = select(&["", "a:", "--a:", "@a ", "a{b:", "a{--b:", "a{unicode-range:"][..]);
    (select(STARTS), place, joined(HAZARDS, 9), select(&["", "{}"][..]))
        .prop_map(|(start, place, text, end)| [start, place, &text, end].concat())
}

/// Lists of declarations of every size that has a path of its own, some with one piece put in.
pub fn attribute() -> impl Strategy<Value = String> {
    let name = select(&["a", " top ", "--x", "unicode-range", ""][..]);
    let value =
        &["0", "none", " ", "1.5em", "#fff", ",", "f(1)", "f(g((((0)))))", "!important", "u+1"];
    let declaration = (name, joined(value, 4), select(&[";", ";", "; ", ";;", ""][..]))
        .prop_map(|(name, value, end)| format!("{name}:{value}{end}"))
        .boxed();
    let list = prop_oneof![4 => vec(declaration.clone(), 0..4), 1 => vec(declaration, 4..40)];
    (list, any::<Index>(), prop::option::of(select(PIECES))).prop_map(|(list, at, piece)| {
        let mut css = list.concat();
        css.insert_str(at.index(css.len() + 1), piece.unwrap_or(""));
        css
    })
}

/// Many kilobytes, so that the scanner refills its buffers in every state.
pub fn long_text() -> impl Strategy<Value = String> {
    let part = (prop_oneof![text(), near_css()], 1..3000usize)
        .prop_map(|(part, len)| part.repeat(1 + len / part.len().max(30)));
    vec(part, 2..8).prop_map(|parts| parts.concat())
}

/// Right rules and statements, with a few odd parts among them. Some are repeated, so that rules, blocks
/// and parentheses lie across the windows of the parser.
pub fn long_sheet() -> impl Strategy<Value = String> {
    #[rustfmt::skip]
    const RIGHT: &[&str] = &[
        "a{b:c}", ".a:hover > b[c] {\n  top: f(g(1.5em), 0) !important;\n}\n", "@i 'a';", "/**/ ",
        "@m (a:b){c{d:e;*f:g;@h;i:j{k:l}}}", "a{--b:1;;c}", "a,", "a{unicode-range:u+1,u+2?}", "a{}",
    ];
    const WRAPPERS: &[(&str, &str)] =
        &[("", ""), ("", ""), ("@m{", "}"), ("a{b:f(", ")}"), ("a{--b:{", "}}"), ("[", "]{}")];
    let right = (select(RIGHT), 0..160usize, select(WRAPPERS))
        .prop_map(|(rule, times, (open, close))| [open, &rule.repeat(times), close].concat());
    let part = prop_oneof![6 => right, 2 => rules(), 1 => joined(STRUCTURE, 4)];
    vec(part, 1..9).prop_map(|parts| parts.concat())
}

pub fn idents() -> impl Strategy<Value = Idents> {
    select(&[Idents::Spec, Idents::Any][..])
}

/// Every way to join `len` of `pieces`.
pub fn all_of(pieces: &[&str], len: u32) -> impl Iterator<Item = String> {
    let base = pieces.len();
    (0..base.pow(len)).map(move |n| (0..len).map(|at| pieces[n / base.pow(at) % base]).collect())
}
