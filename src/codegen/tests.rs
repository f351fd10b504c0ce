//! Every operation on every tier that this CPU runs, with uniform, varying and constant operands.
#![allow(unsafe_code)]

mod agreement;

use super::{Code, Line};
use crate::abi::Isa;
use crate::ir::{Builder, Effort, Expr, Memory, Type, Width, optimize};
use crate::os::math::fmaf;

const WORDS: [u32; 16] = [
    0,
    1,
    7,
    31,
    1000,
    0x7bff,
    0x3f00_0000,
    0x3fc0_0000,
    0x4020_0000,
    0x4f00_0000,
    0x7f80_0000,
    0x7fff_ffff,
    0x8000_0000,
    0xbf80_0001,
    0xcf00_0001,
    u32::MAX,
];

/// Runs a kernel whose parameters are `memory`.
fn run<const N: usize>((isa, lanes): (Isa, u32), memory: &mut [u32; N], build: impl FnOnce(&Builder)) {
    let builder = Builder::new(lanes);
    build(&builder);
    let kernel = Code::compile(optimize(builder.finish(), Effort::Quick), isa).load(&"test").unwrap();
    let cells = std::cell::Cell::from_mut(memory);
    // SAFETY: the tier is supported, and each test's kernel stays inside its memory.
    assert!(!unsafe { kernel.start(&mut vec![Line::default(); kernel.frame_lines()], cells) });
}

fn tiers() -> impl Iterator<Item = (Isa, u32)> {
    Isa::ALL.into_iter().filter(|isa| isa.is_supported()).flat_map(|isa| [(isa, 8), (isa, 16)])
}

/// Checks `build` against `expected` for every pair of [`WORDS`]. Any NaN stands for any other.
#[track_caller]
fn check(ty: Type, build: for<'b> fn(Expr<'b>, Expr<'b>) -> Expr<'b>, expected: fn(u32, u32) -> u32) {
    const FORMS: usize = 3;
    const RESULTS: usize = 32;
    for tier in tiers() {
        let mut memory = [0; RESULTS + FORMS * 256];
        memory[..16].copy_from_slice(&WORDS);
        let mut is_float = false;
        run(tier, &mut memory, |b| {
            let word = |index| b.load(b.params().at(index * 4), Width::Words(1), ty, Memory::Mutable)[0];
            let mut put = |form: u32, left, right: u32, result: Expr<'_>| {
                is_float = result.ty() == Type::F32;
                let result = if result.ty() == Type::Bool { result.select(1, 0) } else { result };
                let left: Expr<'_> = left;
                b.store(
                    b.params().at((left + (RESULTS as u32 + 256 * form + 16 * right)) * 4),
                    Width::Words(1),
                    &[result],
                );
            };
            for right in 0..16 {
                b.count(b.int(0), b.int(16), b.lanes(), |first| {
                    let left = first + b.lane_index();
                    put(0, left, right, build(word(left), word(b.int(right))));
                    put(1, left, right, build(word(left), b.constant(ty, WORDS[right as usize])));
                });
                b.count(b.int(0), b.int(16), 1, |left| put(2, left, right, build(word(left), word(b.int(right)))));
            }
        });
        for (index, &found) in memory[RESULTS..].iter().enumerate() {
            let (left, right) = (WORDS[index % 16], WORDS[index / 16 % 16]);
            let wanted = expected(left, right);
            let both_nan = is_float && float(found).is_nan() && float(wanted).is_nan();
            assert!(
                found == wanted || both_nan,
                "{tier:?}, form {}: {left:#x}, {right:#x} gave {found:#x}",
                index / 256
            );
        }
    }
}

fn float(bits: u32) -> f32 {
    f32::from_bits(bits)
}

#[test]
fn integer_arithmetic() {
    check(Type::I32, |a, b| a + b, u32::wrapping_add);
    check(Type::I32, |a, b| a - b, u32::wrapping_sub);
    check(Type::I32, |a, b| a * b, u32::wrapping_mul);
    check(Type::I32, |a, b| a / b, |a, b| a.checked_div(b).unwrap_or(u32::MAX));
    check(Type::I32, |a, b| a.mul_high(b), |a, b| ((u64::from(a) * u64::from(b)) >> 32) as u32);
    check(
        Type::I32,
        |a, b| a.mul_high_halves(b),
        |a, b| {
            let half = |shift: u32| (u32::from((a >> shift) as u16) * u32::from((b >> shift) as u16)) >> 16;
            half(16) << 16 | half(0)
        },
    );
    check(Type::I32, |a, b| a << b, u32::wrapping_shl);
    check(Type::I32, |a, b| a >> b, u32::wrapping_shr);
    check(Type::I32, |a, b| a.sar(b), |a, b| (a as i32).wrapping_shr(b) as u32);
    check(Type::I32, |a, b| a.min(b) ^ a.umax(b), |a, b| (a as i32).min(b as i32) as u32 ^ a.max(b));
    check(Type::I32, |a, b| a.max(b) & !a.umin(b), |a, b| (a as i32).max(b as i32) as u32 & !a.min(b));
}

