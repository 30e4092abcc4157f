//! Counts instructions with iai-callgrind, and fails if a stage needs more for each byte than its
//! ceiling. Valgrind has no AVX-512, so this is the AVX2 kernel.

#![allow(missing_docs, reason = "the macros make public items")]

mod support;

use std::hint::black_box;

use iai_callgrind::{
    Callgrind, EventKind, LibraryBenchmarkConfig, library_benchmark, library_benchmark_group, main,
};
use simdcss::grammar::Validator;
use simdcss::{Arena, Parser, Serializer};
use support::{corpus, ours};

/// A sheet of the corpus, or an input that is made from one: see the table of ceilings.
fn input(name: &str) -> String {
    let sheet = |name: &str| {
        let sheet = corpus::from_env().into_iter().find(|sheet| sheet.name == name);
        sheet.expect("the pinned corpus")
    };
    let attributes = |lens: std::ops::Range<usize>| {
        let mut all = corpus::style_attributes(&[sheet("bootstrap.css")]);
        all.retain(|text| lens.contains(&text.len()));
        all.join("\n")
    };
    match name {
        "short attributes" => attributes(0..64),
        "long attributes" => attributes(64..usize::MAX),
        // Each rule has a declaration that recovery drops.
        "hacks" => sheet("bootstrap.min.css").text.replace('{', "{*zoom:1;"),
        "font" => {
            let base64 = "d09GMgABAAAAA+/".repeat(3000);
            format!("a{{b:url({base64});c:url('{base64}')}}/*{base64}*/")
        }
        _ => sheet(name).text,
    }
}

/// What a job needs. The arena and the validator have seen the input before.
struct Ready {
    parser: Parser,
    arena: Arena,
    validator: Validator,
    css: String,
}

/// The jobs, each on a [`Ready`].
mod jobs {
    use super::{Ready, Serializer, ours};

    macro_rules! of_the_harness {
        ($($job:ident)*) => {$(
            pub fn $job(it: &mut Ready) -> usize {
                ours::$job(it.parser, &mut it.arena, &it.css)
            }
        )*};
    }
    of_the_harness!(tokenize tree visit columns valued);

    pub fn attributes(it: &mut Ready) -> usize {
        it.css.lines().map(|line| ours::style_attribute(it.parser, &mut it.arena, line)).sum()
    }

    pub fn query(it: &mut Ready) -> usize {
        ours::query(it.parser, &mut it.arena, &it.css, ours::NUMBERS)
    }

    pub fn print(it: &mut Ready) -> usize {
        it.arena.reset();
        let sheet = it.parser.parse_stylesheet(&it.arena, &it.css).expect("within the limits");
        Serializer::normalized().to_string(sheet).len()
    }

    pub fn validate(it: &mut Ready) -> usize {
        it.arena.reset();
        let sheet = it.parser.parse_stylesheet(&it.arena, &it.css).expect("within the limits");
        let valid = it.parser.validate(&it.arena, sheet, &mut it.validator);
        valid.expect("within the limits").diagnostics().len()
    }
}

fn ready(name: &str, job: fn(&mut Ready) -> usize) -> Ready {
    let parser = Parser::new().kernel("avx2".parse().expect("the processor has AVX2"));
    let validator = Validator::all();
    let mut ready = Ready { parser, arena: Arena::new(), validator, css: input(name) };
    job(&mut ready);
    ready.arena.reset();
    ready
}

fn ceiling(name: &str, per_byte: f64) -> LibraryBenchmarkConfig {
    let most = (per_byte * input(name).len() as f64) as u64;
    let mut config = LibraryBenchmarkConfig::default();
    config.pass_through_env("SIMDCSS_CORPUS");
    config.tool(Callgrind::with_args(["--cache-sim=no"]).hard_limits([(EventKind::Ir, most)]));
    config
}

macro_rules! ceilings {
    ($($stage:ident: $($id:ident $name:literal $ceiling:literal),*;)*) => {
        $(
            #[library_benchmark]
            $(#[bench::$id(args = ($name, jobs::$stage), setup = ready, config = ceiling($name, $ceiling))])*
            fn $stage(mut ready: Ready) -> Ready {
                black_box(jobs::$stage(&mut ready));
                ready
            }
        )*
        library_benchmark_group!(name = stages; benchmarks = $($stage),*);
    };
}

// Instructions for each byte: about a tenth above what was measured. A fast path that always handed over
// would give the right results, so each has an input here that takes it.
ceilings! {
    tokenize:
        minified "bootstrap.min.css" 7.0,
        comments "semantic.css" 7.7,
        escapes "tailwind.css" 7.3,
        strings "fontawesome.css" 9.8,
        font "font" 0.41;
    tree:
        minified "bootstrap.min.css" 9.4,
        comments "semantic.css" 10.1,
        nesting "daisyui.css" 11.3,
        ranges "noto-sans-jp.css" 15.9,
        hacks "hacks" 18.9;
    attributes:
        short "short attributes" 38.6,
        long "long attributes" 26.1;
    visit:
        minified "bootstrap.min.css" 24.6,
        escapes "tailwind.css" 27.4;
    columns:
        minified "bootstrap.min.css" 13.0,
        numbers "animate.css" 16.0,
        escapes "tailwind.css" 19.8,
        hacks "hacks" 27.8;
    valued:
        minified "bootstrap.min.css" 15.1;
    query:
        minified "bootstrap.min.css" 10.0;
    print:
        minified "bootstrap.min.css" 25.2,
        indented "bootstrap.css" 23.9;
    validate:
        minified "bootstrap.min.css" 24.0;
}

main!(library_benchmark_groups = stages);
