//! Memory stays within a fixed multiple of the input.

use simdcss::{Arena, ErrorKind, Parser};

use crate::{heap, shapes};

/// All that a parse takes from the heap, which is no less than its peak.
fn taken(parser: Parser, css: &str) -> usize {
    heap::taken_by(|| _ = parser.parse_stylesheet(&Arena::new(), css).unwrap())
}

#[test]
fn a_parse_takes_at_most_24_times_its_input() {
    for shape in shapes::all() {
        // Buffers double, so one size could be a lucky one.
        for len in [270_000, 400_000] {
            let css = shape.of_size(len);
            let times = taken(Parser::new(), &css) as f64 / css.len() as f64;
            assert!(times > 0.0 && times <= 24.0, "{times:.1} times {len} bytes of {}", shape.name);
        }
    }
}

#[test]
fn so_does_a_parse_of_one_rule_or_of_values() {
    for shape in shapes::all() {
        let css = &shape.of_size(270_000);
        let parser = Parser::new();
        let as_rule = heap::taken_by(|| _ = parser.parse_rule(&Arena::new(), css).unwrap());
        let from_values = heap::taken_by(|| {
            let arena = Arena::new();
            let values = parser.parse_component_values(&arena, css).unwrap().value();
            parser.parse_stylesheet(&arena, values).unwrap();
        });
        for taken in [as_rule, from_values] {
            assert!(taken <= 24 * css.len(), "{taken} bytes for {}", shape.name);
        }
    }
}

#[test]
fn a_small_parse_takes_little_more_than_its_diagnostics() {
    for shape in shapes::all() {
        for css in [100, 3000, 20_000].map(|len| shape.of_size(len)) {
            for (diagnostics, fixed) in [(10, 128 << 10), (10_000, 1_000_000)] {
                let taken = taken(Parser::new().max_diagnostics(diagnostics), &css);
                assert!(taken <= 24 * css.len() + fixed, "{taken} bytes for {}", shape.name);
            }
        }
    }
}

#[test]
fn an_arena_stays_within_its_limit_or_says_so() {
    for shape in shapes::all() {
        let css = shape.of_size(5000);
        for limit in (0..18).map(|power| 1 << power) {
            let arena = Arena::with_limit(limit);
            if let Err(error) = simdcss::parse_stylesheet(&arena, &css) {
                assert_eq!(error.kind(), ErrorKind::OutOfMemory);
            }
            assert!(arena.allocated_bytes() <= limit, "{arena:?} for {}", shape.name);
        }
    }
}
