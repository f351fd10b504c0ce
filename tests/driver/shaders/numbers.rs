//! Arithmetic of every width, and the precision and special values of the built-in functions.

use half::f16;

use super::{assembly, check, kernel, pairs, run};
use crate::support::{dispatch, glsl, on_every_tier};

const SPECIAL: [f32; 7] = [f32::NAN, f32::NEG_INFINITY, -1.5, 0.0, 1e-40, 2.0, f32::INFINITY];

/// `%fa` and `%fb` are the inputs as floats.
fn on_floats(decorations: &str, body: &str) -> crate::gpu::Shader {
    assembly(decorations, "", &format!("%fa = OpBitcast %f32 %a\n%fb = OpBitcast %f32 %b\n{body}"))
}

#[test]
fn ordered_and_unordered_comparisons_differ_for_nan() {
    type Relation = fn(&f32, &f32) -> bool;
    let relations: [(&str, Relation); 6] = [
        ("Equal", f32::eq),
        ("NotEqual", f32::ne),
        ("LessThan", f32::lt),
        ("LessThanEqual", f32::le),
        ("GreaterThan", f32::gt),
        ("GreaterThanEqual", f32::ge),
    ];
    for (name, holds) in relations {
        for (order, for_nan) in [("Ord", false), ("Unord", true)] {
            let shader = on_floats("", &format!("%t = OpF{order}{name} %bool %fa %fb\n%y = OpSelect %u32 %t %c1 %c0"));
            check(&shader, &pairs(&SPECIAL), |[a, b]| {
                u32::from(if a.is_nan() || b.is_nan() { for_nan } else { holds(&a, &b) })
            });
        }
    }
}

#[test]
fn nmin_nmax_and_nclamp_prefer_a_number_to_nan() {
    let of = |call: &str| {
        on_floats(
            "",
            &format!("%two = OpConvertUToF %f32 %c2\n%r = OpExtInst %f32 %glsl {call}\n%y = OpBitcast %u32 %r"),
        )
    };
    let inputs = &pairs(&SPECIAL)[1..];
    check(&of("NMin %fa %fb"), inputs, |[a, b]| a.min(b));
    check(&of("NMax %fa %fb"), inputs, |[a, b]| a.max(b));
    check(&of("NClamp %fa %fb %two"), &pairs(&SPECIAL[..6]), |[a, b]| a.max(b).min(2.0));
}

#[test]
fn minima_and_maxima_order_zeros_where_the_fast_math_mode_keeps_their_signs() {
    let of = |name| {
        let body = format!("%r = OpExtInst %f32 %glsl {name} %fa %fb\n%y = OpBitcast %u32 %r");
        on_floats("OpDecorate %r FPFastMathMode NotNaN", &body)
    };
    let zeros = pairs(&[0f32, -0.0].map(f32::to_bits));
    check(&of("FMin"), &zeros, |[a, b]| a | b);
    check(&of("NMax"), &zeros, |[a, b]| a & b);
}

#[test]
fn sines_and_cosines_never_pass_one() {
    let shader = kernel("float", "float", "", "y = max(abs(cos(x)), abs(sin(x + 1.5707964)));");
    let inputs: Vec<f32> = (0..2000u16).map(|step| f32::from(step) * 1e-7).chain([1e10, -3e38]).collect();
    assert!(run::<f32, f32>(&shader, &inputs).iter().all(|&y| y <= 1.0));
}

#[test]
fn a_product_is_fused_with_a_sum_unless_no_contraction_forbids_it() {
    let body = "%product = OpFMul %f32 %fa %fa\n%sum = OpFAdd %f32 %product %fb\n%y = OpBitcast %u32 %sum";
    let inputs = [[1.0 + f32::EPSILON, -1.0 - 2.0 * f32::EPSILON]];
    check(&on_floats("", body), &inputs, |_| f32::EPSILON * f32::EPSILON);
    check(&on_floats("OpDecorate %product NoContraction", body), &inputs, |_| 0f32);
    check(&on_floats("OpDecorate %sum NoContraction", body), &inputs, |_| 0f32);
}

