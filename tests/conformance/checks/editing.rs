//! The law of the editor: the edited text parses to what the same edits make of a plain tree.
//!
//! Edits are chosen at random while the library's tree is walked, and the walk builds the plain tree
//! that should result. New text and the result are both read by the transcription in `spec`.

use simdcss::{
    Arena, Block, ComponentValue, Declaration, EditTarget, Editor, Error, ErrorKind, Idents, Item,
    Node, Parser, Rule, Token, TokenKind, Values,
};

use super::observe;
use crate::spec::{self, Kind};

/// Text that is right in any block. The first four are right at the top level too.
#[rustfmt::skip]
const ITEMS: &[&str] = &[
    "", "n{}", " @n 1 ", "/**/ n:m{*o:p} @q;", "n:1", " n : {} ", "--n:;", ";n:1!important;m:\\31",
];

/// Text that is right as values, and could merge with a neighbour or change its meaning.
#[rustfmt::skip]
const VALUES: &[&str] = &[
    "", "", " ", "\n", "/**/", "n", "e", "u", "url", "\\61", "\\61\r", "1", "+1", "1e", ".", "-", "+",
    "--", "%", "#", "@", "@n", "(1)", "f(;)", "{}", "<", "/", "*", "!", "important", "style", ">", ":",
    "?", "'n'", "url(n)", ";", "<!--", "\u{FEFF}",
];

/// Makes random edits to `css`, as a stylesheet or as the contents of a block, which may be that of
/// its first rule, and checks the result. Tells whether it was written: edits of values may be
/// refused, but no others.
pub fn edits(css: &str, idents: Idents, seed: u64) -> bool {
    let (arena, parser) = (Arena::new(), Parser::new().idents(idents).max_depth(64));
    let is_stylesheet = !seed.is_multiple_of(3);
    // The editor keeps a `@charset` that validation drops.
    let is_validated = seed.is_multiple_of(5) && !css.starts_with("@charset");
    let validate = |sheet| {
        #[cfg(feature = "grammar")]
        if is_validated {
            return parser.validate(&arena, sheet, &mut simdcss::grammar::Validator::new());
        }
        Ok(sheet)
    };
    let parsed = match is_stylesheet {
        true => parser.parse_stylesheet(&arena, css).and_then(validate).map(|it| it.contents()),
        false => parser.parse_block_contents(&arena, css).map(|parsed| parsed.value()),
    };
    let is_limit = |it: &Error| matches!(it.kind(), ErrorKind::TooDeep | ErrorKind::TooComplex);
    let Ok(root) = parsed.inspect_err(|it| assert!(is_limit(it), "{it}")) else { return false };
    assert_eq!(root.editor().to_text().unwrap(), css);
    let inner = root.rules().find_map(Rule::block).filter(|_| seed.is_multiple_of(7));
    let (root, is_stylesheet) = (inner.unwrap_or(root), is_stylesheet && inner.is_none());

    let (editor, log) = (root.editor(), Vec::new());
    let mut run = EditRun { css, idents, editor, state: seed, rarity: 1, has_values: false, log };
    run.rarity = [2, 4, 8, 24][run.below(4)];
    let expected = run.block(root, is_stylesheet);
    // What validation dropped would be read again if its text stayed.
    if is_validated || run.below(3) == 0 {
        run.log.push("remove_dropped".into());
        run.editor.remove_dropped();
    }
    let (edited, log) = (run.editor.to_text(), &run.log);
    let Ok(edited) = edited else {
        let kind = edited.as_ref().map_err(Error::kind);
        assert!(
            run.has_values && kind == Err(ErrorKind::InvalidEdit),
            "{css:?} {log:?} {edited:?}"
        );
        return false;
    };
    let found = run.read_items(&edited, is_stylesheet);
    let has_clear_ranges = !root.walk().any(is_unclear_range);
    let [found, expected] = [found, expected].map(|items| comparable(items, has_clear_ranges));
    assert_eq!(found, expected, "{css:?} {log:?} {edited:?}");

    let ends_element = |text: &str| text.to_ascii_lowercase().contains("</style");
    assert!(ends_element(css) || !ends_element(&edited), "{css:?} {log:?} {edited:?}");
    true
}

/// Whether `node` is a `unicode-range` that may be read as other tokens the second time, when its
/// value is cut out: a last backslash then escapes the end, and in `u+1url(` a url starts.
fn is_unclear_range(node: Node<'_>) -> bool {
    let Node::Declaration(declaration) = node else { return false };
    declaration.name().eq_ignore_ascii_case("unicode-range")
        && declaration.values().source().contains(['(', '\\', '"', '\''])
}

#[derive(Clone, Copy, Debug)]
enum EditCall {
    Before,
    Replace,
    After,
}

