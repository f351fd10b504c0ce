//! Appends instructions to a function, unless they fold or an equal one is in sight.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::ir::{Args, Binary, Compare, Function, Op, Results, Type, Unary, Value};

pub struct Emitter {
    pub function: Function,
    /// For each value, the position of the instruction that defines it.
    definitions: Vec<Option<u32>>,
    repeatable: FxHashMap<(Op, Args, Type), u32>,
    /// The repeatable instructions of the open regions, in ascending order.
    in_sight: Vec<u32>,
}

impl Emitter {
    pub fn new(function: Function) -> Self {
        let repeatable = FxHashMap::with_capacity_and_hasher(function.insts.capacity() / 2, Default::default());
        Self { function, definitions: vec![], repeatable, in_sight: vec![] }
    }

    /// Forgets what was emitted from `start` on, at the end of its region.
    pub fn close_scope(&mut self, start: usize) {
        self.in_sight.truncate(self.in_sight.partition_point(|&position| (position as usize) < start));
    }

    /// Appends without folding.
    pub fn push(&mut self, op: Op, args: &[Value], types: &[Type]) -> Results {
        let position = self.function.insts.len() as u32;
        if op.is_repeatable() {
            match self.repeatable.entry((op, Args::from_slice(args), types[0])) {
                Entry::Occupied(entry) if self.in_sight.binary_search(entry.get()).is_ok() => {
                    return self.function.insts[*entry.get() as usize].results;
                }
                entry => _ = entry.insert_entry(position),
            }
            self.in_sight.push(position);
        }
        let results = self.function.push(op, args, types.iter().copied());
        self.definitions.resize(self.function.value_count(), None);
        results.iter().for_each(|result| self.definitions[result.index()] = Some(position));
        results
    }

    pub fn compute(&mut self, op: Op, args: &[Value], ty: Type) -> Value {
        self.fold(op, args, ty).unwrap_or_else(|| self.push(op, args, &[ty]).get(0))
    }

    pub fn definition(&self, value: Value) -> Option<(Op, &[Value])> {
        let inst = &self.function.insts[(*self.definitions.get(value.index())?)? as usize];
        Some((inst.op, &inst.args))
    }

    pub fn bits(&self, value: Value) -> Option<u32> {
        self.function.constant_bits(value)
    }

    pub fn int(&mut self, value: u32) -> Value {
        self.function.constant(Type::I32, value)
    }

    pub fn float(&mut self, value: f32) -> Value {
        self.function.constant(Type::F32, value.to_bits())
    }

    pub fn unary(&mut self, op: Unary, value: Value, ty: Type) -> Value {
        self.compute(Op::Unary(op), &[value], ty)
    }

    pub fn binary(&mut self, op: Binary, a: Value, b: Value) -> Value {
        self.compute(Op::Binary(op), &[a, b], self.function.type_of(a))
    }

    pub fn binary_with(&mut self, op: Binary, a: Value, bits: u32) -> Value {
        let b = self.function.constant(self.function.type_of(a), bits);
        self.binary(op, a, b)
    }

    pub fn compare(&mut self, op: Compare, a: Value, b: Value) -> Value {
        self.compute(Op::Compare(op), &[a, b], Type::Bool)
    }

    pub fn select(&mut self, condition: Value, if_true: Value, if_false: Value) -> Value {
        self.compute(Op::Select, &[condition, if_true, if_false], self.function.type_of(if_true))
    }
}
