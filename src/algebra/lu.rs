//! LU decomposition with partial pivoting; Golub and Van Loan, *Matrix Computations*, §3.4.
//!
//! It decomposes an iteration matrix `A = I − cJ` as `PA = LU`. Here `J` is a Jacobian, `c` is a
//! number, often a multiple of the step size, `P` swaps rows, `L` is lower triangular with ones on
//! its diagonal, and `U` is upper triangular.

use super::matrix::Matrix;
use super::simd::{leading_zeros, trailing_zeros};
use super::vector::{add_scaled, times};
use std::ops::Range;

/// A pivot that is below this fraction of the terms it was summed from may be rounding error
/// alone. Each term has been rounded a few times; the 8 is a margin for that, not a proven bound.
const PIVOT_ROUNDING: f64 = 8.0 * f64::EPSILON;

/// Up to this size, looking for a band would take longer than it saves.
const LARGEST_DENSE: usize = 16;

/// Whether `pivot` can be told from 0, if it is a sum of terms whose sizes add up to `terms`.
///
/// This looks for cancellation, not for smallness, so the unknowns may differ greatly in scale.
pub(crate) fn is_regular(pivot: f64, terms: f64) -> bool {
    pivot.abs() > PIVOT_ROUNDING * terms
}

/// The decomposition of a square matrix. It is allocated once, and filled by [`Lu::factor`] as
/// often as the matrix changes.
pub(crate) struct Lu {
    /// `L` below the diagonal, and `U` on and above it.
    factors: Matrix,
    /// `P`: before column `k` was eliminated, row `k` was swapped with row `swaps[k]`.
    swaps: Vec<usize>,
    /// For each row of `factors`, the columns outside which it is 0. Where each unknown reads only its
    /// neighbours, as in the heat equation, most of the work is then saved.
    bands: Vec<Range<usize>>,
}

impl Lu {
    /// Room for a matrix of `size` rows and columns.
    pub fn new(size: usize) -> Self {
        Self {
            factors: Matrix::zeros(size, size),
            swaps: vec![0; size],
            bands: vec![0..size; size],
        }
    }

    fn size(&self) -> usize {
        self.swaps.len()
    }

    /// Decomposes `A = I − c·jacobian`.
    ///
    /// Returns `false` if `A` is singular to within rounding. One may still solve with it then,
    /// and gets values that are huge or not finite.
    pub fn factor(&mut self, c: f64, jacobian: &Matrix) -> bool {
        for (entry, derivative) in self.factors.entries_mut().iter_mut().zip(jacobian.entries()) {
            *entry = -c * derivative;
        }
        for i in 0..self.size() {
            self.factors[i][i] += 1.0;
        }
        let reach = self.reach();
        let mut all_regular = true;
        for k in 0..self.size() {
            let end = self.size().min(k + reach + 1);
            self.choose_pivot(k, end);
            all_regular &= is_regular(self.factors[k][k], self.terms_of_pivot(k, reach));
            self.eliminate_below(k, end);
        }
        if self.size() > LARGEST_DENSE {
            self.find_bands();
        }
        all_regular
    }

    /// How far from the diagonal the elimination of the matrix in `factors` can meet an entry that is
    /// not 0. With `p` diagonals below the main one and `q` above, the swaps make that `p + q`; Golub and
    /// Van Loan, §4.3.
    fn reach(&mut self) -> usize {
        if self.size() <= LARGEST_DENSE {
            return self.size();
        }
        self.find_bands();
        let mut below = 0;
        let mut above = 0;
        for (i, band) in self.bands.iter().enumerate() {
            below = below.max(i - band.start);
            above = above.max(band.end - 1 - i);
        }
        below + above
    }

    fn find_bands(&mut self) {
        for (i, band) in self.bands.iter_mut().enumerate() {
            let row = &self.factors[i];
            *band = leading_zeros(&row[..i])..row.len() - trailing_zeros(&row[i + 1..]);
        }
    }

