//! Ray tracing pipelines and their libraries. Each shader is a stage of its own, so a link compiles nothing.

use std::sync::Arc;

use super::{CreatedStage, GroupRequest, PipelineRequest, Product, RayRequest, StageRequest};
use crate::pipeline::{Executable, Group, GroupHandle, ModuleId, Pipeline, RayPipeline, group_handle};
use crate::shader::Stage;

pub struct RayLibrary {
    stages: Vec<StageRequest>,
    groups: Vec<GroupRequest>,
}

impl RayLibrary {
    /// Puts its stages and groups after those that a pipeline has so far.
    pub fn add_to(&self, stages: &mut Vec<StageRequest>, groups: &mut Vec<GroupRequest>) {
        let moved = |group: &GroupRequest| GroupRequest {
            stages: group.stages.iter().map(|index| stages.len() + index).collect(),
            handle: group.handle,
        };
        groups.extend(self.groups.iter().map(moved));
        stages.extend(self.stages.iter().cloned());
    }
}

impl RayRequest {
    /// Also gives the handle of each group.
    pub(super) fn link(
        &self,
        request: &PipelineRequest,
        created: &[CreatedStage],
        code: &[(Stage, Arc<Executable>)],
    ) -> (Product, Vec<GroupHandle>) {
        let recipe = |&index: &usize| {
            request.stages[index].recipe_with(created[index].binary.header().module().unwrap_or(ModuleId::NONE))
        };
        let handle = |group: &GroupRequest| {
            group.handle.unwrap_or_else(|| group_handle(&Vec::from_iter(group.stages.iter().map(recipe))))
        };
        let handles = Vec::from_iter(self.groups.iter().map(handle));
        let groups = self.groups.iter().zip(&handles);
        let product = if request.is_library {
            let groups =
                groups.map(|(group, &handle)| GroupRequest { handle: Some(handle), ..group.clone() }).collect();
            Product::RayLibrary(RayLibrary { stages: request.stages_in_library(created), groups })
        } else {
            let groups = groups.map(|(group, &handle)| (handle, gather(group, code))).collect();
            Product::Pipeline(Pipeline::Rays(Arc::new(RayPipeline { groups, flags: self.flags })))
        };
        (product, handles)
    }
}

fn gather(request: &GroupRequest, code: &[(Stage, Arc<Executable>)]) -> Group {
    let mut group = Group::default();
    for &index in &request.stages {
        if let (Stage::Ray(stage), executable) = &code[index] {
            group.0[*stage as usize] = Some(executable.clone());
        }
    }
    group
}
