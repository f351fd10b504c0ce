//! Turns divergent control flow into masks. Takes SSA form, and leaves variables for the next simplification.
//!
//! All lanes share one program counter, so a break that only some of them take cannot be a jump. Those lanes leave the
//! **mask** of active lanes instead and wait at the block's end, while the others go on. What they bring along is kept by
//! a select, and stores take the mask as their guard:
//!
//! ```text
//! block                          leaving = mask & (x < 0)
//!   break if x < 0, with 0       result  = select(leaving, 0, result)
//!   store x                      rest    = mask & !leaving;  jump to the end if no lane is left
//!   break, with x * 2            store x in the lanes of rest
//! result = end                   result  = select(rest, x * 2, result);  go on with mask
//! ```
//!
//! A loop is left by a break to a block around it, so it repeats with the lanes that remain until the mask is empty. A
//! region is **leaky** if lanes can leave it for a block further out: it then cannot go back to the mask that it started
//! with, and counts the lanes that reach its end.
//!
//! A break whose condition is uniform stays a jump, unless it would strand lanes that wait further in. [`Shapes`] decides
//! which blocks are **divergent**. When the mask empties, control skips to the innermost divergent block's end, so
//! whatever is not speculable runs with at least one lane active.

mod access;

use smallvec::SmallVec;

use super::unroll::{self, Visit};
use crate::ir::{Args, Binary, Compare, Function, Inst, Label, Memory, Op, Regions, Shape, Shapes, Type, Value, Var};

/// Running this many instructions for no lane costs less than a branch that may be mispredicted.
const CHEAPER_THAN_A_BRANCH: usize = 20;

#[derive(Clone, Copy)]
pub struct Options {
    /// Counted loops are written out, up to this many instructions each.
    pub unroll_budget: usize,
    /// Leaves each [`Op::LoadWithin`] for a later run, which will know more about its offsets.
    pub keeps_bounded_loads: bool,
}

/// It can run again on its own simplified output, which has nothing left to mask.
pub fn run(source: Function, options: Options) -> Function {
    let (regions, definitions) = (Regions::new(&source), source.definitions());
    let shapes = Shapes::new(&source, &regions);
    let (mut out, values) = source.start_rewrite();
    let mut pass = Masking {
        source: &source,
        definitions: &definitions,
        options,
        zeros: None,
        leaky: leaky_regions(&source, &regions, &shapes),
        open: regions.all.iter().map(|_| None).collect(),
        regions: &regions,
        shapes: &shapes,
        mask: out.constant(Type::Bool, 1),
        out,
        first_lanes: values.clone(),
        values,
        divergent_blocks: vec![],
    };
    for visit in unroll::schedule(&source, &regions, &definitions, options.unroll_budget) {
        match visit {
            Visit::Inst(position) => pass.visit(position, &source.insts[position]),
            Visit::Pass { start, from } => pass.pass_to_loop(start, from),
            Visit::Copy(start) => {
                let values = pass.take_over(regions.at(start));
                pass.define(&source.insts[start], values);
            }
        }
    }
    pass.out
}

/// The regions that some lanes leave for a block further out while others stay.
fn leaky_regions(function: &Function, regions: &Regions, shapes: &Shapes) -> Vec<bool> {
    let mut leaky = vec![false; regions.all.len()];
    for (position, inst) in function.insts.iter().enumerate() {
        if let Op::Break(label) = inst.op
            && shapes.is_divergent(regions.of_label(label))
        {
            regions.between(regions.at(position), regions.of_label(label)).for_each(|region| leaky[region] = true);
        }
    }
    leaky
}

#[derive(Clone)]
struct OpenRegion {
    /// A block's label in the output, where it may have several copies.
    label: Label,
    entry_mask: Value,
    /// In a leaky region, the lanes that reach its end or its next iteration.
    remaining: Option<Var>,
    values: SmallVec<[Var; 4]>,
}

