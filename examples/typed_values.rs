//! Parses `margin` and `color` into an engine's own types: `cargo run --example typed_values`

#![allow(dead_code, reason = "the fields are only printed")]

use simdcss::grammar::{Keyword, Property, UnexpectedValue, Unit, ValueCursor};

#[derive(Clone, Copy, Debug)]
enum Margin {
    Auto,
    Length(f64, Unit),
}

#[derive(Debug)]
enum Style {
    Margin([Margin; 4]),
    Color([u8; 3]),
}

fn margin(input: &mut ValueCursor) -> Result<Margin, UnexpectedValue> {
    let length =
        input.expect_dimension().map(|(number, unit)| Margin::Length(number.value(), unit));
    length.or_else(|_| {
        input.expect_token("a length or `auto`", |token| match token.keyword() {
            Some(Keyword::Auto) => Some(Margin::Auto),
            _ => (token.source() == "0").then_some(Margin::Length(0.0, Unit::Px)),
        })
    })
}

fn style(property: Option<Property>, mut input: ValueCursor) -> Result<Style, UnexpectedValue> {
    let style = match property {
        Some(Property::Margin) => {
            let top = margin(&mut input)?;
            let right = input.attempt(margin).unwrap_or(top);
            let [bottom, left] = [top, right].map(|twin| input.attempt(margin).unwrap_or(twin));
            Style::Margin([top, right, bottom, left])
        }
        Some(Property::Color) => {
            let not_rgb = input.unexpected("`rgb()`");
            let Ok((Keyword::Rgb, mut inside)) = input.expect_function() else {
                return Err(not_rgb);
            };
            let mut channel = || inside.expect_number().map(|number| number.value() as u8);
            let channels = [channel()?, channel()?, channel()?];
            inside.expect_end().map(|()| Style::Color(channels))?
        }
        _ => return Err(input.unexpected("`margin` or `color`")),
    };
    input.expect_end().map(|()| style)
}

fn main() -> Result<(), simdcss::Error> {
    let (arena, css) =
        (simdcss::Arena::new(), "MARGIN: 0 auto 2em; color: rgb(9 0 255); color: 1px");
    for it in simdcss::Parser::new().parse_block_contents(&arena, css)?.value().declarations() {
        println!("{}: {:?}", it.name(), style(it.property(), it.values().cursor()));
    }
    Ok(())
}
