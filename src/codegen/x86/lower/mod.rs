//! Picks x86 instructions for optimized IR.
//!
//! A uniform integer or condition is made available both in a scalar register and in every lane, and the form that
//! nobody uses is dropped afterwards. Floats live in vectors only, and pointers in scalar registers only. A scalar
//! condition is 0 or 1. A mask is a mask register, or on AVX2 a vector of all ones and all zeros.

mod call;
mod double;
mod gather;
mod half;
mod lanes;
mod load;
mod masks;
mod scalar;
mod store;
mod vector;

use iced_x86::Code;
use rustc_hash::FxHashMap;

use super::layout::{DATA, PARAMS, X86};
use super::opcodes::{self, Opcode};
use super::step::{Arg, Base, Mem, Reg, Step, View, step};
use crate::abi::Isa;
use crate::codegen::machine::{Kind, Label, Machine};
use crate::codegen::operand::{Class, Virt};
use crate::codegen::pool::Pool;
use crate::codegen::select::{Selector, select};
use crate::codegen::source::Source;
use crate::ir::{Function, Inst, Op, Results, Type, Value};

/// Takes a function with as many lanes as the tier's vectors have.
pub fn lower(function: &Function, isa: Isa) -> (Machine<X86>, Pool) {
    debug_assert_eq!(function.lanes, isa.lanes());
    let mut lowering = Lowering {
        ir: Source::new(function),
        isa,
        machine: Machine::new(X86(isa), 2 * function.insts.len()),
        pool: Pool::new(&function.data),
        scalars: vec![None; function.value_count()],
        vectors: vec![None; function.value_count()],
        extended: vec![None; function.value_count()],
        woven: FxHashMap::default(),
        packed_halves: FxHashMap::default(),
        sorted_halves: FxHashMap::default(),
    };
    select(&mut lowering);
    (lowering.machine, lowering.pool)
}

struct Lowering<'a> {
    ir: Source<'a>,
    isa: Isa,
    machine: Machine<X86>,
    pool: Pool,
    /// By value, like the next two.
    scalars: Vec<Option<Reg>>,
    vectors: Vec<Option<Reg>>,
    /// A value's sign extension, and the basic block that made it.
    extended: Vec<Option<(usize, Reg)>>,
    /// By its two words, each 64-bit float that was computed.
    woven: FxHashMap<[Value; 2], [Reg; 2]>,
    /// Each 16-bit float that was rounded from a single, with its lanes side by side.
    packed_halves: FxHashMap<Value, Reg>,
    /// By a word and the basic block that sorted its halves.
    sorted_halves: FxHashMap<(Value, usize), Reg>,
}

impl<'a> Selector<'a> for Lowering<'a> {
    type Target = X86;

    fn source(&mut self) -> &mut Source<'a> {
        &mut self.ir
    }

    fn machine(&mut self) -> &mut Machine<X86> {
        &mut self.machine
    }

    fn operation(&mut self, inst: &Inst) {
        match inst.op {
            Op::Params => {
                let params = self.compute(View::Pointer, Code::Mov_r64_rm64, [Arg::Mem(PARAMS)]);
                self.define_scalar(inst.results.get(0), params);
            }
            Op::Data => {
                let data = self.address_of(DATA);
                self.define_scalar(inst.results.get(0), data);
            }
            Op::Load { width, memory, contiguous } => self.load(inst, width, memory, contiguous),
            Op::Double(op) => self.double(op, inst),
            Op::LoadQuads { .. } => self.load_quads(inst),
            Op::Store { width, contiguous } => self.store(inst, width, contiguous),
            Op::StoreQuads => self.store_quads(inst),
            Op::Call { immediate, rows, .. } => self.call(inst, immediate, rows),
            // x86 keeps the order that acquire and release ask for.
            Op::Fence => {}
            _ => {
                let result = inst.results.get(0);
                if let Some(reg) = self.scalar_operation(inst) {
                    self.define_scalar(result, reg);
                } else {
                    let reg = self.vector_operation(inst);
                    self.define_vector(result, reg);
                }
            }
        }
    }

    fn branch(&mut self, condition: Value, successors: [Label; 2]) {
        let (test, condition) = self.condition(condition);
        self.machine.push(Kind::Branch(condition, successors), [test]);
    }

    fn pass(&mut self, value: Value, receiver: Value, operands: &mut Vec<Virt>) {
        let reg = if self.ir.is_scalar(receiver) { self.scalar(value) } else { self.vector(value) };
        operands.push(reg.virt);
    }

    fn land(&mut self, label: Label, values: Results) {
        let regs = values.iter().map(|value| {
            self.temporary(match self.ir.type_of(value) {
                _ if self.ir.is_scalar(value) => View::Word,
                Type::Bool => self.mask_view(),
                _ => self.vector_view(),
            })
        });
        let regs: Vec<Reg> = regs.collect();
        self.machine.start_block(label, regs.iter().map(|reg| reg.virt).collect());
        for (value, reg) in values.iter().zip(regs) {
            if self.ir.is_scalar(value) { self.define_scalar(value, reg) } else { self.define_vector(value, reg) }
        }
    }
}

