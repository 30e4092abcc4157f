//! Criterion benchmarks of each stage, beside the peers. An iteration goes through the whole corpus.

mod support;

use std::hint::black_box;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, Throughput};
use simdcss::{Arena, Kernel, Parser};
use support::peers::{self, FlatTree};
use support::{corpus, ours};

struct Stage<'c, 'i> {
    group: BenchmarkGroup<'c, WallTime>,
    inputs: &'i [&'i str],
}

impl<'c, 'i> Stage<'c, 'i> {
    fn new(criterion: &'c mut Criterion, name: &str, inputs: &'i [&'i str]) -> Self {
        let mut group = criterion.benchmark_group(name);
        group.throughput(Throughput::BytesDecimal(inputs.iter().map(|it| it.len() as u64).sum()));
        group.sample_size(20);
        Stage { group, inputs }
    }

    fn with(&mut self, name: &str, mut job: impl FnMut(&'i str) -> usize) -> &mut Self {
        self.group.bench_function(name, |bencher| {
            bencher.iter(|| self.inputs.iter().for_each(|css| _ = black_box(job(black_box(css)))));
        });
        self
    }

    fn with_kernels(&mut self, job: fn(Parser, &mut Arena, &str) -> usize) -> &mut Self {
        let mut arena = Arena::new();
        for kernel in Kernel::available() {
            self.with(kernel.name(), |css| job(Parser::new().kernel(kernel), &mut arena, css));
        }
        self
    }
}

/// Tokens, and brackets matched.
fn component_values(parser: Parser, arena: &mut Arena, css: &str) -> usize {
    arena.reset();
    parser.parse_component_values(arena, css).expect("within the limits").value().tokens().len()
}

fn main() {
    let sheets = corpus::from_env();
    let attributes = corpus::style_attributes(&sheets);
    let sheets: Vec<&str> = sheets.iter().map(|sheet| &*sheet.text).collect();
    let attributes: Vec<&str> = attributes.iter().map(String::as_str).collect();
    let (mut criterion, mut flat) =
        (Criterion::default().configure_from_args(), FlatTree::default());

    Stage::new(&mut criterion, "decode", &sheets)
        .with("utf-8", |css| simdcss::Decoder::new().decode(css.as_bytes()).text().len());
    Stage::new(&mut criterion, "tokenize", &sheets)
        .with_kernels(ours::tokenize)
        .with("css_lexer", peers::css_lexer_tokenize)
        .with("cssparser", peers::cssparser_tokenize);
    Stage::new(&mut criterion, "component-values", &sheets).with_kernels(component_values);
    Stage::new(&mut criterion, "tree", &sheets)
        .with_kernels(ours::tree)
        .with("cssparser", |css| flat.tree(css));
    Stage::new(&mut criterion, "visit", &sheets)
        .with_kernels(ours::visit)
        .with("cssparser", |css| flat.visit(css));
    Stage::new(&mut criterion, "style-attributes", &attributes)
        .with_kernels(ours::style_attribute)
        .with("cssparser", |css| flat.style_attribute(css));
    criterion.final_summary();
}
