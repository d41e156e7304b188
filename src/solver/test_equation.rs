//! The fast path: for the test equation both methods are one linear recurrence.

use super::{Cause, Matrix, Method, Scheme, Solution, Stop};
use crate::problem::TestEquation;

/// One step for the test equation. Solutions and errors alike obey
/// `v[i+1] = α·v[i] + memory·(v[0] + … + v[i−1]) + input/pivot`.
#[derive(Clone, Copy)]
pub(crate) struct TestStep {
    /// `Z = hλ`.
    pub z: f64,
    /// `W = h²γ`.
    pub w: f64,
    method: Method,
}

impl TestStep {
    pub fn new(equation: &TestEquation, method: Method, h: f64) -> Self {
        Self::at(h * equation.lambda, h * h * equation.gamma, method)
    }

    pub fn at(z: f64, w: f64, method: Method) -> Self {
        Self { z, w, method }
    }

    /// `p`, the factor of the new value: 1, or `1 − Z − W/2`.
    pub fn pivot(&self) -> f64 {
        match self.method {
            Method::Explicit => 1.0,
            Method::Implicit => 1.0 - self.z - self.w / 2.0,
        }
    }

    /// `p·(α − 1)`, which is affine in `Z` and `W`.
    pub fn scaled_drift(&self) -> f64 {
        self.z + self.w * (0.5 + self.method.lead() as f64)
    }

    /// `α − 1`. Unlike `α`, it keeps its digits for tiny steps.
    pub fn drift(&self) -> f64 {
        self.scaled_drift() / self.pivot()
    }

    pub fn memory(&self) -> f64 {
        self.w / self.pivot()
    }

    /// Whether the pivot is zero, to within its own rounding.
    pub fn is_singular(&self) -> bool {
        let rounding = 2.0 * f64::EPSILON * (1.0 + self.z.abs() + self.w.abs());
        self.method == Method::Implicit && self.pivot().abs() <= rounding
    }

    /// `count` terms of the recurrence from `first`, under a constant `input`. Between two terms
    /// lie `stride` steps, each followed by `round`.
    pub fn sequence(
        &self,
        (first, input): (f64, f64),
        (count, stride): (usize, usize),
        round: impl Fn(f64) -> f64,
    ) -> Vec<f64> {
        let (drift, memory) = (self.drift(), self.memory());
        let (mut value, mut past) = (first, input / self.pivot());
        let mut terms = vec![first; count];
        for term in terms.iter_mut().skip(1) {
            for _ in 0..stride {
                (value, past) = (round(value + (drift * value + past)), past + memory * value);
            }
            *term = value;
        }
        terms
    }
}

/// Solves in O(N), keeping every `stride`-th node. The step must not be singular.
pub(super) fn solve(equation: &TestEquation, scheme: Scheme, stride: usize) -> Solution {
    let grid = scheme.grid.thinned(stride);
    let step = TestStep::new(equation, scheme.method, scheme.grid.h);
    // The input is the constant in `f`, less the half weight that the trapezium rule denies `y₀`.
    let begin = (TestEquation::INITIAL, -step.z - step.w / 2.0 * TestEquation::INITIAL);
    let size = (grid.steps + 1, stride);
    let values = if scheme.is_double() {
        step.sequence(begin, size, |value| value)
    } else {
        step.sequence(begin, size, |value| scheme.round(value))
    };
    let reach = values.partition_point(|value| value.is_finite());
    let stop = (reach < values.len()).then(|| Stop { x: grid.x(reach), cause: Cause::Overflow });
    Solution::new(grid, Matrix::from_rows(1, values), stop)
}

pub(super) fn rates(equation: &TestEquation, h: f64, values: &[f64]) -> Matrix {
    let half_weight = equation.gamma * h / 2.0;
    // `γQ − λ` tends to 0 when the solution decays, so summing it keeps the small digits.
    let mut forcing = -equation.lambda - half_weight * values[0];
    let rates = values.iter().map(|&value| {
        let rate = (equation.lambda + half_weight) * value + forcing;
        forcing += 2.0 * half_weight * value;
        rate
    });
    Matrix::from_rows(1, rates.collect())
}
