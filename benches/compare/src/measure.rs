//! Runs one job, and gives its figures. The types here are the JSON.

use serde::Serialize;

use crate::jobs::{Contender, GAVE_UP, Job, Role};
use crate::support::heap;
use crate::support::turns::{self, Work, geometric_mean};

/// Texts that are timed together.
pub struct Input<'i> {
    pub name: &'i str,
    pub texts: Vec<&'i str>,
}

#[derive(Serialize)]
pub struct Table {
    pub job: Job,
    pub rows: Vec<Row>,
}

/// One contender. Its speed and ratio are geometric means over its `files`.
#[derive(Serialize)]
pub struct Row {
    pub name: String,
    pub role: Role,
    pub mb_per_second: f64,
    pub ratio: f64,
    /// Bytes taken from the heap for each byte of input, with no memory kept from before. This and
    /// the next are means over the files.
    pub heap_cold: f64,
    /// The same once it has seen every input.
    pub heap_warm: f64,
    /// The files that it parsed to the end.
    pub files: Vec<File>,
}

#[derive(Serialize)]
pub struct File {
    pub name: String,
    pub bytes: usize,
    pub mb_per_second: f64,
    pub ratio: f64,
}

pub fn measure(job: Job, inputs: &[Input<'_>], rounds: usize) -> Table {
    let contenders = job.contenders();
    let mut works: Vec<Work<'_>> = contenders.iter().map(|it| work(it, inputs)).collect();
    let seconds = turns::medians(&mut works, inputs.len(), rounds);
    let baseline = contenders.iter().position(|it| it.role == Role::Baseline);
    let baseline = &seconds[baseline.expect("every job has a baseline")];

    let mut rows = Vec::new();
    for ((contender, warm), seconds) in contenders.iter().zip(&mut works).zip(&seconds) {
        let (mut files, mut heap_cold, mut heap_warm) = (Vec::new(), 0.0, 0.0);
        for (index, input) in inputs.iter().enumerate() {
            if warm(index) == GAVE_UP {
                continue;
            }
            let bytes = input.texts.iter().map(|text| text.len()).sum();
            let mut cold = work(contender, inputs);
            heap_cold += heap::taken_by(|| _ = cold(index)) as f64 / bytes as f64;
            heap_warm += heap::taken_by(|| _ = warm(index)) as f64 / bytes as f64;
            let mb_per_second = bytes as f64 / seconds[index] / 1e6;
            let ratio = baseline[index] / seconds[index];
            files.push(File { name: input.name.to_owned(), bytes, mb_per_second, ratio });
        }
        rows.push(Row {
            name: contender.name.clone(),
            role: contender.role,
            mb_per_second: geometric_mean(files.iter().map(|file| file.mb_per_second)),
            ratio: geometric_mean(files.iter().map(|file| file.ratio)),
            heap_cold: heap_cold / files.len() as f64,
            heap_warm: heap_warm / files.len() as f64,
            files,
        });
    }
    rows.retain(|row| !row.files.is_empty());
    Table { job, rows }
}

fn work<'i>(contender: &Contender<'i>, inputs: &'i [Input<'i>]) -> Work<'i> {
    let mut run = (contender.start)();
    Box::new(move |index| inputs[index].texts.iter().map(|text| run(text)).max().unwrap_or(0))
}

impl Row {
    /// Its name, with what a reader must know to compare it.
    pub fn label(&self) -> String {
        let remark = match self.role {
            Role::ColdArena => ", cold arena",
            Role::MoreWork => " (does more work)",
            Role::Limit => " (the limit)",
            _ => "",
        };
        self.name.clone() + remark
    }
}
