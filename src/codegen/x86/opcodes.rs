//! The vector instructions that AVX2 and AVX-512 share, and the instructions that test the flags.

use iced_x86::Code::{self, *};

use crate::abi::Isa;
use crate::codegen::target::Condition;
use crate::ir::{Binary, Double};

#[derive(Clone, Copy)]
pub struct Opcode(Code, Code);

/// The immediates that pick a way of rounding, each without the flag for an inexact result.
pub mod rounding {
    pub const EVEN: u8 = 8;
    pub const DOWN: u8 = 9;
    pub const UP: u8 = 10;
    pub const TOWARD_ZERO: u8 = 11;
}

impl Opcode {
    pub fn on(self, isa: Isa) -> Code {
        if isa == Isa::Avx512 { self.1 } else { self.0 }
    }
}

pub const LOAD: Opcode = Opcode(VEX_Vmovups_ymm_ymmm256, EVEX_Vmovups_zmm_k1z_zmmm512);
pub const STORE: Opcode = Opcode(VEX_Vmovups_ymmm256_ymm, EVEX_Vmovups_zmmm512_k1z_zmm);
pub const LOAD_QUAD: Opcode = Opcode(VEX_Vmovups_xmm_xmmm128, EVEX_Vmovups_xmm_k1z_xmmm128);
pub const STORE_QUAD: Opcode = Opcode(VEX_Vmovups_xmmm128_xmm, EVEX_Vmovups_xmmm128_k1z_xmm);
pub const INSERT_QUAD: Opcode =
    Opcode(VEX_Vinsertf128_ymm_ymm_xmmm128_imm8, EVEX_Vinsertf32x4_zmm_k1z_zmm_xmmm128_imm8);
pub const EXTRACT_QUAD: Opcode = Opcode(VEX_Vextractf128_xmmm128_ymm_imm8, EVEX_Vextractf32x4_xmmm128_k1z_zmm_imm8);
pub const LOAD_WORD: Opcode = Opcode(VEX_Vmovd_xmm_rm32, EVEX_Vmovd_xmm_rm32);
pub const LOAD_LOW_PAIR: Opcode = Opcode(VEX_Vmovq_xmm_xmmm64, EVEX_Vmovq_xmm_xmmm64);
pub const LOAD_HIGH_PAIR: Opcode = Opcode(VEX_Vmovhps_xmm_xmm_m64, EVEX_Vmovhps_xmm_xmm_m64);
pub const INSERT_BYTE: Opcode = Opcode(VEX_Vpinsrb_xmm_xmm_r32m8_imm8, EVEX_Vpinsrb_xmm_xmm_r32m8_imm8);
pub const INSERT_HALF: Opcode = Opcode(VEX_Vpinsrw_xmm_xmm_r32m16_imm8, EVEX_Vpinsrw_xmm_xmm_r32m16_imm8);
pub const INSERT_WORD: Opcode = Opcode(VEX_Vpinsrd_xmm_xmm_rm32_imm8, EVEX_Vpinsrd_xmm_xmm_rm32_imm8);
pub const BROADCAST: Opcode = Opcode(VEX_Vbroadcastss_ymm_m32, EVEX_Vbroadcastss_zmm_k1z_xmmm32);
pub const BROADCAST_DOUBLE: Opcode = Opcode(VEX_Vbroadcastsd_ymm_m64, EVEX_Vbroadcastsd_zmm_k1z_xmmm64);
pub const TO_SCALAR: Opcode = Opcode(VEX_Vmovd_rm32_xmm, EVEX_Vmovd_rm32_xmm);
pub const LOW_PAIR_TO_SCALAR: Opcode = Opcode(VEX_Vmovq_rm64_xmm, EVEX_Vmovq_rm64_xmm);
pub const PAIR_TO_SCALAR: Opcode = Opcode(VEX_Vpextrq_rm64_xmm_imm8, EVEX_Vpextrq_rm64_xmm_imm8);
pub const PERMUTE: Opcode = Opcode(VEX_Vpermd_ymm_ymm_ymmm256, EVEX_Vpermd_zmm_k1z_zmm_zmmm512b32);
pub const PERMUTE_QUADS: Opcode = Opcode(VEX_Vpshufd_ymm_ymmm256_imm8, EVEX_Vpshufd_zmm_k1z_zmmm512b32_imm8);
pub const SHUFFLE: Opcode = Opcode(VEX_Vshufps_ymm_ymm_ymmm256_imm8, EVEX_Vshufps_zmm_k1z_zmm_zmmm512b32_imm8);
pub const UNPACK_LOW: Opcode = Opcode(VEX_Vunpcklps_ymm_ymm_ymmm256, EVEX_Vunpcklps_zmm_k1z_zmm_zmmm512b32);
pub const UNPACK_HIGH: Opcode = Opcode(VEX_Vunpckhps_ymm_ymm_ymmm256, EVEX_Vunpckhps_zmm_k1z_zmm_zmmm512b32);
pub const SQRT: Opcode = Opcode(VEX_Vsqrtps_ymm_ymmm256, EVEX_Vsqrtps_zmm_k1z_zmmm512b32_er);
pub const ROUND: Opcode = Opcode(VEX_Vroundps_ymm_ymmm256_imm8, EVEX_Vrndscaleps_zmm_k1z_zmmm512b32_imm8_sae);
pub const TO_FLOAT: Opcode = Opcode(VEX_Vcvtdq2ps_ymm_ymmm256, EVEX_Vcvtdq2ps_zmm_k1z_zmmm512b32_er);
pub const ROUND_TO_INT: Opcode = Opcode(VEX_Vcvtps2dq_ymm_ymmm256, EVEX_Vcvtps2dq_zmm_k1z_zmmm512b32_er);
pub const TRUNCATE_TO_INT: Opcode = Opcode(VEX_Vcvttps2dq_ymm_ymmm256, EVEX_Vcvttps2dq_zmm_k1z_zmmm512b32_sae);
pub const FROM_HALF: Opcode = Opcode(VEX_Vcvtph2ps_ymm_xmmm128, EVEX_Vcvtph2ps_zmm_k1z_ymmm256_sae);
pub const TO_HALF: Opcode = Opcode(VEX_Vcvtps2ph_xmmm128_ymm_imm8, EVEX_Vcvtps2ph_ymmm256_k1z_zmm_imm8_sae);
pub const WIDEN_HALVES: Opcode = Opcode(VEX_Vpmovzxwd_ymm_xmmm128, EVEX_Vpmovzxwd_zmm_k1z_ymmm256);
pub const WIDEN_WORDS: Opcode = Opcode(VEX_Vpmovzxdq_ymm_xmmm128, EVEX_Vpmovzxdq_zmm_k1z_ymmm256);
pub const COMPARE_FLOATS: Opcode = Opcode(VEX_Vcmpps_ymm_ymm_ymmm256_imm8, EVEX_Vcmpps_kr_k1_zmm_zmmm512b32_imm8_sae);
/// Sets the zero flag if a mask is empty.
pub const TEST_MASK: Opcode = Opcode(VEX_Vtestps_ymm_ymmm256, VEX_Kortestw_kr_kr);
pub const MASK_TO_BITS: Opcode = Opcode(VEX_Vmovmskps_r32_ymm, VEX_Kmovw_r32_kr);
pub const MASK_AND_NOT: Opcode = Opcode(VEX_Vpandn_ymm_ymm_ymmm256, VEX_Kandnw_kr_kr_kr);

