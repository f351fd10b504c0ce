//! Subgroup operations.

use smallvec::smallvec;
use spirv::Op::*;
use spirv::{BuiltIn, GroupOperation};

use super::families::is_scoped_subgroup;
use super::value::Numbers;
use super::{Lowering, Operation};
use crate::ir::{Expr, Exprs, Type};
use crate::shader::error::{Checked, Fault, require};
use crate::shader::module::{Class, Id};
use crate::shader::number::{Float, Int, Number, retype};

/// The lanes whose values are combined for each lane.
#[derive(Clone, Copy)]
enum Span {
    Cluster(u32),
    UpToOwn,
    BeforeOwn,
}

impl<'b> Lowering<'_, 'b> {
    pub fn subgroup(&self, operation: Operation<'_>) -> Checked<Exprs<'b>> {
        let (op, builder) = (operation.op, self.builder);
        let operation = Operation { arguments: operation.arguments.skip(is_scoped_subgroup(op).into()), ..operation };
        let arguments = operation.arguments;
        let word = |index| self.number::<Int<'b>>(arguments.get(index)?).map(|number| number.low);
        let predicate = || self.number::<Expr<'b>>(arguments.get(0)?);
        let from_lane = |lane: Expr<'b>| self.move_words(arguments.get(0)?, &|word| word.shuffle(lane));
        let from_invocation = |index: Expr<'b>| from_lane(self.lane_of(index));
        let (lane, all) = (builder.lane_index(), self.all_invocations());
        let set = |index| -> Checked<Int<'b>> {
            let &[low, high, ..] = &self.data(arguments.get(index)?)?.words[..] else { return Err(Fault::Mismatch) };
            require(low.ty() == Type::I32)?;
            Ok(Int::from_pair([low, high], self.context).resize(all.bits, false) & all)
        };
        let contains = |set: Int<'b>, index: Expr<'b>| (set.shift_right(self.int(index), false).low & 1).differs(0);
        let number = |number: Int<'b>| self.words_of(operation.ty, &[self.int(number.low)]);
        let in_quad = |predicate: Expr<'b>| {
            let votes = (predicate & builder.active()).select(1, 0);
            let pairs = votes | votes.quad_swizzle([1, 0, 3, 2]);
            pairs | pairs.quad_swizzle([2, 3, 0, 1])
        };
        let result = match op {
            GroupNonUniformElect => lane.equals(self.in_first_invocation(lane)),
            GroupNonUniformAll | SubgroupAllKHR => !self.in_any_invocation(!predicate()?),
            GroupNonUniformAny | SubgroupAnyKHR => self.in_any_invocation(predicate()?),
            GroupNonUniformQuadAllKHR => in_quad(!predicate()?).equals(0),
            GroupNonUniformQuadAnyKHR => in_quad(predicate()?).differs(0),
            GroupNonUniformAllEqual | SubgroupAllEqualKHR => self.all_equal(operation)?,
            GroupNonUniformBallot | SubgroupBallotKHR => {
                return Ok(self.ballot_words(self.ballot(predicate()?)).into_iter().collect());
            }
            GroupNonUniformInverseBallot => contains(set(0)?, self.index_in_subgroup()),
            GroupNonUniformBallotBitExtract => contains(set(0)?, word(1)?),
            GroupNonUniformBallotBitCount => {
                let counted = match self.span(operation)? {
                    Span::Cluster(_) => all,
                    Span::UpToOwn => self.invocation_mask(BuiltIn::SubgroupLeMask),
                    Span::BeforeOwn => self.invocation_mask(BuiltIn::SubgroupLtMask),
                };
                return number((set(1)? & counted).count_ones());
            }
            GroupNonUniformBallotFindLSB => return number(set(0)?.lowest_bit()),
            GroupNonUniformBallotFindMSB => return number(set(0)?.highest_bit()),
            GroupNonUniformBroadcastFirst | SubgroupFirstInvocationKHR => {
                return self.move_words(arguments.get(0)?, &|word| self.in_first_invocation(word));
            }
            GroupNonUniformBroadcast | SubgroupReadInvocationKHR | GroupNonUniformShuffle => {
                return from_invocation(word(1)?);
            }
            GroupNonUniformShuffleXor => return from_invocation(lane ^ word(1)?),
            GroupNonUniformShuffleUp => return from_invocation(lane - word(1)?),
            GroupNonUniformShuffleDown => return from_invocation(lane + word(1)?),
            GroupNonUniformQuadBroadcast => return from_lane((lane & !3u32) | (word(1)? & 3)),
            GroupNonUniformQuadSwap => {
                let flip = self.module.literal(arguments.get(1)?)? as u8 % 3 + 1;
                return self
                    .move_words(arguments.get(0)?, &|word| word.quad_swizzle([0, 1, 2, 3].map(|lane| lane ^ flip)));
            }
            GroupNonUniformRotateKHR => {
                let within = self.cluster_size(arguments.optional(2))? - 1;
                return from_lane((lane & !within) | ((lane + word(1)?) & within));
            }
            _ => return self.group_arithmetic(operation),
        };
        Ok(smallvec![result])
    }

    fn move_words(&self, value: Id, movement: &dyn Fn(Expr<'b>) -> Expr<'b>) -> Checked<Exprs<'b>> {
        let moved = |word: Expr<'b>| match word.ty() {
            Type::Bool => retype(movement(retype(word, Type::I32)), Type::Bool),
            _ => movement(word),
        };
        Ok(self.data(value)?.words.into_iter().map(moved).collect())
    }

    fn all_equal(&self, operation: Operation<'_>) -> Checked<Expr<'b>> {
        let first = |word| self.in_first_invocation(word);
        let same = match self.module.scalar(self.value(operation.arguments.get(0)?)?.ty)?.class {
            Class::Float => self.map(operation, &|[x]: [Float<'b>; 1]| x.equals(x.map_words(&first)))?,
            _ => self.map(operation, &|[x]: [Int<'b>; 1]| x.equals(x.map_words(&first)))?,
        };
        Ok(!self.in_any_invocation(same.into_iter().fold(self.builder.bool(false), |any, same| any | !same)))
    }

    fn cluster_size(&self, size: Option<Id>) -> Checked<u32> {
        let lanes = self.subgroup_lanes();
        size.map_or(Ok(lanes), |size| self.module.literal(size).map(|size| size.clamp(1, lanes)))
    }

    fn span(&self, operation: Operation<'_>) -> Checked<Span> {
        match GroupOperation::from_u32(operation.arguments.get(0)?) {
            Some(GroupOperation::Reduce | GroupOperation::ClusteredReduce) => {
                self.cluster_size(operation.arguments.optional(2)).map(Span::Cluster)
            }
            Some(GroupOperation::InclusiveScan) => Ok(Span::UpToOwn),
            Some(GroupOperation::ExclusiveScan) => Ok(Span::BeforeOwn),
            _ => Err(Fault::Unsupported("group operation")),
        }
    }

    fn group_arithmetic(&self, operation: Operation<'_>) -> Checked<Exprs<'b>> {
        let float = |identity, combine: fn(Float<'b>, Float<'b>) -> Float<'b>| {
            self.combine_each(operation, &|x: Float<'b>| x.constant(identity), &combine)
        };
        let int = |identity: u64, combine: &dyn Fn(Int<'b>, Int<'b>) -> Int<'b>| {
            self.combine_each(operation, &|x: Int<'b>| x.constant(identity), combine)
        };
        match operation.op {
            GroupNonUniformFAdd => float(0.0, |a, b| a + b),
            GroupNonUniformFMul => float(1.0, |a, b| a * b),
            GroupNonUniformFMin => float(f64::INFINITY, Float::min_number),
            GroupNonUniformFMax => float(f64::NEG_INFINITY, Float::max_number),
            GroupNonUniformIAdd => int(0, &|a, b| a + b),
            GroupNonUniformIMul => int(1, &|a, b| a * b),
            GroupNonUniformUMin => int(u64::MAX, &|a, b| a.min(b, false)),
            GroupNonUniformUMax => int(0, &|a, b| a.max(b, false)),
            GroupNonUniformSMin => self.combine_each(operation, &Int::signed_max, &|a, b| a.min(b, true)),
            GroupNonUniformSMax => self.combine_each(operation, &Int::signed_min, &|a, b| a.max(b, true)),
            GroupNonUniformBitwiseAnd | GroupNonUniformLogicalAnd => int(u64::MAX, &|a, b| a & b),
            GroupNonUniformBitwiseOr | GroupNonUniformLogicalOr => int(0, &|a, b| a | b),
            GroupNonUniformBitwiseXor | GroupNonUniformLogicalXor => int(0, &|a, b| a ^ b),
            _ => Err(Fault::Unsupported("instruction")),
        }
    }

    fn combine_each<N: Number<'b>>(
        &self,
        operation: Operation<'_>,
        identity: &dyn Fn(N) -> N,
        combine: &dyn Fn(N, N) -> N,
    ) -> Checked<Exprs<'b>> {
        let (span, components) = (self.span(operation)?, self.numbers::<N>(operation.arguments.get(1)?)?);
        let results: Numbers<N> = components.into_iter().map(|x| self.combine(span, x, identity(x), combine)).collect();
        self.words_of(operation.ty, &results)
    }

    /// Inactive lanes take part with the identity.
    fn combine<N: Number<'b>>(&self, span: Span, own: N, identity: N, combine: &dyn Fn(N, N) -> N) -> N {
        let (lane, lanes) = (self.builder.lane_index(), self.subgroup_lanes());
        let own = own.where_else(self.builder.active(), identity);
        let distances = |size: u32| (0..size.ilog2()).map(|step| 1u32 << step);
        let from_lane = |value: N, lane: Expr<'b>| value.map_words(&|word| word.shuffle(lane));
        let from_below = |value: N, distance: u32| {
            identity.where_else(self.index_in_subgroup().ult(distance), from_lane(value, lane - distance))
        };
        let scan = |start| distances(lanes).fold(start, |sum, distance| combine(from_below(sum, distance), sum));
        match span {
            Span::UpToOwn => scan(own),
            Span::BeforeOwn => scan(from_below(own, 1)),
            Span::Cluster(size) => {
                // With the far steps first, a subgroup of several vectors comes down to one at once.
                let total =
                    distances(size).rev().fold(own, |sum, distance| combine(sum, from_lane(sum, lane ^ distance)));
                if size == self.builder.lanes() { total.map_words(&Expr::in_lane_zero) } else { total }
            }
        }
    }
}
