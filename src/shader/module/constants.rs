//! Constants, with specialization applied and constant operations folded.

use half::f16;
use smallvec::{SmallVec, smallvec};
use spirv::Op;

use super::instruction::{Id, Instruction, Operands};
use super::{Class, Module, Scalar};
use crate::codegen::narrow_to_odd;
use crate::shader::error::{Checked, Fault, Limit, require};

type Words = SmallVec<[u32; 4]>;

pub struct Constant {
    pub ty: Id,
    /// Those that are missing are zero, so that a null array of any size takes no room.
    words: Words,
}

impl Constant {
    pub fn word(&self, index: usize) -> u32 {
        self.words.get(index).copied().unwrap_or(0)
    }

    /// Of a scalar.
    pub fn bits(&self) -> u64 {
        u64::from(self.word(0)) | u64::from(self.word(1)) << 32
    }
}

/// One component of an operand.
#[derive(Clone, Copy, Default)]
struct Number {
    bits: u64,
    width: u32,
}

impl Number {
    fn signed(self) -> i64 {
        let unused = 64 - self.width;
        (self.bits << unused) as i64 >> unused
    }

    fn float(self) -> f64 {
        match self.width {
            16 => f16::from_bits(self.bits as u16).to_f64(),
            32 => f32::from_bits(self.bits as u32).into(),
            _ => f64::from_bits(self.bits),
        }
    }
}

fn encode(scalar: Scalar, bits: u64) -> Words {
    match (scalar.class, scalar.bits) {
        (Class::Bool, _) => smallvec![(bits as u32 != 0).into()],
        (_, 64) => smallvec![bits as u32, (bits >> 32) as u32],
        (_, width) => smallvec![bits as u32 & u32::MAX >> (32 - width)],
    }
}

impl Module {
    pub fn constant(&self, id: Id) -> Option<&Constant> {
        self.constants.get(&id)
    }

    /// The value of a constant integer.
    pub fn literal(&self, id: Id) -> Checked<u32> {
        Ok(self.constant(id).ok_or(Fault::Undefined(id))?.bits().try_into().unwrap_or(u32::MAX))
    }

    pub(super) fn declare_constant(&mut self, instruction: Instruction<'_>, given: &[(u32, u64)]) -> Checked<()> {
        use Op::*;
        let ([ty, id], operands) = (instruction.operands.first()?, instruction.operands.skip(2));
        let specialized = |default| {
            let position = |id| given.binary_search_by_key(&id, |entry| entry.0).ok();
            let found = self.decorations.of(id).spec_id.and_then(position);
            self.scalar(ty).map(|scalar| encode(scalar, found.map_or(default, |position| given[position].1)))
        };
        let words = match instruction.op {
            ConstantNull | Undef => Words::new(),
            ConstantTrue | SpecConstantTrue => specialized(1)?,
            ConstantFalse | SpecConstantFalse => specialized(0)?,
            Constant | SpecConstant => {
                specialized(u64::from(operands.get(0)?) | u64::from(operands.optional(1).unwrap_or(0)) << 32)?
            }
            ConstantComposite | SpecConstantComposite if !self.is_cooperative(ty) => self.concatenate(operands.0)?,
            ConstantComposite
            | SpecConstantComposite
            | ConstantCompositeReplicateEXT
            | SpecConstantCompositeReplicateEXT => {
                self.words_of(operands.get(0)?)?.iter().copied().cycle().take(self.value_words(ty)?).collect()
            }
            ConstantSizeOfEXT => encode(self.scalar(ty)?, self.ty(operands.get(0)?)?.bytes.into()),
            SpecConstantOp => {
                let op = Op::from_u32(operands.get(0)?).ok_or(Fault::Unsupported("constant operation"))?;
                self.fold(op, ty, operands.skip(1))?
            }
            _ => return Err(Fault::Unsupported("constant")),
        };
        require(words.is_empty() || words.len() == self.value_words(ty)?)?;
        self.constant_words += words.len();
        Limit::ConstantWords.check(self.constant_words)?;
        self.constants.insert(id, self::Constant { ty, words });
        Ok(())
    }

    fn words_of(&self, id: Id) -> Checked<Words> {
        let constant = self.constant(id).ok_or(Fault::Undefined(id))?;
        Ok((0..self.value_words(constant.ty)?).map(|index| constant.word(index)).collect())
    }

    fn concatenate(&self, ids: &[Id]) -> Checked<Words> {
        let mut words = Words::new();
        for &id in ids {
            words.extend(self.words_of(id)?);
            Limit::ValueWords.check(words.len())?;
        }
        Ok(words)
    }

