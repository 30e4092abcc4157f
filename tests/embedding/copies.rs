//! That an owned copy of a tree reads as the tree does. The fuzz target `owned` checks this too.

use simdcss::{Arena, OwnedStylesheet, Parser, Serializer, Stylesheet, TokenKind};

/// All that can be seen of `sheet`, also through the readers that take whole vectors of tags.
pub fn describe(sheet: Stylesheet<'_>) -> String {
    let (arena, parser) = (Arena::new(), Parser::new());
    let kinds = [TokenKind::Delim, TokenKind::Ident, TokenKind::Number, TokenKind::CloseCurly];
    let again = parser.parse_block_contents(&arena, sheet.contents().values()).unwrap();
    let mut parts = vec![
        format!("{sheet:?}"),
        format!("{:?}", sheet.walk().collect::<Vec<_>>()),
        format!("{:?}", sheet.tokens().iter().collect::<Vec<_>>()),
        format!("{:?}", sheet.tokens().of_kinds(&kinds).collect::<Vec<_>>()),
        format!("{:?}", again.value().walk().collect::<Vec<_>>()),
        format!("{:?}", sheet.contents().items().with_dropped().collect::<Vec<_>>()),
        format!("{:?}", sheet.columns(&arena).unwrap()),
        format!("{:?}", sheet.tokens().columns(&arena).unwrap()),
    ];
    #[cfg(feature = "grammar")]
    parts.push(format!("{:?}", parser.find_mistakes(&arena, sheet).unwrap().diagnostics()));
    #[cfg(feature = "grammar")]
    parts.push(format!(
        "{:?}",
        parser.validate(&arena, sheet, &mut simdcss::grammar::Validator::new())
    ));
    parts.push(Serializer::normalized().to_string(sheet));
    parts.join("\n")
}

/// Copies `css` as a stylesheet and as a `style` attribute, and reads each after its original is gone.
pub fn read_as_their_originals(parser: Parser, css: &str) {
    let (mut arena, mut text) = (Arena::new(), css.to_owned());
    let sheet = match parser.parse_stylesheet(&arena, &text) {
        Ok(sheet) => sheet,
        Err(error) => return assert_eq!(error.kind(), simdcss::ErrorKind::TooDeep, "{css}"),
    };
    let style = parser.parse_block_contents(&arena, &text).unwrap();
    let copies = [OwnedStylesheet::copy(sheet), OwnedStylesheet::copy_block_contents(&style)];
    let [owned_sheet, owned_style] = copies.map(Result::unwrap);
    let (of_sheet, of_style) = (describe(sheet), describe(owned_style.get()));
    let (nodes, diagnostics) = (owned_style.get().walk(), owned_style.get().diagnostics());
    assert!(nodes.map(|it| it.span()).eq(style.value().walk().map(|it| it.span())), "{css}");
    assert!(diagnostics.eq(style.diagnostics()), "{css}");

    // Whatever still pointed at the originals would now read something else.
    arena.reset();
    text.replace_range(.., &"{".repeat(css.len()));
    parser.parse_stylesheet(&arena, &text).ok();
    assert_eq!(describe(owned_sheet.get()), of_sheet, "{css}");
    assert_eq!(describe(owned_style.get()), of_style, "{css}");
}
