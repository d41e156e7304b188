//! The history term of any kernel, summed afresh at each node. A step takes O(N) work.

use super::{History, KernelRows, Memory, summation_error};
use crate::algebra::simd::{add_combination, add_scaled, dot_with_magnitude};

/// The memory that evaluates every entry of `K`.
///
/// Its history holds the weighted values node after node, with those of all sequences at one node
/// together. In an adjoint sweep it holds, for each earlier node `j`, the sum down column `j` so far.
pub(super) struct DirectMemory<'a> {
    rows: KernelRows<'a>,
}

impl<'a> DirectMemory<'a> {
    pub fn new(rows: KernelRows<'a>) -> Self {
        Self { rows }
    }
}

impl Memory for DirectMemory<'_> {
    fn record(&mut self, t: f64, y: &[f64]) {
        self.rows.kernel.push(t, y);
    }

    fn move_to(&mut self, node: usize) {
        self.rows.move_to(node);
    }

    fn add(&self, history: &mut History, node: usize, values: &[f64]) {
        let weight = self.rows.column_weight(node);
        history.numbers.extend(values.iter().map(|value| weight * value));
    }

    fn advance(&mut self, history: &mut History, sums: &mut [f64]) {
        let sequences = sums.len();
        let nodes = history.numbers.len() / sequences;
        let row = self.rows.last_entries(nodes);
        if sequences == 1 {
            let product = dot_with_magnitude(row, &history.numbers);
            sums[0] = product.sum;
            history.error = summation_error(nodes, product.magnitude);
            return;
        }
        sums.fill(0.0);
        add_combination(sums, row, &history.numbers);
    }

    fn kernel_at_lag(&mut self, _output: usize, lag: usize) -> f64 {
        self.rows.last_entries(lag)[0]
    }

    fn advance_adjoint(&mut self, history: &mut History, values: &[f64]) -> f64 {
        let value = values[0];
        let node = self.rows.node();
        let column_sums = &mut history.numbers;
        column_sums.resize(node, 0.0);
        add_scaled(column_sums, value, self.rows.last_entries(node));
        // No earlier row reaches the last of these columns, so its sum is complete.
        self.rows.column_weight(node - 1) * column_sums[node - 1]
    }
}
