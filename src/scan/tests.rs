//! Every kernel must give the state machine's tokens.

use alloc::string::String;
use alloc::vec::Vec;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::kernel::WIDTH;
use super::tag::Single;
use super::*;

fn by_machine(text: &str, idents: Idents, ranges: bool) -> Vec<(usize, Tag, bool)> {
    let first_token = if ranges { ranges::by_machine } else { single::by_machine };
    let mut tokens = Vec::new();
    let mut offset = 0;
    while offset < text.len() {
        let Single { len, byte } = first_token(machine::css3(idents), &text.as_bytes()[offset..]);
        tokens.push((offset, Tag::of(byte), (byte & tag::ESCAPED) != 0));
        offset += len;
    }
    tokens.push((offset, Tag::End, false));
    tokens
}

#[track_caller]
fn assert_kernels_agree(text: &str, idents: Idents, ranges: bool) {
    let expected = by_machine(text, idents, ranges);
    let mut arena = Arena::new();
    for kernel in Kernel::available() {
        let tape = if ranges {
            tokenize_ranges(
                kernel,
                &arena,
                text,
                idents,
                core::slice::from_ref(&(0..text.len())),
                0,
            )
        } else {
            tokenize(kernel, &arena, text, idents)
        };
        let tape = tape.unwrap();
        let token = |index| (tape.start(index), tape.tag(index), tape.is_escaped(index));
        let tokens: Vec<_> = (0..=tape.end()).map(token).collect();
        assert_eq!(tokens, expected, "{kernel} on {text:?}");
        arena.reset();
    }
}

/// Pieces that the vector path settles by itself. With only these, the machine never runs.
const EASY: &[&str] = &[
    "a", "e", "E", "u", "px", "--x", "-", "+", ".", "0", "12", "%", "#", "@", "(", ")", "[", "]",
    "{", "}", ":", ";", ",", " ", "  ", "\t", "\r\n", ">", "!", "*", "_", "1e3", "\\:", "é", "中",
    "'s'", "\"\\\"\"", "/*'*/",
];

const HARD: &[&str] = &[
    "\\",
    "\\\\",
    "\\41",
    "\\000041",
    "\\\n",
    "\"",
    "'",
    "/",
    "/*",
    "*/",
    "url(",
    "URL( ",
    "url('",
    "\\32",
    "\\9",
    "\\-",
    "\\x",
    "\\75rl(",
    "//",
    "u\\72l(",
    "<!--",
    "-->",
    "\0",
    "\x01",
    "\n",
    "\r",
    "\x0C",
    "×",
    "\u{3000}",
    "🌿",
    "?",
    "U+",
    "f",
    "a-name-of-some-length-that-goes-on",
    "                                ",
];

const RANGE: &[&str] = &["U+", "u+1", "4e", "0", "fff", "-", "-a", ",", ",U+", " ", "?"];

fn pieces(common: &'static [&str], rare: &'static [&str]) -> impl Strategy<Value = String> {
    use prop::sample::select;
    (1..40u32).prop_flat_map(move |weight| {
        let piece = prop_oneof![weight => select(common), 1 => select(rare)];
        prop::collection::vec(piece, 0..80).prop_map(|pieces| pieces.concat())
    })
}

fn text() -> impl Strategy<Value = String> {
    prop_oneof![6 => pieces(EASY, HARD), 2 => pieces(HARD, EASY), 1 => any::<String>()]
}

pub fn idents() -> impl Strategy<Value = Idents> {
    prop_oneof![3 => Just(Idents::Spec), 1 => Just(Idents::Any)]
}