/// For `MulHigh`, the multiplication that widens the even lanes.
pub fn binary(op: Binary) -> Opcode {
    match op {
        Binary::Add => Opcode(VEX_Vpaddd_ymm_ymm_ymmm256, EVEX_Vpaddd_zmm_k1z_zmm_zmmm512b32),
        Binary::Sub => Opcode(VEX_Vpsubd_ymm_ymm_ymmm256, EVEX_Vpsubd_zmm_k1z_zmm_zmmm512b32),
        Binary::Mul => Opcode(VEX_Vpmulld_ymm_ymm_ymmm256, EVEX_Vpmulld_zmm_k1z_zmm_zmmm512b32),
        Binary::MulHigh => Opcode(VEX_Vpmuludq_ymm_ymm_ymmm256, EVEX_Vpmuludq_zmm_k1z_zmm_zmmm512b64),
        Binary::MulHighHalves => Opcode(VEX_Vpmulhuw_ymm_ymm_ymmm256, EVEX_Vpmulhuw_zmm_k1z_zmm_zmmm512),
        Binary::Div => unreachable!("the optimizer expands division"),
        Binary::And => Opcode(VEX_Vpand_ymm_ymm_ymmm256, EVEX_Vpandd_zmm_k1z_zmm_zmmm512b32),
        Binary::Or => Opcode(VEX_Vpor_ymm_ymm_ymmm256, EVEX_Vpord_zmm_k1z_zmm_zmmm512b32),
        Binary::Xor => Opcode(VEX_Vpxor_ymm_ymm_ymmm256, EVEX_Vpxord_zmm_k1z_zmm_zmmm512b32),
        Binary::Shl => Opcode(VEX_Vpsllvd_ymm_ymm_ymmm256, EVEX_Vpsllvd_zmm_k1z_zmm_zmmm512b32),
        Binary::Shr => Opcode(VEX_Vpsrlvd_ymm_ymm_ymmm256, EVEX_Vpsrlvd_zmm_k1z_zmm_zmmm512b32),
        Binary::Sar => Opcode(VEX_Vpsravd_ymm_ymm_ymmm256, EVEX_Vpsravd_zmm_k1z_zmm_zmmm512b32),
        Binary::SMin => Opcode(VEX_Vpminsd_ymm_ymm_ymmm256, EVEX_Vpminsd_zmm_k1z_zmm_zmmm512b32),
        Binary::SMax => Opcode(VEX_Vpmaxsd_ymm_ymm_ymmm256, EVEX_Vpmaxsd_zmm_k1z_zmm_zmmm512b32),
        Binary::UMin => Opcode(VEX_Vpminud_ymm_ymm_ymmm256, EVEX_Vpminud_zmm_k1z_zmm_zmmm512b32),
        Binary::UMax => Opcode(VEX_Vpmaxud_ymm_ymm_ymmm256, EVEX_Vpmaxud_zmm_k1z_zmm_zmmm512b32),
        Binary::FAdd => Opcode(VEX_Vaddps_ymm_ymm_ymmm256, EVEX_Vaddps_zmm_k1z_zmm_zmmm512b32_er),
        Binary::FSub => Opcode(VEX_Vsubps_ymm_ymm_ymmm256, EVEX_Vsubps_zmm_k1z_zmm_zmmm512b32_er),
        Binary::FMul => Opcode(VEX_Vmulps_ymm_ymm_ymmm256, EVEX_Vmulps_zmm_k1z_zmm_zmmm512b32_er),
        Binary::FDiv => Opcode(VEX_Vdivps_ymm_ymm_ymmm256, EVEX_Vdivps_zmm_k1z_zmm_zmmm512b32_er),
        Binary::FMin => Opcode(VEX_Vminps_ymm_ymm_ymmm256, EVEX_Vminps_zmm_k1z_zmm_zmmm512b32_sae),
        Binary::FMax => Opcode(VEX_Vmaxps_ymm_ymm_ymmm256, EVEX_Vmaxps_zmm_k1z_zmm_zmmm512b32_sae),
    }
}