#[test]
fn comparisons() {
    check(Type::I32, |a, b| a.lt(b), |a, b| ((a as i32) < b as i32).into());
    check(Type::I32, |a, b| a.ge(b), |a, b| (a as i32 >= b as i32).into());
    check(Type::I32, |a, b| a.ult(b), |a, b| (a < b).into());
    check(Type::I32, |a, b| !a.ult(b) & a.differs(b), |a, b| (a > b).into());
    check(Type::F32, |a, b| a.gt(b) | a.equals(b), |a, b| (float(a) >= float(b)).into());
    check(Type::F32, |a, b| !a.ge(b), |a, b| 1 ^ u32::from(float(a) >= float(b)));
    check(Type::F32, |a, b| !a.gt(b), |a, b| 1 ^ u32::from(float(a) > float(b)));
}

#[test]
fn float_arithmetic() {
    check(Type::F32, |a, b| a / b, |a, b| (float(a) / float(b)).to_bits());
    check(Type::F32, |a, b| (-a).mul_add(b, -a), |a, b| fmaf(-float(a), float(b), -float(a)).to_bits());
    check(Type::F32, |a, b| a.min(b), |a, b| if float(a) < float(b) { a } else { b });
    check(
        Type::F32,
        |a, b| a.floor() - b.round_even(),
        |a, b| (float(a).floor() - float(b).round_ties_even()).to_bits(),
    );
    check(
        Type::F32,
        |a, _| a.float_to_signed(),
        |a, _| if float(a).abs() < 2e9 { float(a) as i32 as u32 } else { 1 << 31 },
    );
    check(Type::F32, |a, _| a.float_to_half(), |a, _| half::f16::from_f32(float(a)).to_bits().into());
    check(Type::I32, |a, _| a.half_to_float(), |a, _| half::f16::from_bits(a as u16).to_f32().to_bits());
}

#[test]
fn only_a_loop_that_carries_a_long_chain_waits_on_itself() {
    let waits = |step: for<'b> fn(Expr<'b>, Expr<'b>) -> Expr<'b>| {
        let b = Builder::new(16);
        let (place, sum) = (b.params().at(b.lane_index() * 4), b.var_with(1.0));
        b.count(b.int(0), b.params().read(0, Type::I32), 1, |index| {
            b.set(sum, step(b.get(sum), (index + b.lane_index()).signed_to_float()));
        });
        b.store(place, Width::Words(1), &[b.get(sum)]);
        super::waits_on_itself(&optimize(b.finish(), Effort::Quick))
    };
    assert!(waits(|sum, term| (sum * sum + term).sqrt()));
    assert!(!waits(|sum, term| sum + (term * term + term).sqrt()));
}

#[test]
fn guarded_accesses_of_every_width_touch_only_their_own_bytes() {
    const TARGET: u32 = 512;
    let widths = [Width::Byte, Width::Half, Width::Words(1), Width::Words(2), Width::Words(3), Width::Words(4)];
    for (tier, width) in tiers().flat_map(|tier| widths.map(|width| (tier, width))) {
        let before: [u32; 256] = std::array::from_fn(|index| (index as u32 + 1).wrapping_mul(0x9e37_79b9));
        let mut memory = before;
        run(tier, &mut memory, |b| {
            let lane = b.lane_index();
            // Lane 0 reads from nowhere, with its guard false, and lane 2 stores nothing.
            let source = b.params().at(lane.equals(0).select(0x7000_0000, lane * 19)).guarded(lane.differs(0));
            let values = b.load(source, width, Type::I32, Memory::Mutable);
            b.store(b.params().at(lane * 21 + TARGET).guarded(lane.differs(2)), width, &values);
        });
        let mut expected = bytemuck::cast_slice::<_, u8>(&before).to_vec();
        let (bytes, target) = (width.bytes() as usize, TARGET as usize);
        expected[target..target + bytes].fill(0);
        for lane in (1..tier.1 as usize).filter(|&lane| lane != 2) {
            expected.copy_within(19 * lane..19 * lane + bytes, target + 21 * lane);
        }
        assert_eq!(bytemuck::cast_slice::<_, u8>(&memory), expected, "{tier:?}, {width:?}");
    }
}

#[test]
fn lanes_that_share_an_address_read_it_only_where_their_guard_holds() {
    const WORD: u32 = 0x8182_8384;
    for (tier, width) in tiers().flat_map(|tier| [Width::Byte, Width::Half, Width::Words(1)].map(|width| (tier, width)))
    {
        let mut memory = [WORD; 64];
        run(tier, &mut memory, |b| {
            let lane = b.lane_index();
            let some = b.load(b.params().at(0).guarded(lane.differs(1)), width, Type::I32, Memory::Mutable);
            let none = b.load(b.params().at(0x7000_0000).guarded(lane.equals(99)), width, Type::I32, Memory::Mutable);
            b.store(b.params().at(lane * 4), Width::Words(1), &[some[0] + none[0]]);
        });
        let read = WORD & u32::MAX >> (32 - 8 * width.bytes());
        assert_eq!(memory[..3], [read, 0, read], "{tier:?}, {width:?}");
    }
}
