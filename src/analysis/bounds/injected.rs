//! The errors injected into the recurrence at each step: the local error, and an allowance for rounding.

use super::sum_errors::SumErrors;
use crate::algebra::{Matrix, add_scaled};
use crate::analysis::linearised::Linearised;
use crate::analysis::propagation::Propagation;
use crate::solver::{Scheme, Step};

/// A step takes about four operations, each of which rounds by `EPSILON/2` of the sizes of its terms.
const STEP_ROUNDING: f64 = 2.0 * f64::EPSILON;

/// The tables have a row for each node, and a column for each unknown.
pub(super) struct InjectedErrors<'a> {
    pub local: &'a Matrix,
    /// The most that rounding adds in the arithmetic of the step, and of its local error.
    pub arithmetic: Matrix,
    w: &'a Matrix,
    /// The most that storing a new value changes it, relative to its size.
    unit_roundoff: f64,
}

impl<'a> InjectedErrors<'a> {
    pub fn new(run: Propagation<'a>, local: &'a Matrix) -> Self {
        let mut arithmetic = arithmetic_rounding(run);
        if !run.setup.scheme.is_double() {
            add_dropped_rounding(&mut arithmetic, run);
        }
        let unit_roundoff = run.setup.scheme.unit_roundoff();
        Self { local, arithmetic, w: &run.paths.w.values, unit_roundoff }
    }

    pub fn unknowns(&self) -> usize {
        self.local.width()
    }

    /// The most that storing changes one value. Times the iteration matrix, that acts as a local error.
    #[inline(always)]
    pub fn storage(&self, node: usize, unknown: usize) -> f64 {
        self.unit_roundoff * self.w[node][unknown]
    }

    /// The most that is injected into one unknown at `node`, to which `linearised` has been moved.
    pub fn size(&self, linearised: &Linearised, node: usize, unknown: usize) -> f64 {
        self.local[node][unknown].abs() + self.rounding(linearised, node, unknown)
    }

    /// The same without the local error.
    pub fn rounding(&self, linearised: &Linearised, node: usize, unknown: usize) -> f64 {
        let stored = |j: usize| linearised.iteration_matrix(unknown, j) * self.storage(node, j);
        let storage: f64 = linearised.columns_of_row(unknown).map(|j| stored(j).abs()).sum();
        self.arithmetic[node][unknown] + storage
    }

    /// The same at each of the first `reach` nodes, for a single unknown with a constant iteration matrix.
    pub fn into_scalar_sizes(self, iteration_matrix: f64, reach: usize) -> Vec<f64> {
        let storage = (iteration_matrix * self.unit_roundoff).abs();
        let mut sizes = self.arithmetic.into_entries();
        sizes.truncate(reach);
        let of_nodes = self.local.entries().iter().zip(self.w.entries());
        for (size, (local, w)) in sizes.iter_mut().zip(of_nodes).skip(1) {
            *size += local.abs() + storage * w.abs();
        }
        sizes
    }
}

/// [`STEP_ROUNDING`] times the sizes of all terms of each step's equation, along both paths:
/// `|w[n]|/2 + Σ|aⱼ·w[n−j]| + Σ|h·bⱼ·F[n−j]|`. The new value counts half, as it is only summed once.
fn arithmetic_rounding(run: Propagation) -> Matrix {
    let w = &run.paths.w.values;
    let y = &run.paths.y.values;
    let sizes = w.entries().iter().zip(y.entries()).map(|(w, y)| w.abs() + y.abs());
    let mut value_sizes = Matrix::from_rows(w.width(), sizes.collect());
    let mut rate_sizes = run.setup.passes().rate_term_sizes(run, &value_sizes);
    // Scaled before they are summed, they do not overflow sooner than the run.
    for table in [&mut value_sizes, &mut rate_sizes] {
        for size in table.entries_mut() {
            *size *= STEP_ROUNDING;
        }
    }

    let steps = run.setup.scheme.steps_of(&run.setup.problem.system);
    let absolute_steps: Vec<Step> = steps.into_iter().map(Step::absolute).collect();
    let mut rounding = Step::residual_table(&absolute_steps, &value_sizes, &rate_sizes);
    // A residual counts the new value with −1, where this wants ½.
    let second_row = w.width();
    add_scaled(
        &mut rounding.entries_mut()[second_row..],
        1.5,
        &value_sizes.entries()[second_row..],
    );
    add_stage_rounding(&mut rounding, &rate_sizes, &run.setup.scheme);
    rounding
}

/// The terms of `F` at a stage are taken to be as large as those at both ends of its step together.
/// A stage far beyond both belongs to an unstable step, whose error dwarfs its rounding.
fn add_stage_rounding(rounding: &mut Matrix, rate_sizes: &Matrix, scheme: &Scheme) {
    let Some(tableau) = &scheme.formula.tableau else { return };
    let weight = scheme.grid.h * tableau.rounding_weight();
    for node in 1..=scheme.grid.steps.min(scheme.formula.staged_steps()) {
        add_scaled(&mut rounding[node], weight, &rate_sizes[node - 1]);
        add_scaled(&mut rounding[node], weight, &rate_sizes[node]);
    }
}

/// A run solves an integral equation afresh at each node, and so drops the rounding of the last
/// value. In the recurrence, which would carry it along, that is one more error: `F − w` of the node before.
fn add_dropped_rounding(rounding: &mut Matrix, run: Propagation) {
    let system = &run.setup.problem.system;
    let w = run.paths.w;
    for unknown in system.integral_unknowns() {
        let rates = &w.right_side(system, &run.setup.progress("Local errors")).rates;
        for node in 1..run.paths.reach {
            rounding[node][unknown] +=
                (rates[node - 1][unknown] - w.values[node - 1][unknown]).abs();
        }
    }
}

/// At each node, an estimate of the size of the terms that each `F` is summed from, on either path.
/// It takes the integrals along the true solution. The error of their sums counts as a term that
/// [`STEP_ROUNDING`] turns into twice that error, once for each path.
pub(in crate::analysis) fn rate_term_sizes(run: Propagation) -> Matrix {
    let system = &run.setup.problem.system;
    let w = &run.paths.w.values;
    let y = &run.paths.y.values;
    let sums = &run.paths.y.right_side(system, &run.setup.progress("Local errors")).sums;
    let mut evaluator = system.rhs.evaluator();
    let mut sizes = Matrix::filled(y.height(), y.width(), f64::NAN);
    let mut sum_errors = SumErrors::new(run);
    let mut arguments = Vec::new();
    for node in 0..run.paths.reach {
        // Most terms grow with their arguments, so the larger of the two values stands for both.
        let larger = |(&w, &y): (&f64, &f64)| if w.abs() > y.abs() { w } else { y };
        arguments.clear();
        arguments.extend(w[node].iter().zip(&y[node]).map(larger));
        arguments.extend(&sums[node]);
        evaluator.rounding(run.paths.y.grid.x(node), &arguments, &mut sizes[node]);
        add_scaled(&mut sizes[node], 2.0 / STEP_ROUNDING, sum_errors.in_rates(node, &arguments));
    }
    sizes
}
