//! Newton's method for the implicit step `w = previous + h·F(x, w, Q(w))`.

use super::memory::Memory;
use super::{Cause, Matrix, dot};
use crate::number::largest;
use crate::problem::System;

const MAX_ITERATIONS: usize = 200;

/// Convergence is quadratic, so the error left after a correction this small is below rounding.
const TOLERANCE: f64 = 1e-10;

/// A correction that raises the residual is halved this often, and then taken anyway.
const MAX_HALVINGS: usize = 6;

/// Sets `total` to the slope of `F` by the present unknowns, both directly and through the last
/// term of each trapezium sum. A slope that is not finite, as of `√y` at 0, counts as 0.
pub(crate) fn total_slope(rate: &Matrix, sources: &Matrix, weights: &[f64], total: &mut Matrix) {
    let unknowns = total.width();
    for i in 0..unknowns {
        let (direct, by_integral) = rate[i].split_at(unknowns);
        for (j, entry) in total[i].iter_mut().enumerate() {
            let through = |k: usize| by_integral[k] * weights[k] * sources[k][j];
            let slope = direct[j] + (0..weights.len()).map(through).sum::<f64>();
            *entry = if slope.is_finite() { slope } else { 0.0 };
        }
    }
}

/// Work space, so that a step allocates nothing when there is one unknown.
pub(super) struct Newton {
    linear: bool,
    /// The largest value so far: the scale of rounding inside `F`.
    peak: f64,
    previous: Vec<f64>,
    residual: Vec<f64>,
    correction: Vec<f64>,
    rate_slopes: Matrix,
    source_slopes: Matrix,
    total: Matrix,
    inverse: Matrix,
}

impl Newton {
    pub fn new(system: &System) -> Self {
        let (n, m) = (system.initial.len(), system.integrals.len());
        Self {
            linear: system.is_linear(),
            peak: 0.0,
            previous: vec![0.0; n],
            residual: vec![0.0; n],
            correction: vec![0.0; n],
            rate_slopes: Matrix::zeros(n, n + m),
            source_slopes: Matrix::zeros(m, n),
            total: Matrix::zeros(n, n),
            inverse: Matrix::zeros(n, n),
        }
    }

    /// Replaces the previous node's values in `w` by those at the memory's present node.
    pub fn solve(&mut self, memory: &mut Memory, w: &mut [f64]) -> Result<(), Cause> {
        self.previous.copy_from_slice(w);
        let mut residual = self.evaluate(memory, w);
        if !residual.is_finite() {
            return Err(Cause::of_non_finite(&memory.arguments, &self.residual));
        }
        if self.linear {
            return self.correct(memory, w).then_some(()).ok_or(Cause::Singular);
        }
        self.peak = self.peak.max(largest(w));
        let mut last_size = f64::INFINITY;
        for _ in 0..MAX_ITERATIONS {
            if residual == 0.0 {
                return Ok(());
            }
            if !self.correct(memory, w) {
                break;
            }
            let size = largest(&self.correction);
            let stalled = size > last_size / 4.0 && size < 1e-14 * (self.peak + memory.grid.h);
            if stalled || self.has_converged(w) {
                return Ok(());
            }
            last_size = size;
            residual = self.damp(memory, w, residual).ok_or(Cause::NoRoot)?;
        }
        Err(Cause::NoRoot)
    }

    /// Computes the residual and slopes at `w`. Gives the residual's size, which may not be finite.
    fn evaluate(&mut self, memory: &mut Memory, w: &[f64]) -> f64 {
        let (system, x) = (memory.system, memory.x());
        system.sources.values_and_slopes(
            x,
            w,
            &mut memory.sources,
            self.source_slopes.entries_mut(),
        );
        memory.set_with_sources(w);
        let slopes = self.rate_slopes.entries_mut();
        system.rate.values_and_slopes(x, &memory.arguments, &mut self.residual, slopes);
        let mut size = 0.0;
        for (i, residual) in self.residual.iter_mut().enumerate() {
            *residual = (self.previous[i] - w[i]) + memory.grid.h * *residual;
            size += residual.abs();
        }
        size
    }

    /// Adds Newton's correction to `w`. `false` if the slopes are singular.
    fn correct(&mut self, memory: &Memory, w: &mut [f64]) -> bool {
        total_slope(&self.rate_slopes, &self.source_slopes, &memory.weights, &mut self.total);
        self.inverse.set_one_minus(memory.grid.h, &self.total);
        if !self.inverse.invert() {
            return false;
        }
        for (i, value) in w.iter_mut().enumerate() {
            self.correction[i] = dot(&self.inverse[i], &self.residual);
            *value += self.correction[i];
        }
        true
    }

    fn has_converged(&self, w: &[f64]) -> bool {
        let small = |i: usize| {
            self.correction[i].abs() <= TOLERANCE * (w[i].abs() + self.previous[i].abs())
        };
        (0..w.len()).all(small)
    }

    /// Takes back half of the correction until the residual falls, or at least is finite.
    fn damp(&mut self, memory: &mut Memory, w: &mut [f64], before: f64) -> Option<f64> {
        for halvings in 0..MAX_ITERATIONS {
            let residual = self.evaluate(memory, w);
            if residual < before || (residual.is_finite() && halvings >= MAX_HALVINGS) {
                return Some(residual);
            }
            for (value, correction) in w.iter_mut().zip(&mut self.correction) {
                *correction /= 2.0;
                *value -= *correction;
            }
        }
        None
    }
}
