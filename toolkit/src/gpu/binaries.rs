//! Saving a pipeline as binaries and making it again from them, on a device with `Options::binaries`.

use std::ffi::CStr;
use std::{mem, ptr};

use ash::prelude::VkResult;
use ash::vk;
use serde::{Deserialize, Serialize};

use super::{Bindings, Gpu, Graphics, Pipeline, Rays};
use crate::generated::*;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Binary {
    pub key: Vec<u8>,
    pub data: Vec<u8>,
}

/// Either kind of pipeline that can be saved.
#[derive(Clone, Copy)]
pub enum Description<'a> {
    Graphics(&'a Graphics),
    Rays(&'a Rays),
}

impl Description<'_> {
    pub fn create(self, gpu: &Gpu) -> Pipeline {
        match self {
            Self::Graphics(graphics) => gpu.graphics(graphics),
            Self::Rays(rays) => gpu.rays(rays),
        }
    }

    pub fn capture(self, gpu: &Gpu) -> VkResult<(Pipeline, Vec<Binary>)> {
        match self {
            Self::Graphics(graphics) => gpu.capture(graphics),
            Self::Rays(rays) => gpu.capture_rays(rays),
        }
    }

    pub fn restore(self, gpu: &Gpu, binaries: &[Binary]) -> VkResult<Pipeline> {
        match self {
            Self::Graphics(graphics) => gpu.restore(graphics, binaries),
            Self::Rays(rays) => gpu.restore_rays(rays, binaries),
        }
    }
}

fn bytes_of(key: &PipelineBinaryKeyKHR) -> Vec<u8> {
    key.key[..key.key_size as usize].to_vec()
}

impl Gpu {
    /// The key that says for which driver build and settings binaries were made.
    pub fn global_key(&self) -> Vec<u8> {
        let mut key = PipelineBinaryKeyKHR::default();
        // SAFETY: the type is this command's, and a null create info asks for the global key.
        let result = unsafe {
            self.command::<PFN_vkGetPipelineKeyKHR>(c"vkGetPipelineKeyKHR")(self.device.handle(), ptr::null(), &mut key)
        };
        result.result().expect("vkGetPipelineKeyKHR");
        bytes_of(&key)
    }

    /// Creates a pipeline and returns its binaries with it.
    pub fn capture(&self, graphics: &Graphics) -> VkResult<(Pipeline, Vec<Binary>)> {
        graphics.with_info(self, |info| self.capture_info(info, graphics.bindings))
    }

    pub fn capture_info(
        &self,
        info: vk::GraphicsPipelineCreateInfo,
        bindings: Bindings,
    ) -> VkResult<(Pipeline, Vec<Binary>)> {
        let flags = vk::PipelineCreateFlags2KHR::from_raw(info.flags.as_raw().into());
        let mut flags =
            vk::PipelineCreateFlags2CreateInfoKHR::default().flags(flags | PIPELINE_CREATE_2_CAPTURE_DATA_BIT_KHR);
        self.with_its_binaries(self.try_graphics(info.push_next(&mut flags), bindings)?)
    }

    pub fn capture_rays(&self, rays: &Rays) -> VkResult<(Pipeline, Vec<Binary>)> {
        self.with_its_binaries(rays.with_info(self, |info| {
            let mut flags =
                vk::PipelineCreateFlags2CreateInfoKHR::default().flags(PIPELINE_CREATE_2_CAPTURE_DATA_BIT_KHR);
            self.try_rays(info.push_next(&mut flags), rays.bindings)
        })?)
    }

    fn with_its_binaries(&self, pipeline: Pipeline) -> VkResult<(Pipeline, Vec<Binary>)> {
        let source = PipelineBinaryCreateInfoKHR { pipeline: pipeline.handle, ..Default::default() };
        // SAFETY: the pipeline was made with the capture flag.
        let binaries = unsafe {
            self.with_binaries(&source, None, |handles| handles.iter().map(|&it| self.data_of(it)).collect())
        }?;
        Ok((pipeline, binaries))
    }

    /// Creates the pipeline that gave `binaries`. It does not pass the shaders of `graphics` to the driver.
    pub fn restore(&self, graphics: &Graphics, binaries: &[Binary]) -> VkResult<Pipeline> {
        let mut bare = graphics.clone();
        let between = bare.between.iter_mut().map(|(_, shader)| shader);
        bare.fragment.iter_mut().chain(between).chain([&mut bare.vertex]).for_each(|shader| shader.spirv.clear());
        bare.with_info(self, |info| self.restore_info(info, bare.bindings, binaries))
    }

    pub fn restore_info(
        &self,
        info: vk::GraphicsPipelineCreateInfo,
        bindings: Bindings,
        binaries: &[Binary],
    ) -> VkResult<Pipeline> {
        self.create_from(binaries, |from| self.try_graphics(info.push_next(from), bindings))
    }

