//! One parse: its input, its tree, and the indexes that are built when a job first needs them.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::OnceCell;

use self_cell::self_cell;
#[cfg(feature = "grammars")]
use simdcss::grammar::Context;
use simdcss::grammar::Nesting;
use simdcss::{
    Arena, Decoded, Decoder, Diagnostics, Error, Input, Item, LineIndex, Node, Parsed, Parser,
    Position, Rule, Severity, Url, indexed,
};

use crate::json::{Json, object};
use crate::offsets::Offsets;
use crate::options::Options;
use crate::root::{Address, Root};

self_cell!(
    pub struct DecodedBytes {
        owner: Vec<u8>,
        #[covariant]
        dependent: Decoded,
    }
);

/// What is parsed.
pub enum Source {
    Text(String),
    /// A string that starts with a byte-order mark, as Node's `readFile` leaves it. It is read as the
    /// file would be.
    MarkedText(DecodedBytes),
    Bytes(DecodedBytes),
    /// A list in another document, whose text and offsets this one shares.
    List(Rc<Document>, Address),
}

impl Source {
    pub fn of_bytes(bytes: Vec<u8>, decoder: Decoder) -> Source {
        Source::Bytes(DecodedBytes::new(bytes, |bytes| decoder.decode(bytes)))
    }

    pub fn of_text(text: String, goal: Goal) -> Source {
        if goal != Goal::Stylesheet || !text.starts_with('\u{FEFF}') {
            return Source::Text(text);
        }
        Source::MarkedText(DecodedBytes::new(text.into(), |bytes| Decoder::new().decode(bytes)))
    }

    fn input(&self) -> Input<'_> {
        match self {
            Source::Text(text) => text.into(),
            Source::MarkedText(bytes) | Source::Bytes(bytes) => bytes.borrow_dependent().into(),
            Source::List(document, address) => document.root().find(*address).values().into(),
        }
    }

    /// The text that the library's spans count in.
    fn text(&self) -> &str {
        match self {
            Source::Text(text) => text,
            Source::MarkedText(bytes) | Source::Bytes(bytes) => bytes.borrow_dependent().text(),
            Source::List(document, _) => document.text(),
        }
    }
}

/// What to read the input as. The host sends the index in [`Goal::ALL`].
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Stylesheet,
    BlockContents,
    Rule,
    Declaration,
    ComponentValue,
    ComponentValues,
    Tokens,
}

/// The tree, unless the input was not the one node that was asked for, and the diagnostics.
pub type Outcome<'a> = (Option<Root<'a>>, Diagnostics<'a>);

impl Goal {
    pub const ALL: [Goal; 7] = {
        use Goal::*;
        [Stylesheet, BlockContents, Rule, Declaration, ComponentValue, ComponentValues, Tokens]
    };

    pub fn parse<'a>(
        self,
        parser: Parser,
        arena: &'a Arena,
        input: Input<'a>,
    ) -> Result<Outcome<'a>, Error> {
        fn outcome<'a, T: Clone>(
            parsed: Parsed<'a, T>,
            root: impl FnOnce(T) -> Option<Root<'a>>,
        ) -> Outcome<'a> {
            (root(parsed.value()), parsed.diagnostics())
        }
        let item = |node| indexed::block_around(node).map(Root::of_block);
        let values = |values| Some(Root::of_values(values));
        Ok(match self {
            Goal::Stylesheet => {
                let sheet = parser.parse_stylesheet(arena, input)?;
                (Some(Root::of_sheet(sheet)), sheet.diagnostics())
            }
            Goal::BlockContents => {
                outcome(parser.parse_block_contents(arena, input)?, |it| Some(Root::of_block(it)))
            }
            Goal::Rule => outcome(parser.parse_rule(arena, input)?, |it| item(Node::Rule(it?))),
            Goal::Declaration => {
                outcome(parser.parse_declaration(arena, input)?, |it| item(Node::Declaration(it?)))
            }
            // A lone value does not lead to its tape, so the root is a list that holds just it.
            Goal::ComponentValue => {
                let list = parser.parse_component_values(arena, input)?.value().trim();
                outcome(parser.parse_component_value(arena, input)?, |it| it.and(values(list)))
            }
            Goal::ComponentValues => outcome(parser.parse_component_values(arena, input)?, values),
            // Tokens are serialized as component values, so their brackets are matched too. Nobody
            // sees those, so the limits on them do not apply.
            Goal::Tokens => {
                let parser = parser.max_depth(usize::MAX).max_diagnostics(0);
                outcome(parser.parse_component_values(arena, input)?, values)
            }
        })
    }
}

struct Storage {
    source: Source,
    arena: Arena,
}

struct Tree<'a> {
    outcome: Outcome<'a>,
    lines: OnceCell<LineIndex<'a>>,
    urls: OnceCell<Vec<Url<'a>>>,
}

