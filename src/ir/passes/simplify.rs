//! Turns variables into SSA values, folding, merging equal instructions and dropping unreachable code on the way.

use smallvec::SmallVec;

use super::emitter::Emitter;
use super::variables;
use crate::ir::{Args, Binary, Function, Inst, Label, Op, Regions, Type, Value, Var};

pub fn run(source: Function) -> Function {
    let regions = Regions::new(&source);
    let (mut function, values) = source.start_rewrite();
    let current = source.vars().map(|var| function.constant(source.var_type(var), 0)).collect();
    let mut pass = Simplify {
        source: &source,
        crossing: &variables::crossing(&source, &regions),
        open: regions.all.iter().map(|_| OpenRegion::default()).collect(),
        regions: &regions,
        out: Emitter::new(function),
        values,
        current,
        reachable: true,
        removed: vec![],
        aliases: vec![],
    };
    let mut position = 0;
    while let Some(inst) = source.insts.get(position) {
        let region = regions.at(position);
        pass.visit(inst, region);
        let is_end = matches!(inst.op, Op::EndBlock(_) | Op::EndLoop);
        let enclosing = if is_end { regions.all[region].parent } else { region };
        position = if pass.reachable { position + 1 } else { regions.all[enclosing].end };
    }
    pass.finish()
}

/// A region of the output.
#[derive(Default)]
struct OpenRegion {
    start: usize,
    /// Values from this index on were made inside.
    first_value: usize,
    breaks: SmallVec<[usize; 2]>,
}

struct Simplify<'a> {
    source: &'a Function,
    regions: &'a Regions,
    crossing: &'a [Vec<Var>],
    open: Vec<OpenRegion>,
    out: Emitter,
    /// By the source's value.
    values: Vec<Value>,
    /// By variable.
    current: Vec<Value>,
    reachable: bool,
    /// The positions of instructions that turned out needless.
    removed: Vec<usize>,
    /// Loop values that turned out to keep their initial value.
    aliases: Vec<(Value, Value)>,
}

