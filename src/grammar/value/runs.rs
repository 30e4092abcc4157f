//! Finds how many values at the start of a list a standard grammar takes, which is how a shorthand
//! is shared out among its longhands.

use super::node::NodeId;
use super::standard::StandardGrammars;
use crate::error::Error;
use crate::tree::Values;

/// No grammar of a longhand takes more component values than this, unless it takes a list that
/// goes on up to a slash or the end.
const LONGEST_RUN: usize = 10;

impl StandardGrammars {
    /// Whether all of `values` match the grammar `root`.
    #[inline]
    pub fn takes(&mut self, root: NodeId, values: Values<'_>) -> Result<bool, Error> {
        match self.automaton.run_known(root, values) {
            Some(answer) => Ok(answer),
            None => self.matches(root, values.into()),
        }
    }

    /// The longest run of whole values at the start of `values` that matches the grammar `root`.
    /// `values` must begin and end with something other than whitespace or a comment.
    ///
    /// It tries only a constant number of runs, so its time is linear.
    pub fn longest_run<'a>(
        &mut self,
        root: NodeId,
        values: Values<'a>,
    ) -> Result<Option<Values<'a>>, Error> {
        // No run can hold the token at which the grammar is known to fail. That is usually the first.
        let limit = match self.automaton.dead_end(root, values) {
            Some((at, _)) if at == values.start => return Ok(None),
            Some((at, _)) => at,
            None if self.takes(root, values)? => return Ok(Some(values)),
            None => values.end,
        };
        let (linked, tape) = (values.linked, values.tape());
        let (mut ends, mut count, mut at) = ([0; LONGEST_RUN + 1], 0, values.start);
        while at < limit && count < ends.len() {
            let end = linked.after_value(at);
            at = tape.skip_trivia(end);
            let is_short = count < LONGEST_RUN;
            if end <= limit && end < values.end && (is_short || linked.token(at).is_delim('/')) {
                ends[count] = end;
                count += 1;
            }
        }
        for &end in ends[..count].iter().rev() {
            if self.takes(root, Values { end, ..values })? {
                return Ok(Some(Values { end, ..values }));
            }
        }
        Ok(None)
    }
}
