use proptest::prelude::*;
use proptest::sample::select;
use simdcss::{
    Arena, Batch, Decoder, Encoding, Error, ErrorKind, Idents, Kernel, LineIndex, Parser, Position,
    Stream,
};

use crate::{css, support};

/// All that a user can learn of a stylesheet.
#[derive(Debug, Default, PartialEq)]
struct Outcome {
    text: String,
    encoding: Option<Encoding>,
    rules: Vec<String>,
    diagnostics: Vec<String>,
    omitted: usize,
    rule_positions: Vec<Position>,
    diagnostic_positions: Vec<Position>,
}

fn at_once(parser: Parser, decoder: Decoder, bytes: &[u8]) -> Result<Outcome, Error> {
    let (arena, decoded) = (Arena::new(), decoder.decode(bytes));
    let sheet = parser.parse_stylesheet(&arena, &decoded)?;
    let (lines, (rules, diagnostics)) = (LineIndex::new(decoded.text()), css::describe(sheet));
    Ok(Outcome {
        text: decoded.text().into(),
        encoding: Some(decoded.encoding()),
        rules,
        diagnostics,
        omitted: sheet.diagnostics().omitted(),
        rule_positions: sheet.rules().map(|it| lines.position(it.span().end)).collect(),
        diagnostic_positions: sheet
            .diagnostics()
            .map(|it| lines.position(it.span().start))
            .collect(),
    })
}

impl Outcome {
    fn add(&mut self, batch: Batch<'_>) {
        let offset = batch.absolute(0..0).start;
        self.text += batch.stylesheet().source();
        self.omitted += batch.diagnostics().omitted();
        for rule in batch.rules() {
            self.rules.extend(css::describe_rule(rule, offset));
            self.rule_positions.push(batch.position(rule.span().end));
        }
        for diagnostic in batch.diagnostics() {
            self.diagnostics.push(css::describe_diagnostic(diagnostic, offset));
            self.diagnostic_positions.push(batch.position(diagnostic.span().start));
        }
    }
}

/// Pushes `bytes` in chunks whose lengths go round `lengths`.
fn streamed(stream: &mut Stream, mut bytes: &[u8], lengths: &[usize]) -> Result<Outcome, Error> {
    let mut outcome = Outcome::default();
    for &len in lengths.iter().cycle() {
        let Some(chunk) = bytes.split_off(..len.min(bytes.len())) else { unreachable!() };
        // An error comes again from `finish`.
        stream.push(chunk).map(|batch| outcome.add(batch)).ok();
        if bytes.is_empty() {
            break;
        }
    }
    outcome.add(stream.finish()?);
    Ok(Outcome { encoding: stream.encoding(), ..outcome })
}

/// Checks one byte at a time, one chunk, and chunks of `lengths`, all with one stream.
#[track_caller]
fn assert_same(parser: Parser, decoder: Decoder, bytes: &[u8], lengths: &[usize]) {
    let expected = at_once(parser, decoder, bytes);
    let mut stream = Stream::with_options(parser, decoder, Arena::new());
    for lengths in [&[1], &[usize::MAX], lengths] {
        assert_eq!(streamed(&mut stream, bytes, lengths), expected, "in chunks of {lengths:?}");
    }
}

fn lengths() -> impl Strategy<Value = Vec<usize>> {
    (prop::collection::vec(0..12usize, 0..5), 1..150usize)
        .prop_map(|(short, long)| [short, vec![long]].concat())
}

fn parser() -> impl Strategy<Value = Parser> {
    let kernel = select(Kernel::available().collect::<Vec<_>>());
    let limits = (select(&[1, 2, 4096, 4096, 4096]), select(&[0, 2, 10_000, 10_000]));
    (kernel, select(&[Idents::Spec, Idents::Any]), limits).prop_map(|(kernel, idents, limits)| {
        Parser::new().kernel(kernel).idents(idents).max_depth(limits.0).max_diagnostics(limits.1)
    })
}

