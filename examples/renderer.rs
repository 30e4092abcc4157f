//! Where a renderer would start: a stylesheet and a viewport in, and out the longhands of each rule
//! that applies, with colours as RGBA and lengths in pixels.
//!
//! `cargo run --example renderer -- style.css 800 600`
//!
//! There are no elements here, so there is no cascade: every rule is treated as if it styled a child
//! of the root, and sees its own custom properties and those of `:root`.

use std::collections::HashMap;
use std::io::{BufWriter, Write, stdout};

use simdcss::grammar::{Property, Validator};
use simdcss::typed::{
    AbsoluteColor, Device, Numeric, NumericKind, Splitter, ValueContext, ValueError, parse_color,
    parse_media_queries, parse_numeric, parse_supports, substitute,
};
use simdcss::{Arena, Block, ComponentValue, Parser, Rule, Values};

const FONT_SIZE: f64 = 16.0;
/// Parts of the names of the properties that take names of the author's choice.
const WITH_NAMES: [&str; 7] =
    ["name", "grid", "counter", "family", "list-style-type", "property", "will-change"];

type Error = Box<dyn std::error::Error>;
type Variables<'a> = HashMap<String, Values<'a>>;

struct Renderer<'a> {
    arena: &'a Arena,
    validator: Validator,
    splitter: Splitter,
    device: Device,
    /// What is the same for every element.
    root: ValueContext,
}

impl<'a> Renderer<'a> {
    /// The selector and the block of each style rule whose conditions hold.
    fn applying_rules(&mut self, sheet: Block<'a>) -> Vec<(String, Block<'a>)> {
        // A stack in place of recursion, because rules can nest thousands deep.
        let (mut pending, mut found) = (vec![(String::new(), sheet)], Vec::new());
        while let Some((selector, block)) = pending.pop() {
            let first_child = pending.len();
            for rule in block.rules() {
                match (rule, rule.block()) {
                    (Rule::Qualified(_), Some(inside)) => {
                        let own = rule.prelude().trim().source();
                        let is_nested = !selector.is_empty();
                        pending.push((
                            if is_nested { format!("{selector} » {own}") } else { own.into() },
                            inside,
                        ));
                    }
                    (Rule::At(rule), Some(inside)) if self.applies(rule) == Ok(true) => {
                        pending.push((selector.clone(), inside));
                    }
                    _ => {}
                }
            }
            pending[first_child..].reverse();
            if block.declarations().next().is_some() {
                found.push((selector, block));
            }
        }
        found
    }

    fn applies(&mut self, rule: simdcss::AtRule<'a>) -> Result<bool, ValueError> {
        match &*rule.name().to_cow().to_ascii_lowercase() {
            "media" => parse_media_queries(rule.prelude())?.matches(&self.device),
            "supports" => parse_supports(rule.prelude())?.matches(&mut self.validator),
            name => Ok(name == "layer"),
        }
    }

    /// A line for each longhand that `block` declares, or for why a declaration has none.
    fn describe(&mut self, block: Block<'a>, global: &Variables<'a>) -> Result<Vec<String>, Error> {
        let own: Variables = variables_of(block).collect();
        let lookup = |name: &str| own.get(name).or(global.get(name)).copied();
        let mut results = Vec::new();
        for declaration in block.declarations() {
            let Some(property) = declaration.property() else { continue };
            let values = substitute(self.arena, declaration.values(), lookup);
            results.push((property, values.and_then(|it| self.splitter.split(property, it))));
        }

        // `em` and `currentcolor` follow the rule's own font size and colour, but in those two
        // properties they stand for the parent's.
        let parent = self.root.clone().em(FONT_SIZE);
        let of_font = parent.clone().percent(FONT_SIZE);
        let (mut em, mut color) = (Some(FONT_SIZE), None);
        for longhand in results.iter().flat_map(|(_, result)| result.iter().flatten()) {
            let values = longhand.values(self.arena)?;
            match longhand.property() {
                Property::FontSize => {
                    em = parse_numeric(values).and_then(|it| it.resolve(&of_font)).ok()
                }
                Property::Color => {
                    color = parse_color(values).and_then(|it| it.resolve(&parent)).ok()
                }
                _ => {}
            }
        }
        let mut context = self.root.clone();
        if let Some(em) = em {
            context = context.em(em);
        }
        if let Some(color) = color {
            context = context.current_color(color);
        }

        let mut lines = Vec::new();
        for (property, result) in results {
            lines.extend(result.as_ref().err().map(|error| format!("({property}: {error})")));
            for longhand in result.unwrap_or_default() {
                let name = longhand.property().name();
                let writer = ValueWriter {
                    context: match longhand.property() {
                        Property::FontSize => &of_font,
                        Property::Color => &parent,
                        _ => &context,
                    },
                    has_names: WITH_NAMES.iter().any(|part| name.contains(part)),
                };
                lines.push(format!("{name}: {}", writer.write(longhand.values(self.arena)?, 0)));
            }
        }
        Ok(lines)
    }
}

