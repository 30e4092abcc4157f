use simdcss::{Arena, Error, ErrorKind, Kernel};

use crate::heap;

/// What the arena keeps beside each chunk, and does not count.
const FOOTER: usize = 48;

/// Between them they make every array of a parse grow.
fn sheets() -> [String; 6] {
    [
        "a { b: c; unicode-range: u+1-2, u+3; 9 }".into(),
        "a{b:c}".repeat(500),
        "@font-face{unicode-range:u+1,u+2,u+3}".repeat(100),
        "a{b:".to_owned() + &"(".repeat(700),
        ") ".repeat(400),
        ("n".repeat(64) + &",".repeat(7 * 64)).repeat(16),
    ]
}

/// The numbers of nodes and diagnostics. It allocates nothing outside the arena.
fn counts(arena: &Arena, css: &str) -> Result<(usize, usize), Error> {
    let sheet = simdcss::parse_stylesheet(arena, css)?;
    Ok((sheet.walk().count(), sheet.diagnostics().len()))
}

/// The counts of `css`, and the bytes that it takes in an arena without a limit.
fn unlimited(css: &str) -> ((usize, usize), usize) {
    let arena = Arena::new();
    (counts(&arena, css).unwrap(), arena.allocated_bytes())
}

#[test]
fn every_cap_holds_and_gives_the_tree_or_an_error() {
    for (number, css) in sheets().iter().enumerate() {
        let (expected, needed) = unlimited(css);
        // Every size for the small sheet, and 100 sizes for each of the others.
        let step = if number == 0 { 1 } else { needed / 100 };
        for limit in (0..needed).step_by(step).chain([needed, usize::MAX]) {
            let arena = Arena::with_limit(limit);
            let (result, usage) = heap::watch(usize::MAX, || counts(&arena, css));
            assert!(arena.allocated_bytes() <= limit, "sheet {number} in {arena:?}");
            assert!(
                usage.peak - FOOTER * usage.allocations <= limit,
                "sheet {number} in {arena:?}"
            );
            match result {
                Ok(found) => assert!(found == expected && limit > 0),
                Err(error) => {
                    assert!(error.kind() == ErrorKind::OutOfMemory && limit < needed, "{arena:?}");
                    assert!(error.to_string().contains(&format!("limit of {limit} bytes")));
                }
            }
        }
    }
}

#[test]
fn the_cap_holds_over_many_parses_with_and_without_resets() {
    for limit in (0..150_000).step_by(9973) {
        let mut arena = Arena::with_limit(limit);
        for (round, css) in sheets().iter().cycle().take(18).enumerate() {
            counts(&arena, css).ok();
            assert!(arena.allocated_bytes() <= limit, "{arena:?}");
            if round % 4 == 0 {
                arena.reset();
            }
        }
    }
}

#[test]
fn what_one_sheet_leaves_does_not_starve_the_next() {
    for css in sheets() {
        let (expected, needed) = unlimited(&css);
        for earlier in sheets() {
            let mut arena = Arena::with_limit(2 * needed);
            while counts(&arena, &earlier).is_ok() {}
            arena.reset();
            assert_eq!(counts(&arena, &css), Ok(expected));
        }
    }
}

#[test]
fn a_failure_of_the_allocator_is_an_error() {
    // The first choice of a kernel may read the environment.
    Kernel::selected().unwrap();
    for css in sheets() {
        let parse = |granted| heap::watch(granted, || counts(&Arena::new(), &css));
        let allocations = parse(usize::MAX).1.allocations;
        assert!(allocations > 0);
        for granted in 0..allocations {
            assert_eq!(parse(granted).0.unwrap_err().kind(), ErrorKind::OutOfMemory);
        }
    }
}

#[test]
fn an_arena_that_has_seen_a_large_sheet_does_not_grow_for_smaller_ones() {
    let (mut arena, rule) = (Arena::new(), ".name > a { margin: 0 auto; color: rgb(1 2 3) }\n");
    counts(&arena, &rule.repeat(2000)).unwrap();
    arena.reset();
    let held = arena.allocated_bytes();
    for times in [1, 5, 30, 150, 1000] {
        counts(&arena, &rule.repeat(times)).unwrap();
        arena.reset();
        assert_eq!(arena.allocated_bytes(), held, "{times} rules");
    }
}

#[test]
fn a_short_attribute_fits_in_four_kibibytes_also_where_the_short_ways_give_up() {
    for css in ["a:b", "a:f(b)", "a:b;c{d:e}", "*zoom:1", "a:[b]", "a:b;c;d:e", "a:'b';c"] {
        let arena = Arena::with_limit(4096);
        let parsed = simdcss::Parser::new().parse_block_contents(&arena, css);
        assert!(parsed.is_ok(), "{css} in {arena:?}");
    }
}
