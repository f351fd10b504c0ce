//! Compiles one stage: its shader and the fixed function around it, as one kernel.

use std::fmt::Display;
use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::kernel::fragment::{Form, Shader, Summary};
use super::kernel::params::ShaderContext;
use super::kernel::{compute, fragment, geometry, mesh, ray, record, tessellation, vertex};
use super::{FragmentState, Interface, StageState, Variants};
use crate::abi::{Isa, MAX_LANES, PAIRED_LANES};
use crate::codegen::{self, Code, Kernel, Line};
use crate::ir::{self, Effort, Function};
use crate::lookup::Known;
use crate::resource::{Bindings, DescriptorSet};
use crate::shader::{self, Program};

/// A fragment kernel with more instructions than this spends little of its time on setup, so its second form would
/// cost more to compile than it saves.
const LARGEST_KERNEL_WITH_BLOCKS: usize = 500;

/// A pair of vectors takes twice as long to compile, and one loop of a long kernel says little about the rest.
const LARGEST_PAIRED_KERNEL: usize = 2000;

/// Machine code and what is needed to run it. Its serialized form is private to one build of the compiler.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CompiledStage {
    kernels: Vec<Code>,
    interface: Interface,
}

/// A compiled stage, mapped and ready to run.
pub struct Executable {
    pub kernel: Arc<Kernel>,
    /// The shader that the kernel of a fragment stage calls, if it was linked at a draw.
    pub body: Option<Arc<Kernel>>,
    /// A fragment stage's [`Form::Blocks`], if it has one, or the kernel that writes a mesh stage's records.
    pub second: Option<Kernel>,
    pub interface: Interface,
    pub(super) embedded_samplers: Option<Arc<DescriptorSet>>,
    /// `None` in a variant, and in a stage that gets no second compilation.
    pub variants: Option<Arc<Variants>>,
    /// What a fragment shader alone has been linked to.
    pub(super) links: Mutex<FxHashMap<FragmentState, Arc<Executable>>>,
}

/// Texts and figures for people who tune shaders.
pub struct Report {
    pub ir: String,
    pub disassembly: String,
    pub code_bytes: u64,
    pub instructions: u64,
    pub spill_bytes: u64,
}

