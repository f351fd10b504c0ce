//! Pipeline creation: each stage comes from a binary, from a cache or from the compiler.

mod library;
mod rays;
mod request;
mod restore;

use std::cmp;
use std::sync::Arc;
use std::time::{Duration, Instant};

use ash::vk;
pub use library::{Library, graphics_stages};
use parking_lot::Mutex;
pub use rays::RayLibrary;
pub use request::{GroupRequest, Kind, PipelineRequest, RayRequest, ShaderCode, ShaderRequest, StageRequest};

use super::{DEVICE_ID, Instance, VENDOR_ID};
use crate::abi::{Isa, subgroup_size};
use crate::cache::{InternalCache, Origin, PipelineCache, PipelineCacheHeader};
use crate::error::Error;
use crate::log::{Log, Topic};
use crate::pipeline::{
    Binary, BinaryError, CompileError, EmbeddedSource, Executable, GraphicsPipeline, GraphicsProgram, GroupHandle, Key,
    Output, Pipeline, StageSource, StageState, VariantStore,
};

use crate::shader::Stage;
use crate::workers::Workers;

#[derive(Debug, thiserror::Error)]
pub enum PipelineError {
    #[error("it would have to be compiled")]
    CompileRequired,
    #[error("it takes {expected} binaries, and was given {found}")]
    BinaryCount { expected: usize, found: usize },
    #[error("the binary for its {0} stage belongs to another pipeline")]
    WrongBinary(&'static str),
    #[error("it has no {0} shader")]
    NoShader(&'static str),
    #[error("a binary is unusable: {0}")]
    Binary(#[from] BinaryError),
    #[error("its {0} stage does not compile: {1}")]
    Compile(&'static str, CompileError),
}

impl From<PipelineError> for Error {
    fn from(error: PipelineError) -> Self {
        let code = match error {
            PipelineError::CompileRequired => return vk::Result::PIPELINE_COMPILE_REQUIRED.into(),
            PipelineError::Binary(BinaryError::Map(_)) => vk::Result::ERROR_OUT_OF_HOST_MEMORY,
            PipelineError::Compile(..) => vk::Result::ERROR_UNKNOWN,
            _ => vk::Result::ERROR_INITIALIZATION_FAILED,
        };
        Self::new(code, format_args!("cannot create the pipeline: {error}"))
    }
}

pub enum Product {
    Pipeline(Pipeline),
    Library(Box<Library>),
    RayLibrary(RayLibrary),
    Shader(Arc<Executable>),
}

pub struct CreatedPipeline {
    pub product: Product,
    pub stages: Vec<CreatedStage>,
    /// By stage.
    pub subgroup_sizes: Vec<u32>,
    pub group_handles: Vec<GroupHandle>,
}

pub struct CreatedStage {
    /// For this build and tier.
    pub binary: Arc<Binary>,
    pub origin: Origin,
    pub duration: Duration,
}

/// A stage on its way.
enum Slot {
    Done(Result<CreatedStage, PipelineError>),
    Pending(StageSource),
}

pub struct PipelineFactory {
    pub isa: Isa,
    pub global_key: Key,
    threads: usize,
    /// `None` if the application has disabled it.
    internal: Option<Arc<InternalCache>>,
    log: Log,
}

impl PipelineFactory {
    pub fn new(Instance { config, cache, log, .. }: &Instance, disable_internal_cache: bool) -> Self {
        let internal = (!disable_internal_cache).then(|| cache.clone());
        Self {
            isa: config.isa,
            global_key: Key::global(config.isa),
            threads: config.threads,
            internal,
            log: log.clone(),
        }
    }

    /// The `pipelineCacheUUID` of a tier: the start of its global key.
    pub fn cache_uuid(isa: Isa) -> [u8; vk::UUID_SIZE] {
        bytemuck::cast::<_, [_; 2]>(Key::global(isa))[0]
    }

    pub fn variant_store(&self) -> Option<Arc<dyn VariantStore>> {
        Some(self.internal.clone()?)
    }

    /// Never fails: what is damaged in `data`, or from another build or tier, is left out.
    pub fn new_cache(&self, data: &[u8]) -> PipelineCache {
        PipelineCache::new(PipelineCacheHeader::new(VENDOR_ID, DEVICE_ID, Self::cache_uuid(self.isa)), data, &self.log)
    }

    /// Equal in every process of this build and tier for requests that give the same code. It compiles nothing.
    pub fn key(&self, request: &PipelineRequest) -> Key {
        Key::pipeline(&self.stage_keys(request).collect::<Vec<_>>())
    }

    /// The pipeline's binaries, if the internal cache has them all.
    pub fn probe(&self, request: &PipelineRequest) -> Option<Vec<Arc<Binary>>> {
        self.stage_keys(request).map(|key| Some(self.internal.as_ref()?.find(key)?.0)).collect()
    }

    fn stage_keys(&self, request: &PipelineRequest) -> impl Iterator<Item = Key> {
        request.stages.iter().map(|stage| stage.recipe().key(self.global_key))
    }

    /// The stages that no cache holds compile in parallel.
    pub fn create(
        &self,
        requests: &[&PipelineRequest],
        cache: Option<&PipelineCache>,
    ) -> Vec<Result<CreatedPipeline, PipelineError>> {
        let cache_for = |request: &PipelineRequest| cache.filter(|_| request.binaries.is_empty());
        let mut pipelines: Vec<_> = requests.iter().map(|request| self.look_up(request, cache_for(request))).collect();
        self.compile_pending(pipelines.iter_mut().flatten().flatten());
        let pipelines = requests.iter().zip(pipelines);
        pipelines.map(|(request, slots)| self.link(request, slots?, cache_for(request))).collect()
    }

    fn look_up(&self, request: &PipelineRequest, cache: Option<&PipelineCache>) -> Result<Vec<Slot>, PipelineError> {
        let (expected, found) = (request.stages.len(), request.binaries.len());
        if found != 0 && found != expected {
            return Err(PipelineError::BinaryCount { expected, found });
        }
        let lacks_shader = |stage: &&StageRequest| stage.shader.is_none() && stage.state.stage() != Stage::Fragment;
        if let Some(stage) = request.stages.iter().find(lacks_shader) {
            return Err(PipelineError::NoShader(stage.state.name()));
        }
        let stages = request.stages.iter().enumerate();
        stages
            .map(|(index, stage)| match self.look_up_stage(stage, request.binaries.get(index), cache)? {
                Slot::Pending(_) if !request.may_compile => Err(PipelineError::CompileRequired),
                slot => Ok(slot),
            })
            .collect()
    }

    fn look_up_stage(
        &self,
        stage: &StageRequest,
        offered: Option<&Arc<Binary>>,
        cache: Option<&PipelineCache>,
    ) -> Result<Slot, PipelineError> {
        let start = Instant::now();
        let done = |(binary, origin)| Ok(Slot::Done(Ok(CreatedStage { binary, origin, duration: start.elapsed() })));
        let source = match offered {
            Some(binary) => {
                restore::check(binary, stage)?;
                let header = binary.header();
                if header.global_key == self.global_key {
                    return done((binary.clone(), Origin::Binary));
                }
                let (key, tier, build) = (binary.key(), header.tier(), header.build_id);
                self.log.info(
                    Topic::Pipeline,
                    format_args!(
                        "binary {key:.16} is for tier {tier} of build {build:.16}: recompiling its embedded source"
                    ),
                );
                restore::source(binary, stage)?
            }
            None => match &stage.from_library {
                Some(binary) if binary.header().stage_key == stage.recipe().key(self.global_key) => {
                    return done((binary.clone(), Origin::Library));
                }
                Some(binary) => restore::source(binary, stage)?,
                None => StageSource::new(stage.recipe(), stage.module()),
            },
        };
        let key = source.recipe.key(self.global_key);
        let from_application = cache.and_then(|cache| Some((cache.find(key)?, Origin::PipelineCache)));
        match from_application.or_else(|| self.internal.as_ref()?.find(key)) {
            Some(found) => done(found),
            None if matches!(stage.shader, Some(ShaderRequest { code: ShaderCode::Identifier(_), .. })) => {
                Err(PipelineError::CompileRequired)
            }
            None => Ok(Slot::Pending(source)),
        }
    }

    /// Uses threads of its own, since the device's workers may be busy with a long draw.
    fn compile_pending<'a>(&self, slots: impl Iterator<Item = &'a mut Slot>) {
        let size = |slot: &Slot| match slot {
            Slot::Pending(source) => Some(source.spirv.len()),
            Slot::Done(_) => None,
        };
        let mut pending: Vec<_> = slots.filter(|slot| size(slot).is_some()).collect();
        pending.sort_by_key(|slot| cmp::Reverse(size(slot)));
        let pending: Vec<_> = pending.into_iter().map(Mutex::new).collect();
        let log = self.log.for_one_command();
        Workers::new(self.threads.min(pending.len())).run(pending.len(), |_, index| {
            let slot = &mut **pending[index].lock();
            if let Slot::Pending(source) = slot {
                *slot = Slot::Done(self.compile(source, &log));
            }
        });
        log.deliver_backlog();
    }

    fn compile(&self, source: &StageSource, log: &Log) -> Result<CreatedStage, PipelineError> {
        let start = Instant::now();
        let compile = || Binary::compile(source, self.isa);
        let result = match &self.internal {
            Some(internal) => internal.compile_once(source.recipe.key(self.global_key), log, compile),
            None => compile().map(|binary| (Arc::new(binary), Origin::Compiler)),
        };
        let (binary, origin) = result.map_err(|error| PipelineError::Compile(source.recipe.state.name(), error))?;
        Ok(CreatedStage { binary, origin, duration: start.elapsed() })
    }

    fn link(
        &self,
        request: &PipelineRequest,
        slots: Vec<Slot>,
        cache: Option<&PipelineCache>,
    ) -> Result<CreatedPipeline, PipelineError> {
        let (mut stages, mut executables) = (Vec::new(), Vec::new());
        for (slot, requested) in slots.into_iter().zip(&request.stages) {
            let Slot::Done(stage) = slot else { unreachable!("every pending stage was compiled") };
            let (mut stage, start) = (stage?, Instant::now());
            // A library maps its code too, so that linking need not.
            if requested.shader.is_some() || requested.state != StageState::UnlinkedFragment {
                executables.push((requested.state.stage(), stage.binary.executable()?));
            }
            stage.duration += start.elapsed();
            if let Some(cache) = cache {
                cache.insert(stage.binary.clone());
            }
            let (name, key) = (requested.state.name(), stage.binary.header().stage_key);
            self.log.info(
                Topic::Pipeline,
                format_args!("{name} stage {key:.16}: {} in {:.1?}", stage.origin, stage.duration),
            );
            self.dump(&stage.binary);
            stages.push(stage);
        }
        let find = |wanted| {
            executables.iter().find(|(stage, _)| *stage == wanted).map(|(_, code)| Arc::<Executable>::clone(code))
        };
        let mut group_handles = vec![];
        let product = match &request.kind {
            Kind::Rays(rays) => {
                let product;
                (product, group_handles) = rays.link(request, &stages, &executables);
                product
            }
            Kind::Graphics(state) if request.is_library => {
                Product::Library(Box::new(Library::new(*state.clone(), request, &stages)))
            }
            Kind::Graphics(state) => {
                let is_unlinked = request.stages.iter().any(|stage| stage.state == StageState::UnlinkedFragment);
                let output = if is_unlinked { Output::OfPipeline(state.formats) } else { Output::Linked };
                let program = Arc::new(GraphicsProgram::new(find, output).ok_or(PipelineError::NoShader("vertex"))?);
                Product::Pipeline(Pipeline::Graphics(Arc::new(GraphicsPipeline { program, state: *state.clone() })))
            }
            Kind::Shader => Product::Shader(executables[0].1.clone()),
            Kind::Compute => {
                Product::Pipeline(Pipeline::Compute(find(Stage::Compute).ok_or(PipelineError::NoShader("compute"))?))
            }
        };
        let required = request.stages.iter().map(|stage| stage.shader.as_ref()?.required_subgroup_size);
        Ok(CreatedPipeline { product, stages, group_handles, subgroup_sizes: required.map(subgroup_size).collect() })
    }

    /// Logs a stage's IR and disassembly if `KILN_LOG` asks for them, wherever the stage came from.
    fn dump(&self, binary: &Binary) {
        if (self.log.is_on(Topic::Ir) || self.log.is_on(Topic::Asm))
            && let Ok(source) = binary.source().and_then(EmbeddedSource::into_stage)
            && let Ok(report) = source.report(self.isa)
        {
            let (name, key) = (source.recipe.state.name(), binary.header().stage_key);
            for (topic, text) in [(Topic::Ir, report.ir), (Topic::Asm, report.disassembly)] {
                self.log.info(topic, format_args!("{name} stage {key:.16}:\n{text}"));
            }
        }
    }
}
