//! Holds the styles that are found in HTML to those in the tree that html5ever builds.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::io::{Cursor, Read};
use std::ops::ControlFlow;

use html5ever::tokenizer::{
    BufferQueue, Tag, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer,
};
use html5ever::tree_builder::{Tracer, TreeBuilder, TreeBuilderOpts};
use html5ever::{Attribute, QualName, TokenizerResult, ns};
use markup5ever_rcdom::{Handle, NodeData, RcDom};
use proptest::prelude::*;
use simdcss::corpus::{Format, Reader};

use crate::support;

/// Whether it is an attribute, and its text.
type Style = (bool, String);

/// The styles of `page` in a file named `.html`, unless a `format` is given.
fn ours_as(format: Option<Format>, page: &str) -> Vec<Style> {
    let reader = Reader::new().format(format).encoding(simdcss::Encoding::UTF_8);
    let mut styles = Vec::new();
    let _ = reader.split("x.html", Cursor::new(page), |entry| {
        reader.unpack(&entry, |found| {
            let body = found.unwrap();
            styles.push((body.is_attribute(), String::from_utf8(body.bytes().into()).unwrap()));
            ControlFlow::Continue(())
        })
    });
    styles
}

fn ours(page: &str) -> Vec<Style> {
    ours_as(Some(Format::Html), page)
}

/// The attribute in which [`Numbering`] puts the number of a tag.
pub const NUMBER: &str = "tag number";

/// Numbers the tags that may have styles or links on their way to the tree builder. That moves and copies
/// elements, and the numbers put each style back in source order, once.
struct Numbering {
    builder: TreeBuilder<Handle, RcDom>,
    count: Cell<usize>,
    has_departed: Cell<bool>,
}

/// The names of the open elements, the outermost first.
#[derive(Default)]
struct Open(RefCell<Vec<QualName>>);

impl Tracer for Open {
    type Handle = Handle;

    fn trace_handle(&self, node: &Handle) {
        if let NodeData::Element { name, .. } = &node.data {
            self.0.borrow_mut().push(name.clone());
        }
    }
}

impl Numbering {
    /// Whether html5ever may now depart from the standard. It does not count `foreignObject` and
    /// the like as special, so it lets `tag` close a `span` or an `li` that is around them.
    /// `html.rs` has those cases.
    fn may_depart(&self, tag: &Tag) -> bool {
        let closed: &[&str] = match (tag.kind, &*tag.name) {
            (TagKind::StartTag, "li" | "dd" | "dt") => &["li", "dd", "dt"],
            (TagKind::StartTag, _) => return false,
            // These go by scope, which it gets right.
            (_, "div" | "p" | "li" | "table" | "tr" | "td" | "template" | "body" | "html") => {
                return false;
            }
            (_, name) => &[name],
        };
        let open = Open::default();
        self.builder.trace_handles(&open);
        let open = open.0.into_inner();
        let mut inside =
            open.iter().skip_while(|it| it.ns != ns!(html) || !closed.contains(&&*it.local));
        inside.any(|it| {
            it.ns != ns!(html)
                && matches!(&*it.local, "foreignObject" | "desc" | "title" | "mi" | "mtext")
        })
    }
}

impl TokenSink for Numbering {
    type Handle = Handle;

    fn process_token(&self, mut token: Token, line: u64) -> TokenSinkResult<Handle> {
        if matches!(&token, Token::TagToken(tag) if self.may_depart(tag)) {
            self.has_departed.set(true);
        }
        if let Token::TagToken(tag) = &mut token
            && tag.kind == TagKind::StartTag
            && (matches!(&*tag.name, "style" | "iframe" | "link" | "base")
                || tag.attrs.iter().any(|it| &*it.name.local == "style"))
        {
            let value = self.count.replace(self.count.get() + 1).to_string().into();
            tag.attrs.push(Attribute { name: QualName::new(None, ns!(), NUMBER.into()), value });
        }
        self.builder.process_token(token, line)
    }

