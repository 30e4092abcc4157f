use proptest::test_runner::TestRunner;
use simdcss::{Arena, Kernel, Parser};

use crate::{css, support};

/// The step of CI that emulates Arm looks for the line that this prints.
#[test]
fn every_kernel_builds_the_same_tree_and_columns() {
    let parse = |kernel: Kernel, text: &str| {
        let arena = Arena::new();
        let sheet = Parser::new().kernel(kernel).parse_stylesheet(&arena, text).unwrap();
        (css::describe(sheet), format!("{:?}", sheet.columns(&arena).unwrap()))
    };
    let portable: Kernel = "portable".parse().unwrap();
    for kernel in Kernel::available().filter(|&kernel| kernel != portable) {
        let same = |text: String| {
            assert_eq!(parse(kernel, &text), parse(portable, &text));
            Ok(())
        };
        TestRunner::new(support::seeded(200)).run(&css::text(), same).unwrap();
        // The parser uses whole registers of masks only from several hundred tokens on.
        let long = "@m{a:b{c:f(1.5em,'d');*e:2%}}@i j;".repeat(100);
        assert_eq!(parse(kernel, &long), parse(portable, &long));
        println!("compared {kernel} with {portable}");
    }
}
