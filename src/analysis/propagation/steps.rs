//! The identity's coefficients for a system, one step after another.

use super::Run;
use super::secants::Secants;
use crate::problem::{Integral, System};
use crate::solver::{Matrix, Method, Moments, dot, present_weights, total_slope};

pub(super) struct Steps<'a> {
    run: Run<'a>,
    pub secants: Secants<'a>,
    /// One for each integral; `None` for a general one.
    pub moments: Vec<Option<Moments<'a>>>,
    weights: Vec<f64>,
    /// The slope of `F` by the present unknowns.
    pub total: Matrix,
    /// `p`, which is the identity matrix for the explicit method.
    pub pivot: Matrix,
    pub inverse: Matrix,
    /// `α − 1`.
    pub drift: Matrix,
    /// `p` times the memory term.
    pub memory: Vec<f64>,
    previous_sources: Matrix,
    scaled_drift: Matrix,
}

impl<'a> Steps<'a> {
    pub fn new(system: &'a System, run: Run<'a>) -> Self {
        let (n, grid) = (system.initial.len(), run.setup.scheme.grid);
        let moments = system.integrals.iter().map(|integral| match integral {
            Integral::Separable { fade, power } => Some(Moments::new(grid, fade, *power)),
            Integral::General(_) => None,
        });
        let mut identity = Matrix::zeros(n, n);
        identity.set_one_minus(0.0, &Matrix::zeros(n, n));
        let mut secants = Secants::new(system, run);
        secants.move_to(0);
        Self {
            run,
            previous_sources: secants.sources.clone(),
            secants,
            moments: moments.collect(),
            weights: present_weights(system, grid.h),
            total: Matrix::zeros(n, n),
            pivot: identity.clone(),
            inverse: identity,
            drift: Matrix::zeros(n, n),
            memory: vec![0.0; n],
            scaled_drift: Matrix::zeros(n, n),
        }
    }

    /// Takes the slopes and the pivot of the step whose right-hand side is at `node`.
    pub fn linearise(&mut self, node: usize) {
        let scheme = self.run.setup.scheme;
        self.secants.move_to(node);
        total_slope(&self.secants.rate, &self.secants.sources, &self.weights, &mut self.total);
        if scheme.method == Method::Implicit {
            self.pivot.set_one_minus(scheme.grid.h, &self.total);
            self.inverse.set_one_minus(scheme.grid.h, &self.total);
            if !self.inverse.invert() {
                self.inverse.cut(0);
            }
        }
        scheme.grid.report(node, &self.run.setup.progress("Propagating errors"));
    }

    /// Prepares the step from node `i`; call it for `i = 0, 1, 2 …` in turn. The memory term is
    /// taken of `errors` up to node `i`, with `size` applied to every slope.
    pub fn advance(&mut self, i: usize, errors: &Matrix, size: impl Fn(f64) -> f64) {
        let scheme = self.run.setup.scheme;
        let (n, h, node) = (errors.width(), scheme.grid.h, i + scheme.method.lead());
        std::mem::swap(&mut self.previous_sources, &mut self.secants.sources);
        self.linearise(node);
        self.memory.fill(0.0);
        for (entry, slope) in self.scaled_drift.entries_mut().iter_mut().zip(self.total.entries()) {
            *entry = h * slope;
        }
        for k in 0..if node > 0 { self.moments.len() } else { 0 } {
            let older = self.older_errors(k, i, errors, &size);
            for row in 0..n {
                let coupling = h * h * self.secants.rate[row][n + k];
                self.memory[row] += size(coupling) * older;
                if scheme.method == Method::Implicit {
                    self.add_previous_node(k, row, coupling, i);
                }
            }
        }
        for row in 0..n {
            for column in 0..n {
                let term = |k: usize| self.inverse[row][k] * self.scaled_drift[k][column];
                self.drift[row][column] = (0..n).map(term).sum();
            }
        }
    }

    /// `Σ kₛⱼ·errors[j]` of integral `k`, over the nodes `j < i`.
    fn older_errors(
        &mut self,
        k: usize,
        i: usize,
        errors: &Matrix,
        size: impl Fn(f64) -> f64,
    ) -> f64 {
        let lead = self.run.setup.scheme.method.lead();
        let mut sum = 0.0;
        if let Some(moments) = &mut self.moments[k] {
            let slopes = self.previous_sources[k].iter().zip(&errors[i + lead - 1]);
            moments.cross(i + lead);
            // The node before the right-hand side's is `i` itself for the implicit method.
            let without = moments.total();
            moments.add_previous(slopes.map(|(&slope, error)| size(slope) * error).sum());
            sum = if lead == 1 { without } else { moments.total() };
        }
        if let Some(kernel) = &self.secants.kernels[k] {
            for (row, &unknown) in kernel.rows.iter().zip(kernel.unknowns) {
                let past = errors.entries()[unknown..].iter().step_by(errors.width());
                sum += row[..i]
                    .iter()
                    .zip(past)
                    .skip(1)
                    .map(|(&slope, error)| size(slope) * error)
                    .sum::<f64>();
            }
        }
        sum
    }

    /// The implicit step's integral also holds node `i`, whose term belongs to `α`.
    fn add_previous_node(&mut self, k: usize, row: usize, coupling: f64, i: usize) {
        let drift = &mut self.scaled_drift[row];
        if let Some(moments) = &self.moments[k] {
            let factor = coupling * moments.previous_weight();
            for (entry, slope) in drift.iter_mut().zip(&self.previous_sources[k]) {
                *entry += factor * slope;
            }
        }
        if let Some(kernel) = &self.secants.kernels[k] {
            for (slopes, &unknown) in kernel.rows.iter().zip(kernel.unknowns) {
                drift[unknown] += coupling * slopes[i];
            }
        }
    }

    /// One entry of `α·errors`, less `errors` itself.
    pub fn drifted(&self, row: usize, errors: &[f64]) -> f64 {
        dot(&self.drift[row], errors)
    }

    /// One entry of `|α|`.
    pub fn factor_size(&self, row: usize, column: usize) -> f64 {
        (self.drift[row][column] + f64::from(row == column)).abs()
    }
}
