//! A stylesheet that owns its text and its tree, and nodes that keep it alive.

mod packed;

use core::{fmt, ptr};

use packed::Packed;

use crate::arena::Arena;
use crate::error::Error;
use crate::parse::{Input, Parsed, Parser};
use crate::scan::Tape;
use crate::tree::layout::{Linked, Tree};
use crate::tree::{
    AtRule, Block, ComponentValue, Declaration, Node, QualifiedRule, Rule, Stylesheet,
};

/// A stylesheet without a lifetime, for caches and threads. It is `Send` and `Sync`, and its clones
/// share one tree.
///
/// ```
/// let sheet = simdcss::OwnedStylesheet::parse("a { top: 0 } b { left: 0 }")?;
/// let shared = sheet.clone();
/// let rules = std::thread::spawn(move || shared.get().rules().count());
/// assert_eq!(rules.join().unwrap(), 2);
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone)]
pub struct OwnedStylesheet(Packed);

impl Parser {
    /// Parses `input` into `arena`, whose limit applies, and gives a
    /// [copy](OwnedStylesheet::copy) of the result. The arena is then freed.
    ///
    /// # Errors
    ///
    /// Only if a limit is passed or `SIMDCSS_KERNEL` is wrong.
    pub fn parse_owned<'a>(
        &self,
        arena: Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<OwnedStylesheet, Error> {
        OwnedStylesheet::copy(self.parse_stylesheet(&arena, as_text(input.into()))?)
    }

    /// As [`Parser::parse_owned`], for a `style` attribute. What [`Parser::parse_block_contents`]
    /// gives is in [`Stylesheet::contents`].
    ///
    /// ```
    /// use simdcss::{Arena, Parser};
    ///
    /// let style = Parser::new().parse_owned_block_contents(Arena::new(), "top: 0; a {}")?;
    /// assert_eq!(style.get().contents().declarations().count(), 1);
    /// assert_eq!(style.get().rules().count(), 1);
    /// # Ok::<(), simdcss::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Only if a limit is passed or `SIMDCSS_KERNEL` is wrong.
    pub fn parse_owned_block_contents<'a>(
        &self,
        arena: Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<OwnedStylesheet, Error> {
        let parsed = self.parse_block_contents(&arena, as_text(input.into()))?;
        OwnedStylesheet::copy_block_contents(&parsed)
    }
}

