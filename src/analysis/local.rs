//! The local error `ε`: the residual of each step's equation at the true solution.

use super::exact_stages::exact_stage_changes;
use super::path::Path;
use super::setup::Setup;
use crate::algebra::{Matrix, add_scaled};
use crate::solver::Step;

/// `ε` of every unknown, with a row for each node. `truth` is the true solution.
pub(super) fn errors(setup: &Setup, truth: &Path) -> Matrix {
    let steps = setup.scheme.steps_of(&setup.problem.system);
    let mut errors =
        Step::residual_table(&steps, &truth.values, &setup.passes().rates(setup, truth));
    let after_first_node = &mut errors.entries_mut()[steps.len()..];
    if let Some(changes) = stage_changes(setup, truth) {
        add_scaled(after_first_node, 1.0, changes.entries());
    }
    clear_given(after_first_node, steps.len() * setup.scheme.formula.given_nodes());
    errors
}

/// What the stages add to the step from each node, if any step has stages.
fn stage_changes<'a>(setup: &Setup, truth: &'a Path) -> Option<&'a Matrix> {
    let table = || truth.right_side(&setup.problem.system, &setup.progress("Local errors"));
    setup.scheme.formula.tableau.as_ref().map(|_| &table().stage_changes)
}

/// A step that takes the true solution makes no error. These are the first `count` entries.
fn clear_given(errors: &mut [f64], count: usize) {
    for error in errors.iter_mut().take(count).filter(|error| error.is_finite()) {
        *error = 0.0;
    }
}

/// The two parts of the reported unknown's local error: `ε = ε^D + ε^Q`.
pub(super) struct LocalErrorParts {
    /// `ε^D`: what `ε` would be if the integrals up to each node were exact.
    pub derivative: Vec<f64>,
    /// `ε^Q`: the rest, which the quadrature causes.
    pub quadrature: Vec<f64>,
}

impl LocalErrorParts {
    /// Both are NaN if the system has an integral equation, whose `ε` has no such parts. So they are
    /// for a step with stages, if a kernel does not separate.
    pub fn new(setup: &Setup, truth: &Path) -> Self {
        let problem = &setup.problem;
        let nodes = truth.values.height();
        if problem.system.has_integral_equation() {
            return Self { derivative: vec![f64::NAN; nodes], quadrature: vec![f64::NAN; nodes] };
        }
        let step = &setup.scheme.steps_of(&problem.system)[problem.component];
        let y = truth.values.column(problem.component);
        let true_rates = setup.truth().derivatives(problem, truth.grid);
        let mut derivative = step.residuals(&y, &true_rates);

        // As ε − ε^D, ε^Q would lose its digits. But the residual is linear in the values and the
        // rates, so ε^Q is the residual of no values at all and the excess of F over the derivative.
        let mut excess = true_rates;
        let rates = setup.passes().rates(setup, truth);
        for (entry, rate) in excess.iter_mut().zip(rates.column(problem.component).iter()) {
            *entry = rate - *entry;
        }
        let mut quadrature = step.residuals(&vec![0.0; nodes], &excess);

        if let Some(changes) = stage_changes(setup, truth) {
            let mut changes = changes.column(problem.component).into_owned();
            let exact = if problem.system.integrals.is_empty() {
                changes.clone()
            } else {
                exact_stage_changes(setup, truth)
            };
            add_scaled(&mut changes, -1.0, &exact);
            add_scaled(&mut derivative[1..], 1.0, &exact);
            add_scaled(&mut quadrature[1..], 1.0, &changes);
        }
        clear_given(&mut derivative[1..], setup.scheme.formula.given_nodes());
        Self { derivative, quadrature }
    }
}