#[test]
fn the_fraction_of_a_product_that_rounds_up_to_a_whole_number_is_not_negative() {
    let shader = kernel("vec2", "vec2", "", "y = vec2(fract(x.x * x.y), mod(x.x * x.y, 1));");
    check(&shader, &[[1.0 + f32::EPSILON, 1.0 - f32::EPSILON]], |_| [0f32; 2]);
}

#[test]
fn the_opcode_and_not_the_type_says_whether_integers_are_signed() {
    let inputs = pairs(&[-0x7654_3211, -7, 3, 8, 0x0123_4567i32]);
    let of = |op: &str| assembly("", "", &format!("%y = {op} %a %b"));
    check(&of("OpSDiv %u32"), &inputs, |[a, b]| a / b);
    check(&of("OpSRem %u32"), &inputs, |[a, b]| a % b);
    check(&of("OpSMod %u32"), &inputs, |[a, b]| (i64::from(a % b) + i64::from(b)).wrapping_rem(b.into()) as i32);
    check(&of("OpExtInst %u32 %glsl SMin"), &inputs, |[a, b]| a.min(b));
    check(&of("OpShiftRightArithmetic %u32"), &[[-64, 3], [64, 3]], |[a, b]: [i32; 2]| a >> b);
}

macro_rules! integer_tests {
    ($($name:ident: $ty:ty, $glsl:literal;)*) => {$(
        #[test]
        fn $name() {
            let body = "T a = x[0], b = x[1], divisor = b == T(0) || b == T(-1) ? T(3) : b;
                uint count = uint(b) % BITS;
                y = T[](a + b, a - b, a * b, a / divisor, -a, ~a, a << count, a >> count, min(a, b), max(a, b),
                    T(a < b), T(a == b), T(float(a / T(4)) > 3e9), T(double(a) / 2048));";
            let body = body.replace("BITS", &<$ty>::BITS.to_string()).replace('T', $glsl);
            let shader = kernel(concat!($glsl, "[2]"), concat!($glsl, "[14]"), "", &body);
            let words = [0, 1, 2, 35, 127, 0xffff_ffff, 1 << 32, 0x1234_5678_9abc_d000, 0xfedc_ba98_7654_3000, u64::MAX];
            let values: Vec<$ty> = words.map(|word| word as $ty).into_iter().chain([<$ty>::MIN, <$ty>::MAX]).collect();
            check(&shader, &pairs(&values), |[a, b]| {
                let (divisor, count) = (if b == 0 || b == !0 { 3 } else { b }, b as u32 % <$ty>::BITS);
                [
                    a.wrapping_add(b), a.wrapping_sub(b), a.wrapping_mul(b), a / divisor, a.wrapping_neg(), !a,
                    a << count, a >> count, a.min(b), a.max(b), (a < b).into(), (a == b).into(),
                    ((a / 4) as f32 > 3e9).into(), (a as f64 / 2048.0) as $ty,
                ]
            });
        }
    )*};
}

integer_tests! {
    signed_8_bit_arithmetic_is_exact: i8, "int8_t";
    unsigned_8_bit_arithmetic_is_exact: u8, "uint8_t";
    signed_16_bit_arithmetic_is_exact: i16, "int16_t";
    unsigned_16_bit_arithmetic_is_exact: u16, "uint16_t";
    signed_32_bit_arithmetic_is_exact: i32, "int";
    unsigned_32_bit_arithmetic_is_exact: u32, "uint";
    signed_64_bit_arithmetic_is_exact: i64, "int64_t";
    unsigned_64_bit_arithmetic_is_exact: u64, "uint64_t";
}