    fn end(&self) {
        self.builder.end();
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&self) -> bool {
        self.builder.adjusted_current_node_present_but_not_in_html_namespace()
    }
}

/// The document that html5ever builds, and whether that may not be the standard's.
pub fn tree(page: &str) -> (Handle, bool) {
    let options = TreeBuilderOpts { scripting_enabled: false, ..Default::default() };
    let builder = TreeBuilder::new(RcDom::default(), options);
    let builder = Numbering { builder, count: Cell::new(0), has_departed: Cell::new(false) };
    let (tokenizer, input) = (Tokenizer::new(builder, Default::default()), BufferQueue::default());
    input.push_back(page.into());
    while !matches!(tokenizer.feed(&input), TokenizerResult::Done) {}
    tokenizer.end();
    (tokenizer.sink.builder.sink.document.clone(), tokenizer.sink.has_departed.get())
}

/// The styles in that tree, and the same flag.
fn theirs(page: &str) -> (Vec<Style>, bool) {
    let (document, may_be_wrong) = tree(page);
    // A node that is dropped takes its descendants apart, so the document is held to the end.
    let (mut numbered, mut nodes) = (BTreeMap::new(), vec![document.clone()]);
    while let Some(node) = nodes.pop() {
        nodes.extend(node.children.borrow().iter().cloned());
        if let NodeData::Element { template_contents, .. } = &node.data {
            nodes.extend(template_contents.borrow().clone());
        }
        numbered.extend(styles_of(&node));
    }
    (numbered.into_values().flatten().collect(), may_be_wrong)
}

/// The number of an element, and the styles that it has itself.
fn styles_of(node: &Handle) -> Option<(usize, Vec<Style>)> {
    let NodeData::Element { name, attrs, .. } = &node.data else { return None };
    let attribute = |key: &str| {
        attrs.borrow().iter().find(|it| &*it.name.local == key).map(|it| it.value.to_string())
    };
    let mut styles: Vec<_> = attribute("style").map(|css| (true, css)).into_iter().collect();
    let is_css =
        attribute("type").is_none_or(|it| it.is_empty() || it.eq_ignore_ascii_case("text/css"));
    if &*name.local == "style" && name.ns != ns!(mathml) && is_css {
        let text = |child: &Handle| match &child.data {
            NodeData::Text { contents } => contents.borrow().to_string(),
            _ => String::new(),
        };
        styles.push((false, node.children.borrow().iter().map(text).collect()));
    } else if &*name.local == "iframe" && name.ns == ns!(html) {
        styles.extend(attribute("srcdoc").iter().flat_map(|page| theirs(page).0));
    }
    Some((attribute(NUMBER)?.parse().unwrap(), styles))
}

#[test]
#[ignore = "needs the outside data"]
fn real_pages_have_the_styles_of_their_trees() {
    let file = std::fs::File::open(support::shared("pages/pages.tar.gz")).unwrap();
    let (mut pages, mut styles) = (0, 0);
    for member in tar::Archive::new(flate2::read::GzDecoder::new(file)).entries().unwrap() {
        let (mut member, mut bytes) = (member.unwrap(), Vec::new());
        member.read_to_end(&mut bytes).unwrap();
        let page = String::from_utf8_lossy(&bytes);
        let (expected, _) = theirs(&page);
        assert!(ours_as(None, &page) == expected, "{:?}", member.path());
        (pages, styles) = (pages + usize::from(!bytes.is_empty()), styles + expected.len());
    }
    assert!(pages == 65 && styles > 1000, "{pages} pages, {styles} styles");
}