#[rustfmt::skip]
const BYTES: &[&[u8]] = &[
    b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF", b"\xEF\xBB", b"\xFF", b"@charset \"", b"latin1",
    b"@charset \"shift_jis\";", b"@charset \"iso-2022-jp\";", b"@charset \"iso-2022-kr\";",
    b"@charset \"utf-16le\";", b"@charset \"gb18030\";", b"\";", b"\"", b"a{}", b"a\0{\0}\0",
    b"\0a\0{\0}", b"\0", b"\xE9", b"\xE4\xB8\xAD", b"\xE4\xB8", b"\xF0\x9F\x8C\xBF", b"\x83\x7D",
    b"\x81\x30\x81\x30", b"\x1B$B", b"\x1B(B", b"\x3C\xD8\x3F\xDF", b"\r\n", b"}", &[b' '; 1010],
];

fn label() -> impl Strategy<Value = Option<Encoding>> {
    select(&["", "", "", "", "latin1", "utf-16be", "big5"]).prop_map(Encoding::for_label)
}

proptest! {
    #![proptest_config(support::seeded(600))]

    #[test]
    fn any_split_of_text_gives_one_parse(text in css::text(), parser in parser(), lengths in lengths()) {
        assert_same(parser, Decoder::new(), text.as_bytes(), &lengths);
    }

    #[test]
    fn any_split_of_any_encoding_gives_one_parse(
        pieces in prop::collection::vec(select(BYTES), 0..8),
        (protocol, environment) in (label(), label()),
        lengths in lengths(),
    ) {
        let decoder = Decoder::new().protocol(protocol).environment(environment);
        assert_same(Parser::new(), decoder, &pieces.concat(), &lengths);
    }

    #[test]
    fn a_rule_comes_with_its_last_byte(text in css::text(), len in select(&[1, 1, 7, 40, 1000])) {
        // The first four bytes may be held back for the encoding.
        let text = format!("/**/{text}");
        let (arena, mut stream, mut arrivals) = (Arena::new(), Stream::new(), Vec::new());
        for (index, chunk) in text.as_bytes().chunks(len).enumerate() {
            arrivals.extend(stream.push(chunk).unwrap().rules().map(|_| index));
        }
        // A rule is complete if nothing that follows can become part of it.
        let longer = format!("{text}x");
        let ends = simdcss::parse_stylesheet(&arena, &longer).unwrap().rules().map(|it| it.span().end);
        let chunks = ends.filter(|&end| end <= text.len()).map(|end| (end - 1) / len);
        prop_assert_eq!(arrivals, chunks.collect::<Vec<_>>());
    }
}

#[test]
fn what_hides_a_brace_hides_it_at_every_split() {
    let cases = [
        r"a{b:url(\)})}c{}",
        r"a{b:\75\72 \6c (/*)}c{}*/",
        "a{b:\\75\r\nrl(')'')}c{}",
        "a{b:url(  '})')}c{}",
        "a{b:#url(/*)}*/)}c{}",
        "a{b:1url(/*)}*/)}c{}",
        r"a{b:\41 url(/*)}*/)}c{}",
        "a{b:<!--url(/*)}c{}*/",
        "a{b:↗url(/*)}c{}*/)}",
        "a{b:'\\41\n}'}c{}",
        "a{b:'\\0000411\n}c{}'",
        "a{b:'\\\r\n}'}c{}",
        "/*/}*/a{(}){}}b{}",
        "@a;@;b{}@-;c{}@\\;;@\\\n;d{}",
        "<!--@a;-->@b;--->@c;d{}",
        "/**///a{}//b{}/**//**/",
        " /**/ <p>{} <p>{}",
        "<!-- <p>{}",
        "a{}\r\n\r\rb{}\r",
        "a{}b\\",
    ];
    for (css, idents) in cases.iter().flat_map(|css| [(css, Idents::Spec), (css, Idents::Any)]) {
        for first in 1..css.len() {
            let parser = Parser::new().idents(idents);
            assert_same(parser, Decoder::new(), css.as_bytes(), &[first, usize::MAX]);
        }
    }
}

#[test]
fn a_url_is_found_at_every_place_in_a_window() {
    for (before, url) in (0..140).flat_map(|len| ["url(", "URL(", "\\75rl("].map(|url| (len, url)))
    {
        let css = format!("a{{b:f(){}{url}/*)}}c{{}}*/", " ".repeat(before));
        let batch = Stream::new().push(css.as_bytes()).unwrap().rules().count();
        assert_eq!(batch, 2, "{css:?}");
    }
}

