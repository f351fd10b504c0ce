//! Says what each word of the input and output variables is connected to.

use rustc_hash::FxHashMap;
use spirv::{Capability, StorageClass};

use super::error::{Checked, Fault, Limit};
use super::module::{Decorations, Id, Kind, Module, Scalar, Shape};
use super::usage::{Contents, Usage};
use super::{Info, Output, Slot};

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
}

impl Port {
    /// `None` if writing it has no effect.
    pub fn output(self) -> Option<Output> {
        use spirv::BuiltIn::*;
        Some(match self.wire {
            Wire::Slot(slot, Qualifiers { second_color: true, .. }) => Output::SecondColor(slot.component),
            Wire::Slot(slot, _) => Output::Slot(slot),
            Wire::BuiltIn(built_in, index) => match (built_in?, index) {
                (Position, 0..4) => Output::Position(index),
                (PointSize, 0) => Output::PointSize,
                (ClipDistance, _) => Output::ClipDistance(index),
                (CullDistance, _) => Output::CullDistance(index),
                (Layer, 0) => Output::Layer,
                (ViewportIndex, 0) => Output::ViewportIndex,
                (FragDepth, 0) => Output::FragDepth,
                (FragStencilRefEXT, 0) => Output::FragStencil,
                (SampleMask, 0) => Output::SampleMask,
                _ => return None,
            },
        })
    }
}

/// The ports of every variable of the entry point's interface, a port for each word.
#[derive(Default)]
pub struct Ports(FxHashMap<Id, Vec<Port>>);

impl Ports {
    pub fn connect(module: &Module, usage: &Usage, info: &mut Info) -> Checked<Self> {
        let (mut ports, mut words) = (Self::default(), 0);
        for variable in module.entry.interface.iter().filter_map(|id| module.variables.get(id)) {
            let is_input = variable.class == StorageClass::Input;
            if !is_input && variable.class != StorageClass::Output {
                continue;
            }
            let ty = variable.data_type.ok_or(Fault::Mismatch)?;
            words += u64::from(module.ty(ty)?.words);
            Limit::InterfaceWords.check(words)?;
            let mut walker = Walker { module, ports: Vec::new(), location: 0, first_of_built_in: 0 };
            walker.declaration(ty, module.decorations.of(variable.id), &Decorations::default())?;
            for &port in &walker.ports {
                record(module, info, port, is_input, usage.access(variable).contents != Contents::Nothing);
            }
            ports.0.insert(variable.id, walker.ports);
        }
        Ok(ports)
    }

    pub fn of(&self, variable: Id) -> &[Port] {
        self.0.get(&variable).map_or(&[], Vec::as_slice)
    }
}

fn record(module: &Module, info: &mut Info, port: Port, is_input: bool, is_written: bool) {
    use spirv::BuiltIn::*;
    match port.wire {
        Wire::Slot(_, qualifiers) => info.runs_per_sample |= is_input && qualifiers.sample,
        Wire::BuiltIn(Some(SampleId | SamplePosition), _) => info.runs_per_sample = true,
        Wire::BuiltIn(Some(FragDepth), _) => info.writes_depth |= is_written,
        Wire::BuiltIn(Some(FragStencilRefEXT), _) => info.writes_stencil |= is_written,
        Wire::BuiltIn(Some(SampleMask), _) => info.writes_sample_mask |= is_written,
        // glslang declares both arrays in every vertex shader, and the capability only where they are used.
        Wire::BuiltIn(Some(ClipDistance), index) if module.has_capability(Capability::ClipDistance) => {
            info.clip_distances = index + 1;
        }
        Wire::BuiltIn(Some(CullDistance), index) if module.has_capability(Capability::CullDistance) => {
            info.cull_distances = index + 1;
        }
        Wire::BuiltIn(..) => {}
    }
}

struct Walker<'m> {
    module: &'m Module,
    ports: Vec<Port>,
    location: u32,
    first_of_built_in: usize,
}

impl Walker<'_> {
    /// A variable or a member.
    fn declaration(&mut self, ty: Id, own: &Decorations, outer: &Decorations) -> Checked<()> {
        self.location = own.location.unwrap_or(self.location);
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
            Kind::Struct(ref members) => members.iter().enumerate().try_for_each(|(index, member)| {
                self.declaration(member.ty, module.decorations.of_member(id, index), decorations)
            }),
            Kind::Sequence { shape: Shape::Array | Shape::Matrix, element, length, .. } => {
                (0..length).try_for_each(|_| self.walk(element, decorations))
            }
            _ => self.vector(module.scalar(id)?, ty.words, decorations),
        }
    }

    fn vector(&mut self, scalar: Scalar, words: u32, decorations: &Decorations) -> Checked<()> {
        let &Decorations { flat, no_perspective, centroid, sample, index, .. } = decorations;
        let qualifiers = Qualifiers { flat, no_perspective, centroid, sample, second_color: index == Some(1) };
        let first = decorations.component.unwrap_or(0) % 4;
        Limit::InterfaceWords.check(4 * u64::from(self.location))?;
        for word in first..first + words {
            let wire = match decorations.built_in.map(spirv::BuiltIn::from_u32) {
                Some(built_in) => Wire::BuiltIn(built_in, (self.ports.len() - self.first_of_built_in) as u32),
                None => Wire::Slot(Slot { location: self.location + word / 4, component: word % 4 }, qualifiers),
            };
            self.ports.push(Port { scalar, wire });
        }
        self.location += (first + words).div_ceil(4);
        Ok(())
    }
}
