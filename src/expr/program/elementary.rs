//! The exponential, sine and cosine of many values, four at a time with SIMD.
//!
//! Each reduces its argument to a short range about 0, as in Cody and Waite, *Software Manual for
//! the Elementary Functions*, and sums a Taylor series there. A test holds the results to a relative
//! `3·f64::EPSILON` from those of the standard library, which computes all single values.
//!
//! They are written here for speed. These are nanoseconds for each value, over blocks of 208 values
//! in `[−10, 10]`, in WebAssembly under Node 20 on an AMD EPYC:
//!
//! | | Here | The crate `wide` | The standard library |
//! |---|---|---|---|
//! | `exp` | 2.9 | 3.4, with a test for overflow, where it gives 0 | 7.4 |
//! | `sin` | 2.3 | 4.4 | 6.4 |
//!
//! The gain over `wide` is small for `exp`: a solve with the kernel `exp(−x·t·y)` took 5% longer with it.

use crate::algebra::simd::all;
use bytemuck::cast;
use std::f64::consts::{FRAC_1_PI, LOG2_E};
use wide::{CmpLe, f64x4, u64x4};

/// Up to this size of argument, `eˣ` and its factor `2ᵏ` are normal numbers.
const EXP_LIMIT: f64 = 708.0;

/// Up to this size of argument `|k| < 2¹⁹`, for which the products with [`PI_HIGH`] and [`PI_MIDDLE`]
/// are exact.
const SINE_LIMIT: f64 = 1e6;

/// `ln 2` as a sum of two parts. The first ends in 21 zero bits, so its product with `k` is exact.
const LN_2_HIGH: f64 = 0.693_147_180_369_123_8;
const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;

/// π as a sum of three parts. The first two end in 22 zero bits.
const PI_HIGH: f64 = 3.141_592_653_468_251_2;
const PI_MIDDLE: f64 = 1.215_420_100_718_692e-10;
const PI_LOW: f64 = 5.825_464_112_186_712e-20;

/// `1.5·2⁵²`. Numbers of this size are spaced 1 apart, so adding it rounds a small number to a
/// whole one, which then stands in the lowest bits of the sum.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The bits of an `f64` are, from the lowest: 52 of mantissa, 11 of biased exponent, and the sign.
const EXPONENT_BIT: u64 = 52;
const SIGN_BIT: u64 = 63;
const EXPONENT_BIAS: f64 = 1023.0;

/// `1/0!, 1/1!, …, 1/13!`. For `|r| ≤ ½·ln 2`, what the series of `eʳ` leaves out is below 10⁻¹⁷.
const EXP_SERIES: [f64; 14] = reciprocal_factorials(0, 1);

/// `1/3!, 1/5!, …, 1/21!`. For `|r| ≤ π/2`, what the series of `sin r` leaves out is below 10⁻¹⁷.
const SINE_SERIES: [f64; 10] = reciprocal_factorials(3, 2);

/// `1/n!` for `n = first, first + stride, …`.
const fn reciprocal_factorials<const N: usize>(first: usize, stride: usize) -> [f64; N] {
    let mut coefficients = [0.0; N];
    let mut index = 0;
    while index < N {
        coefficients[index] = 1.0 / factorial(first + index * stride);
        index += 1;
    }
    coefficients
}

const fn factorial(n: usize) -> f64 {
    if n == 0 { 1.0 } else { factorial(n - 1) * n as f64 }
}

/// Writes `eˣ` for a leading part of `values` to `results`, and gives the length of that part. The
/// caller computes the rest.
pub(super) fn exp(values: &[f64], results: &mut [f64]) -> usize {
    map_while(values, results, |x| x.cmp_le(all(EXP_LIMIT)), exponential)
}

/// As [`exp`], for the sine.
pub(super) fn sin(values: &[f64], results: &mut [f64]) -> usize {
    map_while(values, results, is_within_sine_limit, |x| shifted_sine(x, 0.0))
}

