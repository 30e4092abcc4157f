//! Inputs that make a parser quadratic or greedy, at any size. `benches/linear.rs` times them.

/// A stylesheet that is `before`, `unit` again and again, and `after`.
pub struct Shape {
    pub name: &'static str,
    before: &'static str,
    unit: String,
    after: &'static str,
}

impl Shape {
    /// The stylesheet, within one unit of `len` bytes.
    pub fn of_size(&self, len: usize) -> String {
        [self.before, &self.unit.repeat(len.div_ceil(self.unit.len())), self.after].concat()
    }
}

pub fn all() -> Vec<Shape> {
    let nested = |open: &str, close: &str| open.repeat(4000) + &close.repeat(4000);
    let far = nested("(", ")").replacen(')', &(",".repeat(66_000) + ")"), 1);
    let shapes = [
        ("an ordinary sheet", "", include_str!("../../examples/sample.css"), ""),
        ("sibling rules in one block", "@media a{", "b{c:d}", "}"),
        ("empty rules", "", "{}", ""),
        ("at-rules that end with their block", "", "{@a}", ""),
        ("short declarations", "a{", "b:;", "}"),
        ("`b:focus{…}` side by side", "a{", "b:focus{c:d}", "}"),
        ("`b:{}c` side by side", "a{", "b:{}c ", "}"),
        ("`a:{a:{…}x}x` 4,000 deep", "a{", &nested("a:{", "}x"), "}"),
        ("`(…)` 4,000 deep", "a{b:", &nested("(", ")"), "}"),
        ("`(…)` 4,000 deep and far apart", "a{b:", &far, "}"),
        ("dropped `--a:{}` rules", "", "--a:{}", ""),
        ("bad declarations on one line", "a{", "*;", "}"),
        ("unmatched closers on one line", "", ")", ""),
        ("bad strings", "a{b:", "'\n", "}"),
        ("backslashes", "a{b:", "\\\\", "}"),
        ("backslashes in a string", "a{b:'", "\\\\", "'}"),
        ("stars", "a{b:", "*", "}"),
        ("stars in a comment", "/*", "*", "/"),
        ("slashes", "a{b:", "/", "}"),
        ("digits", "a{b:", "1", "}"),
        ("tabs", "a{b:", "\t", "c}"),
        ("comments before a colon", "a{b", "/**/ ", ":c}"),
        ("`unicode-range` declarations", "a{", "unicode-range:U+1-2;", "}"),
        ("empty `unicode-range` declarations", "a{", "unicode-range:;", "}"),
        ("one long `unicode-range`", "a{unicode-range:", ",", "}"),
        ("`\\41 `", "a{b:", "\\41 ,", "}"),
        ("`url( a )`", "a{b:", "url( a )", "}"),
        ("`1.1.1.1`", "a{b:1", ".1", "}"),
        ("`<`", "a{b:", "<", "}"),
        ("NUL", "a{b:", "\0", "}"),
        ("semicolons in a `unicode-range`", "a{unicode-range:u+1(", ";", ")}"),
        ("non-ASCII delims", "a{b:", "×", "}"),
    ];
    let shape = |(name, before, unit, after): (_, _, &str, _)| Shape {
        name,
        before,
        unit: unit.into(),
        after,
    };
    shapes.into_iter().map(shape).collect()
}
