//! Picks AArch64 instructions for optimized IR.
//!
//! As on x86, a uniform integer or condition is made available both in a scalar register and in every lane, and the
//! form that nobody uses is dropped afterwards. All parts of a uniform value are one register. A scalar condition is 0
//! or 1, and a mask is a vector of all ones and all zeros.

mod address;
mod call;
mod double;
mod lanes;
mod load;
mod masks;
mod runs;
mod scalar;
mod scattered;
mod store;
mod vector;

use std::mem::offset_of;
use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::address::Address;
use super::fields::Opcode;
use super::layout::{Arm, FRAME, GROUP, LANES, POOL, ZERO};
use super::nans::Forms;
use super::opcodes::*;
use super::ranges::Ranges;
use super::step::Arg::{self, Absent, Def, Tied, Use};
use super::step::{Step, move_word, step};
use crate::codegen::frame::Header;
use crate::codegen::machine::{Kind, Label, Machine};
use crate::codegen::operand::{Class, Virt};
use crate::codegen::pool::{DATA_OFFSET, Pool};
use crate::codegen::select::{Selector, select};
use crate::codegen::source::Source;
use crate::ir::{Function, Inst, Op, Results, Type, Value};

/// A constant or an address is used again if its last use is at most this many instructions back. Keeping it for longer
/// would cost a spill, which is more than making it anew.
const REUSE_DISTANCE: usize = 48;

/// Some parts of one value.
type Parts = SmallVec<[Virt; GROUP]>;

/// `ranges` and `forms` are those of the function before its conversions.
pub fn lower(function: &Function, ranges: &Ranges, forms: &Forms) -> (Machine<Arm>, Pool) {
    debug_assert!(function.lanes.is_power_of_two() && (LANES as u32..=u32::BITS).contains(&function.lanes));
    let parts = function.lanes as usize / LANES;
    let mut lowering = Lowering {
        ir: Source::new(function),
        ranges,
        forms,
        machine: Machine::new(Arm, (1 + parts) * function.insts.len()),
        pool: Pool::new(&function.data),
        parts,
        scalars: vec![None; function.value_count()],
        vectors: vec![None; parts * function.value_count()],
        inverses: FxHashMap::default(),
        woven: FxHashMap::default(),
        recent: FxHashMap::default(),
        selected_until: 0,
    };
    select(&mut lowering);
    (lowering.machine, lowering.pool)
}

struct Lowering<'a> {
    ir: Source<'a>,
    ranges: &'a Ranges,
    forms: &'a Forms,
    machine: Machine<Arm>,
    pool: Pool,
    /// Of each value.
    parts: usize,
    /// By value.
    scalars: Vec<Option<Virt>>,
    /// By value, and then by part.
    vectors: Vec<Option<Virt>>,
    /// By a mask that was made by inverting another.
    inverses: FxHashMap<Virt, Virt>,
    /// By its two words, each 64-bit float that was computed.
    woven: FxHashMap<[Virt; 2], [Virt; 2]>,
    /// By a step without its result.
    recent: FxHashMap<Step, Recent>,
    /// The position after the last run.
    selected_until: usize,
}

#[derive(Clone, Copy)]
struct Recent {
    result: Virt,
    /// A position in the machine form.
    last_use: usize,
}

