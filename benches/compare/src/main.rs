//! The benchmark harness: every job, for every kernel and peer, in one run.

mod chart;
mod fetch;
mod jobs;
mod measure;
#[path = "../../support/mod.rs"]
mod support;
mod text;
#[cfg(feature = "heavy")]
mod typed;
mod urls;
#[cfg(feature = "heavy")]
mod validate;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};

use jobs::Job;
use measure::{Input, measure};
use support::corpus;

#[global_allocator]
static HEAP: support::heap::Counting = support::heap::Counting;

/// Measures simdcss beside other CSS parsers. Speeds and ratios are geometric means over the files;
/// heap is in bytes allocated for each byte of input.
#[derive(Parser)]
struct Options {
    /// A folder of .css files; without one, the pinned corpus is fetched with npm
    folder: Option<PathBuf>,

    /// A file of `style` attributes, one a line; without one, blocks of the stylesheets stand in
    #[arg(long, value_name = "FILE")]
    attributes: Option<PathBuf>,

    /// Run only these jobs
    #[arg(long, value_delimiter = ',')]
    jobs: Vec<Job>,

    /// How often each file is timed; the median counts
    #[arg(long, default_value = "31")]
    rounds: NonZeroUsize,

    /// Also print the figures of each file
    #[arg(long)]
    per_file: bool,

    /// Write all figures as JSON to this file
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,

    /// Draw the chart as SVG to this file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

fn main() -> Result<()> {
    let options = Options::parse();
    anyhow::ensure!(!cfg!(debug_assertions), "build the harness with --release");
    let folder = options.folder.map_or_else(fetch::pinned, Ok)?;
    let sheets =
        corpus::read(&folder).with_context(|| format!("cannot use {}", folder.display()))?;
    for sheet in &sheets {
        let arena = simdcss::Arena::new();
        simdcss::parse_stylesheet(&arena, &sheet.text).with_context(|| sheet.name.clone())?;
    }
    let attributes = match &options.attributes {
        Some(path) => {
            let all = std::fs::read_to_string(path)
                .with_context(|| format!("cannot read {}", path.display()))?;
            all.lines().filter(|line| !line.is_empty()).map(String::from).collect()
        }
        None => corpus::style_attributes(&sheets),
    };
    let whole: Vec<_> =
        sheets.iter().map(|it| Input { name: &it.name, texts: vec![&it.text] }).collect();
    let [small, tiny] = [usize::MAX, 24].map(|len| {
        let texts = attributes.iter().map(String::as_str).filter(|text| text.len() < len);
        [Input { name: "attributes", texts: texts.collect() }]
    });

    let mut tables = Vec::new();
    for &job in if options.jobs.is_empty() { Job::value_variants() } else { &options.jobs } {
        let inputs = match job {
            Job::Small => &small[..],
            Job::Tiny => &tiny[..],
            _ => &whole[..],
        };
        if inputs[0].texts.is_empty() {
            eprintln!("{}: there are none", job.title());
            continue;
        }
        let table = measure(job, inputs, options.rounds.get());
        text::write(&mut std::io::stdout(), &table, options.per_file)?;
        tables.push(table);
    }

    let create = |path: PathBuf| {
        std::fs::File::create(&path).with_context(|| format!("cannot write {}", path.display()))
    };
    if let Some(path) = options.json {
        serde_json::to_writer_pretty(create(path)?, &tables)?;
    }
    if let Some(path) = options.chart {
        chart::write(&mut create(path)?, &tables)?;
    }
    Ok(())
}
