//! Section 5. Everything is valid in its context, since no grammar is known here.

use super::{
    Declaration, Item, Kind, ParseError, Rule, Span, Token, Value, filter_code_points, tokenize,
};

/// Section 5.3. A mark is a copy of `index`.
pub struct Stream<'a> {
    source: &'a str,
    any_ident: bool,
    tokens: Vec<Token>,
    eof: Token,
    index: usize,
    /// The parse errors in rules and declarations, and the syntax errors of the entry points. The
    /// note in section 5.2 covers a `}` that closes nothing: see [`Stream::unmatched_closers`].
    pub errors: Vec<ParseError>,
    /// The parse errors met in reading values of `unicode-range` again.
    pub errors_in_ranges: Vec<ParseError>,
}

/// The entry points (section 5.4). `None` is a syntax error.
impl<'a> Stream<'a> {
    /// Reading: component values are given as their tokens, which tile `span`.
    pub fn new(source: &'a str, span: Span, tokens: &[Token], any_ident: bool) -> Stream<'a> {
        let tokens = tokens.iter().filter(|token| !matches!(token.kind, Kind::Comment(_)));
        let (tokens, eof) = (tokens.cloned().collect(), Token { kind: Kind::Eof, span });
        let (errors, errors_in_ranges) = (Vec::new(), Vec::new());
        Stream { source, any_ident, tokens, eof, index: 0, errors, errors_in_ranges }
    }

    /// Sections 5.4.3, 5.4.4 and 5.5.1.
    pub fn parse_stylesheet(&mut self) -> Vec<Item> {
        let mut rules = Vec::new();
        loop {
            match self.next() {
                Kind::Whitespace | Kind::Cdo | Kind::Cdc => self.discard(),
                Kind::Eof => return rules,
                Kind::AtKeyword(_) => rules.push(Item::Rule(self.consume_at_rule(false))),
                _ => rules.extend(self.consume_qualified_rule(None, false).map(Item::Rule)),
            }
        }
    }

    /// Section 5.4.5.
    pub fn parse_block_contents(&mut self) -> Vec<Item> {
        self.consume_block_contents()
    }

    /// Section 5.4.6.
    pub fn parse_rule(&mut self) -> Option<Rule> {
        self.expect_something()?;
        let rule = match self.next() {
            Kind::AtKeyword(_) => Some(self.consume_at_rule(false)),
            _ => self.consume_qualified_rule(None, false),
        };
        self.expect_nothing().and(rule)
    }

    /// Section 5.4.7.
    pub fn parse_declaration(&mut self) -> Option<Declaration> {
        self.expect_something()?;
        let start = self.offset();
        self.consume_declaration(false).or_else(|| self.parse_error("invalid-declaration", start))
    }

    /// Section 5.4.8.
    pub fn parse_component_value(&mut self) -> Option<Value> {
        self.expect_something()?;
        let value = self.consume_component_value();
        self.expect_nothing().and(Some(value))
    }

    /// Section 5.4.9.
    pub fn parse_component_values(&mut self) -> Vec<Value> {
        self.consume_component_values(None, false)
    }

    /// Section 5.4.10.
    pub fn parse_comma_separated(&mut self) -> Vec<Vec<Value>> {
        let mut groups = Vec::new();
        while *self.next() != Kind::Eof {
            groups.push(self.consume_component_values(Some(&Kind::Comma), false));
            self.discard();
        }
        groups
    }

    /// Reading: each closing bracket that would be a preserved token is a parse error.
    pub fn unmatched_closers(&mut self) -> Vec<ParseError> {
        let mut errors = Vec::new();
        let (mark, mut values) = (self.index, self.parse_component_values());
        self.index = mark;
        while let Some(Value { token, values: inner }) = values.pop() {
            values.extend(inner);
            if let Kind::Close(_) = token.kind {
                errors.push(("unmatched-closer", token.span.start));
            }
        }
        errors
    }

    fn expect_something(&mut self) -> Option<()> {
        self.discard_whitespace();
        match self.next() {
            Kind::Eof => self.parse_error("empty-input", self.eof.span.start),
            _ => Some(()),
        }
    }

    fn expect_nothing(&mut self) -> Option<()> {
        self.discard_whitespace();
        match self.next() {
            Kind::Eof => Some(()),
            _ => self.parse_error("extra-input", self.offset()),
        }
    }
}

/// The operations of section 5.3, and the algorithms of section 5.5.
impl Stream<'_> {
    fn next(&self) -> &Kind {
        &self.tokens.get(self.index).unwrap_or(&self.eof).kind
    }

