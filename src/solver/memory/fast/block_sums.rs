//! The product of one block of `K` with a sequence, from a few of the block's rows.
//!
//! However rough the solution is, and however the kernel depends on it, a sum of `K(x, y[j], x[j])`
//! over fixed nodes `j` is as smooth in `x` as the kernel is. So that sum is evaluated at about 24
//! rows, and Chebyshev interpolation gives it at the others. The last coefficients of the Chebyshev
//! series estimate the error.

use super::block::{BlockSums, HistoryBlock, LEAF};
use super::chebyshev::ChebyshevInterpolation;
use crate::algebra::simd::{add_scaled, dot_with_magnitude, largest_finite};
use crate::solver::memory::{KernelRows, summation_error};
use std::rc::Rc;

/// How many of a series' last coefficients estimate its error. One would not do, because every other
/// coefficient of an even or odd function is 0.
const TAIL: usize = 2;

/// How close a fast sum must come to the direct one.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Accuracy {
    /// As close as rounding allows.
    Full,
    /// For the secant Jacobian of a nonlinear kernel. That is a difference quotient, whose last
    /// digits are noise that no polynomial follows.
    Secant,
    /// For absolute values in an error bound. They have kinks, so interpolation converges slowly.
    /// But their sum need only be an upper bound, and it is raised by its estimated error.
    Above,
}

impl Accuracy {
    /// The error allowed in each block, relative to the sum of the absolute values of all terms.
    /// Each is a round number chosen for its variant's purpose, and is not derived.
    fn tolerance(self) -> f64 {
        match self {
            Self::Full => 1e-13,
            Self::Secant => 1e-10,
            Self::Above => 1e-3,
        }
    }

    /// Whether a block's sums are accurate enough. `scale` is the sum of the absolute values of the
    /// terms in a whole row, or column, of late.
    pub(super) fn accepts(self, sums: &BlockSums, scale: f64) -> bool {
        self.allows(sums.error, scale.max(sums.magnitude))
    }

    fn allows(self, error: f64, magnitude: f64) -> bool {
        error <= self.tolerance() * magnitude
    }
}

/// Multiplies blocks by sequences, by interpolation where it can.
pub(super) struct BlockSummer<'a> {
    pub rows: KernelRows<'a>,
    pub accuracy: Accuracy,
    /// Work space for one row of a block.
    entries: Vec<f64>,
}

impl<'a> BlockSummer<'a> {
    pub fn new(rows: KernelRows<'a>, accuracy: Accuracy) -> Self {
        Self { rows, accuracy, entries: Vec::new() }
    }

    /// The block times `v`. `None` if the block must be quartered, which a leaf never is.
    ///
    /// `v` holds the values of the block's last columns, which are all of them unless the history
    /// began inside the block. `scale` is as in [`Accuracy::accepts`].
    pub fn row_sums(&mut self, block: &HistoryBlock, v: &[f64], scale: f64) -> Option<BlockSums> {
        self.entries.resize(v.len(), 0.0);
        if let Some(sums) = self.interpolated_row_sums(block, v, scale) {
            Some(sums)
        } else if !v.iter().all(|value| value.is_finite()) {
            Some(undefined_sums(block))
        } else if block.is_leaf() {
            Some(self.direct_row_sums(block, v))
        } else {
            None
        }
    }

    /// The transposed block times `u`, which has a value for each row. Else as [`Self::row_sums`].
    pub fn column_sums(
        &mut self,
        block: &HistoryBlock,
        u: &[f64],
        scale: f64,
    ) -> Option<BlockSums> {
        self.entries.resize(block.side, 0.0);
        if let Some(sums) = self.interpolated_column_sums(block, u, scale) {
            Some(sums)
        } else if !u.iter().all(|value| value.is_finite()) {
            Some(undefined_sums(block))
        } else if block.is_leaf() {
            Some(self.direct_column_sums(block, u))
        } else {
            None
        }
    }

    /// Sums the sample rows, and interpolates those sums. `None` if that is not accurate enough.
    fn interpolated_row_sums(
        &mut self,
        block: &HistoryBlock,
        v: &[f64],
        scale: f64,
    ) -> Option<BlockSums> {
        let first_column = block.columns().end - v.len();
        let interpolation = self.interpolation(block, first_column)?;

        let mut sampled_sums = Vec::with_capacity(interpolation.samples.len());
        let mut magnitude = f64::INFINITY;
        let mut largest_magnitude = 0.0f64;
        for sample in &interpolation.samples {
            self.rows.fill(block.first_row + sample, first_column, &mut self.entries);
            let row = dot_with_magnitude(&self.entries, v);
            sampled_sums.push(row.sum);
            magnitude = magnitude.min(row.magnitude);
            largest_magnitude = largest_magnitude.max(row.magnitude);
        }

        let mut series = interpolation.series(&sampled_sums);
        let error = series.iter().rev().take(TAIL).map(|coefficient| coefficient.abs()).sum();
        if !self.accuracy.allows(error, scale.max(magnitude)) {
            return None;
        }
        if self.accuracy == Accuracy::Above {
            // The coefficients of a kink fall like 1/k², so those past the k-th add up to about k
            // times the last.
            series[0] += series.len() as f64 * error;
        }
        let rounding = summation_error(v.len(), largest_magnitude);
        let mut values = interpolation.evaluate(&series);
        values.resize(block.side, 0.0);
        Some(BlockSums { values, error, rounding, magnitude })
    }

