//! Counts instructions with iai-callgrind, and fails if a stage needs more for each byte than its
//! ceiling. Valgrind has no AVX-512, so this is the AVX2 kernel.

#![allow(missing_docs, reason = "the macros make public items")]

mod support;

use std::hint::black_box;

use iai_callgrind::{
    Callgrind, EventKind, LibraryBenchmarkConfig, library_benchmark, library_benchmark_group, main,
};
use simdcss::{Arena, Parser};
use support::{corpus, ours};

fn sheet(name: &str) -> String {
    let sheet = corpus::from_env().into_iter().find(|sheet| sheet.name == name);
    sheet.expect("the pinned corpus").text
}

/// A parser, an arena that has seen the sheet, and the sheet.
type Ready = (Parser, Arena, String);

fn ready(name: &str) -> Ready {
    let parser = Parser::new().kernel("avx2".parse().expect("the processor has AVX2"));
    let (mut arena, css) = (Arena::new(), sheet(name));
    ours::tree(parser, &mut arena, &css);
    arena.reset();
    (parser, arena, css)
}

fn ceiling(name: &str, per_byte: f64) -> LibraryBenchmarkConfig {
    let most = (per_byte * sheet(name).len() as f64) as u64;
    let mut config = LibraryBenchmarkConfig::default();
    config.pass_through_env("SIMDCSS_CORPUS");
    config.tool(Callgrind::with_args(["--cache-sim=no"]).hard_limits([(EventKind::Ir, most)]));
    config
}

macro_rules! ceilings {
    ($($stage:ident: $($id:ident $name:literal $ceiling:literal),*;)*) => {
        $(
            #[library_benchmark]
            $(#[bench::$id(args = ($name), setup = ready, config = ceiling($name, $ceiling))])*
            fn $stage((parser, mut arena, css): Ready) -> Ready {
                black_box(ours::$stage(parser, &mut arena, &css));
                (parser, arena, css)
            }
        )*
        library_benchmark_group!(name = stages; benchmarks = $($stage),*);
    };
}

// Instructions for each byte: about a tenth above what was measured.
ceilings! {
    tokenize:
        minified "bootstrap.min.css" 7.0,
        comments "semantic.css" 7.7,
        escapes "tailwind.css" 7.3,
        strings "fontawesome.css" 10.0;
    tree:
        minified "bootstrap.min.css" 12.3,
        comments "semantic.css" 13.5,
        nesting "daisyui.css" 14.4,
        ranges "noto-sans-jp.css" 17.3;
    visit:
        minified "bootstrap.min.css" 24.6,
        escapes "tailwind.css" 30.4;
}

main!(library_benchmark_groups = stages);