    /// Where the next token starts.
    fn offset(&self) -> usize {
        self.tokens.get(self.index).map_or(self.eof.span.end, |token| token.span.start)
    }

    fn consume(&mut self) -> Token {
        self.index += 1;
        self.tokens[self.index - 1].clone()
    }

    fn discard(&mut self) {
        self.index += usize::from(*self.next() != Kind::Eof);
    }

    /// Discards a token, and gives the offset after it.
    fn discard_last(&mut self) -> usize {
        let end = self.tokens.get(self.index).unwrap_or(&self.eof).span.end;
        self.discard();
        end
    }

    fn discard_whitespace(&mut self) {
        while *self.next() == Kind::Whitespace {
            self.discard();
        }
    }

    fn parse_error<T>(&mut self, code: &'static str, offset: usize) -> Option<T> {
        self.errors.push((code, offset));
        None
    }

    /// Section 5.5.2.
    fn consume_at_rule(&mut self, nested: bool) -> Rule {
        let Token { kind: Kind::AtKeyword(name), span } = self.consume() else { unreachable!() };
        let mut prelude = Vec::new();
        let (block, end) = loop {
            match self.next() {
                Kind::Semicolon | Kind::Eof => break (None, self.discard_last()),
                Kind::Close('}') if nested => break (None, self.offset()),
                Kind::Open('{') => {
                    let (block, end) = self.consume_block();
                    break (Some(block), end);
                }
                _ => prelude.push(self.consume_component_value()),
            }
        };
        Rule { name: Some(name), prelude, block, span: span.start..end }
    }

    /// Section 5.5.3.
    fn consume_qualified_rule(&mut self, stop: Option<&Kind>, nested: bool) -> Option<Rule> {
        let (start, mut prelude) = (self.offset(), Vec::new());
        let code = if nested { "invalid-declaration" } else { "missing-block" };
        loop {
            match self.next() {
                next if *next == Kind::Eof || Some(next) == stop => {
                    return self.parse_error(code, start);
                }
                Kind::Close('}') if nested => return self.parse_error(code, start),
                Kind::Open('{') => break,
                _ => prelude.push(self.consume_component_value()),
            }
        }
        if let [Kind::Ident(name), Kind::Colon, ..] = non_whitespace(&prelude)[..]
            && name.starts_with("--")
        {
            if nested {
                self.consume_bad_declaration(true);
            } else {
                // Reading: a value in a dropped rule is not read again for ranges.
                let earlier = self.errors_in_ranges.len();
                self.consume_block();
                self.errors_in_ranges.truncate(earlier);
            }
            return None;
        }
        let (block, end) = self.consume_block();
        Some(Rule { name: None, prelude, block: Some(block), span: start..end })
    }

    /// Section 5.5.4. Also gives the offset after the block.
    fn consume_block(&mut self) -> (Vec<Item>, usize) {
        assert_eq!(self.consume().kind, Kind::Open('{'));
        (self.consume_block_contents(), self.discard_last())
    }

    /// Section 5.5.5. Reading: declarations and rules are one list, and the last run of
    /// declarations is kept.
    fn consume_block_contents(&mut self) -> Vec<Item> {
        let mut items = Vec::new();
        loop {
            match self.next() {
                Kind::Whitespace | Kind::Semicolon => self.discard(),
                Kind::Eof | Kind::Close('}') => return items,
                Kind::AtKeyword(_) => items.push(Item::Rule(self.consume_at_rule(true))),
                _ => {
                    let mark = self.index;
                    if let Some(declaration) = self.consume_declaration(true) {
                        items.push(Item::Declaration(declaration));
                    } else {
                        self.index = mark;
                        let rule = self.consume_qualified_rule(Some(&Kind::Semicolon), true);
                        items.extend(rule.map(Item::Rule));
                    }
                }
            }
        }
    }

