//! The table of the transitions that are known so far. Few of all pairs of a state and a class ever
//! occur, so it is a hash table, which keeps those few close together in the cache.

use alloc::vec;
use alloc::vec::Vec;

use super::class::TokenClass;

/// The number of a state, which is below [`STATE_COUNT`].
pub type StateId = u32;
pub const STATE_COUNT: u32 = u32::MAX / TokenClass::COUNT;

/// What to do at a token.
#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    /// Go on with the next token, which is inside this one if that opens a block.
    Advance,
    /// Go on after the block that this token opens.
    PassBlock,
    /// The class does not settle it. The target is a list of terms to try on the token itself, and
    /// their answers are the input of one more transition from there.
    Ask,
    Accept,
    Reject,
    /// Only the general matcher can tell.
    HandOver,
}

#[derive(Clone, Copy)]
pub struct Transition {
    pub action: Action,
    pub target: StateId,
}

impl Action {
    /// The action whose number is `number`.
    #[inline(always)]
    fn of(number: u32) -> Action {
        match number {
            0 => Action::Advance,
            1 => Action::PassBlock,
            2 => Action::Ask,
            3 => Action::Accept,
            4 => Action::Reject,
            _ => Action::HandOver,
        }
    }
}

/// A pair of a state and an input as one number, and its transition likewise.
type TransitionSlot = (u32, u32);

/// No pair has this key.
const FREE: u32 = u32::MAX;
const FREE_SLOT: TransitionSlot = (FREE, 0);

/// Open addressing with linear probing. At most a sixth of the slots are taken, so that a lookup
/// nearly always ends at the first.
#[derive(Clone)]
pub struct Transitions {
    /// Their number is a power of two.
    slots: Vec<TransitionSlot>,
    /// What is in the slots, in the order in which it came. The common transitions come early, and
    /// when the table grows they again get their first slots.
    in_order: Vec<TransitionSlot>,
}

impl Default for Transitions {
    fn default() -> Transitions {
        Transitions { slots: vec![FREE_SLOT; 64], in_order: Vec::new() }
    }
}

impl Transitions {
    pub fn len(&self) -> usize {
        self.in_order.len()
    }

    #[inline(always)]
    pub fn get(&self, state: StateId, input: u32) -> Option<Transition> {
        let wanted = state * TokenClass::COUNT + input;
        let (mut key, mut packed) = self.slots[self.home(wanted)];
        if key != wanted {
            (key, packed) = self.slots[self.position(wanted)];
        }
        (key == wanted).then(|| Transition { action: Action::of(packed % 8), target: packed / 8 })
    }

    pub fn insert(
        &mut self,
        state: StateId,
        input: u32,
        Transition { action, target }: Transition,
    ) {
        self.in_order.push((state * TokenClass::COUNT + input, 8 * target + action as u32));
        let mut first_new = self.len() - 1;
        if 6 * self.len() > self.slots.len() {
            (self.slots, first_new) = (vec![FREE_SLOT; 2 * self.slots.len()], 0);
        }
        for &slot in &self.in_order[first_new..] {
            let position = self.position(slot.0);
            self.slots[position] = slot;
        }
    }

    /// The first slot in which `key` may be.
    #[inline(always)]
    fn home(&self, key: u32) -> usize {
        (u64::from(key).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as usize & (self.slots.len() - 1)
    }

    /// The slot that has `key`, or else the free one in which it belongs.
    #[inline(always)]
    fn position(&self, key: u32) -> usize {
        let mut position = self.home(key);
        while self.slots[position].0 != key && self.slots[position].0 != FREE {
            position = (position + 1) & (self.slots.len() - 1);
        }
        position
    }
}
