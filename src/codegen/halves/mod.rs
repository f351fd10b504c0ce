//! Rewrites a kernel for vectors of half its lanes, with each varying value as two.
//!
//! The two chains of instructions hide each other's latency, and share all scalar work and every branch. A call keeps
//! all its lanes if a routine can take them: its guard becomes a word of bits, and its inputs and results come as pairs.

mod across;

use smallvec::SmallVec;

use crate::abi::MAX_LANES;
use crate::ir::{Args, Binary, Compare, Function, Inst, Op, Regions, Results, Shapes, Type, Value};

type Halves = [Value; 2];

/// How the halves alternate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turns {
    /// After each instruction, which hides the most latency.
    Short,
    /// Only where they must: at an effect, so that the lanes reach memory in step, and where one reads the other. This
    /// needs registers for the temporary values of one half only.
    Long,
}

/// Splits optimized IR until it has at most `lanes`. It is for lanes beyond those that hide latency.
pub fn fit(mut function: Function, lanes: u32) -> Function {
    while function.lanes > lanes {
        function = split(&function, Turns::Long);
    }
    function
}

/// Takes optimized IR, and gives a function that does the same with half the lanes.
pub fn split(source: &Function, turns: Turns) -> Function {
    let regions = Regions::new(source);
    let (mut out, values) = source.start_rewrite();
    out.lanes /= 2;
    let values = values.into_iter().map(|value| [value; 2]).collect();
    let (shapes, definitions) = (Shapes::new(source, &regions), source.definitions());
    let mut pass = Split { source, shapes, definitions, out, values, waiting: vec![] };
    for (position, inst) in source.insts.iter().enumerate() {
        let needs_both_halves = matches!(inst.op, Op::Ballot | Op::First | Op::Shuffle | Op::Call { .. });
        if turns == Turns::Short || needs_both_halves || inst.op.has_effect() {
            pass.out.insts.append(&mut pass.waiting);
        }
        match inst.op {
            Op::Break(label) => pass.control(inst, source.insts[regions.all[regions.of_label(label)].end].results),
            Op::Loop | Op::EndLoop => pass.control(inst, source.insts[regions.all[regions.at(position)].start].results),
            Op::Block(_) | Op::EndBlock(_) => pass.control(inst, Results::default()),
            Op::Call { .. } => pass.call(inst),
            _ => pass.operation(inst),
        }
    }
    pass.out.insts.append(&mut pass.waiting);
    pass.out
}

struct Split<'a> {
    source: &'a Function,
    shapes: Shapes,
    definitions: Vec<Option<u32>>,
    out: Function,
    /// By the source's value. A uniform one is its own two halves.
    values: Vec<Halves>,
    /// The instructions of the high half's next turn.
    waiting: Vec<Inst>,
}

impl Split<'_> {
    fn width(&self, value: Value) -> usize {
        if self.shapes.is_uniform(value) { 1 } else { 2 }
    }

    fn halves(&self, value: Value) -> Halves {
        self.values[value.index()]
    }

    fn int(&mut self, op: Binary, value: Value, constant: u32) -> Value {
        let constant = self.out.constant(Type::I32, constant);
        self.out.compute(Op::Binary(op), &[value, constant], Type::I32)
    }

    fn is_zero(&mut self, value: Value, op: Compare) -> Value {
        let zero = self.out.constant(Type::I32, 0);
        self.out.compute(Op::Compare(op), &[value, zero], Type::Bool)
    }

    /// One instruction, with both halves of each varying result.
    fn push_whole(&mut self, inst: &Inst, args: &[Value]) {
        let types =
            inst.results.iter().flat_map(|result| std::iter::repeat_n(self.source.type_of(result), self.width(result)));
        let types: SmallVec<[Type; 8]> = types.collect();
        let (results, mut next) = (self.out.push(inst.op, args, types), 0);
        for result in inst.results.iter() {
            let width = self.width(result);
            self.values[result.index()] = [results.get(next), results.get(next + width - 1)];
            next += width;
        }
    }

    fn control(&mut self, inst: &Inst, receivers: Results) {
        let (conditions, passed) = inst.args.split_at(inst.args.len() - receivers.len());
        let mut args: Args = conditions.iter().map(|&condition| self.halves(condition)[0]).collect();
        for (&value, receiver) in passed.iter().zip(receivers.iter()) {
            args.extend_from_slice(&self.halves(value)[..self.width(receiver)]);
        }
        self.push_whole(inst, &args);
    }

    fn args_of_halves(&self, inst: &Inst) -> [Args; 2] {
        [0, 1].map(|half| inst.args.iter().map(|&arg| self.halves(arg)[half]).collect())
    }

    fn call(&mut self, inst: &Inst) {
        if self.source.lanes as usize > MAX_LANES {
            return self.push_twice(inst, &self.args_of_halves(inst));
        }
        let mut args: Args = inst.args[..3].iter().map(|&pointer| self.halves(pointer)[0]).collect();
        args.push(self.ballot(self.halves(inst.args[3])));
        args.extend(inst.args[4..].iter().flat_map(|&input| self.halves(input)));
        self.push_whole(inst, &args);
    }

    fn ballot(&mut self, mask: Halves) -> Value {
        let [low, high] = mask.map(|half| self.out.compute(Op::Ballot, &[half], Type::I32));
        let high = self.int(Binary::Shl, high, self.out.lanes % u32::BITS);
        self.out.compute(Op::Binary(Binary::Or), &[low, high], Type::I32)
    }

    fn operation(&mut self, inst: &Inst) {
        if let Some(halves) = self.across_lanes(inst) {
            self.values[inst.results.get(0).index()] = halves;
            return;
        }
        let mut args = self.args_of_halves(inst);
        let bytes_to_high_half = match inst.op {
            Op::Load { contiguous: true, .. } | Op::Store { contiguous: true, .. } => 4 * self.out.lanes,
            Op::LoadQuads { .. } | Op::StoreQuads => self.out.lanes / 4 * size_of::<usize>() as u32,
            _ if args[0] == args[1] => return self.push_twice(inst, &args[..1]),
            _ => return self.push_twice(inst, &args),
        };
        let bytes = self.out.constant(Type::I32, bytes_to_high_half);
        args[1][0] = self.out.compute(Op::PtrAdd, &[args[1][0], bytes], Type::Ptr);
        self.push_twice(inst, &args);
    }

    /// Or once, for one list of arguments. An access that no lane of a half takes part in is left out there.
    fn push_twice(&mut self, inst: &Inst, args: &[Args]) {
        for (half, args) in args.iter().enumerate() {
            if inst.op.guard_index().is_some_and(|guard| self.out.constant_bits(args[guard]) == Some(0)) {
                for (old, ty) in inst.results.iter().zip(self.source.result_types(inst)) {
                    self.values[old.index()][half..].fill(self.out.constant(ty, 0));
                }
                continue;
            }
            let results = self.out.push(inst.op, args, self.source.result_types(inst));
            inst.results.iter().zip(results.iter()).for_each(|(old, new)| self.values[old.index()][half..].fill(new));
            if half == 1 && !inst.op.has_effect() && !matches!(inst.op, Op::Call { .. }) {
                self.waiting.extend(self.out.insts.pop());
            }
        }
    }
}
