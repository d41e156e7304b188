//! The true solution at the nodes: a closed form where there is one, or else a reference.

use super::Setup;
use super::reference::Reference;
use crate::number::{largest, show};
use crate::problem::{Exact, Problem, System};
use crate::solver::{Grid, Matrix};

pub(super) struct Truth {
    /// A row for each node, a column for each unknown. Not finite from where it is unknown.
    pub values: Matrix,
    /// The estimated largest error, if the reported unknown is a computed reference.
    pub error: Option<f64>,
    pub warnings: Vec<String>,
    /// `y′` of the reported unknown. The test equation's is left until it is needed.
    slopes: Vec<f64>,
}

/// A closed form is checked against a reference with this many steps at most.
const CHECK_STEPS: usize = 31;

/// Below this fraction of the solution's size, a closed form counts as right.
const CHECK_TOLERANCE: f64 = 1e-6;

impl Truth {
    pub fn of(setup: &Setup) -> Self {
        let grid = setup.scheme.grid;
        let mut truth = match (&*setup.problem, &setup.exact) {
            (Problem::Test(equation), _) => {
                Self::closed(Matrix::from_rows(1, equation.exact(0, grid.h, grid.steps)))
            }
            (Problem::General(system), None) => Self::computed(system, setup),
            (Problem::General(system), Some(exact)) => Self::checked(system, exact, setup),
        };
        let reach = truth.values.finite_rows();
        if reach <= grid.steps {
            truth.values.cut(reach);
            let why = match setup.test_equation() {
                Some(_) => "it overflows",
                None => "it blows up, is undefined, or changes too fast to follow",
            };
            let x = show(grid.x(reach), 6);
            truth.warnings.push(format!("The true solution ends at {x}: {why}."));
        }
        truth
    }

    pub fn slopes(&self, setup: &Setup) -> Vec<f64> {
        let Grid { h, steps, .. } = setup.scheme.grid;
        match setup.test_equation() {
            Some(equation) => equation.exact(1, h, steps),
            None => self.slopes.clone(),
        }
    }

    /// The values at every `stride`-th node, and nothing else.
    pub fn thinned(&self, stride: usize) -> Self {
        let rows = self.values.entries().chunks(self.values.width()).step_by(stride);
        Self::closed(Matrix::from_rows(self.values.width(), rows.flatten().copied().collect()))
    }

    fn closed(values: Matrix) -> Self {
        Self { values, error: None, warnings: Vec::new(), slopes: Vec::new() }
    }

    fn computed(system: &System, setup: &Setup) -> Self {
        let grid = setup.scheme.grid;
        // The plain methods' relative error is about 1/N, and the reference should be far below it.
        let goal = if setup.is_plain() { (1e-4 / grid.steps as f64).min(1e-8) } else { 1e-12 };
        let reference = Reference::compute(system, setup, grid, goal);
        let (values, slopes) = reference.values_and_slopes();
        Self { slopes, error: Some(reference.error), ..Self::closed(values) }
    }

    /// Uses the closed form, with a warning if a reference on a coarse grid contradicts it.
    fn checked(system: &System, exact: &Exact, setup: &Setup) -> Self {
        let grid = setup.scheme.grid;
        let coarse = Grid::spanning(grid.start, grid.end(), CHECK_STEPS);
        let check = Reference::compute(system, setup, coarse, CHECK_TOLERANCE);
        let unknowns = system.initial.len();
        let complete = exact.unknowns.len() == unknowns && !blows_up(exact, &check, coarse);
        let mut truth = match complete {
            true => Self::closed(Matrix::zeros(grid.steps + 1, unknowns)),
            false => Self::computed(system, setup),
        };
        truth.error = None;
        truth.slopes.resize(grid.steps + 1, f64::NAN);
        let mut row = vec![0.0; exact.unknowns.len() + 1];
        for node in 0..truth.values.finite_rows() {
            (exact.evaluate)(grid.x(node), &mut row);
            truth.values[node][exact.unknowns.clone()].copy_from_slice(&row[..row.len() - 1]);
            truth.slopes[node] = row[1];
        }
        truth.warnings.extend(contradiction(system, exact, &check, coarse));
        truth
    }
}

/// Whether the check ends early while the closed form is at its largest. Past a pole, a formula has
/// values that are no part of the solution. Otherwise an early end is the check's own failure.
fn blows_up(exact: &Exact, check: &Reference, grid: Grid) -> bool {
    let mut row = vec![0.0; exact.unknowns.len() + 1];
    let size_at = |node: usize| {
        (exact.evaluate)(grid.x(node), &mut row);
        row[0].abs()
    };
    let sizes: Vec<f64> = (0..check.reach()).map(size_at).collect();
    check.reach() <= grid.steps && sizes.last().is_none_or(|&last| last >= largest(&sizes))
}

fn contradiction(system: &System, exact: &Exact, check: &Reference, grid: Grid) -> Option<String> {
    let values = check.values_and_slopes().0;
    let reference = values.column(exact.unknowns.start);
    let tolerance = CHECK_TOLERANCE * largest(&reference);
    let mut row = vec![0.0; exact.unknowns.len() + 1];
    let differ = |a: f64, b: f64, by: f64| (a - b).abs() > by || a.is_nan();

    (exact.evaluate)(grid.start, &mut row);
    for (&given, &initial) in row.iter().zip(&system.initial[exact.unknowns.clone()]) {
        if differ(given, initial, CHECK_TOLERANCE * initial.abs().max(largest(&reference).min(1.0)))
        {
            return Some(format!(
                "The closed form does not satisfy the initial values: it gives {} in place of {}.",
                show(given, 7),
                show(initial, 7),
            ));
        }
    }
    (1..check.reach()).find_map(|node| {
        (exact.evaluate)(grid.x(node), &mut row);
        differ(row[0], reference[node], tolerance + 10.0 * check.error).then(|| {
            format!(
                "The closed form does not satisfy the equation: at {} it gives {}, but the solution is {}.",
                show(grid.x(node), 4),
                show(row[0], 7),
                show(reference[node], 7),
            )
        })
    })
}
