//! Follows a constant through loads and calls.
//!
//! Compilers copy a table that is passed by value to a variable of the callee, to index it there. If every call brings the
//! same table, that variable is a table too, and nothing needs copying.

use rustc_hash::FxHashMap;

use super::{Contents, Usage};
use crate::shader::module::{Id, Module};

/// How many loads, stores and calls a constant is followed through.
const MOST_STEPS: usize = 64;

#[derive(Default)]
pub struct Copies {
    /// The pointer behind each large value that was loaded.
    pub loads: FxHashMap<Id, Id>,
    /// What is passed to each function, by position.
    pub arguments: FxHashMap<(Id, usize), Vec<Id>>,
}

impl Copies {
    /// Leaves a [`Contents::Value`] only where it is a constant.
    pub fn resolve(&self, module: &Module, usage: &mut Usage) {
        let mut sources: FxHashMap<Id, &[Id]> = FxHashMap::default();
        sources.extend(self.loads.iter().map(|(&value, pointer)| (value, std::slice::from_ref(pointer))));
        for (&(function, position), arguments) in &self.arguments {
            let parameter = usage.functions.get(&function).and_then(|function| function.parameters.get(position));
            let is_written = |id: &&Id| usage.accesses.get(id).is_some_and(|it| it.contents != Contents::Nothing);
            sources.extend(parameter.filter(|id| !is_written(id)).map(|&id| (id, &arguments[..])));
        }
        let stored = |variable| match usage.access(variable).contents {
            Contents::Value(value) => Some((variable.id, value)),
            _ => None,
        };
        let stored: FxHashMap<Id, Id> = usage.variables.iter().filter_map(stored).collect();
        sources.extend(stored.iter().map(|(&variable, value)| (variable, std::slice::from_ref(value))));
        for access in usage.accesses.values_mut() {
            if let Contents::Value(value) = access.contents {
                access.contents = constant_behind(module, &sources, value).map_or(Contents::Anything, Contents::Value);
            }
        }
    }
}

/// The one constant that all sources of `value` lead to.
fn constant_behind(module: &Module, sources: &FxHashMap<Id, &[Id]>, value: Id) -> Option<Id> {
    let (mut pending, mut found) = (vec![value], None);
    for _ in 0..MOST_STEPS {
        match pending.pop() {
            None => return found,
            Some(id) if module.constant(id).is_none() => pending.extend(*sources.get(&id)?),
            Some(id) if *found.get_or_insert(id) != id => return None,
            Some(_) => {}
        }
    }
    None
}