    /// Of the rows `k..end`, swaps the one that is largest in column `k` into row `k`.
    fn choose_pivot(&mut self, k: usize, end: usize) {
        let size = self.size();
        let mut largest = k;
        for i in k + 1..end {
            if self.factors[i][k].abs() > self.factors[largest][k].abs() {
                largest = i;
            }
        }
        self.swaps[k] = largest;
        swap_rows(self.factors.entries_mut(), size, k, largest);
    }

    /// The total size of the terms that could have cancelled an entry of `cJ` in pivot `k`: the 1
    /// of the identity, and what the earlier eliminations subtracted.
    fn terms_of_pivot(&self, k: usize, reach: usize) -> f64 {
        let earlier = k.saturating_sub(reach)..k;
        // A swap moves the 1 of a row off the diagonal.
        let was_swapped = self.swaps[k] != k || self.swaps[earlier.clone()].contains(&k);
        let identity = if was_swapped { 0.0 } else { 1.0 };
        let subtracted = earlier.map(|j| (self.factors[k][j] * self.factors[j][k]).abs());
        identity + subtracted.sum::<f64>()
    }

    /// Subtracts from each row below `k` the multiple of row `k` that clears its column `k`. The
    /// multiplier, which is an entry of `L`, is stored in place of the zero. From `end` on, row `k` and
    /// column `k` are 0.
    fn eliminate_below(&mut self, k: usize, end: usize) {
        let size = self.size();
        let (above, below) = self.factors.entries_mut()[..end * size].split_at_mut((k + 1) * size);
        let pivot_row = &above[k * size..];
        for row in below.chunks_exact_mut(size) {
            let multiplier = row[k] / pivot_row[k];
            row[k] = multiplier;
            add_scaled(&mut row[k + 1..], -multiplier, &pivot_row[k + 1..end]);
        }
    }

    /// Whether `det A > 0`. It is the product of the pivots, and each swap changes its sign.
    pub fn has_positive_determinant(&self) -> bool {
        let swaps = (0..self.size()).filter(|&k| self.swaps[k] != k).count();
        let negative_pivots = (0..self.size()).filter(|&k| self.factors[k][k] < 0.0).count();
        (swaps + negative_pivots).is_multiple_of(2)
    }

    /// Solves `AX = B`. `right` holds `B` row by row, and is overwritten with `X`.
    ///
    /// `B` is a vector, or has any number of columns.
    pub fn solve(&self, right: &mut [f64]) {
        // Most equations have one unknown, and come here at every step.
        if let [pivot] = *self.factors.entries() {
            divide(right, pivot);
            return;
        }
        let width = right.len() / self.size();
        for (k, &other) in self.swaps.iter().enumerate() {
            swap_rows(right, width, k, other);
        }
        // Forward substitution with L.
        for i in 1..self.size() {
            let (solved, unsolved) = right.split_at_mut(i * width);
            let first = self.bands[i].start;
            subtract_rows(
                &mut unsolved[..width],
                &self.factors[i][first..i],
                &solved[first * width..],
            );
        }
        // Back substitution with U.
        for i in (0..self.size()).rev() {
            let (unsolved, solved) = right.split_at_mut((i + 1) * width);
            let row = &mut unsolved[i * width..];
            subtract_rows(row, &self.factors[i][i + 1..self.bands[i].end], solved);
            divide(row, self.factors[i][i]);
        }
    }

    /// Solves `Aᵀx = b`, as the adjoint needs. `right` holds the vector `b`, and is overwritten
    /// with `x`.
    pub fn solve_transposed(&self, right: &mut [f64]) {
        // Aᵀ = UᵀLᵀP, so first comes forward substitution with Uᵀ.
        for i in 0..right.len() {
            let solved = right[i] / self.factors[i][i];
            right[i] = solved;
            add_scaled(&mut right[i + 1..], -solved, &self.factors[i][i + 1..]);
        }
        // Back substitution with Lᵀ.
        for i in (0..right.len()).rev() {
            let solved = right[i];
            add_scaled(&mut right[..i], -solved, &self.factors[i][..i]);
        }
        for (k, &other) in self.swaps.iter().enumerate().rev() {
            right.swap(k, other);
        }
    }
}

