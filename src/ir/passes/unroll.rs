//! The order in which the masking pass copies instructions, with short counted loops written out.
//!
//! The loop itself always follows its copies, and simplification drops it once it finds that the last copy leaves. So
//! a wrong count costs space and nothing else.

use crate::ir::{Function, Inst, Op, Regions, Value, eval};

#[derive(Clone, Copy)]
pub enum Visit {
    Inst(usize),
    /// Passes values to the loop that starts here, from the instruction at `from`: its start or its end.
    Pass {
        start: usize,
        from: usize,
    },
    /// Takes them at the top of a copy of its body.
    Copy(usize),
}

/// `budget` is the most instructions that a loop may grow to.
pub fn schedule(function: &Function, regions: &Regions, definitions: &[Option<u32>], budget: usize) -> Vec<Visit> {
    let mut visits = Vec::with_capacity(function.insts.len());
    let mut bodies = Vec::new();
    for (position, inst) in function.insts.iter().enumerate() {
        let start = regions.all[regions.at(position)].start;
        match inst.op {
            Op::Loop => {
                visits.extend([Visit::Pass { start, from: start }, Visit::Inst(start)]);
                bodies.push(visits.len());
            }
            Op::EndLoop => {
                visits.push(Visit::Pass { start, from: position });
                let body = bodies.pop().unwrap_or_default();
                let counted = Counted { function, regions, definitions, start, end: position };
                let copies = counted.trips(budget / (visits.len() - body)).unwrap_or(0);
                let copy: Vec<_> = std::iter::once(Visit::Copy(start))
                    .chain(visits[body..].iter().copied().take(copies * budget))
                    .collect();
                visits.splice(body - 1..body - 1, copy.repeat(copies));
                visits.push(Visit::Inst(position));
            }
            _ => visits.push(Visit::Inst(position)),
        }
    }
    visits
}

struct Counted<'a> {
    function: &'a Function,
    regions: &'a Regions,
    definitions: &'a [Option<u32>],
    start: usize,
    end: usize,
}

impl Counted<'_> {
    /// How often the loop starts its body, if constants decide that and it is at most `limit`.
    fn trips(&self, limit: usize) -> Option<usize> {
        let insts = &self.function.insts;
        let body = &insts[self.start + 1..self.end];
        if limit == 0 || body.iter().any(|inst| matches!(inst.op, Op::Call { .. } | Op::Barrier)) {
            return None;
        }
        let is_outside = |label| self.regions.all[self.regions.of_label(label)].start < self.start;
        let leaves = |inst: &&Inst| matches!(inst.op, Op::Break(label) if is_outside(label));
        let exits: Vec<_> = body
            .iter()
            .filter(leaves)
            .map(|inst| inst.args[0])
            .filter(|&condition| self.function.constant_bits(condition).is_none())
            .collect();
        let mut values: Vec<_> =
            insts[self.start].args.iter().map(|&initial| self.function.constant_bits(initial)).collect();
        (1..=limit).find(|_| {
            let is_last = exits.iter().any(|&condition| self.evaluate(condition, &values, 3) == Some(1));
            values = insts[self.end].args.iter().map(|&next| self.evaluate(next, &values, 2)).collect();
            is_last
        })
    }

    fn evaluate(&self, value: Value, loop_values: &[Option<u32>], depth: u32) -> Option<u32> {
        let Some(position) = self.definitions[value.index()] else { return self.function.constant_bits(value) };
        let inst = &self.function.insts[position as usize];
        let arg = |index: usize| self.evaluate(inst.args[index], loop_values, depth.checked_sub(1)?);
        match inst.op {
            Op::Loop if position as usize == self.start => loop_values[value.index() - inst.results.get(0).index()],
            Op::Binary(op) => Some(eval::binary(op, arg(0)?, arg(1)?)),
            Op::Compare(op) => Some(eval::compare(op, arg(0)?, arg(1)?).into()),
            _ => None,
        }
    }
}