#[test]
fn bits_are_counted_found_and_moved() {
    let body = "int offset = int(x.y % 32), count = int(x.y / 32 % (33 - offset)), high, low;
        imulExtended(int(x.x), int(x.y), high, low);
        y = uint[](bitCount(x.x), findLSB(x.x), findMSB(x.x), findMSB(int(x.x)), bitfieldReverse(x.x), high,
            bitfieldExtract(x.x, offset, count), bitfieldExtract(int(x.x), offset, count),
            bitfieldInsert(x.x, x.y, offset, count), floatBitsToUint(float(x.x)), uint(float(x.x & ~255u)));";
    let values = [0, 1, 1024, 0x01ff_ffff, 0x7fff_ffff, 0x8000_0000, 0x8000_0081, 0xdead_beef, 0x3579, u32::MAX];
    check(&kernel("uvec2", "uint[11]", "", body), &pairs(&values), |[a, b]| {
        let (offset, highest) = (b % 32, |word: u32| word.checked_ilog2().unwrap_or(u32::MAX));
        let count = b / 32 % (33 - offset);
        let mask = ((1u64 << count) - 1) as u32;
        let field = a >> offset & mask;
        [
            a.count_ones(),
            highest(a & a.wrapping_neg()),
            highest(a),
            highest(if (a as i32) < 0 { !a } else { a }),
            a.reverse_bits(),
            ((i64::from(a as i32) * i64::from(b as i32)) >> 32) as u32,
            field,
            if field > mask >> 1 { field | !mask } else { field },
            a & !(mask << offset) | (b & mask) << offset,
            (a as f32).to_bits(),
            a & !255,
        ]
    });
}

#[test]
fn conversions_to_integers_saturate() {
    let shader = kernel("float", "uvec3", "", "y = uvec3(uint(x), uint(double(x)), int(double(x)));");
    check(&shader, &[-1e20, -3e9, -1.5, 1.5, 3e9, 5e9, 1e20f32], |x| [x as u32, x as u32, x as i32 as u32]);
}

#[test]
fn doubles_are_correctly_rounded() {
    let body = "int exponent;
        double fraction = frexp(x.x, exponent);
        y = double[](x.x + x.y, x.x * x.y, x.x / x.y, sqrt(abs(x.x)), fma(x.x, x.y, -1), floor(x.x), min(x.x, x.y),
            float(x.x), ldexp(fraction, exponent));";
    check(&kernel("dvec2", "double[9]", "", body), &pairs(&[1e-310, -0.1, 3.0, 1e15 + 0.5, 1.0 / 3.0f64]), |[a, b]| {
        [a + b, a * b, a / b, a.abs().sqrt(), libm::fma(a, b, -1.0), a.floor(), a.min(b), (a as f32).into(), a]
    });
}

#[test]
fn doubles_round_compare_and_convert() {
    let body = "y = double[](x.x - x.y, ceil(x.x), trunc(x.x), roundEven(x.x), x.x == x.y ? 1 : 0, x.x < x.y ? 1 : 0,
        x.x >= x.y ? 1 : 0, double(int(x.x)), double(uint(abs(x.y))));";
    let values = [-2147483648.0, -2.5, -1e-40, 0.0, 3.5, 2147483647.25, 4294967295.5f64];
    check(&kernel("dvec2", "double[9]", "", body), &pairs(&values), |[a, b]| {
        let [equal, less, at_least] = [a == b, a < b, a >= b].map(f64::from);
        [
            a - b,
            a.ceil(),
            a.trunc(),
            a.round_ties_even(),
            equal,
            less,
            at_least,
            (a as i32).into(),
            (b.abs() as u32).into(),
        ]
    });
}

#[test]
fn the_first_nan_among_doubles_comes_out_quieted() {
    let body = "double a = packDouble2x32(x.xy), b = packDouble2x32(x.zw);
        double results[] = { a + b, a * b, a / b, fma(a, b, 1), fma(2, a, b), floor(a), double(float(a)) };
        for (int i = 0; i < 7; i++) y[i] = unpackDouble2x32(results[i]);";
    let ([first, second], quiet) = ([0x7ff0_0001_2000_0000, 0xfff8_0002_4000_0000u64], 1 << 51);
    let inputs = [[first, second], [second, first], [first, 0]];
    check(&kernel("uvec4", "uvec2[7]", "", body), &inputs, |[a, _]| [a | quiet; 7]);
}

#[test]
fn halves_are_rounded_once_after_each_operation() {
    let shader = kernel("f16vec2", "f16vec4", "", "y = f16vec4(x.x + x.y, x.x * x.y, x.x / x.y * x.y, -x.x);");
    let values = [6e-8, -0.1, 3.0, 2049.0, 60000.0].map(|value| f16::from_f32(value).to_bits());
    check(&shader, &pairs(&values), |pair| {
        let [a, b] = pair.map(f16::from_bits);
        [a + b, a * b, a / b * b, -a].map(f16::to_bits)
    });
    // The factor is 57.28125.
    check(&kernel("f16vec2", "f16vec2", "", "y = degrees(x);"), &[[0x03f0u16, 0x3c00]], |_| [0x1b0cu16, 0x5329]);
    // Rounded to a single first, this would be a tie and go down.
    let above_a_tie = 1.0 + 2f64.powi(-11) + 2f64.powi(-40);
    check(&kernel("double", "float16_t", "", "y = float16_t(x);"), &[above_a_tie], |_| 0x3c01u16);
}

