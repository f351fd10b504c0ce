//! Stores.

use iced_x86::Code;

use super::Lowering;
use crate::codegen::target::Condition;
use crate::codegen::x86::layout::{LANE_DATA, LANE_OFFSETS};
use crate::codegen::x86::opcodes;
use crate::codegen::x86::step::Arg::{self, Any, Def, Imm8, Imm32, Jump, Use};
use crate::codegen::x86::step::{Mem, Reg, Step, View, step};
use crate::ir::{Inst, Value, Width};

impl Lowering<'_> {
    pub(super) fn store(&mut self, inst: &Inst, width: Width, contiguous: bool) {
        let &[base, offset, guard, ref values @ ..] = &inst.args[..] else {
            unreachable!("the verifier counts arguments")
        };
        if contiguous {
            self.store_contiguous(base, offset, guard, values[0]);
        } else if inst.args.iter().all(|&arg| self.ir.is_uniform(arg)) {
            self.store_uniform(base, offset, guard, width, values);
        } else if width == Width::Words(4) && self.ir.is_true(guard) {
            self.store_records(base, offset, values);
        } else {
            self.store_lane_by_lane(base, offset, guard, width, values);
        }
    }

    pub(super) fn store_vector(&self, destination: Mem, value: Reg) -> Step {
        step(opcodes::STORE.on(self.isa), [Arg::Mem(destination), Use(value)])
    }

    fn store_contiguous(&mut self, base: Value, offset: Value, guard: Value, value: Value) {
        let (destination, value) = (self.guarded_address(base, offset), self.vector(value));
        let whole = self.store_vector(destination, value);
        if self.ir.is_true(guard) {
            return self.effect([whole]);
        }
        let mask = self.vector(guard);
        if self.has_masks() {
            return self.effect([whole.merging(mask)]);
        }
        // AVX2's masked store is slow on AMD, and most stores need no mask.
        let bits = self.mask_bits(mask);
        self.effect([
            step(Code::Cmp_rm32_imm32, [Any(bits), Imm32(0xff)]),
            step(opcodes::jump_if(Condition::Equal), [Jump(3)]),
            step(Code::VEX_Vmaskmovps_m256_ymm_ymm, [Arg::Mem(destination), Use(mask), Use(value)]),
            step(Code::Jmp_rel32_64, [Jump(2)]),
            whole,
        ]);
    }

    fn store_uniform(&mut self, base: Value, offset: Value, guard: Value, width: Width, values: &[Value]) {
        let destination = self.address(base, offset);
        let mut steps = Vec::new();
        if !self.ir.is_true(guard) {
            let (test, condition) = self.condition(guard);
            steps.extend([test, step(opcodes::jump_if(condition.opposite()), [Jump(1 + values.len() as i32)])]);
        }
        for (index, &value) in values.iter().enumerate() {
            steps.push(store_scalar(width, destination.plus(4 * index), self.scalar(value)));
        }
        self.effect(steps);
    }

    /// A vector for each lane of a quad, with that lane's words side by side.
    fn records(&mut self, values: &[Value]) -> [Reg; 4] {
        let components = [0, 1, 2, 3].map(|index| self.vector(values[index % values.len()]));
        self.transpose(components)
    }

    fn store_records(&mut self, base: Value, offset: Value, values: &[Value]) {
        let (rows, base, offsets) = (self.records(values), self.pointee(base), self.vector(offset));
        let mut sequence = self.sequence(base, offsets);
        for lane in 0..self.isa.lanes() as usize {
            let destination = Arg::Mem(sequence.lane(lane));
            sequence.steps.push(self.extract_quad(destination, rows[lane % 4], lane / 4));
        }
        self.effect(sequence.steps);
    }

    fn extract_quad(&self, destination: Arg, vector: Reg, quad: usize) -> Step {
        match quad {
            0 => step(opcodes::STORE_QUAD.on(self.isa), [destination, Use(vector.xmm())]),
            _ => step(opcodes::EXTRACT_QUAD.on(self.isa), [destination, Use(vector), Imm8(quad as u8)]),
        }
    }

    /// Puts the vectors on the stack, and loops over the guard's bits.
    fn store_lane_by_lane(&mut self, base: Value, offset: Value, guard: Value, width: Width, values: &[Value]) {
        let rows = if values.len() > 1 { self.records(values).to_vec() } else { vec![self.vector(values[0])] };
        let (offsets, guard_bits) = (self.vector(offset), self.guard_bits(guard));
        let [bits, lane, index] = [(); 3].map(|()| self.temporary(View::Word));
        let destination = self.pointee(base).indexed(index, 1);

        let mut body = vec![
            step(Code::Tzcnt_r32_rm32, [Def(lane), Def(bits)]),
            step(Code::Mov_r32_rm32, [Def(index), Arg::Mem(LANE_OFFSETS.indexed(lane, 4))]),
        ];
        if values.len() > 1 {
            body.extend(self.copy_record(destination, lane, values.len()));
        } else {
            body.push(step(Code::Mov_r32_rm32, [Def(lane), Arg::Mem(LANE_DATA.indexed(lane, 4))]));
            body.push(store_scalar(width, destination, lane));
        }
        body.push(step(Code::VEX_Blsr_r32_rm32, [Def(bits), Def(bits)]));
        body.push(step(opcodes::jump_if(Condition::NotEqual), [Jump(-(body.len() as i32))]));

        let mut steps = vec![self.store_vector(LANE_OFFSETS, offsets)];
        steps.extend(rows.iter().enumerate().map(|(index, &row)| self.store_vector(LANE_DATA.plus(64 * index), row)));
        steps.extend([
            step(Code::Mov_r32_rm32, [Def(bits), Any(guard_bits)]),
            step(Code::Test_rm32_r32, [Def(bits), Def(bits)]),
            step(opcodes::jump_if(Condition::Equal), [Jump(1 + body.len() as i32)]),
        ]);
        self.effect(steps.into_iter().chain(body));
    }

    fn copy_record(&mut self, destination: Mem, lane: Reg, words: usize) -> Vec<Step> {
        let source = LANE_DATA.indexed(lane, 1);
        // The record of lane 4q + j is at 64j + 16q.
        let mut steps = vec![
            step(Code::Imul_r32_rm32_imm32, [Def(lane), Def(lane), Imm32(64 + 4)]),
            step(Code::And_rm32_imm32, [Def(lane), Imm32(0xf0)]),
        ];
        if words == 4 {
            let record = self.temporary(View::Xmm);
            steps.push(step(opcodes::LOAD_QUAD.on(self.isa), [Def(record), Arg::Mem(source)]));
            steps.push(step(opcodes::STORE_QUAD.on(self.isa), [Arg::Mem(destination), Use(record)]));
            return steps;
        }
        // Three words go as two pairs that overlap.
        let pair = self.temporary(View::Pointer);
        for start in (0..words - 1).map(|word| 4 * word) {
            steps.push(step(Code::Mov_r64_rm64, [Def(pair), Arg::Mem(source.plus(start))]));
            steps.push(store_scalar(Width::Pointer, destination.plus(start), pair));
        }
        steps
    }

    /// Each quad is read again just before it is written, since two may share an address. Masked stores would do
    /// without that, but the next load of the same quad could not be forwarded from them.
    pub(super) fn store_quads(&mut self, inst: &Inst) {
        let (table, pointer) = (self.pointee(inst.args[0]), self.temporary(View::Pointer));
        let destination = Arg::Mem(self.offset_by(Mem::at(pointer), inst.args[1]));
        let (guard, value) = (self.vector(inst.args[2]), self.vector(inst.args[3]));
        let [old, new] = [(); 2].map(|()| self.temporary(View::Xmm));
        let part = self.temporary(if self.has_masks() { View::Mask } else { View::Xmm });
        let mut steps = Vec::new();
        for quad in 0..self.quads() {
            steps.push(step(Code::Mov_r64_rm64, [Def(pointer), Arg::Mem(table.plus(8 * quad))]));
            steps.push(step(opcodes::LOAD_QUAD.on(self.isa), [Def(old), destination]));
            let new = if quad == 0 { value.xmm() } else { new };
            let part = if quad == 0 { guard.view(part.view) } else { part };
            if quad > 0 {
                steps.push(self.extract_quad(Def(new), value, quad));
                steps.push(match self.has_masks() {
                    true => step(Code::VEX_Kshiftrw_kr_kr_imm8, [Def(part), Use(guard), Imm8(4 * quad as u8)]),
                    false => self.extract_quad(Def(part), guard, quad),
                });
            }
            steps.push(match self.has_masks() {
                true => step(opcodes::LOAD_QUAD.on(self.isa), [Def(old), Use(new)]).merging(part),
                false => step(Code::VEX_Vblendvps_xmm_xmm_xmmm128_xmm, [Def(old), Def(old), Use(new), Use(part)]),
            });
            steps.push(step(opcodes::STORE_QUAD.on(self.isa), [destination, Use(old)]));
        }
        self.effect(steps);
    }
}

fn store_scalar(width: Width, destination: Mem, value: Reg) -> Step {
    let (code, view) = match width {
        Width::Byte => (Code::Mov_rm8_r8, View::Byte),
        Width::Half => (Code::Mov_rm16_r16, View::Half),
        Width::Words(_) => (Code::Mov_rm32_r32, View::Word),
        Width::Pointer => (Code::Mov_rm64_r64, View::Pointer),
    };
    step(code, [Arg::Mem(destination), Use(value.view(view))])
}
