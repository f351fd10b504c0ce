//! Rewrites a function into the subset of SPIR-V that naga translates exactly.
//!
//! The allow list is control flow: labels, branches, merges, switches and returns. naga's arithmetic and memory
//! operations lose `NoContraction`, signedness, NaN rules, narrow types and layouts, so the other instructions of a
//! block become one call to a stub, whose argument names the block and whose result decides its branch.
//!
//! The control flow is rewritten too, so that naga sees only these forms:
//!
//! - Every construct has a header, merge block and continue target of its own, and blocks come in nesting order.
//! - A conditional branch reaches other constructs' blocks only through new blocks of its own.
//! - A switch has 32-bit cases 0, 1, 2 and so on, in the order in which they fall through, and no default.
//! - A branch from inside a switch to a loop's merge block, which naga takes for a break of the switch, is a stub.
//!
//! It takes one walk from the entry. On entering a construct, the walk gives the construct's merge block and continue
//! target a [`Role`]. A branch to a block that has a role is a way out: it is written as a branch to the construct's new
//! label, and the walk stops there. A branch to any other block just goes on in the same new block. Once the inside of
//! the construct is done, the role is taken back and the walk resumes at the merge block, if anything reached it.
//!
//! So a block that plays two parts, such as the merge block of an `if` that is also its loop's continue target, is met
//! once for each, innermost first, and gets a label for each. A block without a role that is met twice means that the
//! function is not structured. The walk keeps its own stack of [`Task`]s, since it runs on the application's thread.

use rustc_hash::{FxHashMap, FxHashSet};
use spirv::Op;

use super::{Block, Exit};
use crate::shader::error::{Checked, Error, Fault, Limit};
use crate::shader::module::{Id, Instruction, Module, Operands};

/// A module for naga, with the function and the stub. Constant `n` is the argument that names block `n`, and the one
/// after the last block's asks to leave the loop.
pub struct Legal {
    pub words: Vec<u32>,
    pub nesting: usize,
}

/// In the header of a module.
const ID_BOUND_WORD: usize = 3;

const VOID: Id = 1;
const WORD: Id = 2;
const FUNCTION_TYPE: Id = 3;
const STUB_TYPE: Id = 4;
const STUB: Id = 5;
const STUB_PARAMETER: Id = 6;
const FUNCTION: Id = 7;
const FIRST_CONSTANT: Id = 8;

/// What a branch to a block means inside the constructs that are open, and its target in the new function.
#[derive(Clone, Copy)]
enum Role {
    SelectionMerge(Id),
    LoopMerge(Id),
    /// A switch's merge block, a continue target or the header of a back edge.
    Jump(Id),
    /// An index into [`Legalizer::cases`].
    Case(usize),
}

#[derive(Clone, Copy, Default)]
struct Context {
    nesting: usize,
    /// The innermost case, if no loop lies within it.
    case: Option<usize>,
}

struct Case {
    label: Id,
    block: usize,
    falls_into: Option<usize>,
}

enum Task {
    /// Starts the block `label` with a branch to `target`.
    Edge {
        label: Id,
        target: usize,
        context: Context,
    },
    /// The same, if anything has branched to `label`.
    EdgeIfReached {
        label: Id,
        target: usize,
        context: Context,
    },
    Case {
        index: usize,
        context: Context,
    },
    SetRole(usize, Option<Role>),
    /// The cases from `first` on belong to the switch that ends `block`, whose operands start at `position`.
    OrderCases {
        block: usize,
        first: usize,
        position: usize,
    },
}

struct Legalizer<'a> {
    blocks: &'a mut [Block],
    words: Vec<u32>,
    /// Whether anything branches to each id.
    reached: Vec<bool>,
    roles: Vec<Option<Role>>,
    visited: Vec<bool>,
    cases: Vec<Case>,
    tasks: Vec<Task>,
    last_block: usize,
    nesting: usize,
}

/// Replaces the targets of each switch in `blocks` with the positions of its cases.
pub fn legalize(module: &Module, blocks: &mut [Block]) -> Result<Legal, Error> {
    let count = blocks.len();
    let mut legalizer = Legalizer {
        blocks,
        words: Vec::with_capacity(64 + 24 * count),
        reached: vec![false; FIRST_CONSTANT as usize + count + 1],
        roles: vec![None; count],
        visited: vec![false; count],
        cases: vec![],
        tasks: vec![],
        last_block: 0,
        nesting: 0,
    };
    legalizer.write_declarations();
    if let Err(fault) = legalizer.write_function() {
        let terminator = legalizer.blocks[legalizer.last_block].terminator;
        return Err(Instruction::take(&mut &module.words[terminator..])?.blame(fault));
    }
    debug_assert!(legalizer.roles.iter().all(Option::is_none), "every construct is closed");
    legalizer.words[ID_BOUND_WORD] = legalizer.reached.len() as u32;
    Ok(Legal { words: legalizer.words, nesting: legalizer.nesting })
}

