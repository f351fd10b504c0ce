//! Subgroup operations. A subgroup is the lanes of one vector.

use smallvec::smallvec;
use spirv::Op::*;
use spirv::{BuiltIn, GroupOperation};

use super::families::is_scoped_subgroup;
use super::value::Numbers;
use super::{Lowering, Operation};
use crate::ir::{Expr, Exprs, Type};
use crate::shader::error::{Checked, Fault};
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
        let (lane, zero) = (builder.lane_index(), builder.int(0));
        let in_quad = |predicate: Expr<'b>| (predicate.ballot() >> (lane & !3u32)) & 15;
        let result = match op {
            GroupNonUniformElect => lane.equals(lane.first()),
            GroupNonUniformAll | SubgroupAllKHR => (!predicate()?).ballot().equals(0),
            GroupNonUniformAny | SubgroupAnyKHR => predicate()?.ballot().differs(0),
            GroupNonUniformQuadAllKHR => in_quad(!predicate()?).equals(0),
            GroupNonUniformQuadAnyKHR => in_quad(predicate()?).differs(0),
            GroupNonUniformAllEqual | SubgroupAllEqualKHR => self.all_equal(operation)?,
            GroupNonUniformBallot | SubgroupBallotKHR => return Ok(smallvec![predicate()?.ballot(), zero, zero, zero]),
            GroupNonUniformInverseBallot => ((word(0)? >> lane) & 1).differs(0),
            GroupNonUniformBallotBitExtract => ((word(0)? >> word(1)?) & 1).differs(0),
            GroupNonUniformBallotBitCount => {
                let lanes = match self.span(operation)? {
                    Span::Cluster(_) => builder.int(self.all_lanes()),
                    Span::UpToOwn => self.lane_mask(BuiltIn::SubgroupLeMask),
                    Span::BeforeOwn => self.lane_mask(BuiltIn::SubgroupLtMask),
                };
                return self.words_of(operation.ty, &[self.int(word(1)? & lanes).count_ones()]);
            }
            GroupNonUniformBallotFindLSB => {
                return self.words_of(operation.ty, &[self.int(word(0)? & self.all_lanes()).lowest_bit()]);
            }
            GroupNonUniformBallotFindMSB => {
                return self.words_of(operation.ty, &[self.int(word(0)? & self.all_lanes()).highest_bit()]);
            }
            GroupNonUniformBroadcastFirst | SubgroupFirstInvocationKHR => {
                return self.move_words(arguments.get(0)?, &Expr::first);
            }
            GroupNonUniformBroadcast | SubgroupReadInvocationKHR | GroupNonUniformShuffle => {
                return from_lane(word(1)?);
            }
            GroupNonUniformShuffleXor => return from_lane(lane ^ word(1)?),
            GroupNonUniformShuffleUp => return from_lane(lane - word(1)?),
            GroupNonUniformShuffleDown => return from_lane(lane + word(1)?),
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
        let same = match self.module.scalar(self.value(operation.arguments.get(0)?)?.ty)?.class {
            Class::Float => self.map(operation, &|[x]: [Float<'b>; 1]| x.equals(x.map_words(&Expr::first)))?,
            _ => self.map(operation, &|[x]: [Int<'b>; 1]| x.equals(x.map_words(&Expr::first)))?,
        };
        Ok(same.into_iter().fold(self.builder.bool(false), |any, same| any | !same).ballot().equals(0))
    }

    fn cluster_size(&self, size: Option<Id>) -> Checked<u32> {
        let lanes = self.builder.lanes();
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
        let (lane, lanes) = (self.builder.lane_index(), self.builder.lanes());
        let own = own.where_else(self.builder.active(), identity);
        let distances = |size: u32| (0..size.ilog2()).map(|step| 1u32 << step);
        let from_lane = |value: N, lane: Expr<'b>| value.map_words(&|word| word.shuffle(lane));
        let from_below =
            |value: N, distance: u32| identity.where_else(lane.ult(distance), from_lane(value, lane - distance));
        let scan = |start| distances(lanes).fold(start, |sum, distance| combine(from_below(sum, distance), sum));
        match span {
            Span::UpToOwn => scan(own),
            Span::BeforeOwn => scan(from_below(own, 1)),
            Span::Cluster(size) => {
                let total = distances(size).fold(own, |sum, distance| combine(sum, from_lane(sum, lane ^ distance)));
                if size == lanes { total.map_words(&Expr::first) } else { total }
            }
        }
    }
}
