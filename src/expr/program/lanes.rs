//! One operation over a slice, in loops without branches, which the compiler turns into SIMD.

use super::{Binary, Op};
use crate::expr::Function;
use std::f64::consts::{FRAC_1_PI, LOG2_E};

pub(super) fn cost(op: &Op) -> usize {
    match op {
        Op::Binary(Binary::Power, ..) => 100,
        Op::Binary(..) | Op::Unary(Function::Negate | Function::Abs, _) => 1,
        Op::Unary(Function::Exp | Function::Sin | Function::Cos | Function::Sqrt, _) => 10,
        _ => 40,
    }
}

pub(super) fn binary(binary: Binary, a: &[f64], b: &[f64], out: &mut [f64]) {
    fn each(a: &[f64], b: &[f64], out: &mut [f64], operation: impl Fn(f64, f64) -> f64) {
        out.iter_mut().zip(a.iter().zip(b)).for_each(|(out, (a, b))| *out = operation(*a, *b));
    }
    match binary {
        Binary::Add => each(a, b, out, |a, b| a + b),
        Binary::Subtract => each(a, b, out, |a, b| a - b),
        Binary::Multiply => each(a, b, out, |a, b| a * b),
        Binary::Divide => each(a, b, out, |a, b| a / b),
        Binary::Power => each(a, b, out, f64::powf),
    }
}

pub(super) fn unary(function: Function, a: &[f64], out: &mut [f64]) {
    fn each(a: &[f64], out: &mut [f64], operation: impl Fn(f64) -> f64) {
        out.iter_mut().zip(a).for_each(|(out, a)| *out = operation(*a));
    }
    // Counting vectorises, where stopping at the first outlier would not.
    let within = |low: f64, high: f64| {
        a.iter().map(|&a| u64::from((low <= a) & (a <= high))).sum::<u64>() == a.len() as u64
    };
    match function {
        Function::Negate => each(a, out, |a| -a),
        Function::Abs => each(a, out, f64::abs),
        Function::Sqrt => each(a, out, f64::sqrt),
        Function::Exp if within(f64::NEG_INFINITY, 709.0) => each(a, out, exp),
        Function::Sin if within(-1e6, 1e6) => each(a, out, |a| shifted_sine(a, 0.0)),
        Function::Cos if within(-1e6, 1e6) => each(a, out, |a| shifted_sine(a, 0.5)),
        _ => each(a, out, |a| function.apply(a)),
    }
}

/// Adding this rounds a small number to a whole one, which then stands in the lowest bits.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// `1/k!`.
const TAYLOR: [f64; 22] = {
    let (mut terms, mut factorial, mut k) = ([1.0; 22], 1.0, 1);
    while k < terms.len() {
        factorial *= k as f64;
        terms[k] = 1.0 / factorial;
        k += 1;
    }
    terms
};

/// `Σ TAYLOR[first + k·stride]·uᵏ` for `k < 2·PAIRS`, in two halves that run side by side.
fn series<const PAIRS: usize>(u: f64, first: usize, stride: usize) -> f64 {
    let pair = |k: usize| TAYLOR[first + 2 * k * stride] + TAYLOR[first + (2 * k + 1) * stride] * u;
    (0..PAIRS - 1).rev().fold(pair(PAIRS - 1), |sum, k| pair(k) + sum * (u * u))
}

/// `eᵃ = 2ⁿ·eʳ` with `|r| ≤ ln 2 / 2`, for `a ≤ 709`. Results below 1e-307 become 0.
fn exp(a: f64) -> f64 {
    // ln 2 in two parts. The first is short, so its product with n is exact.
    const LN_2: [f64; 2] = [0.693_359_375, -2.121_944_400_546_905_7e-4];
    let rounded = a * LOG2_E + ROUNDER;
    let n = rounded - ROUNDER;
    let r = (a - n * LN_2[0]) - n * LN_2[1];
    let power = f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52);
    let value = (1.0 + (r + r * r * series::<6>(r, 2, 1))) * power;
    if a < -707.0 { 0.0 } else { value }
}

/// `sin(a + shift·π) = ±sin r` with `|r| ≤ π/2`, for `|a| ≤ 1e6` and a shift of 0 or ½.
fn shifted_sine(a: f64, shift: f64) -> f64 {
    // π in three parts. The first two are short, so their products with n are exact.
    const PI: [f64; 3] =
        [3.141_592_651_605_606, 1.984_187_158_327_044_3e-9, 1.034_036_596_358_821e-18];
    let rounded = (a * FRAC_1_PI + shift) + ROUNDER;
    let n = (rounded - ROUNDER) - shift;
    let r = ((a - n * PI[0]) - n * PI[1]) - n * PI[2];
    let u = -r * r;
    f64::from_bits((r + r * u * series::<5>(u, 3, 2)).to_bits() ^ (rounded.to_bits() << 63))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fast_functions_match_the_standard_ones() {
        let mut random = fastrand::Rng::with_seed(3);
        for function in [Function::Exp, Function::Sin, Function::Cos] {
            for size in [1e-9, 1.0, 10.0, 700.0, 1e6, 1e12] {
                let a: Vec<f64> = (0..5000).map(|_| (2.0 * random.f64() - 1.0) * size).collect();
                let mut out = a.clone();
                unary(function, &a, &mut out);
                for (a, out) in a.into_iter().zip(out) {
                    let right = function.apply(a);
                    assert!(
                        out == right || (out - right).abs() <= 3.0 * f64::EPSILON * right.abs(),
                        "{function:?}({a}) = {out}"
                    );
                }
            }
        }
    }

    #[test]
    fn the_fast_exponential_keeps_its_limits() {
        let mut out = [1.0; 2];
        unary(Function::Exp, &[f64::NEG_INFINITY, -1e300], &mut out);
        assert_eq!(out, [0.0; 2]);
        unary(Function::Exp, &[f64::NAN, 710.0], &mut out);
        assert!(out[0].is_nan() && out[1] == f64::INFINITY);
    }
}