/// Of values, only their own text is parsed, so that the rest of their source is not kept.
fn as_text(input: Input<'_>) -> Input<'_> {
    let (text, warning) = input.text();
    let mut plain = Input::decoded(text, warning);
    plain.is_marked = input.is_marked;
    plain
}

impl OwnedStylesheet {
    /// Parses a copy of `css` with the defaults. [`Parser::parse_owned`] takes options.
    ///
    /// # Errors
    ///
    /// Only if a limit is passed or `SIMDCSS_KERNEL` is wrong.
    pub fn parse<'a>(css: impl Into<Input<'a>>) -> Result<OwnedStylesheet, Error> {
        Parser::new().parse_owned(Arena::new(), css)
    }

    /// Copies any `sheet`, such as a validated one, with its text, its diagnostics and its location. The
    /// copy takes one allocation of just the size that it needs, and the arena is free for other work.
    ///
    /// ```
    /// let mut arena = simdcss::Arena::new();
    /// let sheet = simdcss::OwnedStylesheet::copy(simdcss::parse_stylesheet(&arena, "a {}")?)?;
    /// arena.reset();
    /// assert_eq!(sheet.get().source(), "a {}");
    /// # Ok::<(), simdcss::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the heap is full.
    pub fn copy(sheet: Stylesheet<'_>) -> Result<OwnedStylesheet, Error> {
        Packed::new(sheet).map(OwnedStylesheet)
    }

    /// As [`copy`](Self::copy), for a `style` attribute, which is then the [`Stylesheet::contents`].
    ///
    /// # Errors
    ///
    /// If the heap is full.
    pub fn copy_block_contents(parsed: &Parsed<'_, Block<'_>>) -> Result<OwnedStylesheet, Error> {
        let Parsed { value, diagnostics } = parsed;
        let sheet = Stylesheet { contents: *value, diagnostics, location: None, is_marked: false };
        OwnedStylesheet::copy(sheet)
    }

    /// The stylesheet, to read.
    #[inline]
    pub fn get(&self) -> Stylesheet<'_> {
        self.0.get()
    }

    /// All the bytes that it has taken from the heap, by which a cache can weigh it.
    pub fn allocated_bytes(&self) -> usize {
        self.0.size()
    }

    /// Keeps `node` beyond the borrow that it came from, at the cost of one reference count. Gives
    /// `None` if it is not a node of this stylesheet.
    ///
    /// ```
    /// use simdcss::{Node, OwnedStylesheet};
    ///
    /// let sheet = OwnedStylesheet::parse("a { top: 0 } b { left: 0 }")?;
    /// let last = sheet.hold(Node::Rule(sheet.get().rules().last().unwrap())).unwrap();
    /// drop(sheet);
    /// assert_eq!(last.get().source(), "b { left: 0 }");
    /// # Ok::<(), simdcss::Error>(())
    /// ```
    #[inline]
    pub fn hold(&self, node: Node<'_>) -> Option<OwnedNode> {
        let own = self.get().contents.tree;
        let entry = |tree: &Tree<'_>, place: NodeTarget| ptr::eq(tree, own).then_some(place);
        let layer = |tape: &Tape<'_>| {
            let is_on = |layer: &Layer| ptr::eq(tape, &layer.of(own).tape);
            [Layer::Main, Layer::Ranges].into_iter().find(is_on)
        };
        let (place, index) = match node {
            Node::Rule(
                Rule::Qualified(QualifiedRule { tree, index }) | Rule::At(AtRule { tree, index }),
            ) => (entry(tree, NodeTarget::Rule)?, index),
            Node::Declaration(Declaration { tree, index }) => {
                (entry(tree, NodeTarget::Declaration)?, index)
            }
            Node::Value(ComponentValue::Token(token)) => {
                (NodeTarget::Token(layer(token.tape)?), token.index)
            }
            Node::Value(ComponentValue::Function(function)) => {
                (NodeTarget::Opener(layer(&function.linked.tape)?), function.opener)
            }
            Node::Value(ComponentValue::Block(block)) => {
                (NodeTarget::Opener(layer(&block.linked.tape)?), block.opener)
            }
        };
        Some(OwnedNode { sheet: self.clone(), place, index })
    }
}

impl fmt::Debug for OwnedStylesheet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}

/// A rule, declaration or component value that keeps its [`OwnedStylesheet`] alive. It is `Send`
/// and `Sync`. [`OwnedStylesheet::hold`] makes one.
#[derive(Clone)]
pub struct OwnedNode {
    sheet: OwnedStylesheet,
    place: NodeTarget,
    index: u32,
}

/// What the index of an [`OwnedNode`] points at.
#[derive(Clone, Copy)]
enum NodeTarget {
    Rule,
    Declaration,
    Token(Layer),
    Opener(Layer),
}

/// One of the two tapes of a tree.
#[derive(Clone, Copy)]
enum Layer {
    Main,
    Ranges,
}

impl Layer {
    #[inline]
    fn of<'a>(self, tree: &Tree<'a>) -> &'a Linked<'a> {
        match (self, &tree.ranges) {
            (Layer::Ranges, Some(ranges)) => ranges.linked,
            _ => tree.linked,
        }
    }
}

impl OwnedNode {
    /// The node, to read.
    #[inline]
    pub fn get(&self) -> Node<'_> {
        let (tree, index) = (self.sheet.get().contents.tree, self.index);
        match self.place {
            NodeTarget::Rule => Node::Rule(Rule::at(tree, index)),
            NodeTarget::Declaration => Node::Declaration(Declaration { tree, index }),
            NodeTarget::Token(layer) => {
                Node::Value(ComponentValue::Token(layer.of(tree).token(index)))
            }
            NodeTarget::Opener(layer) => Node::Value(ComponentValue::at(layer.of(tree), index)),
        }
    }

    /// The stylesheet that it is in, which can [`hold`](OwnedStylesheet::hold) its children.
    #[inline]
    pub fn stylesheet(&self) -> &OwnedStylesheet {
        &self.sheet
    }
}

impl fmt::Debug for OwnedNode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}
