//! The one definition of a step.
//!
//! Whatever the rule, and whatever the kind of an unknown, the step to node `n` is an equation
//!
//! ```text
//! w[n] = w[n−1] + known + weight·F[n]
//! ```
//!
//! in which `known` comes from the nodes before `n`. [`Step::depart`] takes in one node after
//! another, and gives each next [`StepEquation`]. In a Runge–Kutta step, the change that its
//! [`Stages`](super::Stages) give is added to `known`. The crate uses the equation in three ways:
//!
//! | Given | The equation yields | Where |
//! |---|---|---|
//! | the right-hand side `F` | its root, the solution | `solver::march` |
//! | the true solution | its residual, the local error | [`Step::residuals`] |
//! | the Jacobian of `F` | the recurrence of the global error | `analysis::linearised` |
//!
//! It is written for the change `w[n] − w[n−1]`, which keeps its digits when `h` is tiny.

use super::formula::Formula;
use crate::algebra::{Matrix, simd, times};
use crate::problem::Kind;
use wide::f64x4;

/// One unknown's equation for its next value `w`: `w = previous + known + weight·F`.
#[derive(Clone, Copy, Default)]
pub(crate) struct StepEquation {
    pub previous: f64,
    /// The part of the change that earlier nodes settle. An explicit step has no other.
    pub known: f64,
    /// The factor on `F` at the new node: `h·b₀` for a differential equation.
    pub weight: f64,
}

impl StepEquation {
    /// The change `w − previous` that the step asks for, if `F` at the new node is `rate`.
    #[inline(always)]
    pub fn change(&self, rate: f64) -> f64 {
        self.known + times(self.weight, rate)
    }

    /// The equation for the fraction `tau` of this step's change.
    #[inline(always)]
    pub fn fraction(&self, tau: f64) -> Self {
        Self { previous: self.previous, known: tau * self.known, weight: tau * self.weight }
    }

    /// The right side less the left, at the new `value` whose `F` is `rate`.
    #[inline(always)]
    pub fn residual(&self, value: f64, rate: f64) -> f64 {
        (self.previous - value) + self.change(rate)
    }
}

/// What one node adds to the change over one step: `on_value·w + on_rate·F`.
#[derive(Clone, Copy, Default)]
pub(crate) struct StepTerm {
    pub on_value: f64,
    pub on_rate: f64,
}

impl StepTerm {
    #[inline(always)]
    pub fn of(self, value: f64, rate: f64) -> f64 {
        times(self.on_value, value) + times(self.on_rate, rate)
    }
}

/// How one unknown moves from node to node, for a given rule and step size.
#[derive(Clone)]
pub(crate) struct Step {
    /// The terms of the step to node `n`. Entry `lag`, from 0 to `k`, belongs to node `n − lag`.
    regular: Vec<StepTerm>,
    /// The same for the steps to the nodes before `k`. A one-step formula has no such steps.
    starting: Vec<StepTerm>,
}

impl Step {
    /// The one place where a kind and a rule become a step.
    pub fn new(kind: Kind, formula: &Formula, h: f64) -> Self {
        let terms_of = |used: &Formula| {
            let mut terms = match kind {
                Kind::Differential => differential_terms(used, h),
                Kind::Integral => integral_terms(),
            };
            terms.resize(formula.steps() + 1, StepTerm::default());
            terms
        };
        let starting = if formula.is_one_step() {
            Vec::new()
        } else if let Some(starter) = formula.at(1) {
            terms_of(&starter)
        } else {
            given_terms(formula.steps())
        };
        Self { regular: terms_of(formula), starting }
    }

