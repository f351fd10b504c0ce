//! The tiers against the interpreter, bit for bit, and kernels of every width against what their lanes should hold.

use proptest::prelude::*;

use super::{WORDS, run, tiers};
use crate::abi::{Isa, Rows};
use crate::ir::{Builder, Call, Double, Expr, Memory, Type, Width};

/// Signalling and quiet, with both signs.
const NANS: [u32; 4] = [0x7fc0_0000, 0xffc0_0000, 0x7f80_0123, 0xffa0_0001];
const NUMBERS: [f32; 12] = [0.0, -0.0, 1.0, -2.5, 0.5, 1e-40, 255.0, -3e9, 3e9, 3e38, f32::INFINITY, f32::NEG_INFINITY];

fn word<'b>(b: &'b Builder, index: Expr<'b>, ty: Type) -> Expr<'b> {
    b.load(b.params().at(index * 4), Width::Words(1), ty, Memory::Mutable)[0]
}

fn put<'b>(b: &'b Builder, index: Expr<'b>, value: Expr<'b>) {
    b.store(b.params().at(index * 4), Width::Words(1), &[value]);
}

/// Runs `body` for the indices up to 16 on every tier, all of which must leave the same memory.
fn assert_agreement<const N: usize>(before: [u32; N], body: impl for<'b> Fn(&'b Builder, Expr<'b>)) {
    let after = |tier| {
        let mut memory = before;
        run(tier, &mut memory, |b| b.count(b.int(0), b.int(16), b.lanes(), |first| body(b, first + b.lane_index())));
        memory
    };
    let expected = after((Isa::Portable, 16));
    for tier in tiers() {
        let found = after(tier);
        assert!(found == expected, "{tier:?} gave {found:x?} for {expected:x?}");
    }
}

const LINK_KINDS: u8 = 23;

/// One more operation on `x`. Since `number` is no NaN, two different NaNs never meet.
fn link<'b>(kind: u8, x: Expr<'b>, number: Expr<'b>) -> Expr<'b> {
    let b = x.builder();
    match kind {
        0 => x + number,
        1 => number - x,
        2 => x * number,
        3 => x / number,
        4 => x * x,
        5 => x.sqrt(),
        6 => x.floor(),
        7 => -x,
        8 => x.abs(),
        9 => x.min(number),
        10 => x.max(number),
        11 => number.max(x),
        12 => x.mul_add(number, number),
        13 => number.mul_add(number, x),
        14 => number.fusing_sub(x.fusable_mul(number)),
        15 => number.fusable_mul(number).fusing_sub(x),
        16 => number.lt(1.0).select(x, number),
        17 => (x.as_int() + 0x10).as_float(),
        18 => x.float_to_half().half_to_float(),
        19 => x.float_to_signed().signed_to_float(),
        20 => x.round_to_signed().signed_to_float(),
        21 => x.quad_swizzle([1, 0, 3, 3]),
        _ => {
            let (sum, rounds) = (b.var_with(x), word(b, b.int(32), Type::I32));
            b.count(b.int(0), rounds, 1, |_| b.set(sum, b.get(sum) - number));
            b.get(sum)
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(200))]

    #[test]
    fn chains_of_float_operations_give_the_same_bits_also_for_nans(
        links in prop::collection::vec((0..LINK_KINDS, 0..NUMBERS.len(), 0..3u8), 1..6),
    ) {
        let mut memory = [2; 33];
        memory[..4].copy_from_slice(&NANS);
        (4..32).for_each(|index| memory[index] = NUMBERS[index % NUMBERS.len()].to_bits());
        assert_agreement(memory, |b, index| {
            let result = links.iter().fold(word(b, index, Type::F32), |x, &(kind, choice, source)| {
                let number = match source {
                    0 => b.float(NUMBERS[choice]),
                    1 => word(b, b.int(16 + choice as u32), Type::F32),
                    _ => word(b, ((index + choice as u32) & 15) + 16, Type::F32),
                };
                link(kind, x, number)
            });
            put(b, index, result);
        });
    }
}

#[test]
fn doubles_give_the_same_bits_also_for_nans() {
    use Double::*;
    // High words. The low ones are zero, but for the NaNs'.
    let firsts = [0x7ff8_0000, 0xfff0_0001, 0x7ff0_0000, 0xfff0_0000, 0, 1 << 31, 0xc004_0000, 0x3ff8_0000];
    let memory: [u32; 64] =
        std::array::from_fn(|index| if index < 16 { firsts[index % 8] } else { firsts[2 + index % 6] });
    for op in [
        Add,
        Sub,
        Mul,
        Div,
        MulAdd,
        Sqrt,
        Floor,
        Ceil,
        Trunc,
        RoundEven,
        Equal,
        Less,
        LessOrEqual,
        FromSingle,
        ToSingle,
    ] {
        assert_agreement(memory, |b, index| {
            let [first, second] = [0, 16].map(|start| word(b, index + start, Type::I32));
            let first = [first.equals(firsts[0]).select(first, if op == FromSingle { first } else { b.int(0) }), first];
            let second = [b.int(0), second];
            let result = b.double(op, &[first, second, second][..op.operand_count()]);
            let result = if op == Div { b.double(Sub, &[second, result]) } else { result };
            put(b, index + 32, result[0]);
            put(b, index + 48, result[1]);
        });
    }
}

