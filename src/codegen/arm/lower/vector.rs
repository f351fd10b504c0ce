//! Arithmetic on one part of a value.

use std::array::from_fn;

use super::{Lowering, reading};
use crate::codegen::arm::fields::Opcode;
use crate::codegen::arm::layout::LANES;
use crate::codegen::arm::opcodes::*;
use crate::codegen::arm::step::Arg::Use;
use crate::codegen::operand::{Class, Virt};
use crate::ir::eval::SIGN_BIT;
use crate::ir::{Binary, Inst, Op, Type, Unary, Value};

impl Lowering<'_> {
    pub(super) fn vector_operation(&mut self, inst: &Inst, part: usize) -> Virt {
        match (inst.op, &inst.args[..]) {
            (Op::Unary(op), &[value]) => self.unary(op, value, part),
            (Op::Binary(op), &[a, b]) if self.ir.type_of(a) == Type::Bool => self.mask_logic(op, a, b, part),
            (Op::Binary(op @ (Binary::FMin | Binary::FMax)), &[a, b]) => self.float_extreme(op, a, b, part),
            (Op::Binary(op @ (Binary::Shl | Binary::Shr | Binary::Sar)), &[a, b]) => self.shift(op, a, b, part),
            (Op::Binary(op), &[a, b]) => {
                let operands = [a, b].map(|value| self.vector(value, part));
                self.binary(op, operands)
            }
            (Op::Compare(op), &[a, b]) => self.compare(op, a, b, part),
            (Op::Fma { negate_product, negate_addend }, &[a, b, c]) => {
                let addend = self.vector(c, part);
                let addend = if negate_addend { self.compute(FNEG, [addend]) } else { addend };
                self.multiply_add(negate_product, [a, b], addend, part)
            }
            (Op::Select, &[condition, if_true, if_false]) => self.select(condition, [if_true, if_false], part),
            (Op::LaneIndex, _) => self.pooled(from_fn(|lane| (LANES * part + lane) as u32)),
            (Op::LaneBit, &[bits]) => self.mask_from_bits(bits, part),
            (Op::QuadSwizzle(pattern), &[value]) => {
                let quad = self.vector(value, part);
                self.quad_swizzle(quad, pattern)
            }
            (Op::LoadQuads { .. }, &[table, offset]) => {
                let address = self.quad_address(table, offset, part);
                self.load_from(Class::Vector, LDR_Q, address)
            }
            (op, _) => unreachable!("{op} does not outlast the optimizer"),
        }
    }

    pub(super) fn with_constant(&mut self, opcode: Opcode, vector: Virt, bits: u32) -> Virt {
        let constant = self.constant(bits);
        self.compute(opcode, [vector, constant])
    }

    fn unary(&mut self, op: Unary, value: Value, part: usize) -> Virt {
        let opcodes: &[Opcode] = match op {
            Unary::Bitcast => &[],
            Unary::FNeg => &[FNEG],
            Unary::FAbs => &[FABS],
            Unary::Sqrt => &[FSQRT],
            Unary::RoundEven => &[FRINTN],
            Unary::Floor => &[FRINTM],
            Unary::Ceil => &[FRINTP],
            Unary::Trunc => &[FRINTZ],
            Unary::SignedToFloat => &[SCVTF],
            Unary::HalfToFloat => &[XTN, FCVTL_HALVES],
            Unary::FloatToHalf => &[FCVTN_HALVES, UXTL],
            Unary::FloatToSigned => return self.float_to_integer(FCVTZS, value, part),
            Unary::RoundToSigned => return self.float_to_integer(FCVTNS, value, part),
        };
        let vector = self.vector(value, part);
        opcodes.iter().fold(vector, |vector, &opcode| self.compute(opcode, [vector]))
    }

    /// The instruction gives `i32::MIN` only below the range. The IR wants it above the range and for a NaN too.
    fn float_to_integer(&mut self, opcode: Opcode, value: Value, part: usize) -> Virt {
        let float = self.vector(value, part);
        if self.ranges.fits_integer(value) {
            return self.compute(opcode, [float]);
        }
        let limit = self.constant((SIGN_BIT as f32).to_bits());
        let is_below_limit = self.compute(FCMGT, [limit, float]);
        let (saturated, least) = (self.compute(opcode, [float]), self.constant(SIGN_BIT));
        self.in_place(BIF, saturated, [least, is_below_limit])
    }

    fn binary(&mut self, op: Binary, operands: [Virt; 2]) -> Virt {
        let opcode = match op {
            Binary::Add => ADD,
            Binary::Sub => SUB,
            Binary::Mul => MUL,
            Binary::And => AND,
            Binary::Or => ORR,
            Binary::Xor => EOR,
            Binary::SMin => SMIN,
            Binary::SMax => SMAX,
            Binary::UMin => UMIN,
            Binary::UMax => UMAX,
            Binary::FAdd => FADD,
            Binary::FSub => FSUB,
            Binary::FMul => FMUL,
            Binary::FDiv => FDIV,
            Binary::MulHigh => return self.multiply_high([UMULL, UMULL2], UZP2, operands),
            Binary::MulHighHalves => return self.multiply_high([UMULL_HALVES, UMULL2_HALVES], UZP2_HALVES, operands),
            Binary::Shl | Binary::Shr | Binary::Sar | Binary::FMin | Binary::FMax | Binary::Div => {
                unreachable!("{op:?} takes more than its operands' registers")
            }
        };
        self.compute(opcode, operands)
    }

    fn multiply_high(&mut self, widening: [Opcode; 2], take_high: Opcode, operands: [Virt; 2]) -> Virt {
        let products = widening.map(|opcode| self.compute(opcode, operands));
        self.compute(take_high, products)
    }

    fn shift(&mut self, op: Binary, value: Value, count: Value, part: usize) -> Virt {
        let vector = self.vector(value, part);
        let (by_constant, by_lanes) = if op == Binary::Sar { (SSHR, SSHL) } else { (USHR, USHL) };
        match (op, self.ir.bits(count).map(|count| count % 32)) {
            (_, Some(0)) => vector,
            (Binary::Shl, Some(count)) => self.compute(SHL.lanes_left(count), [vector]),
            (_, Some(count)) => self.compute(by_constant.lanes_right(count), [vector]),
            (_, None) => {
                // A negative count shifts to the right.
                let counts = self.vector(count, part);
                let counts =
                    if op == Binary::Shl { counts } else { self.shared(Class::Vector, reading(NEG, [Use(counts)])) };
                self.compute(by_lanes, [vector, counts])
            }
        }
    }

    /// Arm's own instructions differ from the IR for a NaN in `b`, a signalling NaN in `a`, and zeros of both signs.
    fn float_extreme(&mut self, op: Binary, a: Value, b: Value, part: usize) -> Virt {
        let is_max = op == Binary::FMax;
        let is_harmless = |bits: u32| f32::from_bits(bits).abs() > 0.0 || is_max && bits == 0;
        let agrees = self.ir.bits(b).is_some_and(is_harmless) && !self.forms.may_be_signalling(a);
        let [a, b] = [a, b].map(|value| self.vector(value, part));
        if agrees {
            return self.compute(if is_max { FMAXNM } else { FMINNM }, [a, b]);
        }
        let takes_a = self.compute(FCMGT, if is_max { [a, b] } else { [b, a] });
        self.in_place(BSL, takes_a, [a, b])
    }

    /// `FMLS` negates its first factor just as `FNEG` would, so it takes that over, from a varying factor if it can.
    fn multiply_add(&mut self, negate_product: bool, [a, b]: [Value; 2], addend: Virt, part: usize) -> Virt {
        let before_negation = |value| match self.ir.definition(value) {
            Some((Op::Unary(Unary::FNeg), &[before])) if !negate_product => Some(before),
            _ => None,
        };
        let (opcode, factors) = match [a, b].map(before_negation) {
            [Some(before), second] if second.is_none() || !self.ir.is_uniform(a) => (FMLS, [before, b]),
            [_, Some(before)] => (FMLS, [before, a]),
            _ => (if negate_product { FMLS } else { FMLA }, [a, b]),
        };
        let factors = factors.map(|value| self.vector(value, part));
        self.in_place(opcode, addend, factors)
    }
}