    /// Section 5.5.6.
    fn consume_declaration(&mut self, nested: bool) -> Option<Declaration> {
        let Kind::Ident(name) = self.next().clone() else {
            return self.consume_bad_declaration(nested);
        };
        let start = self.consume().span.start;
        self.discard_whitespace();
        if *self.next() != Kind::Colon {
            return self.consume_bad_declaration(nested);
        }
        let colon = self.consume();
        self.discard_whitespace();
        let mut values = self.consume_component_values(Some(&Kind::Semicolon), nested);
        let last = values.iter().map(|it| &it.token).rfind(|it| it.kind != Kind::Whitespace);
        let span = start..last.unwrap_or(&colon).span.end;

        let important = matches!(
            non_whitespace(&values)[..],
            [.., Kind::Delim('!'), Kind::Ident(word)] if word.eq_ignore_ascii_case("important")
        );
        for _ in 0..2 * usize::from(important) {
            values.remove(values.iter().rposition(|it| it.token.kind != Kind::Whitespace).unwrap());
        }
        while values.last().is_some_and(|last| last.token.kind == Kind::Whitespace) {
            values.pop();
        }

        let ends = values.first().zip(values.last());
        let segment =
            ends.map_or(0..0, |(first, last)| first.token.span.start..last.token.span.end);
        let (mut original_text, kinds) = (None, non_whitespace(&values));
        // Reading: any name that starts with `--` is a custom property.
        if name.starts_with("--") {
            original_text = Some(filter_code_points(&self.source[segment]));
        } else if kinds.contains(&&Kind::Open('{')) && kinds.len() > 1 {
            return None;
        } else if name.eq_ignore_ascii_case("unicode-range") {
            // Reading: the segment is without `!important` and the whitespace around it.
            values = self.consume_unicode_range_value(segment);
        }
        Some(Declaration { name, values, important, original_text, span })
    }

    /// The remnants of a bad declaration, in section 5.5.6.
    fn consume_bad_declaration(&mut self, nested: bool) -> Option<Declaration> {
        loop {
            match self.next() {
                Kind::Eof | Kind::Semicolon => {
                    self.discard();
                    return None;
                }
                Kind::Close('}') if nested => return None,
                Kind::Close('}') => self.discard(),
                _ => _ = self.consume_component_value(),
            }
        }
    }

    /// Section 5.5.7.
    fn consume_component_values(&mut self, stop: Option<&Kind>, nested: bool) -> Vec<Value> {
        let mut values = Vec::new();
        loop {
            match self.next() {
                next if *next == Kind::Eof || Some(next) == stop => return values,
                Kind::Close('}') if nested => return values,
                _ => values.push(self.consume_component_value()),
            }
        }
    }

    /// Sections 5.5.8, 5.5.9 and 5.5.10.
    fn consume_component_value(&mut self) -> Value {
        let (mut token, mut values) = (self.consume(), Vec::new());
        let ending = match token.kind {
            Kind::Open('{') => Kind::Close('}'),
            Kind::Open('[') => Kind::Close(']'),
            Kind::Open(_) | Kind::Function(_) => Kind::Close(')'),
            _ => return Value { token, values },
        };
        while *self.next() != Kind::Eof && *self.next() != ending {
            values.push(self.consume_component_value());
        }
        token.span.end = self.discard_last();
        Value { token, values }
    }

    /// Section 5.5.11.
    fn consume_unicode_range_value(&mut self, segment: Span) -> Vec<Value> {
        let tokenized = tokenize(self.source, segment.clone(), self.any_ident, true);
        let mut input = Stream::new(self.source, segment, &tokenized.tokens, self.any_ident);
        self.errors_in_ranges.extend(tokenized.errors);
        self.errors_in_ranges.extend(input.unmatched_closers());
        input.consume_component_values(None, false)
    }
}

fn non_whitespace(values: &[Value]) -> Vec<&Kind> {
    values.iter().map(|value| &value.token.kind).filter(|&kind| *kind != Kind::Whitespace).collect()
}