/// Swaps two rows in `entries`, which holds rows of length `width`.
fn swap_rows(entries: &mut [f64], width: usize, row: usize, other: usize) {
    if row == other {
        return;
    }
    for j in 0..width {
        entries.swap(row * width + j, other * width + j);
    }
}

fn divide(values: &mut [f64], divisor: f64) {
    for value in values {
        *value /= divisor;
    }
}

/// `target −= Σ factors[j]·(row j)`, where `rows` holds rows as long as `target`.
fn subtract_rows(target: &mut [f64], factors: &[f64], rows: &[f64]) {
    // Rows of one entry make an inner product, which needs no inner loop.
    if let [value] = target {
        *value -= factors.iter().zip(rows).map(|(&factor, &row)| times(factor, row)).sum::<f64>();
        return;
    }
    for (&factor, row) in factors.iter().zip(rows.chunks_exact(target.len())) {
        add_scaled(target, -factor, row);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{Complex, eigenvalues};

    /// Random matrices `A` of 1 to 6 rows, each with its decomposition.
    fn random_cases() -> impl Iterator<Item = (Matrix, Lu)> {
        let mut random = crate::seeded::generator(4);
        (1..7).cycle().take(300).map(move |size| {
            let entries = (0..size * size).map(|_| 8.0 * random.f64() - 4.0);
            let jacobian = Matrix::from_rows(size, entries.collect());
            let matrix = Matrix::from_fn(size, size, |i, j| f64::from(i == j) - jacobian[i][j]);
            let mut lu = Lu::new(size);
            assert!(lu.factor(1.0, &jacobian));
            (matrix, lu)
        })
    }

    #[test]
    fn solves_with_the_matrix_and_with_its_transpose() {
        for (matrix, lu) in random_cases() {
            let wanted = Matrix::from_fn(matrix.height(), 2, |i, j| (i + 2 * j) as f64);
            let mut found = matrix.times(&wanted);
            lu.solve(found.entries_mut());
            let mut adjoint = matrix.transposed().times(&wanted).column(1).into_owned();
            lu.solve_transposed(&mut adjoint);
            for i in 0..matrix.height() {
                let error = (found[i][0] - wanted[i][0]).abs() + (adjoint[i] - wanted[i][1]).abs();
                assert!(error < 1e-9);
            }
        }
    }

    #[test]
    fn solves_with_a_band_that_pivoting_widens() {
        let size = 3 * LARGEST_DENSE;
        let entry =
            |i: usize, j: usize| if i.abs_diff(j) <= 2 { ((3 * i + j) as f64).sin() } else { 0.0 };
        let jacobian = Matrix::from_fn(size, size, entry);
        let matrix = Matrix::from_fn(size, size, |i, j| f64::from(i == j) - 5.0 * jacobian[i][j]);
        let mut lu = Lu::new(size);
        assert!(lu.factor(5.0, &jacobian));
        for width in [1, 3] {
            let wanted = Matrix::from_fn(size, width, |i, j| ((i + j) as f64).cos());
            let mut found = matrix.times(&wanted);
            lu.solve(found.entries_mut());
            assert!(
                found.entries().iter().zip(wanted.entries()).all(|(a, b)| (a - b).abs() < 1e-9)
            );
        }
    }

    #[test]
    fn the_determinant_has_the_sign_of_the_product_of_the_eigenvalues() {
        for (matrix, lu) in random_cases() {
            let product: Complex = eigenvalues(&matrix).into_iter().product();
            assert_eq!(lu.has_positive_determinant(), product.re > 0.0);
        }
    }

    #[test]
    fn singular_means_cancelled_and_not_badly_scaled() {
        let is_regular =
            |jacobian: [f64; 4]| Lu::new(2).factor(1.0, &Matrix::from_rows(2, jacobian.into()));
        // Rounding leaves a pivot near 10⁻¹⁶ where the exact one is 0.
        assert!(!is_regular([49.0 * (1.0 / 49.0), 0.0, 0.0, -1.0]));
        assert!(!is_regular([0.9, -0.3, -0.7, -1.1]));
        // The determinant is 1.
        assert!(is_regular([0.0, 0.0, 1e20, 0.0]));
        assert!(is_regular([0.0, 1e20, 0.0, 0.0]));
    }
}
