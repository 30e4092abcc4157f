//! HTML's tree construction (section 13.2.6), with scripting off and without a tree.
//!
//! Which elements are open decides how the page is tokenized: `<style>` holds raw text in HTML and
//! markup in SVG, and any end tag may close an `svg` that was left open. So the stack is kept as
//! the standard says, and no nodes are made. This file sends each token to the rules for foreign
//! content, for the start of the page, for framesets, or for the body and its tables.

use memchr::memmem;

use super::body::{Builder, Outcome};
use super::roles::Role::{self, *};
use super::roles::breaks_out;
use super::stack::{Element, Id};
use super::tokens::Tag;

/// How far the page has come. It sets the insertion mode while no element is on the stack.
#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    /// Only here does a doctype count.
    #[default]
    Initial,
    BeforeHead,
    InHead,
    InHeadNoscript,
    AfterHead,
    InBody,
    /// With the number of framesets that are open.
    InFrameset(usize),
}

#[derive(Default)]
pub struct HtmlTree<'a> {
    builder: Builder<'a>,
    phase: Phase,
}

impl<'a> HtmlTree<'a> {
    pub fn is_in_foreign(&self) -> bool {
        self.builder.stack.role().is_foreign()
    }

    pub fn has_body(&self) -> bool {
        self.phase == Phase::InBody
    }

    /// The `template` elements that are open, the outermost first.
    pub fn templates(&self) -> impl DoubleEndedIterator<Item = Id> {
        self.builder.stack.elements().iter().filter(|it| it.role == Template).map(|it| it.id)
    }

