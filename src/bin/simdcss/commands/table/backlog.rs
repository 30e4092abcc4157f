//! The chunks that wait for a thread. Any worker takes the oldest, so when one is taken, all before
//! it are under way.

use std::collections::VecDeque;
use std::io;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::encoder::Encoder;
use super::lock;
use super::plan::Plan;

/// Encodes one chunk, and does what follows from that.
type Task = Box<dyn FnOnce(&mut Encoder) -> io::Result<()> + Send>;

pub struct Backlog<'a> {
    tasks: Mutex<VecDeque<Task>>,
    /// How many there are. It is asked for each sheet, which a lock would make slow.
    len: AtomicUsize,
    /// The encoders that no thread is using.
    encoders: Mutex<Vec<Encoder>>,
    plan: &'a Plan<'a>,
    pub threads: usize,
}

impl<'a> Backlog<'a> {
    pub fn new(plan: &'a Plan<'a>) -> Backlog<'a> {
        let (tasks, len, encoders) = Default::default();
        Backlog { tasks, len, encoders, plan, threads: plan.inputs.workers() }
    }

    pub fn add(&self, task: impl FnOnce(&mut Encoder) -> io::Result<()> + Send + 'static) {
        let mut tasks = lock(&self.tasks);
        tasks.push_back(Box::new(task));
        self.len.store(tasks.len(), Relaxed);
    }

    pub fn is_empty(&self) -> bool {
        self.len.load(Relaxed) == 0
    }

    /// Does tasks until none is waiting. Other threads may still be at work on theirs.
    pub fn clear(&self) -> io::Result<()> {
        self.reduce_to(0)
    }

    /// Keeps chunks from piling up, for a thread that is in the middle of an input. All later input
    /// is held in memory while such a thread encodes, so it leaves a chunk for each other thread.
    pub fn bound(&self) -> io::Result<()> {
        self.reduce_to(self.threads - 1)
    }

    #[inline]
    fn reduce_to(&self, left: usize) -> io::Result<()> {
        while self.len.load(Relaxed) > left {
            self.do_oldest()?;
        }
        Ok(())
    }

    /// Does one task, if there is any.
    pub fn do_oldest(&self) -> io::Result<()> {
        let Some(task) = self.take() else { return Ok(()) };
        let spare = lock(&self.encoders).pop();
        let mut encoder = spare.unwrap_or_else(|| self.plan.encoder());
        task(&mut encoder)?;
        lock(&self.encoders).push(encoder);
        Ok(())
    }

    fn take(&self) -> Option<Task> {
        let mut tasks = lock(&self.tasks);
        tasks.pop_front().inspect(|_| self.len.store(tasks.len(), Relaxed))
    }

    /// How many sheets have passed a limit, once all tasks are done.
    pub fn refused(&self) -> usize {
        lock(&self.encoders).iter().map(|encoder| encoder.refused).sum()
    }
}
