//! Shows that time and memory are linear: parses each hard shape of input at 3 MB and at 30 MB,
//! and prints the cost of a byte at both. Arguments choose shapes by name.
//!
//! Memory is that of a new arena. Time is that of a reused one, since the heap would hand the small
//! input warm pages and the large one cold.

#[path = "../tests/limits/shapes.rs"]
mod shapes;
mod support;

use simdcss::Arena;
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
