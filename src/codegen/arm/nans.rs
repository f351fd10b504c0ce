//! Gives NaNs the signs that they have on x86.
//!
//! Both CPUs pass a NaN operand on with its sign. But an invalid operation, such as 0 ÷ 0, gives a negative NaN on x86
//! and a positive one on Arm. Testing every result would triple the arithmetic. So arithmetic works on a **flipped**
//! form, in which numbers are themselves and NaNs have the opposite sign. There, Arm's NaN stands for the right one.
//!
//! `-(x × -1)` converts either way: it negates a number twice, and a NaN only once. It is needed only where a chain of
//! arithmetic starts and ends, and only if something can see the bits of a NaN at its end:
//!
//! ```text
//! a = load                 a = load;  a' = -(a × -1)
//! b = sqrt a               b' = sqrt a'
//! c = b + 1                c' = b' + 1;  c = -(c' × -1)
//! store c                  store c
//! ```
//!
//! One difference remains. When two different NaNs meet in a product or a fused multiply-add of singles, or a NaN is
//! added to 0 × ∞ in a fused one, the CPUs may pick different NaNs.

use super::ranges::Ranges;
use crate::ir::eval::SIGN_BIT;
use crate::ir::{Binary, Function, Inst, Op, Regions, Type, Unary, Value};

/// A choice between values takes the greatest of their forms. Converting would quiet a signalling NaN, and only plain
/// values can be one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    /// Never a NaN, and so in both forms.
    Number,
    Flipped,
    Plain,
}

/// A NaN in the argument with this index can come out as `result`. Without a result, it leaves as bits.
struct Flow {
    position: usize,
    index: usize,
    argument: Value,
    result: Option<Value>,
}

pub struct Forms {
    /// By value, like the next.
    forms: Vec<Form>,
    /// Whether anything can see the sign of a NaN in it.
    is_seen: Vec<bool>,
    /// In the order of the code.
    flows: Vec<Flow>,
}

fn is_arithmetic(op: Op) -> bool {
    matches!(
        op,
        Op::Fma { .. }
            | Op::Binary(Binary::FAdd | Binary::FSub | Binary::FMul | Binary::FDiv)
            | Op::Unary(Unary::Sqrt | Unary::Floor | Unary::Ceil | Unary::Trunc | Unary::RoundEven)
    )
}

fn flows(function: &Function) -> Vec<Flow> {
    let (regions, mut flows) = (Regions::new(function), vec![]);
    for (position, inst) in function.insts.iter().enumerate() {
        let result_at = |position: usize, index: usize| Some(function.insts[position].results.get(index));
        for (index, &argument) in inst.args.iter().enumerate().filter(|&(_, &arg)| function.type_of(arg) == Type::F32) {
            let result = match inst.op {
                Op::Compare(_) | Op::Unary(Unary::FAbs | Unary::FloatToSigned | Unary::RoundToSigned) => continue,
                Op::Binary(Binary::FMin | Binary::FMax) if index == 0 => continue,
                Op::Break(label) => result_at(regions.all[regions.of_label(label)].end, index - 1),
                Op::Loop | Op::EndLoop => result_at(regions.all[regions.at(position)].start, index),
                Op::Store { .. } | Op::StoreQuads | Op::Call { .. } => None,
                _ => result_at(position, 0).filter(|&result| function.type_of(result) == Type::F32),
            };
            flows.push(Flow { position, index, argument, result });
        }
    }
    flows
}

impl Forms {
    pub fn new(function: &Function, ranges: &Ranges) -> Self {
        let flows = flows(function);
        let mut forms = vec![Form::Plain; function.value_count()];
        for flow in &flows {
            let form = if is_arithmetic(function.insts[flow.position].op) { Form::Flipped } else { Form::Number };
            flow.result.into_iter().for_each(|result| forms[result.index()] = form);
        }
        function
            .values()
            .filter(|&value| ranges.is_never_nan(value))
            .for_each(|value| forms[value.index()] = Form::Number);
        let mut this = Self { forms, is_seen: vec![false; function.value_count()], flows };
        while this.spread_forms(function, ranges) {}
        while this.spread_sight() {}
        this
    }

    /// One pass down the code. Returns whether anything changed.
    fn spread_forms(&mut self, function: &Function, ranges: &Ranges) -> bool {
        let mut changed = false;
        for flow in self.flows.iter().filter(|flow| !is_arithmetic(function.insts[flow.position].op)) {
            let form = self.forms[flow.argument.index()];
            if let Some(result) =
                flow.result.filter(|&result| !ranges.is_never_nan(result) && self.forms[result.index()] < form)
            {
                self.forms[result.index()] = form;
                changed = true;
            }
        }
        changed
    }

