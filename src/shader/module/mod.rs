//! Reads what a module declares, as one entry point with one specialization sees it.

mod constants;
mod decorations;
pub mod instruction;
mod types;

use std::ops::Range;
use std::sync::Arc;

pub use decorations::Decorations;
pub use instruction::{HEADER_WORDS, Id, Instruction, Operands};
use rustc_hash::FxHashMap;
use spirv::{BuiltIn, Capability, ExecutionMode, ExecutionModel, Op, StorageClass};
pub use types::{Class, ImageType, Kind, MatrixLayout, PointerType, Scalar, Shape, Type};

use super::error::{Checked, Error, Fault, Limit};
use super::{Domain, Modes, RayStage, Source, Spacing, Stage};

#[derive(Clone, Copy)]
pub struct Variable {
    pub id: Id,
    pub pointer_type: Id,
    pub class: StorageClass,
    /// `None` for an untyped variable that names none.
    pub data_type: Option<Id>,
    pub initializer: Option<Id>,
}

#[derive(Default)]
pub struct EntryPoint {
    pub function: Id,
    pub interface: Vec<Id>,
    pub workgroup_size: [u32; 3],
    pub early_fragment_tests: bool,
    pub post_depth_coverage: bool,
    pub has_quads: bool,
    pub has_transform_feedback: bool,
    pub modes: Modes,
    /// The `FPFastMathMode` bits that its default for some type of float leaves out.
    pub forbidden_fast_math: u32,
}

#[derive(Default)]
pub struct Module {
    pub words: Arc<[u32]>,
    pub stage: Stage,
    subgroup_size: u32,
    pub entry: EntryPoint,
    pub decorations: decorations::DecorationTable,
    pub variables: FxHashMap<Id, Variable>,
    /// The words of each function, from `OpFunction` to `OpFunctionEnd`.
    pub functions: FxHashMap<Id, Range<usize>>,
    pub glsl_sets: Vec<Id>,
    capabilities: Vec<u32>,
    types: FxHashMap<Id, Type>,
    constants: FxHashMap<Id, constants::Constant>,
    constant_words: usize,
}

impl Module {
    pub fn parse(source: &Source) -> Result<Self, Error> {
        let words = &*source.spirv;
        if words.len() < instruction::HEADER_WORDS || words[0] != spirv::MAGIC_NUMBER {
            return Err(Error::NotSpirv);
        }
        Limit::ModuleBytes.check(size_of_val(words))?;
        let mut reader = Reader {
            module: Self {
                words: source.spirv.clone(),
                stage: source.stage,
                subgroup_size: source.subgroup_size,
                ..Self::default()
            },
            source,
            position: instruction::HEADER_WORDS,
            open_function: None,
            modes: Vec::new(),
            workgroup_size: None,
        };
        instruction::for_each(&words[instruction::HEADER_WORDS..], |instruction| reader.read(instruction))?;
        reader.finish()
    }

    pub fn has_capability(&self, capability: Capability) -> bool {
        self.capabilities.contains(&(capability as u32))
    }

    /// Reads `OpVariable` or `OpUntypedVariableKHR`.
    pub fn variable(&self, Instruction { op, operands }: Instruction<'_>) -> Checked<Variable> {
        let [pointer_type, id] = operands.first()?;
        let PointerType { class, pointee, .. } = self.pointer_type(pointer_type).ok_or(Fault::Mismatch)?;
        let (data_type, initializer) = match op {
            Op::Variable => (pointee, operands.optional(3)),
            _ => (operands.optional(3), operands.optional(4)),
        };
        Ok(Variable { id, pointer_type, class, data_type, initializer })
    }

    fn apply_mode(&mut self, Instruction { op, operands }: Instruction<'_>) -> Checked<()> {
        use ExecutionMode::*;
        let argument = |index: usize| match op {
            Op::ExecutionModeId => self.literal(operands.get(2 + index)?),
            _ => operands.get(2 + index),
        };
        let Some(mode) = ExecutionMode::from_u32(operands.get(1)?) else { return Ok(()) };
        let mut modes = self.entry.modes;
        match mode {
            LocalSize | LocalSizeId => self.entry.workgroup_size = [argument(0)?, argument(1)?, argument(2)?],
            EarlyFragmentTests => self.entry.early_fragment_tests = true,
            PostDepthCoverage => self.entry.post_depth_coverage = true,
            FPFastMathDefault => self.entry.forbidden_fast_math |= !argument(1)?,
            Xfb => self.entry.has_transform_feedback = true,
            OutputVertices => {
                let limit = match self.stage {
                    Stage::Geometry => Limit::GeometryVertices,
                    Stage::Mesh => Limit::MeshOutputs,
                    _ => Limit::PatchVertices,
                };
                limit.check(argument(0)?)?;
                modes.output_vertices = Some(argument(0)?.max(1));
            }
            OutputPrimitivesEXT => {
                Limit::MeshOutputs.check(argument(0)?)?;
                modes.output_primitives = Some(argument(0)?.max(1));
            }
            Invocations => {
                Limit::GeometryInvocations.check(argument(0)?)?;
                modes.invocations = Some(argument(0)?.max(1));
            }
            Triangles => modes.domain = Some(Domain::Triangles),
            Quads => modes.domain = Some(Domain::Quads),
            Isolines => modes.domain = Some(Domain::Isolines),
            SpacingEqual => modes.spacing = Some(Spacing::Equal),
            SpacingFractionalEven => modes.spacing = Some(Spacing::FractionalEven),
            SpacingFractionalOdd => modes.spacing = Some(Spacing::FractionalOdd),
            VertexOrderCw | VertexOrderCcw => modes.is_clockwise = Some(mode == VertexOrderCw),
            PointMode | OutputPoints => modes.output_corners = Some(1),
            OutputLineStrip | OutputLinesEXT => modes.output_corners = Some(2),
            OutputTriangleStrip | OutputTrianglesEXT => modes.output_corners = Some(3),
            DerivativeGroupQuadsKHR => self.entry.has_quads = true,
            DenormFlushToZero | RoundingModeRTZ => return Err(Fault::Unsupported("execution mode")),
            _ => {}
        }
        self.entry.modes = modes;
        Ok(())
    }
}

