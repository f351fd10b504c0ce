//! Runs optimized IR on any CPU. It is the `portable` tier, and the reference for the others.
//!
//! Each value has a line of the frame. A pointer takes the first two words of its line, and a `Bool` is 0 or 1. In a
//! kernel with fewer lanes than a line, the others compute like them, but count in no ballot and reach no memory.
#![allow(unsafe_code)]

use std::array::from_fn;
use std::sync::atomic::{Ordering, fence};

use super::frame::Line;
use crate::abi::{MAX_LANES, ROW_COUNT, Routine, Rows};
use crate::ir::{Double, Function, Inst, Op, Regions, Type, Value, Width, eval};

type Lanes = [u32; MAX_LANES];

pub struct Interpreter {
    function: Function,
    constants: Vec<(Value, Lanes)>,
    /// For each break and each end of a loop, the position of the instruction that receives its values.
    targets: Vec<usize>,
}

impl Interpreter {
    pub fn new(function: Function) -> Self {
        let regions = Regions::new(&function);
        let targets = function.insts.iter().enumerate().map(|(position, inst)| match inst.op {
            Op::Break(label) => regions.all[regions.of_label(label)].end,
            _ => regions.all[regions.at(position)].start,
        });
        let constants =
            function.values().filter_map(|value| Some((value, [function.constant_bits(value)?; MAX_LANES])));
        Self { targets: targets.collect(), constants: constants.collect(), function }
    }

    /// The first line holds the position to resume at.
    pub fn frame_lines(&self) -> usize {
        1 + self.function.value_count()
    }

    /// # Safety
    ///
    /// As for [`super::Kernel::resume`].
    pub unsafe fn run(&self, frame: &mut [Line], params: *const u8) {
        let (header, values) = frame.split_at_mut(1);
        let mut position = std::mem::take(&mut header[0].0[0]) as usize;
        let mut values = Values { lines: values, lanes: self.function.lanes as usize };
        if position == 0 {
            self.constants.iter().for_each(|&(value, lanes)| values.set(value, lanes));
        }
        let mut passed = Vec::new();
        while let Some(inst) = self.function.insts.get(position) {
            match inst.op {
                Op::Break(_) if values.get(inst.args[0])[0] == 0 => {}
                Op::Break(_) | Op::Loop | Op::EndLoop => {
                    position = self.targets[position];
                    let receivers = self.function.insts[position].results;
                    passed.extend(inst.args[inst.args.len() - receivers.len()..].iter().map(|&arg| *values.get(arg)));
                    receivers.iter().zip(passed.drain(..)).for_each(|(receiver, lanes)| values.set(receiver, lanes));
                }
                Op::Block(_) | Op::EndBlock(_) => {}
                Op::Barrier => {
                    header[0].0[0] = position as u32 + 1;
                    return;
                }
                Op::Fence => fence(Ordering::SeqCst),
                Op::Double(op) => values.double(op, inst),
                Op::Params => values.set(inst.results.get(0), pointer_lanes(params as usize)),
                Op::Data => values.set(inst.results.get(0), pointer_lanes(self.function.data.as_ptr() as usize)),
                // SAFETY: the caller vouches for the memory and routines that the IR reaches.
                op if op.guard_index().is_some() || matches!(op, Op::LoadQuads { .. }) => unsafe {
                    values.access(inst)
                },
                _ => {
                    let result = inst.results.get(0);
                    values.set(result, values.compute(inst, self.function.type_of(result)));
                }
            }
            position += 1;
        }
    }
}

fn pointer_lanes(address: usize) -> Lanes {
    from_fn(|lane| (address as u64 >> (32 * (lane & 1))) as u32)
}

struct Values<'a> {
    lines: &'a mut [Line],
    lanes: usize,
}

