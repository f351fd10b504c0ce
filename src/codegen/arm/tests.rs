//! The encodings, as a disassembler reads them. These tests run on every CPU.

use super::describe;
use super::fields::{Extension, Opcode};
use super::opcodes::*;
use super::step::Arg::{self, Absent, Fixed};
use super::step::{move_word, step};
use crate::abi::Isa;
use crate::codegen::Code;
use crate::codegen::target::Condition;
use crate::ir::{Builder, Effort, Memory, Type, Width, optimize};

fn text<const N: usize>(opcode: Opcode, args: [Arg; N]) -> String {
    describe(step(opcode, args).encode(|_| unreachable!()).to_le_bytes())
}

#[track_caller]
fn assert_texts(cases: impl IntoIterator<Item = (String, &'static str)>) {
    let wrong: Vec<_> = cases.into_iter().filter(|(found, expected)| found != expected).collect();
    assert!(wrong.is_empty(), "found and expected: {wrong:#?}");
}

#[test]
fn every_opcode_is_the_instruction_that_it_names() {
    assert_texts(TEXTS.iter().map(|&(opcode, expected)| (text(opcode, []), expected)));
}

#[test]
fn fields_land_where_they_belong() {
    let [a, b, c, d] = [1, 18, 29, 7].map(Fixed);
    assert_texts([
        (text(MADD_W, [a, b, c, d]), "madd w1, w18, w29, w7"),
        (text(FMLA.on_doubles(), [a, b, c]), "fmla v1.2d, v18.2d, v29.2d"),
        (text(FCMGT.on_doubles(), [a, b, c]), "fcmgt v1.2d, v18.2d, v29.2d"),
        (text(FRINTM.on_doubles(), [a, b]), "frintm v1.2d, v18.2d"),
        (text(DUP_LANE.lane(3), [a, b]), "mov v1.4s, v18.s[3]"),
        (text(UMOV_PAIR.pair(1), [a, b]), "mov x1, v18.d[1]"),
        (text(SHL.lanes_left(31), [a, b]), "shl v1.4s, v18.4s, #0x1f"),
        (text(SSHR.lanes_right(1), [a, b]), "sshr v1.4s, v18.4s, #0x1"),
        (text(MOVI.one_byte(0xa7_0000).unwrap(), [a]), "movi v1.4s, #0xa7, lsl #16"),
        (text(ADD_W_IMMEDIATE.addend(0xfff).unwrap(), [a, b]), "add w1, w18, #0xfff"),
        (text(ADD_X_IMMEDIATE.addend(0x12_3000).unwrap(), [a, b]), "add x1, x18, #0x123, lsl #12"),
        (text(UBFM_W.bit_field(5, 31), [a, b]), "lsr w1, w18, #0x5"),
        (text(ORR_X.shifting(32), [a, b, c]), "orr x1, x18, x29, lsl #32"),
        (text(B.far(-2), []), "b $-0x8"),
        (text(CBNZ_W.near(3), [a]), "cbnz w1, $+0xc"),
        (text(ADR.near(3), [a]), "adr x1, $+0xc"),
        (text(TBZ.on_bit(31, 2), [a]), "tbz w1, #0x1f, $+0x8"),
        (text(LDR_Q.offset(0xfff0).unwrap(), [a, b]), "ldr q1, [x18, #0xfff0]"),
        (text(LDR_Q.storing().offset(0xfc).unwrap(), [a, b]), "stur q1, [x18, #0xfc]"),
        (text(LDRH.offset(6).unwrap(), [a, b]), "ldrh w1, [x18, #0x6]"),
        (text(LDR_X.storing().offset(8).unwrap(), [a, b]), "str x1, [x18, #0x8]"),
        (text(LDR_W.indexed(Extension::Unsigned), [a, b, c]), "ldr w1, [x18, w29, uxtw]"),
        (text(LDR_Q.indexed(Extension::Signed), [a, b, c]), "ldr q1, [x18, w29, sxtw #0]"),
        (text(LDP_Q.storing().pair_offset(0x3f0, 16).unwrap(), [a, b, Absent, d]), "stp q1, q7, [x18, #0x3f0]"),
        (text(LD1_B.element(12), [a, b]), "ld1 {v1.b}[12], [x18]"),
        (text(LD1_H.element(4), [a, b]), "ld1 {v1.h}[2], [x18]"),
        (text(LD1_S.element(12).storing(), [a, b]), "st1 {v1.s}[3], [x18]"),
        (text(LD1_D.element(8), [a, b]), "ld1 {v1.d}[1], [x18]"),
    ]);
}

#[test]
fn values_that_do_not_fit_are_refused() {
    let refused = [
        MOVI.one_byte(0x101),
        ADD_W_IMMEDIATE.addend(0x1001),
        ADD_W_IMMEDIATE.addend(1 << 24),
        AND_W_IMMEDIATE.bit_run(0),
        AND_W_IMMEDIATE.bit_run(u32::MAX),
        AND_W_IMMEDIATE.bit_run(0b101),
        LDR_Q.offset(0x1_0000),
        LDR_Q.offset(0x104),
        LDP_Q.pair_offset(0x400, 16),
        LDP_Q.pair_offset(8, 16),
    ];
    assert_eq!(refused, [None; 10]);
}

#[test]
fn every_run_of_ones_is_an_immediate() {
    for word in (1..32).flat_map(|ones| (0..32).map(move |turn| ((1u32 << ones) - 1).rotate_left(turn))) {
        assert_eq!(text(AND_W_IMMEDIATE.bit_run(word).unwrap(), []), format!("and w0, w0, #{word:#x}"));
    }
}

#[test]
fn conditions_have_their_codes() {
    use Condition::*;
    let names = [
        (Equal, "eq", "ne"),
        (Less, "lt", "ge"),
        (LessOrEqual, "le", "gt"),
        (Below, "lo", "hs"),
        (BelowOrEqual, "ls", "hi"),
    ];
    for (condition, name, opposite) in names {
        assert_eq!(text(CSEL_X.choosing(condition), []), format!("csel x0, x0, x0, {name}"));
        assert_eq!(text(B_IF.when(condition.opposite()).near(1), []), format!("b.{opposite} $+0x4"));
    }
}

#[test]
fn a_constant_takes_two_moves_at_most() {
    let moves = |word| {
        let texts: Vec<_> = move_word(Fixed(1), word).map(|step| describe(step.encode(|_| 0).to_le_bytes())).collect();
        texts.join("; ")
    };
    assert_texts([
        (moves(0xffff), "mov w1, #0xffff"),
        (moves(0xffff_fffd), "mov w1, #0xfffffffd"),
        (moves(0x1234_0000), "mov w1, #0x12340000"),
        (moves(0x1234_5678), "mov w1, #0x5678; movk w1, #0x1234, lsl #16"),
    ]);
}

#[test]
fn a_colour_needs_no_correction_and_any_other_float_does() {
    let corrections = |is_clamped: bool| {
        let b = Builder::new(16);
        let place = b.params().at(b.lane_index() * 4);
        let float = b.load(place, Width::Words(1), Type::F32, Memory::Mutable)[0] + 1.0;
        let float = if is_clamped { float.max(0.0).min(1.0) } else { float };
        b.store(place, Width::Words(1), &[(float * 255.0).float_to_signed()]);
        Code::compile(optimize(b.finish(), Effort::Quick), Isa::Neon).disassemble().matches("bif").count()
    };
    assert_eq!([corrections(true), corrections(false)], [0, 4]);
}