impl<'a> Selector<'a> for Lowering<'a> {
    type Target = Arm;

    fn source(&mut self) -> &mut Source<'a> {
        &mut self.ir
    }

    fn machine(&mut self) -> &mut Machine<Arm> {
        &mut self.machine
    }

    fn operation(&mut self, inst: &Inst) {
        match inst.op {
            _ if self.ir.position < self.selected_until => {}
            Op::Store { width, contiguous } => self.store(inst, width, contiguous),
            Op::StoreQuads => self.store_quads(inst),
            Op::Call { immediate, rows, .. } => self.call(inst, immediate, rows),
            Op::Fence => self.effect([step(DMB, [])]),
            Op::Ballot | Op::First | Op::Shuffle => self.across_parts(inst),
            _ => self.run(),
        }
    }

    fn branch(&mut self, condition: Value, successors: [Label; 2]) {
        let (test, condition) = self.condition(condition);
        self.machine.push(Kind::Branch(condition, successors), [test]);
    }

    fn pass(&mut self, value: Value, receiver: Value, operands: &mut Vec<Virt>) {
        match self.ir.is_scalar(receiver) {
            true => operands.push(self.scalar(value)),
            false => operands.extend(self.vectors(value, self.distinct_parts(receiver))),
        }
    }

    fn land(&mut self, label: Label, values: Results) {
        let mut params = vec![];
        for value in values.iter() {
            let class = if self.ir.is_scalar(value) { Class::Scalar } else { Class::Vector };
            params.extend(self.distinct_parts(value).map(|_| self.machine.new_virt(class)));
        }
        self.machine.start_block(label, params.clone());
        let mut params = params.into_iter();
        for value in values.iter() {
            for (part, param) in self.distinct_parts(value).zip(&mut params) {
                if self.ir.is_scalar(value) {
                    self.define_scalar(value, param)
                } else {
                    self.define(value, part, param)
                }
            }
        }
    }
}

