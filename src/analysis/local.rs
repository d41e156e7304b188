//! The local error, computed directly: the method's residual at the true solution.

use super::Setup;
use crate::solver::{self, Matrix, Scheme};

pub(super) struct Local {
    /// The methods' right-hand side at the true solution.
    rates: Matrix,
    pub errors: Matrix,
}

impl Local {
    pub fn new(setup: &Setup, y: &Matrix) -> Self {
        let rates =
            solver::rates(&setup.problem, setup.scheme.grid, y, &setup.progress("Local errors"));
        let errors = step_residuals(y.entries(), rates.entries(), y.width(), setup.scheme);
        Self { errors: Matrix::from_rows(y.width(), errors), rates }
    }

    /// `ε^D` and `ε^Q` of the reported unknown, from its true values and slopes.
    pub fn split(&self, setup: &Setup, y: &[f64], slopes: &[f64]) -> [Vec<f64>; 2] {
        let Scheme { grid, method, .. } = setup.scheme;
        let rates = self.rates.column(setup.component);
        let pairs = rates.iter().zip(slopes).skip(method.lead()).take(grid.steps);
        let quadrature =
            [0.0].into_iter().chain(pairs.map(|(rate, slope)| grid.h * (rate - slope)));
        [step_residuals(y, slopes, 1, setup.scheme), quadrature.collect()]
    }
}

/// `y[i] + h·rate[s] − y[i+1]` at node `i + 1`, and 0 at the first node, for rows of `width` values.
fn step_residuals(y: &[f64], rates: &[f64], width: usize, scheme: Scheme) -> Vec<f64> {
    let steps = y.iter().zip(&y[width..]).zip(&rates[scheme.method.lead() * width..]);
    let mut residuals = Vec::with_capacity(y.len());
    residuals.resize(width, 0.0);
    residuals.extend(steps.map(|((from, to), rate)| (from - to) + scheme.grid.h * rate));
    residuals
}
