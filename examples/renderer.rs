//! Where a renderer would start: a stylesheet and a viewport in, and out the longhands of each rule
//! that applies, with colours as RGBA and lengths in pixels.
//!
//! `cargo run --example renderer -- style.css 800 600`
//!
//! There are no elements here, so there is no cascade: every rule is treated as if it styled a child
//! of the root, and sees its own custom properties and those of `:root`.

use std::collections::HashMap;
use std::error::Error;
use std::io::{Write, stdout};

use simdcss::grammar::Validator;
use simdcss::typed::{
    AbsoluteColor, Device, Longhand, NumericKind, Splitter, ValueContext, ValueError, parse_color,
    parse_media_queries, parse_numeric, parse_supports, substitute,
};
use simdcss::{Arena, Block, ComponentValue, Declaration, Parser, Rule, Values};

type Variables<'a> = HashMap<String, Values<'a>>;

struct Renderer<'a> {
    arena: &'a Arena,
    validator: Validator,
    splitter: Splitter,
    device: Device,
    context: ValueContext,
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

    /// A line for each longhand of `declaration`.
    fn describe(
        &mut self,
        declaration: Declaration<'a>,
        variables: [&Variables<'a>; 2],
    ) -> Result<Vec<String>, ValueError> {
        let Some(property) = declaration.property() else { return Ok(Vec::new()) };
        let lookup = |name: &str| variables.iter().find_map(|it| it.get(name).copied());
        let values = substitute(self.arena, declaration.values(), lookup)?;
        let longhands = self.splitter.split(property, values)?;
        longhands.iter().map(|longhand| self.describe_longhand(longhand)).collect()
    }

    fn describe_longhand(&self, longhand: &Longhand<'a>) -> Result<String, ValueError> {
        // These take names of the author's choice, and an animation may well be called `red`.
        let name = longhand.property().name();
        let has_names = name.ends_with("name") || name.starts_with("grid") || name == "font-family";
        let mut line = format!("{name}: ");
        for value in longhand.values(self.arena)? {
            let color = if has_names { None } else { self.rgba(value) };
            line += &color.or_else(|| self.pixels(value)).unwrap_or_else(|| value.source().into());
        }
        Ok(line)
    }

    fn rgba(&self, value: ComponentValue) -> Option<String> {
        let [red, green, blue, alpha] =
            parse_color(value).ok()?.resolve(&self.context).ok()?.to_rgba8();
        Some(format!("#{red:02x}{green:02x}{blue:02x}{alpha:02x}"))
    }

    /// A length with a percentage is left as it is: only layout knows what 100% stands for.
    fn pixels(&self, value: ComponentValue) -> Option<String> {
        let length = parse_numeric(value).ok().filter(|it| it.kind() == NumericKind::Length)?;
        Some(format!("{}px", length.resolve(&self.context).ok()? as f32))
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

fn main() -> Result<(), Box<dyn Error>> {
    let [path, width, height] = &std::env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err("usage: renderer FILE WIDTH HEIGHT".into());
    };
    let (css, width, height) = (std::fs::read_to_string(path)?, width.parse()?, height.parse()?);
    let (arena, parser, mut validator) = (Arena::new(), Parser::new(), Validator::all());
    let sheet = parser.validate(&arena, parser.parse_stylesheet(&arena, &css)?, &mut validator)?;

    let context =
        ValueContext::new().em(16.0).rem(16.0).viewport_width(width).viewport_height(height);
    let context = context.dark(false).current_color(AbsoluteColor::from_rgba8([0, 0, 0, 255]));
    let (splitter, device) = (Splitter::new(), Device::screen(width, height));
    let mut renderer = Renderer { arena: &arena, validator, splitter, device, context };

    let rules = renderer.applying_rules(sheet.contents());
    let roots =
        rules.iter().filter(|(selector, _)| selector.split(',').any(|it| it.trim() == ":root"));
    let global: Variables = roots.flat_map(|&(_, block)| variables_of(block)).collect();

    let mut out = std::io::BufWriter::new(stdout().lock());
    for (selector, block) in rules {
        writeln!(out, "{}", printable(&selector))?;
        let own: Variables = variables_of(block).collect();
        for declaration in block.declarations() {
            let lines = renderer.describe(declaration, [&own, &global]);
            for line in
                lines.unwrap_or_else(|error| vec![format!("({}: {error})", declaration.name())])
            {
                writeln!(out, "  {}", printable(&line))?;
            }
        }
    }
    Ok(out.flush()?)
}
