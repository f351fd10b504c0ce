//! Writes IR as if for one invocation. Shaders and fixed function share it; the passes work out lanes and masks.
//!
//! Arithmetic runs in every lane, active or not, which derivatives and subgroup scans rely on. Stores, calls and
//! variables see the active lanes only, and so do loads that could go wrong in the others.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Args, Double, Expr, Function, Label, Memory, Op, Operand, Type, Value, Var, Width};

pub type Exprs<'b> = SmallVec<[Expr<'b>; 4]>;

pub struct Builder {
    pub(super) function: RefCell<Function>,
    /// The factors of each product that a sum may absorb.
    pub(super) fusable: RefCell<FxHashMap<Value, [Value; 2]>>,
}

/// Where each lane's access goes, and whether it happens.
#[derive(Clone, Copy)]
pub struct Address<'b> {
    pub base: Expr<'b>,
    /// Unsigned. Wherever the guard holds it is below 2³¹, unless it differs irregularly between the lanes.
    pub offset: Expr<'b>,
    pub guard: Expr<'b>,
}

impl<'b> Address<'b> {
    pub fn guarded(self, condition: impl Operand<'b>) -> Self {
        Self { guard: self.guard & condition, ..self }
    }
}

/// A call of a [`crate::abi::Routine`].
pub struct Call<'a, 'b> {
    pub target: Expr<'b>,
    pub pointers: [Expr<'b>; 2],
    pub immediate: u32,
    pub guard: Expr<'b>,
    /// Rows in ascending order, each with an `I32` or `F32` value.
    pub inputs: &'a [(usize, Expr<'b>)],
    pub results: &'a [Type],
    /// It writes no memory, so it goes if its results are unused.
    pub pure: bool,
}

impl Builder {
    pub fn new(lanes: u32) -> Self {
        Self::continuing(Function::new(lanes))
    }

    pub(super) fn continuing(function: Function) -> Self {
        Self { function: RefCell::new(function), fusable: RefCell::default() }
    }

    pub fn finish(self) -> Function {
        self.function.into_inner()
    }

    pub fn lanes(&self) -> u32 {
        self.function.borrow().lanes
    }

    pub fn instruction_count(&self) -> usize {
        self.function.borrow().insts.len()
    }

