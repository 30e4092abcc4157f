//! Reads value definition syntax (CSS Values 4, section 2). It takes text and adds nodes to a
//! graph.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::contents::Contents;
use super::error::GrammarError;
use super::graph::{Graph, Names};
use super::node::{MAX_OPERANDS, NodeId, Shape, UNBOUNDED};
use super::numeric::{self, Numeric};
use super::term::Term;
use super::types;
use crate::scan::Tag;

/// How deep brackets may nest in one definition, which bounds the recursion here.
const MAX_DEPTH: usize = 32;
const MAX_COUNT: u32 = 1_000_000;

type Combine = fn(Vec<NodeId>) -> Shape;

/// From the loosest to the tightest. Juxtaposition is tighter still.
const COMBINATORS: [(&str, Combine); 3] =
    [("|", Shape::OneOf), ("||", Shape::AnyOf), ("&&", Shape::AllOf)];
const CLOSERS: [&str; 6] = ["]", ")", "}", "']'", "')'", "'}'"];

type Compiled<T = NodeId> = Result<T, GrammarError>;

/// Who wrote the text of a grammar, which decides what the names in it mean.
#[derive(Clone, Copy)]
pub enum Author<'s> {
    /// A caller of the library, whose productions these are. They replace the built-in types.
    Caller(&'s BTreeMap<String, String>),
    /// It is a built-in type, in a grammar of a caller with these productions.
    BuiltIn(&'s BTreeMap<String, String>),
    /// It is from the tables of the standard grammars.
    Standard,
}

impl Author<'_> {
    fn names(self) -> Names {
        match self {
            Author::Caller(_) | Author::BuiltIn(_) => Names::Callers,
            Author::Standard => Names::Standard,
        }
    }
}

/// Adds `text`, which defines `production` or else the grammar itself, and gives its root.
pub fn read(
    graph: &mut Graph,
    author: Author<'_>,
    production: Option<&str>,
    text: &str,
) -> Compiled {
    let mut reader =
        SyntaxReader { graph, author, production, text, rest: text.trim_start(), depth: 0 };
    let root = reader.combination(0)?;
    if reader.rest.is_empty() { Ok(root) } else { Err(reader.error("this closes nothing")) }
}

struct SyntaxReader<'g, 's> {
    graph: &'g mut Graph,
    author: Author<'s>,
    production: Option<&'s str>,
    text: &'s str,
    /// It never starts with whitespace.
    rest: &'s str,
    depth: usize,
}

