//! The scalar fast path, for one unknown with constant coefficients and at most one running sum:
//!
//! ```text
//! y′ = λy + γ·∫ e^{a(x−t)}·y dt + forcing
//! ```
//!
//! The paper's test equation is of this form. It takes the same [`Step`] as any equation. What it
//! saves is evaluating `F`, which here is `J·w + rest`: `J` is a constant, and `rest` is one number
//! that holds the history term and the forcing. So a whole run stays in registers.

use super::scalar_march::ScalarMarch;
use super::{GeneralPasses, Passes};
use crate::algebra::{Matrix, dot, is_regular, largest_finite, times};
use crate::analysis::bounds::TwoRootStep;
use crate::analysis::linearised::KernelUse;
use crate::analysis::path::Path;
use crate::analysis::propagation::{Propagation, Recovered};
use crate::analysis::setup::Setup;
use crate::analysis::stability::Modes;
use crate::problem::{Kind, Linearity, System};
use crate::solver::{NodeWeights, Quadrature, Scheme, Solution, Step};
use std::array;
use std::borrow::Cow;

#[derive(Clone, Copy)]
pub(super) struct ScalarEquation {
    lambda: f64,
    gamma: f64,
    /// It holds `a`, and makes the runs whose forcing is not simple.
    pub march: ScalarMarch,
    /// `None` unless the forcing can be kept in `rest`: it must be constant, and 0 unless `a = 0`.
    /// The errors do not depend on it, so their passes are quick even then.
    forcing: Option<f64>,
}

impl ScalarEquation {
    /// `march` is the system's. `None` if its coefficients are not constant.
    pub fn of(system: &System, march: ScalarMarch) -> Option<Self> {
        if !system.has_constant_jacobian() {
            return None;
        }
        let at_zero = system.at_zero();
        let kernel_rate = march.kernel_rate;
        let gamma = if system.integrals.is_empty() {
            0.0
        } else {
            at_zero.jacobians.rhs[0][1] * at_zero.jacobians.sources[0][0]
        };
        let forcing = at_zero.rates[0];
        let can_be_kept = system.linearity() == Linearity::Constant
            && at_zero.sources.iter().all(|&source| source == 0.0)
            && (forcing == 0.0 || (kernel_rate == 0.0 && forcing.is_finite()));
        Some(Self {
            lambda: at_zero.jacobians.rhs[0][0],
            gamma,
            march,
            forcing: can_be_kept.then_some(forcing),
        })
    }

    /// The fast path knows neither stages, nor given values, nor end corrections.
    pub fn suits(scheme: &Scheme) -> bool {
        let formula = &scheme.formula;
        scheme.quadrature == Quadrature::Trapezium
            && formula.tableau.is_none()
            && formula.given_nodes() == 0
    }

    pub fn has_simple_forcing(&self) -> bool {
        self.forcing.is_some()
    }

    fn discretise(&self, scheme: &Scheme) -> ScalarStep {
        let h = scheme.grid.h;
        let weights = NodeWeights::ordinary(Quadrature::Trapezium, h);
        let kernel_growth = (self.march.kernel_rate * h).exp_m1();
        let through_sum = self.gamma * weights.present(1);
        ScalarStep {
            step: Step::new(Kind::Differential, &scheme.formula, h),
            jacobian: self.lambda + through_sum,
            through_sum,
            rest_by_value: (1.0 + kernel_growth) * self.gamma * weights.past(1),
            rest_by_rest: kernel_growth,
        }
    }
}

impl Passes for ScalarEquation {
    fn run(&self, setup: &Setup, scheme: &Scheme, stride: usize) -> Solution {
        let step = self.discretise(scheme);
        let forcing = self.forcing.filter(|_| !step.is_singular());
        let first = setup.problem.system.initial[0];
        // The state's size must be known when this is compiled, for it to stay in registers.
        let values = match (forcing, scheme.formula.steps()) {
            (Some(forcing), 1) => step.run::<2>(scheme, first, forcing, stride),
            (Some(forcing), 2) => step.run::<3>(scheme, first, forcing, stride),
            _ => return self.march.run(setup, scheme, stride),
        };
        Solution::until_overflow(scheme.grid.coarsened(stride), Matrix::from_rows(1, values))
    }

