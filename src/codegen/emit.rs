//! Lays out a kernel's code once its registers are allocated: the instructions, the allocator's moves and spills around
//! them, and the jumps that falling through does not save.

use serde::{Deserialize, Serialize};

use super::allocate::{Allocation, Location, Move, Place};
use super::frame::SPILLS_OFFSET;
use super::machine::{Kind, Machine};
use super::operand::{Class, Operand, Virt};
use super::target::{Condition, Target};

/// Position-independent code, with its constants in front. It is a C function of a frame and the kernel's parameters.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MachineCode {
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
    pub entry: usize,
    pub spill_bytes: usize,
}

impl MachineCode {
    pub fn frame_bytes(&self) -> usize {
        SPILLS_OFFSET + self.spill_bytes
    }
}

/// A target's writer of machine code. An address counts bytes from the start of the constants.
pub trait Encoder {
    type Target: Target;
    /// What it takes to aim a jump later.
    type Jump;

    /// The address of the next instruction.
    fn address(&self) -> usize;

    /// Saves the caller's registers. With barriers, it goes on where the frame says, if that is anywhere.
    fn prologue(&mut self, has_barrier: bool);
    /// With barriers, it goes on with the frame that this one links to. Without one, it returns.
    fn epilogue(&mut self, has_barrier: bool);

    /// Writes the steps of one instruction.
    fn steps(&mut self, steps: &[<Self::Target as Target>::Step], operands: Operands<'_>);
    /// At least one of the locations is a register. It leaves the flags alone.
    fn copy(&mut self, class: Class, from: Location, to: Location);

    /// Calls the routine in [`Target::ARGUMENTS`], with the rows as its first argument.
    fn call(&mut self);
    /// Notes in the frame to go on after this, and jumps. Every live value is in the frame already.
    fn suspend(&mut self) -> Self::Jump;
    /// Notes in the frame that the subgroup has ended.
    fn end_subgroup(&mut self);

    fn jump(&mut self, condition: Option<Condition>) -> Self::Jump;
    fn aim(&mut self, jump: Self::Jump, address: usize);

    /// The constants and the code.
    fn finish(self) -> Vec<u8>;
}

/// Where the operands of one instruction are.
#[derive(Clone, Copy)]
pub struct Operands<'a> {
    operands: &'a [Operand],
    places: &'a [Place],
    allocation: &'a Allocation,
}

impl Operands<'_> {
    /// Of a register that the instruction's steps mention.
    pub fn location(&self, virt: Virt) -> Location {
        let index = self.operands.iter().position(|operand| operand.virt == virt);
        self.allocation.location(self.places[index.expect("every register of a step is an operand")])
    }
}

/// `encoder` holds the constants, and the code starts right after them.
pub fn emit<E: Encoder>(machine: &Machine<E::Target>, allocation: &Allocation, encoder: E) -> MachineCode {
    let (entry, has_barrier) = (encoder.address(), machine.has_barrier());
    let mut emitter = Emitter { machine, allocation, encoder, jumps: vec![], places: &allocation.places };
    let mut starts = Vec::with_capacity(machine.blocks.len() + 1);
    emitter.encoder.prologue(has_barrier);
    for block in 0..machine.blocks.len() {
        starts.push(emitter.encoder.address());
        emitter.block(block);
    }
    let Emitter { mut encoder, jumps, .. } = emitter;
    starts.push(encoder.address());
    encoder.epilogue(has_barrier);
    jumps.into_iter().for_each(|(jump, block)| encoder.aim(jump, starts[block]));
    MachineCode { bytes: encoder.finish(), entry, spill_bytes: allocation.spill_bytes as usize }
}

struct Emitter<'a, E: Encoder> {
    machine: &'a Machine<E::Target>,
    allocation: &'a Allocation,
    encoder: E,
    /// Each with its block. The epilogue counts as the block after the last.
    jumps: Vec<(E::Jump, usize)>,
    /// The places of the operands that are still to come.
    places: &'a [Place],
}

impl<E: Encoder> Emitter<'_, E> {
    /// Where a block leads if it holds nothing but its jump.
    fn shortcut(&self, block: usize) -> Option<usize> {
        let first = self.machine.blocks[block].insts.start;
        match self.machine.insts[first].kind {
            Kind::Jump(label) if self.allocation.moves_before(first).is_empty() => Some(self.machine.block_of(label)),
            _ => None,
        }
    }

    fn block(&mut self, index: usize) {
        let machine = self.machine;
        let block = &machine.blocks[index];
        let follows_branch =
            machine.insts[..block.insts.start].last().is_some_and(|inst| matches!(inst.kind, Kind::Branch(..)));
        let is_bypassed = follows_branch && self.shortcut(index).is_some();
        for (&param, &place) in block.params.iter().zip(&self.allocation.param_places[index]) {
            self.spill(param, place);
        }
        for position in block.insts.clone() {
            self.steps(position);
            match machine.insts[position].kind {
                Kind::Call => self.encoder.call(),
                Kind::Barrier => self.jumps.push((self.encoder.suspend(), machine.blocks.len())),
                Kind::Return => self.encoder.end_subgroup(),
                Kind::Jump(label) if machine.block_of(label) != index + 1 && !is_bypassed => {
                    self.jump(None, machine.block_of(label));
                }
                Kind::Branch(condition, [taken, rest]) => match self.shortcut(machine.block_of(taken)) {
                    Some(block) => self.jump(Some(condition), block),
                    None => self.jump(Some(condition.opposite()), machine.block_of(rest)),
                },
                Kind::Pure | Kind::Effect | Kind::Jump(_) => {}
            }
        }
    }

    /// An instruction's steps, with the moves before them and the spills after.
    fn steps(&mut self, position: usize) {
        let (inst, allocation) = (&self.machine.insts[position], self.allocation);
        let operands = self.machine.operands(inst);
        let places = self.places.split_off(..operands.len()).expect("every operand has a place");
        allocation.moves_before(position).iter().for_each(|&step| self.copy(step));
        self.encoder.steps(self.machine.steps(inst), Operands { operands, places, allocation });
        for (operand, &place) in operands.iter().zip(places).filter(|(operand, _)| operand.is_def()) {
            self.spill(operand.virt, place);
        }
    }

    fn jump(&mut self, condition: Option<Condition>, block: usize) {
        self.jumps.push((self.encoder.jump(condition), block));
    }

    fn spill(&mut self, virt: Virt, place: Place) {
        if self.allocation.is_stored_at_definition(virt, place) {
            self.copy(Move { class: self.machine.class(virt), from: place, to: Place::Slot(virt) });
        }
    }

    fn copy(&mut self, step: Move) {
        for Move { class, from, to } in step.through_register(E::Target::scratch(step.class)) {
            self.encoder.copy(class, self.allocation.location(from), self.allocation.location(to));
        }
    }
}