struct Masking<'a> {
    source: &'a Function,
    definitions: &'a [Option<u32>],
    options: Options,
    /// Where the function's data has a run of zeros, once one is needed.
    zeros: Option<u32>,
    regions: &'a Regions,
    shapes: &'a Shapes,
    leaky: Vec<bool>,
    open: Vec<Option<OpenRegion>>,
    out: Function,
    /// By the source's value.
    values: Vec<Value>,
    /// Lane 0 of each of the source's affine values, as a uniform value.
    first_lanes: Vec<Value>,
    mask: Value,
    divergent_blocks: Vec<usize>,
}

impl Masking<'_> {
    fn visit(&mut self, position: usize, inst: &Inst) {
        let region = self.regions.at(position);
        let args: Args = inst.args.iter().map(|arg| self.values[arg.index()]).collect();
        let results = match inst.op {
            Op::Block(_) => return self.begin_block(region),
            Op::Break(label) => return self.break_if(position, label, args[0], &args[1..]),
            Op::EndBlock(_) => self.end_block(position, region),
            Op::Loop | Op::EndLoop => {
                self.out.push(inst.op, &[], []);
                if inst.op == Op::Loop { self.take_over(region) } else { Args::new() }
            }
            Op::Active => Args::from_slice(&[self.mask]),
            Op::First | Op::Shuffle | Op::QuadSwizzle(_) if self.shapes.is_uniform(inst.args[0]) => args[..1].into(),
            Op::Load { .. } | Op::Store { .. } => self.access(inst, args),
            Op::LoadWithin { .. } if self.options.keeps_bounded_loads => self.push(inst, inst.op, &args),
            Op::LoadWithin { width, memory } => self.load_within(inst, width, memory, &args),
            op => self.push_masked(inst, op, args),
        };
        self.define(inst, results);
    }

    fn define(&mut self, inst: &Inst, results: Args) {
        for (old, new) in inst.results.iter().zip(results) {
            self.values[old.index()] = new;
            self.first_lanes[old.index()] = match self.shapes.of(old) {
                Shape::UNIFORM | Shape::Varying => new,
                Shape::Affine(_) => self.first_lane(inst, new),
            };
        }
    }

    fn first_lane(&mut self, inst: &Inst, value: Value) -> Value {
        match inst.op {
            Op::LaneIndex => self.out.constant(Type::I32, 0),
            Op::Binary(_) | Op::Select => {
                let args: Args = inst.args.iter().map(|arg| self.first_lanes[arg.index()]).collect();
                self.out.compute(inst.op, &args, Type::I32)
            }
            _ => {
                let all = self.out.constant(Type::Bool, 1);
                self.out.compute(Op::First, &[value, all], Type::I32)
            }
        }
    }

    fn push(&mut self, inst: &Inst, op: Op, args: &[Value]) -> Args {
        self.out.push(op, args, self.source.result_types(inst)).iter().collect()
    }

    fn push_masked(&mut self, inst: &Inst, op: Op, mut args: Args) -> Args {
        if let Some(index) = op.guard_index()
            && !matches!(op, Op::Load { memory: Memory::Fixed | Memory::Unmasked, .. })
        {
            args[index] = self.logic(Binary::And, self.mask, args[index]);
        }
        self.push(inst, op, &args)
    }

    fn logic(&mut self, op: Binary, a: Value, b: Value) -> Value {
        self.out.compute(Op::Binary(op), &[a, b], Type::Bool)
    }

    fn get(&mut self, var: Var) -> Value {
        self.out.compute(Op::Get(var), &[], self.out.var_type(var))
    }

    fn set(&mut self, var: Var, value: Value) {
        self.out.push(Op::Set(var), &[value], []);
    }

    fn var_with(&mut self, value: Value) -> Var {
        let var = self.out.new_var(self.out.type_of(value));
        self.set(var, value);
        var
    }

    fn begin(&mut self, region: usize, values: &[Value], remaining: Value) -> Label {
        let values = values.iter().map(|&value| self.var_with(value)).collect();
        let (label, remaining) = (self.out.new_label(), self.leaky[region].then(|| self.var_with(remaining)));
        self.open[region] = Some(OpenRegion { label, entry_mask: self.mask, remaining, values });
        label
    }

    fn region(&self, region: usize) -> OpenRegion {
        self.open[region].clone().expect("regions open before they are used")
    }

    fn begin_block(&mut self, region: usize) {
        let end = &self.source.insts[self.regions.all[region].end];
        let values: Args = self.source.result_types(end).map(|ty| self.out.undefined(ty)).collect();
        let none = self.out.constant(Type::Bool, 0);
        let label = self.begin(region, &values, none);
        self.out.push(Op::Block(label), &[], []);
        if self.shapes.is_divergent(region) {
            self.divergent_blocks.push(region);
        }
    }

    fn pass_to_loop(&mut self, start: usize, from: usize) {
        let values: Args = self.source.insts[from].args.iter().map(|arg| self.values[arg.index()]).collect();
        if from == start {
            self.begin(self.regions.at(start), &values, self.mask);
        } else {
            self.hand_over(self.regions.at(start), &values);
        }
    }

    /// Passes all active lanes and their values to a block's end or a loop's start.
    fn hand_over(&mut self, region: usize, values: &[Value]) {
        let region = self.region(region);
        region.values.iter().zip(values).for_each(|(&var, &value)| self.set(var, value));
        region.remaining.into_iter().for_each(|var| self.set(var, self.mask));
    }

    fn take_over(&mut self, region: usize) -> Args {
        let region = self.region(region);
        self.mask = region.remaining.map_or(region.entry_mask, |var| self.get(var));
        region.values.iter().map(|&var| self.get(var)).collect()
    }

    fn break_if(&mut self, position: usize, label: Label, condition: Value, values: &[Value]) {
        let target = self.regions.of_label(label);
        if !self.shapes.is_divergent(target) {
            self.hand_over(target, values);
            return self.jump_if(condition, target);
        }
        let leaving = self.logic(Binary::And, self.mask, condition);
        let region = self.region(target);
        let results = self.source.insts[self.regions.all[target].end].results;
        for ((&var, &value), result) in region.values.iter().zip(values).zip(results.iter()) {
            if self.shapes.is_uniform(result) {
                // Every break brings this value, so there is nothing to choose.
                self.set(var, value);
                continue;
            }
            let waiting = self.get(var);
            let merged = self.out.compute(Op::Select, &[leaving, value, waiting], self.out.var_type(var));
            self.set(var, merged);
        }
        if let Some(var) = region.remaining {
            let waiting = self.get(var);
            let arrived = self.logic(Binary::Or, waiting, leaving);
            self.set(var, arrived);
        }
        let all = self.out.constant(Type::Bool, 1);
        let staying = self.logic(Binary::Xor, condition, all);
        self.mask = self.logic(Binary::And, self.mask, staying);
        self.skip_if_empty(position, condition == all);
    }

    fn end_block(&mut self, position: usize, region: usize) -> Args {
        self.out.push(Op::EndBlock(self.region(region).label), &[], []);
        let results = self.take_over(region);
        if self.shapes.is_divergent(region) {
            self.divergent_blocks.pop();
            if self.leaky[region] {
                self.skip_if_empty(position, false);
            }
        }
        results
    }

    fn skip_if_empty(&mut self, position: usize, is_empty: bool) {
        let target = *self.divergent_blocks.last().expect("lanes leave for a divergent block");
        let condition = if is_empty {
            self.out.constant(Type::Bool, 1)
        } else if self.is_cheap(position + 1..self.regions.all[target].end) {
            return;
        } else {
            let (lanes, zero) =
                (self.out.compute(Op::Ballot, &[self.mask], Type::I32), self.out.constant(Type::I32, 0));
            self.out.compute(Op::Compare(Compare::Eq), &[lanes, zero], Type::Bool)
        };
        self.jump_if(condition, target);
    }

    fn jump_if(&mut self, condition: Value, target: usize) {
        self.out.push(Op::Break(self.region(target).label), &[condition], []);
    }

    fn is_cheap(&self, positions: std::ops::Range<usize>) -> bool {
        positions.len() <= CHEAPER_THAN_A_BRANCH
            && self.source.insts[positions].iter().all(|inst| match inst.op {
                Op::Block(label) | Op::Break(label) | Op::EndBlock(label) => {
                    self.shapes.is_divergent(self.regions.of_label(label))
                }
                op => op.is_speculable(),
            })
    }
}
