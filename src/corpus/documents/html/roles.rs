//! HTML's elements, grouped by what the tree builder does with them (section 13.2.6).

use super::tokens::Tag;

/// Elements with one role are treated alike. A variant without a comment is the element of its
/// name.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Html,
    Head,
    Body,
    Frameset,
    Frame,

    Base,
    /// `link`, `basefont` and `bgsound`.
    Link,
    Meta,
    Title,
    Style,
    Script,
    Noframes,
    Noscript,
    Template,

    P,
    /// `div` and `address`: blocks that an `li` looks through for the one before it.
    Div,
    /// Any other element that ends a paragraph and has no rule of its own.
    Block,
    /// A block that is not [special](Role::is_special).
    Dialog,
    /// `ol` and `ul`.
    List,
    Heading,
    /// `pre` and `listing`.
    Pre,
    Form,
    Li,
    /// `dd` and `dt`.
    Definition,
    Hr,
    Button,
    /// `object`, `applet` and `marquee`.
    Object,

    A,
    Nobr,
    /// `b`, `font` and the others that are opened again after a block has closed them.
    Formatting,

    Table,
    Caption,
    Colgroup,
    Col,
    /// `tbody`, `thead` and `tfoot`.
    Section,
    Tr,
    /// `td` and `th`.
    Cell,

    Br,
    Input,
    /// `img` and the other empty elements that are shown.
    Void,
    /// `param`, `source` and `track`: empty, and not shown.
    Param,

    Textarea,
    Xmp,
    Iframe,
    Noembed,
    Plaintext,

    Select,
    /// `option`.
    Choice,
    Optgroup,
    Ruby,
    Rb,
    Rtc,
    /// `rt` and `rp`.
    Rt,
    /// Any other HTML element, such as `span`.
    Other,

    /// `svg`, or any element in it without a role below.
    Svg,
    SvgStyle,
    /// `foreignObject`, `desc` and `title`, which hold HTML.
    SvgHoldingHtml,
    /// `math`, or any element in it without a role below.
    Math,
    /// `mi`, `mo`, `mn`, `ms` and `mtext`, which hold HTML and two elements of MathML.
    MathText,
    /// `annotation-xml`, which may hold SVG.
    Annotation,
    /// `annotation-xml` whose `encoding` says that it holds HTML.
    AnnotationHoldingHtml,
}

/// `name` in lower case, or nothing if it is longer than any name that has a role.
#[inline(always)]
fn lower<'a>(name: &[u8], room: &'a mut [u8; 16]) -> &'a [u8] {
    let Some(room) = room.get_mut(..name.len()) else { return &[] };
    room.iter_mut().zip(name).for_each(|(to, from)| *to = from.to_ascii_lowercase());
    room
}

impl Role {
    /// The role of a tag in HTML content.
    pub fn of(name: &[u8]) -> Role {
        match lower(name, &mut [0; 16]) {
            b"html" => Role::Html,
            b"head" => Role::Head,
            b"body" => Role::Body,
            b"frameset" => Role::Frameset,
            b"frame" => Role::Frame,
            b"base" => Role::Base,
            b"link" | b"basefont" | b"bgsound" => Role::Link,
            b"meta" => Role::Meta,
            b"title" => Role::Title,
            b"style" => Role::Style,
            b"script" => Role::Script,
            b"noframes" => Role::Noframes,
            b"noscript" => Role::Noscript,
            b"template" => Role::Template,
            b"p" => Role::P,
            b"div" | b"address" => Role::Div,
            b"article" | b"aside" | b"blockquote" | b"center" | b"details" | b"dir" | b"dl"
            | b"fieldset" | b"figcaption" | b"figure" | b"footer" | b"header" | b"hgroup"
            | b"main" | b"menu" | b"nav" | b"search" | b"section" | b"summary" => Role::Block,
            b"dialog" => Role::Dialog,
            b"ol" | b"ul" => Role::List,
            [b'h', b'1'..=b'6'] => Role::Heading,
            b"pre" | b"listing" => Role::Pre,
            b"form" => Role::Form,
            b"li" => Role::Li,
            b"dd" | b"dt" => Role::Definition,
            b"hr" => Role::Hr,
            b"button" => Role::Button,
            b"object" | b"applet" | b"marquee" => Role::Object,
            b"a" => Role::A,
            b"nobr" => Role::Nobr,
            b"b" | b"big" | b"code" | b"em" | b"font" | b"i" | b"s" | b"small" | b"strike"
            | b"strong" | b"tt" | b"u" => Role::Formatting,
            b"table" => Role::Table,
            b"caption" => Role::Caption,
            b"colgroup" => Role::Colgroup,
            b"col" => Role::Col,
            b"tbody" | b"thead" | b"tfoot" => Role::Section,
            b"tr" => Role::Tr,
            b"td" | b"th" => Role::Cell,
            b"br" => Role::Br,
            b"input" => Role::Input,
            b"img" | b"image" | b"area" | b"embed" | b"keygen" | b"wbr" => Role::Void,
            b"param" | b"source" | b"track" => Role::Param,
            b"textarea" => Role::Textarea,
            b"xmp" => Role::Xmp,
            b"iframe" => Role::Iframe,
            b"noembed" => Role::Noembed,
            b"plaintext" => Role::Plaintext,
            b"select" => Role::Select,
            b"option" => Role::Choice,
            b"optgroup" => Role::Optgroup,
            b"ruby" => Role::Ruby,
            b"rb" => Role::Rb,
            b"rtc" => Role::Rtc,
            b"rt" | b"rp" => Role::Rt,
            b"svg" => Role::Svg,
            b"math" => Role::Math,
            _ => Role::Other,
        }
    }