impl Lowering<'_> {
    fn has_masks(&self) -> bool {
        self.isa == Isa::Avx512
    }

    fn quads(&self) -> usize {
        self.isa.lanes() as usize / 4
    }

    fn vector_view(&self) -> View {
        if self.has_masks() { View::Zmm } else { View::Ymm }
    }

    fn half_view(&self) -> View {
        if self.has_masks() { View::Ymm } else { View::Xmm }
    }

    fn mask_view(&self) -> View {
        if self.has_masks() { View::Mask } else { View::Ymm }
    }

    fn temporary(&mut self, view: View) -> Reg {
        let class = match view {
            View::Byte | View::Half | View::Word | View::Pointer => Class::Scalar,
            View::Mask => Class::Mask,
            View::Xmm | View::Ymm | View::Zmm => Class::Vector,
        };
        Reg { virt: self.machine.new_virt(class), view }
    }

    /// Constant words in the pool, aligned to their size.
    fn pooled(&mut self, words: impl IntoIterator<Item = u32>) -> Mem {
        Mem::new(Base::Pool, self.pool.words(words) as i32)
    }

    fn pure(&mut self, steps: impl IntoIterator<Item = Step>) {
        self.machine.push(Kind::Pure, steps);
    }

    fn effect(&mut self, steps: impl IntoIterator<Item = Step>) {
        self.machine.push(Kind::Effect, steps);
    }

    /// One instruction that writes a new register, under a zeroing mask if there is one.
    fn compute_masked<const N: usize>(&mut self, view: View, code: Code, args: [Arg; N], mask: Option<Reg>) -> Reg {
        let result = self.temporary(view);
        let mut step = Step { mask, zeroing: mask.is_some() && view != View::Mask, ..step(code, [Arg::Def(result)]) };
        step.args.extend(args);
        self.pure([step]);
        result
    }

    fn compute<const N: usize>(&mut self, view: View, code: Code, args: [Arg; N]) -> Reg {
        self.compute_masked(view, code, args, None)
    }

    fn compute_vector<const N: usize>(&mut self, opcode: Opcode, args: [Arg; N]) -> Reg {
        self.compute(self.vector_view(), opcode.on(self.isa), args)
    }

    fn define_scalar(&mut self, value: Value, reg: Reg) {
        self.scalars[value.index()] = Some(reg);
        self.vectors[value.index()] = match self.ir.type_of(value) {
            Type::Ptr => None,
            Type::Bool => Some(self.splat_condition(reg)),
            Type::I32 | Type::F32 => Some(self.splat(reg)),
        };
    }

    fn define_vector(&mut self, value: Value, reg: Reg) {
        self.vectors[value.index()] = Some(reg);
        if self.ir.is_uniform(value) {
            self.scalars[value.index()] = Some(if self.ir.type_of(value) == Type::Bool {
                let bits = self.mask_bits(reg);
                self.in_place(bits, Code::And_rm32_imm32, Arg::Imm32(1))
            } else {
                self.compute(View::Word, opcodes::TO_SCALAR.on(self.isa), [Arg::Use(reg.xmm())])
            });
        }
    }

    fn scalar(&mut self, value: Value) -> Reg {
        match self.ir.bits(value) {
            Some(bits) => self.scalar_constant(bits),
            None => self.scalars[value.index()].expect("pointers and what they are made of are uniform"),
        }
    }

    fn scalar_constant(&mut self, bits: u32) -> Reg {
        self.compute(View::Word, Code::Mov_r32_imm32, [Arg::Imm32(bits)])
    }

    /// A vector, or a mask for a `Bool`.
    fn vector(&mut self, value: Value) -> Reg {
        match self.ir.bits(value) {
            Some(bits) if self.ir.type_of(value) == Type::Bool => self.constant_mask(bits != 0),
            Some(bits) => self.vector_constant(bits),
            None => self.vectors[value.index()].expect("pointers are uniform"),
        }
    }

    fn vector_constant(&mut self, bits: u32) -> Reg {
        let word = self.pooled([bits]);
        self.compute_vector(opcodes::BROADCAST, [Arg::Mem(word)])
    }

    /// For the one operand of an instruction that may be in memory.
    fn vector_or_memory(&mut self, value: Value) -> Arg {
        match self.ir.bits(value) {
            Some(bits) => self.constant_in_memory(bits),
            None => Arg::Any(self.vector(value)),
        }
    }

    fn constant_in_memory(&mut self, bits: u32) -> Arg {
        Arg::Mem(match self.has_masks() {
            true => Mem { broadcast: true, ..self.pooled([bits]) },
            false => self.pooled([bits; 8]),
        })
    }

    /// The memory that a pointer points to.
    fn pointee(&mut self, pointer: Value) -> Mem {
        match self.ir.definition(pointer) {
            Some((Op::PtrAdd, &[base, offset])) if self.ir.displacement(offset).is_some() => self.address(base, offset),
            _ => Mem::at(self.scalar(pointer)),
        }
    }

    /// The memory at a pointer plus a uniform offset.
    fn address(&mut self, pointer: Value, offset: Value) -> Mem {
        let base = self.pointee(pointer);
        self.offset_by(base, offset)
    }

    /// Like [`Self::address`], for an offset that counts only if it is from a little below zero up to 2³¹. A constant
    /// term becomes the displacement, so that accesses to neighbours share a register.
    fn guarded_address(&mut self, pointer: Value, offset: Value) -> Mem {
        let base = self.pointee(pointer);
        if let Some(bytes) = self.ir.displacement(offset) {
            return base.plus(bytes);
        }
        let (varying, bytes) = self.ir.split_offset(offset);
        let block = self.machine.blocks.len();
        let extended = match self.extended[varying.index()] {
            Some((made_in, reg)) if made_in == block => reg,
            _ => {
                let word = self.scalar(varying);
                self.compute(View::Pointer, Code::Movsxd_r64_rm32, [Arg::Any(word)])
            }
        };
        self.extended[varying.index()] = Some((block, extended));
        base.plus(bytes).indexed(extended, 1)
    }

    fn offset_by(&mut self, base: Mem, offset: Value) -> Mem {
        match self.ir.displacement(offset) {
            Some(bytes) => base.plus(bytes),
            None => base.indexed(self.scalar(offset), 1),
        }
    }
}
