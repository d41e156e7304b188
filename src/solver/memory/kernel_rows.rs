//! The entries of the matrix `K` for a kernel that does not separate, evaluated on demand.

use crate::algebra::simd::multiply;
use crate::problem::SampledKernel;
use crate::solver::{Grid, NodeWeights};

/// Gives `K[n, j]` as the product of an entry of row `n` and the weight of column `j`.
///
/// An ordinary quadrature weight depends on `j` alone. It is the column's weight, and the rows hold
/// the bare kernel. But where the integral has a factor `(x − t)^q`, product integration gives
/// weights that depend on the lag `n − j`. Those go into the rows, and each column's weight is 1.
pub(super) struct KernelRows<'a> {
    pub kernel: Box<dyn SampledKernel + 'a>,
    /// The `x` of the rows, which may lie beyond the nodes.
    pub grid: Grid,
    weights: NodeWeights,
    /// The weights for the lags `N, N − 1 … 1`, which is their order in a row. Empty if `q = 0`.
    lag_weights: Vec<f64>,
    /// The present node `n`.
    node: usize,
    /// Starts with the last `cached_count` entries of row `n`. It never shrinks, and so is not
    /// filled with zeros again at each node.
    cached_row: Vec<f64>,
    cached_count: usize,
}

impl<'a> KernelRows<'a> {
    /// Row `n` takes the kernel at `x[n] + shift`.
    pub fn new(
        mut kernel: Box<dyn SampledKernel + 'a>,
        grid: Grid,
        shift: f64,
        weights: NodeWeights,
    ) -> Self {
        kernel.tabulate(grid.h, grid.steps, shift);
        let grid = Grid { start: grid.start + shift, ..grid };
        let lag_weights =
            if weights.exponent == 0.0 { Vec::new() } else { lag_weights(weights, grid.steps) };
        Self {
            kernel,
            grid,
            weights,
            lag_weights,
            node: 0,
            cached_row: Vec::new(),
            cached_count: 0,
        }
    }

    /// The present node `n`.
    #[inline(always)]
    pub fn node(&self) -> usize {
        self.node
    }

    pub fn move_to(&mut self, node: usize) {
        self.node = node;
        self.cached_count = 0;
    }

    /// Whether the integral has a factor `(x − t)^q`, so that the rows hold the weights.
    pub fn has_lag_weights(&self) -> bool {
        !self.lag_weights.is_empty()
    }

    /// The factor by which every entry of a column must still be multiplied.
    pub fn column_weight(&self, column: usize) -> f64 {
        if self.has_lag_weights() { 1.0 } else { self.weights.past(column) }
    }

    /// The entries of the present row `n` in the columns `n − count … n − 1`. They are evaluated once
    /// for all the histories that advance over this step.
    pub fn last_entries(&mut self, count: usize) -> &[f64] {
        if self.cached_count < count {
            let mut row = std::mem::take(&mut self.cached_row);
            row.resize(count.max(row.len()), 0.0);
            self.fill(self.node, self.node - count, &mut row[..count]);
            self.cached_row = row;
            self.cached_count = count;
        }
        &self.cached_row[self.cached_count - count..self.cached_count]
    }

    /// Fills `entries` with a part of any row, from `first_column` on.
    pub fn fill(&mut self, row: usize, first_column: usize, entries: &mut [f64]) {
        self.kernel.row(self.grid.x(row), first_column, entries);
        if !self.has_lag_weights() || entries.is_empty() {
            return;
        }
        if first_column == 0 {
            // No step lies before node 0, so its weight comes from the step after it alone.
            let [older, _] = self.weights.shares(row);
            entries[0] *= older;
            self.apply_lag_weights(row - 1, &mut entries[1..]);
        } else {
            self.apply_lag_weights(row - first_column, entries);
        }
    }

    /// Multiplies `entries` by the weights for the lags `first_lag, first_lag − 1 …`.
    fn apply_lag_weights(&self, first_lag: usize, entries: &mut [f64]) {
        let weights = &self.lag_weights[self.lag_weights.len() - first_lag..];
        multiply(entries, &weights[..entries.len()]);
    }
}

/// The weight of a node at each lag from `steps` down to 1. It is the sum of what the node gets from
/// the step before it and from the step after it.
fn lag_weights(weights: NodeWeights, steps: usize) -> Vec<f64> {
    let mut by_lag = Vec::with_capacity(steps);
    let [_, mut from_step_before] = weights.shares(steps + 1);
    for lag in (1..=steps).rev() {
        let [older, newer] = weights.shares(lag);
        by_lag.push(from_step_before + older);
        from_step_before = newer;
    }
    by_lag
}
