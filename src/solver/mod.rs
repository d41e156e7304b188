//! The two methods, the memory integral and extrapolation.

mod fused;
mod general;
mod matrix;
mod memory;
mod newton;
mod richardson;
mod scheme;
mod solution;
mod stepper;
mod test_equation;

pub(crate) use general::rates_and_integrals;
pub(crate) use matrix::{Matrix, dot};
pub(crate) use memory::{Moments, present_weights};
pub(crate) use newton::total_slope;
pub(crate) use richardson::{extrapolate, weights};
pub use scheme::Method;
pub(crate) use scheme::{Grid, Scheme};
pub(crate) use solution::Cause;
pub use solution::{Solution, Stop};
pub(crate) use stepper::Stepper;
pub(crate) use test_equation::TestStep;

use crate::problem::Problem;

/// Receives the fraction of a pass over the grid that is done.
pub(crate) type Progress<'a> = &'a dyn Fn(f64);

/// Solves with `h, h/2 …`, `order` runs in all, and combines them on the scheme's own grid.
pub(crate) fn solve(problem: &Problem, scheme: Scheme, order: u32, progress: Progress) -> Solution {
    let solver: Box<dyn Fn(Scheme, usize) -> Solution> = match problem {
        Problem::Test(equation) => {
            Box::new(|fine, stride| test_equation::solve(equation, fine, stride))
        }
        Problem::General(system) => {
            let stepper = Stepper::new(system, scheme.method);
            Box::new(move |fine, stride| stepper.solve(fine, stride, progress))
        }
    };
    let runs = (0..order).map(|level| solver(scheme.refined(1 << level), 1 << level));
    richardson::combine(runs.collect(), scheme)
}

/// `F(xᵢ, vᵢ, Qᵢ(v))` at every node, for any values `v`: the methods' right-hand side.
pub(crate) fn rates(problem: &Problem, grid: Grid, values: &Matrix, progress: Progress) -> Matrix {
    match problem {
        Problem::Test(equation) => test_equation::rates(equation, grid.h, values.entries()),
        Problem::General(system) => rates_and_integrals(system, grid, values, progress).0,
    }
}