#[test]
fn elementary_functions_are_within_a_few_units_in_the_last_place() {
    /// The expression, its true value, its range, and the relative and absolute errors allowed in units of 2⁻²³.
    type Case = (&'static str, fn(f64) -> f64, [f32; 2], [f64; 2]);
    let cases: [Case; 20] = [
        ("(vec3(7, x, 1) / x).x", |x| 7.0 / x, [0.5, 8.0], [1.0, 0.0]),
        ("inversesqrt(x)", |x| 1.0 / x.sqrt(), [0.5, 8.0], [1.0, 0.0]),
        ("exp2(x)", f64::exp2, [-126.0, 127.9], [1.5, 0.0]),
        ("exp(x)", f64::exp, [-1.0, 1.0], [2.5, 0.0]),
        ("log2(x)", f64::log2, [1e-3, 4.0], [1.5, 0.0]),
        ("log(x)", f64::ln, [2.0, 1e30], [1.5, 0.0]),
        ("pow(x, 2.2)", |x| x.powf(2.2f32.into()), [0.0, 2.0], [4.0, 1.0]),
        ("pow(x, 5)", |x| x.powi(5), [0.0, 2.0], [2.0, 0.0]),
        ("sin(x)", f64::sin, [-100.0, 100.0], [0.0, 2.0]),
        ("cos(x)", f64::cos, [-100.0, 100.0], [0.0, 2.0]),
        ("tan(x)", f64::tan, [-1.5, 1.5], [4.0, 0.0]),
        ("asin(x)", f64::asin, [-1.0, 1.0], [4.0, 0.0]),
        ("acos(x)", f64::acos, [-1.0, 1.0], [4.0, 0.0]),
        ("atan(x, -3)", |x| x.atan2(-3.0), [-20.0, 20.0], [4.0, 0.0]),
        ("sinh(x)", f64::sinh, [-3.0, 3.0], [4.0, 2.0]),
        ("cosh(x)", f64::cosh, [-3.0, 3.0], [4.0, 0.0]),
        ("tanh(x)", f64::tanh, [-200.0, 200.0], [0.0, 2.0]),
        ("asinh(x)", f64::asinh, [-10.0, 10.0], [2.0, 2.0]),
        ("acosh(x)", f64::acosh, [1.0, 1e30], [2.0, 2.0]),
        ("atanh(x)", f64::atanh, [-0.99, 0.99], [2.0, 2.0]),
    ];
    for (expression, truth, [low, high], [relative, absolute]) in cases {
        let inputs: Vec<f32> = (0..=4000).map(|step| (low + (high - low) * (step as f32 / 4000.0)).min(high)).collect();
        for (&x, y) in
            inputs.iter().zip(run::<f32, f32>(&kernel("float", "float", "", &format!("y = {expression};")), &inputs))
        {
            let expected = truth(x.into());
            let allowed = (relative * expected.abs() + absolute) * f64::from(f32::EPSILON);
            assert!((f64::from(y) - expected).abs() <= allowed, "{expression} of {x} is {y}, not {expected}");
        }
    }
}

#[test]
fn elementary_functions_have_the_usual_special_values() {
    let (infinity, nan) = (f32::INFINITY, f32::NAN);
    let cases: [(&str, &[[f32; 2]]); 9] = [
        ("abs(sign(x))", &[[0.0, 0.0], [-1e-40, 1.0], [nan, 1.0]]),
        ("inversesqrt(x)", &[[0.0, infinity], [1.0, 1.0], [4.0, 0.5], [infinity, 0.0], [nan, nan]]),
        ("exp2(x)", &[[0.0, 1.0], [10.0, 1024.0], [128.0, infinity], [-infinity, 0.0], [nan, nan]]),
        ("log2(x)", &[[1.0, 0.0], [1024.0, 10.0], [0.0, -infinity], [infinity, infinity], [-1.0, nan], [nan, nan]]),
        ("pow(x, 2.5)", &[[0.0, 0.0], [1.0, 1.0], [4.0, 32.0], [infinity, infinity]]),
        ("sin(x)", &[[0.0, 0.0], [infinity, nan], [nan, nan]]),
        ("cos(x)", &[[0.0, 1.0], [std::f32::consts::PI, -1.0]]),
        ("tanh(x)", &[[0.0, 0.0], [infinity, 1.0], [-infinity, -1.0]]),
        ("atan(x, x)", &[[0.0, 0.0]]),
    ];
    for (expression, values) in cases {
        let shader = kernel(
            "vec2",
            "float",
            "",
            &format!("float pair = x.x; {{ float x = pair; y = {expression}; }} if (isnan(y)) y = -7;"),
        );
        check(&shader, values, |[_, expected]| if expected.is_nan() { -7.0 } else { expected });
    }
}

#[test]
fn a_matrix_times_its_inverse_is_the_identity() {
    let shader = kernel(
        "mat4",
        "float[17]",
        "",
        "mat4 m = x * inverse(x); for (int i = 0; i < 16; i++) y[i] = m[i / 4][i % 4]; y[16] = determinant(transpose(x));",
    );
    let matrix = [2., 1., 0., 3., 0., 1., 4., 1., 1., 0., 2., 5., 3., 1., 1., 0.0f32];
    let expected: Vec<f32> = (0..16).map(|i| f32::from(i % 5 == 0)).chain([-56.0]).collect();
    crate::support::assert_close(&run::<_, [f32; 17]>(&shader, &[matrix])[0], &expected, 1e-5);
}

#[test]
fn a_remainder_by_a_constant_has_the_divisors_sign() {
    let inputs = [-5.25f32, -4.0, -1e-3, 0.0, 0.3, 0.7, 7.5, 1e9];
    let source = "layout(local_size_x = 8) in; layout(binding = 0) buffer B { vec4 values[]; };
        void main() { values[gl_LocalInvocationIndex] = mod(values[gl_LocalInvocationIndex], vec4(2, -0.5, 0.1, 3)); }";
    let shader = glsl("comp", source);
    let found: Vec<[f32; 4]> = on_every_tier(|gpu| dispatch(gpu, &shader, [1; 3], &[&inputs.map(|x| [x; 4])]));
    assert_eq!(found, inputs.map(|x| [2.0f32, -0.5, 0.1, 3.0].map(|y| x - y * (x / y).floor())));
}

#[test]
fn sines_and_cosines_of_large_angles_are_right() {
    let angles = [13e3, -7e4, 1.234e6, 1e7, 3e7, -5e7, 1e8, 7.7e8, 4e9f32];
    let found: Vec<[f32; 2]> = super::run(&kernel("float", "vec2", "", "y = vec2(sin(x), cos(x));"), &angles);
    let wanted = angles.map(|angle| [f64::from(angle).sin() as f32, f64::from(angle).cos() as f32]);
    crate::support::assert_close(found.as_flattened(), wanted.as_flattened(), 2e-4);
}

#[test]
fn a_vector_over_a_scalar_is_exact_at_whole_multiples() {
    let cells = Vec::from_iter((1..=128u8).flat_map(|size| (1..=64u8).map(move |cell| [size, cell].map(f32::from))));
    let body = "vec3 position = vec3(x.x * x.y, -x.x * x.y, x.x); y = position / x.x; y.xy = floor(y.xy);";
    check(&kernel("vec2", "vec3", "", body), &cells, |[_, cell]| [cell, -cell, 1.0]);
}

#[test]
fn a_product_less_its_own_rounded_value_is_not_fused() {
    let body = "float product = x.x * x.y; y = vec2(product - floor(product), isnan(product - x.z));";
    let inputs = [[0.7, 10.0, 0.0], [f32::MAX, 2.0, f32::INFINITY]];
    let found: Vec<[f32; 2]> = super::run(&kernel("vec3", "vec2", "", body), &inputs);
    assert_eq!([found[0][0], found[1][1]], [0.0, 1.0]);
}
