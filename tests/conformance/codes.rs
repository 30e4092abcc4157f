//! The table of diagnostic codes in the manual is true.

use simdcss::Arena;

#[test]
fn each_example_in_the_manual_gives_just_its_code() {
    let rows = include_str!("../../docs/conformance.md").lines();
    let mut examples = 0;
    for row in
        rows.map(|line| Vec::from_iter(line.split('|').map(|it| it.trim_matches([' ', '`']))))
    {
        if let ["", code, severity @ ("error" | "warning"), _, example, ""] = row[..]
            && !example.is_empty()
        {
            let (arena, css) = (Arena::new(), example.replace('⏎', "\n"));
            let found = simdcss::parse_stylesheet(&arena, &css).unwrap().diagnostics();
            let found = Vec::from_iter(found.map(|it| (it.code().name(), it.severity().name())));
            assert_eq!(found, [(code, severity)], "{css:?}");
            examples += 1;
        }
    }
    assert_eq!(examples, 14);
}
