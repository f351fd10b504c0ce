//! Decides where each variable that is not behind a descriptor lives.

use rustc_hash::FxHashMap;
use spirv::{Capability, StorageClass};

use super::Info;
use super::error::{Checked, Fault, Limit};
use super::module::{Id, Module};
use super::usage::{Contents, Usage};
use crate::bvh::Query;
use crate::codegen::MATRIX_SCRATCH_BYTES;

/// A variable with more words than this is in memory even if no index into it is dynamic.
const MAX_REGISTER_WORDS: u32 = 1024;

#[derive(Clone, Copy)]
pub enum Home {
    /// From this byte on of each lane's private memory.
    Private(u32),
    /// The variable only ever holds one constant, of which all lanes share a copy, from this byte on of the tables.
    Table(u32),
    /// From this byte on of the workgroup's memory.
    Shared(u32),
}

/// A function, private or output variable that has no home is in IR variables.
#[derive(Default)]
pub struct Homes {
    /// The words of all tables.
    pub tables: Vec<u32>,
    /// The workgroup's variables are blocks, of which the aliased ones all start at its first byte.
    pub explicit_shared_layout: bool,
    /// Where the variables end in each lane's private memory. The routines' scratch memory follows.
    pub variable_bytes: u32,
    /// Where the ray queries start there. The variables that have any come first, and each of their words gets one.
    pub queries: u32,
    pub query_count: u32,
    homes: FxHashMap<Id, Home>,
}

impl Homes {
    pub fn assign(module: &Module, usage: &Usage, subgroup_lanes: u32, info: &mut Info) -> Checked<Self> {
        let mut homes = Self::default();
        let mut tables = FxHashMap::default();
        let is_aliased = |id| module.decorations.of(id).aliased;
        for variable in usage.variables.iter().filter(|variable| variable.class == StorageClass::Workgroup) {
            if is_aliased(variable.id) {
                info.shared_bytes = info.shared_bytes.max(module.ty(variable.data_type.ok_or(Fault::Mismatch)?)?.bytes);
            }
        }
        for variable in
            usage.variables.iter().filter(|it| matches!(it.class, StorageClass::Function | StorageClass::Private))
        {
            let ty = module.ty(variable.data_type.ok_or(Fault::Mismatch)?)?;
            if ty.has_queries {
                homes.homes.insert(variable.id, Home::Private(allocate(&mut info.private_bytes, ty.words)));
            }
        }
        homes.query_count = info.private_bytes / 4;
        for variable in &usage.variables {
            let ty = || module.ty(variable.data_type.ok_or(Fault::Mismatch)?);
            let access = usage.access(variable);
            let home = match variable.class {
                _ if homes.homes.contains_key(&variable.id) => continue,
                StorageClass::Workgroup if ty()?.descriptors > 0 => {
                    homes.explicit_shared_layout = true;
                    let words = ty()?.bytes.div_ceil(4);
                    Home::Shared(if is_aliased(variable.id) { 0 } else { allocate(&mut info.shared_bytes, words) })
                }
                StorageClass::Workgroup => Home::Shared(allocate(&mut info.shared_bytes, ty()?.words)),
                StorageClass::RayPayloadKHR | StorageClass::CallableDataKHR => {
                    Home::Private(allocate(&mut info.private_bytes, ty()?.words))
                }
                StorageClass::TaskPayloadWorkgroupEXT => {
                    info.payload_bytes = info.payload_bytes.max(ty()?.words.saturating_mul(4));
                    continue;
                }
                StorageClass::Function | StorageClass::Private
                    if access.indexed || ty()?.words > MAX_REGISTER_WORDS =>
                {
                    match access.contents {
                        Contents::Value(id) if tables.contains_key(&id) => Home::Table(tables[&id]),
                        Contents::Value(id) => Home::Table(*tables.entry(id).or_insert(homes.add_table(module, id)?)),
                        _ => Home::Private(allocate(&mut info.private_bytes, ty()?.words)),
                    }
                }
                _ => continue,
            };
            homes.homes.insert(variable.id, home);
        }
        homes.variable_bytes = info.private_bytes;
        if module.has_capability(Capability::CooperativeMatrixKHR) {
            allocate(&mut info.private_bytes, MATRIX_SCRATCH_BYTES / 4 / subgroup_lanes);
        }
        homes.queries =
            allocate(&mut info.private_bytes, homes.query_count.saturating_mul(size_of::<Query>() as u32 / 4));
        Limit::SharedBytes.check(info.shared_bytes.saturating_add(info.payload_bytes))?;
        Limit::PrivateBytes.check(info.private_bytes)?;
        Ok(homes)
    }

    fn add_table(&mut self, module: &Module, id: Id) -> Checked<u32> {
        let (start, constant) = (4 * self.tables.len() as u32, module.constant(id).ok_or(Fault::Undefined(id))?);
        self.tables.extend((0..module.value_words(constant.ty)?).map(|index| constant.word(index)));
        Limit::ConstantWords.check(self.tables.len()).map(|()| start)
    }

    pub fn of(&self, variable: Id) -> Option<Home> {
        self.homes.get(&variable).copied()
    }
}

fn allocate(bytes: &mut u32, words: u32) -> u32 {
    std::mem::replace(bytes, bytes.saturating_add(words.saturating_mul(4)))
}
