//! How subgroups lie in a vector.
//!
//! A vector is usually one subgroup, or the first part of one whose other invocations are inactive. Only subgroups of four
//! share a vector, as its quads.

use spirv::BuiltIn;

use super::Lowering;
use crate::ir::Expr;
use crate::shader::number::Int;

impl<'b> Lowering<'_, 'b> {
    /// The lanes that one subgroup has.
    pub fn subgroup_lanes(&self) -> u32 {
        self.program.subgroup_size.min(self.builder.lanes())
    }

    pub fn subgroups_in_vector(&self) -> u32 {
        self.builder.lanes() / self.subgroup_lanes()
    }

    pub fn index_in_subgroup(&self) -> Expr<'b> {
        self.builder.lane_index() & (self.subgroup_lanes() - 1)
    }

    fn first_lane_of_subgroup(&self) -> Expr<'b> {
        self.builder.lane_index() & (self.builder.lanes() - self.subgroup_lanes())
    }

    /// The lane of the subgroup's invocation with this index.
    pub fn lane_of(&self, index: Expr<'b>) -> Expr<'b> {
        match self.subgroups_in_vector() {
            1 => index,
            _ => (index & (self.subgroup_lanes() - 1)) | self.first_lane_of_subgroup(),
        }
    }

    /// A bit for each invocation of a subgroup, in as many words as that takes.
    pub fn all_invocations(&self) -> Int<'b> {
        let size = self.program.subgroup_size;
        self.int(self.builder.int(0)).resize(size.max(32), false).constant(u64::MAX >> (64 - size))
    }

    /// The active invocations of the subgroup in which `condition` holds.
    pub fn ballot(&self, condition: Expr<'b>) -> Int<'b> {
        let all = self.all_invocations();
        if self.builder.lanes() > 32 {
            let is_low = self.builder.lane_index().ult(32);
            return Int::from_pair([is_low, !is_low].map(|half| (condition & half).ballot()), self.context);
        }
        match self.subgroups_in_vector() {
            1 => self.int(condition.ballot()).resize(all.bits, false),
            _ => self.int(condition.ballot() >> self.first_lane_of_subgroup()) & all,
        }
    }

    /// Whether `condition` holds in an active invocation of the subgroup.
    pub fn in_any_invocation(&self, condition: Expr<'b>) -> Expr<'b> {
        if self.subgroups_in_vector() == 1 { condition.ballot() } else { self.ballot(condition).low }.differs(0)
    }

    /// The `I32` or `F32` of the subgroup's lowest active invocation.
    pub fn in_first_invocation(&self, word: Expr<'b>) -> Expr<'b> {
        match self.subgroups_in_vector() {
            1 => word.first(),
            _ => word.shuffle(self.lane_of(self.ballot(self.builder.bool(true)).lowest_bit().low)),
        }
    }

    /// The invocations whose index compares with this one's as the built-in's name says.
    pub fn invocation_mask(&self, built_in: BuiltIn) -> Int<'b> {
        let all = self.all_invocations();
        let own = all.constant(1).shift_left(self.int(self.index_in_subgroup()));
        let below = own - all.constant(1);
        match built_in {
            BuiltIn::SubgroupLtMask => below,
            BuiltIn::SubgroupLeMask => below | own,
            BuiltIn::SubgroupGeMask => all & !below,
            BuiltIn::SubgroupGtMask => all & !(below | own),
            _ => own,
        }
    }

    /// The four words in which SPIR-V holds a set of invocations.
    pub fn ballot_words(&self, set: Int<'b>) -> [Expr<'b>; 4] {
        let ([low, high], zero) = (set.resize(64, false).pair(), self.builder.int(0));
        [low, high, zero, zero]
    }
}
