//! The features that Kiln has.

use super::Feature::{self, *};

impl Feature {
    /// Most of the features that Kiln's version and extensions define are present, so this lists the others.
    pub fn is_supported(self) -> bool {
        !matches!(
            self,
            // Stages
            GeometryShader
                | TessellationShader
                | ShaderTessellationAndGeometryPointSize
                | MultiviewGeometryShader
                | MultiviewTessellationShader
                | PrimitiveTopologyPatchListRestart
                | TransformFeedbackPreservesProvokingVertex
                | PipelineStatisticsQuery
                // Memory and formats
                | SparseBinding
                | SparseResidencyBuffer
                | SparseResidencyImage2D
                | SparseResidencyImage3D
                | SparseResidency2Samples
                | SparseResidency4Samples
                | SparseResidency8Samples
                | SparseResidency16Samples
                | SparseResidencyAliased
                | ShaderResourceResidency
                | ProtectedMemory
                | BufferDeviceAddressCaptureReplay
                | BufferDeviceAddressMultiDevice
                | SamplerYcbcrConversion
                | TextureCompressionAstcHdr
                // Lines
                | SmoothLines
                | StippledRectangularLines
                | StippledBresenhamLines
                | StippledSmoothLines
                // State that is compiled into a pipeline's code
                | ExtendedDynamicState2LogicOp
                | ExtendedDynamicState2PatchControlPoints
        )
    }
}
