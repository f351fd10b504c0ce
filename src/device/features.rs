//! The features that Kiln has.

use ash::vk;

use super::Feature::{self, *};
use super::generated::FEATURE_STRUCTURES;
use crate::format::HAS_SPARSE_RESOURCES;

impl Feature {
    /// What the booleans of a feature structure mean, in order.
    pub fn of_structure(tag: vk::StructureType) -> Option<&'static [Self]> {
        FEATURE_STRUCTURES.iter().find(|(other, _)| *other == tag).map(|&(_, features)| features)
    }

    /// Most of the features that Kiln's version and extensions define are present, so this lists the others.
    pub fn is_supported(self) -> bool {
        if let SparseBinding
        | SparseResidencyBuffer
        | SparseResidencyImage2D
        | SparseResidencyImage3D
        | SparseResidencyAliased
        | ShaderResourceResidency
        | SparseImageFloat32Atomics
        | SparseImageFloat32AtomicAdd
        | SparseImageFloat32AtomicMinMax
        | SparseImageInt64Atomics = self
        {
            return HAS_SPARSE_RESOURCES;
        }
        !matches!(
            self,
            // Memory and formats
            SparseResidency2Samples
                | SparseResidency4Samples
                | SparseResidency8Samples
                | SparseResidency16Samples
                | ProtectedMemory
                | BufferDeviceAddressMultiDevice
                | DescriptorBufferCaptureReplay
                | DescriptorHeapCaptureReplay
                | UnifiedImageLayoutsVideo
                | TextureCompressionAstcHdr
                // Shaders
                | ShaderBufferFloat16Atomics
                | ShaderBufferFloat16AtomicAdd
                | ShaderBufferFloat16AtomicMinMax
                | ShaderSharedFloat16Atomics
                | ShaderSharedFloat16AtomicAdd
                | ShaderSharedFloat16AtomicMinMax
                // What belongs to extensions that Kiln lacks
                | FragmentShaderShadingRateInterlock
                | PrimitiveFragmentShadingRateMeshShader
                | ExtendedDynamicState3ConservativeRasterizationMode
                | ExtendedDynamicState3ExtraPrimitiveOverestimationSize
                | ExtendedDynamicState3ViewportWScalingEnable
                | ExtendedDynamicState3ViewportSwizzle
                | ExtendedDynamicState3CoverageToColorEnable
                | ExtendedDynamicState3CoverageToColorLocation
                | ExtendedDynamicState3CoverageModulationMode
                | ExtendedDynamicState3CoverageModulationTableEnable
                | ExtendedDynamicState3CoverageModulationTable
                | ExtendedDynamicState3CoverageReductionMode
                | ExtendedDynamicState3RepresentativeFragmentTestEnable
                | ExtendedDynamicState3ShadingRateImageEnable
        )
    }
}
