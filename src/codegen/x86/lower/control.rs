//! Blocks, loops and breaks as a graph of basic blocks.

use super::Lowering;
use crate::codegen::x86::machine::Kind;
use crate::codegen::x86::step::{Reg, View};
use crate::ir::{Inst, Op, Results, Type, Value};

impl Lowering<'_> {
    pub(super) fn control(&mut self, inst: &Inst) {
        let region = self.regions.at(self.position);
        match inst.op {
            Op::Break(label) if self.is_true(inst.args[0]) => self.jump(self.regions.of_label(label), &inst.args[1..]),
            Op::Break(label) => {
                let (test, condition) = self.condition(inst.args[0]);
                let [taken, rest] = [self.machine.new_target(), self.machine.new_target()];
                self.machine.push(Kind::Branch(condition, [taken, rest]), [test]);
                self.machine.start_block(taken, vec![]);
                self.jump(self.regions.of_label(label), &inst.args[1..]);
                self.machine.start_block(rest, vec![]);
            }
            Op::EndBlock(_) => self.land(region, inst.results),
            Op::Loop => {
                self.jump(region, &inst.args);
                self.open_loops.push(self.position);
                self.land(region, inst.results);
            }
            Op::EndLoop => {
                self.jump(region, &inst.args);
                self.open_loops.pop();
            }
            _ => {}
        }
    }

    pub(super) fn end_function(&mut self) {
        let never_ends = self.function.insts.last().is_some_and(|inst| inst.op == Op::EndLoop);
        if !never_ends {
            self.machine.push_fixed(Kind::Return, []);
        }
    }

    fn travels_as_scalar(&self, value: Value) -> bool {
        self.shapes.is_uniform(value) && self.function.type_of(value) != Type::F32
    }

    fn jump(&mut self, region: usize, values: &[Value]) {
        let bounds = &self.regions.all[region];
        let receivers = self.function.insts[if bounds.is_loop { bounds.start } else { bounds.end }].results;
        let args = values.iter().zip(receivers.iter()).map(|(&value, receiver)| {
            if self.travels_as_scalar(receiver) { self.scalar(value) } else { self.vector(value) }.virt
        });
        let args: Vec<_> = args.collect();
        self.machine.push_fixed(Kind::Jump(self.targets[region]), args);
    }

    fn land(&mut self, region: usize, values: Results) {
        let regs = values.iter().map(|value| {
            self.temporary(match self.function.type_of(value) {
                _ if self.travels_as_scalar(value) => View::Word,
                Type::Bool => self.mask_view(),
                _ => self.vector_view(),
            })
        });
        let regs: Vec<Reg> = regs.collect();
        self.machine.start_block(self.targets[region], regs.iter().map(|reg| reg.virt).collect());
        for (value, reg) in values.iter().zip(regs) {
            if self.travels_as_scalar(value) { self.define_scalar(value, reg) } else { self.define_vector(value, reg) }
        }
    }
}