/// Writes a value with its colours as RGBA and its lengths in pixels.
struct ValueWriter<'c> {
    context: &'c ValueContext,
    /// Whether the property takes names of the author's choice. An animation may well be called `red`.
    has_names: bool,
}

impl ValueWriter<'_> {
    fn write(&self, values: Values, depth: usize) -> String {
        let write = |value| match (self.rgba(value).or_else(|| self.pixels(value)), value) {
            (Some(text), _) => text,
            // Gradients and transforms have colours and lengths inside.
            (None, ComponentValue::Function(function)) if depth < 16 => {
                format!("{}({})", function.name(), self.write(function.values(), depth + 1))
            }
            (None, _) => value.source().into(),
        };
        values.iter().with_comments().map(write).collect()
    }

    fn rgba(&self, value: ComponentValue) -> Option<String> {
        let color = parse_color(value).ok().filter(|_| !self.has_names)?;
        let [red, green, blue, alpha] = color.resolve(self.context).ok()?.to_rgba8();
        Some(format!("#{red:02x}{green:02x}{blue:02x}{alpha:02x}"))
    }

    /// What the context cannot resolve is left as it is: only layout knows what a width of 100% is.
    fn pixels(&self, value: ComponentValue) -> Option<String> {
        let is_size = |it: &Numeric| it.kind() == NumericKind::Length || it.has_percentage();
        let size = parse_numeric(value).ok().filter(is_size)?;
        Some(format!("{}px", size.resolve(self.context).ok()? as f32))
    }
}

fn variables_of<'a>(block: Block<'a>) -> impl Iterator<Item = (String, Values<'a>)> {
    let custom = block.declarations().filter(|it| it.is_custom_property());
    custom.map(|it| (it.name().to_cow().into_owned(), it.values()))
}

/// `text` on one line, without the control characters that a terminal would obey.
fn printable(text: &str) -> String {
    text.split(|it: char| it.is_control() || it == ' ')
        .filter(|it| !it.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

fn render(css: &str, width: f64, height: f64, out: &mut impl Write) -> Result<(), Error> {
    let (arena, parser, mut validator) = (Arena::new(), Parser::new(), Validator::all());
    let sheet = parser.validate(&arena, parser.parse_stylesheet(&arena, css)?, &mut validator)?;

    let root = ValueContext::new().rem(FONT_SIZE).viewport_width(width).viewport_height(height);
    let root = root.dark(false).current_color(AbsoluteColor::from_rgba8([0, 0, 0, 255]));
    let (splitter, device) = (Splitter::new(), Device::screen(width, height));
    let mut renderer = Renderer { arena: &arena, validator, splitter, device, root };

    let rules = renderer.applying_rules(sheet.contents());
    let roots =
        rules.iter().filter(|(selector, _)| selector.split(',').any(|it| it.trim() == ":root"));
    let global: Variables = roots.flat_map(|&(_, block)| variables_of(block)).collect();

    for (selector, block) in rules {
        writeln!(out, "{}", printable(&selector))?;
        for line in renderer.describe(block, &global)? {
            writeln!(out, "  {}", printable(&line))?;
        }
    }
    Ok(out.flush()?)
}

fn main() -> Result<(), Error> {
    let [path, width, height] = &std::env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err("usage: renderer FILE WIDTH HEIGHT".into());
    };
    let css = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    render(&css, width.parse()?, height.parse()?, &mut BufWriter::new(stdout().lock()))
}

#[test]
fn the_rules_that_apply_come_out_as_longhands() {
    let css = ":root { --gap: 2em }
        @media (width < 500px) { a { top: 0 } }
        @media (width > 500px) { b { gap: var(--gap) 10%; font-size: 150%; color: teal; top: red;
            left: var(--none); filter: drop-shadow(1vw 0 currentcolor); animation-name: red } }";
    let mut out = Vec::new();
    render(css, 800.0, 600.0, &mut out).unwrap();
    let expected = ":root
b
  row-gap: 48px
  column-gap: 10%
  font-size: 24px
  color: #008080ff
  (left: `--none` has no value, and there is no fallback)
  filter: drop-shadow(8px 0 #008080ff)
  animation-name: red
";
    assert_eq!(String::from_utf8(out).unwrap(), expected);
}
