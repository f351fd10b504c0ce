//! Tells Windows how to find a kernel's caller. Without this it would take a kernel for a function with no stack, so a
//! crash in one would reach no handler and leave no trace. Panics never pass through kernels.

use iced_x86::{Code, Decoder, DecoderOptions, Register};

use super::layout::CALLER_STACK;
use crate::codegen::emit::MachineCode;

const VERSION: u8 = 1;
const PUSH_NONVOLATILE: u8 = 0;
const SAVE_NONVOLATILE: u8 = 4;

/// The size of a `RUNTIME_FUNCTION`.
pub const ENTRY_BYTES: usize = 12;

/// The code, followed by its `UNWIND_INFO`, and last by its `RUNTIME_FUNCTION`.
pub fn with_tables(code: &MachineCode) -> Vec<u8> {
    let mut bytes = code.bytes.clone();
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    let info = bytes.len();
    let slots = undo_prologue(&code.bytes[code.entry..]);
    let prologue_bytes = slots.first().map_or(0, |[end, _]| *end);
    bytes.extend([VERSION, prologue_bytes, slots.len() as u8, 0]);
    bytes.extend(slots.as_flattened());
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    bytes.extend([code.entry, code.bytes.len(), info].map(|offset| (offset as u32).to_le_bytes()).as_flattened());
    bytes
}

/// Unwind codes, the last step first. The prologue pushes registers, aligns the stack, and stores the old stack pointer
/// on the new stack. That one is described as a saved register, since no register is spare for a frame pointer.
fn undo_prologue(code: &[u8]) -> Vec<[u8; 2]> {
    let mut slots = Vec::new();
    for instruction in Decoder::new(64, code, DecoderOptions::NONE) {
        let slot = |operation: u8, of: Register| {
            [instruction.next_ip() as u8, operation | (of as u8 - Register::RAX as u8) << 4]
        };
        if instruction.code() == Code::Push_r64 {
            slots.push(slot(PUSH_NONVOLATILE, instruction.op0_register()));
        } else if instruction.memory_base() == Register::RSP {
            debug_assert_eq!(instruction.memory_displacement32(), CALLER_STACK.displacement as u32);
            slots.push((CALLER_STACK.displacement as u16 / 8).to_le_bytes());
            slots.push(slot(SAVE_NONVOLATILE, Register::RSP));
            break;
        }
    }
    slots.reverse();
    slots
}

#[test]
#[allow(unsafe_code)]
fn windows_walks_from_a_routine_through_its_kernel_to_the_start_of_the_thread() {
    use std::cell::Cell;
    use std::ptr;

    use windows_sys::Win32::System::Diagnostics::Debug::RtlCaptureStackBackTrace;

    use crate::abi::{Isa, Routine, Rows};
    use crate::ir::{Builder, Call, Effort, optimize};

    fn outermost_caller() -> usize {
        let mut callers = [ptr::null_mut(); 200];
        // SAFETY: the array has the length.
        let count = unsafe { RtlCaptureStackBackTrace(0, 200, callers.as_mut_ptr(), ptr::null_mut()) };
        callers[usize::from(count) - 1] as usize
    }
    thread_local!(static SEEN: Cell<(usize, u32, u32)> = const { Cell::new((0, 0, 0)) });
    extern "C" fn routine(_: &mut Rows, _: *const u8, _: *const u8, immediate: u32, mask: u32) {
        SEEN.set((outermost_caller(), immediate, mask));
    }

    let (b, address) = (Builder::new(8), routine as Routine as usize);
    let target = b.pointer_from_words(b.int(address as u32), b.int((address >> 32) as u32));
    let (pointers, guard) = ([b.null(); 2], b.lane_index().lt(3));
    b.call(&Call { target, pointers, immediate: 42, guard, inputs: &[], results: &[], pure: false });
    assert!(Isa::Avx2.is_supported());
    let code = crate::codegen::Code::compile(optimize(b.finish(), Effort::Quick), Isa::Avx2);
    // SAFETY: the CPU has the tier, and the kernel reads no parameters.
    unsafe { code.load(&"test").unwrap().call(&()) };
    assert_eq!(SEEN.get(), (outermost_caller(), 42, 0b111));
}