    /// The role of `tag` in a foreign element of this role, whose namespace it takes.
    pub fn of_child(self, tag: &Tag<'_>) -> Role {
        let is_svg = matches!(self, Role::Svg | Role::SvgStyle | Role::SvgHoldingHtml);
        let holds_html =
            || tag.has("encoding", "text/html") || tag.has("encoding", "application/xhtml+xml");
        match (is_svg, lower(tag.name, &mut [0; 16])) {
            (true, b"style") => Role::SvgStyle,
            (true, b"foreignobject" | b"desc" | b"title") => Role::SvgHoldingHtml,
            (true, _) => Role::Svg,
            (_, b"mi" | b"mo" | b"mn" | b"ms" | b"mtext") => Role::MathText,
            (_, b"annotation-xml") if holds_html() => Role::AnnotationHoldingHtml,
            (_, b"annotation-xml") => Role::Annotation,
            _ => Role::Math,
        }
    }

    /// Whether it is an element of SVG or MathML.
    pub fn is_foreign(self) -> bool {
        use Role::*;
        matches!(self, Svg | SvgStyle | Math | Annotation) || self.is_integration_point()
    }

    /// Whether it is a foreign element whose contents are parsed as HTML.
    pub fn is_integration_point(self) -> bool {
        matches!(self, Role::SvgHoldingHtml | Role::MathText | Role::AnnotationHoldingHtml)
    }

    /// Whether an end tag that has no rule of its own cannot close what is around this element.
    pub fn is_special(self) -> bool {
        use Role::*;
        let is_inline = matches!(self, A | Nobr | Formatting | Ruby | Rb | Rtc | Rt | Other);
        !is_inline && !matches!(self, Dialog | Choice | Optgroup | Svg | SvgStyle | Math)
    }

    /// Whether what is around this element is out of scope within it.
    pub fn bounds_scope(self) -> bool {
        use Role::*;
        matches!(self, Object | Table | Caption | Cell | Select | Template | Annotation)
            || self.is_integration_point()
    }

    /// Whether its end tag may be left out ("generate implied end tags").
    pub fn has_implied_end(self) -> bool {
        use Role::*;
        matches!(self, Definition | Li | Optgroup | Choice | P | Rb | Rt | Rtc)
    }

    /// Whether it belongs in `head`. Elsewhere it is inserted just the same.
    pub fn is_metadata(self) -> bool {
        use Role::*;
        matches!(self, Base | Link | Meta | Title | Style | Script | Noframes | Template)
    }

    /// Whether it is one of the elements that only a table can hold.
    pub fn is_table_part(self) -> bool {
        use Role::*;
        matches!(self, Caption | Colgroup | Col | Section | Tr | Cell)
    }
}

/// Whether `tag` is so plainly HTML that it ends the SVG or MathML that it is in.
pub fn breaks_out(tag: &Tag<'_>) -> bool {
    match lower(tag.name, &mut [0; 16]) {
        b"font" => ["color", "face", "size"].iter().any(|name| tag.attribute(name).is_some()),
        b"b"
        | b"big"
        | b"blockquote"
        | b"body"
        | b"br"
        | b"center"
        | b"code"
        | b"dd"
        | b"div"
        | b"dl"
        | b"dt"
        | b"em"
        | b"embed"
        | [b'h', b'1'..=b'6']
        | b"head"
        | b"hr"
        | b"i"
        | b"img"
        | b"li"
        | b"listing"
        | b"menu"
        | b"meta"
        | b"nobr"
        | b"ol"
        | b"p"
        | b"pre"
        | b"ruby"
        | b"s"
        | b"small"
        | b"span"
        | b"strong"
        | b"strike"
        | b"sub"
        | b"sup"
        | b"table"
        | b"tt"
        | b"u"
        | b"ul"
        | b"var" => true,
        _ => false,
    }
}