/// For `MulAdd`, the form that adds to its destination.
pub fn double(op: Double) -> Opcode {
    match op {
        Double::Add => Opcode(VEX_Vaddpd_ymm_ymm_ymmm256, EVEX_Vaddpd_zmm_k1z_zmm_zmmm512b64_er),
        Double::Sub => Opcode(VEX_Vsubpd_ymm_ymm_ymmm256, EVEX_Vsubpd_zmm_k1z_zmm_zmmm512b64_er),
        Double::Mul => Opcode(VEX_Vmulpd_ymm_ymm_ymmm256, EVEX_Vmulpd_zmm_k1z_zmm_zmmm512b64_er),
        Double::Div => Opcode(VEX_Vdivpd_ymm_ymm_ymmm256, EVEX_Vdivpd_zmm_k1z_zmm_zmmm512b64_er),
        Double::MulAdd => Opcode(VEX_Vfmadd231pd_ymm_ymm_ymmm256, EVEX_Vfmadd231pd_zmm_k1z_zmm_zmmm512b64_er),
        Double::Sqrt => Opcode(VEX_Vsqrtpd_ymm_ymmm256, EVEX_Vsqrtpd_zmm_k1z_zmmm512b64_er),
        Double::Floor | Double::Ceil | Double::Trunc | Double::RoundEven => {
            Opcode(VEX_Vroundpd_ymm_ymmm256_imm8, EVEX_Vrndscalepd_zmm_k1z_zmmm512b64_imm8_sae)
        }
        Double::Equal | Double::Less | Double::LessOrEqual => {
            Opcode(VEX_Vcmppd_ymm_ymm_ymmm256_imm8, EVEX_Vcmppd_kr_k1_zmm_zmmm512b64_imm8_sae)
        }
        Double::FromSingle => Opcode(VEX_Vcvtps2pd_ymm_xmmm128, EVEX_Vcvtps2pd_zmm_k1z_ymmm256b32_sae),
        Double::ToSingle => Opcode(VEX_Vcvtpd2ps_xmm_ymmm256, EVEX_Vcvtpd2ps_ymm_k1z_zmmm512b64_er),
    }
}

pub fn shift_by_constant(op: Binary) -> Option<Opcode> {
    match op {
        Binary::Shl => Some(Opcode(VEX_Vpslld_ymm_ymm_imm8, EVEX_Vpslld_zmm_k1z_zmmm512b32_imm8)),
        Binary::Shr => Some(Opcode(VEX_Vpsrld_ymm_ymm_imm8, EVEX_Vpsrld_zmm_k1z_zmmm512b32_imm8)),
        Binary::Sar => Some(Opcode(VEX_Vpsrad_ymm_ymm_imm8, EVEX_Vpsrad_zmm_k1z_zmmm512b32_imm8)),
        _ => None,
    }
}

