//! How local errors become global ones. Given the secant slopes between `w` and `y`, the identity
//!
//! `Δ[i+1] = ε[i+1]/p + α[i]·Δ[i] + memory(Δ[1] … Δ[i−1])`
//!
//! is exact and linear. Everything here runs it forwards, backwards or with absolute values.

mod absolute_sum;
mod constant;
mod secants;
mod steps;
mod varying;

use super::Setup;
use crate::problem::Problem;
use crate::solver::Matrix;

/// The computed and true values, both finite at the first `reach` nodes.
#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    pub setup: &'a Setup,
    pub w: &'a Matrix,
    pub y: &'a Matrix,
    pub reach: usize,
}

pub(super) trait Propagation {
    /// Solves the identity for the local errors.
    fn recover(&self, global: &Matrix) -> Recovered;

    /// A bound on `|Δ|` at the first `reach` nodes. It is not given `Δ`, so it cannot read it.
    fn guaranteed(&self, local: &Matrix) -> Vec<f64>;

    /// `g[node][k]·ε[k]` for `k = 0..=node`.
    fn contributions(&self, local: &Matrix, node: usize) -> Vec<f64>;

    fn step_terms(&self, local: &Matrix, global: &Matrix, node: usize) -> StepTerms;
}

pub(super) fn of(run: Run<'_>) -> Box<dyn Propagation + '_> {
    match &*run.setup.problem {
        Problem::Test(equation) => Box::new(constant::Constant::new(equation, run)),
        Problem::General(system) => Box::new(varying::Varying { system, run }),
    }
}

pub(super) struct Recovered {
    pub local: Matrix,
    /// `ε̃` of the reported unknown.
    pub carried: Vec<f64>,
    /// `max|ε̃|`, over all unknowns.
    pub largest_carried: f64,
    /// `A = max|α|`.
    pub largest_factor: f64,
    /// `hL`: the largest `α − 1`, or `‖α‖ − 1` for a system.
    pub largest_drift: f64,
}

/// The identity at one node, for the reported unknown: `Δ = fresh + inherited + memory`.
pub(crate) struct StepTerms {
    /// `ε/p`.
    pub fresh: f64,
    /// `α·Δ` of the node before.
    pub inherited: f64,
    /// `α`, where it is a single number.
    pub factor: Option<f64>,
    pub memory: f64,
}

/// Rounding in the few operations of one step, relative to the sizes of their terms.
const STEP_ROUNDING: f64 = 2.0 * f64::EPSILON;
