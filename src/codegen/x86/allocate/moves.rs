//! Orders moves that are meant to happen at once.

use rustc_hash::FxHashMap;

use super::{Move, Place};
use crate::codegen::x86::layout;

/// Appends moves that read every source before it is overwritten. No two have one destination.
pub fn sequence(mut moves: Vec<Move>, out: &mut Vec<Move>) {
    moves.retain(|step| step.from != step.to);
    if moves.len() < 2 {
        return out.append(&mut moves);
    }
    let writers: FxHashMap<_, _> =
        moves.iter().enumerate().map(|(index, step)| ((step.class, step.to), index)).collect();
    // For each move, the one that overwrites its source, and the number that still read its destination.
    let blocked: Vec<_> = moves.iter().map(|step| writers.get(&(step.class, step.from)).copied()).collect();
    let mut readers = vec![0; moves.len()];
    blocked.iter().flatten().for_each(|&index| readers[index] += 1);

    let mut is_done = vec![false; moves.len()];
    for first in 0..moves.len() {
        let mut next = Some(first);
        while let Some(index) = next.filter(|&index| !is_done[index] && readers[index] == 0) {
            is_done[index] = true;
            out.push(moves[index]);
            next = blocked[index].inspect(|&freed| readers[freed] -= 1);
        }
    }

    // What is left is cycles.
    for first in 0..moves.len() {
        if is_done[first] {
            continue;
        }
        let rest = std::iter::successors(blocked[first], |&index| blocked[index]).take_while(|&index| index != first);
        let needs_scratch = rest.clone().any(|index| moves[index].is_between_slots());
        let spare = if needs_scratch { Place::Stack } else { Place::Register(layout::scratch(moves[first].class)) };
        out.push(Move { to: spare, ..moves[first] });
        for index in rest {
            is_done[index] = true;
            out.push(moves[index]);
        }
        out.push(Move { from: spare, ..moves[first] });
    }
}
