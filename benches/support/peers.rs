//! The jobs as css_lexer and cssparser do them. Each gives a number that depends on its work.

use cssparser::{
    AtRuleParser, CowRcStr, DeclarationParser, ParseError, Parser, ParserState,
    QualifiedRuleParser, RuleBodyItemParser, RuleBodyParser, StyleSheetParser, Token,
};

pub fn css_lexer_tokenize(css: &str) -> usize {
    let mut lexer = css_lexer::Lexer::new(&css_lexer::EmptyAtomSet::ATOMS, css);
    let mut sum = 0;
    loop {
        let token = lexer.advance();
        if token.kind() == css_lexer::Kind::Eof {
            return sum;
        }
        sum += token.kind() as usize + token.len() as usize;
    }
}

pub fn cssparser_tokenize(css: &str) -> usize {
    fn count(input: &mut Parser<'_>) -> usize {
        let mut tokens = 0;
        while let Ok(token) = input.next_including_whitespace_and_comments() {
            tokens += 1;
            if opens(token) {
                tokens += input.parse_nested_block(|inner| Outcome::Ok(count(inner))).unwrap_or(0);
            }
        }
        tokens
    }
    count(&mut Parser::new(css))
}

fn opens(token: &Token<'_>) -> bool {
    use Token::{CurlyBracketBlock, Function, ParenthesisBlock, SquareBracketBlock};
    matches!(token, Function(_) | ParenthesisBlock | SquareBracketBlock | CurlyBracketBlock)
}

type Outcome<T> = Result<T, ParseError<()>>;

/// The cheapest tree that cssparser can give: two flat vectors. Reuse one, and they are already
/// allocated. Unless it `STORES`, it builds no tree, and reads each value as it goes by.
#[derive(Default)]
pub struct Callbacks<'i, const STORES: bool> {
    tokens: Vec<Token<'i>>,
    /// Each rule and declaration: its name, and the end of its prelude or value in `tokens`.
    nodes: Vec<(Option<CowRcStr<'i>>, u32)>,
    /// Depends on all that was read and not stored.
    sum: usize,
}

pub type FlatTree<'i> = Callbacks<'i, true>;
pub type NoTree<'i> = Callbacks<'i, false>;

/// A number that depends on the decoded value of `token`.
#[inline(always)]
fn read(token: &Token<'_>) -> usize {
    match token {
        Token::Ident(value)
        | Token::AtKeyword(value)
        | Token::Hash(value)
        | Token::IDHash(value)
        | Token::QuotedString(value)
        | Token::UnquotedUrl(value)
        | Token::Function(value) => value.len(),
        Token::Number { value, .. } | Token::Percentage { unit_value: value, .. } => {
            value.to_bits() as usize
        }
        Token::Dimension { value, unit, .. } => value.to_bits() as usize ^ unit.len(),
        _ => 1,
    }
}

impl<'i, const STORES: bool> Callbacks<'i, STORES> {
    /// Builds the tree of a stylesheet.
    pub fn tree(&mut self, css: &'i str) -> usize {
        self.rules(css);
        self.clear()
    }

    pub fn style_attribute(&mut self, css: &'i str) -> usize {
        self.body(&mut Parser::new(css));
        self.clear()
    }

    /// Builds the tree, then visits every node and reads every decoded name, string and number.
    pub fn visit(&mut self, css: &'i str) -> usize {
        self.rules(css);
        let names = self.nodes.iter().map(|(name, _)| name.as_ref().map_or(1, |name| name.len()));
        let sum = names.chain(self.tokens.iter().map(read)).fold(0, usize::wrapping_add);
        sum ^ self.clear()
    }

    /// Ends each job, so that no input pays for dropping the tokens of the one before.
    fn clear(&mut self) -> usize {
        let nodes = std::hint::black_box(&*self).nodes.len();
        self.tokens.clear();
        self.nodes.clear();
        nodes ^ std::mem::take(&mut self.sum)
    }

    fn rules(&mut self, css: &'i str) {
        StyleSheetParser::new(&mut Parser::new(css), self).for_each(drop);
    }

    fn body(&mut self, input: &mut Parser<'i>) {
        RuleBodyParser::new(input, self).for_each(drop);
    }

    /// Pushes the tokens of `input`. Unless it `takes_curly`, it gives up at a `{`.
    fn values(&mut self, input: &mut Parser<'i>, takes_curly: bool) -> Outcome<()> {
        while let Ok(token) = input.next_including_whitespace() {
            if !takes_curly && matches!(token, Token::CurlyBracketBlock) {
                return Err(ParseError::unexpected_token());
            }
            if STORES {
                self.tokens.push(token.clone());
            } else {
                self.sum = self.sum.wrapping_add(read(token));
            }
            if opens(token) {
                input.parse_nested_block(|inner| self.values(inner, true))?;
            }
        }
        Ok(())
    }

    fn node(
        &mut self,
        name: Option<CowRcStr<'i>>,
        input: &mut Parser<'i>,
        curly: bool,
    ) -> Outcome<()> {
        let start = self.tokens.len();
        self.values(input, curly).inspect_err(|_| self.tokens.truncate(start))?;
        if STORES {
            self.nodes.push((name, self.tokens.len() as u32));
        } else {
            self.sum = self.sum.wrapping_add(name.map_or(1, |name| name.len()));
        }
        Ok(())
    }
}

impl<'i, const STORES: bool> DeclarationParser<'i> for Callbacks<'i, STORES> {
    type Declaration = ();
    type Error = ();

    fn parse_value(
        &mut self,
        name: CowRcStr<'i>,
        input: &mut Parser<'i>,
        _: &ParserState,
    ) -> Outcome<()> {
        let is_custom = name.starts_with("--");
        self.node(Some(name), input, is_custom)
    }
}

impl<'i, const STORES: bool> QualifiedRuleParser<'i> for Callbacks<'i, STORES> {
    type Prelude = ();
    type QualifiedRule = ();
    type Error = ();

    fn parse_prelude(&mut self, input: &mut Parser<'i>) -> Outcome<()> {
        self.node(None, input, true)
    }

    fn parse_block(&mut self, (): (), _: &ParserState, input: &mut Parser<'i>) -> Outcome<()> {
        self.body(input);
        Ok(())
    }
}

impl<'i, const STORES: bool> AtRuleParser<'i> for Callbacks<'i, STORES> {
    type Prelude = ();
    type AtRule = ();
    type Error = ();

    fn parse_prelude(&mut self, name: CowRcStr<'i>, input: &mut Parser<'i>) -> Outcome<()> {
        self.node(Some(name), input, true)
    }

    fn rule_without_block(&mut self, (): (), _: &ParserState) -> Result<(), ()> {
        Ok(())
    }

    fn parse_block(&mut self, (): (), _: &ParserState, input: &mut Parser<'i>) -> Outcome<()> {
        self.body(input);
        Ok(())
    }
}

impl<'i, const STORES: bool> RuleBodyItemParser<'i, (), ()> for Callbacks<'i, STORES> {
    fn parse_declarations(&self) -> bool {
        true
    }

    fn parse_qualified(&self) -> bool {
        true
    }
}
