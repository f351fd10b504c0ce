//! Between numbers and the bits of a format's channels, for lookups, blending and vertex fetch.

use smallvec::smallvec;

use crate::format::{Channel, Numeric};
use crate::ir::{Address, Builder, Expr, Exprs, Memory, Type, Width};

/// The curved part by its 8-bit code, highest power first. It is within one part in 2,500, and exactly one for white.
const SRGB_TO_LINEAR: [f32; 6] = [9.900858e-14, -8.2959924e-11, 4.2164505e-8, 7.848271e-6, 1.3197283e-4, 8.9155696e-4];
/// A least-squares fit, within 0.02 of an 8-bit step.
const SQRT_LINEAR_TO_SRGB: [f32; 9] =
    [-2.8106854, 13.281735, -26.637398, 29.664524, -20.24259, 8.935738, -2.7985744, 1.6517732, -0.04453949];

/// In `E5B9G9R9`, a channel is its mantissa times two to the power of the exponent less the bias.
const SHARED_MANTISSA_BITS: u32 = 9;
const SHARED_EXPONENT_BIAS: u32 = 24;

fn polynomial<'b>(x: Expr<'b>, coefficients: &[f32]) -> Expr<'b> {
    coefficients[1..].iter().fold(x.builder().float(coefficients[0]), |sum, &coefficient| sum.mul_add(x, coefficient))
}

/// To the range from 0 to 1, with NaN as 0. The upper limit compares bits, since integer units are less busy.
pub fn saturate(value: Expr<'_>) -> Expr<'_> {
    value.max(0.0).as_int().min(1f32.to_bits()).as_float()
}

pub fn ones(channel: Channel) -> u32 {
    u32::MAX >> (32 - channel.bits)
}

pub fn word_index(channel: Channel) -> usize {
    channel.shift as usize / 32
}

/// The words of texels of `bytes` bytes. No byte after them is read.
pub fn load(address: Address<'_>, bytes: u32, memory: Memory) -> Exprs<'_> {
    let piece = |start: u32, width| {
        address.base.builder().load(Address { base: address.base.offset(start), ..address }, width, Type::I32, memory)
    };
    match bytes {
        1 => piece(0, Width::Byte),
        2 => piece(0, Width::Half),
        3 => smallvec![piece(0, Width::Half)[0] | piece(2, Width::Byte)[0] << 16],
        6 => smallvec![piece(0, Width::Words(1))[0], piece(4, Width::Half)[0]],
        _ => piece(0, Width::Words((bytes / 4).clamp(1, 4) as u8)),
    }
}

/// For formats whose size is a power of two.
pub fn store(address: Address<'_>, bytes: u32, words: &[Expr<'_>]) {
    let width = match bytes {
        1 => Width::Byte,
        2 | 3 => Width::Half,
        _ => Width::Words((bytes / 4).min(4) as u8),
    };
    address.base.builder().store(address, width, &words[..width.value_count()]);
}

/// What stands in for a channel that the format lacks.
pub fn missing(builder: &Builder, component: usize, is_integer: bool) -> Expr<'_> {
    let is_alpha = component == 3;
    if is_integer { builder.int(is_alpha.into()) } else { builder.float(is_alpha.into()) }
}

pub fn unsigned_bits<'b>(words: &[Expr<'b>], channel: Channel) -> Expr<'b> {
    let shifted = words[word_index(channel)] >> (channel.shift % 32);
    if channel.shift % 32 + channel.bits == 32 { shifted } else { shifted & ones(channel) }
}

fn signed_bits<'b>(words: &[Expr<'b>], channel: Channel) -> Expr<'b> {
    (words[word_index(channel)] << (32 - channel.shift % 32 - channel.bits)).sar(32 - channel.bits)
}

/// An `I32` for integer channels, and an `F32` for the others.
pub fn decode<'b>(words: &[Expr<'b>], channel: Channel) -> Expr<'b> {
    let (unsigned, signed) = (unsigned_bits(words, channel), signed_bits(words, channel));
    match channel.numeric {
        Numeric::Uint => unsigned,
        Numeric::Sint => signed,
        Numeric::Uscaled => unsigned.signed_to_float(),
        Numeric::Sscaled => signed.signed_to_float(),
        Numeric::Unorm => unsigned.signed_to_float() / ones(channel) as f32,
        Numeric::Snorm => (signed.signed_to_float() / (ones(channel) >> 1) as f32).max(-1.0),
        Numeric::Srgb => {
            let code = unsigned.signed_to_float();
            code.le(10.0).select(code * (1.0 / 255.0 / 12.92), polynomial(code, &SRGB_TO_LINEAR))
        }
        Numeric::Sfloat if channel.bits == 32 => unsigned.as_float(),
        Numeric::Sfloat => (words[word_index(channel)] >> (channel.shift % 32)).half_to_float(),
        Numeric::Ufloat if channel.bits == SHARED_MANTISSA_BITS => {
            let exponent = (words[0] >> (3 * SHARED_MANTISSA_BITS)) + (127 - SHARED_EXPONENT_BIAS);
            unsigned.signed_to_float() * (exponent << 23).as_float()
        }
        Numeric::Ufloat => (unsigned << (15 - channel.bits)).half_to_float(),
    }
}

/// Like [`decode`], with a product for the division where the last bit does not matter. It does matter for depth, which
/// is compared.
pub fn decode_for_lookup<'b>(words: &[Expr<'b>], channel: Channel) -> Expr<'b> {
    let scaled = |code: Expr<'b>, largest: u32| code.signed_to_float() * (1.0 / largest as f32);
    match channel.numeric {
        Numeric::Unorm if channel.bits < 16 => scaled(unsigned_bits(words, channel), ones(channel)),
        Numeric::Snorm => scaled(signed_bits(words, channel), ones(channel) >> 1).max(-1.0),
        _ => decode(words, channel),
    }
}

/// The channel's bits, not yet shifted into place. Values out of range saturate.
pub fn encode(value: Expr<'_>, channel: Channel) -> Expr<'_> {
    let (float, int, all) = (value.cast(Type::F32), value.cast(Type::I32), ones(channel));
    let signed_max = all >> 1;
    match channel.numeric {
        Numeric::Uint => int.umin(all),
        Numeric::Sint if channel.bits == 32 => int,
        Numeric::Sint => int.clamp(!signed_max, signed_max) & all,
        Numeric::Uscaled => float.clamp(0.0, all as f32).round_to_signed(),
        Numeric::Sscaled => float.clamp(-1.0 - signed_max as f32, signed_max as f32).round_to_signed() & all,
        Numeric::Unorm => (saturate(float) * all as f32).round_to_signed(),
        Numeric::Snorm => {
            let number = float.equals(float).select(float, 0.0);
            (number.clamp(-1.0, 1.0) * signed_max as f32).round_to_signed() & all
        }
        Numeric::Srgb => {
            let linear = saturate(float);
            let encoded = linear.le(0.0031308).select(linear * 12.92, polynomial(linear.sqrt(), &SQRT_LINEAR_TO_SRGB));
            (encoded * all as f32).round_to_signed()
        }
        Numeric::Sfloat if channel.bits == 32 => int,
        Numeric::Sfloat => float.float_to_half(),
        Numeric::Ufloat => {
            let dropped = 15 - channel.bits;
            let infinity = 0x7c00u32 >> dropped;
            let finite = ((float.max(0.0).float_to_half() + (1u32 << (dropped - 1))) >> dropped).umin(infinity - 1);
            float.differs(float).select(all, float.equals(f32::INFINITY).select(infinity, finite))
        }
    }
}
