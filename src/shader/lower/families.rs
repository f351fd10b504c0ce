//! The large families of opcodes, each spelled out so that a search finds it.

use spirv::Op::{self, *};

pub fn is_image(op: Op) -> bool {
    matches!(
        op,
        SampledImage | Image | ImageSampleImplicitLod | ImageSampleExplicitLod | ImageSampleDrefImplicitLod
        | ImageSampleDrefExplicitLod | ImageSampleProjImplicitLod | ImageSampleProjExplicitLod
        | ImageSampleProjDrefImplicitLod | ImageSampleProjDrefExplicitLod | ImageFetch | ImageGather | ImageDrefGather
        | ImageRead | ImageQueryFormat | ImageQueryOrder | ImageQuerySizeLod | ImageQuerySize | ImageQueryLod
        | ImageQueryLevels | ImageQuerySamples
    )
}

pub fn is_sparse_image(op: Op) -> bool {
    matches!(
        op,
        ImageSparseSampleImplicitLod | ImageSparseSampleExplicitLod | ImageSparseSampleDrefImplicitLod
        | ImageSparseSampleDrefExplicitLod | ImageSparseSampleProjImplicitLod | ImageSparseSampleProjExplicitLod
        | ImageSparseSampleProjDrefImplicitLod | ImageSparseSampleProjDrefExplicitLod | ImageSparseFetch
        | ImageSparseGather | ImageSparseDrefGather | ImageSparseRead
    )
}

/// Their first argument is a scope.
pub fn is_scoped_subgroup(op: Op) -> bool {
    matches!(
        op,
        GroupNonUniformElect | GroupNonUniformAll | GroupNonUniformAny | GroupNonUniformAllEqual
        | GroupNonUniformBroadcast | GroupNonUniformBroadcastFirst | GroupNonUniformBallot
        | GroupNonUniformInverseBallot | GroupNonUniformBallotBitExtract | GroupNonUniformBallotBitCount
        | GroupNonUniformBallotFindLSB | GroupNonUniformBallotFindMSB | GroupNonUniformShuffle
        | GroupNonUniformShuffleXor | GroupNonUniformShuffleUp | GroupNonUniformShuffleDown | GroupNonUniformIAdd
        | GroupNonUniformFAdd | GroupNonUniformIMul | GroupNonUniformFMul | GroupNonUniformSMin | GroupNonUniformUMin
        | GroupNonUniformFMin | GroupNonUniformSMax | GroupNonUniformUMax | GroupNonUniformFMax
        | GroupNonUniformBitwiseAnd | GroupNonUniformBitwiseOr | GroupNonUniformBitwiseXor | GroupNonUniformLogicalAnd
        | GroupNonUniformLogicalOr | GroupNonUniformLogicalXor | GroupNonUniformQuadBroadcast
        | GroupNonUniformQuadSwap | GroupNonUniformRotateKHR
    )
}

pub fn is_unscoped_subgroup(op: Op) -> bool {
    matches!(
        op,
        GroupNonUniformQuadAllKHR | GroupNonUniformQuadAnyKHR | SubgroupBallotKHR | SubgroupFirstInvocationKHR
        | SubgroupReadInvocationKHR | SubgroupAllKHR | SubgroupAnyKHR | SubgroupAllEqualKHR
    )
}
