//! `VK_KHR_pipeline_executable_properties`. Each stage is one executable.

use std::sync::OnceLock;

use ash::vk;

use crate::api::{Enumeration, Handle, c_string, slice_mut};
use crate::device::Device;
use crate::error::{Error, Result};
use crate::pipeline::{Binary, Report, StageSource, stage_name};

pub(super) struct ExecutableInfo {
    stage: vk::ShaderStageFlags,
    has_shader: bool,
    subgroup_size: u32,
    /// Kept only if the pipeline captures statistics or representations.
    details: Option<Box<(StageSource, OnceLock<Result<Report>>)>>,
}

impl ExecutableInfo {
    pub(super) fn new(binary: &Binary, subgroup_size: u32, keep_source: bool) -> Self {
        let source = keep_source.then(|| binary.source().ok()?.into_stage().ok()).flatten();
        Self {
            stage: binary.header().stage(),
            has_shader: binary.header().module().is_some(),
            subgroup_size,
            details: source.map(|source| Box::new((source, OnceLock::new()))),
        }
    }
}

/// Made when it is first asked for, so that a pipeline from a cache needs no compiling until then.
unsafe fn report<'a>(device: &Device, info: &vk::PipelineExecutableInfoKHR) -> Result<&'a Report> {
    let executable = info.pipeline.get().executables.get(info.executable_index as usize);
    let missing = || Error::new(vk::Result::ERROR_UNKNOWN, "the pipeline did not capture that executable");
    let (source, report) = executable.and_then(|executable| executable.details.as_deref()).ok_or_else(missing)?;
    let make = || source.report(device.pipelines.isa).map_err(|error| Error::new(vk::Result::ERROR_UNKNOWN, error));
    report.get_or_init(make).as_ref().map_err(Error::clone)
}

pub unsafe fn get_pipeline_executable_properties(
    device: &Device,
    info: &vk::PipelineInfoKHR,
    out: Enumeration<vk::PipelineExecutablePropertiesKHR>,
) -> vk::Result {
    let isa = device.pipelines.isa;
    out.fill(&info.pipeline.get().executables, |place, executable| {
        let name = stage_name(executable.stage);
        let content = if executable.has_shader { "shader with its fixed function" } else { "fixed function" };
        place.stages = if executable.has_shader { executable.stage } else { vk::ShaderStageFlags::empty() };
        place.name = c_string(name);
        place.description = c_string(&format!("The {name} {content}, for the {isa} tier"));
        place.subgroup_size = executable.subgroup_size;
    })
}

pub unsafe fn get_pipeline_executable_statistics(
    device: &Device,
    info: &vk::PipelineExecutableInfoKHR,
    out: Enumeration<vk::PipelineExecutableStatisticKHR>,
) -> Result<vk::Result> {
    let report = report(device, info)?;
    let statistics = [
        ("Code size", "Bytes of code", report.code_bytes),
        ("Instructions", "Instructions in the code, each counted once", report.instructions),
        ("Spill size", "Bytes of stack that hold values for which there is no register", report.spill_bytes),
    ];
    Ok(out.fill(statistics, |place, (name, description, value)| {
        place.name = c_string(name);
        place.description = c_string(description);
        place.format = vk::PipelineExecutableStatisticFormatKHR::UINT64;
        place.value.u64 = value;
    }))
}

pub unsafe fn get_pipeline_executable_internal_representations(
    device: &Device,
    info: &vk::PipelineExecutableInfoKHR,
    out: Enumeration<vk::PipelineExecutableInternalRepresentationKHR>,
) -> Result<vk::Result> {
    let report = report(device, info)?;
    let texts = [
        ("Lane IR", "The optimized IR of the shader and its fixed function", &report.ir),
        ("Disassembly", "The code that runs", &report.disassembly),
    ];
    let mut is_cut = false;
    let result = out.fill(texts, |place, (name, description, text)| {
        place.name = c_string(name);
        place.description = c_string(description);
        place.is_text = vk::TRUE;
        let needed = text.len() + 1;
        place.data_size = if place.p_data.is_null() { needed } else { place.data_size.min(needed) };
        is_cut |= place.data_size < needed;
        if let Some((end, start)) = slice_mut(place.p_data.cast::<u8>(), place.data_size).split_last_mut() {
            start.copy_from_slice(&text.as_bytes()[..start.len()]);
            *end = 0;
        }
    });
    Ok(if is_cut { vk::Result::INCOMPLETE } else { result })
}