self_cell!(
    struct StoredTree {
        owner: Storage,
        #[not_covariant]
        dependent: Tree,
    }
);

pub struct Document {
    tree: StoredTree,
    goal: Goal,
    pub options: Options,
    offsets: OnceCell<Offsets>,
    /// For each rule and declaration, what `&` stands for around it.
    pub nestings: OnceCell<Vec<Nesting>>,
    #[cfg(feature = "grammars")]
    pub contexts: OnceCell<Contexts>,
}

/// What the rules around each rule and declaration mean for its verdict.
#[cfg(feature = "grammars")]
pub struct Contexts {
    pub standings: Vec<Standing>,
    /// The error of each rule that could not be judged.
    pub limits: Vec<Error>,
}

#[cfg(feature = "grammars")]
#[derive(Clone, Copy)]
pub enum Standing {
    /// They are all valid, and it is to be judged in this context.
    Kept(Context),
    /// One of them is not valid.
    Dropped,
    /// One of them passed a limit. This is the index of its error.
    Undecided(usize),
}

impl Document {
    /// Has `parse` make a tree of `source`.
    pub fn new(
        source: Source,
        goal: Goal,
        options: Options,
        parse: impl for<'a> FnOnce(&Options, &'a Arena, Input<'a>) -> Result<Outcome<'a>, Error>,
    ) -> Result<Document, Error> {
        let tree = StoredTree::try_new(Storage { source, arena: Arena::new() }, |storage| {
            let outcome = parse(&options, &storage.arena, storage.source.input())?;
            Ok::<_, Error>(Tree { outcome, lines: OnceCell::new(), urls: OnceCell::new() })
        })?;
        Ok(Document {
            tree,
            goal,
            options,
            offsets: OnceCell::new(),
            nestings: OnceCell::new(),
            #[cfg(feature = "grammars")]
            contexts: OnceCell::new(),
        })
    }

    pub fn source(&self) -> &Source {
        &self.tree.borrow_owner().source
    }

    /// The text that the library's spans count in.
    pub fn text(&self) -> &str {
        self.source().text()
    }

    /// Whether the host's string has a byte-order mark before that text.
    pub fn is_marked(&self) -> bool {
        matches!(self.source(), Source::MarkedText(_))
    }

    /// Whether its top level is that of a stylesheet, and not that of a `style` attribute.
    pub fn is_sheet(&self) -> bool {
        matches!(self.goal, Goal::Stylesheet | Goal::Rule)
    }

    pub fn outcome(&self) -> Outcome<'_> {
        self.tree.with_dependent(|_, tree| tree.outcome.clone())
    }

    pub fn root(&self) -> Root<'_> {
        self.outcome().0.expect("the host has no node of a parse that found none")
    }

    pub fn offsets(&self) -> &Offsets {
        match self.source() {
            Source::List(document, _) => document.offsets(),
            _ => self.offsets.get_or_init(|| Offsets::new(self.text(), self.is_marked().into())),
        }
    }

    pub fn position(&self, offset: usize) -> Position {
        self.tree.with_dependent(|storage, tree| match &storage.source {
            Source::List(document, _) => document.position(offset),
            source => tree.lines.get_or_init(|| LineIndex::new(source.text())).position(offset),
        })
    }

    /// Its diagnostics, with the keys of the command's JSON, and their counts.
    pub fn report(&self) -> Json {
        let (_, all) = self.outcome();
        let each = all.clone().map(|it| {
            let at = self.position(it.span().start);
            object! {
                "code": it.code().name(),
                "cause": it.cause().map_or_else(Json::absent, |cause| cause.name().into()),
                "severity": it.severity().name(),
                "message": it.message(),
                "line": at.line,
                "column": at.column,
                "span": self.offsets().span(it.span()),
            }
        });
        object! {
            "diagnostics": Json::list(each),
            "errorCount": all.total(Severity::Error),
            "warningCount": all.total(Severity::Warning),
        }
    }

    /// All of its URLs, in source order.
    pub fn urls(&self) -> &[Url<'_>] {
        self.tree.with_dependent(|_, tree| {
            let block = tree.outcome.0.and_then(|root| root.block);
            &tree.urls.get_or_init(|| block.into_iter().flat_map(|it| it.urls()).collect())[..]
        })
    }

    /// For each rule and declaration, the state of the block that it stands in. `top` is that of the
    /// top level. `enter` takes the state that a rule stands in, and gives the one inside it.
    pub fn surroundings<S: Copy>(
        &self,
        top: S,
        mut enter: impl FnMut(&mut S, Rule<'_>) -> S,
    ) -> Vec<S> {
        let mut states = Vec::new();
        let Some(block) = self.root().block else { return states };
        let mut descent = block.descend(top);
        while let Some((item, state)) = descent.advance() {
            states.push(*state);
            if let Item::Rule(rule) = item {
                let inside = enter(state, rule);
                descent.set_inside(inside);
            }
        }
        states
    }
}
