//! The operations whose halves depend on each other, or on which half they are.

use super::{Halves, Split};
use crate::ir::{Binary, Compare, Inst, Op, Type, Value};

impl Split<'_> {
    /// `None` for an operation that is the same in each half.
    pub(super) fn across_lanes(&mut self, inst: &Inst) -> Option<Halves> {
        let (lanes, ty) = (self.out.lanes, self.source.result_types(inst).next()?);
        Some(match (inst.op, &inst.args[..]) {
            (Op::LaneIndex, _) => {
                let low = self.out.compute(Op::LaneIndex, &[], ty);
                [low, self.int(Binary::Add, low, lanes)]
            }
            (Op::LaneBit, &[bits]) => {
                let (bits, all) = (self.halves(bits)[0], (1 << lanes) - 1);
                let Some(known) = self.out.constant_bits(bits) else {
                    let halves = [bits, self.int(Binary::Shr, bits, lanes)];
                    return Some(halves.map(|bits| self.out.compute(Op::LaneBit, &[bits], ty)));
                };
                [known & all, known >> lanes & all].map(|bits| {
                    if bits == 0 || bits == all {
                        return self.out.constant(ty, bits & 1);
                    }
                    let bits = self.out.constant(Type::I32, bits);
                    self.out.compute(Op::LaneBit, &[bits], ty)
                })
            }
            (Op::Select, &[condition, if_true, if_false]) => {
                let [low, high] = self.halves(condition).map(|half| self.out.constant_bits(half));
                let chosen = |bit: u32| self.halves(if bit == 0 { if_false } else { if_true });
                [chosen(low?)[0], chosen(high?)[1]]
            }
            (Op::Ballot, &[mask]) => [self.ballot(self.halves(mask)); 2],
            // Whether any lane is set takes one test.
            (Op::Compare(op @ (Compare::Eq | Compare::Ne)), &[bits, zero])
                if self.source.constant_bits(zero) == Some(0) =>
            {
                let ballot = self.definition(bits)?;
                let mask = self.halves(*ballot.args.first().filter(|_| ballot.op == Op::Ballot)?);
                let either = self.out.compute(Op::Binary(Binary::Or), &mask, Type::Bool);
                let bits = self.out.compute(Op::Ballot, &[either], Type::I32);
                [self.is_zero(bits, op); 2]
            }
            (Op::First, &[value, guard]) => {
                let first = |this: &mut Self, half: usize| {
                    this.out.compute(Op::First, &[this.halves(value)[half], this.halves(guard)[half]], ty)
                };
                if self.source.constant_bits(guard).is_some() {
                    return Some([first(self, 0); 2]);
                }
                let [low, high] = self.halves(guard).map(|half| self.out.compute(Op::Ballot, &[half], Type::I32));
                let tests = [self.is_zero(low, Compare::Eq), self.is_zero(high, Compare::Ne)];
                let args =
                    [self.out.compute(Op::Binary(Binary::And), &tests, Type::Bool), first(self, 1), first(self, 0)];
                [self.out.compute(Op::Select, &args, ty); 2]
            }
            (Op::Shuffle, &[value, lane]) => {
                let (value, is_uniform) = (self.halves(value), self.width(inst.results.get(0)) == 1);
                let [low, high] = self.regular_shuffle(value, lane).unwrap_or_else(|| self.any_shuffle(value, lane));
                [low, if is_uniform { low } else { high }]
            }
            _ => return None,
        })
    }

    fn shuffle(&mut self, value: Value, lane: Value) -> Value {
        self.out.compute(Op::Shuffle, &[value, lane], self.out.type_of(value))
    }

    /// Each half reads both, and picks.
    fn any_shuffle(&mut self, value: Halves, lane: Value) -> Halves {
        self.halves(lane).map(|lane| {
            let [low, high] = value.map(|half| self.shuffle(half, lane));
            let half = self.int(Binary::And, lane, self.out.lanes);
            let is_low = self.is_zero(half, Compare::Eq);
            self.out.compute(Op::Select, &[is_low, low, high], self.out.type_of(low))
        })
    }

    /// If it is known here which half each half reads. The shuffles that remain have the same form, for the next split.
    fn regular_shuffle(&mut self, value: Halves, lane: Value) -> Option<Halves> {
        let (lanes, ty) = (self.out.lanes, self.out.type_of(value[0]));
        let half_of = |lane: u32| usize::from(lane & lanes != 0);
        if let Some(lane) = self.source.constant_bits(lane) {
            let (op, argument) = match lane % lanes {
                0 => (Op::First, self.out.constant(Type::Bool, 1)),
                within => (Op::Shuffle, self.out.constant(Type::I32, within)),
            };
            return Some([self.out.compute(op, &[value[half_of(lane)], argument], ty); 2]);
        }
        if let Some(flipped) = self.lane_index_with(Binary::Xor, lane) {
            let sources = [0, 1].map(|half| value[half ^ half_of(flipped)]);
            if flipped % lanes == 0 {
                return Some(sources);
            }
            let lane = self.new_lane_index_with(Binary::Xor, flipped % lanes);
            return Some(sources.map(|source| self.shuffle(source, lane)));
        }
        // Within groups of lanes: `(x & low bits) | (lane index & high bits)`.
        let &[within, group] = self.operands_of(Binary::Or, lane)? else { return None };
        let (high_bits, (x, low_bits)) =
            (self.lane_index_with(Binary::And, group)?, self.with_constant(Binary::And, within)?);
        if high_bits & lanes == 0 || low_bits >= lanes {
            return None;
        }
        let lane = if high_bits == lanes && low_bits == lanes - 1 {
            self.halves(x)
        } else {
            let group = self.new_lane_index_with(Binary::And, high_bits % lanes);
            self.halves(within).map(|within| self.out.compute(Op::Binary(Binary::Or), &[within, group], Type::I32))
        };
        Some([0, 1].map(|half| self.shuffle(value[half], lane[half])))
    }

    fn new_lane_index_with(&mut self, op: Binary, constant: u32) -> Value {
        let index = self.out.compute(Op::LaneIndex, &[], Type::I32);
        self.int(op, index, constant)
    }

    fn definition(&self, value: Value) -> Option<&Inst> {
        Some(&self.source.insts[self.definitions[value.index()]? as usize])
    }

    fn operands_of(&self, op: Binary, value: Value) -> Option<&[Value]> {
        self.definition(value).filter(|inst| inst.op == Op::Binary(op)).map(|inst| &inst.args[..])
    }

    /// `x` and `c`, if `value` is `x op c` for a constant `c`.
    fn with_constant(&self, op: Binary, value: Value) -> Option<(Value, u32)> {
        let operands = self.operands_of(op, value)?;
        Some((operands[0], self.source.constant_bits(operands[1])?))
    }

    /// `c`, if `value` is the lane index `op c`.
    fn lane_index_with(&self, op: Binary, value: Value) -> Option<u32> {
        let (operand, constant) = self.with_constant(op, value)?;
        (self.definition(operand)?.op == Op::LaneIndex).then_some(constant)
    }
}
