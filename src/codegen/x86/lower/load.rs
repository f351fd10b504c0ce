//! Loads of one address, of neighbouring words and of quads.

use iced_x86::Code;

use super::Lowering;
use crate::codegen::target::Condition;
use crate::codegen::x86::layout::ZEROS;
use crate::codegen::x86::opcodes;
use crate::codegen::x86::step::Arg::{self, Any, Def, Imm8, Use};
use crate::codegen::x86::step::{Mem, Reg, Step, View, step};
use crate::ir::{Inst, Memory, Type, Value, Width};

impl Lowering<'_> {
    pub(super) fn load(&mut self, inst: &Inst, width: Width, memory: Memory, contiguous: bool) {
        let &[base, offset, guard] = &inst.args[..] else { unreachable!("the verifier counts arguments") };
        let first = inst.results.get(0);
        if contiguous {
            let reg = self.load_contiguous(base, offset, guard);
            self.define_vector(first, reg);
        } else if self.ir.is_uniform(first) {
            self.load_uniform(inst, width, memory);
        } else {
            let regs = match self.ir.is_uniform(offset) {
                true => self.broadcast_under_mask(base, offset, guard, width),
                false => self.gather(base, offset, guard, width, memory),
            };
            inst.results.iter().zip(regs).for_each(|(result, reg)| self.define_vector(result, reg));
        }
    }

    fn load_uniform(&mut self, inst: &Inst, width: Width, memory: Memory) {
        let mut source = self.guarded_address(inst.args[0], inst.args[1]);
        if !self.ir.is_true(inst.args[2]) {
            let (test, condition) = self.condition(inst.args[2]);
            source = self.or_zeros(source, test, condition);
        }
        let (view, code) = match width {
            Width::Byte => (View::Word, Code::Movzx_r32_rm8),
            Width::Half => (View::Word, Code::Movzx_r32_rm16),
            Width::Words(_) => (View::Word, Code::Mov_r32_rm32),
            Width::Pointer => (View::Pointer, Code::Mov_r64_rm64),
        };
        for (index, result) in inst.results.iter().enumerate() {
            let word = [Arg::Mem(source.plus(4 * index))];
            if self.ir.type_of(result) == Type::F32 {
                let reg = self.compute_vector(opcodes::BROADCAST, word);
                self.define_vector(result, reg);
                continue;
            }
            let reg = self.compute(view, code, word);
            self.define_scalar(result, reg.view(View::Word));
            // Two reads of memory that another thread writes could disagree.
            if matches!(width, Width::Words(_)) && matches!(memory, Memory::Fixed | Memory::ReadOnly) {
                self.vectors[result.index()] = Some(self.compute_vector(opcodes::BROADCAST, word));
            }
        }
    }

    /// One address, which only some lanes read.
    fn broadcast_under_mask(&mut self, base: Value, offset: Value, guard: Value, width: Width) -> [Reg; 4] {
        let (source, test, mask) = (self.address(base, offset), self.test_mask(guard), self.vector(guard));
        let source = self.or_zeros(source, test, Condition::NotEqual);
        [0, 1, 2, 3].map(|index| {
            let word = [Arg::Mem(source.plus(4 * index))];
            let lanes = match width {
                Width::Byte | Width::Half => {
                    let code = if width == Width::Byte { Code::Movzx_r32_rm8 } else { Code::Movzx_r32_rm16 };
                    let scalar = self.compute(View::Word, code, word);
                    self.splat(scalar)
                }
                _ => self.compute_vector(opcodes::BROADCAST, word),
            };
            // Words past the width go unused, and so are never loaded.
            self.zero_unless(mask, lanes)
        })
    }

    pub(super) fn or_zeros(&mut self, source: Mem, test: Step, condition: Condition) -> Mem {
        let (source, pointer) = (self.address_of(source), self.temporary(View::Pointer));
        let zeros = step(Code::Lea_r64_m, [Def(pointer), Arg::Mem(ZEROS)]);
        self.pure([zeros, test, step(opcodes::move_if(condition), [Def(pointer), Any(source)])]);
        Mem::at(pointer)
    }

    fn load_contiguous(&mut self, base: Value, offset: Value, guard: Value) -> Reg {
        let source = Arg::Mem(self.guarded_address(base, offset));
        match (!self.ir.is_true(guard)).then(|| self.vector(guard)) {
            Some(mask) if !self.has_masks() => {
                self.compute(View::Ymm, Code::VEX_Vmaskmovps_ymm_ymm_m256, [Use(mask), source])
            }
            mask => self.compute_masked(self.vector_view(), opcodes::LOAD.on(self.isa), [source], mask),
        }
    }

    pub(super) fn load_quads(&mut self, inst: &Inst) {
        let (table, pointer) = (self.pointee(inst.args[0]), self.temporary(View::Pointer));
        let (source, result) = (self.offset_by(Mem::at(pointer), inst.args[1]), self.temporary(self.vector_view()));
        let steps = (0..self.quads()).flat_map(|quad| {
            [
                step(Code::Mov_r64_rm64, [Def(pointer), Arg::Mem(table.plus(8 * quad))]),
                self.load_quad(result, quad, source),
            ]
        });
        self.pure(steps.collect::<Vec<_>>());
        self.define_vector(inst.results.get(0), result);
    }

    /// Quad 0 comes first, and clears the others.
    pub(super) fn load_quad(&self, vector: Reg, quad: usize, source: Mem) -> Step {
        match quad {
            0 => step(opcodes::LOAD_QUAD.on(self.isa), [Def(vector.xmm()), Arg::Mem(source)]),
            _ => {
                step(opcodes::INSERT_QUAD.on(self.isa), [Def(vector), Def(vector), Arg::Mem(source), Imm8(quad as u8)])
            }
        }
    }
}
