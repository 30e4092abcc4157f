//! Streaming beside one parse of the same bytes. Both decode them, and both reuse their memory.

mod support;

use std::hint::black_box;

use simdcss::{Arena, Decoder, Parser, Stream};
use support::corpus::{self, Sheet};
use support::turns::{self, Work};

/// A large read, and the payload of one TCP segment.
const CHUNKS: [(&str, usize); 2] = [("64 KiB", 64 << 10), ("1,460 B", 1460)];
const ROUNDS: usize = 41;

fn at_once(sheets: &[Sheet]) -> Work<'_> {
    let mut arena = Arena::new();
    Box::new(move |input| {
        arena.reset();
        let decoded = Decoder::new().decode(sheets[input].text.as_bytes());
        let sheet = Parser::new().parse_stylesheet(&arena, &decoded).expect("within the limits");
        black_box(sheet).diagnostics().len()
    })
}

fn streamed(sheets: &[Sheet], chunk: usize) -> Work<'_> {
    let mut stream = Stream::new();
    Box::new(move |input| {
        let mut diagnostics = 0;
        for chunk in sheets[input].text.as_bytes().chunks(chunk) {
            let batch = stream.push(chunk).expect("within the limits");
            diagnostics += black_box(batch).diagnostics().len();
        }
        diagnostics + black_box(stream.finish().expect("within the limits")).diagnostics().len()
    })
}

fn main() {
    let sheets = corpus::from_env();
    let mut contenders = vec![at_once(&sheets)];
    contenders.extend(CHUNKS.map(|(_, chunk)| streamed(&sheets, chunk)));
    let times = turns::medians(&mut contenders, sheets.len(), ROUNDS);

    let [(large, _), (small, _)] = CHUNKS;
    println!("{:<20}{:>16}{large:>10}{small:>10}", "Share of the speed", "One parse, MB/s");
    let print = |name: &str, [speed, large, small]: [f64; 3]| {
        println!("{name:<20}{speed:>16.0}{large:>10.2}{small:>10.2}");
    };
    let row = |input: usize| {
        let (whole, megabytes) = (times[0][input], sheets[input].text.len() as f64 / 1e6);
        [megabytes / whole, whole / times[1][input], whole / times[2][input]]
    };
    sheets.iter().enumerate().for_each(|(input, sheet)| print(&sheet.name, row(input)));
    let mean = |column| turns::geometric_mean((0..sheets.len()).map(|input| row(input)[column]));
    print("geometric mean", [0, 1, 2].map(mean));
}
