//! One operation over a slice, four values at a time with SIMD.

use super::{Binary, Op};
use crate::expr::Function;
use wide::{CmpLe, f64x4};

pub(super) fn cost(op: &Op) -> usize {
    match op {
        Op::Binary(Binary::Power, ..) => 100,
        Op::Binary(..) | Op::Unary(Function::Negate | Function::Abs, _) => 1,
        Op::Unary(Function::Exp | Function::Sin | Function::Cos | Function::Sqrt, _) => 10,
        _ => 40,
    }
}

/// The three slices have one length.
pub(super) fn binary(binary: Binary, a: &[f64], b: &[f64], out: &mut [f64]) {
    let done = match binary {
        Binary::Add => each(a, b, out, |a, b| a + b),
        Binary::Subtract => each(a, b, out, |a, b| a - b),
        Binary::Multiply => each(a, b, out, |a, b| a * b),
        Binary::Divide => each(a, b, out, |a, b| a / b),
        Binary::Power => 0,
    };
    for index in done..out.len() {
        out[index] = binary.apply(a[index], b[index]);
    }
}

pub(super) fn unary(function: Function, a: &[f64], out: &mut [f64]) {
    // Outside these ranges the SIMD functions are wrong. Below −708 the exponential gives 0.
    let done = match function {
        Function::Negate => each(a, a, out, |a, _| -a),
        Function::Abs => each(a, a, out, |a, _| a.abs()),
        Function::Sqrt => each(a, a, out, |a, _| a.sqrt()),
        Function::Exp if all_within(a, -1e9, 708.0) => each(a, a, out, |a, _| a.exp()),
        Function::Sin | Function::Cos if all_within(a, -1e6, 1e6) => each(a, a, out, |a, _| {
            let (sine, cosine) = a.sin_cos();
            if function == Function::Sin { sine } else { cosine }
        }),
        _ => 0,
    };
    for index in done..out.len() {
        out[index] = function.apply(a[index]);
    }
}

/// Fills all whole groups of four, and gives how many values that is.
#[inline(always)]
fn each(a: &[f64], b: &[f64], out: &mut [f64], operation: impl Fn(f64x4, f64x4) -> f64x4) -> usize {
    let out = out.as_chunks_mut::<4>().0;
    let (a, b) = (&a.as_chunks().0[..out.len()], &b.as_chunks().0[..out.len()]);
    for index in 0..out.len() {
        out[index] = operation(f64x4::new(a[index]), f64x4::new(b[index])).to_array();
    }
    4 * out.len()
}

/// Looks at the whole groups of four only.
fn all_within(values: &[f64], low: f64, high: f64) -> bool {
    let (low, high) = (f64x4::splat(low), f64x4::splat(high));
    let mut within = low.cmp_le(high);
    for &group in values.as_chunks().0 {
        within &= low.cmp_le(f64x4::new(group)) & f64x4::new(group).cmp_le(high);
    }
    within.all()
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
        let mut out = [1.0; 4];
        unary(Function::Exp, &[-750.0, -1e4, -1e6, -1e9], &mut out);
        assert_eq!(out, [0.0; 4]);
        unary(Function::Exp, &[f64::NAN, 710.0, f64::NEG_INFINITY, 0.0], &mut out);
        assert!(out[0].is_nan() && out[1..] == [f64::INFINITY, 0.0, 1.0]);
    }
}