impl Legalizer<'_> {
    fn write(&mut self, op: Op, operands: &[u32]) {
        Instruction { op, operands: Operands(operands) }.encode(&mut self.words);
    }

    fn new_id(&mut self) -> Id {
        self.reached.push(false);
        self.reached.len() as Id - 1
    }

    fn write_declarations(&mut self) {
        self.words.extend([spirv::MAGIC_NUMBER, 1 << 16, 0, 0, 0]);
        self.write(Op::TypeVoid, &[VOID]);
        self.write(Op::TypeInt, &[WORD, 32, 1]);
        self.write(Op::TypeFunction, &[FUNCTION_TYPE, VOID]);
        self.write(Op::TypeFunction, &[STUB_TYPE, WORD, WORD]);
        for index in 0..=self.blocks.len() as u32 {
            self.write(Op::Constant, &[WORD, FIRST_CONSTANT + index, index]);
        }
        self.write(Op::Function, &[WORD, STUB, 0, STUB_TYPE]);
        self.write(Op::FunctionParameter, &[WORD, STUB_PARAMETER]);
        self.write(Op::FunctionEnd, &[]);
    }

    fn write_function(&mut self) -> Checked<()> {
        self.write(Op::Function, &[VOID, FUNCTION, 0, FUNCTION_TYPE]);
        let label = self.new_id();
        self.tasks.push(Task::Edge { label, target: 0, context: Context::default() });
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::EdgeIfReached { label, .. } if !self.reached[label as usize] => {}
                Task::Edge { label, target, context } | Task::EdgeIfReached { label, target, context } => {
                    self.write(Op::Label, &[label]);
                    self.follow(target, self.roles[target], context)?;
                }
                Task::Case { index, context } => {
                    let Case { label, block, .. } = self.cases[index];
                    let role = self.roles[block].filter(|role| !matches!(role, Role::Case(own) if *own == index));
                    self.write(Op::Label, &[label]);
                    self.follow(block, role, context)?;
                }
                Task::SetRole(block, role) => self.roles[block] = role,
                Task::OrderCases { block, first, position } => self.order_cases(block, first, position)?,
            }
        }
        self.write(Op::FunctionEnd, &[]);
        Ok(())
    }

    fn call_stub(&mut self, argument: usize) -> Id {
        let result = self.new_id();
        self.write(Op::FunctionCall, &[WORD, result, STUB, FIRST_CONSTANT + argument as u32]);
        result
    }

    /// Gives `block` a role until the tasks that are pushed after this call are done.
    fn assign(&mut self, block: usize, role: Role) {
        let old = self.roles[block].replace(role);
        self.tasks.push(Task::SetRole(block, old));
    }

    /// Opens a construct that ends at `merge`, and gives the label of its new merge block.
    fn open(&mut self, merge: usize, role: fn(Id) -> Role, context: Context) -> Id {
        let label = self.new_id();
        self.tasks.push(Task::EdgeIfReached { label, target: merge, context });
        self.assign(merge, role(label));
        label
    }

    /// Goes on with the current block at `index`, until a branch ends it.
    fn follow(&mut self, mut index: usize, mut role: Option<Role>, mut context: Context) -> Checked<()> {
        loop {
            Limit::ControlNesting.check(context.nesting)?;
            self.nesting = self.nesting.max(context.nesting);
            if let Some(role) = role {
                return self.leave(role, context);
            }
            if std::mem::replace(&mut self.visited[index], true) {
                return Err(Fault::Unstructured);
            }
            self.last_block = index;
            let Block { mut merge, continuing, .. } = self.blocks[index];
            // A loop uses the merge block up, so the branch that ends its header has none.
            if let Some(continuing) = continuing
                && let Some(merge) = merge.take()
            {
                context = self.open_loop(index, merge, continuing, context);
            }
            let decision = self.call_stub(index);
            index = match (&self.blocks[index].exit, merge) {
                (Exit::Return, _) => {
                    self.write(Op::Return, &[]);
                    return Ok(());
                }
                (&Exit::Branch(target), None) => target,
                (&Exit::If { targets, .. }, _) => {
                    self.branch(decision, targets, merge, context);
                    return Ok(());
                }
                // A selection with one way left may still be left early, so it stays a construct.
                (&Exit::Branch(target), Some(merge)) => {
                    let (merge_label, label) = (self.open(merge, Role::SelectionMerge, context), self.new_id());
                    self.write(Op::SelectionMerge, &[merge_label, 0]);
                    self.write(Op::BranchConditional, &[decision, label, merge_label]);
                    self.write(Op::Label, &[label]);
                    context.nesting += 1;
                    target
                }
                (Exit::Switch { default, cases, .. }, Some(merge)) => {
                    let targets = cases.iter().map(|case| case.1).chain([*default]).collect();
                    return self.switch(index, decision, targets, merge, context);
                }
                (Exit::Switch { .. }, None) => return Err(Fault::Unstructured),
            };
            role = self.roles[index];
        }
    }

    fn leave(&mut self, role: Role, context: Context) -> Checked<()> {
        let label = match role {
            Role::LoopMerge(label) if context.case.is_some() => {
                self.reached[label as usize] = true;
                self.call_stub(self.blocks.len());
                self.write(Op::Unreachable, &[]);
                return Ok(());
            }
            Role::SelectionMerge(label) | Role::LoopMerge(label) | Role::Jump(label) => label,
            Role::Case(next) => {
                let case = &mut self.cases[context.case.ok_or(Fault::Unstructured)?];
                case.falls_into = Some(next);
                self.cases[next].label
            }
        };
        self.reached[label as usize] = true;
        self.write(Op::Branch, &[label]);
        Ok(())
    }

    fn open_loop(&mut self, header: usize, merge: usize, continuing: usize, outer: Context) -> Context {
        let context = Context { nesting: outer.nesting + 1, case: None };
        let [header_label, body_label, continue_label] = [(); 3].map(|()| self.new_id());
        let merge_label = self.open(merge, Role::LoopMerge, outer);
        self.assign(header, Role::Jump(header_label));
        self.tasks.push(Task::EdgeIfReached { label: continue_label, target: continuing, context });
        self.assign(continuing, Role::Jump(continue_label));
        self.write(Op::Branch, &[header_label]);
        self.write(Op::Label, &[header_label]);
        self.write(Op::LoopMerge, &[merge_label, continue_label, 0]);
        self.write(Op::Branch, &[body_label]);
        self.write(Op::Label, &[body_label]);
        context
    }

    fn branch(&mut self, condition: Id, targets: [usize; 2], merge: Option<usize>, outer: Context) {
        let labels = [self.new_id(), self.new_id()];
        let mut contexts = [Context { nesting: outer.nesting + 1, ..outer }; 2];
        let mut order = [1, 0];
        let breaks = |target: usize| matches!(self.roles[target], Some(Role::LoopMerge(_) | Role::Jump(_)));
        if let Some(merge) = merge {
            let label = self.open(merge, Role::SelectionMerge, outer);
            self.write(Op::SelectionMerge, &[label, 0]);
        } else if let Some(side) = targets.iter().position(|&target| breaks(target) && !self.is_header(target)) {
            // What follows a conditional break is no deeper than what came before.
            self.write(Op::SelectionMerge, &[labels[1 - side], 0]);
            contexts[1 - side] = outer;
            order = [1 - side, side];
        }
        self.write(Op::BranchConditional, &[condition, labels[0], labels[1]]);
        for side in order {
            self.tasks.push(Task::Edge { label: labels[side], target: targets[side], context: contexts[side] });
        }
    }

    /// Whether a branch to `block` is a back edge, which to naga is just the end of the loop's body.
    fn is_header(&self, block: usize) -> bool {
        self.visited[block] && self.blocks[block].continuing != Some(block)
    }

    fn switch(&mut self, block: usize, selector: Id, targets: Vec<usize>, merge: usize, outer: Context) -> Checked<()> {
        let merge_label = self.open(merge, Role::Jump, outer);
        let first = self.cases.len();
        let mut seen = FxHashSet::default();
        let mut operands = vec![selector, merge_label];
        for target in targets.into_iter().filter(|&target| seen.insert(target)) {
            let label = self.new_id();
            if self.roles[target].is_none() {
                self.assign(target, Role::Case(self.cases.len()));
            }
            operands.extend([(self.cases.len() - first) as u32, label]);
            self.cases.push(Case { label, block: target, falls_into: None });
        }
        if operands.len() >= 0xffff {
            return Err(Fault::Unsupported("number of cases"));
        }
        self.write(Op::SelectionMerge, &[merge_label, 0]);
        self.tasks.push(Task::OrderCases { block, first, position: self.words.len() + 3 });
        self.write(Op::Switch, &operands);
        for index in (first..self.cases.len()).rev() {
            self.tasks.push(Task::Case { index, context: Context { nesting: outer.nesting + 1, case: Some(index) } });
        }
        Ok(())
    }

    /// Puts each case right after the one that falls into it.
    fn order_cases(&mut self, block: usize, first: usize, position: usize) -> Checked<()> {
        self.last_block = block;
        let cases = self.cases.split_off(first);
        let next = |case: &Case| case.falls_into.map(|index| index.checked_sub(first).ok_or(Fault::Unstructured));
        let mut fallen_into = vec![false; cases.len()];
        for index in cases.iter().filter_map(next) {
            if std::mem::replace(&mut fallen_into[index?], true) {
                return Err(Fault::Unstructured);
            }
        }
        let mut positions = FxHashMap::default();
        for (start, _) in cases.iter().zip(fallen_into).filter(|(_, fallen_into)| !fallen_into) {
            for case in std::iter::successors(Some(start), |case| Some(&cases[case.falls_into? - first])) {
                self.words[position + 2 * positions.len() + 1] = case.label;
                positions.insert(case.block, positions.len());
            }
        }
        if positions.len() != cases.len() {
            return Err(Fault::Unstructured);
        }
        if let Exit::Switch { default, cases, .. } = &mut self.blocks[block].exit {
            cases.iter_mut().map(|case| &mut case.1).chain([default]).for_each(|target| *target = positions[target]);
        }
        Ok(())
    }
}