impl<'s> SyntaxReader<'_, 's> {
    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn error(&self, message: impl Into<String>) -> GrammarError {
        GrammarError::new(self.production, self.offset(), message.into())
    }

    fn take(&mut self, len: usize) -> &'s str {
        let (taken, rest) = self.rest.split_at(len);
        self.rest = rest.trim_start();
        taken
    }

    fn eat(&mut self, symbol: &str) -> bool {
        let is_next = self.rest.starts_with(symbol);
        self.take(if is_next { symbol.len() } else { 0 });
        is_next
    }

    /// What is between the next character and the first `closer` after it.
    fn enclosed(&self, closer: char) -> Compiled<&'s str> {
        let inside = self.rest[1..].split_once(closer).map(|(inside, _)| inside);
        inside.ok_or_else(|| self.error(format!("this has no closing `{closer}`")))
    }

    fn is_at_closer(&self) -> bool {
        self.rest.is_empty() || CLOSERS.iter().any(|closer| self.rest.starts_with(closer))
    }

    fn combination(&mut self, level: usize) -> Compiled {
        let Some(&(symbol, combine)) = COMBINATORS.get(level) else { return self.sequence() };
        let mut operands = Vec::from([self.combination(level + 1)?]);
        while self.eat(symbol) {
            if level > 0 && operands.len() == MAX_OPERANDS {
                return Err(self.error(format!("`{symbol}` takes at most {MAX_OPERANDS} operands")));
            }
            operands.push(self.combination(level + 1)?);
        }
        Ok(self.group(operands, combine))
    }

    fn sequence(&mut self) -> Compiled {
        let mut items = Vec::new();
        while !self.is_at_closer() && !self.rest.starts_with('|') && !self.rest.starts_with("&&") {
            let is_group = self.rest.starts_with('[');
            let item = self.component()?;
            items.push(self.multipliers(item, is_group)?);
        }
        if items.is_empty() {
            return Err(self.error("a keyword, a type or a group is missing"));
        }
        Ok(self.group(items, Shape::Sequence))
    }

    fn group(&mut self, members: Vec<NodeId>, combine: Combine) -> NodeId {
        if let [only] = members[..] { only } else { self.graph.add("", combine(members)) }
    }

    /// Reads one multiplier, or one of the stacks `+#`, `#?` and `{A,B}?`.
    fn multipliers(&mut self, mut item: NodeId, is_group: bool) -> Compiled {
        if is_group && self.eat("!") {
            return Ok(self.graph.add("", Shape::NonEmpty(item)));
        }
        if self.eat("*") {
            return Ok(self.repeat(item, (0, UNBOUNDED), None));
        }
        if self.eat("+") {
            item = self.repeat(item, (1, UNBOUNDED), None);
            if !self.rest.starts_with('#') {
                return Ok(item);
            }
        }
        let comma = self.eat("#").then(|| self.term(",", Term::ListComma));
        if let Some(counts) = self.counts()?.or(comma.map(|_| (1, UNBOUNDED))) {
            item = self.repeat(item, counts, comma);
        }
        Ok(if self.eat("?") { self.repeat(item, (0, 1), None) } else { item })
    }

    /// Reads `{A}`, `{A,}` or `{A,B}`. Any other `{` opens a block.
    fn counts(&mut self) -> Compiled<Option<(u32, u32)>> {
        let inside = self.rest.strip_prefix('{').unwrap_or_default().trim_start();
        if !inside.starts_with(|char: char| char.is_ascii_digit() || char == ',') {
            return Ok(None);
        }
        let inside = self.enclosed('}')?;
        let count = |text: &str| text.trim().parse().ok().filter(|&count| count <= MAX_COUNT);
        let (min, max) = inside.split_once(',').unwrap_or((inside, inside));
        let max = if max.trim().is_empty() { Some(UNBOUNDED) } else { count(max) };
        let counts = count(min).zip(max).filter(|(min, max)| min <= max).ok_or_else(|| {
            self.error(format!("expected `{{A}}`, `{{A,}}` or `{{A,B}}`, with A ≤ B ≤ {MAX_COUNT}"))
        })?;
        self.take(inside.len() + 2);
        Ok(Some(counts))
    }

    fn repeat(&mut self, item: NodeId, (min, max): (u32, u32), comma: Option<NodeId>) -> NodeId {
        self.graph.add("", Shape::Repeat { item, min, max, comma })
    }

    fn term(&mut self, name: &str, term: Term) -> NodeId {
        self.graph.add(name, Shape::Term(term))
    }

    fn component(&mut self) -> Compiled {
        if self.eat("[") {
            self.nested("]", false)
        } else if self.eat("<function-token>") {
            self.block("<function-token>", Tag::Function, None, ")")
        } else if self.eat("(") {
            self.block("()", Tag::OpenParen, None, ")")
        } else if self.eat("'('") {
            self.block("()", Tag::OpenParen, None, "')'")
        } else if self.eat("'['") {
            self.block("[]", Tag::OpenSquare, None, "']'")
        } else if self.eat("{") {
            self.curly_block("}")
        } else if self.eat("'{'") {
            self.curly_block("'}'")
        } else if self.rest.starts_with('<') {
            self.data_type()
        } else {
            self.literal()
        }
    }

    /// Reads through `closer`.
    fn nested(&mut self, closer: &str, may_be_empty: bool) -> Compiled {
        if self.depth == MAX_DEPTH {
            return Err(self.error(format!("brackets nest deeper than {MAX_DEPTH} levels")));
        }
        self.depth += 1;
        let inside = match may_be_empty && self.is_at_closer() {
            true => self.graph.add("", Shape::Sequence(Vec::new())),
            false => self.combination(0)?,
        };
        self.depth -= 1;
        if self.eat(closer) { Ok(inside) } else { Err(self.error(format!("expected `{closer}`"))) }
    }

    fn block(&mut self, name: &str, opener: Tag, function: Option<&str>, closer: &str) -> Compiled {
        let inside = self.nested(closer, true)?;
        Ok(self
            .graph
            .add(name, Shape::Block { opener, function: function.map(Into::into), inside }))
    }

    fn curly_block(&mut self, closer: &str) -> Compiled {
        let start = self.rest;
        if let Some((name, _)) = start.strip_prefix('<').and_then(|rest| rest.split_once('>'))
            && let Some(contents) = Contents::named(name)
        {
            self.take(name.len() + 2);
            if self.eat(closer) {
                return Ok(self.term("{}", Term::Block(contents)));
            }
            self.rest = start;
        }
        self.block("{}", Tag::OpenCurly, None, closer)
    }

    /// Reads `<name>`, perhaps with a range or exceptions after the name.
    fn data_type(&mut self) -> Compiled {
        let inside = self.enclosed('>')?;
        let name_len = inside.find(|char: char| char.is_whitespace() || char == '[');
        let (name, options) = inside.split_at(name_len.unwrap_or(inside.len()));
        let mut options = options.trim();
        let primitive = match self.author {
            Author::Caller(defined) if defined.contains_key(name) => Ok(None),
            // A built-in type may give a range to a type that the caller has replaced. The range
            // still holds if the replacement is a numeric type, and else it has no meaning.
            Author::BuiltIn(defined) if defined.contains_key(name) => {
                let replacement = Numeric::named(defined[name].trim().trim_matches(['<', '>']));
                let range = core::mem::take(&mut options);
                let ranged = replacement.filter(|_| !range.is_empty()).map(|it| it.within(range));
                Ok(ranged.and_then(Result::ok).map(|it| Shape::Term(Term::Numeric(it))))
            }
            Author::Standard => types::standard_primitive(self.graph, name, options),
            _ => types::primitive(self.graph, name, options),
        };
        let node = match primitive.map_err(|it| self.error(it))? {
            Some(shape) => self.graph.add(&format!("<{name}>"), shape),
            None if name.is_empty() => return Err(self.error("a type needs a name")),
            None if !options.is_empty() => return Err(self.error(types::NO_OPTIONS)),
            None => self.graph.reference(self.author.names(), name, self.production, self.offset()),
        };
        self.take(inside.len() + 2);
        Ok(node)
    }

    fn literal(&mut self) -> Compiled {
        let mut chars = self.rest.chars();
        let (len, term) = match [chars.next(), chars.next(), chars.next()] {
            [Some(','), ..] => (1, Term::Comma),
            [Some(char @ (':' | ';' | '/')), ..] => (1, Term::punctuation(char)),
            [Some('\''), Some(char), Some('\'')] => (char.len_utf8() + 2, Term::punctuation(char)),
            [Some('\''), ..] => return Err(self.error("quotes must hold exactly one character")),
            [Some('*' | '+' | '?' | '#' | '!'), ..] => {
                return Err(self.error("this multiplier cannot stand here"));
            }
            _ => return self.word(),
        };
        let written = self.take(len);
        Ok(self.term(if len > 1 { &written[1..len - 1] } else { written }, term))
    }

    /// Reads a keyword, an at-keyword, a function or a number.
    fn word(&mut self) -> Compiled {
        let body = self.rest.strip_prefix('@').unwrap_or(self.rest);
        let after =
            body.trim_start_matches(|char: char| char.is_alphanumeric() || "-_.%".contains(char));
        let word = &self.rest[..self.rest.len() - after.len()];
        let term = match numeric::literal(word) {
            Some((value, unit)) => Term::Number(value, unit.into()),
            None if matches!(word, "" | "@" | "-") || word.contains(['.', '%']) => {
                return Err(self.error("this is not value definition syntax; a delim needs quotes"));
            }
            None if word.starts_with('@') => Term::AtKeyword(word[1..].to_ascii_lowercase().into()),
            None if after.starts_with('(') => {
                self.take(word.len() + 1);
                return self.block(&format!("{word}()"), Tag::Function, Some(word), ")");
            }
            None => Term::Keyword(word.into()),
        };
        self.take(word.len());
        Ok(self.term(word, term))
    }
}
