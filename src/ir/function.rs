//! A kernel: a flat list of instructions in which blocks and loops nest like brackets.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::{Binary, Op, Type};

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $name(pub(super) u32);

        impl $name {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index_type! {
    /// Defined once, and visible from there to the end of the innermost block or loop. Constants are visible everywhere.
    Value
}
index_type! {
    /// A mutable slot for each lane, which carries a value out of a block or around a loop.
    Var
}
index_type!(Label);

pub type Args = SmallVec<[Value; 4]>;

/// The consecutive values that one instruction defines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Results {
    first: u32,
    count: u32,
}

impl Results {
    pub fn len(self) -> usize {
        self.count as usize
    }

    pub fn get(self, index: usize) -> Value {
        debug_assert!(index < self.len());
        Value(self.first + index as u32)
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator + Clone {
        (self.first..self.first + self.count).map(Value)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Inst {
    pub op: Op,
    pub args: Args,
    pub results: Results,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Origin {
    Computed,
    Constant(u32),
    /// Never observed, so the optimizer picks what suits it. Zero if it survives.
    Undefined,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Function {
    pub lanes: u32,
    pub insts: Vec<Inst>,
    pub data: Vec<u32>,
    values: Vec<(Type, Origin)>,
    vars: Vec<Type>,
    label_count: u32,
    #[serde(skip)]
    constants: FxHashMap<(Type, Option<u32>), Value>,
}

impl Function {
    pub fn new(lanes: u32) -> Self {
        Self {
            lanes,
            insts: vec![],
            data: vec![],
            values: vec![],
            vars: vec![],
            label_count: 0,
            constants: FxHashMap::default(),
        }
    }

    pub fn value_count(&self) -> usize {
        self.values.len()
    }

    pub fn values(&self) -> impl Iterator<Item = Value> + use<> {
        (0..self.values.len() as u32).map(Value)
    }

    pub fn var_count(&self) -> usize {
        self.vars.len()
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.vars.len() as u32).map(Var)
    }

    pub fn label_count(&self) -> usize {
        self.label_count as usize
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.values[value.index()].0
    }

    pub fn var_type(&self, var: Var) -> Type {
        self.vars[var.index()]
    }

    /// The bits of a constant. True is 1.
    pub fn constant_bits(&self, value: Value) -> Option<u32> {
        match self.values[value.index()].1 {
            Origin::Computed => None,
            Origin::Constant(bits) => Some(bits),
            Origin::Undefined => Some(0),
        }
    }

    pub fn is_undefined(&self, value: Value) -> bool {
        self.values[value.index()].1 == Origin::Undefined
    }

    pub fn constant(&mut self, ty: Type, bits: u32) -> Value {
        self.intern(ty, Some(bits))
    }

    pub fn undefined(&mut self, ty: Type) -> Value {
        self.intern(ty, None)
    }

    fn intern(&mut self, ty: Type, bits: Option<u32>) -> Value {
        *self.constants.entry((ty, bits)).or_insert_with(|| {
            self.values.push((ty, bits.map_or(Origin::Undefined, Origin::Constant)));
            Value(self.values.len() as u32 - 1)
        })
    }

    /// For each value, the position of the instruction that defines it.
    pub fn definitions(&self) -> Vec<Option<u32>> {
        let mut positions = vec![None; self.values.len()];
        for (position, inst) in self.insts.iter().enumerate() {
            inst.results.iter().for_each(|result| positions[result.index()] = Some(position as u32));
        }
        positions
    }

    /// `x` and `c` if `value` is `x + c` for a constant `c`, or else itself and zero.
    pub fn without_constant_term(&self, definitions: &[Option<u32>], value: Value) -> (Value, u32) {
        let sum = definitions[value.index()].map(|position| &self.insts[position as usize]);
        let sum = sum.filter(|inst| inst.op == Op::Binary(Binary::Add));
        sum.and_then(|sum| Some((sum.args[0], self.constant_bits(sum.args[1])?))).unwrap_or((value, 0))
    }

    pub fn result_types(&self, inst: &Inst) -> impl Iterator<Item = Type> {
        inst.results.iter().map(|result| self.type_of(result))
    }

    /// The same function with its instructions in another order.
    pub fn with_insts(&self, insts: Vec<Inst>) -> Self {
        let (data, values, vars, constants) =
            (self.data.clone(), self.values.clone(), self.vars.clone(), self.constants.clone());
        Self { insts, data, values, vars, constants, ..*self }
    }

    /// An empty function with this one's constants, and for each of this one's values its place there. The places of
    /// computed values are for the caller to fill.
    pub fn start_rewrite(&self) -> (Self, Vec<Value>) {
        let mut new = Self { label_count: self.label_count, data: self.data.clone(), ..Self::new(self.lanes) };
        new.insts.reserve(self.insts.len());
        let places = self.values.iter().map(|&(ty, origin)| match origin {
            Origin::Computed => Value(u32::MAX),
            Origin::Constant(bits) => new.constant(ty, bits),
            Origin::Undefined => new.undefined(ty),
        });
        let places = places.collect();
        (new, places)
    }

    pub fn new_results(&mut self, types: impl IntoIterator<Item = Type>) -> Results {
        let first = self.values.len() as u32;
        self.values.extend(types.into_iter().map(|ty| (ty, Origin::Computed)));
        Results { first, count: self.values.len() as u32 - first }
    }

    pub fn new_var(&mut self, ty: Type) -> Var {
        self.vars.push(ty);
        Var(self.vars.len() as u32 - 1)
    }

    pub fn new_label(&mut self) -> Label {
        self.label_count += 1;
        Label(self.label_count - 1)
    }

    pub fn push(&mut self, op: Op, args: &[Value], types: impl IntoIterator<Item = Type>) -> Results {
        let results = self.new_results(types);
        self.insts.push(Inst { op, args: Args::from_slice(args), results });
        results
    }

    /// Pushes an instruction with one result.
    pub fn compute(&mut self, op: Op, args: &[Value], ty: Type) -> Value {
        self.push(op, args, [ty]).get(0)
    }
}