struct Reader<'m> {
    module: Module,
    source: &'m Source,
    position: usize,
    open_function: Option<(Id, usize)>,
    /// They may name constants, which come later.
    modes: Vec<Instruction<'m>>,
    workgroup_size: Option<[u32; 3]>,
}

impl<'m> Reader<'m> {
    fn read(&mut self, instruction: Instruction<'m>) -> Checked<()> {
        let Instruction { op, operands } = instruction;
        let (module, start) = (&mut self.module, self.position);
        self.position += 1 + operands.0.len();
        if let Some((id, start)) = self.open_function {
            if op == Op::FunctionEnd {
                module.functions.insert(id, start..self.position);
                self.open_function = None;
            }
            return Ok(());
        }
        match op {
            Op::Nop | Op::Extension | Op::MemoryModel => {}
            Op::Capability => module.capabilities.push(operands.get(0)?),
            Op::ExtInstImport if operands.skip(1).string().0 == b"GLSL.std.450" => {
                module.glsl_sets.push(operands.get(0)?);
            }
            Op::ExtInstImport => {}
            Op::EntryPoint => self.consider_entry_point(operands)?,
            Op::ExecutionMode | Op::ExecutionModeId => self.modes.push(instruction),
            Op::Variable | Op::UntypedVariableKHR => {
                let variable = module.variable(instruction)?;
                module.variables.insert(variable.id, variable);
            }
            Op::Function => self.open_function = Some((operands.get(1)?, start)),
            _ if op.is_annotation() => module.decorations.declare(instruction)?,
            _ if op.is_type() => module.declare_type(instruction)?,
            _ if op.is_constant() || op == Op::Undef => {
                module.declare_constant(instruction, &self.source.specialization)?;
                let id = operands.get(1)?;
                if module.decorations.of(id).built_in == Some(BuiltIn::WorkgroupSize as u32) {
                    self.workgroup_size = module.constant(id).map(|size| [0, 1, 2].map(|axis| size.word(axis)));
                }
            }
            _ => return Err(Fault::Unsupported("instruction outside a function")),
        }
        Ok(())
    }

    fn consider_entry_point(&mut self, operands: Operands<'_>) -> Checked<()> {
        let wanted = match self.source.stage {
            Stage::Vertex => ExecutionModel::Vertex,
            Stage::TessControl => ExecutionModel::TessellationControl,
            Stage::TessEvaluation => ExecutionModel::TessellationEvaluation,
            Stage::Geometry => ExecutionModel::Geometry,
            Stage::Fragment => ExecutionModel::Fragment,
            Stage::Compute => ExecutionModel::GLCompute,
            Stage::Task => ExecutionModel::TaskEXT,
            Stage::Mesh => ExecutionModel::MeshEXT,
            Stage::Ray(RayStage::Generation) => ExecutionModel::RayGenerationKHR,
            Stage::Ray(RayStage::AnyHit) => ExecutionModel::AnyHitKHR,
            Stage::Ray(RayStage::ClosestHit) => ExecutionModel::ClosestHitKHR,
            Stage::Ray(RayStage::Miss) => ExecutionModel::MissKHR,
            Stage::Ray(RayStage::Intersection) => ExecutionModel::IntersectionKHR,
            Stage::Ray(RayStage::Callable) => ExecutionModel::CallableKHR,
        };
        let ([model, function], (name, interface)) = (operands.first()?, operands.skip(2).string());
        if model == wanted as u32 && name == self.source.entry_point.as_bytes() {
            self.module.entry = EntryPoint { function, interface: interface.0.to_vec(), ..EntryPoint::default() };
        }
        Ok(())
    }

    fn finish(self) -> Result<Module, Error> {
        let mut module = self.module;
        let function = module.entry.function;
        if function == 0 || !module.functions.contains_key(&function) {
            return Err(Error::NoEntryPoint { stage: self.source.stage, name: self.source.entry_point.clone() });
        }
        for mode in self.modes.into_iter().filter(|mode| mode.operands.optional(0) == Some(function)) {
            module.apply_mode(mode).map_err(|fault| mode.blame(fault))?;
        }
        module.entry.workgroup_size =
            self.workgroup_size.unwrap_or(module.entry.workgroup_size).map(|size| size.max(1));
        Ok(module)
    }
}