    /// The same step, for computing the solution.
    ///
    /// An integral equation's step cancels `w[n−1]` against `F[n−1]`. These differ by rounding, which
    /// would pile up. So this step reads `w[n−1]` for `F[n−1]`, and solves `w[n] = F[n]` afresh.
    pub fn for_solving(kind: Kind, formula: &Formula, h: f64) -> Self {
        let step = Self::new(kind, formula, h);
        match kind {
            Kind::Differential => step,
            Kind::Integral => step.map_terms(|lag, term| match lag {
                0 => term,
                _ => StepTerm { on_value: term.on_value + term.on_rate, on_rate: 0.0 },
            }),
        }
    }

    /// The step with the size of each coefficient `a` and `b`, which bounds the effect of rounding.
    pub fn absolute(self) -> Self {
        self.map_terms(|lag, term| {
            // The term on the last value is a₁ − 1, and must become |a₁| − 1.
            let offset = f64::from(lag == 1);
            StepTerm {
                on_value: (term.on_value + offset).abs() - offset,
                on_rate: term.on_rate.abs(),
            }
        })
    }

    fn map_terms(mut self, map: impl Fn(usize, StepTerm) -> StepTerm) -> Self {
        for terms in [&mut self.regular, &mut self.starting] {
            for (lag, term) in terms.iter_mut().enumerate() {
                *term = map(lag, *term);
            }
        }
        self
    }

    /// `k`: how many earlier nodes a step reads.
    #[inline(always)]
    pub fn steps(&self) -> usize {
        self.regular.len() - 1
    }

    /// Whether a step reads `F` at any earlier node. If not, there is no need to evaluate it there.
    pub fn reads_old_rates(&self) -> bool {
        let mut old_terms = self.regular.iter().skip(1).chain(self.starting.iter().skip(1));
        old_terms.any(|term| term.on_rate != 0.0)
    }

    /// What the node `node − lag` adds to the step that ends at `node`.
    #[inline(always)]
    pub fn term(&self, node: usize, lag: usize) -> StepTerm {
        let is_starting = node < self.steps() && !self.starting.is_empty();
        if is_starting { self.starting[lag] } else { self.regular[lag] }
    }

    /// [`StepEquation::weight`] of the step that ends at `node`.
    #[inline(always)]
    pub fn weight(&self, node: usize) -> f64 {
        self.term(node, 0).on_rate
    }

    /// Takes in the `value` at `node` and `F` there, and gives the equation for the next node.
    ///
    /// `pending` holds `k − 1` numbers, all 0 at the start: what the nodes so far add to the step
    /// after next, to the one after that, and so on. It is all that the formula keeps of the past.
    #[inline(always)]
    pub fn depart(&self, node: usize, value: f64, rate: f64, pending: &mut [f64]) -> StepEquation {
        let share = |lag: usize| self.term(node + lag, lag).of(value, rate);
        let mut known = share(1);
        if let Some(due) = pending.first() {
            known += due;
        }
        for slot in 0..pending.len() {
            let from_older_nodes = pending.get(slot + 1).copied().unwrap_or(0.0);
            pending[slot] = from_older_nodes + share(slot + 2);
        }
        StepEquation { previous: value, known, weight: self.weight(node + 1) }
    }

    /// What [`Step::depart`] starts from.
    pub fn nothing_pending(&self) -> Vec<f64> {
        vec![0.0; self.steps() - 1]
    }

    /// The residual of each step along a sequence of `values` with their `rates`, and 0 at the first node.
    pub fn residuals(&self, values: &[f64], rates: &[f64]) -> Vec<f64> {
        let mut residuals = vec![0.0; values.len()];
        let done = if self.steps() == 1 {
            self.one_step_residuals(values, rates, &mut residuals)
        } else {
            0
        };
        let mut pending = self.nothing_pending();
        for node in done + 1..values.len() {
            let equation = self.depart(node - 1, values[node - 1], rates[node - 1], &mut pending);
            residuals[node] = equation.residual(values[node], rates[node]);
        }
        residuals
    }

