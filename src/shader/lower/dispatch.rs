//! Sends each instruction to the code that lowers it.

use spirv::FPFastMathMode;
use spirv::Op::*;
use spirv::StorageClass::PhysicalStorageBuffer;

use super::families::{is_image, is_scoped_subgroup, is_sparse_image, is_unscoped_subgroup};
use super::{Lowering, Operation, ray_query, value};
use crate::ir::Exprs;
use crate::shader::error::{Checked, Fault};
use crate::shader::module::{Id, Instruction};
use crate::shader::usage::is_read_modify_write;

impl<'p, 'b> Lowering<'p, 'b> {
    pub fn instruction(&mut self, instruction: Instruction<'p>) -> Checked<()> {
        let Instruction { op, operands } = instruction;
        if !instruction.has_result() {
            return self.statement(instruction);
        }
        let ([ty, id], arguments) = (operands.first()?, operands.skip(2));
        let operation = Operation { op, ty, id, arguments };
        let fast_math = self.fast_math(id);
        self.context.contract = fast_math.contains(FPFastMathMode::ALLOW_CONTRACT);
        self.context.orders_zeros = !fast_math.contains(FPFastMathMode::NSZ);
        let pointer = match op {
            Variable | UntypedVariableKHR => return self.declare(&self.module.variable(instruction)?),
            FunctionCall => return self.enter(arguments.get(0)?, id, arguments.skip(1)),
            CopyObject | ExpectKHR => return self.define(id, self.value(arguments.get(0)?)?),
            AccessChain | InBoundsAccessChain | PtrAccessChain | InBoundsPtrAccessChain => {
                self.access_chain(operation)?
            }
            UntypedAccessChainKHR | UntypedInBoundsAccessChainKHR => self.access_chain(operation)?,
            UntypedPtrAccessChainKHR | UntypedInBoundsPtrAccessChainKHR => self.access_chain(operation)?,
            ImageTexelPointer | UntypedImageTexelPointerEXT => self.texel_pointer(operation)?,
            BufferPointerEXT => self.buffer_in_heap(operation)?,
            Bitcast if self.module.pointer_type(ty).is_some_and(|pointer| pointer.class != PhysicalStorageBuffer) => {
                self.pointer(arguments.get(0)?)?
            }
            _ => {
                let words = self.operation(operation)?;
                return self.define_words(id, ty, words);
            }
        };
        self.define(id, pointer.into_value(ty))
    }

    /// The liberties that the float operation with this result allows.
    pub fn fast_math(&self, id: Id) -> FPFastMathMode {
        let decorations = self.module.decorations.of(id);
        let bits = decorations.fast_math.unwrap_or(!self.module.entry.forbidden_fast_math);
        let allowed = FPFastMathMode::from_bits_retain(bits);
        if decorations.no_contraction { allowed & FPFastMathMode::NSZ } else { allowed }
    }

    fn statement(&mut self, Instruction { op, operands }: Instruction<'p>) -> Checked<()> {
        match op {
            Store => self.store(self.pointer(operands.get(0)?)?, &self.data(operands.get(1)?)?),
            CopyMemory => self.copy_memory(operands),
            CopyMemorySized => self.copy_bytes(operands),
            AtomicStore => self.atomic(AtomicStore, self.data(operands.get(3)?)?.ty, operands).map(drop),
            CooperativeMatrixStoreKHR => self.store_matrix(operands),
            RayQueryInitializeKHR | RayQueryTerminateKHR => self.change_query(op, operands),
            RayQueryConfirmIntersectionKHR | RayQueryGenerateIntersectionKHR => self.change_query(op, operands),
            TraceRayKHR => self.trace_ray(operands),
            ExecuteCallableKHR => self.execute_callable(operands),
            IgnoreIntersectionKHR | TerminateRayKHR => self.judge(op),
            ImageWrite => self.write_image(operands),
            ControlBarrier => self.control_barrier(operands),
            MemoryBarrier => self.memory_barrier(operands),
            EmitVertex | EndPrimitive | EmitStreamVertex | EndStreamPrimitive => self.extend_strip(op, operands),
            SetMeshOutputsEXT | EmitMeshTasksEXT => self.set_counts(op, operands),
            ReturnValue => self.return_value(operands.get(0)?),
            Kill | TerminateInvocation => self.kill(),
            DemoteToHelperInvocation => self.demote(),
            // One worker shades a pixel's fragments, in drawing order, and never two of them in one vector.
            BeginInvocationInterlockEXT | EndInvocationInterlockEXT => Ok(()),
            // The steps say what branches do, and the rest are hints.
            Nop | AssumeTrueKHR | UntypedPrefetchKHR => Ok(()),
            _ if op.is_control_flow() => Ok(()),
            _ => Err(Fault::Unsupported("instruction")),
        }
    }

