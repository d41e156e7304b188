//! The simplified Newton iteration for the stage equations, which keeps its matrix for as long as it
//! converges quickly. Hairer and Wanner, *Solving Ordinary Differential Equations II*, §IV.8.
//!
//! The iteration matrix is `I − H·M`, where `H·M` is the Jacobian by `z` of the right-hand sides of
//! the stage equations. Stage `i` of component `k` has the row and the column `k·s + i`.

use super::rounding::NOISE_STAGE;
use super::{Collocation, TrialStep};
use crate::algebra::{Matrix, add_scaled};
use crate::analysis::reference::radau::{RADAU, STAGES};
use crate::problem::Kind;

/// After this many iterations, a shorter step is the better hope.
const MAX_ITERATIONS: usize = 20;

/// The iteration starts from `z = 0`, which may be far off. So in this many first iterations, a
/// correction that grows is not yet taken for divergence.
const SETTLING_ITERATIONS: usize = 3;

/// The noise is estimated in this many first iterations: once at `z = 0`, and once near the solution.
const NOISE_ITERATIONS: usize = 2;

/// The matrix is kept while each correction is at most this fraction of the one before.
const QUICK_CONTRACTION: f64 = 0.03;

/// A time-invariant equation keeps the matrix of an earlier step if the two lengths differ by less than
/// this fraction. For a stiff component, that fraction is about the contraction to expect.
const MAX_LENGTH_CHANGE: f64 = QUICK_CONTRACTION;

/// The iteration has converged when a correction is this fraction of the tolerance, so that it adds
/// little to the step's error.
const CONVERGED: f64 = 0.03;