    /// Interpolates each column between the sample rows. The sum of all rows, weighted by `u`, is then
    /// a weighted sum of the sample rows alone. `None` if that is not accurate enough.
    fn interpolated_column_sums(
        &mut self,
        block: &HistoryBlock,
        u: &[f64],
        scale: f64,
    ) -> Option<BlockSums> {
        let interpolation = self.interpolation(block, block.first_column)?;
        let sample_count = interpolation.samples.len();
        let rows_per_sample = (interpolation.nodes / sample_count) as f64;
        let sample_weights = interpolation.adjoint(u);

        let mut values = vec![0.0; block.side];
        let mut magnitudes = vec![0.0; block.side];
        // The last Chebyshev coefficients of each column, from the highest degree down.
        let mut tails = vec![vec![0.0; block.side]; TAIL];
        for (k, &sample) in interpolation.samples.iter().enumerate() {
            self.rows.fill(block.first_row + sample, block.first_column, &mut self.entries);
            add_scaled(&mut values, sample_weights[k], &self.entries);
            for (tail, degree) in tails.iter_mut().zip((0..sample_count).rev()) {
                add_scaled(tail, interpolation.to_series[degree][k], &self.entries);
            }
            let weight = u[sample].abs() * rows_per_sample;
            for (magnitude, entry) in magnitudes.iter_mut().zip(&self.entries) {
                *magnitude += weight * entry.abs();
            }
        }

        let entry_error: f64 = tails.iter().map(|tail| largest_finite(tail)).sum();
        let u_norm: f64 = u.iter().map(|value| value.abs()).sum();
        let magnitude = magnitudes.into_iter().fold(f64::INFINITY, f64::min);
        let sums = BlockSums { values, error: u_norm * entry_error, rounding: 0.0, magnitude };
        let is_finite = sums.values.iter().all(|sum| sum.is_finite());
        if is_finite && self.accuracy.accepts(&sums, scale) { Some(sums) } else { None }
    }

    /// Evaluates every row that lies on the grid.
    fn direct_row_sums(&mut self, block: &HistoryBlock, v: &[f64]) -> BlockSums {
        let first_column = block.columns().end - v.len();
        let mut sums = vec![0.0; block.side];
        let mut largest_magnitude = 0.0f64;
        for (sum, row) in sums.iter_mut().zip(block.first_row..=self.rows.grid.steps) {
            self.rows.fill(row, first_column, &mut self.entries);
            let product = dot_with_magnitude(&self.entries, v);
            *sum = product.sum;
            largest_magnitude = largest_magnitude.max(product.magnitude);
        }
        BlockSums::direct(sums, summation_error(v.len(), largest_magnitude))
    }

    /// Evaluates every row that lies on the grid.
    fn direct_column_sums(&mut self, block: &HistoryBlock, u: &[f64]) -> BlockSums {
        let mut sums = vec![0.0; block.side];
        for (&value, row) in u.iter().zip(block.first_row..=self.rows.grid.steps) {
            self.rows.fill(row, block.first_column, &mut self.entries);
            add_scaled(&mut sums, value, &self.entries);
        }
        BlockSums::direct(sums, 0.0)
    }

    /// The interpolation over those of a block's rows that lie on the grid. Its columns count from
    /// `first_column` on.
    ///
    /// `None` if the samples cannot stand for the whole block: few of its rows are on the grid, it
    /// touches the singularity of a factor `(x − t)^q`, or a jump or a narrow peak may lie between them.
    fn interpolation(
        &mut self,
        block: &HistoryBlock,
        first_column: usize,
    ) -> Option<Rc<ChebyshevInterpolation>> {
        let grid = self.rows.grid;
        let end_row = block.rows().end.min(grid.steps + 1);
        let row_count = end_row - block.first_row;
        // Fewer rows than a leaf has are summed directly. If the grid ends in a block's upper half,
        // quartering it costs nothing, and spares a failed attempt on those same rows.
        let has_few_rows = row_count < LEAF || row_count <= block.side / 2;
        let is_singular = self.rows.has_lag_weights() && block.touches_diagonal();
        if has_few_rows || is_singular {
            return None;
        }

        // With half a step to spare, a switch that lies on the first or last row is inside, however it rounds.
        let spare = grid.h / 2.0;
        let x = [grid.x(block.first_row) - spare, grid.x(end_row - 1) + spare];
        let is_smooth = self.rows.kernel.is_smooth(x, [first_column, block.columns().end - 1]);
        is_smooth.then(|| ChebyshevInterpolation::of(row_count))
    }
}

/// The sums for a sequence that has overflowed. Quartering the block would only take long to find them.
fn undefined_sums(block: &HistoryBlock) -> BlockSums {
    BlockSums::direct(vec![f64::NAN; block.side], f64::NAN)
}
