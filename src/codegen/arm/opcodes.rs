//! The AArch64 instructions that kernels use. All are in Armv8.0.
//!
//! Each is given with zero in the fields that vary, and with what a disassembler makes of that, which a test checks.

use super::fields::Opcode;

macro_rules! opcodes {
    ($($name:ident = $word:literal, $text:literal;)*) => {
        $(pub const $name: Opcode = Opcode($word);)*

        #[cfg(test)]
        pub const TEXTS: &[(Opcode, &str)] = &[$(($name, $text)),*];
    };
}

opcodes! {
    // Integer lanes.
    ADD = 0x4ea0_8400, "add v0.4s, v0.4s, v0.4s";
    SUB = 0x6ea0_8400, "sub v0.4s, v0.4s, v0.4s";
    MUL = 0x4ea0_9c00, "mul v0.4s, v0.4s, v0.4s";
    SMIN = 0x4ea0_6c00, "smin v0.4s, v0.4s, v0.4s";
    SMAX = 0x4ea0_6400, "smax v0.4s, v0.4s, v0.4s";
    UMIN = 0x6ea0_6c00, "umin v0.4s, v0.4s, v0.4s";
    UMAX = 0x6ea0_6400, "umax v0.4s, v0.4s, v0.4s";
    USHL = 0x6ea0_4400, "ushl v0.4s, v0.4s, v0.4s";
    SSHL = 0x4ea0_4400, "sshl v0.4s, v0.4s, v0.4s";
    CMEQ = 0x6ea0_8c00, "cmeq v0.4s, v0.4s, v0.4s";
    CMGT = 0x4ea0_3400, "cmgt v0.4s, v0.4s, v0.4s";
    CMGE = 0x4ea0_3c00, "cmge v0.4s, v0.4s, v0.4s";
    CMHI = 0x6ea0_3400, "cmhi v0.4s, v0.4s, v0.4s";
    CMHS = 0x6ea0_3c00, "cmhs v0.4s, v0.4s, v0.4s";
    CMTST = 0x4ea0_8c00, "cmtst v0.4s, v0.4s, v0.4s";
    NEG = 0x6ea0_b800, "neg v0.4s, v0.4s";
    SUB_BYTES = 0x6e20_8400, "sub v0.16b, v0.16b, v0.16b";
    SHL = 0x4f20_5400, "shl v0.4s, v0.4s, #0x0";
    USHR = 0x6f20_0400, "ushr v0.4s, v0.4s, #0x20";
    SSHR = 0x4f20_0400, "sshr v0.4s, v0.4s, #0x20";
    UMULL = 0x2ea0_c000, "umull v0.2d, v0.2s, v0.2s";
    UMULL2 = 0x6ea0_c000, "umull2 v0.2d, v0.4s, v0.4s";
    UMULL_HALVES = 0x2e60_c000, "umull v0.4s, v0.4h, v0.4h";
    UMULL2_HALVES = 0x6e60_c000, "umull2 v0.4s, v0.8h, v0.8h";
    MOVI = 0x4f00_0400, "movi v0.4s, #0x0";
    MVNI = 0x6f00_0400, "mvni v0.4s, #0x0";

    // Bits. `BSL` overwrites its mask, `BIT` the value for false, and `BIF` the value for true.
    AND = 0x4e20_1c00, "and v0.16b, v0.16b, v0.16b";
    ORR = 0x4ea0_1c00, "mov v0.16b, v0.16b";
    EOR = 0x6e20_1c00, "eor v0.16b, v0.16b, v0.16b";
    BIC = 0x4e60_1c00, "bic v0.16b, v0.16b, v0.16b";
    BSL = 0x6e60_1c00, "bsl v0.16b, v0.16b, v0.16b";
    BIT = 0x6ea0_1c00, "bit v0.16b, v0.16b, v0.16b";
    BIF = 0x6ee0_1c00, "bif v0.16b, v0.16b, v0.16b";
    NOT = 0x6e20_5800, "mvn v0.16b, v0.16b";

    // Float lanes. `Opcode::on_doubles` gives the forms for 64 bits.
    FADD = 0x4e20_d400, "fadd v0.4s, v0.4s, v0.4s";
    FSUB = 0x4ea0_d400, "fsub v0.4s, v0.4s, v0.4s";
    FMUL = 0x6e20_dc00, "fmul v0.4s, v0.4s, v0.4s";
    FDIV = 0x6e20_fc00, "fdiv v0.4s, v0.4s, v0.4s";
    FMLA = 0x4e20_cc00, "fmla v0.4s, v0.4s, v0.4s";
    FMLS = 0x4ea0_cc00, "fmls v0.4s, v0.4s, v0.4s";
    FMINNM = 0x4ea0_c400, "fminnm v0.4s, v0.4s, v0.4s";
    FMAXNM = 0x4e20_c400, "fmaxnm v0.4s, v0.4s, v0.4s";
    FCMEQ = 0x4e20_e400, "fcmeq v0.4s, v0.4s, v0.4s";
    FCMGT = 0x6ea0_e400, "fcmgt v0.4s, v0.4s, v0.4s";
    FCMGE = 0x6e20_e400, "fcmge v0.4s, v0.4s, v0.4s";
    FNEG = 0x6ea0_f800, "fneg v0.4s, v0.4s";
    FABS = 0x4ea0_f800, "fabs v0.4s, v0.4s";
    FSQRT = 0x6ea1_f800, "fsqrt v0.4s, v0.4s";
    FRINTM = 0x4e21_9800, "frintm v0.4s, v0.4s";
    FRINTP = 0x4ea1_8800, "frintp v0.4s, v0.4s";
    FRINTZ = 0x4ea1_9800, "frintz v0.4s, v0.4s";
    FRINTN = 0x4e21_8800, "frintn v0.4s, v0.4s";
    SCVTF = 0x4e21_d800, "scvtf v0.4s, v0.4s";
    FCVTZS = 0x4ea1_b800, "fcvtzs v0.4s, v0.4s";
    FCVTNS = 0x4e21_a800, "fcvtns v0.4s, v0.4s";

    // Between widths.
    XTN = 0x0e61_2800, "xtn v0.4h, v0.4s";
    UXTL = 0x2f10_a400, "ushll v0.4s, v0.4h, #0x0";
    FCVTL_HALVES = 0x0e21_7800, "fcvtl v0.4s, v0.4h";
    FCVTN_HALVES = 0x0e21_6800, "fcvtn v0.4h, v0.4s";
    FCVTL = 0x0e61_7800, "fcvtl v0.2d, v0.2s";
    FCVTL2 = 0x4e61_7800, "fcvtl2 v0.2d, v0.4s";
    FCVTN = 0x0e61_6800, "fcvtn v0.2s, v0.2d";
    FCVTN2 = 0x4e61_6800, "fcvtn2 v0.4s, v0.2d";

    // Across lanes.
    ZIP1 = 0x4e80_3800, "zip1 v0.4s, v0.4s, v0.4s";
    ZIP2 = 0x4e80_7800, "zip2 v0.4s, v0.4s, v0.4s";
    UZP1 = 0x4e80_1800, "uzp1 v0.4s, v0.4s, v0.4s";
    UZP2 = 0x4e80_5800, "uzp2 v0.4s, v0.4s, v0.4s";
    ZIP1_PAIRS = 0x4ec0_3800, "zip1 v0.2d, v0.2d, v0.2d";
    ZIP2_PAIRS = 0x4ec0_7800, "zip2 v0.2d, v0.2d, v0.2d";
    UZP1_HALVES = 0x4e40_1800, "uzp1 v0.8h, v0.8h, v0.8h";
    UZP2_HALVES = 0x4e40_5800, "uzp2 v0.8h, v0.8h, v0.8h";
    TBL = 0x4e00_0000, "tbl v0.16b, {v0.16b}, v0.16b";
    TBX = 0x4e00_1000, "tbx v0.16b, {v0.16b}, v0.16b";
    UMAXV = 0x6eb0_a800, "umaxv s0, v0.4s";
    UMINV = 0x6eb1_a800, "uminv s0, v0.4s";
    ADDV_HALVES = 0x4e71_b800, "addv h0, v0.8h";
    DUP_LANE = 0x4e04_0400, "mov v0.4s, v0.s[0]";
    DUP_WORD = 0x4e04_0c00, "dup v0.4s, w0";
    UMOV_WORD = 0x0e04_3c00, "mov w0, v0.s[0]";
    UMOV_PAIR = 0x4e08_3c00, "mov x0, v0.d[0]";

    // Scalar words. Writing one clears the upper half of its register.
    ADD_W = 0x0b00_0000, "add w0, w0, w0";
    SUB_W = 0x4b00_0000, "sub w0, w0, w0";
    AND_W = 0x0a00_0000, "and w0, w0, w0";
    ORR_W = 0x2a00_0000, "orr w0, w0, w0";
    EOR_W = 0x4a00_0000, "eor w0, w0, w0";
    LSL_W = 0x1ac0_2000, "lsl w0, w0, w0";
    LSR_W = 0x1ac0_2400, "lsr w0, w0, w0";
    ASR_W = 0x1ac0_2800, "asr w0, w0, w0";
    MADD_W = 0x1b00_0000, "madd w0, w0, w0, w0";
    UMADDL = 0x9ba0_0000, "umaddl x0, w0, w0, x0";
    SUBS_W = 0x6b00_0000, "subs w0, w0, w0";
    RBIT_W = 0x5ac0_0000, "rbit w0, w0";
    CLZ_W = 0x5ac0_1000, "clz w0, w0";
    CSINC_W = 0x1a80_0400, "cinc w0, w0, ne";
    ADD_W_IMMEDIATE = 0x1100_0000, "add w0, w0, #0x0";
    SUB_W_IMMEDIATE = 0x5100_0000, "sub w0, w0, #0x0";
    SUBS_W_IMMEDIATE = 0x7100_0000, "subs w0, w0, #0x0";
    AND_W_IMMEDIATE = 0x1200_0000, "and w0, w0, #0x1";
    ORR_W_IMMEDIATE = 0x3200_0000, "orr w0, w0, #0x1";
    EOR_W_IMMEDIATE = 0x5200_0000, "eor w0, w0, #0x1";
    UBFM_W = 0x5300_0000, "ubfx w0, w0, #0x0, #0x1";
    SBFM_W = 0x1300_0000, "sbfx w0, w0, #0x0, #0x1";
    MOVZ_W = 0x5280_0000, "mov w0, #0x0";
    MOVN_W = 0x1280_0000, "mov w0, #0xffffffff";
    MOVK_W = 0x7280_0000, "movk w0, #0x0";

    // Whole scalar registers.
    ORR_X = 0xaa00_0000, "orr x0, x0, x0";
    CSEL_X = 0x9a80_0000, "csel x0, x0, x0, eq";
    HIGH_WORD = 0xd360_fc00, "lsr x0, x0, #0x20";
    ADD_X_IMMEDIATE = 0x9100_0000, "add x0, x0, #0x0";
    SUB_X_IMMEDIATE = 0xd100_0000, "sub x0, x0, #0x0";
    ADD_X_UNSIGNED = 0x8b20_4000, "add x0, x0, w0";
    ADD_X_SIGNED = 0x8b20_c000, "add x0, x0, w0, sxtw";
    SUB_X_UNSIGNED = 0xcb20_4000, "sub x0, x0, w0";
    ADD_X_HIGH_WORD = 0x8b40_8000, "add x0, x0, x0, lsr #32";
    ALIGN_TO_LINE = 0x927a_e400, "and x0, x0, #0xffffffffffffffc0";

    // Loads, each of which `Opcode::storing` turns into its store.
    LDRB = 0x3940_0000, "ldrb w0, [x0]";
    LDRH = 0x7940_0000, "ldrh w0, [x0]";
    LDR_W = 0xb940_0000, "ldr w0, [x0]";
    LDR_X = 0xf940_0000, "ldr x0, [x0]";
    LDR_B = 0x3d40_0000, "ldr b0, [x0]";
    LDR_H = 0x7d40_0000, "ldr h0, [x0]";
    LDR_S = 0xbd40_0000, "ldr s0, [x0]";
    LDR_D = 0xfd40_0000, "ldr d0, [x0]";
    LDR_Q = 0x3dc0_0000, "ldr q0, [x0]";
    LDP_X = 0xa940_0000, "ldp x0, x0, [x0]";
    LDP_D = 0x6d40_0000, "ldp d0, d0, [x0]";
    LDP_Q = 0xad40_0000, "ldp q0, q0, [x0]";
    LD1_B = 0x0d40_0000, "ld1 {v0.b}[0], [x0]";
    LD1_H = 0x0d40_4000, "ld1 {v0.h}[0], [x0]";
    LD1_S = 0x0d40_8000, "ld1 {v0.s}[0], [x0]";
    LD1_D = 0x0d40_8400, "ld1 {v0.d}[0], [x0]";

    // A load into every lane, and a barrier for all accesses as all cores see them.
    LD1R = 0x4d40_c800, "ld1r {v0.4s}, [x0]";
    DMB = 0xd503_3bbf, "dmb ish";

    // Control.
    B = 0x1400_0000, "b $+0x0";
    B_IF = 0x5400_0000, "b.eq $+0x0";
    CBZ_W = 0x3400_0000, "cbz w0, $+0x0";
    CBNZ_W = 0x3500_0000, "cbnz w0, $+0x0";
    CBZ_X = 0xb400_0000, "cbz x0, $+0x0";
    TBZ = 0x3600_0000, "tbz w0, #0x0, $+0x0";
    ADR = 0x1000_0000, "adr x0, $+0x0";
    BR = 0xd61f_0000, "br x0";
    BLR = 0xd63f_0000, "blr x0";
    RET = 0xd65f_03c0, "ret";
}