    pub(super) fn expr(&self, value: Value) -> Expr<'_> {
        Expr { builder: self, value }
    }

    pub(super) fn compute(&self, op: Op, args: &[Value], ty: Type) -> Expr<'_> {
        self.expr(self.function.borrow_mut().compute(op, args, ty))
    }

    pub(super) fn push(&self, op: Op, args: &[Value], types: impl IntoIterator<Item = Type>) -> Exprs<'_> {
        self.function.borrow_mut().push(op, args, types).iter().map(|value| self.expr(value)).collect()
    }

    pub fn constant(&self, ty: Type, bits: u32) -> Expr<'_> {
        self.expr(self.function.borrow_mut().constant(ty, bits))
    }

    pub fn int(&self, value: u32) -> Expr<'_> {
        self.constant(Type::I32, value)
    }

    pub fn float(&self, value: f32) -> Expr<'_> {
        self.constant(Type::F32, value.to_bits())
    }

    pub fn bool(&self, value: bool) -> Expr<'_> {
        self.constant(Type::Bool, value.into())
    }

    pub fn null(&self) -> Expr<'_> {
        self.constant(Type::Ptr, 0)
    }

    pub fn params(&self) -> Expr<'_> {
        self.compute(Op::Params, &[], Type::Ptr)
    }

    /// The address of a table that is kept with the code, as [`Memory::Fixed`].
    pub fn data(&self, words: &[u32]) -> Expr<'_> {
        let start = self.function.borrow().data.len();
        self.function.borrow_mut().data.extend(words);
        self.compute(Op::Data, &[], Type::Ptr).offset(4 * start as u32)
    }

    pub fn lane_index(&self) -> Expr<'_> {
        self.compute(Op::LaneIndex, &[], Type::I32)
    }

    /// True in the lanes that run this point of the program, false in the others.
    pub fn active(&self) -> Expr<'_> {
        self.compute(Op::Active, &[], Type::Bool)
    }

    /// Both words must be uniform.
    pub fn pointer_from_words(&self, low: Expr<'_>, high: Expr<'_>) -> Expr<'_> {
        self.compute(Op::PtrFromWords, &[low.value, high.value], Type::Ptr)
    }

    pub fn double(&self, op: Double, operands: &[[Expr<'_>; 2]]) -> [Expr<'_>; 2] {
        let args: Args = operands.iter().flatten().map(|word| word.value).collect();
        let words = self.push(Op::Double(op), &args, [Type::I32; 2]);
        [words[0], words[1]]
    }

    /// A variable that reads as zero until it is set.
    pub fn var(&self, ty: Type) -> Var {
        self.function.borrow_mut().new_var(ty)
    }

    /// A variable that takes `value` here, each time that the program gets here.
    pub fn var_with<'b>(&'b self, value: impl Operand<'b>) -> Var {
        let value = value.into_expr(self);
        let var = self.var(value.ty());
        self.set(var, value);
        var
    }

    pub fn var_type(&self, var: Var) -> Type {
        self.function.borrow().var_type(var)
    }

    pub fn get(&self, var: Var) -> Expr<'_> {
        self.compute(Op::Get(var), &[], self.var_type(var))
    }

    pub fn set<'b>(&'b self, var: Var, value: impl Operand<'b>) {
        let value = value.into_expr(self).value;
        self.push(Op::Set(var), &[value], []);
    }

    pub fn begin_block(&self) -> Label {
        let label = self.function.borrow_mut().new_label();
        self.push(Op::Block(label), &[], []);
        label
    }

    pub fn end_block(&self, label: Label) {
        self.break_if(true, label);
        self.push(Op::EndBlock(label), &[], []);
    }

    /// Lanes in which the condition holds go to the end of an enclosing block, where all of its lanes meet again.
    pub fn break_if<'b>(&'b self, condition: impl Operand<'b>, label: Label) {
        let condition = condition.into_expr(self).value;
        self.push(Op::Break(label), &[condition], []);
    }

    pub fn begin_loop(&self) {
        self.push(Op::Loop, &[], []);
    }

    pub fn end_loop(&self) {
        self.push(Op::EndLoop, &[], []);
    }

    /// Values made in `body` end with it: variables carry results out.
    pub fn block<T>(&self, body: impl FnOnce(Label) -> T) -> T {
        let label = self.begin_block();
        let result = body(label);
        self.end_block(label);
        result
    }

    pub fn when<T>(&self, condition: Expr<'_>, body: impl FnOnce() -> T) -> T {
        self.block(|skip| {
            self.break_if(!condition, skip);
            body()
        })
    }

    /// The values of one of two bodies, which give the same types. A uniform condition runs only one of them.
    pub fn either<'b>(
        &'b self,
        condition: Expr<'b>,
        if_true: impl FnOnce() -> Exprs<'b>,
        if_false: impl FnOnce() -> Exprs<'b>,
    ) -> Exprs<'b> {
        let vars = self.block(|done| {
            let vars = self.when(condition, || {
                let vars: SmallVec<[Var; 8]> = if_true().into_iter().map(|value| self.var_with(value)).collect();
                self.break_if(true, done);
                vars
            });
            vars.iter().zip(if_false()).for_each(|(&var, value)| self.set(var, value));
            vars
        });
        vars.into_iter().map(|var| self.get(var)).collect()
    }

    /// Like [`Self::when`], but all lanes run a `body` that only computes, with no loop and no access that could go
    /// wrong. That saves the mask, where the other lanes' results do not matter.
    pub fn when_needed<T>(&self, condition: Expr<'_>, body: impl FnOnce() -> T) -> T {
        self.block(|skip| {
            self.break_if(!condition, skip);
            let start = self.instruction_count();
            let (result, never) = (body(), self.bool(false).value);
            let insts = &mut self.function.borrow_mut().insts;
            let is_harmless = |op: Op| match op {
                Op::Get(_) | Op::Set(_) | Op::Block(_) | Op::Break(_) | Op::EndBlock(_) => true,
                Op::Call { pure, .. } => pure,
                Op::Load { memory: Memory::Unmasked, .. } | Op::Fence => true,
                _ => op.is_speculable(),
            };
            if insts[start..].iter().all(|inst| is_harmless(inst.op)) {
                insts[start - 1].args[0] = never;
            }
            result
        })
    }

    /// Runs `body` until every lane has broken to the label that it gets, or further out.
    pub fn repeat<T>(&self, body: impl FnOnce(Label) -> T) -> T {
        self.block(|exit| {
            self.begin_loop();
            let result = body(exit);
            self.end_loop();
            result
        })
    }

    /// Runs `body` for `start`, `start + step` and so on below `end`, and at least once.
    pub fn count<'b, T>(&'b self, start: Expr<'b>, end: Expr<'b>, step: u32, body: impl FnOnce(Expr<'b>) -> T) -> T {
        let counter = self.var_with(start);
        self.repeat(|exit| {
            let index = self.get(counter);
            let result = body(index);
            let next = index + step;
            self.set(counter, next);
            self.break_if(end.ule(next), exit);
            result
        })
    }

    /// Runs `body` once for each distinct tuple of `keys` among the active lanes, with those lanes active and the
    /// tuple as uniform values. This is how a pointer that differs between lanes is used.
    pub fn for_each_distinct<'b, T>(&'b self, keys: &[Expr<'b>], body: impl FnOnce(&[Expr<'b>]) -> T) -> T {
        self.repeat(|done| {
            let chosen: Exprs<'b> = keys.iter().map(|key| key.first()).collect();
            let matches = keys.iter().zip(&chosen).fold(self.bool(true), |all, (key, first)| all & key.equals(*first));
            self.when(matches, || {
                let result = body(&chosen);
                self.break_if(true, done);
                result
            })
        })
    }

    /// One value of type `ty` for each word of `width`. Bytes and halves are zero-extended.
    pub fn load(&self, address: Address<'_>, width: Width, ty: Type, memory: Memory) -> Exprs<'_> {
        let op = Op::Load { width, memory, contiguous: false };
        let args = [address.base.value, address.offset.value, address.guard.value];
        self.push(op, &args, std::iter::repeat_n(ty, width.value_count()))
    }

    /// Like [`Self::load`], from `size` readable bytes at the address's base. Past them a lane reads zero.
    pub fn load_within(
        &self,
        address: Address<'_>,
        size: Expr<'_>,
        width: Width,
        ty: Type,
        memory: Memory,
    ) -> Exprs<'_> {
        let args = [address.base.value, address.offset.value, address.guard.value, size.value];
        self.push(Op::LoadWithin { width, memory }, &args, std::iter::repeat_n(ty, width.value_count()))
    }

    /// Integers without a guard, for offsets that seldom differ between the lanes.
    pub fn load_mostly_uniform<'b>(
        &'b self,
        base: Expr<'b>,
        offset: Expr<'b>,
        width: Width,
        memory: Memory,
    ) -> Exprs<'b> {
        // Loaded as floats, uniform words go straight to vector registers.
        let ty = if matches!(width, Width::Words(_)) { Type::F32 } else { Type::I32 };
        let load = |offset| self.load(base.at(offset), width, ty, memory).into_iter().map(Expr::as_int).collect();
        let first = offset.in_lane_zero();
        self.either(offset.differs(first).in_any_lane(), || load(offset), || load(first))
    }

    pub fn store(&self, address: Address<'_>, width: Width, values: &[Expr<'_>]) {
        let args = [address.base, address.offset, address.guard].into_iter().chain(values.iter().copied());
        self.push(Op::Store { width, contiguous: false }, &args.map(|arg| arg.value).collect::<Args>(), []);
    }

    pub fn load_quads(&self, table: Expr<'_>, offset: Expr<'_>, ty: Type, memory: Memory) -> Expr<'_> {
        self.compute(Op::LoadQuads { memory }, &[table.value, offset.value], ty)
    }

    pub fn store_quads(&self, table: Expr<'_>, offset: Expr<'_>, guard: Expr<'_>, value: Expr<'_>) {
        self.push(Op::StoreQuads, &[table.value, offset.value, guard.value, value.value], []);
    }

    pub fn call(&self, call: &Call<'_, '_>) -> Exprs<'_> {
        debug_assert!(call.inputs.is_sorted_by(|a, b| a.0 < b.0));
        let rows = call.inputs.iter().fold(0, |rows, (row, _)| rows | 1 << row);
        let fixed = [call.target, call.pointers[0], call.pointers[1], call.guard];
        let args: Args = fixed.iter().chain(call.inputs.iter().map(|(_, input)| input)).map(|arg| arg.value).collect();
        self.push(Op::Call { immediate: call.immediate, rows, pure: call.pure }, &args, call.results.iter().copied())
    }

    pub fn barrier(&self) {
        self.push(Op::Barrier, &[], []);
    }

    pub fn fence(&self) {
        self.push(Op::Fence, &[], []);
    }
}
