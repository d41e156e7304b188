//! Operations on long vectors, such as a value at every node, four numbers at a time.
//!
//! `f64x4` is four numbers, its *lanes*, on which the processor works at once (SIMD). Each function
//! here takes whole groups of four that way, and then the up to three numbers that are left over.
//! The compiler cannot do this for a sum by itself, because it changes the order of rounding. In the
//! wasm, which is optimised for size, it does so for no loop of unknown length.

use super::vector;
use wide::{CmpEq, CmpLt, f64x4};

/// `value` in every lane. Unlike `f64x4::splat`, it can make a constant.
#[inline(always)]
pub(crate) const fn all(value: f64) -> f64x4 {
    f64x4::new([value, value, value, value])
}

/// The sum of the lanes.
#[inline(always)]
pub(crate) fn total(lanes: f64x4) -> f64 {
    let [first, second, third, fourth] = lanes.to_array();
    first + second + third + fourth
}

/// [`vector::times`] for four values.
#[inline(always)]
pub(crate) fn times(factor: f64, values: f64x4) -> f64x4 {
    // A comparison gives all ones or all zeros, so `&` keeps a number or makes it 0.
    (all(factor) * values) & !all(factor).cmp_eq(f64x4::ZERO)
}

/// `start + i·step` for each `i` below `count`.
pub(crate) fn progression(start: f64, step: f64, count: usize) -> Vec<f64> {
    let mut groups = vec![[0.0; 4]; count.div_ceil(4)];
    let mut indices = f64x4::new([0.0, 1.0, 2.0, 3.0]);
    for group in &mut groups {
        *group = (all(start) + indices * all(step)).to_array();
        indices += all(4.0);
    }
    let mut values = groups.into_flattened();
    values.truncate(count);
    values
}

/// The inner product `Σ aᵢ·bᵢ` of two slices of the same length.
pub(crate) fn long_dot(a: &[f64], b: &[f64]) -> f64 {
    dot_with_magnitude(a, b).sum
}

/// An inner product, and the scale of its rounding error.
pub(crate) struct InnerProduct {
    /// `Σ aᵢ·bᵢ`.
    pub sum: f64,
    /// `Σ |aᵢ·bᵢ|`, in which the terms left over after the groups of four count as one term.
    pub magnitude: f64,
}

/// As [`long_dot`], for a caller that must know how much has cancelled.
#[inline]
pub(crate) fn dot_with_magnitude(a: &[f64], b: &[f64]) -> InnerProduct {
    let (a_groups, a_rest) = a.as_chunks();
    let (b_groups, b_rest) = b.as_chunks();
    let mut sums = f64x4::ZERO;
    let mut magnitudes = f64x4::ZERO;
    for (&a, &b) in a_groups.iter().zip(b_groups) {
        let terms = f64x4::new(a) * f64x4::new(b);
        sums += terms;
        magnitudes += terms.abs();
    }
    let rest = vector::dot(a_rest, b_rest);
    InnerProduct { sum: total(sums) + rest, magnitude: total(magnitudes) + rest.abs() }
}

/// `target += factor·values`, as far as the shorter slice goes. A factor of 0 adds nothing.
pub(crate) fn add_scaled(target: &mut [f64], factor: f64, values: &[f64]) {
    if factor == 0.0 {
        return;
    }
    let length = target.len().min(values.len());
    let (target_groups, target_rest) = target[..length].as_chunks_mut();
    let (value_groups, value_rest) = values[..length].as_chunks();
    for (sums, &values) in target_groups.iter_mut().zip(value_groups) {
        *sums = (f64x4::new(*sums) + all(factor) * f64x4::new(values)).to_array();
    }
    vector::add_scaled(target_rest, factor, value_rest);
}

/// `target += Σ factors[j]·(row j)`, where `rows` holds a row as long as `target` for each factor.
/// A factor of 0 adds nothing.
pub(crate) fn add_combination(target: &mut [f64], factors: &[f64], rows: &[f64]) {
    /// So many sums stay in registers while all the rows pass.
    const GROUPS: usize = 4;
    let width = target.len();
    let (strips, rest) = target.as_chunks_mut::<{ 4 * GROUPS }>();
    for (index, strip) in strips.iter_mut().enumerate() {
        let mut sums = [f64x4::ZERO; GROUPS];
        for (&factor, row) in factors.iter().zip(rows.chunks_exact(width)) {
            if factor == 0.0 {
                continue;
            }
            let groups = row.as_chunks::<4>().0.as_chunks::<GROUPS>().0[index];
            for (sum, group) in sums.iter_mut().zip(groups) {
                *sum += all(factor) * f64x4::new(group);
            }
        }
        for (group, sum) in strip.as_chunks_mut().0.iter_mut().zip(sums) {
            *group = (f64x4::new(*group) + sum).to_array();
        }
    }
    if !rest.is_empty() {
        for (&factor, row) in factors.iter().zip(rows.chunks_exact(width)) {
            vector::add_scaled(rest, factor, &row[width - rest.len()..]);
        }
    }
}

