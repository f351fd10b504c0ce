//! Translates a parsed shader to lane IR, with every function inlined and every value split into words.

mod access;
mod arithmetic;
mod atomic;
mod built_in;
mod composite;
mod descriptor;
mod dispatch;
#[rustfmt::skip]
mod families;
mod glsl;
mod heap;
mod image;
mod io;
mod lanes;
mod linear;
mod matrix;
mod memory;
mod pointer;
mod ray_query;
mod ray_stage;
mod subgroup;
mod value;
mod variable;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use spirv::Op;
use value::{Definition, Value, Vars};

use super::error::{Checked, Error, Fault, Limit, require};
use super::flow::{Block, Condition, Exit, Function, Move, Step};
use super::module::{Id, Instruction, Module, Operands};
use super::number::{Context, Int};
use super::ports::Port;
use super::{Environment, Output, Outputs, Program};
use crate::ir::{self, Builder, Expr, Exprs, Label, Var};
use crate::lookup::Descriptors;

/// An instruction that has a result.
#[derive(Clone, Copy)]
struct Operation<'p> {
    op: Op,
    ty: Id,
    id: Id,
    arguments: Operands<'p>,
}

/// A call that is being inlined.
struct Frame<'p> {
    function: &'p Function,
    steps: &'p [Step],
    /// The block that is being lowered, and what is left of it.
    block: Option<(&'p Block, &'p [u32])>,
    /// Where the function's own labels start.
    first_label: usize,
    result_id: Id,
    result: Vars,
}

struct Lowering<'p, 'b> {
    program: &'p Program,
    module: &'p Module,
    builder: &'b Builder,
    environment: &'p Environment<'p, 'b>,
    context: Context<'b>,
    /// The address of [`super::homes::Homes::tables`].
    tables: Expr<'b>,
    frames: Vec<Frame<'p>>,
    /// Of the blocks that are open. A killed lane breaks to the first.
    labels: Vec<Label>,
    /// A serial number for each block and loop that is open.
    scopes: Vec<usize>,
    /// Operations so far, whether or not they became instructions.
    work: Cell<usize>,
    definitions: FxHashMap<Id, Definition<'b>>,
    phis: FxHashMap<Id, Vars>,
    /// The words of the variables that are not in memory.
    registers: Vec<Var>,
    written: BTreeMap<Output, (Var, Port)>,
    /// What each handle may name, if the facts of those descriptors can be known at a draw.
    handle_origins: RefCell<FxHashMap<ir::Value, Descriptors>>,
    /// The words of the built-ins that describe a ray and its hit.
    ray_built_ins: Vec<(spirv::BuiltIn, Exprs<'b>)>,
}

pub fn lower<'b>(
    program: &Program,
    builder: &'b Builder,
    environment: &Environment<'_, 'b>,
) -> Result<Outputs<'b>, Error> {
    let mut lowering = Lowering {
        program,
        module: &program.module,
        builder,
        environment,
        context: Context { routines: environment.routines, contract: false, orders_zeros: false },
        tables: builder.data(&program.homes.tables),
        frames: vec![],
        labels: vec![],
        scopes: vec![0],
        work: Cell::new(0),
        definitions: FxHashMap::with_capacity_and_hasher(program.module.words.len() / 6, Default::default()),
        phis: FxHashMap::default(),
        registers: vec![],
        written: BTreeMap::new(),
        handle_origins: RefCell::default(),
        ray_built_ins: vec![],
    };
    lowering.declare_globals()?;
    lowering.enter(program.module.entry.function, 0, Operands(&[]))?;
    lowering.run()?;
    Ok(lowering.outputs())
}

impl<'p, 'b> Lowering<'p, 'b> {
    fn run(&mut self) -> Result<(), Error> {
        while let Some(frame) = self.frames.last_mut() {
            match &mut frame.block {
                &mut Some((block, [])) => {
                    frame.block = None;
                    self.finish_block(block)?;
                }
                Some((_, words)) => {
                    let instruction = Instruction::take(words)?;
                    self.instruction(instruction)
                        .and_then(|()| self.spend(1))
                        .map_err(|fault| instruction.blame(fault))?;
                }
                None => match frame.steps.split_off_first() {
                    Some(&Step::Run(block)) => {
                        let block = &frame.function.blocks[block];
                        frame.block = Some((block, &self.module.words[block.words.clone()]));
                    }
                    Some(&step) => {
                        let first_label = frame.first_label;
                        self.step(step, first_label)?;
                    }
                    None => self.leave()?,
                },
            }
        }
        Ok(())
    }

