//! Compiled kernels, and running them.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::fmt::Display;
use std::io;
use std::mem::MaybeUninit;

use serde::{Deserialize, Serialize};

#[cfg(any(target_arch = "aarch64", test))]
use super::arm;
use super::emit::MachineCode;
use super::frame::{Header, Line};
use super::halves;
use super::interpreter::Interpreter;
use super::mapping::Mapping;
use super::x86;
use crate::abi::{Isa, MAX_LANES};
use crate::ir::Function;

/// A frame of up to this many lines goes on the stack. It stays under a page, which spares a stack probe.
const STACK_FRAME_LINES: usize = 56;

thread_local! {
    static SPARE_FRAME: Cell<Vec<Line>> = const { Cell::new(Vec::new()) };
}

/// A kernel in the form in which it is stored.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Code {
    Machine(Isa, MachineCode),
    Portable(Function),
}

impl Code {
    /// Takes optimized IR. A tier that is not in [`Isa::ALL`] has no back end in this build, and is interpreted.
    pub fn compile(function: Function, isa: Isa) -> Self {
        match isa {
            Isa::Avx2 | Isa::Avx512 => Self::Machine(isa, x86::compile(&halves::fit(function, 2 * isa.lanes()), isa)),
            #[cfg(any(target_arch = "aarch64", test))]
            Isa::Neon => Self::Machine(isa, arm::compile(&halves::fit(function, MAX_LANES as u32))),
            _ => Self::Portable(halves::fit(function, MAX_LANES as u32)),
        }
    }

    /// One instruction a line.
    pub fn disassemble(&self) -> String {
        match self {
            #[cfg(any(target_arch = "aarch64", test))]
            Self::Machine(Isa::Neon, code) => arm::disassemble(code),
            Self::Machine(_, code) => x86::disassemble(code),
            Self::Portable(function) => function.to_string(),
        }
    }

    /// The bytes of code, and the bytes of spilled registers.
    pub fn sizes(&self) -> (usize, usize) {
        match self {
            Self::Machine(_, code) => (code.bytes.len(), code.spill_bytes),
            Self::Portable(function) => (size_of_val(&function.insts[..]), 0),
        }
    }

    /// Profilers show it under `name`.
    pub fn load(&self, name: &dyn Display) -> io::Result<Kernel> {
        Ok(match self {
            Self::Machine(_, code) => Kernel {
                frame_lines: code.frame_bytes().div_ceil(size_of::<Line>()),
                engine: Engine::Machine { mapping: Mapping::of_kernel(code)?.named(name), entry: code.entry },
            },
            Self::Portable(function) => {
                let interpreter = Interpreter::new(function.clone());
                Kernel { frame_lines: interpreter.frame_lines(), engine: Engine::Portable(Box::new(interpreter)) }
            }
        })
    }
}

pub struct Kernel {
    engine: Engine,
    frame_lines: usize,
}

enum Engine {
    Machine { mapping: Mapping, entry: usize },
    Portable(Box<Interpreter>),
}

impl Kernel {
    /// The size of the frame that one subgroup needs.
    pub fn frame_lines(&self) -> usize {
        self.frame_lines
    }

    /// Runs one subgroup from the start, and returns whether it stopped at a barrier.
    ///
    /// # Safety
    ///
    /// This CPU has the kernel's tier. `params` is what the kernel's IR was written for, and all memory that the IR
    /// reaches through it is valid for the accesses that it makes.
    #[inline]
    pub unsafe fn start<P>(&self, frame: &mut [Line], params: &P) -> bool {
        *Header::of(frame) = bytemuck::Zeroable::zeroed();
        // SAFETY: the caller's promises, and a frame that says to start afresh.
        unsafe { self.resume(&mut frame[..self.frame_lines], params) };
        Header::of(frame).resume != 0
    }

