//! Says what each word of the input and output variables is connected to.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use spirv::{Capability, StorageClass};

use super::error::{Checked, Fault, Limit};
use super::module::{Decorations, Id, Kind, Module, Scalar, Shape, Variable};
use super::usage::{Contents, Usage};
use super::{Capture, Info, Output, Slot, Stage};

#[derive(Clone, Copy)]
pub struct Port {
    pub scalar: Scalar,
    pub wire: Wire,
}

#[derive(Clone, Copy)]
pub enum Wire {
    /// With the word's index in it. `None` is one that this build of the SPIR-V headers does not know.
    BuiltIn(Option<spirv::BuiltIn>, u32),
    Slot(Slot, Qualifiers),
}

#[derive(Clone, Copy)]
pub struct Qualifiers {
    pub flat: bool,
    pub no_perspective: bool,
    pub centroid: bool,
    pub sample: bool,
    pub second_color: bool,
    pub patch: bool,
    pub per_primitive: bool,
}

impl Port {
    /// `None` if writing it has no effect.
    pub fn output(self) -> Option<Output> {
        use spirv::BuiltIn::*;
        Some(match self.wire {
            Wire::Slot(slot, Qualifiers { second_color: true, .. }) => Output::SecondColor(slot.component),
            Wire::Slot(slot, Qualifiers { patch: true, .. }) => Output::PatchSlot(slot),
            Wire::Slot(slot, Qualifiers { per_primitive: true, .. }) => Output::PrimitiveSlot(slot),
            Wire::Slot(slot, _) => Output::Slot(slot),
            Wire::BuiltIn(built_in, index) => match (built_in?, index) {
                (Position, 0..4) => Output::Position(index),
                (PointSize, 0) => Output::PointSize,
                (ClipDistance, _) => Output::ClipDistance(index),
                (CullDistance, _) => Output::CullDistance(index),
                (Layer, 0) => Output::Layer,
                (ViewportIndex, 0) => Output::ViewportIndex,
                (PrimitiveId, 0) => Output::PrimitiveId,
                (TessLevelOuter, 0..4) => Output::TessLevelOuter(index),
                (TessLevelInner, 0..2) => Output::TessLevelInner(index),
                (FragDepth, 0) => Output::FragDepth,
                (FragStencilRefEXT, 0) => Output::FragStencil,
                (SampleMask, 0) => Output::SampleMask,
                (PrimitivePointIndicesEXT | PrimitiveLineIndicesEXT | PrimitiveTriangleIndicesEXT, 0..3) => {
                    Output::Corner(index)
                }
                (CullPrimitiveEXT, 0) => Output::IsCulled,
                _ => return None,
            },
        })
    }
}

/// The ports of every variable of the entry point's interface, a port for each word.
#[derive(Default)]
pub struct Ports {
    by_variable: FxHashMap<Id, Vec<Port>>,
    /// The arrays with an element for each vertex, or each primitive of a mesh. Their ports are those of one element.
    per_vertex: FxHashSet<Id>,
    pub input_locations: BTreeSet<u32>,
}

impl Ports {
    pub fn connect(module: &Module, usage: &Usage, info: &mut Info) -> Checked<Self> {
        let (mut ports, mut words) = (Self::default(), 0);
        for variable in module.entry.interface.iter().filter_map(|id| module.variables.get(id)) {
            let is_input = variable.class == StorageClass::Input;
            if !is_input && variable.class != StorageClass::Output {
                continue;
            }
            let mut ty = variable.data_type.ok_or(Fault::Mismatch)?;
            if let Kind::Sequence { shape: Shape::Array, element, .. } = module.ty(ty)?.kind
                && is_per_vertex(module, variable, module.innermost(element)?)
            {
                ports.per_vertex.insert(variable.id);
                ty = element;
            }
            words += u64::from(module.ty(ty)?.words);
            Limit::InterfaceWords.check(words)?;
            let mut walker = Walker::new(module, !is_input && module.entry.has_transform_feedback);
            walker.declaration(ty, module.decorations.of(variable.id), &Decorations::default())?;
            info.captures.append(&mut walker.captures);
            for &port in &walker.ports {
                if let (true, Wire::Slot(slot, _)) = (is_input, port.wire) {
                    ports.input_locations.insert(slot.location);
                }
                record(info, port, is_input, usage.access(variable).contents != Contents::Nothing);
                record_distance(module, info, port, variable);
            }
            ports.by_variable.insert(variable.id, walker.ports);
        }
        Ok(ports)
    }

    pub fn of(&self, variable: Id) -> &[Port] {
        self.by_variable.get(&variable).map_or(&[], Vec::as_slice)
    }

    pub fn is_per_vertex(&self, variable: Id) -> bool {
        self.per_vertex.contains(&variable)
    }
}

/// Of an array of `element`.
fn is_per_vertex(module: &Module, variable: &Variable, element: Id) -> bool {
    use spirv::BuiltIn::*;
    let sees_vertices = match module.stage {
        Stage::TessControl => true,
        Stage::Mesh => variable.class == StorageClass::Output,
        Stage::TessEvaluation | Stage::Geometry => variable.class == StorageClass::Input,
        _ => false,
    };
    let decorations = module.decorations.of(variable.id).or(module.decorations.of_member(element, 0));
    let built_in = decorations.built_in.and_then(spirv::BuiltIn::from_u32);
    sees_vertices && !decorations.patch && !matches!(built_in, Some(TessLevelOuter | TessLevelInner))
}

