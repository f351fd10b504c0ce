//! The GLSL.std.450 extended instructions.

use std::f64::consts::PI;

use spirv::GlslStd450Op::{self, *};

use super::composite::regroup;
use super::linear::{self, dot};
use super::value::{Numbers, Value};
use super::{Lowering, Operation};
use crate::ir::{Expr, Exprs};
use crate::shader::error::{Checked, Fault, require};
use crate::shader::number::{Float, Int, Number, elementary};

impl<'b> Lowering<'_, 'b> {
    pub fn glsl(&mut self, operation: Operation<'_>) -> Checked<Exprs<'b>> {
        let function =
            GlslStd450Op::from_u32(operation.arguments.get(1)?).ok_or(Fault::Unsupported("extended instruction"))?;
        let operation = Operation { arguments: operation.arguments.skip(2), ..operation };
        let single = |function: fn(Expr<'b>) -> Expr<'b>| self.floats(operation, &|[x]| x.map_single(function));
        match function {
            Round | RoundEven => self.floats(operation, &|[x]| x.round_even()),
            Trunc => self.floats(operation, &|[x]| x.trunc()),
            Floor => self.floats(operation, &|[x]| x.floor()),
            Ceil => self.floats(operation, &|[x]| x.ceil()),
            Fract => self.floats(operation, &|[x]| x.uncontracted() - x.floor()),
            FAbs => self.floats(operation, &|[x]| x.abs()),
            FSign => self.floats(operation, &|[x]| x.where_else(x.equals(0.0), x.constant(1.0).with_sign_of(x))),
            Radians | Degrees => {
                // The factor is rounded to the operand's type.
                let factor = if function == Radians { PI / 180.0 } else { 180.0 / PI };
                let is_half = self.module.scalar(operation.ty)?.bits == 16;
                let factor = if is_half { half::f16::from_f64(factor).to_f64() } else { factor };
                self.floats(operation, &|[x]| x * factor)
            }
            Sqrt => self.floats(operation, &|[x]| x.sqrt()),
            InverseSqrt => self.floats(operation, &|[x]| inverse_sqrt(x)),
            // A NaN is the shader's fault here, but `max(x, 0.0)` and `max(0.0, x)` clear one on GPUs.
            FMin => self.floats(operation, &|[x, y]| if x.is_literal() { y.min(x) } else { x.min(y) }),
            FMax => self.floats(operation, &|[x, y]| if x.is_literal() { y.max(x) } else { x.max(y) }),
            FClamp => self.floats(operation, &|[x, low, high]| x.max(low).min(high)),
            NMin => self.floats(operation, &|[x, y]| x.min_number(y)),
            NMax => self.floats(operation, &|[x, y]| x.max_number(y)),
            NClamp => self.floats(operation, &|[x, low, high]| x.max_number(low).min_number(high)),
            FMix => self.floats(operation, &|[x, y, a]| x * (a.constant(1.0) - a) + y * a),
            Step => self.floats(operation, &|[edge, x]| x.constant(0.0).where_else(x.lt(edge), x.constant(1.0))),
            SmoothStep => self.floats(operation, &|[low, high, x]| {
                let t = ((x - low) / (high - low)).max(0.0).min(1.0);
                t * t * (t * -2.0 + 3.0)
            }),
            Fma => self.floats(operation, &|[a, b, c]| a.mul_add(b, c)),

            Sin => single(elementary::sin),
            Cos => single(elementary::cos),
            Tan => single(elementary::tan),
            Asin => single(elementary::asin),
            Acos => single(elementary::acos),
            Atan => single(elementary::atan),
            Sinh => single(elementary::sinh),
            Cosh => single(elementary::cosh),
            Tanh => single(elementary::tanh),
            Asinh => single(elementary::asinh),
            Acosh => single(elementary::acosh),
            Atanh => single(elementary::atanh),
            Exp => single(elementary::exp),
            Exp2 => single(elementary::exp2),
            Log => single(elementary::log),
            Log2 => single(elementary::log2),
            Atan2 => self.floats(operation, &|[y, x]| y.map_single(|y| elementary::atan2(y, x.single()))),
            Pow => self.floats(operation, &|[x, y]| x.map_single(|x| elementary::pow(x, y.single()))),

            SAbs => self.ints(operation, &|[x]| x.abs()),
            SSign => self.ints(operation, &|[x]| x.sign()),
            UMin | SMin => self.ints(operation, &|[x, y]| x.min(y, function == SMin)),
            UMax | SMax => self.ints(operation, &|[x, y]| x.max(y, function == SMax)),
            UClamp | SClamp => {
                self.ints(operation, &|[x, low, high]| x.max(low, function == SClamp).min(high, function == SClamp))
            }
            FindILsb => self.ints(operation, &|[x]| x.lowest_bit()),
            FindUMsb => self.ints(operation, &|[x]| x.highest_bit()),
            FindSMsb => self.ints(operation, &|[x]| (!x).where_else(x.is_negative(), x).highest_bit()),

            Ldexp => self.scale(operation),
            Modf | ModfStruct => self.split(operation, function == Modf, &|[x]| {
                let fraction =
                    (x.uncontracted() - x.trunc()).where_else(!x.abs().equals(f64::INFINITY), x.constant(0.0));
                (fraction.with_sign_of(x), x.trunc())
            }),
            Frexp | FrexpStruct => self.split(operation, function == Frexp, &|[x]| x.decompose()),
            PackDouble2x32 | UnpackDouble2x32 => self.bitcast(operation),
            PackSnorm4x8 | PackUnorm4x8 | PackSnorm2x16 | PackUnorm2x16 | PackHalf2x16 => {
                self.pack(operation, function)
            }
            UnpackSnorm4x8 | UnpackUnorm4x8 | UnpackSnorm2x16 | UnpackUnorm2x16 | UnpackHalf2x16 => {
                self.unpack(operation, function)
            }
            InterpolateAtCentroid | InterpolateAtSample | InterpolateAtOffset => self.interpolate(operation, function),
            _ => self.words_of(operation.ty, &self.geometry(operation, function)?),
        }
    }

    fn scale(&self, operation: Operation<'_>) -> Checked<Exprs<'b>> {
        let [values, exponents] = operation.arguments.first()?;
        let scale = |(value, exponent): (Float<'b>, Int<'b>)| {
            let exponent = exponent.resize(exponent.bits.max(32), true);
            value.scale(
                exponent.max(exponent.constant(-0x7fff_i64 as u64), true).min(exponent.constant(0x7fff), true).low,
            )
        };
        let scaled: Numbers<_> = self.numbers(values)?.into_iter().zip(self.numbers(exponents)?).map(scale).collect();
        self.words_of(operation.ty, &scaled)
    }

    /// The second result goes through a pointer, or into a struct with the first.
    fn split<N: Number<'b>>(
        &mut self,
        operation: Operation<'_>,
        through_pointer: bool,
        function: &dyn Fn([Float<'b>; 1]) -> (Float<'b>, N),
    ) -> Checked<Exprs<'b>> {
        let pairs = self.map(operation, function)?;
        if !through_pointer {
            return self.words_of_pairs(operation.ty, &pairs);
        }
        let (first, second): (Numbers<_>, Numbers<_>) = pairs.into_iter().unzip();
        let pointer = operation.arguments.get(1)?;
        let ty = self.pointee(pointer)?;
        self.store(self.pointer(pointer)?, &Value::of_words(ty, self.words_of(ty, &second)?))?;
        self.words_of(operation.ty, &first)
    }

    fn pack(&self, operation: Operation<'_>, function: GlslStd450Op) -> Checked<Exprs<'b>> {
        let bits = if matches!(function, PackSnorm4x8 | PackUnorm4x8) { 8 } else { 16 };
        let ones = (1u32 << bits) - 1;
        let pieces = self.map(operation, &|[x]: [Float<'b>; 1]| match function {
            PackHalf2x16 => x.single().float_to_half(),
            PackUnorm4x8 | PackUnorm2x16 => (x.single().clamp(0.0, 1.0) * ones as f32).round_to_signed(),
            _ => (x.single().clamp(-1.0, 1.0) * (ones >> 1) as f32).round_to_signed() & ones,
        })?;
        Ok(regroup(&pieces, bits, 32))
    }

    fn unpack(&self, operation: Operation<'_>, function: GlslStd450Op) -> Checked<Exprs<'b>> {
        let bits = if matches!(function, UnpackSnorm4x8 | UnpackUnorm4x8) { 8 } else { 16 };
        let ones = (1u32 << bits) - 1;
        let packed: Int<'b> = self.number(operation.arguments.get(0)?)?;
        let convert = |piece: Expr<'b>| match function {
            UnpackHalf2x16 => piece.half_to_float(),
            UnpackUnorm4x8 | UnpackUnorm2x16 => piece.signed_to_float() / ones as f32,
            _ => (Int { bits, ..self.int(piece) }.signed_word().signed_to_float() / (ones >> 1) as f32).max(-1.0),
        };
        Ok(regroup(&[packed.low], 32, bits).into_iter().map(convert).collect())
    }

    fn geometry(&self, operation: Operation<'_>, function: GlslStd450Op) -> Checked<Numbers<Float<'b>>> {
        let [x] = self.arguments::<Float<'b>, 1>(operation)?;
        let argument = |index| self.numbers::<Float<'b>>(operation.arguments.get(index)?);
        let only = |value| [value].into_iter().collect();
        Ok(match function {
            Determinant => only(linear::determinant(&x)?),
            MatrixInverse => linear::inverse(&x)?,
            Length => only(length(x)?),
            Distance => only(length(self.map(operation, &|[a, b]: [Float<'b>; 2]| a - b)?)?),
            Normalize => {
                let scale = inverse_sqrt(dot(x.clone(), x.clone())?);
                x.into_iter().map(|x| x * scale).collect()
            }
            Cross => {
                let y = argument(1)?;
                require(x.len() == 3 && y.len() == 3)?;
                [(1, 2), (2, 0), (0, 1)].into_iter().map(|(i, j)| x[i] * y[j] - y[i] * x[j]).collect()
            }
            FaceForward => {
                let facing = dot(argument(2)?, argument(1)?)?.lt(0.0);
                x.into_iter().map(|normal| normal.where_else(facing, -normal)).collect()
            }
            Reflect => {
                let twice = dot(argument(1)?, x.clone())? * 2.0;
                x.into_iter().zip(argument(1)?).map(|(incident, normal)| incident - twice * normal).collect()
            }
            Refract => {
                let (normal, one) = (argument(1)?, x[0].constant(1.0));
                let (cosine, eta) = (dot(normal.clone(), x.clone())?, one * argument(2)?[0]);
                let k = one - eta * eta * (one - cosine * cosine);
                let (bend, reflected) = (eta * cosine + k.sqrt(), k.lt(0.0));
                let refract =
                    |(incident, normal)| one.constant(0.0).where_else(reflected, eta * incident - bend * normal);
                x.into_iter().zip(normal).map(refract).collect()
            }
            _ => return Err(Fault::Unsupported("extended instruction")),
        })
    }
}

fn inverse_sqrt(x: Float<'_>) -> Float<'_> {
    x.constant(1.0) / x.sqrt()
}

fn length(vector: Numbers<Float<'_>>) -> Checked<Float<'_>> {
    Ok(if let [only] = vector[..] { only.abs() } else { dot(vector.clone(), vector)?.sqrt() })
}