    fn spend(&self, work: usize) -> Checked<()> {
        self.work.set(self.work.get() + work);
        Limit::InlinedSize.check(self.work.get().max(self.builder.instruction_count()))
    }

    fn step(&mut self, step: Step, first_label: usize) -> Checked<()> {
        self.spend(1)?;
        match step {
            Step::Open => self.labels.push(self.builder.begin_block()),
            Step::Close => self.labels.pop().into_iter().for_each(|label| self.builder.end_block(label)),
            Step::OpenLoop => self.builder.begin_loop(),
            Step::CloseLoop => self.builder.end_loop(),
            Step::Break(level, condition) => {
                self.builder.break_if(self.condition(condition)?, self.labels[first_label + level])
            }
            Step::Run(_) => {}
        }
        match step {
            Step::Open | Step::OpenLoop => self.scopes.push(self.work.get()),
            Step::Close | Step::CloseLoop => _ = self.scopes.pop(),
            _ => {}
        }
        Ok(())
    }

    fn condition(&self, condition: Condition) -> Checked<Expr<'b>> {
        Ok(match condition {
            Condition::Always => self.builder.bool(true),
            Condition::If(id) => self.number(id)?,
            Condition::Unless(id) => !self.number::<Expr<'b>>(id)?,
            Condition::LaterCase(label, position) => self.builder.int(position).ult(self.value(label)?.word()?),
        })
    }

    fn finish_block(&mut self, block: &Block) -> Checked<()> {
        for &Move { phi, value } in &block.moves {
            let value = self.data(value)?;
            let builder = self.builder;
            let vars =
                self.phis.entry(phi).or_insert_with(|| value.words.iter().map(|word| builder.var(word.ty())).collect());
            value::assign(builder, vars, &value.words)?;
            self.spend(value.words.len())?;
        }
        if let Exit::Switch { selector, default, cases } = &block.exit {
            let selector: Int<'b> = self.number(*selector)?;
            let position = cases.iter().fold(self.builder.int(*default as u32), |position, &(literal, target)| {
                selector.equals(selector.constant(literal)).select(target as u32, position)
            });
            self.define(block.label, Value::of_words(0, [position].into_iter().collect()))?;
        }
        Ok(())
    }

    fn enter(&mut self, id: Id, result_id: Id, arguments: Operands<'_>) -> Checked<()> {
        let function = self.program.usage.functions.get(&id).ok_or(Fault::Undefined(id))?;
        if self.frames.iter().any(|frame| std::ptr::eq(frame.function, function)) {
            return Err(Fault::Recursive);
        }
        Limit::CallNesting.check(self.frames.len())?;
        require(function.parameters.len() == arguments.0.len())?;
        for (&parameter, &argument) in function.parameters.iter().zip(arguments.0) {
            self.define(parameter, self.value(argument)?)?;
        }
        let (steps, first_label, result) = (&function.steps, self.labels.len(), self.new_vars(function.result_type)?);
        self.frames.push(Frame { function, steps, block: None, first_label, result_id, result });
        Ok(())
    }

    fn leave(&mut self) -> Checked<()> {
        let Some(Frame { function, result_id, result, .. }) = self.frames.pop() else { return Ok(()) };
        self.define_words(result_id, function.result_type, value::fetch(self.builder, &result))
    }

    fn return_value(&self, value: Id) -> Checked<()> {
        let frame = self.frames.last().ok_or(Fault::Unstructured)?;
        value::assign(self.builder, &frame.result, &self.data(value)?.words)
    }

    /// The lane's arithmetic goes on without it, so its neighbours' derivatives of values from before still hold.
    fn kill(&self) -> Checked<()> {
        self.demote().map(|()| self.builder.break_if(true, self.labels[0]))
    }

    /// False in helper lanes, which must not write memory.
    fn alive(&self) -> Expr<'b> {
        self.environment.alive.map_or_else(|| self.builder.bool(true), |alive| self.builder.get(alive))
    }

    fn int(&self, word: Expr<'b>) -> Int<'b> {
        Int::from_word(word, self.context)
    }
}