    /// One pass up the code. Returns whether anything changed.
    fn spread_sight(&mut self) -> bool {
        let mut changed = false;
        for flow in self.flows.iter().rev() {
            let argument = flow.argument.index();
            if self.matters(flow) && self.forms[argument] != Form::Number && !self.is_seen[argument] {
                self.is_seen[argument] = true;
                changed = true;
            }
        }
        changed
    }

    fn matters(&self, flow: &Flow) -> bool {
        flow.result.is_none_or(|result| self.is_seen[result.index()])
    }

    pub fn may_be_signalling(&self, float: Value) -> bool {
        self.forms.get(float.index()).is_none_or(|&form| form == Form::Plain)
    }

    /// The function with its conversions, for a CPU whose NaNs behave as Arm's. Values keep their numbers.
    pub fn convert(&self, function: &Function) -> Function {
        let is_mismatched = |flow: &&Flow| {
            let wanted = flow.result.map_or(Form::Plain, |result| self.forms[result.index()]);
            self.matters(flow)
                && ![Form::Number, wanted].contains(&self.forms[flow.argument.index()])
                && !self.negated_args(&function.insts[flow.position])[flow.index.min(3)]
        };
        let mismatches: Vec<_> = self.flows.iter().filter(is_mismatched).collect();
        let mut is_converted = vec![false; function.value_count()];
        mismatches.iter().for_each(|flow| is_converted[flow.argument.index()] = true);

        let (mut out, mut converted) = (function.with_insts(vec![]), vec![None; function.value_count()]);
        let mut mismatches = mismatches.into_iter().peekable();
        for (position, original) in function.insts.iter().enumerate() {
            let mut inst = original.clone();
            while let Some(&Flow { index, argument, .. }) = mismatches.next_if(|flow| flow.position == position) {
                // Only a constant has no definition to follow, and a constant that is no number is a NaN.
                inst.args[index] = converted[argument.index()].unwrap_or_else(|| negate(&mut out, argument));
            }
            for (arg, _) in inst.args.iter_mut().zip(self.negated_args(original)).filter(|&(_, is_negated)| is_negated)
            {
                *arg = match self.forms[arg.index()] {
                    Form::Flipped => negate_number(&mut out, *arg),
                    Form::Plain | Form::Number => negate(&mut out, *arg),
                };
            }
            if matches!(inst.op, Op::Fma { .. }) && self.is_seen[inst.results.get(0).index()] {
                inst.op = Op::Fma { negate_product: false, negate_addend: false };
            }
            out.insts.push(inst);
            // At the definition, which keeps it out of loops.
            for result in original.results.iter().filter(|result| is_converted[result.index()]) {
                let negated = negate_number(&mut out, result);
                converted[result.index()] = Some(negate(&mut out, negated));
            }
        }
        out
    }

    /// Which of the first arguments are replaced by the flipped form of their negative. That takes one instruction from
    /// either form. It stands in for a fused operation's own negations, which on Arm would change the sign of a NaN, and
    /// it converts two plain factors at half the cost.
    fn negated_args(&self, inst: &Inst) -> [bool; 4] {
        let (negate_product, negate_addend) = match inst.op {
            Op::Fma { negate_product, negate_addend } => (negate_product, negate_addend),
            Op::Binary(Binary::FMul) => (false, false),
            _ => return [false; 4],
        };
        if !self.is_seen[inst.results.get(0).index()] {
            return [false; 4];
        }
        let [first, second] = [0, 1].map(|index| self.forms[inst.args[index].index()]);
        match negate_product {
            true => [first == Form::Plain, first != Form::Plain, negate_addend, false],
            false => {
                let are_plain = first == Form::Plain && second == Form::Plain;
                [are_plain, are_plain, negate_addend, false]
            }
        }
    }
}

/// Negates numbers and NaNs.
fn negate(function: &mut Function, value: Value) -> Value {
    match function.constant_bits(value) {
        Some(bits) => function.constant(Type::F32, bits ^ SIGN_BIT),
        None => function.compute(Op::Unary(Unary::FNeg), &[value], Type::F32),
    }
}

/// Negates numbers only.
fn negate_number(function: &mut Function, value: Value) -> Value {
    let minus_one = function.constant(Type::F32, (-1.0f32).to_bits());
    function.compute(Op::Binary(Binary::FMul), &[value, minus_one], Type::F32)
}
