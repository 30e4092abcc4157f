//! Shows that time and memory are linear: parses each hard shape of input at 3 MB and at 30 MB,
//! and prints the cost of a byte at both. Then it does the same for sheets that are edited all over.
//! Arguments choose shapes by name, and `edits` chooses the edited sheets.
//!
//! Memory is that of a new arena. Time is that of a reused one, since the heap would hand the small
//! input warm pages and the large one cold.

#[path = "../tests/limits/shapes.rs"]
mod shapes;
mod support;

use simdcss::{Arena, ComponentValue, Decoder, Editor, Error, Node, Parser, Stylesheet};
use support::{heap, turns};

#[global_allocator]
static HEAP: heap::Counting = heap::Counting;

const SIZES: [usize; 2] = [3_000_000, 30_000_000];
const ROUNDS: usize = 3;

fn parse(arena: &mut Arena, css: &str) -> usize {
    arena.reset();
    simdcss::parse_stylesheet(arena, css).unwrap().diagnostics().len()
}

fn main() {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|arg| !arg.starts_with("--")).collect();
    let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|it| name.contains(it));
    if shapes::all().iter().any(|shape| is_wanted(shape.name)) {
        time_parses(is_wanted);
    }
    if is_wanted("edits") {
        time_edits();
    }
}

fn time_parses(is_wanted: impl Fn(&str) -> bool) {
    let (mut most_growth, mut most_memory) = (0f64, 0f64);

    println!("| Shape | ns a byte, 3 MB | 30 MB | Growth | Memory ÷ input, 3 MB | 30 MB |");
    println!("|---|--:|--:|--:|--:|--:|");
    for shape in shapes::all().into_iter().filter(|shape| is_wanted(shape.name)) {
        let inputs = SIZES.map(|len| shape.of_size(len));
        let mut arenas = SIZES.map(|_| Arena::new());
        let mut work: [turns::Work<'_>; 1] =
            [Box::new(|size| parse(&mut arenas[size], &inputs[size]))];
        let seconds = turns::medians(&mut work, SIZES.len(), ROUNDS).remove(0);
        let [small, large] = [0, 1].map(|size| seconds[size] * 1e9 / inputs[size].len() as f64);
        let memory = inputs.each_ref().map(|css| {
            heap::taken_by(|| _ = parse(&mut Arena::new(), css)) as f64 / css.len() as f64
        });

        let (name, growth) = (shape.name, large / small);
        println!(
            "| {name} | {small:.2} | {large:.2} | {growth:.2} | {:.1} | {:.1} |",
            memory[0], memory[1]
        );
        most_growth = most_growth.max(growth);
        most_memory = memory.into_iter().fold(most_memory, f64::max);
    }
    println!("\nMost growth: {most_growth:.2} (1 is linear, 10 quadratic).");
    println!("Most memory: {most_memory:.1} times the input.");
}

/// These are smaller, since an edit of each token takes far more memory than the token.
const EDITED_SIZES: [usize; 2] = [100_000, 1_000_000];

type Edits = for<'a> fn(Stylesheet<'a>, &mut Editor<'a>) -> Result<(), Error>;

/// A name, the bytes of a stylesheet (its start, a unit to repeat, and its end), and what is edited.
const EDITED_SHAPES: &[(&str, [&[u8]; 3], Edits)] = &[
    ("each value of many rules", [b"", b"a{b:c d}", b""], replace_tokens),
    ("each token of one value", [b"a{b:", b"c 1,", b"}"], replace_tokens),
    ("each token of one prelude", [b"", b"a>", b"b{}"], replace_tokens),
    ("each token of a value that is left open", [b"a{b:f(", b"c,", b""], replace_tokens),
    ("each token of one `unicode-range`", [b"a{unicode-range:", b"U+1,", b"}"], replace_tokens),
    ("each name of one `unicode-range`, removed", [b"a{unicode-range:", b"c ", b"}"], remove_names),
    ("the same in an open URL", [b"a{unicode-range:U+1url(", b"c ", b")}"], remove_names),
    ("each declaration, among dropped ones", [b"a{", b"b:c;*d:e;", b"}"], replace_declarations),
    ("each URL of one `image-set()`", [b"a{b:image-set(", b"'c' 1x,", b")}"], rewrite_urls),
    ("each URL, beside invalid bytes", [b"", b"\xFF{b:url(c)}", b""], rewrite_urls),
    ("each URL, in Shift_JIS", [b"@charset \"sjis\";", b"\x93\xFA{b:url(c)}", b""], rewrite_urls),
];

fn replace_tokens<'a>(sheet: Stylesheet<'a>, editor: &mut Editor<'a>) -> Result<(), Error> {
    sheet.walk().try_for_each(|node| match node {
        Node::Value(ComponentValue::Token(token)) => editor.replace(token, "x"),
        _ => Ok(()),
    })
}

fn remove_names<'a>(sheet: Stylesheet<'a>, editor: &mut Editor<'a>) -> Result<(), Error> {
    sheet.walk().try_for_each(|node| match node {
        Node::Value(ComponentValue::Token(token)) if token.source() == "c" => editor.remove(token),
        _ => Ok(()),
    })
}

fn replace_declarations<'a>(sheet: Stylesheet<'a>, editor: &mut Editor<'a>) -> Result<(), Error> {
    editor.remove_dropped();
    sheet.walk().try_for_each(|node| match node {
        Node::Declaration(declaration) => editor.replace(declaration, "x:y"),
        _ => Ok(()),
    })
}

fn rewrite_urls<'a>(_: Stylesheet<'a>, editor: &mut Editor<'a>) -> Result<(), Error> {
    editor.rewrite_urls(|url| Some(format!("/é/{}", url.value())));
    Ok(())
}

/// Decodes, parses, edits and writes `bytes`, and gives the length of the result.
fn edit(bytes: &[u8], edits: Edits) -> Result<usize, Error> {
    let (arena, decoded) = (Arena::new(), Decoder::new().decode(bytes));
    let sheet = Parser::new().parse_stylesheet(&arena, &decoded)?;
    let mut editor = sheet.editor();
    edits(sheet, &mut editor)?;
    Ok(editor.to_bytes(&decoded)?.len())
}

fn time_edits() {
    println!("\n| Edits | ns a byte, 0.1 MB | 1 MB | Growth |");
    println!("|---|--:|--:|--:|");
    for &(name, [before, unit, after], edits) in EDITED_SHAPES {
        let inputs =
            EDITED_SIZES.map(|len| [before, &unit.repeat(len / unit.len()), after].concat());
        let mut work: [turns::Work<'_>; 1] = [Box::new(|size| edit(&inputs[size], edits).unwrap())];
        let seconds = turns::medians(&mut work, inputs.len(), ROUNDS).remove(0);
        let [small, large] = [0, 1].map(|size| seconds[size] * 1e9 / inputs[size].len() as f64);
        println!("| {name} | {small:.0} | {large:.0} | {:.2} |", large / small);
    }
}