impl Lowering<'_> {
    /// Selects these parts of an instruction of a run. Uniform results come with part 0.
    fn lane_wise(&mut self, inst: &Inst, group: Range<usize>) {
        let result = inst.results.get(0);
        let group = group.start..group.end.min(self.distinct_parts(result).end);
        match inst.op {
            _ if group.is_empty() => {}
            Op::Params => {
                let params = self.load_from(Class::Scalar, LDR_X, Address::new(FRAME, offset_of!(Header, params)));
                self.define_scalar(result, params);
            }
            Op::Data => {
                let data = self.address_of(Address::new(POOL, DATA_OFFSET));
                self.define_scalar(result, data);
            }
            Op::Load { width, memory, contiguous } => self.load(inst, width, memory, contiguous, group),
            Op::Double(op) => group.for_each(|part| self.double(op, inst, part)),
            _ => match self.scalar_operation(inst) {
                Some(scalar) => self.define_scalar(result, scalar),
                None => group.for_each(|part| {
                    let vector = self.vector_operation(inst, part);
                    self.define(result, part, vector);
                }),
            },
        }
    }

    fn distinct_parts(&self, value: Value) -> Range<usize> {
        0..if self.ir.is_uniform(value) { 1 } else { self.parts }
    }

    /// All parts, `size` at a time.
    fn groups(&self, size: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        let parts = self.parts;
        (0..parts).step_by(size).map(move |start| start..parts.min(start + size))
    }

    fn effect(&mut self, steps: impl IntoIterator<Item = Step>) {
        self.machine.push(Kind::Effect, steps);
    }

    /// The result of a step whose first field is absent.
    fn result_of(&mut self, class: Class, step: Step) -> Virt {
        let result = self.machine.new_virt(class);
        self.machine.push(Kind::Pure, [step.writing(result)]);
        result
    }

    /// Like [`Self::result_of`], for a step that depends on nothing but its registers, and that is likely to be repeated.
    fn shared(&mut self, class: Class, step: Step) -> Virt {
        let now = self.machine.insts.len();
        let block_start = self.machine.blocks.last().map_or(0, |block| block.insts.start);
        let is_at_hand = |recent: &&Recent| recent.last_use > block_start && now - recent.last_use <= REUSE_DISTANCE;
        let result = match self.recent.get(&step).filter(is_at_hand) {
            Some(recent) => recent.result,
            None => self.result_of(class, step),
        };
        self.recent.insert(step, Recent { result, last_use: self.machine.insts.len() });
        result
    }

    /// A vector from one or two registers.
    fn compute<const N: usize>(&mut self, opcode: Opcode, sources: [Virt; N]) -> Virt {
        self.result_of(Class::Vector, reading(opcode, sources.map(Use)))
    }

    fn compute_scalar<const N: usize>(&mut self, opcode: Opcode, sources: [Arg; N]) -> Virt {
        self.result_of(Class::Scalar, reading(opcode, sources))
    }

    /// A vector instruction whose first operand is also its result.
    fn in_place<const N: usize>(&mut self, opcode: Opcode, changed: Virt, sources: [Virt; N]) -> Virt {
        let (result, source) =
            (self.machine.new_virt(Class::Vector), |index| sources.get(index).copied().map_or(Absent, Use));
        self.machine.push(Kind::Pure, [step(opcode, [Tied(result, changed), source(0), source(1)])]);
        result
    }

    fn define_scalar(&mut self, value: Value, scalar: Virt) {
        self.scalars[value.index()] = Some(scalar);
        let word = match self.ir.type_of(value) {
            Type::Ptr => return,
            Type::Bool => self.compute_scalar(SUB_W, [ZERO, Use(scalar)]),
            Type::I32 | Type::F32 => scalar,
        };
        let vector = self.compute(DUP_WORD, [word]);
        self.define_every_part(value, vector);
    }

    fn define_every_part(&mut self, value: Value, vector: Virt) {
        self.vectors[value.index() * self.parts..][..self.parts].fill(Some(vector));
    }

    /// Part 0 of a uniform value defines all of it.
    fn define(&mut self, value: Value, part: usize, vector: Virt) {
        if !self.ir.is_uniform(value) {
            self.vectors[value.index() * self.parts + part] = Some(vector);
            return;
        }
        self.define_every_part(value, vector);
        let word = self.compute_scalar(UMOV_WORD, [Use(vector)]);
        let is_mask = self.ir.type_of(value) == Type::Bool;
        self.scalars[value.index()] = Some(if is_mask { self.low_bits(word, 1) } else { word });
    }

    fn define_group(&mut self, value: Value, group: Range<usize>, vectors: impl IntoIterator<Item = Virt>) {
        group.zip(vectors).for_each(|(part, vector)| self.define(value, part, vector));
    }

    fn scalar(&mut self, value: Value) -> Virt {
        match self.ir.bits(value) {
            Some(bits) => self.scalar_constant(bits),
            None => self.scalars[value.index()].expect("pointers and what they are made of are uniform"),
        }
    }

    fn scalar_constant(&mut self, bits: u32) -> Virt {
        let result = self.machine.new_virt(Class::Scalar);
        self.machine.push(Kind::Pure, move_word(Def(result), bits));
        result
    }

    fn vector(&mut self, value: Value, part: usize) -> Virt {
        match self.ir.bits(value) {
            Some(bits) if self.ir.type_of(value) == Type::Bool => self.constant(bits.wrapping_neg()),
            Some(bits) => self.constant(bits),
            None => self.vectors[value.index() * self.parts + part].expect("pointers are uniform"),
        }
    }

    fn vectors(&mut self, value: Value, group: Range<usize>) -> Parts {
        group.map(|part| self.vector(value, part)).collect()
    }

    /// The same word in every lane.
    fn constant(&mut self, bits: u32) -> Virt {
        match MOVI.one_byte(bits).or(MVNI.one_byte(!bits)) {
            Some(opcode) => self.shared(Class::Vector, step(opcode, [])),
            None => self.pooled([bits; LANES]),
        }
    }

    fn pooled(&mut self, words: [u32; LANES]) -> Virt {
        let address = Address::new(POOL, self.pool.words(words));
        let load = self.access(LDR_Q, Absent, address);
        self.shared(Class::Vector, load)
    }
}

/// A step with up to three sources, whose result is still absent.
fn reading<const N: usize>(opcode: Opcode, sources: [Arg; N]) -> Step {
    let source = |index: usize| sources.get(index).copied().unwrap_or(Absent);
    step(opcode, [Absent, source(0), source(1), source(2)])
}
