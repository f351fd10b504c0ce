//! Unsigned division from multiplications, since vector units have none.

use super::emitter::Emitter;
use crate::ir::{Binary, Compare, Type, Unary, Value, eval::SIGN_BIT};

impl Emitter {
    /// Granlund and Montgomery's method, with a 33-bit multiplier.
    pub fn divide_by_constant(&mut self, dividend: Value, divisor: u32) -> Value {
        if divisor == 0 {
            return self.int(u32::MAX);
        }
        let shift = divisor.ilog2();
        if divisor.is_power_of_two() {
            return self.binary_with(Binary::Shr, dividend, shift);
        }
        let multiplier = (((2u64 << shift) - u64::from(divisor)) << 32) / u64::from(divisor) + 1;
        let high = self.binary_with(Binary::MulHigh, dividend, multiplier as u32);
        let rest = self.binary(Binary::Sub, dividend, high);
        let half = self.binary_with(Binary::Shr, rest, 1);
        let sum = self.binary(Binary::Add, half, high);
        self.binary_with(Binary::Shr, sum, shift)
    }

    /// The product with the reciprocal falls short of the quotient by two at most.
    pub fn divide(&mut self, dividend: Value, divisor: Value) -> Value {
        let reciprocal = self.reciprocal(divisor);
        let mut quotient = self.binary(Binary::MulHigh, dividend, reciprocal);
        for _ in 0..2 {
            let product = self.binary(Binary::Mul, quotient, divisor);
            let remainder = self.binary(Binary::Sub, dividend, product);
            let is_short = self.compare(Compare::ULe, divisor, remainder);
            let next = self.binary_with(Binary::Add, quotient, 1);
            quotient = self.select(is_short, next, quotient);
        }
        let (zero, ones) = (self.int(0), self.int(u32::MAX));
        let by_zero = self.compare(Compare::Eq, divisor, zero);
        self.select(by_zero, ones, quotient)
    }

    /// Just under 2³² / `divisor`: a float estimate that errs low, then one Newton step in integers.
    fn reciprocal(&mut self, divisor: Value) -> Value {
        let divisor_float = self.unsigned_to_float(divisor);
        let scale = self.float(4_294_966_784.0);
        let estimate = self.binary(Binary::FDiv, scale, divisor_float);
        let estimate = self.float_to_unsigned(estimate);
        let zero = self.int(0);
        let negated = self.binary(Binary::Sub, zero, divisor);
        let error = self.binary(Binary::Mul, negated, estimate);
        let correction = self.binary(Binary::MulHigh, estimate, error);
        self.binary(Binary::Add, estimate, correction)
    }

    fn unsigned_to_float(&mut self, value: Value) -> Value {
        let halves = [self.binary_with(Binary::Shr, value, 16), self.binary_with(Binary::And, value, 0xffff)];
        let [high, low] = halves.map(|half| self.unary(Unary::SignedToFloat, half, Type::F32));
        let high = self.binary_with(Binary::FMul, high, 65536f32.to_bits());
        self.binary(Binary::FAdd, high, low)
    }

    fn float_to_unsigned(&mut self, value: Value) -> Value {
        let limit = self.float(SIGN_BIT as f32);
        let is_small = self.compare(Compare::FLt, value, limit);
        let excess = self.binary(Binary::FSub, value, limit);
        let [small, excess] = [value, excess].map(|value| self.unary(Unary::FloatToSigned, value, Type::I32));
        let large = self.binary_with(Binary::Xor, excess, SIGN_BIT);
        self.select(is_small, small, large)
    }
}
