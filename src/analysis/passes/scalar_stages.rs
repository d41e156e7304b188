//! The run of a Runge–Kutta rule on a [`ScalarEquation`] whose forcing is constant.
//!
//! That equation is linear with constant coefficients. So once the quadrature has started, all the
//! stages of a step come to the same few products at every node:
//!
//! ```text
//! w[n+1] − w[n] = α₀·w[n] + α₁·w[n−1] + α₂·w[n−2] + β·S[n] + constant
//! ```
//!
//! `S[n]` is the running sum of `e^{a·(x[n] − x[j])}·w[j]` over the earlier nodes, and `α₁` and `α₂`
//! come from Gregory's end corrections. No formula for a stage is repeated here: the factors are read
//! from the error recurrence, and the constant is what [`Stages`] give at `w = 0`.

use super::scalar::ScalarEquation;
use super::{GeneralPasses, Passes};
use crate::algebra::{Matrix, dot};
use crate::analysis::linearised::Linearised;
use crate::analysis::setup::Setup;
use crate::problem::System;
use crate::solver::{Grid, NodeWeights, Scheme, Solution, Stages};
use std::array;

/// How many values a step reads directly: the present one, and the two whose weights Gregory's rule corrects.
const RECENT: usize = 3;

/// Has a quick [`Passes::run`]. Every other pass takes its general form.
pub(super) struct ScalarStages {
    /// `a`.
    kernel_rate: f64,
}

impl ScalarStages {
    /// `None` unless the forcing is simple.
    pub fn of(equation: &ScalarEquation) -> Option<Self> {
        equation.has_simple_forcing().then_some(Self { kernel_rate: equation.march.kernel_rate })
    }

    /// Whether every step has stages.
    pub fn suits(scheme: &Scheme) -> bool {
        scheme.formula.own_tableau().is_some()
    }

    /// `None` if a coefficient overflows.
    fn regular_step(&self, system: &System, scheme: &Scheme) -> Option<RegularStep> {
        let node = scheme.first_regular_node();
        let h = scheme.grid.h;
        let weights = NodeWeights::ordinary(scheme.quadrature, h);
        let kernel = |lag: f64| (self.kernel_rate * lag).exp();

        let mut linearised = Linearised::constant(system, scheme);
        linearised.move_to(node);
        let (by_value, by_history_terms) = linearised.stage_matrix()?[0].split_first()?;

        // Each stage's history term is that of the node, times the kernel over the stage's shift.
        let to_stages: Vec<f64> = scheme.shifts().into_iter().map(kernel).collect();
        let source_by_value = system.at_zero().jacobians.sources.entries().first().copied();
        let by_sum = dot(by_history_terms, &to_stages) * source_by_value.unwrap_or(0.0);
        let by_recent = array::from_fn(|lag| match lag {
            0 => *by_value,
            _ => by_sum * weights.end_correction(node, lag) * kernel(lag as f64 * h),
        });

        let tableau = scheme.formula.own_tableau()?;
        let mut stages = Stages::new(system, tableau, h);
        let no_history = Matrix::zeros(system.integrals.len(), tableau.offsets.len());
        stages.take(scheme.grid.x(node), &[0.0], &no_history, weights.present(node));
        let constant = stages.change[0];

        let kernel_growth = (self.kernel_rate * h).exp_m1();
        let mut coefficients = by_recent.into_iter().chain([by_sum, constant, kernel_growth]);
        let step = RegularStep { by_recent, by_sum, constant, kernel_growth, weights };
        coefficients.all(f64::is_finite).then_some(step)
    }

    /// The values at all nodes. `None` if the run ends or overflows before its steps are regular.
    fn values(&self, setup: &Setup, scheme: &Scheme) -> Option<Vec<f64>> {
        let starting_steps = scheme.first_regular_node();
        if scheme.grid.steps <= starting_steps {
            return None;
        }
        let step = self.regular_step(&setup.problem.system, scheme)?;
        let starting_scheme = scheme.on(Grid { steps: starting_steps, ..scheme.grid });
        let start = GeneralPasses.run(setup, &starting_scheme, 1);
        start.stop.is_none().then(|| step.continue_from(start.values.entries(), scheme))
    }
}

impl Passes for ScalarStages {
    fn run(&self, setup: &Setup, scheme: &Scheme, stride: usize) -> Solution {
        // Only extrapolation skips nodes, and it takes no rule with stages.
        if stride == 1
            && let Some(values) = self.values(setup, scheme)
        {
            return Solution::until_overflow(scheme.grid, Matrix::from_rows(1, values));
        }
        GeneralPasses.run(setup, scheme, stride)
    }
}

/// The step from any node at which the quadrature has started.
struct RegularStep {
    /// `α₀`, `α₁` and `α₂`.
    by_recent: [f64; RECENT],
    /// `β`.
    by_sum: f64,
    constant: f64,
    /// `e^{ah} − 1`.
    kernel_growth: f64,
    weights: NodeWeights,
}

impl RegularStep {
    /// The values at all nodes, given those up to the first regular one.
    fn continue_from(&self, start: &[f64], scheme: &Scheme) -> Vec<f64> {
        let first_regular = start.len() - 1;
        // This is `β·S`. With `β = 0` it stays 0, where `S` itself might overflow.
        let mut from_sum = 0.0;
        for (node, &value) in start[..first_regular].iter().enumerate() {
            from_sum = self.advance_sum(from_sum, self.weights.past(node), value);
        }
        // Newest first.
        let mut recent = [0.0; RECENT];
        for (entry, &value) in recent.iter_mut().zip(start.iter().rev()) {
            *entry = value;
        }

        let weight = self.weights.past(first_regular);
        let mut values = start.to_vec();
        values.resize(scheme.grid.steps + 1, 0.0);
        for next in &mut values[start.len()..] {
            let [value, previous, _] = recent;
            let change = dot(&self.by_recent, &recent) + (from_sum + self.constant);
            *next = scheme.round(value + change);
            from_sum = self.advance_sum(from_sum, weight, value);
            recent = [*next, value, previous];
        }
        values
    }

    /// `β·S` at the next node, from that at a node with this quadrature weight and value.
    #[inline(always)]
    fn advance_sum(&self, from_sum: f64, weight: f64, value: f64) -> f64 {
        let with_node = from_sum + self.by_sum * weight * value;
        with_node + self.kernel_growth * with_node
    }
}
