//! Parses `margin` and `color` into an engine's own types: `cargo run --example typed_values`

#![allow(dead_code, reason = "the fields are only printed")]

use simdcss::TokenData::{Dimension, Number};
use simdcss::grammar::{Keyword, Property, UnexpectedValue, Unit, ValueCursor};

#[derive(Clone, Copy, Debug)]
enum Margin {
    Auto,
    Pixels(f64),
}

#[derive(Debug)]
enum Style {
    Margin([Margin; 4]),
    Color([u8; 3]),
}

fn margin(input: &mut ValueCursor) -> Result<Margin, UnexpectedValue> {
    input.expect_token("pixels or `auto`", |token| match (token.data(), token.unit()) {
        (Dimension { number, .. }, Some(Unit::Px)) => Some(Margin::Pixels(number.value())),
        (Number(number), _) if number.value() == 0.0 => Some(Margin::Pixels(0.0)),
        _ => (token.keyword() == Some(Keyword::Auto)).then_some(Margin::Auto),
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
        (simdcss::Arena::new(), "MARGIN: 0 auto 2px; color: rgb(9 0 255); margin: 1s");
    for it in simdcss::Parser::new().parse_block_contents(&arena, css)?.value().declarations() {
        println!("{}: {:?}", it.name(), style(it.property(), it.values().cursor()));
    }
    Ok(())
}