/// `targetᵢ *= factorsᵢ`, for two slices of the same length.
pub(crate) fn multiply(target: &mut [f64], factors: &[f64]) {
    let (target_groups, target_rest) = target.as_chunks_mut();
    let (factor_groups, factor_rest) = factors.as_chunks();
    for (products, &factors) in target_groups.iter_mut().zip(factor_groups) {
        *products = (f64x4::new(*products) * f64x4::new(factors)).to_array();
    }
    for (product, factor) in target_rest.iter_mut().zip(factor_rest) {
        *product *= factor;
    }
}

/// How many values at the start are 0. It may fall short by up to three.
pub(crate) fn leading_zeros(values: &[f64]) -> usize {
    4 * values.as_chunks().0.iter().take_while(|&&group| are_zero(group)).count()
}

/// The same at the end.
pub(crate) fn trailing_zeros(values: &[f64]) -> usize {
    4 * values.as_rchunks().1.iter().rev().take_while(|&&group| are_zero(group)).count()
}

#[inline(always)]
fn are_zero(group: [f64; 4]) -> bool {
    f64x4::new(group).cmp_eq(f64x4::ZERO).all()
}

/// Whether there is no infinity and no NaN among `values`.
pub(crate) fn all_finite(values: &[f64]) -> bool {
    let (groups, rest) = values.as_chunks();
    // 0 times a finite number is ±0, and 0 times any other is NaN. The bitwise "or" of such
    // products is NaN if any of them is, so the loop needs no branch.
    let mut products = f64x4::ZERO;
    for &group in groups {
        products |= f64x4::new(group) * f64x4::ZERO;
    }
    total(products) == 0.0 && rest.iter().all(|value| value.is_finite())
}

/// The largest `|value|` among the finite values, or 0 if there is none.
///
/// A run that has stopped early ends in NaN, so this is its maximum norm as far as it got.
pub(crate) fn largest_finite(values: &[f64]) -> f64 {
    let (groups, rest) = values.as_chunks();
    let largest_of_rest = rest.iter().fold(0.0, larger_if_finite);
    if groups.is_empty() {
        return largest_of_rest;
    }
    let mut largest = f64x4::ZERO;
    for &group in groups {
        let sizes = f64x4::new(group).abs();
        // A comparison sets all bits of a lane or none, so `&` turns infinity and NaN into 0.
        let finite_sizes = sizes & sizes.cmp_lt(all(f64::INFINITY));
        largest = largest.fast_max(finite_sizes);
    }
    largest.to_array().iter().fold(largest_of_rest, larger_if_finite)
}

fn larger_if_finite(largest: f64, value: &f64) -> f64 {
    let size = value.abs();
    if size > largest && size < f64::INFINITY { size } else { largest }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_progression_rounds_as_its_terms_do_one_by_one() {
        for count in 0..12 {
            let expected: Vec<f64> = (0..count).map(|i| 0.3 + i as f64 * 0.1).collect();
            assert_eq!(progression(0.3, 0.1, count), expected);
        }
    }

    #[test]
    fn a_combination_of_rows_is_their_scaled_sum_at_any_width() {
        let factors = [2.0, 0.0, -3.0];
        for width in 1..40 {
            let mut rows: Vec<f64> = (0..3 * width).map(|i| (i * i) as f64).collect();
            rows[width..2 * width].fill(f64::NAN);
            let mut target = vec![1.0; width];
            add_combination(&mut target, &factors, &rows);
            for (i, &sum) in target.iter().enumerate() {
                assert_eq!(sum, 1.0 + 2.0 * rows[i] - 3.0 * rows[2 * width + i]);
            }
        }
    }

    #[test]
    fn a_value_that_is_not_finite_is_seen_and_passed_over_at_every_place() {
        for length in 1..12 {
            let finite: Vec<f64> = (1..=length).map(|i| -(i as f64)).collect();
            assert!(all_finite(&finite));
            for place in 0..length {
                for not_finite in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
                    let mut values = finite.clone();
                    values[place] = not_finite;
                    assert!(!all_finite(&values));
                    let largest = if place == length - 1 { length - 1 } else { length };
                    assert_eq!(largest_finite(&values), largest as f64);
                }
            }
        }
    }
}