#[test]
fn the_limits_are_those_of_the_whole_stylesheet() {
    let cases = [
        (Parser::new().max_size(8), "a{}b{}c{}", ErrorKind::TooLarge),
        (Parser::new().max_depth(2), "a{}b{c:f(url('x'))}", ErrorKind::TooDeep),
        // Only the second reading of the value finds these brackets.
        (Parser::new().max_depth(2), "a{}b{unicode-range:u+1url(x')(((')}", ErrorKind::TooDeep),
    ];
    for (parser, css, kind) in cases {
        assert_eq!(at_once(parser, Decoder::new(), css.as_bytes()).unwrap_err().kind(), kind);
        assert_same(parser, Decoder::new(), css.as_bytes(), &[4]);
    }
}

#[test]
fn a_refusal_comes_at_once_and_lasts_until_the_finish() {
    let cases = [
        (Parser::new().max_size(8), Arena::new(), "a{b:cdefg", ErrorKind::TooLarge),
        (Parser::new().max_depth(2), Arena::new(), "a{b{c{", ErrorKind::TooDeep),
        (Parser::new(), Arena::with_limit(1 << 14), &"a{}".repeat(9999), ErrorKind::OutOfMemory),
    ];
    for (parser, arena, css, kind) in cases {
        let mut stream = Stream::with_options(parser, Decoder::new(), arena);
        assert_eq!(stream.push(css.as_bytes()).unwrap_err().kind(), kind);
        assert_eq!(stream.push(b"}").unwrap_err().kind(), kind);
        assert_eq!(stream.finish().unwrap_err().kind(), kind);
        assert_eq!(stream.push(b"a{}").unwrap().rules().count(), 1);
    }
}

#[test]
fn memory_does_not_grow_with_the_stylesheet() {
    for piece in ["a { b: c }", "@a b;", " ", "\r", "/* a */", "<!--", "--a:{}"] {
        let (chunk, mut stream) = (piece.repeat(1000 / piece.len()), Stream::new());
        let mut held_after = |chunks: usize| {
            for _ in 0..chunks {
                let (one, other) = chunk.as_bytes().split_at(333);
                [one, other].into_iter().for_each(|part| drop(stream.push(part).unwrap()));
            }
            stream.allocated_bytes()
        };
        assert_eq!(held_after(10), held_after(100), "{piece:?}");
    }
}

/// If a push read the unfinished rule again, this would take hours.
#[test]
fn a_long_rule_can_come_in_tiny_chunks() {
    let cases = [("a{", "b:c;"), ("a{b:'", "c\\41"), ("/*", "*"), ("a{b:url(", " "), ("@", "\\41")];
    for (start, piece) in cases {
        let (css, mut stream) =
            (start.to_owned() + &piece.repeat((1 << 20) / piece.len()), Stream::new());
        for chunk in css.as_bytes().chunks(29) {
            assert_eq!(stream.push(chunk).unwrap().stylesheet().source(), "");
        }
        assert_eq!(stream.finish().unwrap().stylesheet().source(), css);
    }
}

#[test]
fn the_deepest_rule_streams_on_a_small_stack() {
    let work = || {
        let (mut stream, opened) = (Stream::new(), "a{".repeat(4096));
        assert_eq!(stream.push(opened.as_bytes()).unwrap().rules().count(), 0);
        assert_eq!(stream.push(&[b'}'; 4095]).unwrap().rules().count(), 0);
        stream.push(b"}").unwrap().stylesheet().walk().count()
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap();
    assert_eq!(thread.join().unwrap(), 2 * 4096);
}

#[test]
fn a_stream_can_move_between_threads() {
    let mut stream = Stream::new();
    assert_eq!(stream.push(b"a { b").unwrap().rules().count(), 0);
    let rest = std::thread::spawn(move || stream.push(b": c }").unwrap().rules().count());
    assert_eq!(rest.join().unwrap(), 1);
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_streams_as_it_parses() {
    for (path, css) in support::corpus() {
        let outcome = streamed(&mut Stream::new(), css.as_bytes(), &[1460, 1, 1 << 16]);
        assert!(outcome == at_once(Parser::new(), Decoder::new(), css.as_bytes()), "{path:?}");
    }
}
