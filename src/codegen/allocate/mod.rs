//! Register allocation in one pass over structured code.
//!
//! The allocator walks the instructions in order and tracks what each register holds. When registers run out, the
//! value that is needed last gives up its own, as in Belady's rule for caches. That takes no code: the form is SSA, so a
//! value that is ever evicted can be stored once, where it is defined, and its slot is good from then on. With two
//! registers:
//!
//! ```text
//! a = load               r0 = load; slot(a) = r0     stored here, because of what happens two lines down
//! b = load               r1 = load
//! c = load               r0 = load                   evicts a, which is needed after b
//! d = b + c              r0 = r1 + r0
//! e = d * a              r1 = slot(a); r0 = r0 * r1
//! ```
//!
//! Where paths meet, the block takes the registers as the last of those paths leaves them, and the other jumps get
//! moves. A loop decides at its start which values keep registers through it, so that it reloads only what does not fit.
//!
//! | file | job |
//! |---|---|
//! | `liveness` | where each value is needed |
//! | `registers` | what the registers hold, and which to take next |
//! | `instructions`, `edges` | the places of an instruction's operands, and of what passes between blocks |
//! | `moves` | an order for moves that happen at once |
//! | `slots` | offsets in the frame |
//! | `allocation`, `checker` | the result, and a proof that it is right |

mod allocation;
mod checker;
mod edges;
mod instructions;
mod liveness;
mod moves;
mod registers;
mod slots;
#[cfg(test)]
mod tests;

pub use self::allocation::{Allocation, Location, Move, Place};
use self::registers::Allocator;
use super::machine::{Kind, Machine};
use super::target::Target;

/// Gives every operand a place that suits its role. A build with debug assertions checks the result.
pub fn allocate<T: Target>(machine: &Machine<T>) -> Allocation {
    let mut allocator = Allocator::new(machine);
    for (index, block) in machine.blocks.iter().enumerate() {
        allocator.position = block.insts.start as u32;
        allocator.enter_block(index);
        for position in block.insts.clone() {
            allocator.position = position as u32;
            match machine.insts[position].kind {
                Kind::Jump(label) => allocator.jump(machine.block_of(label)),
                Kind::Branch(_, successors) => allocator.branch(successors.map(|label| machine.block_of(label))),
                _ => allocator.instruction(),
            }
        }
    }
    let allocation = allocator.finish();
    debug_assert_eq!(checker::check(machine, &allocation), Ok(()));
    allocation
}
