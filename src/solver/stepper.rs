//! Runs of a system, by the fused fast path where it applies and else by the general one.

use super::fused::Fused;
use super::general::march;
use super::{Grid, Matrix, Method, Progress, Scheme, Solution, Stop};
use crate::problem::System;

/// Receives the values at the nodes of a run.
pub(super) struct Visit<'a> {
    /// Only every `stride`-th node is wanted, and the one before it. This is a power of two.
    stride: usize,
    keep: &'a mut dyn FnMut(usize, &[f64]),
    progress: &'a dyn Fn(usize),
}

impl Visit<'_> {
    #[inline(always)]
    pub(super) fn node(&mut self, node: usize, w: &[f64]) {
        if (node + 1) & (self.stride - 1) <= 1 {
            (self.keep)(node, w);
        }
        if node.is_multiple_of(Grid::REPORT_INTERVAL) {
            (self.progress)(node);
        }
    }
}

/// One method, made ready for one system and any number of runs.
pub(crate) struct Stepper<'a> {
    system: &'a System,
    fused: Option<Fused>,
}

impl<'a> Stepper<'a> {
    pub fn new(system: &'a System, method: Method) -> Self {
        Self { system, fused: Fused::new(system, method) }
    }

    /// Steps through the grid until done or stopped. It shows `keep` every `stride`-th node and the
    /// one before it, in order, but may start over. The scheme has the stepper's method.
    pub fn march(
        &self,
        scheme: Scheme,
        stride: usize,
        progress: Progress,
        keep: &mut dyn FnMut(usize, &[f64]),
    ) -> Option<Stop> {
        let visit =
            &mut Visit { stride, keep, progress: &|node| scheme.grid.report(node, progress) };
        match &self.fused {
            Some(fused) if fused.march(&self.system.initial, scheme, visit) => None,
            _ => march(self.system, scheme, visit),
        }
    }

    /// Solves, keeping every `stride`-th node. `stride` is a power of two.
    pub(super) fn solve(&self, scheme: Scheme, stride: usize, progress: Progress) -> Solution {
        let grid = scheme.grid.thinned(stride);
        let mut values = Matrix::filled(grid.steps + 1, self.system.initial.len(), f64::NAN);
        let stop = self.march(scheme, stride, progress, &mut |node, w| {
            if node & (stride - 1) == 0 {
                values[node / stride].iter_mut().zip(w).for_each(|(kept, w)| *kept = *w);
            }
        });
        Solution::new(grid, values, stop)
    }
}
