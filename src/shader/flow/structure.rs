//! Has naga build the tree of a legalized function, and flattens the tree to steps.

use std::{panic, thread};

use naga::front::spv::{Frontend, Options};
use naga::{Expression, Statement};

use super::legalize::Legal;
use super::{Block, Condition, Exit, Step};

/// naga recurses on nesting. Past this depth it runs on a stack of its own instead of the application's.
const NESTING_ON_CALLERS_STACK: usize = 32;
const OWN_STACK_BYTES: usize = 16 << 20;

/// Gives the blocks back. A scoped thread could borrow them, but would leave an allocation in the application's thread.
pub fn structure(legal: Legal, blocks: Vec<Block>) -> Result<(Vec<Step>, Vec<Block>), String> {
    let work = move || Ok((translate(&legal.words, &blocks)?, blocks));
    let outcome = if legal.nesting <= NESTING_ON_CALLERS_STACK {
        panic::catch_unwind(work)
    } else {
        let builder = thread::Builder::new().name("kiln-compiler".into()).stack_size(OWN_STACK_BYTES);
        crate::threads::spawn_with(builder, work).map_err(|error| error.to_string())?.join()
    };
    outcome.unwrap_or_else(|_| Err("it panicked".into()))
}

fn translate(words: &[u32], blocks: &[Block]) -> Result<Vec<Step>, String> {
    let module =
        Frontend::new(words.iter().copied(), &Options::default()).parse().map_err(|error| error.to_string())?;
    let (_, function) =
        module.functions.iter().find(|(_, function)| function.arguments.is_empty()).ok_or(UNEXPECTED)?;
    let mut flattener =
        Flattener { blocks, function, steps: Vec::with_capacity(3 * blocks.len() + 3), depth: 0, last_block: 0 };
    let function_level = flattener.open();
    flattener.statements(&function.body, Levels { breaks: function_level, innermost_loop: function_level })?;
    flattener.close();
    Ok(flattener.steps)
}

const UNEXPECTED: &str = "its tree is not of a form that the legalizer writes";

#[derive(Clone, Copy)]
struct Levels {
    /// Of the innermost loop or switch.
    breaks: usize,
    /// The loop's body is one further in.
    innermost_loop: usize,
}

struct Flattener<'a> {
    blocks: &'a [Block],
    function: &'a naga::Function,
    steps: Vec<Step>,
    depth: usize,
    /// Its stub gives the condition or selector of the next statement.
    last_block: usize,
}

impl Flattener<'_> {
    fn open(&mut self) -> usize {
        self.steps.push(Step::Open);
        self.depth += 1;
        self.depth - 1
    }

    fn close(&mut self) {
        self.depth -= 1;
        if matches!(self.steps.last(), Some(&Step::Break(level, _)) if level == self.depth) {
            self.steps.pop();
        }
        self.steps.push(Step::Close);
    }

    /// The block that a call of the stub names, or the number of blocks if it leaves the loop.
    fn stub_argument(&self, statement: &Statement) -> Option<usize> {
        let Statement::Call { arguments, .. } = statement else { return None };
        match self.function.expressions[*arguments.first()?] {
            Expression::Constant(constant) => Some(constant.index()),
            _ => None,
        }
    }

    /// The level that a statement leaves, if it is a jump.
    fn jump(&self, statement: &Statement, levels: Levels) -> Option<usize> {
        match statement {
            Statement::Return { .. } => Some(0),
            Statement::Break => Some(levels.breaks),
            Statement::Continue => Some(levels.innermost_loop + 1),
            _ => (self.stub_argument(statement)? == self.blocks.len()).then_some(levels.innermost_loop),
        }
    }

    fn statements(&mut self, statements: &[Statement], levels: Levels) -> Result<(), &'static str> {
        for statement in statements {
            if let Some(level) = self.jump(statement, levels) {
                if level >= self.depth {
                    return Err(UNEXPECTED);
                }
                self.steps.push(Step::Break(level, Condition::Always));
                continue;
            }
            match statement {
                Statement::If { accept, reject, .. } => self.selection([accept, reject], levels)?,
                Statement::Switch { cases, .. } => self.switch(cases, levels)?,
                Statement::Loop { body, continuing, break_if: None } => self.repetition(body, continuing)?,
                _ => {
                    self.last_block = self.stub_argument(statement).ok_or(UNEXPECTED)?;
                    self.steps.push(Step::Run(self.last_block));
                }
            }
        }
        Ok(())
    }

    fn selection(&mut self, arms: [&[Statement]; 2], levels: Levels) -> Result<(), &'static str> {
        let Exit::If { condition, .. } = self.blocks[self.last_block].exit else {
            return self.statements(arms[0], levels);
        };
        let takes = [Condition::If(condition), Condition::Unless(condition)];
        for side in [0, 1] {
            if let [only] = arms[side]
                && let Some(level) = self.jump(only, levels).filter(|&level| level < self.depth)
            {
                self.steps.push(Step::Break(level, takes[side]));
                return self.statements(arms[1 - side], levels);
            }
        }
        let end = self.open();
        if let Some(empty) = arms.iter().position(|arm| arm.is_empty()) {
            self.steps.push(Step::Break(end, takes[empty]));
            self.statements(arms[1 - empty], levels)?;
        } else {
            let otherwise = self.open();
            self.steps.push(Step::Break(otherwise, takes[1]));
            self.statements(arms[0], levels)?;
            self.steps.push(Step::Break(end, Condition::Always));
            self.close();
            self.statements(arms[1], levels)?;
        }
        self.close();
        Ok(())
    }

    /// A lane skips the cases before its own, and runs every later one until it breaks.
    fn switch(&mut self, cases: &[naga::SwitchCase], levels: Levels) -> Result<(), &'static str> {
        let label = self.blocks[self.last_block].label;
        let levels = Levels { breaks: self.open(), ..levels };
        let [earlier @ .., last, _default] = cases else { return Err(UNEXPECTED) };
        for (position, case) in (0..).zip(earlier) {
            let level = self.open();
            self.steps.push(Step::Break(level, Condition::LaterCase(label, position)));
            self.statements(&case.body, levels)?;
            self.close();
        }
        self.statements(&last.body, levels)?;
        self.close();
        Ok(())
    }

    fn repetition(&mut self, body: &[Statement], continuing: &[Statement]) -> Result<(), &'static str> {
        let exit = self.open();
        let levels = Levels { breaks: exit, innermost_loop: exit };
        self.steps.push(Step::OpenLoop);
        self.open();
        self.statements(body, levels)?;
        self.close();
        self.statements(continuing, levels)?;
        self.steps.push(Step::CloseLoop);
        self.close();
        Ok(())
    }
}