pub fn mask_logic(op: Binary) -> Opcode {
    let on_masks = match op {
        Binary::And => VEX_Kandw_kr_kr_kr,
        Binary::Or => VEX_Korw_kr_kr_kr,
        _ => VEX_Kxorw_kr_kr_kr,
    };
    Opcode(binary(op).0, on_masks)
}

/// With `d` the destination, `r` a register and `m` a register or memory: `d × m + r`, `r × d + m` and `r × m + d`.
pub fn fma(negate_product: bool, negate_addend: bool) -> [Opcode; 3] {
    match (negate_product, negate_addend) {
        (false, false) => [
            Opcode(VEX_Vfmadd132ps_ymm_ymm_ymmm256, EVEX_Vfmadd132ps_zmm_k1z_zmm_zmmm512b32_er),
            Opcode(VEX_Vfmadd213ps_ymm_ymm_ymmm256, EVEX_Vfmadd213ps_zmm_k1z_zmm_zmmm512b32_er),
            Opcode(VEX_Vfmadd231ps_ymm_ymm_ymmm256, EVEX_Vfmadd231ps_zmm_k1z_zmm_zmmm512b32_er),
        ],
        (false, true) => [
            Opcode(VEX_Vfmsub132ps_ymm_ymm_ymmm256, EVEX_Vfmsub132ps_zmm_k1z_zmm_zmmm512b32_er),
            Opcode(VEX_Vfmsub213ps_ymm_ymm_ymmm256, EVEX_Vfmsub213ps_zmm_k1z_zmm_zmmm512b32_er),
            Opcode(VEX_Vfmsub231ps_ymm_ymm_ymmm256, EVEX_Vfmsub231ps_zmm_k1z_zmm_zmmm512b32_er),
        ],
        (true, false) => [
            Opcode(VEX_Vfnmadd132ps_ymm_ymm_ymmm256, EVEX_Vfnmadd132ps_zmm_k1z_zmm_zmmm512b32_er),
            Opcode(VEX_Vfnmadd213ps_ymm_ymm_ymmm256, EVEX_Vfnmadd213ps_zmm_k1z_zmm_zmmm512b32_er),
            Opcode(VEX_Vfnmadd231ps_ymm_ymm_ymmm256, EVEX_Vfnmadd231ps_zmm_k1z_zmm_zmmm512b32_er),
        ],
        (true, true) => [
            Opcode(VEX_Vfnmsub132ps_ymm_ymm_ymmm256, EVEX_Vfnmsub132ps_zmm_k1z_zmm_zmmm512b32_er),
            Opcode(VEX_Vfnmsub213ps_ymm_ymm_ymmm256, EVEX_Vfnmsub213ps_zmm_k1z_zmm_zmmm512b32_er),
            Opcode(VEX_Vfnmsub231ps_ymm_ymm_ymmm256, EVEX_Vfnmsub231ps_zmm_k1z_zmm_zmmm512b32_er),
        ],
    }
}

/// A jump, a move and a setting of a byte.
fn conditional(condition: Condition) -> [Code; 3] {
    match condition {
        Condition::Equal => [Je_rel32_64, Cmove_r64_rm64, Sete_rm8],
        Condition::NotEqual => [Jne_rel32_64, Cmovne_r64_rm64, Setne_rm8],
        Condition::Less => [Jl_rel32_64, Cmovl_r64_rm64, Setl_rm8],
        Condition::GreaterOrEqual => [Jge_rel32_64, Cmovge_r64_rm64, Setge_rm8],
        Condition::LessOrEqual => [Jle_rel32_64, Cmovle_r64_rm64, Setle_rm8],
        Condition::Greater => [Jg_rel32_64, Cmovg_r64_rm64, Setg_rm8],
        Condition::Below => [Jb_rel32_64, Cmovb_r64_rm64, Setb_rm8],
        Condition::AboveOrEqual => [Jae_rel32_64, Cmovae_r64_rm64, Setae_rm8],
        Condition::BelowOrEqual => [Jbe_rel32_64, Cmovbe_r64_rm64, Setbe_rm8],
        Condition::Above => [Ja_rel32_64, Cmova_r64_rm64, Seta_rm8],
    }
}

pub fn jump_if(condition: Condition) -> Code {
    conditional(condition)[0]
}

pub fn move_if(condition: Condition) -> Code {
    conditional(condition)[1]
}

pub fn set_if(condition: Condition) -> Code {
    conditional(condition)[2]
}