    /// Runs a kernel without barriers on a frame of its own.
    ///
    /// # Safety
    ///
    /// As for [`Self::start`].
    #[inline(always)]
    pub unsafe fn call<P>(&self, params: &P) {
        match &self.engine {
            Engine::Machine { mapping, entry } if self.frame_lines <= STACK_FRAME_LINES => {
                let mut frame = MaybeUninit::<[Line; STACK_FRAME_LINES]>::uninit();
                // SAFETY: the caller's promises. Without barriers, the code reads nothing from its frame that it has not
                // written.
                unsafe { enter(mapping.address() + entry, frame.as_mut_ptr().cast(), params) }
            }
            // SAFETY: the caller's promises.
            _ => unsafe { self.call_on_heap(params) },
        }
    }

    /// # Safety
    ///
    /// As for [`Self::start`].
    #[inline(never)]
    unsafe fn call_on_heap<P>(&self, params: &P) {
        let mut frame = SPARE_FRAME.try_with(Cell::take).unwrap_or_default();
        frame.resize(self.frame_lines.max(frame.len()), Line::default());
        // SAFETY: the caller's promises.
        unsafe { self.start(&mut frame, params) };
        SPARE_FRAME.try_with(|spare| spare.set(frame)).ok();
    }

    /// Runs subgroups that meet at their barriers, each with its own parameters and its own part of `frames`.
    ///
    /// # Safety
    ///
    /// As for [`Self::start`].
    pub unsafe fn run_together<P>(&self, frames: &mut [Line], params: &[P]) {
        let frames = &mut frames[..params.len() * self.frame_lines];
        for (frame, params) in frames.chunks_exact_mut(self.frame_lines).zip(params) {
            // SAFETY: the caller's promises.
            unsafe { self.start(frame, params) };
        }
        while let Some(first) = self.link_waiting(frames) {
            // Machine code follows the links by itself.
            let turns =
                if matches!(self.engine, Engine::Machine { .. }) { first..first + 1 } else { first..params.len() };
            for subgroup in turns {
                let frames = &mut frames[subgroup * self.frame_lines..];
                if Header::of(frames).resume != 0 {
                    // SAFETY: the caller's promises, and the frames that the subgroups left at their barriers.
                    unsafe { self.resume(frames, &params[subgroup]) };
                }
            }
        }
    }

    /// Chains the frames that wait at a barrier, and returns the first.
    fn link_waiting(&self, frames: &mut [Line]) -> Option<usize> {
        let start = frames.as_mut_ptr().expose_provenance();
        let (mut first, mut next) = (None, 0);
        for (subgroup, frame) in frames.chunks_exact_mut(self.frame_lines).enumerate().rev() {
            let (address, header) = (start + subgroup * size_of_val(frame), Header::of(frame));
            if header.resume != 0 {
                header.next = next;
                next = address as u64;
                first = Some(subgroup);
            }
        }
        first
    }

    /// Goes on after a barrier.
    ///
    /// # Safety
    ///
    /// As for [`Self::start`]. `frames` starts with a whole one and holds all that it links to, each as this kernel left
    /// it, and their parameters have not moved.
    #[inline]
    unsafe fn resume<P>(&self, frames: &mut [Line], params: &P) {
        match &self.engine {
            // SAFETY: the caller's promises.
            Engine::Machine { mapping, entry } => unsafe {
                enter(mapping.address() + entry, frames.as_mut_ptr(), params)
            },
            // SAFETY: the caller's promises.
            Engine::Portable(interpreter) => unsafe {
                interpreter.run(&mut frames[..self.frame_lines], std::ptr::from_ref(params).cast());
            },
        }
    }
}

/// # Safety
///
/// `address` is the entry of mapped code, and the others are as for [`Kernel::resume`].
#[inline(always)]
unsafe fn enter<P>(address: usize, frame: *mut Line, params: &P) {
    #[cfg(target_arch = "x86_64")]
    type Entry<P> = unsafe extern "sysv64" fn(*mut Line, *const P);
    #[cfg(not(target_arch = "x86_64"))]
    type Entry<P> = unsafe extern "C" fn(*mut Line, *const P);
    // SAFETY: the back end put a function of this type there, and the frame has the size that it asked for.
    unsafe { std::mem::transmute::<usize, Entry<P>>(address)(frame, params) }
}
