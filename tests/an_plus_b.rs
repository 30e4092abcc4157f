//! The An+B notation: parsing, serialization and the positions that it stands for.

mod support;

use proptest::prelude::*;
use simdcss::{AnPlusB, Arena, Parser};

fn parse(css: &str) -> Option<AnPlusB> {
    AnPlusB::parse(Parser::new().parse_component_values(&Arena::new(), css).unwrap().value())
}

#[test]
fn every_clause_of_the_production_is_read_and_serialized() {
    for (css, a, b, serialized) in [
        (" ODD ", 2, 1, "2n+1"),
        ("even", 2, 0, "2n"),
        ("+5", 0, 5, "5"),
        ("-0", 0, 0, "0"),
        ("0n-2", 0, -2, "-2"),
        ("3N", 3, 0, "3n"),
        ("+n", 1, 0, "n"),
        ("+/**/n", 1, 0, "n"),
        ("-n", -1, 0, "-n"),
        ("+n-07", 1, -7, "n-7"),
        ("-n-7", -1, -7, "-n-7"),
        ("3n +7", 3, 7, "3n+7"),
        ("n -7", 1, -7, "n-7"),
        ("3n- 7", 3, -7, "3n-7"),
        ("-n- 7", -1, -7, "-n-7"),
        ("-3n + 7", -3, 7, "-3n+7"),
        ("n/**/ - 7", 1, -7, "n-7"),
        (r"2\6e\2d 1", 2, -1, "2n-1"),
        ("99999999999n-99999999999", i32::MAX, i32::MIN, "2147483647n-2147483648"),
    ] {
        assert_eq!(parse(css), Some(AnPlusB::new(a, b)), "{css}");
        assert_eq!(AnPlusB::new(a, b).to_string(), serialized);
    }
}

#[test]
fn near_misses_are_refused() {
    let cases = "|+|+ n|+ 2|+odd|+-n|- n|--n|3 n|1.0n|1e1|n 1|n + +1|n + -1|n- -1|n-|n-1a|n+1.5|\
                 n+|n-1 2|2px|odd 1|(n)|n (1)|nn";
    for css in cases.split('|') {
        assert_eq!(parse(css), None, "{css}");
    }
}

proptest! {
    #![proptest_config(support::seeded(256))]

    #[test]
    fn the_serialization_parses_back(a in prop_oneof![-2..3, any::<i32>()], b: i32) {
        prop_assert_eq!(parse(&AnPlusB::new(a, b).to_string()), Some(AnPlusB::new(a, b)));
    }

    #[test]
    fn it_contains_the_positive_terms_of_its_sequence(a in -4..5, b in -9..10) {
        for position in 0..20 {
            let is_term = position > 0 && (0..40).any(|n| a * n + b == position);
            prop_assert_eq!(AnPlusB::new(a, b).contains(position as usize), is_term);
        }
    }
}