impl Collocation<'_> {
    /// Finds the `increments`. `false` if the iteration does not converge.
    pub(super) fn solve_stage_equations(&mut self, trial: &TrialStep) -> bool {
        self.has_met_edge = false;
        self.iterate(trial, false) || (self.has_met_edge && self.iterate(trial, true))
    }

    /// Newton's method may leap over a root that lies near the edge of the domain, as it does for `√y`.
    /// If it `stays_inside`, such a leap is cut short.
    fn iterate(&mut self, trial: &TrialStep, stays_inside: bool) -> bool {
        let is_near_length = |length: f64| (length / trial.length - 1.0).abs() < MAX_LENGTH_CHANGE;
        // Only a Jacobian that cannot change is carried from step to step. With a stale one, a correction
        // below the tolerance would be wrong yet pass as converged, and the equation may amplify that error.
        let mut keeps_matrix =
            self.is_time_invariant && self.factored_length.is_some_and(is_near_length);
        let mut previous_size = f64::INFINITY;
        self.increments.entries_mut().fill(0.0);
        for iteration in 0..MAX_ITERATIONS {
            if keeps_matrix {
                self.evaluate_stages(trial, None);
            } else {
                self.evaluate_stages_and_factor(trial);
            }
            if iteration < NOISE_ITERATIONS {
                self.estimate_noise(trial);
            }
            self.correct_increments(trial);

            let size = self.measure_correction(CONVERGED * trial.tolerance);
            if size <= 1.0 {
                return true;
            }
            if stays_inside && self.pull_stages_inside(trial) {
                keeps_matrix = false;
                previous_size = f64::INFINITY;
                continue;
            }
            let has_settled = iteration >= SETTLING_ITERATIONS;
            if !size.is_finite() || (has_settled && size > previous_size) {
                break;
            }
            let is_quick = size < QUICK_CONTRACTION * previous_size;
            keeps_matrix = is_quick || (has_settled && self.matrix_omits_integrals());
            previous_size = size;
        }
        self.factored_length = None;
        false
    }

    /// For a differential equation with finite kernels, the matrix leaves out how the general
    /// integrals depend on `z`. That term is of order `H²`, so it only slows the iteration, and a new
    /// matrix would not help.
    fn matrix_omits_integrals(&self) -> bool {
        !self.general_integrals.is_empty() && !self.system.has_strong_integrals
    }

    /// One Newton step, from the `stage_rhs` at the present `increments`.
    fn correct_increments(&mut self, trial: &TrialStep) {
        self.apply_tableau(trial);
        for (component, &kind) in self.system.kinds.iter().enumerate() {
            let residuals = &mut self.correction[component];
            for (residual, increment) in residuals.iter_mut().zip(&self.increments[component]) {
                if kind == Kind::Integral {
                    *residual -= self.state[component];
                }
                *residual -= increment;
            }
        }
        self.solve_for_correction();
        add_scaled(self.increments.entries_mut(), 1.0, self.correction.entries());
    }

    /// Sets `stage_rhs` from the `increments`. If it is given a matrix of zeros, it makes that `M`.
    fn evaluate_stages(&mut self, trial: &TrialStep, mut stage_jacobian: Option<&mut Matrix>) {
        self.forget_excursions();
        if !self.general_integrals.is_empty() {
            // Their quadrature needs the solution between the stages too.
            self.interpolate_increments();
            self.supply_sources(trial, stage_jacobian.is_some());
        }
        for stage in (0..STAGES).filter(|&stage| stage != NOISE_STAGE).chain([NOISE_STAGE]) {
            self.move_to_stage(stage);
            self.point_sums.clone_from(&self.history_terms[stage]);
            self.evaluate_point(trial, RADAU.stage_point(stage));
            self.keep_integral_values(stage + 1);
            for (component, &f) in self.point_rhs.iter().enumerate() {
                self.stage_rhs[component][stage] = f;
            }
            if let Some(matrix) = &mut stage_jacobian {
                self.add_state_terms(trial, stage, matrix);
                self.add_integral_terms(trial, stage, matrix);
            }
        }
    }

    fn evaluate_stages_and_factor(&mut self, trial: &TrialStep) {
        let order = self.system.components() * STAGES;
        let mut stage_jacobian = Matrix::zeros(order, order);
        self.evaluate_stages(trial, Some(&mut stage_jacobian));
        self.iteration_matrix.factor(trial.length, &stage_jacobian);
        self.factored_length = Some(trial.length);
        self.work += factoring_cost(order);
    }

    /// Adds to `M` how `f` at one stage, just evaluated, depends on the state at that stage.
    fn add_state_terms(&mut self, trial: &TrialStep, stage: usize, matrix: &mut Matrix) {
        self.system.linearise(trial.x(RADAU.stage_point(stage)), &mut self.point_jacobian);
        for (component, &kind) in self.system.kinds.iter().enumerate() {
            // In a large system most derivatives are 0.
            let derivatives = self.point_jacobian[component].iter().enumerate();
            for (other, derivative) in derivatives.filter(|&(_, &derivative)| derivative != 0.0) {
                for (equation, weight) in stage_weights(kind, stage, trial) {
                    let row = &mut matrix[component * STAGES + equation];
                    row[other * STAGES + stage] += weight * derivative;
                }
            }
        }
    }

    /// Adds to `M` how `F` at one stage, just linearised, depends on the unknowns at all stages
    /// through the general integrals.
    fn add_integral_terms(&mut self, trial: &TrialStep, stage: usize, matrix: &mut Matrix) {
        let system = &self.system;
        if !system.has_strong_integrals {
            return;
        }
        let limit = trial.upper_limit(RADAU.stage_point(stage));
        for integral in &mut self.general_integrals {
            let gradients = integral.stage_gradients(trial.piece(&self.polynomials), limit);
            for unknown in 0..system.unknowns {
                let derivative = system.derivative_by_integral(unknown, integral.index());
                for (equation, weight) in stage_weights(system.kinds[unknown], stage, trial) {
                    let row = &mut matrix[unknown * STAGES + equation];
                    for gradient in &gradients {
                        let entries = &mut row[gradient.unknown * STAGES..];
                        add_scaled(entries, weight * derivative, &gradient.by_stage);
                    }
                }
            }
        }
    }
}

/// The stage equations of a component that read its `f` at one stage, each with the weight of that
/// `f` divided by `H`.
fn stage_weights(
    kind: Kind,
    stage: usize,
    trial: &TrialStep,
) -> impl Iterator<Item = (usize, f64)> {
    let tableau = &RADAU.tableau;
    (0..STAGES).filter_map(move |equation| match kind {
        Kind::Differential => Some((equation, tableau[equation][stage])),
        Kind::Integral => (equation == stage).then(|| (equation, 1.0 / trial.length)),
    })
}

/// A rough count of the operations to build and factor the iteration matrix. A dense LU would take
/// `⅔·order³`. But in a large system most entries are 0, and the rest run in SIMD. The
/// two factors are estimates. They only decide how soon a costly reference gives up.
fn factoring_cost(order: usize) -> f64 {
    const PER_ENTRY: usize = 10;
    (order as f64).powi(3) / 12.0 + (PER_ENTRY * order * order) as f64
}
