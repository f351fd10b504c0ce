//! The part of instruction selection that all targets share: blocks, loops and breaks become basic blocks.
//!
//! ```text
//! block a                       b0:     branch c, b1, b2
//!   break a if c, with x        b1:     jump b3(x)
//!   ...                         b2:     ...
//!   break a, with y                     jump b3(y)
//! z = end a                     b3(z):
//! ```

use super::machine::{Kind, Label, Machine};
use super::operand::Virt;
use super::source::Source;
use super::target::Target;
use crate::ir::{Inst, Op, Results, Value};

/// A target's choice of instructions. Each method appends to the machine form.
pub trait Selector<'a> {
    type Target: Target;

    fn source(&mut self) -> &mut Source<'a>;
    fn machine(&mut self) -> &mut Machine<Self::Target>;

    /// Selects an instruction that is neither control flow nor a barrier.
    fn operation(&mut self, inst: &Inst);

    /// Ends the block with a [`Kind::Branch`] on a uniform condition.
    fn branch(&mut self, condition: Value, successors: [Label; 2]);

    /// Adds to a jump's operands the registers that hold `value` in the form that `receiver` has.
    fn pass(&mut self, value: Value, receiver: Value, operands: &mut Vec<Virt>);

    /// Starts a block whose parameters are these values.
    fn land(&mut self, label: Label, values: Results);
}

/// Selects the whole function, and drops what nothing uses.
pub fn select<'a>(selector: &mut impl Selector<'a>) {
    let function = selector.source().function;
    // By region: the end of a block, or the start of a loop.
    let labels: Vec<Label> = (0..selector.source().regions.all.len()).map(|_| selector.machine().new_label()).collect();
    for (position, inst) in function.insts.iter().enumerate() {
        selector.source().advance_to(position);
        match inst.op {
            op if op.is_control() => control(selector, &labels, position),
            Op::Barrier => selector.machine().push_fixed(Kind::Barrier, []),
            _ => selector.operation(inst),
        }
    }
    let never_ends = function.insts.last().is_some_and(|inst| inst.op == Op::EndLoop);
    if !never_ends {
        selector.machine().push_fixed(Kind::Return, []);
    }
    selector.machine().drop_unused();
}

fn control<'a>(selector: &mut impl Selector<'a>, labels: &[Label], position: usize) {
    let source = selector.source();
    let (inst, region) = (&source.function.insts[position], source.regions.at(position));
    match inst.op {
        Op::Break(name) => {
            let (condition, values, left) = (inst.args[0], &inst.args[1..], source.regions.of_label(name));
            if source.is_true(condition) {
                return jump(selector, labels, left, values);
            }
            let [taken, rest] = [(); 2].map(|()| selector.machine().new_label());
            selector.branch(condition, [taken, rest]);
            selector.machine().start_block(taken, vec![]);
            jump(selector, labels, left, values);
            selector.machine().start_block(rest, vec![]);
        }
        Op::EndBlock(_) => selector.land(labels[region], inst.results),
        Op::Loop => {
            jump(selector, labels, region, &inst.args);
            selector.land(labels[region], inst.results);
        }
        Op::EndLoop => jump(selector, labels, region, &inst.args),
        _ => {}
    }
}

fn jump<'a>(selector: &mut impl Selector<'a>, labels: &[Label], region: usize, values: &[Value]) {
    let source = selector.source();
    let bounds = &source.regions.all[region];
    let receivers = source.function.insts[if bounds.is_loop { bounds.start } else { bounds.end }].results;
    let mut operands = Vec::with_capacity(values.len());
    for (&value, receiver) in values.iter().zip(receivers.iter()) {
        selector.pass(value, receiver, &mut operands);
    }
    selector.machine().push_fixed(Kind::Jump(labels[region]), operands);
}
