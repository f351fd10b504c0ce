//! Finds which values are uniform or affine across lanes, and which blocks the lanes leave at different times.

use super::{Binary, Function, Inst, Op, Regions, Type, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Lane 0's value plus the lane index times this stride.
    Affine(u32),
    Varying,
}

impl Shape {
    pub const UNIFORM: Self = Self::Affine(0);

    fn join(self, other: Self) -> Self {
        if self == other { self } else { Self::Varying }
    }
}

pub struct Shapes {
    /// `None` until the analysis reaches the value, and for undefined ones.
    values: Vec<Option<Shape>>,
    /// For each block, the position from which lanes may be waiting at its end.
    waiting_from: Vec<usize>,
    /// By value, for the results of blocks.
    carried: Vec<Carried>,
}

/// What the breaks of a block bring to one of its results. Lanes that leave at different times with the same uniform
/// value still agree, as the counter of a loop does after a `continue`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Carried {
    Nothing,
    Always(Value),
    Several,
}

fn carried_values(function: &Function, regions: &Regions) -> Vec<Carried> {
    let mut carried = vec![Carried::Nothing; function.value_count()];
    for (position, inst) in function.insts.iter().enumerate() {
        let Op::Break(label) = inst.op else { continue };
        let target = &regions.all[regions.of_label(label)];
        // In a loop, one name stands for a value of each iteration.
        let leaves_loop = regions.all[regions.at(position)].loop_depth > target.loop_depth;
        for (result, &value) in function.insts[target.end].results.iter().zip(&inst.args[1..]) {
            let is_same = [Carried::Nothing, Carried::Always(value)].contains(&carried[result.index()]);
            carried[result.index()] = if is_same && !leaves_loop { Carried::Always(value) } else { Carried::Several };
        }
    }
    carried
}

impl Shapes {
    /// Starts with everything uniform, and repeats until nothing gets worse.
    pub fn new(function: &Function, regions: &Regions) -> Self {
        let known = |value| function.constant_bits(value).is_some() && !function.is_undefined(value);
        let values = function.values().map(|value| known(value).then_some(Shape::UNIFORM)).collect();
        let mut shapes = Self {
            values,
            waiting_from: vec![usize::MAX; regions.all.len()],
            carried: carried_values(function, regions),
        };
        while shapes.sweep(function, regions) {}
        shapes
    }

    pub fn of(&self, value: Value) -> Shape {
        self.values[value.index()].unwrap_or(Shape::UNIFORM)
    }

    pub fn is_uniform(&self, value: Value) -> bool {
        self.of(value) == Shape::UNIFORM
    }

    pub fn is_divergent(&self, region: usize) -> bool {
        self.waiting_from[region] != usize::MAX
    }

    /// Returns whether something changed that earlier instructions depend on.
    fn sweep(&mut self, function: &Function, regions: &Regions) -> bool {
        let mut again = false;
        for (position, inst) in function.insts.iter().enumerate() {
            let region = regions.at(position);
            match inst.op {
                Op::Break(label) => {
                    let target = regions.of_label(label);
                    again |= self.note_divergence(regions, position, target, inst.args[0]);
                    self.merge(&function.insts[regions.all[target].end], &inst.args[1..]);
                }
                Op::EndBlock(_) if self.is_divergent(region) => {
                    for result in inst.results.iter() {
                        if !self.is_uniform(result) || self.carried[result.index()] == Carried::Several {
                            self.worsen(result, Shape::Varying);
                        }
                    }
                }
                Op::EndBlock(_) => {}
                Op::Loop => _ = self.merge(inst, &inst.args),
                Op::EndLoop => again |= self.merge(&function.insts[regions.all[region].start], &inst.args),
                _ => self.set_results(inst, self.compute(function, inst)),
            }
        }
        again
    }

    /// A break splits the lanes if its condition varies, or if it leaves behind lanes that wait further in.
    fn note_divergence(&mut self, regions: &Regions, position: usize, target: usize, condition: Value) -> bool {
        let crossed = || regions.between(regions.at(position), target);
        if self.is_uniform(condition) && crossed().all(|region| self.waiting_from[region] >= position) {
            return false;
        }
        let outermost_loop = crossed().map(|region| &regions.all[region]).filter(|region| region.is_loop).last();
        let from = outermost_loop.map_or(position, |region| region.start);
        let earlier = from < self.waiting_from[target];
        self.waiting_from[target] = self.waiting_from[target].min(from);
        earlier && from < position
    }

    fn merge(&mut self, receiver: &Inst, values: &[Value]) -> bool {
        let mut changed = false;
        for (result, value) in receiver.results.iter().zip(values) {
            if let Some(shape) = self.values[value.index()] {
                changed |= self.worsen(result, shape);
            }
        }
        changed
    }

    fn set_results(&mut self, inst: &Inst, shape: Shape) {
        inst.results.iter().for_each(|result| _ = self.worsen(result, shape));
    }

    fn worsen(&mut self, value: Value, shape: Shape) -> bool {
        let old = self.values[value.index()];
        self.values[value.index()] = Some(old.map_or(shape, |old| old.join(shape)));
        old != self.values[value.index()]
    }

    fn compute(&self, function: &Function, inst: &Inst) -> Shape {
        let args = &inst.args;
        match inst.op {
            Op::LaneIndex => Shape::Affine(1),
            Op::Ballot | Op::First => Shape::UNIFORM,
            Op::Active | Op::LaneBit | Op::LoadQuads { .. } | Op::Call { .. } => Shape::Varying,
            Op::Load { contiguous: true, .. } => Shape::Varying,
            Op::Shuffle if self.is_uniform(args[0]) || self.is_uniform(args[1]) => Shape::UNIFORM,
            _ if args.iter().all(|&arg| self.is_uniform(arg)) => Shape::UNIFORM,
            Op::Select if self.is_uniform(args[0]) => self.of(args[1]).join(self.of(args[2])),
            Op::Binary(op) if function.type_of(args[0]) == Type::I32 => {
                match (op, self.of(args[0]), self.of(args[1]), function.constant_bits(args[1])) {
                    (Binary::Add, Shape::Affine(a), Shape::Affine(b), _) => Shape::Affine(a.wrapping_add(b)),
                    (Binary::Sub, Shape::Affine(a), Shape::Affine(b), _) => Shape::Affine(a.wrapping_sub(b)),
                    (Binary::Mul, Shape::Affine(a), _, Some(factor)) => Shape::Affine(a.wrapping_mul(factor)),
                    (Binary::Shl, Shape::Affine(a), _, Some(count)) => Shape::Affine(a.wrapping_shl(count)),
                    _ => Shape::Varying,
                }
            }
            _ => Shape::Varying,
        }
    }
}