pub fn seeded(cases: u32) -> ProptestConfig {
    let scale = std::env::var("SIMDCSS_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let rng_seed = RngSeed::Fixed(0xC55);
    ProptestConfig {
        cases: cases * scale,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn kernels_agree_at_every_alignment(text in text(), idents in idents()) {
        // The text crosses the end of a block, of a register of blocks, and of a batch.
        for edge in [WIDTH, 8 * WIDTH, ScanBatch::<MANY>::CAPACITY] {
            for before_edge in 0..WIDTH {
                assert_kernels_agree(&(filler(edge - before_edge) + &text), idents, false);
            }
        }
    }
}

/// `len` bytes of few tokens, after which any other starts afresh.
fn filler(len: usize) -> String {
    " ".repeat(len - 1) + "!"
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn kernels_agree_on_text(text in text(), idents in idents()) {
        assert_kernels_agree(&text, idents, false);
        // A longer text fills registers, and often more than one batch.
        assert_kernels_agree(&text.repeat(16), idents, false);
    }

    #[test]
    fn kernels_agree_on_ranges(text in prop_oneof![pieces(RANGE, HARD), text()], idents in idents()) {
        assert_kernels_agree(&text, idents, true);
    }
}

#[test]
fn kernels_agree_on_every_short_number() {
    let alphabet = b"1e-+.a#%";
    let mut text = String::new();
    for mut code in 0..alphabet.len().pow(6) {
        for _ in 0..6 {
            text.push(char::from(alphabet[code % alphabet.len()]));
            code /= alphabet.len();
        }
        text.push(';');
    }
    for piece in text.as_bytes().chunks(7000) {
        assert_kernels_agree(core::str::from_utf8(piece).unwrap(), Idents::Spec, false);
    }
}

#[test]
fn kernels_agree_on_tokens_longer_than_a_block_a_register_or_a_batch() {
    let batch = ScanBatch::<MANY>::CAPACITY;
    let shapes = [
        ("", "a", ""),
        ("", "a", "("),
        ("", "a", "\\41 b"),
        ("", "a", "\0b"),
        ("", "a", "×"),
        ("@", "a", ""),
        ("#", "1", ".5"),
        ("", "1", "%"),
        ("-.", "1", "e+1x"),
        ("1e-", "1", "-2"),
        ("1", "a", ".5"),
        ("a\\:", "b", ""),
        ("", "\\:", ""),
        ("", "é", "("),
        ("", "1.", "\\41"),
        ("", " ", ""),
        ("", "-", ">"),
        ("'", "a", "'"),
        ("'", "\\'", "\n"),
        ("/*", "*", "/"),
        ("url(", "a", ")"),
        ("url(", " ", "'a')"),
    ];
    for (start, unit, end) in shapes {
        for len in [WIDTH, 3 * WIDTH, 8 * WIDTH, 17 * WIDTH, batch - 8, batch, 2 * batch] {
            for len in len - 6..len + 3 {
                let token = [start, &unit.repeat(len / unit.len()), end].concat();
                for (before, after) in [("", ""), ("", ";a"), ("b:", " c")] {
                    assert_kernels_agree(&[before, &token, after].concat(), Idents::Spec, false);
                }
            }
        }
    }
}

#[test]
fn what_an_earlier_batch_left_does_not_change_the_end_of_a_text() {
    for earlier in ["a", "1", "(", "*", ".", "+", " ", "é", "\\:"] {
        // The first batch is cut at the space, so the second starts with the long name.
        let first = earlier.repeat(2000 / earlier.len()) + " ";
        for end in ["\\", "u", "ur", "-", "+", "1e", "1.", "/", "url(", "@", "#", "a\\:"] {
            for len in 2 * WIDTH..3 * WIDTH {
                let text = [&first, &*"n".repeat(len - 1 - end.len()), "!", end].concat();
                assert_kernels_agree(&text, Idents::Spec, false);
            }
        }
    }
}

#[test]
fn a_tape_outgrows_a_wrong_estimate() {
    // The samples fall on the names and miss the commas.
    let text = ("n".repeat(WIDTH) + &",".repeat(7 * WIDTH)).repeat(16);
    assert_kernels_agree(&text, Idents::Spec, false);
}

/// The parser and the columns use these, and the scanner does not.
#[test]
fn kernels_agree_on_the_operations_over_tags() {
    struct Check;
    impl Job for Check {
        type Output = ();
        fn run<S: Simd>(self, simd: S) {
            // Each byte that a tape can have, out of order.
            let bytes: [u8; WIDTH] = core::array::from_fn(|at| (at * 37 % WIDTH) as u8);
            let table = core::array::from_fn(|at| (at * 101 + 7) as u8);
            let translated = simd.translate(&bytes, &table);
            assert_eq!(translated, bytes.map(|byte| table[usize::from(byte)]));
            for number in 0..8 {
                let marked = (0..WIDTH).filter(|&at| (translated[at] >> number) & 1 == 1);
                assert!(mask::positions(simd.bit_of_each(&translated, number)).eq(marked));
            }

            // Masks with each number of bits, at the start and spread out.
            for count in 0..=WIDTH {
                let spread = bytes[..count].iter().map(|&bit| 1 << bit).sum();
                for bits in [spread, !u64::MAX.unbounded_shl(count as u32)] {
                    let room = &mut crate::filling::room::<_, { 3 * WIDTH }>();
                    let mut picks = picks::Picks::new(room);
                    picks.add::<8, S>(simd, 1000, bits);
                    picks.add::<16, S>(simd, 1000, bits);
                    picks.add::<32, S>(simd, 1000, bits);
                    let once: Vec<_> = mask::positions(bits).map(|bit| 1000 + bit as u32).collect();
                    assert_eq!(*picks, once.repeat(3));
                }
            }
        }
    }
    Kernel::available().for_each(|kernel| kernel.run(Check));
}

#[test]
fn the_kernel_asked_for_runs() {
    struct Name;
    impl Job for Name {
        type Output = &'static str;
        fn run<S: Simd>(self, _: S) -> &'static str {
            core::any::type_name::<S>()
        }
    }
    for kernel in Kernel::available() {
        assert!(kernel.run(Name).contains(kernel.name()), "{kernel} ran {}", kernel.run(Name));
        // The step of CI for WebAssembly looks for this line.
        std::println!("ran {kernel}");
    }
}