#[derive(Debug, thiserror::Error)]
pub enum CompileError {
    #[error(transparent)]
    Shader(#[from] shader::Error),
    #[error("the stage has no shader")]
    NoShader,
}

/// Only a fragment stage can be without a shader. The result depends on nothing but the arguments and the build.
pub fn compile(shader: Option<&shader::Source>, state: &StageState, isa: Isa) -> Result<CompiledStage, CompileError> {
    compile_knowing(shader, state, isa, None)
}

/// With `known`, this is the second compilation. Its code is only good for descriptors with those facts.
pub fn compile_knowing(
    shader: Option<&shader::Source>,
    state: &StageState,
    isa: Isa,
    known: Option<&Known>,
) -> Result<CompiledStage, CompileError> {
    let (functions, mut interface) = optimized_kernels(shader, state, isa, known)?;
    interface.may_poll = shader.is_some_and(|shader| super::polling::may_poll(&shader.spirv));
    let heaps = shader.and_then(|shader| shader.layout.heaps.as_ref());
    interface.embedded_samplers = heaps.map(|heaps| heaps.embedded_samplers.clone()).unwrap_or_default();
    Ok(CompiledStage::generate(functions, interface, isa))
}

/// The fixed function of a fragment stage, as a kernel of `lanes` lanes that calls a shader with this summary.
pub fn compile_around(
    summary: Summary,
    lanes: u32,
    state: &FragmentState,
    isa: Isa,
) -> Result<CompiledStage, CompileError> {
    let mut interface = Interface { lanes, ..Interface::default() };
    let function = fragment::build(Some(Shader::Called(summary)), state, Form::Packed, &mut interface)?;
    let function = ir::optimize(function, Effort::Quick);
    interface.instructions = function.insts.len() as u32;
    Ok(CompiledStage::generate(vec![function], interface, isa))
}

/// Compiles like [`compile`], and describes the result.
pub fn report(shader: Option<&shader::Source>, state: &StageState, isa: Isa) -> Result<Report, CompileError> {
    let (functions, interface) = optimized_kernels(shader, state, isa, None)?;
    let ir = functions.iter().map(Function::to_string).collect::<Vec<_>>().join("\n");
    let stage = CompiledStage::generate(functions, interface, isa);
    let disassembly = stage.disassemble();
    Ok(Report {
        ir,
        code_bytes: stage.kernels.iter().map(|code| code.sizes().0 as u64).sum(),
        instructions: disassembly.lines().filter(|line| !line.is_empty()).count() as u64,
        spill_bytes: stage.kernels.iter().map(|code| code.sizes().1 as u64).sum(),
        disassembly,
    })
}

fn optimized_kernels(
    shader: Option<&shader::Source>,
    state: &StageState,
    isa: Isa,
    known: Option<&Known>,
) -> Result<(Vec<Function>, Interface), CompileError> {
    let observes_subgroups = shader.is_some_and(shader::Source::observes_subgroups);
    let program = shader.map(|source| Program::parse(source, known.cloned())).transpose()?;
    let lanes = program.as_ref().map_or(MAX_LANES as u32, |program| program.lanes);
    let (program, effort) = (program.as_ref(), if known.is_some() { Effort::Thorough } else { Effort::Quick });
    let (function, mut interface) = optimized_kernel(program, state, lanes, Form::Packed, effort)?;
    let Some(function) = function else { return Ok((vec![], interface)) };
    let pairs = isa == Isa::Avx512
        && !observes_subgroups
        && program.is_some_and(|program| can_pair(program, state))
        && function.insts.len() <= LARGEST_PAIRED_KERNEL
        && codegen::waits_on_itself(&function);
    // The two forms put different pixels together, which a shader that can see its subgroup would notice.
    let has_blocks =
        !observes_subgroups && (pairs || known.is_some() || function.insts.len() <= LARGEST_KERNEL_WITH_BLOCKS);
    let another =
        || optimized_kernel(program, state, if pairs { PAIRED_LANES as u32 } else { lanes }, Form::Blocks, effort);
    match state {
        StageState::Fragment(_) if has_blocks => {
            let (blocks, Interface { private_lines, .. }) = another()?;
            interface.private_lines = private_lines;
            Ok((std::iter::once(function).chain(blocks).collect(), interface))
        }
        StageState::Mesh => {
            let (program, outputs) = program.zip(interface.mesh.as_ref()).ok_or(CompileError::NoShader)?;
            let (records, layout) = mesh::build_records(program, outputs);
            Ok((vec![function, ir::optimize(records, effort)], Interface { records: layout, ..interface }))
        }
        StageState::Compute if pairs => another().map(|(function, interface)| (Vec::from_iter(function), interface)),
        _ => Ok((vec![function], interface)),
    }
}

/// A workgroup must fill pairs of vectors, and its rows must not be single ones, whose neighbouring accesses would become
/// gathers.
fn can_pair(program: &Program, state: &StageState) -> bool {
    let size = program.info.workgroup_size.map(|side| side as usize);
    match state {
        StageState::Fragment(_) => true,
        StageState::Compute => {
            size.iter().product::<usize>() % PAIRED_LANES == 0 && size[0] % PAIRED_LANES != MAX_LANES
        }
        _ => false,
    }
}

/// `None` for an unlinked fragment stage without a shader. Only a fragment stage has forms.
fn optimized_kernel(
    program: Option<&Program>,
    state: &StageState,
    lanes: u32,
    form: Form,
    effort: Effort,
) -> Result<(Option<Function>, Interface), CompileError> {
    let private_bytes = program.map_or(0, |program| program.info.private_bytes as usize * lanes as usize);
    let mut interface = Interface {
        lanes,
        private_lines: private_bytes.div_ceil(size_of::<Line>()),
        modes: program.map(|program| program.info.modes).unwrap_or_default(),
        ..Interface::default()
    };
    let function = match (state, program) {
        (StageState::Fragment(state), _) => fragment::build(program.map(Shader::Inline), state, form, &mut interface)?,
        (StageState::UnlinkedFragment, None) => return Ok((None, interface)),
        (_, None) => return Err(CompileError::NoShader),
        (StageState::Vertex(state), Some(program)) => vertex::build(program, state, &mut interface)?,
        (StageState::TessControl, Some(program)) => tessellation::build_control(program, &mut interface)?,
        (StageState::TessEvaluation, Some(program)) => tessellation::build_evaluation(program, &mut interface)?,
        (StageState::Geometry, Some(program)) => geometry::build(program, &mut interface)?,
        (StageState::Compute, Some(program)) => compute::build(program, &mut interface)?,
        (StageState::Task | StageState::Mesh, Some(program)) => mesh::build(program, &mut interface)?,
        (StageState::Ray(_), Some(program)) => ray::build(program)?,
        (StageState::UnlinkedFragment, Some(program)) => fragment::build_body(program, &mut interface)?,
    };
    if let Some(program) = program {
        interface.feedback = record::Feedback::new(&program.info.captures, &interface.records);
        interface.wanted = program.take_wanted();
    }
    let function = ir::optimize(function, effort);
    interface.instructions = function.insts.len() as u32;
    Ok((Some(function), interface))
}

impl CompiledStage {
    fn generate(functions: Vec<Function>, interface: Interface, isa: Isa) -> Self {
        Self { kernels: functions.into_iter().map(|function| Code::compile(function, isa)).collect(), interface }
    }

    /// Profilers show its kernels under `name`.
    pub fn load(&self, name: &dyn Display) -> std::io::Result<Executable> {
        let mut kernels = self.kernels.iter().map(|code| code.load(name));
        let kernel = kernels.next().ok_or(std::io::ErrorKind::InvalidData)??;
        let samplers = Some(&self.interface.embedded_samplers).filter(|samplers| !samplers.is_empty());
        let samplers = samplers.map(|samplers| DescriptorSet::of_samplers(samplers)).transpose();
        Ok(Executable {
            kernel: Arc::new(kernel),
            embedded_samplers: samplers.map_err(|_| std::io::ErrorKind::OutOfMemory)?.map(Arc::new),
            body: None,
            links: Mutex::default(),
            second: kernels.next().transpose()?,
            interface: self.interface.clone(),
            variants: None,
        })
    }

    pub fn disassemble(&self) -> String {
        self.kernels.iter().map(Code::disassemble).collect::<Vec<_>>().join("\n")
    }
}

impl Executable {
    /// What its parameters start with.
    pub fn context(&self, bindings: &Bindings, private_memory: &mut [Line]) -> ShaderContext {
        ShaderContext::new(bindings, self.embedded_samplers.as_deref(), private_memory)
    }

    /// The frame and the private memory of `subgroups` subgroups, cut from `memory`, which grows if it must.
    pub fn workspace<'m>(&self, memory: &'m mut Vec<Line>, subgroups: usize) -> (&'m mut [Line], &'m mut [Line]) {
        let frame_lines =
            subgroups * self.kernel.frame_lines().max(self.second.as_ref().map_or(0, Kernel::frame_lines));
        let lines = frame_lines + subgroups * self.interface.private_lines;
        if memory.len() < lines {
            memory.resize(lines, Line::default());
        }
        memory.split_at_mut(frame_lines)
    }
}