    fn fold(&self, op: Op, ty: Id, operands: Operands<'_>) -> Checked<Words> {
        let constant = |index| operands.get(index).and_then(|id| self.constant(id).ok_or(Fault::Undefined(id)));
        match op {
            Op::VectorShuffle => self.shuffle(ty, &self.concatenate(&operands.first::<2>()?)?, operands.skip(2).0),
            Op::CooperativeMatrixLengthKHR => Ok(smallvec![self.matrix_length()]),
            Op::CompositeExtract => {
                let whole = constant(0)?;
                Ok(self.part(whole.ty, operands.skip(1).0)?.range().map(|index| whole.word(index)).collect())
            }
            Op::CompositeInsert => {
                let (part, mut words) = (constant(0)?, self.words_of(operands.get(1)?)?);
                for (index, word) in self.part(constant(1)?.ty, operands.skip(2).0)?.range().enumerate() {
                    words[word] = part.word(index);
                }
                Ok(words)
            }
            Op::Select if self.value_words(constant(0)?.ty)? == 1 => {
                self.words_of(operands.get(if constant(0)?.word(0) != 0 { 1 } else { 2 })?)
            }
            _ => {
                let (scalar, mut words) = (self.scalar(ty)?, Words::new());
                for component in 0..self.value_words(ty)? / scalar.words() {
                    let mut numbers = [Number { bits: 0, width: 64 }; 3];
                    for (index, number) in numbers.iter_mut().enumerate().take(operands.0.len()) {
                        *number = self.component(constant(index)?, component)?;
                    }
                    words.extend(encode(scalar, fold_scalar(op, numbers, scalar.bits)?));
                }
                Ok(words)
            }
        }
    }

    fn component(&self, constant: &Constant, index: usize) -> Checked<Number> {
        let width = self.scalar(constant.ty)?.bits;
        let word = |index| u64::from(constant.word(index));
        Ok(Number { bits: if width == 64 { word(2 * index) | word(2 * index + 1) << 32 } else { word(index) }, width })
    }
}

fn fold_scalar(op: Op, [first, second, third]: [Number; 3], width: u32) -> Checked<u64> {
    use Op::*;
    let (a, b, signed_a, signed_b) = (first.bits, second.bits, first.signed(), second.signed());
    let remainder = signed_a.checked_rem(signed_b).unwrap_or(0);
    let shift = b as u32 % width;
    Ok(match op {
        UConvert => a,
        SConvert => signed_a as u64,
        FConvert => match width {
            16 => f16::from_f32(narrow_to_odd(first.float())).to_bits().into(),
            32 => (first.float() as f32).to_bits().into(),
            _ => first.float().to_bits(),
        },
        QuantizeToF16 => {
            let half = f16::from_f32(f32::from_bits(a as u32)).to_f32();
            let flushed = if half.abs() < f16::MIN_POSITIVE.to_f32() { 0f32.copysign(half) } else { half };
            flushed.to_bits().into()
        }
        SNegate => a.wrapping_neg(),
        Not => !a,
        IAdd => a.wrapping_add(b),
        ISub => a.wrapping_sub(b),
        IMul => a.wrapping_mul(b),
        UDiv => a.checked_div(b).unwrap_or(u64::MAX),
        UMod => a.checked_rem(b).unwrap_or(a),
        SDiv => signed_a.checked_div(signed_b).unwrap_or(signed_a) as u64,
        SMod if remainder != 0 && (remainder < 0) != (signed_b < 0) => (remainder + signed_b) as u64,
        SRem | SMod => remainder as u64,
        ShiftLeftLogical => a << shift,
        ShiftRightLogical => a >> shift,
        ShiftRightArithmetic => (signed_a >> shift) as u64,
        BitwiseOr | LogicalOr => a | b,
        BitwiseAnd | LogicalAnd => a & b,
        BitwiseXor => a ^ b,
        LogicalNot => a ^ 1,
        Select if a != 0 => b,
        Select => third.bits,
        IEqual | LogicalEqual => (a == b).into(),
        INotEqual | LogicalNotEqual => (a != b).into(),
        ULessThan => (a < b).into(),
        ULessThanEqual => (a <= b).into(),
        UGreaterThan => (a > b).into(),
        UGreaterThanEqual => (a >= b).into(),
        SLessThan => (signed_a < signed_b).into(),
        SLessThanEqual => (signed_a <= signed_b).into(),
        SGreaterThan => (signed_a > signed_b).into(),
        SGreaterThanEqual => (signed_a >= signed_b).into(),
        _ => return Err(Fault::Unsupported("constant operation")),
    })
}