    pub fn restore_rays(&self, rays: &Rays, binaries: &[Binary]) -> VkResult<Pipeline> {
        let mut bare = rays.clone();
        bare.groups.iter_mut().flatten().for_each(|(_, shader)| shader.spirv.clear());
        bare.with_info(self, |info| {
            self.create_from(binaries, |from| self.try_rays(info.push_next(from), bare.bindings))
        })
    }

    fn create_from(
        &self,
        binaries: &[Binary],
        create: impl FnOnce(&mut PipelineBinaryInfoKHR) -> VkResult<Pipeline>,
    ) -> VkResult<Pipeline> {
        let key = |binary: &Binary| {
            let mut key = PipelineBinaryKeyKHR { key_size: binary.key.len() as u32, ..Default::default() };
            let room = key.key.get_mut(..binary.key.len()).ok_or(vk::Result::ERROR_INITIALIZATION_FAILED)?;
            room.copy_from_slice(&binary.key);
            Ok(key)
        };
        let data = |it: &Binary| PipelineBinaryDataKHR {
            data_size: it.data.len(),
            p_data: it.data.as_ptr().cast_mut().cast(),
        };
        let keys = binaries.iter().map(key).collect::<VkResult<Vec<_>>>()?;
        let data: Vec<_> = binaries.iter().map(data).collect();
        let binary_count = binaries.len() as u32;
        let both = PipelineBinaryKeysAndDataKHR {
            binary_count,
            p_pipeline_binary_keys: keys.as_ptr(),
            p_pipeline_binary_data: data.as_ptr(),
        };
        let source = PipelineBinaryCreateInfoKHR { p_keys_and_data_info: &both, ..Default::default() };
        let create = |handles: &[PipelineBinaryKHR]| {
            create(&mut PipelineBinaryInfoKHR {
                binary_count,
                p_pipeline_binaries: handles.as_ptr(),
                ..Default::default()
            })
        };
        // SAFETY: the keys and the data outlive the call, and the driver only reads them.
        unsafe { self.with_binaries(&source, Some(binary_count), create) }
    }

    /// Lends the binaries that `source` gives, of which there are `count` if that is known.
    ///
    /// # Safety
    /// `source` must be valid for `vkCreatePipelineBinariesKHR`.
    unsafe fn with_binaries<T>(
        &self,
        source: &PipelineBinaryCreateInfoKHR,
        count: Option<u32>,
        body: impl FnOnce(&[PipelineBinaryKHR]) -> VkResult<T>,
    ) -> VkResult<T> {
        let device = self.device.handle();
        let mut out = PipelineBinaryHandlesInfoKHR { pipeline_binary_count: count.unwrap_or(0), ..Default::default() };
        // SAFETY: the types are these commands', the array has room for the count, and null handles may be destroyed.
        unsafe {
            let create: PFN_vkCreatePipelineBinariesKHR = self.command(c"vkCreatePipelineBinariesKHR");
            let destroy: PFN_vkDestroyPipelineBinaryKHR = self.command(c"vkDestroyPipelineBinaryKHR");
            if count.is_none() {
                create(device, source, ptr::null(), &mut out).result()?;
            }
            let mut handles = vec![PipelineBinaryKHR::null(); out.pipeline_binary_count as usize];
            out.p_pipeline_binaries = handles.as_mut_ptr();
            let result = create(device, source, ptr::null(), &mut out).result().and_then(|()| body(&handles));
            handles.into_iter().for_each(|handle| destroy(device, handle, ptr::null()));
            result
        }
    }

    fn data_of(&self, pipeline_binary: PipelineBinaryKHR) -> VkResult<Binary> {
        let info = PipelineBinaryDataInfoKHR { pipeline_binary, ..Default::default() };
        let (mut key, mut size) = (PipelineBinaryKeyKHR::default(), 0);
        // SAFETY: the type is this command's, and the data has the size that it asked for.
        unsafe {
            let get: PFN_vkGetPipelineBinaryDataKHR = self.command(c"vkGetPipelineBinaryDataKHR");
            get(self.device.handle(), &info, &mut key, &mut size, ptr::null_mut()).result()?;
            let mut data = vec![0u8; size];
            get(self.device.handle(), &info, &mut key, &mut size, data.as_mut_ptr().cast()).result()?;
            Ok(Binary { key: bytes_of(&key), data })
        }
    }

    /// A device command that ash lacks.
    ///
    /// # Safety
    /// `F` must be the command's function pointer type.
    pub unsafe fn command<F>(&self, name: &CStr) -> F {
        // SAFETY: the device belongs to the instance, and the caller vouches for the type.
        unsafe {
            let function = self.instance.get_device_proc_addr(self.device.handle(), name.as_ptr());
            mem::transmute_copy(&function.unwrap_or_else(|| panic!("the device has no {name:?}")))
        }
    }
}