fn record(info: &mut Info, port: Port, is_input: bool, is_written: bool) {
    use spirv::BuiltIn::*;
    match port.wire {
        Wire::Slot(_, qualifiers) => info.runs_per_sample |= is_input && qualifiers.sample,
        Wire::BuiltIn(Some(SampleId | SamplePosition), _) => info.runs_per_sample = true,
        Wire::BuiltIn(Some(FragDepth), _) => info.writes_depth |= is_written,
        Wire::BuiltIn(Some(FragStencilRefEXT), _) => info.writes_stencil |= is_written,
        Wire::BuiltIn(Some(SampleMask), _) => info.writes_sample_mask |= is_written,
        Wire::BuiltIn(..) => {}
    }
}

/// glslang declares both arrays in every vertex shader's block, and the capability only where they are used. Mesa's Zink
/// leaves the capability out, but gives an array a variable of its own, and only where it is used.
fn record_distance(module: &Module, info: &mut Info, port: Port, variable: &Variable) {
    let (count, capability, index) = match port.wire {
        Wire::BuiltIn(Some(spirv::BuiltIn::ClipDistance), index) => {
            (&mut info.clip_distances, Capability::ClipDistance, index)
        }
        Wire::BuiltIn(Some(spirv::BuiltIn::CullDistance), index) => {
            (&mut info.cull_distances, Capability::CullDistance, index)
        }
        _ => return,
    };
    if module.has_capability(capability) || module.decorations.of(variable.id).built_in.is_some() {
        *count = index + 1;
    }
}

struct Walker<'m> {
    module: &'m Module,
    ports: Vec<Port>,
    location: u32,
    first_of_built_in: usize,
    may_capture: bool,
    captures: Vec<Capture>,
    /// Where transform feedback puts the next word.
    offset: u32,
    /// Each block of an array goes to a buffer of its own.
    later_blocks: u32,
}

impl<'m> Walker<'m> {
    fn new(module: &'m Module, may_capture: bool) -> Self {
        let (ports, captures) = (Vec::new(), Vec::new());
        Self { module, ports, location: 0, first_of_built_in: 0, may_capture, captures, offset: 0, later_blocks: 0 }
    }

    /// A variable or a member.
    fn declaration(&mut self, ty: Id, own: &Decorations, outer: &Decorations) -> Checked<()> {
        self.location = own.location.unwrap_or(self.location);
        self.offset = own.offset.unwrap_or(self.offset);
        if own.built_in.is_some() {
            self.first_of_built_in = self.ports.len();
        }
        self.walk(ty, &own.or(outer))
    }

    fn walk(&mut self, id: Id, decorations: &Decorations) -> Checked<()> {
        let module = self.module;
        let ty = module.ty(id)?;
        match ty.kind {
            _ if ty.words == 0 => Ok(()),
            Kind::Struct(ref members) => {
                let alignment = self.alignment(id)?;
                self.align(alignment);
                for (index, member) in members.iter().enumerate() {
                    self.declaration(member.ty, module.decorations.of_member(id, index), decorations)?;
                }
                self.align(alignment);
                self.later_blocks += u32::from(module.decorations.of(id).block);
                Ok(())
            }
            Kind::Sequence { shape: Shape::Array | Shape::Matrix, element, length, .. } => {
                (0..length).try_for_each(|_| self.walk(element, decorations))
            }
            _ => self.vector(module.scalar(id)?, ty.words, decorations),
        }
    }

    /// In a transform feedback buffer.
    fn alignment(&self, id: Id) -> Checked<u32> {
        let id = self.module.innermost(id)?;
        match &self.module.ty(id)?.kind {
            _ if !self.may_capture || self.module.ty(id)?.words == 0 => Ok(4),
            Kind::Struct(members) => {
                members.iter().try_fold(4, |most, member| Ok(self.alignment(member.ty)?.max(most)))
            }
            _ => Ok(4 * self.module.scalar(id)?.words() as u32),
        }
    }

    fn align(&mut self, bytes: u32) {
        self.offset = self.offset.checked_next_multiple_of(bytes).unwrap_or(0);
    }

    fn capture(&mut self, port: Port, decorations: &Decorations) {
        if let &Decorations { offset: Some(_), xfb_buffer: Some(buffer), xfb_stride: Some(stride), .. } = decorations
            && let Some(output) = port.output().filter(|_| self.may_capture)
        {
            let (stream, buffer) = (decorations.stream.unwrap_or(0), buffer.saturating_add(self.later_blocks));
            self.captures.push(Capture { output, stream, buffer, offset: self.offset, stride });
        }
        self.offset = self.offset.saturating_add(4);
    }

    fn vector(&mut self, scalar: Scalar, words: u32, decorations: &Decorations) -> Checked<()> {
        let &Decorations { flat, no_perspective, centroid, sample, index, patch, per_primitive, .. } = decorations;
        let (flat, second_color) = (flat || per_primitive, index == Some(1));
        let qualifiers = Qualifiers { flat, no_perspective, centroid, sample, second_color, patch, per_primitive };
        self.align(4 * scalar.words() as u32);
        let first = decorations.component.unwrap_or(0) % 4;
        Limit::InterfaceWords.check(4 * u64::from(self.location))?;
        for word in first..first + words {
            let wire = match decorations.built_in.map(spirv::BuiltIn::from_u32) {
                Some(built_in) => Wire::BuiltIn(built_in, (self.ports.len() - self.first_of_built_in) as u32),
                None => Wire::Slot(Slot { location: self.location + word / 4, component: word % 4 }, qualifiers),
            };
            self.ports.push(Port { scalar, wire });
            self.capture(Port { scalar, wire }, decorations);
        }
        self.location += (first + words).div_ceil(4);
        Ok(())
    }
}
