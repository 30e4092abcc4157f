//! Shares out the work. There is no thread but the workers.
//!
//! A worker takes a group of files and reads them. If one is an archive, it offers its entries to
//! the others in batches, and takes back the oldest when they pile up. So many archives are read at
//! once, and one alone still keeps every core busy.
//!
//! No one waits for ever on [`Order`]: a worker writes only when none of its earlier batches is on
//! offer, so the first slot always belongs to work that is running or that its owner will reach.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use simdcss::corpus::Entry;

use super::agenda::Agenda;
use super::order::{Key, Order};
use super::sources::Source;

/// Entries, and the slot that is to be closed after them.
pub struct Batch {
    pub key: Key,
    /// The file that they are from, unless that is standard input.
    pub path: Option<Arc<Path>>,
    pub entries: Vec<Entry>,
}

pub enum Work {
    /// Files and their first slot. [`Pool::end_group`] must follow.
    Group(Key, Vec<Source>),
    Batch(Batch),
}

#[derive(Default)]
struct Offers {
    batches: VecDeque<Batch>,
    /// How many groups are being read, and so may yet give batches.
    open_groups: usize,
    waiting: usize,
}

pub struct Pool<'a, 'o> {
    agenda: Agenda<'a>,
    offers: Mutex<Offers>,
    changed: Condvar,
    order: &'a Order<'o>,
    workers: usize,
}

impl<'a, 'o> Pool<'a, 'o> {
    pub fn new(agenda: Agenda<'a>, order: &'a Order<'o>, workers: usize) -> Pool<'a, 'o> {
        let (offers, changed) = Default::default();
        Pool { agenda, offers, changed, order, workers }
    }

    /// Whether there is no other worker to offer anything to.
    pub fn has_one_worker(&self) -> bool {
        self.workers == 1
    }

    fn offers(&self) -> MutexGuard<'_, Offers> {
        self.offers.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The next thing to do, or `None` at the end of the run.
    pub fn take(&self) -> Option<Work> {
        if self.order.is_stopped() {
            return None;
        }
        let offered = self.offers().batches.pop_front();
        offered.map(Work::Batch).or_else(|| self.group()).or_else(|| self.wait().map(Work::Batch))
    }

    fn group(&self) -> Option<Work> {
        self.agenda.next_group(|group, files| {
            let key = Key { group, part: 0 };
            self.order.open(key);
            self.offers().open_groups += 1;
            Work::Group(key, files)
        })
    }

    fn wait(&self) -> Option<Batch> {
        let mut offers = self.offers();
        offers.waiting += 1;
        let is_idle = |it: &mut Offers| it.batches.is_empty() && it.open_groups > 0;
        let mut offers = self.changed.wait_while(offers, is_idle).ok()?;
        offers.waiting -= 1;
        offers.batches.pop_front()
    }

    pub fn end_group(&self) {
        let mut offers = self.offers();
        offers.open_groups -= 1;
        if offers.open_groups == 0 && offers.waiting > 0 {
            self.changed.notify_all();
        }
    }

    pub fn offer(&self, batch: Batch) {
        self.offers().batches.push_back(batch);
        self.changed.notify_one();
    }

    /// The oldest batch of `group`, if more than `spare` are on offer.
    pub fn take_back(&self, group: u64, spare: usize) -> Option<Batch> {
        let batches = &mut self.offers().batches;
        let mut own = (0..batches.len()).filter(|&index| batches[index].key.group == group);
        let oldest = own.next().filter(|_| own.count() >= spare)?;
        batches.remove(oldest)
    }
}
