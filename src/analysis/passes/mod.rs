//! The passes over the grid that take an analysis its time, behind one interface.
//!
//! Each method of [`Passes`] has a general form, which suits any problem. The scalar fast path in
//! `scalar` gives the same results sooner for the simplest equations, and `scalar_stages` does so
//! for their runs by a Runge–Kutta rule. `scalar_march` does so for Euler's explicit runs of one
//! unknown, forced or nonlinear. [`PassChooser`] picks among these. Callers cannot tell which they got,
//! except that only the fast path ever offers a [`Passes::two_root_step`].

mod scalar;
mod scalar_march;
mod scalar_stages;
#[cfg(test)]
mod tests;

use super::bounds::{self, TwoRootStep};
use super::linearised::{KernelUse, Linearised};
use super::path::Path;
use super::propagation::{Propagation, Recovered};
use super::setup::Setup;
use super::stability::{self, Modes};
use crate::algebra::Matrix;
use crate::problem::System;
use crate::solver::{Scheme, Solution, march};
use scalar::ScalarEquation;
use scalar_march::ScalarMarch;
use scalar_stages::ScalarStages;
use std::borrow::Cow;

pub(super) trait Passes {
    /// One run with this scheme, of which every `stride`-th node is kept.
    fn run(&self, setup: &Setup, scheme: &Scheme, stride: usize) -> Solution {
        let progress = setup.progress("Solving");
        march(&setup.problem.system, scheme, &setup.starting_values(), stride, &progress)
    }

    /// Whether a starting step or a regular one has no solution. The Jacobian must be constant.
    fn is_singular(&self, system: &System, scheme: &Scheme) -> bool {
        let mut linearised = Linearised::constant(system, scheme);
        (1..=scheme.first_regular_node()).any(|node| {
            linearised.move_to(node);
            linearised.is_singular()
        })
    }

    /// `F` along a path, with quadrature sums for its integrals.
    fn rates<'a>(&self, setup: &Setup, path: &'a Path) -> Cow<'a, Matrix> {
        let table = path.right_side(&setup.problem.system, &setup.progress("Local errors"));
        Cow::Borrowed(&table.rates)
    }

    /// See [`bounds::rate_term_sizes`]. `value_sizes` is `|w| + |y|`.
    fn rate_term_sizes(&self, run: Propagation, _value_sizes: &Matrix) -> Matrix {
        bounds::rate_term_sizes(run)
    }

    /// See [`Recovered::new`].
    fn recover(&self, run: Propagation, global: &Matrix, kernel_use: KernelUse) -> Recovered {
        Recovered::new(run, global, kernel_use)
    }

    /// See [`stability::step_change`].
    fn step_change(&self, system: &System, scheme: &Scheme, modes: &Modes) -> Matrix {
        stability::step_change(system, scheme, modes)
    }

    /// The error recurrence as a constant 2 × 2 matrix, if it is known to be one.
    fn two_root_step(&self, _scheme: &Scheme) -> Option<TwoRootStep> {
        None
    }
}

/// The general form of every pass.
struct GeneralPasses;

impl Passes for GeneralPasses {}

/// Knows which passes suit a system.
pub(crate) struct PassChooser {
    scalar: Option<ScalarEquation>,
    scalar_stages: Option<ScalarStages>,
    scalar_march: Option<ScalarMarch>,
}

impl PassChooser {
    pub fn for_system(system: &System) -> Self {
        let scalar_march = ScalarMarch::of(system);
        let scalar = scalar_march.and_then(|march| ScalarEquation::of(system, march));
        Self { scalar, scalar_stages: scalar.as_ref().and_then(ScalarStages::of), scalar_march }
    }

    pub(super) fn passes(&self, scheme: &Scheme) -> &dyn Passes {
        let is_simple = ScalarEquation::suits(scheme);
        match self {
            Self { scalar: Some(scalar), .. } if is_simple => scalar,
            Self { scalar_march: Some(march), .. } if is_simple => march,
            Self { scalar_stages: Some(stages), .. } if ScalarStages::suits(scheme) => stages,
            _ => &GeneralPasses,
        }
    }

    /// Whether a run takes only a few operations and one stored number for each step, with a scheme
    /// that suits the fast path.
    pub fn has_cheap_runs(&self) -> bool {
        self.scalar.is_some_and(|scalar| scalar.has_simple_forcing())
    }

    pub fn suits_fast_path(scheme: &Scheme) -> bool {
        ScalarEquation::suits(scheme)
    }
}
