//! The sRGB transfer functions, as polynomials: a table of 256 entries would cost a load for each lane.

use crate::simd::{Float, Int, Simd};

/// Cubics in the 8-bit code, each coefficient by segment. A segment is an octave of `code + 5`, which puts a joint where
/// the curve's straight part ends. They start at the codes 0, 3, 11, 27, 59, 123 and 251.
const DECODE: [[f32; 8]; 4] = [
    [0.0, 0.0, 0.0, 8.547_228e-4, 1.110_256_6e-3, 3.170_553e-3, 1.662_829_7e-2, -1.257_261_3],
    [0.0, 3.035_27e-4, 3.035_27e-4, 1.372_529e-4, 1.106_949_5e-4, 1.136_177_25e-5, -3.019_485_2e-4, 8.852_005e-3],
    [0.0, 0.0, 0.0, 7.660_648e-6, 8.604_237e-6, 1.023_515_6e-5, 1.271_515_9e-5, 0.0],
    [0.0, 0.0, 0.0, 4.142_326_3e-8, 2.991_762e-8, 2.077_738_9e-8, 1.409_153_3e-8, 0.0],
];

/// The curved part in the fourth root of the linear value.
const ENCODE: [f32; 7] =
    [-0.059_546_065, 0.139_598_77, 1.365_941_3, -0.852_994_26, 0.657_221_44, -0.318_428_84, 0.068_209_08];

/// Exact at both ends, and within one part in 10,000 between them.
#[inline(always)]
pub fn decode<S: Simd>(code: Int<S>) -> Float<S> {
    let code = code.to_float();
    let segment = (code + 5.0).bits() >> 23;
    let [constant, linear, square, cube] = &DECODE;
    let sum = segment.lookup_float(cube).mul_add(code, segment.lookup_float(square));
    sum.mul_add(code, segment.lookup_float(linear)).mul_add(code, segment.lookup_float(constant))
}

/// Within a thousandth of a code before it is rounded.
#[inline(always)]
pub fn encode<S: Simd>(linear: Float<S>) -> Int<S> {
    let linear = linear.clamp(0.0, 1.0);
    let encoded = linear.le(0.003_130_8).select_float(linear * 12.92, linear.sqrt().sqrt().polynomial(ENCODE));
    (encoded * 255.0).round_to_int()
}