    fn is_singular(&self, _system: &System, scheme: &Scheme) -> bool {
        self.discretise(scheme).is_singular()
    }

    fn rates<'a>(&self, setup: &Setup, path: &'a Path) -> Cow<'a, Matrix> {
        let Some(forcing) = self.forcing else { return GeneralPasses.rates(setup, path) };
        let rates = self.discretise(&setup.scheme).rates(path.values.entries(), forcing);
        Cow::Owned(Matrix::from_rows(1, rates))
    }

    fn rate_term_sizes(&self, run: Propagation, value_sizes: &Matrix) -> Matrix {
        let Some(forcing) = self.forcing else {
            return GeneralPasses.rate_term_sizes(run, value_sizes);
        };
        let step = self.discretise(&run.setup.scheme);
        let y = run.paths.y.values.entries();
        let mut sizes = vec![0.0; y.len()];
        let mut rest = step.first_rest(y[0], forcing);
        // A running sum keeps the rounding of every step, so all its values so far count as terms.
        let has_sum = f64::from(self.gamma != 0.0);
        let mut rests_so_far = 0.0;
        for ((size, value_size), &value) in sizes.iter_mut().zip(value_sizes.entries()).zip(y) {
            *size = step.jacobian.abs() * value_size + forcing.abs() + rests_so_far;
            rest += step.rest_change(value, rest);
            rests_so_far = (1.0 + step.rest_by_rest) * rests_so_far + has_sum * rest.abs();
        }
        Matrix::from_rows(1, sizes)
    }

    fn recover(&self, run: Propagation, global: &Matrix, _kernel_use: KernelUse) -> Recovered {
        let scheme = &run.setup.scheme;
        let errors = global.entries();
        let step = self.discretise(scheme);

        // The errors obey the unforced equation, and miss each step of it by their local error.
        let mut local = step.step.residuals(errors, &step.rates(errors, 0.0));
        for residual in &mut local[1..] {
            *residual = -*residual;
        }

        let drift = self.two_root_step(scheme).map_or(f64::NAN, |matrix| matrix.drift());
        let mut carried = vec![0.0; errors.len()];
        for (carried, pair) in carried[1..].iter_mut().zip(errors.windows(2)) {
            *carried = (pair[1] - pair[0]) - drift * pair[0];
        }
        Recovered {
            local: Matrix::from_rows(1, local),
            largest_carried: largest_finite(&carried),
            carried,
            largest_factor: (1.0 + drift).abs(),
            largest_drift: drift,
        }
    }

    fn step_change(&self, _system: &System, scheme: &Scheme, modes: &Modes) -> Matrix {
        let step = self.discretise(scheme);
        let regular_node = scheme.formula.steps();
        // Without an integral that errors reach, `rest` has no root of its own.
        let has_rest = modes.has_moments();
        let places: Vec<usize> =
            (0..=scheme.formula.steps()).filter(|&place| place != REST || has_rest).collect();
        Matrix::from_fn(places.len(), places.len(), |i, j| {
            step.change_entry(regular_node, places[i], places[j])
        })
    }

    fn two_root_step(&self, scheme: &Scheme) -> Option<TwoRootStep> {
        scheme.formula.is_one_step().then(|| {
            let step = self.discretise(scheme);
            TwoRootStep {
                change: step.change_matrix(1),
                iteration_matrix: step.iteration_matrix(1),
            }
        })
    }
}

/// The places in a run's state. The formula's pending terms come last.
const VALUE: usize = 0;
const REST: usize = 1;
const FIRST_PENDING: usize = 2;