struct EditRun<'a> {
    css: &'a str,
    idents: Idents,
    editor: Editor<'a>,
    state: u64,
    /// One in so many chances for an edit is taken.
    rarity: usize,
    has_values: bool,
    log: Vec<String>,
}

impl<'a> EditRun<'a> {
    /// A random number, by a linear congruential generator.
    fn below(&mut self, limit: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.state >> 33) as usize % limit
    }

    /// Now and then a text: one of `pool`, which is then known to be right, or any part of the sheet.
    fn text(&mut self, pool: &[&'a str]) -> Option<(&'a str, bool)> {
        if self.below(self.rarity) > 0 {
            return None;
        } else if self.below(4) > 0 {
            return Some((pool[self.below(pool.len())], true));
        }
        let start = self.below(self.css.len() + 1);
        Some((self.css.get(start..start + self.below(12))?, false))
    }

    fn call(&mut self, call: EditCall, target: Edited<'a>, text: &str) -> Result<(), Error> {
        let (target, span) = target;
        match call {
            EditCall::Before => self.editor.insert_before(target, text),
            EditCall::Replace => self.editor.replace(target, text),
            EditCall::After => self.editor.insert_after(target, text),
        }?;
        self.log.push(format!("{call:?} {span:?} {text:?}"));
        Ok(())
    }

    fn read_items(&self, css: &str, is_top_level: bool) -> Vec<spec::Item> {
        let any = self.idents == Idents::Any;
        let tokens = spec::tokenize(css, 0..css.len(), any, false).tokens;
        let mut stream = spec::Stream::new(css, 0..css.len(), &tokens, any);
        if is_top_level { stream.parse_stylesheet() } else { stream.parse_block_contents() }
    }

    fn read_values(&self, css: &str, has_ranges: bool) -> Vec<spec::Value> {
        let any = self.idents == Idents::Any;
        let tokens = spec::tokenize(css, 0..css.len(), any, has_ranges).tokens;
        spec::Stream::new(css, 0..css.len(), &tokens, any).parse_component_values()
    }

    /// Perhaps makes an edit with new items, and then gives those.
    fn new_items(
        &mut self,
        is_top_level: bool,
        edit: impl FnOnce(&mut Self, &str) -> Result<bool, Error>,
    ) -> Option<Vec<spec::Item>> {
        let (text, is_right) = self.text(if is_top_level { &ITEMS[..4] } else { ITEMS })?;
        let is_made = edit(self, text).unwrap_or_else(|error| {
            assert!(!is_right, "{:?} {text:?} {error}", self.css);
            false
        });
        is_made.then(|| self.read_items(text, is_top_level))
    }

    fn block(&mut self, block: Block<'a>, is_top_level: bool) -> Vec<spec::Item> {
        let at_edge = |run: &mut Self, is_start: bool| {
            run.new_items(is_top_level, |run, text| {
                let add = if is_start { Editor::prepend } else { Editor::append };
                add(&mut run.editor, block, text)?;
                run.log.push(format!("start={is_start} {:?} {text:?}", block.span()));
                Ok(true)
            })
        };
        // What is prepended goes after a `@charset`, which has a test of its own.
        let has_charset = block.source().starts_with("@charset");
        let mut items = if has_charset { vec![] } else { at_edge(self, true).unwrap_or_default() };
        // What is appended goes before the comments that end the block.
        let last = block.items().last().map_or(0, |item| item.span().end);
        for item in block.items().with_comments().filter(|item| item.span().start < last) {
            let edit = |run: &mut Self, call| {
                run.new_items(is_top_level, |run, text| {
                    match run.call(call, (item.into(), item.span()), text) {
                        // It may be in the middle of dropped text.
                        Err(_) if matches!(item, Item::Comment(_)) => Ok(false),
                        result => result.map(|()| true),
                    }
                })
            };
            items.extend(edit(self, EditCall::Before).unwrap_or_default());
            match (edit(self, EditCall::Replace), item) {
                (Some(new), _) => items.extend(new),
                (_, Item::Declaration(it)) => items.push(self.declaration(it)),
                (_, Item::Rule(it)) => items.push(self.rule(it)),
                _ => {}
            }
            items.extend(edit(self, EditCall::After).unwrap_or_default());
        }
        items.extend(at_edge(self, false).unwrap_or_default());
        items
    }

    /// Perhaps gives the name in `token` another value, and then gives that.
    fn rename(&mut self, token: Token<'a>, pool: &[&'a str]) -> Option<String> {
        let (text, _) = self.text(pool).filter(|(text, _)| !text.contains(['-', '\\']))?;
        self.call(EditCall::Replace, (token.into(), token.span()), text).ok()?;
        self.has_values = true;
        match self.read_values(text, false).remove(0).token.kind {
            Kind::Ident(name) | Kind::AtKeyword(name) | Kind::Function(name) => Some(name),
            other => panic!("{other:?} was taken for a name"),
        }
    }

    fn declaration(&mut self, declaration: Declaration<'a>) -> spec::Item {
        let mut plain = observe::declaration(declaration);
        let has_ranges = plain.name.eq_ignore_ascii_case("unicode-range");
        if !has_ranges && let Some(name) = self.rename(declaration.tokens().get(0).unwrap(), &["n"])
        {
            plain.name = name;
        }
        plain.values = self.values(declaration.values(), has_ranges);
        spec::Item::Declaration(plain)
    }

    fn rule(&mut self, rule: Rule<'a>) -> spec::Item {
        let name = match rule {
            Rule::At(rule) => Some(rule.name().to_string()),
            Rule::Qualified(_) => None,
        };
        let prelude = self.values(rule.prelude(), false);
        let block = rule.block().map(|block| self.block(block, false));
        spec::Item::Rule(spec::Rule { name, prelude, block, span: 0..0 })
    }

    /// Perhaps makes an edit with new values, and then gives those.
    fn new_values(
        &mut self,
        call: EditCall,
        target: Edited<'a>,
        has_ranges: bool,
    ) -> Option<Vec<spec::Value>> {
        let (text, _) = self.text(VALUES)?;
        self.call(call, target, text).ok()?;
        self.has_values = true;
        Some(self.read_values(text, has_ranges))
    }

    fn values(&mut self, list: Values<'a>, has_ranges: bool) -> Vec<spec::Value> {
        if let Some(new) =
            self.new_values(EditCall::Replace, (list.into(), list.span()), has_ranges)
        {
            return new;
        }
        let mut values = Vec::new();
        for value in list.iter().with_comments() {
            let edit = |run: &mut Self, call| {
                run.new_values(call, (value.into(), value.span()), has_ranges)
            };
            values.extend(edit(self, EditCall::Before).unwrap_or_default());
            match edit(self, EditCall::Replace) {
                Some(new) => values.extend(new),
                None => values.extend(self.kept_value(list, value, has_ranges)),
            }
            values.extend(edit(self, EditCall::After).unwrap_or_default());
        }
        values
    }

    /// `value` of `list`, with edits inside it.
    fn kept_value(
        &mut self,
        list: Values<'a>,
        value: ComponentValue<'a>,
        has_ranges: bool,
    ) -> Option<spec::Value> {
        let mut plain = observe::value(value);
        match value {
            ComponentValue::Token(it) if it.kind() == TokenKind::Comment => return None,
            ComponentValue::Token(_) => {}
            ComponentValue::Block(it) => plain.values = self.values(it.values(), has_ranges),
            ComponentValue::Function(it) => {
                let opener =
                    list.tokens().iter().find(|token| token.span().start == it.span().start);
                if let Some(name) = self.rename(opener.unwrap(), &["n(", "url(", "l("]) {
                    plain.token.kind = Kind::Function(name);
                }
                plain.values = self.values(it.values(), has_ranges);
            }
        }
        Some(plain)
    }
}