    /// [`StepEquation::residual`] for four steps at a time, which a one-step rule allows: its steps are
    /// all alike, and nothing is pending. It gives how many it has done, which leaves at most three.
    fn one_step_residuals(&self, values: &[f64], rates: &[f64], residuals: &mut [f64]) -> usize {
        let StepTerm { on_value, on_rate } = self.term(1, 1);
        let weight = self.weight(1);
        let Some((_, residuals)) = residuals.split_first_mut() else { return 0 };
        let (groups, _) = residuals.as_chunks_mut();
        let count = groups.len();
        let old_values = &values.as_chunks().0[..count];
        let old_rates = &rates.as_chunks().0[..count];
        let new_values = &values[1..].as_chunks().0[..count];
        let new_rates = &rates[1..].as_chunks().0[..count];
        for (index, group) in groups.iter_mut().enumerate() {
            let previous = f64x4::new(old_values[index]);
            let previous_rate = f64x4::new(old_rates[index]);
            let value = f64x4::new(new_values[index]);
            let rate = f64x4::new(new_rates[index]);
            let known = simd::times(on_value, previous) + simd::times(on_rate, previous_rate);
            let change = known + simd::times(weight, rate);
            *group = ((previous - value) + change).to_array();
        }
        4 * count
    }

    /// [`Step::residuals`] for tables with a row for each node, and with a step and a column for
    /// each unknown.
    pub fn residual_table(steps: &[Self], values: &Matrix, rates: &Matrix) -> Matrix {
        let column = |i: usize| steps[i].residuals(&values.column(i), &rates.column(i));
        if steps.len() == 1 {
            return Matrix::from_rows(1, column(0));
        }
        let columns: Vec<Vec<f64>> = (0..steps.len()).map(column).collect();
        Matrix::from_fn(values.height(), steps.len(), |node, i| columns[i][node])
    }
}

/// The terms of a multistep formula for `y′ = F`.
fn differential_terms(formula: &Formula, h: f64) -> Vec<StepTerm> {
    // The change has a₁ − 1 on the last value. Written as −(a₂ + … + aₖ), with any excess, it
    // cancels the older values of a constant solution without the rounding of a₁.
    let older_values = &formula.a[1..];
    let on_last_value = formula.excess() - older_values.iter().sum::<f64>();
    let on_value = |lag: usize| match lag {
        0 => 0.0,
        1 => on_last_value,
        _ => formula.a[lag - 1],
    };
    let term = |lag: usize| StepTerm { on_value: on_value(lag), on_rate: h * formula.b[lag] };
    (0..=formula.steps()).map(term).collect()
}

/// The terms of a step that forgets the last value, since the true solution takes its place.
fn given_terms(steps: usize) -> Vec<StepTerm> {
    let mut terms = vec![StepTerm::default(); steps + 1];
    terms[1].on_value = -1.0;
    terms
}

/// The terms for `y = F`, as `w[n] = w[n−1] + F[n] − F[n−1]`.
///
/// In this form the residual is what one step adds to the error, as it is for a differential
/// equation. No rule appears here: its part is played by the quadrature inside `F`.
fn integral_terms() -> Vec<StepTerm> {
    vec![StepTerm { on_value: 0.0, on_rate: 1.0 }, StepTerm { on_value: 0.0, on_rate: -1.0 }]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn residuals_taken_four_at_a_time_are_those_of_each_step() {
        let mut random = crate::seeded::generator(5);
        for theta in [0.0, 0.3, 1.0] {
            let step = Step::new(Kind::Differential, &crate::Rule::Theta.formula(theta), 0.1);
            let values: Vec<f64> = (0..23).map(|_| random.f64()).collect();
            let mut rates: Vec<f64> = (0..23).map(|_| random.f64()).collect();
            // It must not spread to a step that does not read it.
            rates[6] = f64::INFINITY;
            let residuals = step.residuals(&values, &rates);
            for node in 1..values.len() {
                let equation = step.depart(node - 1, values[node - 1], rates[node - 1], &mut []);
                assert_eq!(residuals[node], equation.residual(values[node], rates[node]));
            }
        }
    }
}