/// Groups of names. A page draws on a few, so that its tags meet those that they have rules for.
/// `annotation-xml` and `thead` are left out, since html5ever lacks one rule for each.
const NAMES: [&str; 10] = [
    "html head body frameset frame noscript noframes base link meta template",
    "p div address ul ol li dl dd dt h1 h2 pre form button dialog section hr br",
    "a b i nobr font span x-y p div object",
    "table caption colgroup col tbody tfoot tr td th template form input",
    "select option optgroup input hr ruby rb rt rtc img image param",
    "style script title textarea xmp iframe noembed STYLE",
    "svg g style path font title",
    "svg foreignObject desc title g",
    "math mi mtext mglyph mrow svg",
    "a b i div p table td",
];

const ATTRIBUTES: [&str; 13] = [
    "",
    "",
    " a=\"b\" c",
    " style=N",
    " style='N&amp;&ampx&#x3c\r\n\0'",
    " STYLE = \"N>\" style=2/",
    "/",
    " style=N /",
    " type=hidden style=N",
    " type=text/less",
    " color=red",
    " =a\"/ style",
    " srcdoc='<p style=N>&lt;style>&amp;gt;'",
];

const OTHERS: [&str; 24] = [
    "x",
    " ",
    "\r\n",
    "&lt;",
    "<",
    "</>",
    "</ <p style=N>",
    "<?x <p style=N>",
    "<!-->",
    "<!--->",
    "<!--",
    "-->",
    "--!>",
    "<!-- <p style=N> -->",
    "<![CDATA[",
    "]]>",
    "<![CDATA[<p style=N>&lt;]]>",
    "<!doctype html>",
    "<p title='",
    "'>",
    "<svg>",
    "<svg>",
    "<style>N&gt;</style>",
    "<style>N<i style=N>&gt;</style>",
];

/// A page in which each `N` is a number of its own. Many of its pieces are the `frequent` ones.
pub fn soup_with(frequent: &'static [&'static str]) -> impl Strategy<Value = String> {
    let groups = prop::sample::subsequence(&NAMES, 1..4);
    let pages = groups.prop_flat_map(move |groups| {
        let names: Vec<_> = groups.iter().flat_map(|group| group.split(' ')).collect();
        let name = prop::sample::select(names);
        let start = (name.clone(), prop::sample::select(&ATTRIBUTES));
        let piece = prop_oneof![
            10 => start.prop_map(|(name, attributes)| format!("<{name}{attributes}>")),
            6 => name.prop_map(|name| format!("</{name}>")),
            2 => prop::sample::select(&OTHERS).prop_map(String::from),
            3 => prop::sample::select(frequent).prop_map(String::from),
        ];
        prop::collection::vec(piece, 0..40)
    });
    pages.prop_map(|pieces| {
        let numbered = pieces.iter().enumerate().map(|(at, it)| it.replace('N', &at.to_string()));
        numbered.collect::<String>() + "<style>&gt;</style><td style=last>"
    })
}

/// The pieces of attributes. Long ones put the others at every offset in a window of 64 bytes.
const PIECES: [&str; 16] = [
    " a=\"b\"",
    " a=\"b\"",
    " type=\"> '<p style=v>\"",
    "=\"",
    "\"",
    "=",
    "'",
    " ",
    "/",
    ">",
    "\n",
    "x",
    " sTYle",
    "-long-name-",
    " title=\"a value that is long enough to cross windows\"",
    "><svg",
];

proptest! {
    #![proptest_config(support::seeded(6000))]

    #[test]
    fn a_tag_ends_where_it_does_in_the_tree(
        pieces in prop::collection::vec(prop::sample::select(&PIECES), 0..24),
    ) {
        let page = format!("<svg{}><style>&gt;</style>\"'><p style=a>{:64}", pieces.concat(), "");
        prop_assert_eq!(ours(&page), theirs(&page).0);
    }

    #[test]
    fn tag_soup_has_the_styles_of_its_tree(page in soup_with(&OTHERS[20..])) {
        let (expected, may_be_wrong) = theirs(&page);
        prop_assume!(!may_be_wrong);
        prop_assert_eq!(ours(&page), expected);
    }
}