impl Values<'_> {
    fn get(&self, value: Value) -> &Lanes {
        &self.lines[value.index()].0
    }

    fn set(&mut self, value: Value, lanes: Lanes) {
        self.lines[value.index()].0 = lanes;
    }

    fn lane_bits(&self, mask: &Lanes) -> u32 {
        mask[..self.lanes].iter().rev().fold(0, |bits, lane| bits << 1 | lane)
    }

    fn pointer(&self, value: Value) -> *mut u8 {
        let words = self.get(value);
        (u64::from(words[0]) | u64::from(words[1]) << 32) as usize as *mut u8
    }

    fn double(&mut self, op: Double, inst: &Inst) {
        let word = |index: usize, lane: usize| inst.args.get(index).map_or(0, |&arg| u64::from(self.get(arg)[lane]));
        let results: [u64; MAX_LANES] =
            from_fn(|lane| eval::double(op, [0, 2, 4].map(|low| word(low, lane) | word(low + 1, lane) << 32)));
        for (value, shift) in inst.results.iter().zip([0, 32]) {
            self.set(value, results.map(|bits| (bits >> shift) as u32));
        }
    }

    fn compute(&self, inst: &Inst, ty: Type) -> Lanes {
        static UNUSED: Lanes = [0; MAX_LANES];
        let [a, b, c] = [0, 1, 2].map(|index| inst.args.get(index).map_or(&UNUSED, |&arg| self.get(arg)));
        match inst.op {
            Op::LaneIndex => from_fn(|lane| lane as u32),
            Op::Unary(op) => from_fn(|lane| eval::unary(op, a[lane])),
            Op::Binary(op) => from_fn(|lane| eval::binary(op, a[lane], b[lane])),
            Op::Compare(op) => from_fn(|lane| eval::compare(op, a[lane], b[lane]).into()),
            Op::Fma { negate_product, negate_addend } => {
                from_fn(|lane| eval::fma(negate_product, negate_addend, [a[lane], b[lane], c[lane]]))
            }
            Op::Select if ty == Type::Ptr => *(if a[0] != 0 { b } else { c }),
            Op::Select => from_fn(|lane| if a[lane] != 0 { b[lane] } else { c[lane] }),
            Op::PtrAdd => pointer_lanes((self.pointer(inst.args[0]) as usize).wrapping_add(b[0] as usize)),
            Op::PtrFromWords => from_fn(|lane| [a[0], b[0]][lane & 1]),
            Op::Ballot => [self.lane_bits(a); MAX_LANES],
            Op::LaneBit => from_fn(|lane| a[0] >> lane & 1),
            Op::First => [a[self.lane_bits(b).trailing_zeros() as usize % MAX_LANES]; MAX_LANES],
            Op::Shuffle => from_fn(|lane| a[b[lane] as usize & (self.lanes - 1)]),
            Op::QuadSwizzle(pattern) => from_fn(|lane| a[lane & !3 | usize::from(pattern >> (2 * (lane & 3)) & 3)]),
            op => unreachable!("{op} does not outlast the optimizer"),
        }
    }

    /// # Safety
    ///
    /// The instruction's addresses are valid in the lanes that its guard lets through.
    unsafe fn access(&mut self, inst: &Inst) {
        let (base, offsets) = (self.pointer(inst.args[0]), *self.get(inst.args[1]));
        let guard = inst.op.guard_index().map_or(u32::MAX, |index| self.lane_bits(self.get(inst.args[index])));
        let lanes = (0..self.lanes).filter(|lane| guard >> lane & 1 != 0);
        let (width, contiguous) = match inst.op {
            Op::Load { width, contiguous, .. } | Op::Store { width, contiguous } => (width, contiguous),
            // SAFETY: the caller vouches for the routine.
            Op::Call { immediate, rows, .. } => return unsafe { self.call(inst, immediate, rows, guard) },
            _ => (Width::Words(1), false),
        };
        let address = |lane: usize| match inst.op {
            Op::LoadQuads { .. } | Op::StoreQuads => {
                // SAFETY: the table has a pointer for each quad.
                let quad = unsafe { base.cast::<*mut u8>().add(lane / 4).read() };
                quad.wrapping_add(offsets[0] as usize + 4 * (lane % 4))
            }
            // Lane 0 may lie before the base, if its guard is false.
            _ if contiguous => base.wrapping_offset(offsets[0].cast_signed() as isize).wrapping_add(4 * lane),
            _ => base.wrapping_add(offsets[lane] as usize),
        };

        for (index, &value) in inst.args.iter().skip(3).enumerate() {
            // SAFETY: the guard holds in these lanes.
            lanes.clone().for_each(|lane| unsafe { write(address(lane).add(4 * index), width, self.get(value)[lane]) });
        }
        for (index, result) in inst.results.iter().enumerate() {
            let mut words = [0; MAX_LANES];
            // SAFETY: the guard holds in these lanes.
            lanes.clone().for_each(|lane| words[lane] = unsafe { read(address(lane).add(4 * index), width, lane) });
            self.set(result, words);
        }
    }

    /// # Safety
    ///
    /// The target is a [`Routine`], and the other arguments are what it asks for.
    unsafe fn call(&mut self, inst: &Inst, immediate: u32, filled: u32, mask: u32) {
        let mut rows = Rows::default();
        let filled = (0..ROW_COUNT).filter(|row| filled >> row & 1 != 0);
        filled.zip(&inst.args[4..]).for_each(|(row, &input)| rows.0[row] = *self.get(input));
        let [target, first, second] = [0, 1, 2].map(|index| self.pointer(inst.args[index]));
        // SAFETY: the caller's promise.
        unsafe { std::mem::transmute::<*mut u8, Routine>(target)(&mut rows, first, second, immediate, mask) };
        inst.results.iter().zip(rows.0).for_each(|(result, row)| self.set(result, row));
    }
}

/// # Safety
///
/// `width` bytes at `address` are readable.
unsafe fn read(address: *const u8, width: Width, lane: usize) -> u32 {
    // SAFETY: the caller's promise.
    unsafe {
        match width {
            Width::Byte => address.read().into(),
            Width::Half => address.cast::<u16>().read_unaligned().into(),
            Width::Words(_) => address.cast::<u32>().read_unaligned(),
            Width::Pointer => pointer_lanes(address.cast::<usize>().read_unaligned())[lane],
        }
    }
}

/// # Safety
///
/// `width` bytes at `address` are writable.
unsafe fn write(address: *mut u8, width: Width, word: u32) {
    // SAFETY: the caller's promise.
    unsafe {
        match width {
            Width::Byte => address.write(word as u8),
            Width::Half => address.cast::<u16>().write_unaligned(word as u16),
            _ => address.cast::<u32>().write_unaligned(word),
        }
    }
}
