//! Orders moves that are meant to happen at once.
//!
//! No two of the moves write one place. So the source of a move is overwritten by at most one other, which has to wait
//! for it. Following "is overwritten by" from move to move, every path either ends or runs into a cycle:
//!
//! ```text
//! at once:  d = c,  c = a,  a = b,  b = a
//!
//!           d = c  ->  c = a  ->  a = b  <->  b = a
//! ```
//!
//! A move is safe once nothing still reads its destination, which unravels the paths from their starts. What is left is
//! bare cycles, and each is opened by parking one value:
//!
//! ```text
//! in order: d = c;  c = a;  parked = b;  b = a;  a = parked
//! ```

use rustc_hash::FxHashMap;

use super::allocation::{Move, Place};
use crate::codegen::operand::Class;

/// Appends moves that read every source before it is overwritten. They may use each class's `scratch` register and
/// [`Place::Spare`], which the given moves must not name.
pub fn sequence(mut moves: Vec<Move>, scratch: impl Fn(Class) -> u8, out: &mut Vec<Move>) {
    moves.retain(|step| step.from != step.to);
    if moves.len() < 2 {
        return out.append(&mut moves);
    }
    let writers: FxHashMap<_, _> =
        moves.iter().enumerate().map(|(index, step)| ((step.class, step.to), index)).collect();
    debug_assert_eq!(writers.len(), moves.len(), "two moves write one place");
    // For each move, the one that overwrites its source, and the number that still read its destination.
    let overwriters: Vec<_> = moves.iter().map(|step| writers.get(&(step.class, step.from)).copied()).collect();
    let mut readers = vec![0; moves.len()];
    overwriters.iter().flatten().for_each(|&index| readers[index] += 1);

    let mut is_done = vec![false; moves.len()];
    for start in 0..moves.len() {
        let mut index = start;
        while !is_done[index] && readers[index] == 0 {
            is_done[index] = true;
            out.push(moves[index]);
            let Some(next) = overwriters[index] else { break };
            readers[next] -= 1;
            index = next;
        }
    }

    for first in 0..moves.len() {
        if is_done[first] {
            continue;
        }
        debug_assert_eq!(readers[first], 1, "only cycles are left");
        let cycle = std::iter::successors(overwriters[first], |&index| overwriters[index]);
        let rest = cycle.take_while(|&index| index != first);
        let scratch_is_taken = rest.clone().any(|index| moves[index].is_within_memory());
        let parked = if scratch_is_taken { Place::Spare } else { Place::Register(scratch(moves[first].class)) };
        out.push(Move { to: parked, ..moves[first] });
        for index in rest {
            is_done[index] = true;
            out.push(moves[index]);
        }
        out.push(Move { from: parked, ..moves[first] });
    }
}
