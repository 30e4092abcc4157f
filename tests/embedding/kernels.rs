use proptest::test_runner::TestRunner;
use simdcss::{Arena, Kernel, Parser};

use crate::{css, support};

/// The step of CI that emulates Arm looks for the line that this prints.
#[test]
fn every_kernel_builds_the_same_tree() {
    let parse = |kernel: Kernel, text: &str| {
        css::describe(Parser::new().kernel(kernel).parse_stylesheet(&Arena::new(), text).unwrap())
    };
    let portable: Kernel = "portable".parse().unwrap();
    for kernel in Kernel::available().filter(|&kernel| kernel != portable) {
        let same = |text: String| {
            assert_eq!(parse(kernel, &text), parse(portable, &text));
            Ok(())
        };
        TestRunner::new(support::seeded(200)).run(&css::text(), same).unwrap();
        println!("compared {kernel} with {portable}");
    }
}