/// The equation with a scheme's step and trapezium sum.
struct ScalarStep {
    step: Step,
    /// `J`: the derivative of `F` by the present value, directly and through the sum's last term.
    jacobian: f64,
    /// The second of those two parts.
    through_sum: f64,
    /// A step adds `rest_by_value·w + rest_by_rest·rest` to `rest`.
    rest_by_value: f64,
    rest_by_rest: f64,
}

impl ScalarStep {
    /// `rest` at the first node, where the sum is empty and so `J·w` has a part too many.
    ///
    /// The forcing and the history term are one number because they cancel as a solution decays.
    /// Kept apart, they would round away its small digits.
    fn first_rest(&self, value: f64, forcing: f64) -> f64 {
        forcing - self.through_sum * value
    }

    #[inline(always)]
    fn rate(&self, value: f64, rest: f64) -> f64 {
        self.jacobian * value + rest
    }

    #[inline(always)]
    fn rest_change(&self, value: f64, rest: f64) -> f64 {
        // With a constant kernel the second factor is 0, and `times` then does not wait for `rest`.
        self.rest_by_value * value + times(self.rest_by_rest, rest)
    }

    /// `F` at each node, given the values at all.
    fn rates(&self, values: &[f64], forcing: f64) -> Vec<f64> {
        let mut rest = self.first_rest(values[0], forcing);
        let mut rates = vec![0.0; values.len()];
        for (rate, &value) in rates.iter_mut().zip(values) {
            *rate = self.rate(value, rest);
            rest += self.rest_change(value, rest);
        }
        rates
    }

    /// `1 − weight·J` for the step that ends at `node`.
    #[inline(always)]
    fn iteration_matrix(&self, node: usize) -> f64 {
        1.0 - self.step.weight(node) * self.jacobian
    }

    /// Whether a starting step or a regular one has no solution.
    fn is_singular(&self) -> bool {
        (1..=self.step.steps()).any(|node| !is_regular(self.iteration_matrix(node), 1.0))
    }

    /// What the step from `node` adds to the place `row` of the state, if that is 1 at the place
    /// `column` and 0 elsewhere. Unlike the new state, the change keeps its digits when `h` is tiny.
    fn change_entry(&self, node: usize, row: usize, column: usize) -> f64 {
        let unit = |place: usize| f64::from(place == column);
        let rate = self.rate(unit(VALUE), unit(REST));
        let rest_change = self.rest_change(unit(VALUE), unit(REST));
        let mut pending: Vec<f64> = (FIRST_PENDING..=self.step.steps()).map(unit).collect();
        let equation = self.step.depart(node, unit(VALUE), rate, &mut pending);
        match row {
            // The equation is linear, so one Newton correction from the old value solves it.
            VALUE => equation.change(rate + rest_change) / self.iteration_matrix(node + 1),
            REST => rest_change,
            _ => pending[row - FIRST_PENDING] - unit(row),
        }
    }

    /// All those entries, for a state of `SIZE` numbers.
    fn change_matrix<const SIZE: usize>(&self, node: usize) -> [[f64; SIZE]; SIZE] {
        array::from_fn(|row| array::from_fn(|column| self.change_entry(node, row, column)))
    }

    /// Every `stride`-th value of a run, by a formula with at most one starting step.
    fn run<const SIZE: usize>(
        &self,
        scheme: &Scheme,
        first: f64,
        forcing: f64,
        stride: usize,
    ) -> Vec<f64> {
        let regular = self.change_matrix::<SIZE>(1);
        let mut change = if SIZE == FIRST_PENDING { regular } else { self.change_matrix(0) };
        let mut state = [0.0; SIZE];
        state[VALUE] = first;
        state[REST] = self.first_rest(first, forcing);

        let mut values = vec![0.0; scheme.grid.steps / stride + 1];
        values[0] = first;
        for kept in &mut values[1..] {
            for _ in 0..stride {
                state = array::from_fn(|row| state[row] + dot(&change[row], &state));
                state[VALUE] = scheme.round(state[VALUE]);
                change = regular;
            }
            *kept = state[VALUE];
        }
        values
    }
}
