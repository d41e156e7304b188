//! A run of any rule on any system: the root of each step's equation in turn.

use super::implicit::ImplicitSolver;
use super::right_side::RightSide;
use super::scheme::{Progress, Scheme};
use super::solution::{Solution, Stop, StopCause};
use super::step::{Step, StepEquation};
use crate::algebra::{Matrix, copy_short};
use crate::problem::System;

/// Steps through the grid until done or stopped, and keeps the values at every `stride`-th node.
///
/// `given` has a row for the first node, and for each further one that takes the true solution. It may
/// be empty if none does.
pub(crate) fn march(
    system: &System,
    scheme: &Scheme,
    given: &Matrix,
    stride: usize,
    progress: Progress,
) -> Solution {
    let grid = scheme.grid;
    let kept_grid = grid.coarsened(stride);
    let mut values = Matrix::filled(kept_grid.steps + 1, system.initial.len(), f64::NAN);
    values[0].copy_from_slice(&system.initial);

    let mut stepper = Stepper::new(system, scheme, given);
    let mut node = 0;
    for row in 1..=kept_grid.steps {
        for _ in 0..stride {
            node += 1;
            if let Err(cause) = stepper.step_to(node) {
                return Solution::new(kept_grid, values, Some(Stop { x: grid.x(node), cause }));
            }
            grid.report(node, progress);
        }
        copy_short(&mut values[row], &stepper.w);
    }
    Solution::new(kept_grid, values, None)
}

/// A run in progress. Each list has an entry for each unknown.
struct Stepper<'a> {
    scheme: &'a Scheme,
    given: &'a Matrix,
    /// How many steps, from the first on, are taken by stages.
    staged_steps: usize,
    right_side: RightSide<'a>,
    steps: Vec<Step>,
    /// The values at the present node.
    w: Vec<f64>,
    rates: Vec<f64>,
    stage_change: Vec<f64>,
    reads_old_rates: bool,
    /// See [`Step::depart`].
    pending: Vec<Vec<f64>>,
    equations: Vec<StepEquation>,
    root_finder: RootFinder,
}

/// How the equations of a step are solved.
enum RootFinder {
    /// None of them holds `F` at the new node.
    Explicit,
    /// Some are `w = F`, in which no unknown reads its own new value. A hidden unknown, with its
    /// trapezium sum, reads those of others.
    Substitution,
    Implicit(Box<ImplicitSolver>),
}

impl<'a> Stepper<'a> {
    fn new(system: &'a System, scheme: &'a Scheme, given: &'a Matrix) -> Self {
        let step_of = |&kind| Step::for_solving(kind, &scheme.formula, scheme.grid.h);
        let steps: Vec<Step> = system.kinds.iter().map(step_of).collect();
        let root_finder = if scheme.is_implicit(system) {
            RootFinder::Implicit(Box::new(ImplicitSolver::new(system)))
        } else if system.has_integral_equation() {
            RootFinder::Substitution
        } else {
            RootFinder::Explicit
        };
        Self {
            scheme,
            given,
            staged_steps: scheme.formula.staged_steps(),
            right_side: RightSide::new(system, scheme),
            w: system.initial.clone(),
            rates: vec![0.0; steps.len()],
            stage_change: vec![0.0; steps.len()],
            reads_old_rates: steps.iter().any(Step::reads_old_rates),
            pending: steps.iter().map(Step::nothing_pending).collect(),
            equations: vec![StepEquation::default(); steps.len()],
            steps,
            root_finder,
        }
    }

    /// Replaces the values at `node − 1` by those at `node`.
    #[inline(always)]
    fn step_to(&mut self, node: usize) -> Result<(), StopCause> {
        self.right_side.set(&self.w);
        let is_given = node < self.given.height();
        if node <= self.staged_steps && !is_given {
            self.step_by_stages(node)?;
        } else {
            self.depart(node - 1)?;
            if is_given {
                copy_short(&mut self.w, &self.given[node]);
            } else {
                self.solve_equations()?;
            }
        }
        for value in &mut self.w {
            *value = self.scheme.round(*value);
            if !value.is_finite() {
                return Err(if is_given {
                    StopCause::NoStartingValue
                } else {
                    StopCause::Overflow
                });
            }
        }
        Ok(())
    }

    /// The stages are taken first, while the history terms are still those of the node before.
    fn step_by_stages(&mut self, node: usize) -> Result<(), StopCause> {
        let Some(stages) = self.right_side.take_stages() else { return Ok(()) };
        if let Some(stage) = stages.failed_stage() {
            return Err(StopCause::of_non_finite(&stages.points[stage], &stages.rates[stage]));
        }
        copy_short(&mut self.stage_change, &stages.change);
        self.depart(node - 1)?;
        for (i, value) in self.w.iter_mut().enumerate() {
            *value += self.equations[i].known + self.stage_change[i];
        }
        Ok(())
    }

    /// Takes the values last set into the history, and sets up the equations for the next node.
    #[inline(always)]
    fn depart(&mut self, node: usize) -> Result<(), StopCause> {
        if self.reads_old_rates {
            self.right_side.rates(&mut self.rates);
            self.check_rates()?;
        }
        self.right_side.advance();
        for (i, step) in self.steps.iter().enumerate() {
            self.equations[i] = step.depart(node, self.w[i], self.rates[i], &mut self.pending[i]);
        }
        Ok(())
    }

    #[inline(always)]
    fn solve_equations(&mut self) -> Result<(), StopCause> {
        match &mut self.root_finder {
            RootFinder::Explicit => {
                for (value, equation) in self.w.iter_mut().zip(&self.equations) {
                    *value += equation.known;
                }
                Ok(())
            }
            RootFinder::Substitution => self.substitute(),
            RootFinder::Implicit(solver) => {
                solver.solve(&mut self.right_side, &self.equations, &mut self.w)
            }
        }
    }

    /// Puts the values into the equations until they no longer change.
    ///
    /// An unknown may read the new values of others, but never in a circle. So each round settles
    /// at least one more, and there are no more rounds than unknowns.
    fn substitute(&mut self) -> Result<(), StopCause> {
        for (value, equation) in self.w.iter_mut().zip(&self.equations) {
            if equation.weight == 0.0 {
                *value += equation.known;
            }
        }
        let integral_equations = self.equations.iter().filter(|equation| equation.weight != 0.0);
        for _ in 0..integral_equations.count() {
            self.right_side.set(&self.w);
            self.right_side.rates(&mut self.rates);
            let mut has_changed = false;
            for (i, equation) in self.equations.iter().enumerate() {
                if equation.weight == 0.0 {
                    // This step does not read the derivative at the new node, defined or not.
                    self.rates[i] = 0.0;
                } else if self.rates[i].is_finite() {
                    // Otherwise it may become defined once the values that it reads are new.
                    has_changed |= self.w[i] != self.rates[i];
                    self.w[i] = self.rates[i];
                }
            }
            if !has_changed {
                break;
            }
        }
        self.check_rates()
    }

    #[inline(always)]
    fn check_rates(&self) -> Result<(), StopCause> {
        if self.rates.iter().all(|rate| rate.is_finite()) {
            Ok(())
        } else {
            Err(StopCause::of_non_finite(self.right_side.arguments(), &self.rates))
        }
    }
}