    fn operation(&mut self, operation: Operation<'p>) -> Checked<Exprs<'b>> {
        let Operation { op, ty, id, arguments } = operation;
        match op {
            Load => self.load(self.pointer(arguments.get(0)?)?.accessed_with(arguments.optional(1)), ty),
            Undef => self.literal_words(ty, &|_| 0),
            Phi => Ok(value::fetch(self.builder, self.phis.get(&id).ok_or(Fault::Undefined(id))?)),
            ExtInst if self.module.glsl_sets.contains(&arguments.get(0)?) => self.glsl(operation),
            ExtInst => Err(Fault::Unsupported("extended instruction set")),
            ArrayLength | UntypedArrayLengthKHR => self.array_length(operation),
            PtrEqual | PtrNotEqual | PtrDiff => self.compare_pointers(operation),
            IsHelperInvocationEXT => self.words_of(ty, &[!self.alive()]),
            ReadClockKHR => Ok(self.read_clock()),
            CooperativeMatrixLoadKHR => self.load_matrix(operation),
            CooperativeMatrixMulAddKHR => self.multiply_matrices(operation),
            CooperativeMatrixLengthKHR => self.words_of(ty, &[self.int(self.builder.int(self.module.matrix_length()))]),
            Bitcast => self.bitcast(operation),
            Select => self.select(operation),
            CopyLogical | CompositeConstructReplicateEXT => self.composite(operation),
            AtomicLoad => self.atomic(op, ty, arguments),
            ImageSparseTexelsResident => {
                self.words_of(ty, &[self.data(operation.arguments.get(0)?)?.word()?.equals(0)])
            }
            VectorExtractDynamic | VectorInsertDynamic | VectorShuffle => self.composite(operation),
            CompositeConstruct | CompositeExtract | CompositeInsert => self.composite(operation),
            VectorTimesMatrix | MatrixTimesVector | MatrixTimesMatrix => self.linear(operation),
            OuterProduct | Dot | Transpose => self.linear(operation),
            SDot | UDot | SUDot | SDotAccSat | UDotAccSat | SUDotAccSat => self.integer_dot(operation),
            DPdx | DPdxFine | DPdxCoarse | DPdy | DPdyFine | DPdyCoarse => self.derivative(operation),
            Fwidth | FwidthFine | FwidthCoarse => self.derivative(operation),
            ReportIntersectionKHR => self.report_intersection(operation),
            ConvertUToAccelerationStructureKHR => Ok(self.data(arguments.get(0)?)?.words),
            _ if op == RayQueryProceedKHR || ray_query::item_of(op).is_some() => self.ask_query(operation),
            _ if is_read_modify_write(op) => self.atomic(op, ty, arguments),
            _ if is_image(op) => self.image(operation),
            _ if is_sparse_image(op) => self.sparse_image(operation),
            _ if is_scoped_subgroup(op) || is_unscoped_subgroup(op) => self.subgroup(operation),
            _ => self.arithmetic(operation),
        }
    }
}