    /// The parent of the current node. There is none for a child of the head or of the body, as
    /// those two are not kept on the stack.
    pub fn parent(&self) -> Option<&Element<'a>> {
        self.builder.stack.elements().iter().nth_back(1)
    }

    /// The current node, if it is a `style` element of SVG.
    pub fn svg_style(&self) -> Option<Id> {
        self.builder.stack.current().filter(|it| it.role == SvgStyle).map(|it| it.id)
    }

    /// Whether the body's rules apply. They also do in a template in the head.
    fn is_in_content(&self) -> bool {
        self.phase == Phase::InBody || self.builder.stack.current().is_some()
    }

    /// Quirks mode matters only for whether a table ends a paragraph. The standard lists the public
    /// identifiers that set it. They come down to all that are not XHTML, strict HTML 4, or HTML
    /// 4.01 with a system identifier.
    pub fn doctype(&mut self, doctype: &[u8]) {
        if self.phase == Phase::Initial {
            let doctype = doctype.trim_ascii().to_ascii_lowercase();
            let has = |part: &str| memmem::find(&doctype, part.as_bytes()).is_some();
            let is_recent =
                has("xhtml") || has("4.0//") || has("4.01//") || has("4.01") && has(".dtd");
            self.builder.is_standard =
                doctype.starts_with(b"html") && (!has("public") || is_recent);
            self.phase = Phase::BeforeHead;
        }
    }

    /// Whether text can have any effect here. In most of a page it has none, and need not be looked
    /// at.
    #[inline]
    pub fn heeds_text(&self) -> bool {
        let Builder { stack, has_content, .. } = &self.builder;
        let is_settled = self.has_body() && *has_content && !stack.has_closed_formatting();
        !is_settled || matches!(stack.role(), SvgStyle | Colgroup)
    }

    pub fn text(&mut self, text: &[u8]) {
        let role = self.builder.stack.role();
        if role.is_foreign() && !role.is_integration_point() {
            self.builder.note_text(text);
        } else if self.is_in_content() {
            self.builder.text(text);
        } else if !matches!(self.phase, Phase::InFrameset(_)) && !text.trim_ascii().is_empty() {
            self.phase = Phase::InBody;
            self.builder.text(text);
        }
    }

    pub fn start(&mut self, tag: &Tag<'a>) -> Outcome {
        let parent = self.builder.stack.role();
        if parent.is_foreign() && !takes_as_html(parent, tag.name) {
            if !breaks_out(tag) {
                let role = parent.of_child(tag);
                if !tag.is_self_closing {
                    self.builder.stack.push(role, tag.name);
                }
                return Outcome::Inserted(role);
            }
            self.leave_foreign();
        }
        let role = Role::of(tag.name);
        let outcome = match self.is_in_content() {
            true => self.builder.start(role, tag),
            false => self.start_outside_body(role, tag),
        };
        if outcome == Outcome::ReplacedBody {
            self.builder.stack.close(Some(0));
            self.phase = Phase::InFrameset(1);
        }
        outcome
    }

    fn leave_foreign(&mut self) {
        self.builder.stack.pop_while(|it| it.is_foreign() && !it.is_integration_point());
    }

    fn start_outside_body(&mut self, role: Role, tag: &Tag<'a>) -> Outcome {
        use Phase::*;
        let inserted = Outcome::Inserted(role);
        let (phase, outcome) = match (self.phase, role) {
            (Initial, Html) => (BeforeHead, None),
            (phase, Html) | (phase @ InFrameset(_), Noframes) => (phase, None),
            (InFrameset(open @ 1..), Frameset) => (InFrameset(open + 1), Some(inserted)),
            (phase @ InFrameset(1..), Frame) => (phase, Some(inserted)),
            (phase @ InFrameset(_), _) => (phase, Some(Outcome::Ignored)),
            (Initial | BeforeHead, Head) => (InHead, Some(inserted)),
            (phase, Head) | (phase @ InHeadNoscript, Noscript) => (phase, Some(Outcome::Ignored)),
            (Initial | BeforeHead | InHead, Noscript) => (InHeadNoscript, Some(inserted)),
            (InHeadNoscript, Link | Meta | Noframes | Style) => (InHeadNoscript, None),
            (AfterHead, _) if role.is_metadata() => (AfterHead, None),
            _ if role.is_metadata() => (InHead, None),
            (_, Frameset) => (InFrameset(1), Some(inserted)),
            _ => (InBody, None),
        };
        self.phase = phase;
        // The body's rules for `html` and for metadata are those of every other mode.
        outcome.unwrap_or_else(|| self.builder.start_in_body(role, tag))
    }

    /// The name of the current node, as it is written.
    pub fn current(&self) -> Option<&'a [u8]> {
        self.builder.stack.current().map(|it| it.name)
    }

    /// Takes the end tag of the current node, which is called `name`.
    #[inline]
    pub fn end_current(&mut self, name: &[u8]) {
        if !self.builder.stack.close_current() {
            self.end(name);
        }
    }

    pub fn end(&mut self, name: &[u8]) {
        let role = Role::of(name);
        if self.is_in_foreign() {
            let stack = &mut self.builder.stack;
            let is_it =
                |it: &Element<'_>| it.role.is_foreign() && it.name.eq_ignore_ascii_case(name);
            if matches!(role, Br | P) {
                self.leave_foreign();
            } else if stack.close(stack.find(is_it, |it| !it.is_foreign())) {
                return;
            }
        }
        if !self.is_in_content() {
            self.end_outside_body(role);
        }
        if self.is_in_content() {
            self.builder.end(role, name);
        }
    }

    fn end_outside_body(&mut self, role: Role) {
        use Phase::*;
        self.phase = match (self.phase, role) {
            (InFrameset(open), Frameset) => InFrameset(open.saturating_sub(1)),
            (phase @ InFrameset(_), _) => phase,
            (_, Br) => InBody,
            (InHeadNoscript, Noscript) => InHead,
            (InHeadNoscript, _) => InHeadNoscript,
            (_, Head) => AfterHead,
            (_, Body | Html) => InBody,
            (Initial, _) => BeforeHead,
            (phase, _) => phase,
        };
    }
}

/// Whether a start tag in a foreign element goes by the rules of HTML.
fn takes_as_html(parent: Role, name: &[u8]) -> bool {
    let is = |other: &str| name.eq_ignore_ascii_case(other.as_bytes());
    match parent {
        MathText => !is("mglyph") && !is("malignmark"),
        Annotation => is("svg"),
        _ => parent.is_integration_point(),
    }
}
