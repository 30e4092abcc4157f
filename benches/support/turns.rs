//! Times several contenders in one run. They take turns, so that noise falls on all alike, and the
//! inputs take turns, so that the branch predictor cannot learn one.

use std::hint::black_box;
use std::time::Instant;

/// Does a job on the input with this index, and gives a number that depends on the work.
pub type Work<'a> = Box<dyn FnMut(usize) -> usize + 'a>;

/// For each contender and each of the `inputs`, the median of `rounds` times, in seconds. One round
/// more comes first, to warm up.
pub fn medians(contenders: &mut [Work<'_>], inputs: usize, rounds: usize) -> Vec<Vec<f64>> {
    let mut times = vec![vec![Vec::with_capacity(rounds + 1); inputs]; contenders.len()];
    for _ in 0..=rounds {
        for (work, times) in contenders.iter_mut().zip(&mut times) {
            for (input, times) in times.iter_mut().enumerate() {
                let started = Instant::now();
                black_box(work(black_box(input)));
                times.push(started.elapsed().as_secs_f64());
            }
        }
    }
    let median = |mut times: Vec<f64>| {
        times[1..].sort_by(f64::total_cmp);
        times[1 + rounds / 2]
    };
    times.into_iter().map(|times| times.into_iter().map(median).collect()).collect()
}

pub fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}