impl Simplify<'_> {
    fn visit(&mut self, inst: &Inst, region: usize) {
        let args: Args = inst.args.iter().map(|arg| self.values[arg.index()]).collect();
        match inst.op {
            Op::Get(var) => self.values[inst.results.get(0).index()] = self.current[var.index()],
            Op::Set(var) => self.current[var.index()] = args[0],
            Op::Block(_) => self.begin(inst.op, region, &[]),
            Op::Break(label) => self.break_if(args[0], label),
            Op::EndBlock(label) => self.end_block(label, region),
            Op::Loop => self.begin(inst.op, region, &self.crossing[region]),
            Op::EndLoop => self.end_loop(region),
            _ => self.operation(inst, &args),
        }
    }

    fn operation(&mut self, inst: &Inst, args: &[Value]) {
        let types: SmallVec<[Type; 4]> = self.source.result_types(inst).collect();
        let guard = inst.op.guard_index().map(|index| args[index]);
        if guard.is_some_and(|guard| self.out.bits(guard) == Some(0)) {
            for (result, &ty) in inst.results.iter().zip(&types) {
                self.values[result.index()] = self.out.function.constant(ty, 0);
            }
        } else if let [ty] = types[..] {
            self.values[inst.results.get(0).index()] = self.out.compute(inst.op, args, ty);
        } else {
            let results = self.out.push(inst.op, args, &types);
            inst.results.iter().zip(results.iter()).for_each(|(old, new)| self.values[old.index()] = new);
        }
    }

    fn insts(&mut self) -> &mut Vec<Inst> {
        &mut self.out.function.insts
    }

    fn values_of(&self, vars: &[Var]) -> Args {
        vars.iter().map(|var| self.current[var.index()]).collect()
    }

    fn assign(&mut self, vars: &[Var], values: impl IntoIterator<Item = Value>) {
        vars.iter().zip(values).for_each(|(var, value)| self.current[var.index()] = value);
    }

    /// Pushes an instruction whose results become the values of `vars`.
    fn define(&mut self, op: Op, args: &[Value], vars: &[Var]) {
        let results = self.out.function.push(op, args, vars.iter().map(|&var| self.source.var_type(var)));
        self.assign(vars, results.iter());
    }

    fn begin(&mut self, op: Op, region: usize, carried: &[Var]) {
        self.open[region].start = self.insts().len();
        self.open[region].first_value = self.out.function.value_count();
        self.define(op, &self.values_of(carried), carried);
    }

    fn break_if(&mut self, condition: Value, label: Label) {
        if self.out.bits(condition) == Some(0) {
            return;
        }
        let target = self.regions.of_label(label);
        let mut args = self.values_of(&self.crossing[target]);
        args.insert(0, condition);
        self.open[target].breaks.push(self.out.function.insts.len());
        self.out.function.push(Op::Break(label), &args, []);
        self.reachable = self.out.bits(condition).is_none();
    }

    fn end_block(&mut self, label: Label, region: usize) {
        let block = std::mem::take(&mut self.open[region]);
        let vars = &self.crossing[region];
        self.reachable = !block.breaks.is_empty();
        match block.breaks[..] {
            [] => self.removed.push(block.start),
            // Straight-line code needs no block.
            [only] if only + 1 == self.insts().len() => {
                let args = self.insts().remove(only).args;
                self.assign(vars, args[1..].iter().copied());
                self.removed.push(block.start);
            }
            [only] if only + 2 == self.insts().len() && self.ends_in_a_break() => {
                self.invert_break(only, vars);
                self.removed.push(block.start);
            }
            _ => {
                self.out.close_scope(block.start);
                let merged = self.drop_agreed_values(&block, vars);
                self.define(Op::EndBlock(label), &[], &merged);
            }
        }
    }

    fn ends_in_a_break(&self) -> bool {
        self.out.function.insts.last().is_some_and(|inst| matches!(inst.op, Op::Break(_)))
    }

    /// A break that only skips another one makes that one conditional, which is how most loops come to show their exits:
    ///
    /// ```text
    /// block stay { break stay if c; break exit }   becomes   break exit if not c
    /// ```
    fn invert_break(&mut self, skip: usize, vars: &[Var]) {
        let (mut leave, stay) = (self.insts().remove(skip + 1), self.insts().remove(skip));
        leave.args[0] = self.out.binary_with(Binary::Xor, stay.args[0], 1);
        let Op::Break(label) = leave.op else { unreachable!("the caller saw a break") };
        let breaks = &mut self.open[self.regions.of_label(label)].breaks;
        breaks.pop();
        breaks.push(self.out.function.insts.len());
        self.insts().push(leave);
        self.assign(vars, stay.args[1..].iter().copied());
    }

    /// A variable for which every break carries one value from outside the block just takes that value. Returns the
    /// others.
    fn drop_agreed_values(&mut self, block: &OpenRegion, vars: &[Var]) -> Vec<Var> {
        let function = &mut self.out.function;
        let mut merged = Vec::new();
        let mut kept = vec![0];
        for (column, &var) in (1..).zip(vars) {
            let all = block.breaks.iter().map(|&position| function.insts[position].args[column]);
            let mut defined = all.filter(|&value| !function.is_undefined(value));
            let first = defined.next().unwrap_or(function.insts[block.breaks[0]].args[column]);
            let is_outside = first.index() < block.first_value || function.constant_bits(first).is_some();
            if is_outside && defined.all(|value| value == first) {
                self.current[var.index()] = first;
            } else {
                merged.push(var);
                kept.push(column);
            }
        }
        for &position in &block.breaks {
            let args = &mut function.insts[position].args;
            *args = kept.iter().map(|&column| args[column]).collect();
        }
        merged
    }

    fn end_loop(&mut self, region: usize) {
        let start = self.open[region].start;
        let next = self.values_of(&self.crossing[region]);
        let header = &self.out.function.insts[start];
        for ((value, &initial), &next) in header.results.iter().zip(&header.args).zip(&next) {
            if !self.reachable || next == value || next == initial {
                self.aliases.push((value, initial));
            }
        }
        if self.reachable {
            self.out.close_scope(start);
            self.out.function.push(Op::EndLoop, &next, []);
        } else {
            self.removed.push(start);
        }
        self.reachable = false;
    }

    fn finish(self) -> Function {
        let mut function = self.out.function;
        let mut is_kept = vec![true; function.insts.len()];
        self.removed.iter().for_each(|&position| is_kept[position] = false);
        let mut is_kept = is_kept.into_iter();
        function.insts.retain(|_| is_kept.next() == Some(true));
        if !self.aliases.is_empty() {
            let mut resolved: Vec<Value> = function.values().collect();
            let mut aliases = self.aliases;
            // An initial value comes before its loop, so one ascending walk follows every chain.
            aliases.sort_unstable();
            aliases.iter().for_each(|(value, initial)| resolved[value.index()] = resolved[initial.index()]);
            function.insts.iter_mut().flat_map(|inst| &mut inst.args).for_each(|arg| *arg = resolved[arg.index()]);
        }
        function
    }
}
