//! The IR as instruction selection sees it: from one instruction, with answers about every value.

use crate::ir::{Binary, Function, Op, Regions, Shapes, Type, Value};

pub struct Source<'a> {
    pub function: &'a Function,
    pub regions: Regions,
    shapes: Shapes,
    /// By value, as positions.
    definitions: Vec<Option<u32>>,
    last_uses: Vec<usize>,
    /// Of the instruction that is being selected.
    pub position: usize,
    /// Where each loop around it starts.
    open_loops: Vec<usize>,
}

impl<'a> Source<'a> {
    /// Takes optimized IR.
    pub fn new(function: &'a Function) -> Self {
        let regions = Regions::new(function);
        let mut last_uses = vec![0; function.value_count()];
        for (position, inst) in function.insts.iter().enumerate() {
            inst.args.iter().for_each(|arg| last_uses[arg.index()] = position);
        }
        let (shapes, definitions) = (Shapes::new(function, &regions), function.definitions());
        Self { function, regions, shapes, definitions, last_uses, position: 0, open_loops: vec![] }
    }

    /// To be called for every position in turn. Code without control flow may be visited again.
    pub fn advance_to(&mut self, position: usize) {
        self.position = position;
        match self.function.insts[position].op {
            Op::Loop => self.open_loops.push(position),
            Op::EndLoop => _ = self.open_loops.pop(),
            _ => {}
        }
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.function.type_of(value)
    }

    pub fn is_uniform(&self, value: Value) -> bool {
        self.shapes.is_uniform(value)
    }

    /// Whether the value is computed in a scalar register, and passes between blocks in one. Floats never are.
    pub fn is_scalar(&self, value: Value) -> bool {
        self.is_uniform(value) && self.type_of(value) != Type::F32
    }

    /// The operation and arguments that compute the value. `None` for a constant.
    pub fn definition(&self, value: Value) -> Option<(Op, &'a [Value])> {
        let inst = &self.function.insts[self.definitions[value.index()]? as usize];
        Some((inst.op, &inst.args))
    }

    /// Of a constant. True is 1.
    pub fn bits(&self, value: Value) -> Option<u32> {
        self.function.constant_bits(value)
    }

    pub fn is_true(&self, guard: Value) -> bool {
        self.bits(guard) == Some(1)
    }

    /// The condition that this one is the negation of.
    pub fn negated(&self, condition: Value) -> Option<Value> {
        match self.definition(condition)? {
            (Op::Binary(Binary::Xor), &[opposite, all]) if self.is_true(all) => Some(opposite),
            _ => None,
        }
    }

    /// Whether this instruction is the last to need the value, in this and any later round of a loop.
    pub fn dies_here(&self, value: Value) -> bool {
        let loop_start = self.open_loops.last().copied().unwrap_or(0);
        self.last_uses[value.index()] == self.position
            && self.definitions[value.index()].is_some_and(|position| position as usize >= loop_start)
    }

    /// A constant offset that is small enough for several to add up within 32 bits.
    pub fn displacement(&self, offset: Value) -> Option<usize> {
        self.bits(offset).filter(|&bytes| bytes < 1 << 28).map(|bytes| bytes as usize)
    }

    /// An offset as a term plus a [displacement](Self::displacement), which may be zero.
    pub fn split_offset(&self, offset: Value) -> (Value, usize) {
        match self.definition(offset) {
            Some((Op::Binary(Binary::Add), &[term, constant])) => {
                self.displacement(constant).map_or((offset, 0), |bytes| (term, bytes))
            }
            _ => (offset, 0),
        }
    }
}