/// As [`exp`], for the cosine.
pub(super) fn cos(values: &[f64], results: &mut [f64]) -> usize {
    map_while(values, results, is_within_sine_limit, |x| shifted_sine(x, 0.5))
}

fn is_within_sine_limit(x: f64x4) -> f64x4 {
    x.abs().cmp_le(all(SINE_LIMIT))
}

/// `eˣ`, or 0 below `−EXP_LIMIT`. With `x = k·ln 2 + r` and a whole `k`, that is `2ᵏ·eʳ`.
#[inline(always)]
fn exponential(x: f64x4) -> f64x4 {
    let rounder = all(ROUNDER + EXPONENT_BIAS);
    let rounded = x * all(LOG2_E) + rounder;
    let k = rounded - rounder;
    let r = (x - k * all(LN_2_HIGH)) - k * all(LN_2_LOW);

    // The lowest bits of `rounded` hold `k` plus the bias, which is the exponent field of 2ᵏ.
    let two_to_k = shift_left(rounded, EXPONENT_BIT);

    // A comparison gives all ones or all zeros, so `&` keeps a number or makes it 0.
    let is_normal = all(-EXP_LIMIT).cmp_le(x);
    (two_to_k & is_normal) * polynomial(&EXP_SERIES, r & is_normal)
}

/// `sin(x + shift·π)`. With `x + shift·π = k·π + r` and a whole `k`, that is `sin((−1)ᵏ·r)`.
#[inline(always)]
fn shifted_sine(x: f64x4, shift: f64) -> f64x4 {
    let rounded = (x * all(FRAC_1_PI) + all(shift)) + all(ROUNDER);
    let k = rounded - all(ROUNDER);
    let multiple = k - all(shift);
    let r = x - multiple * all(PI_HIGH);
    let r = r - multiple * all(PI_MIDDLE);
    let r = r - multiple * all(PI_LOW);

    // The lowest bit of `rounded` says whether `k` is odd. Moved to the top, it flips the sign.
    let r = r ^ shift_left(rounded, SIGN_BIT);

    // sin r = r + r·u·(1/3! + u/5! + …), with u = −r².
    let u = f64x4::ZERO - r * r;
    r + r * u * polynomial(&SINE_SERIES, u)
}

/// `Σ coefficients[n]·uⁿ`, by Horner's rule.
#[inline(always)]
fn polynomial<const N: usize>(coefficients: &[f64; N], u: f64x4) -> f64x4 {
    let mut sum = all(coefficients[N - 1]);
    for &coefficient in coefficients[..N - 1].iter().rev() {
        sum = sum * u + all(coefficient);
    }
    sum
}

/// Shifts the bits of each number.
#[inline(always)]
fn shift_left(values: f64x4, bits: u64) -> f64x4 {
    cast(cast::<_, u64x4>(values) << bits)
}

/// Applies `function` to eight values at a time, until one is not in its domain, and gives how many it
/// has done. Two vectors to a turn give the processor work while one of them waits.
#[inline(always)]
fn map_while(
    values: &[f64],
    results: &mut [f64],
    is_in_domain: impl Fn(f64x4) -> f64x4,
    function: impl Fn(f64x4) -> f64x4,
) -> usize {
    const TURN: usize = 8;
    let Some(last_start) = results.len().checked_sub(TURN) else { return 0 };
    let mut done = 0;
    while done < results.len() {
        // The last turn overlaps the one before, so that no values are left over.
        let start = done.min(last_start);
        let (pair, _) = values[start..start + TURN].as_chunks();
        let left = f64x4::new(pair[0]);
        let right = f64x4::new(pair[1]);
        if !(is_in_domain(left) & is_in_domain(right)).all() {
            break;
        }
        let (result_pair, _) = results[start..start + TURN].as_chunks_mut();
        result_pair[0] = function(left).to_array();
        result_pair[1] = function(right).to_array();
        done = start + TURN;
    }
    done
}