/// With the widths that only `neon` has, which takes any number of registers side by side.
fn widths() -> impl Iterator<Item = (Isa, u32)> {
    tiers().chain([(Isa::Neon, 4), (Isa::Neon, 32)].into_iter().filter(|(isa, _)| isa.is_supported()))
}

/// Checks what each lane computes from its index and from a mask, for masks that are empty, full and in between.
#[track_caller]
fn check_lanes(
    build: impl for<'b> Fn(&'b Builder, Expr<'b>, Expr<'b>) -> Expr<'b>,
    expected: impl Fn(u32, u32, u32) -> u32,
) {
    for (tier, bits) in
        widths().flat_map(|tier| [0, u32::MAX, 0x8000_8088, 0x5a3c_f0f6, 0xffff_0000].map(|bits| (tier, bits)))
    {
        let (lanes, bits) = (tier.1, bits & u32::MAX >> (32 - tier.1));
        let mut memory: [u32; 96] =
            std::array::from_fn(|index| if index < 32 { bits >> index & 1 } else { index as u32 });
        run(tier, &mut memory, |b| {
            let lane = b.lane_index();
            put(b, lane + 64, build(b, lane, word(b, lane, Type::I32).equals(1)));
        });
        let expected: Vec<_> = (0..lanes).map(|lane| expected(lane, bits, lanes)).collect();
        assert_eq!(memory[64..][..lanes as usize], expected, "{tier:?}, {bits:#x}");
    }
}

#[test]
fn values_cross_lanes_at_every_width() {
    check_lanes(|_, _, mask| mask.ballot(), |_, bits, _| bits);
    check_lanes(|_, _, mask| mask.in_any_lane().select(7, 9), |_, bits, _| if bits != 0 { 7 } else { 9 });
    check_lanes(|_, _, mask| (mask.ballot() >> 1).lane_bit().select(1, 0), |lane, bits, _| bits >> 1 >> lane & 1);
    check_lanes(|_, lane, _| (lane * lane).shuffle(lane * 7 + 3), |lane, _, lanes| ((lane * 7 + 3) % lanes).pow(2));
    check_lanes(
        |b, lane, mask| {
            let first = b.var_with(0);
            b.when(mask, || b.set(first, (lane * lane + 1).first()));
            b.get(first)
        },
        |lane, bits, _| (bits >> lane & 1) * (bits.trailing_zeros().pow(2) + 1),
    );
}

#[test]
fn masks_guard_neighbouring_and_scattered_words_at_every_width() {
    for memory in [Memory::Mutable, Memory::Device] {
        for flip in [0, 5] {
            let place = |lane: u32| 32 + (lane ^ flip);
            check_lanes(
                |b, lane, mask| {
                    b.load(b.params().at(((lane ^ flip) + 32) * 4).guarded(mask), Width::Words(1), Type::I32, memory)[0]
                },
                |lane, bits, _| (bits >> lane & 1) * place(lane),
            );
            check_lanes(
                |b, lane, mask| {
                    b.store(b.params().at(((lane ^ flip) + 32) * 4).guarded(mask), Width::Words(1), &[lane]);
                    word(b, (lane ^ flip) + 32, Type::I32)
                },
                |lane, bits, _| if bits >> lane & 1 != 0 { lane } else { place(lane) },
            );
        }
    }
}

#[test]
fn routines_get_their_rows_and_masks_at_every_width() {
    extern "C" fn routine(rows: &mut Rows, _: *const u8, _: *const u8, immediate: u32, mask: u32) {
        rows.0[0] = std::array::from_fn(|lane| rows.0[23][lane].wrapping_mul(mask >> lane & 1).wrapping_add(immediate));
    }
    check_lanes(
        |b, lane, mask| {
            let address = routine as *const () as u64;
            let target = b.pointer_from_words(b.int(address as u32), b.int((address >> 32) as u32));
            let (pointers, inputs) = ([b.null(); 2], &[(23, lane + 1)]);
            let call =
                Call { target, pointers, immediate: 0x12_3456, guard: mask, inputs, results: &[Type::I32], pure: true };
            b.call(&call)[0] + lane * lane
        },
        |lane, bits, _| (bits >> lane & 1) * (lane + 1) + 0x12_3456 + lane * lane,
    );
}

/// On Arm that is further than a conditional branch, a load from the frame and a load of a constant reach.
#[test]
fn a_kernel_can_have_a_megabyte_of_code() {
    let mut memory = [2; 17];
    memory[..16].copy_from_slice(&WORDS);
    assert_agreement(memory, |b, index| {
        let state = b.var_with(word(b, index, Type::I32));
        b.count(b.int(0), word(b, b.int(16), Type::I32), 1, |_| {
            let next = |x: &mut Expr<'_>, step: u32| *x = (*x ^ *x >> 7) * (2 * step + 0x101);
            let mut x = b.get(state);
            let steps: Vec<_> = (0..12_000).map(|step| (next(&mut x, step), x).1).collect();
            b.set(state, steps.into_iter().rev().fold(x, |sum, step| sum.mul_high(step) + step));
        });
        put(b, index, b.get(state));
    });
}
