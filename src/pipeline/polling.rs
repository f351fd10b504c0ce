//! Guesses from a shader's instructions whether its workgroups may wait for each other.
//!
//! Waiting takes a loop, and a read that can see what another workgroup writes meanwhile. A wrong "yes" only costs one
//! atomic operation for each workgroup, so it is enough that the module has both somewhere.

use spirv::{Decoration, ImageOperands, MemoryAccess, Op};

use super::module::instructions;

pub fn may_poll(spirv: &[u32]) -> bool {
    let has_loop = instructions(spirv).any(|(op, _)| op == Op::LoopMerge);
    has_loop && instructions(spirv).any(|(op, operands)| sees_other_workgroups(op, operands))
}

fn sees_other_workgroups(op: Op, operands: &[u32]) -> bool {
    match (op, operands) {
        (Op::Decorate, &[_, decoration]) | (Op::MemberDecorate, &[_, _, decoration]) => {
            matches!(Decoration::from_u32(decoration), Some(Decoration::Coherent | Decoration::Volatile))
        }
        // The Vulkan memory model marks accesses in place of variables.
        (Op::Load, &[_, _, _, access, ..]) => MemoryAccess::from_bits_retain(access)
            .intersects(MemoryAccess::VOLATILE | MemoryAccess::NON_PRIVATE_POINTER),
        (Op::ImageRead, &[_, _, _, _, access, ..]) => ImageOperands::from_bits_retain(access)
            .intersects(ImageOperands::VOLATILE_TEXEL | ImageOperands::NON_PRIVATE_TEXEL),
        _ => matches!(
            op,
            Op::AtomicLoad
                | Op::AtomicExchange
                | Op::AtomicCompareExchange
                | Op::AtomicCompareExchangeWeak
                | Op::AtomicIAdd
                | Op::AtomicISub
                | Op::AtomicSMin
                | Op::AtomicUMin
                | Op::AtomicSMax
                | Op::AtomicUMax
                | Op::AtomicAnd
                | Op::AtomicOr
                | Op::AtomicXor
        ),
    }
}

#[test]
fn polling_takes_a_loop_and_a_read_of_what_others_write() {
    let polls = |instructions: &[(Op, &[u32])]| {
        let mut words = vec![spirv::MAGIC_NUMBER, 0x10000, 0, 9, 0];
        for &(op, operands) in instructions {
            words.push((operands.len() as u32 + 1) << 16 | op as u32);
            words.extend(operands);
        }
        may_poll(&words)
    };
    let repeat: (Op, &[u32]) = (Op::LoopMerge, &[1, 2, 0]);
    let reads: [(Op, &[u32]); 4] = [
        (Op::AtomicOr, &[1, 2, 3, 4, 5, 6]),
        (Op::MemberDecorate, &[1, 0, Decoration::Coherent as u32]),
        (Op::Load, &[1, 2, 3, MemoryAccess::VOLATILE.bits()]),
        (Op::ImageRead, &[1, 2, 3, 4, ImageOperands::NON_PRIVATE_TEXEL.bits()]),
    ];
    assert_eq!(reads.map(|read| [polls(&[read]), polls(&[repeat, read])]), [[false, true]; 4]);
    assert!(!polls(&[repeat, (Op::Load, &[1, 2, 3, MemoryAccess::ALIGNED.bits(), 4])]));
}