/// A target, and its span for the log.
type Edited<'a> = (EditTarget<'a>, spec::Span);

/// `items` without their places, and without the whitespace that no parse can tell apart.
fn comparable(mut items: Vec<spec::Item>, keeps_ranges: bool) -> Vec<spec::Item> {
    let trimmed = |values: &mut Vec<spec::Value>| {
        make_comparable(values);
        values.pop_if(|last| last.token.kind == Kind::Whitespace);
        if values.first().is_some_and(|first| first.token.kind == Kind::Whitespace) {
            values.remove(0);
        }
    };
    for item in &mut items {
        match item {
            spec::Item::Declaration(it) => {
                (it.span, it.original_text) = (0..0, None);
                trimmed(&mut it.values);
                if !keeps_ranges && it.name.eq_ignore_ascii_case("unicode-range") {
                    it.values.clear();
                }
            }
            spec::Item::Rule(it) => {
                it.span = 0..0;
                it.block = it.block.take().map(|items| comparable(items, keeps_ranges));
                trimmed(&mut it.prelude);
            }
        }
    }
    items
}

fn make_comparable(values: &mut Vec<spec::Value>) {
    // A bad string and a lone backslash always have a line break after them.
    values.dedup_by(|next, last| {
        next.token.kind == Kind::Whitespace
            && matches!(last.token.kind, Kind::Whitespace | Kind::BadString | Kind::Delim('\\'))
    });
    for value in values {
        value.token.span = 0..0;
        make_comparable(&mut value.values);
    }
}
