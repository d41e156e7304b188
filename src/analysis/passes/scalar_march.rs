//! The run of Euler's explicit method on one unknown, with at most one running sum:
//!
//! ```text
//! y′ = F(x, y, I)      with      I = ∫ e^{a(x−t)}·k(t, y) dt
//! ```
//!
//! `F` and the source `k` may be any functions. It does just the arithmetic of `solver::march`, and so
//! gives the same bits. What it saves is the lists for any number of unknowns and integrals, whose
//! upkeep takes several times as long as a short formula does.

use super::{GeneralPasses, Passes};
use crate::algebra::{Matrix, times};
use crate::analysis::setup::Setup;
use crate::expr::Op;
use crate::problem::{Kind, System};
use crate::solver::{NodeWeights, Progress, Quadrature, Scheme, Solution, Step};

/// Has a quick [`Passes::run`]. Every other pass takes its general form.
#[derive(Clone, Copy)]
pub(super) struct ScalarMarch {
    /// `a`, or 0 without an integral.
    pub kernel_rate: f64,
}

impl ScalarMarch {
    /// `None` if the system has another form.
    pub fn of(system: &System) -> Option<Self> {
        let kernel_rate = match &system.integrals[..] {
            [] => 0.0,
            [integral] => {
                integral.separable().filter(|kernel| kernel.moments() == 1)?.constant_rate()?
            }
            _ => return None,
        };
        (system.kinds == [Kind::Differential]).then_some(Self { kernel_rate })
    }

    /// Every `stride`-th value. `None` if one is not finite.
    fn values(
        self,
        system: &System,
        scheme: &Scheme,
        stride: usize,
        progress: Progress,
    ) -> Option<Vec<f64>> {
        let grid = scheme.grid;
        // Every step is like the first, and reads one node.
        let term = Step::new(Kind::Differential, &scheme.formula, grid.h).term(1, 1);
        let mut rhs = system.rhs.evaluator();
        let mut sources = has_own_source(system).then(|| system.sources.evaluator());
        let mut sum = RunningSum::new(self.kernel_rate, grid.h);
        let argument_count = 1 + system.integrals.len();

        let mut w = system.initial[0];
        let mut values = vec![0.0; grid.steps / stride + 1];
        values[0] = w;
        let mut node = 0;
        for kept in &mut values[1..] {
            for _ in 0..stride {
                let x = grid.x(node);
                let source = sources.as_mut().map_or(w, |sources| sources.value(x, &[w]));
                let rate = rhs.value(x, &[w, sum.take(source)][..argument_count]);
                w = scheme.round(w + term.of(w, rate));
                node += 1;
                grid.report(node, progress);
            }
            if !w.is_finite() {
                return None;
            }
            *kept = w;
        }
        Some(values)
    }
}

impl Passes for ScalarMarch {
    /// A rule that is implicit or reads several nodes takes the general form. So does a run
    /// that stops, since that tells why.
    fn run(&self, setup: &Setup, scheme: &Scheme, stride: usize) -> Solution {
        if scheme.formula.is_one_step()
            && !scheme.formula.is_implicit()
            && let Some(values) =
                self.values(&setup.problem.system, scheme, stride, &setup.progress("Solving"))
        {
            let values = Matrix::from_rows(1, values);
            return Solution::new(scheme.grid.coarsened(stride), values, None);
        }
        GeneralPasses.run(setup, scheme, stride)
    }
}

/// Whether there is a source to evaluate. Most often it is just `y`.
fn has_own_source(system: &System) -> bool {
    match system.sources.expressions() {
        Some((graph, sources)) => sources.iter().any(|&id| graph.op(id) != Op::Argument(0)),
        None => !system.integrals.is_empty(),
    }
}

/// The trapezium sum for `I`, at one node after another.
struct RunningSum {
    /// `e^{ah} − 1`.
    growth: f64,
    /// The sum over the earlier nodes.
    history_term: f64,
    /// Of the next node, and of every node but the first.
    weights: Weights,
    later_weights: Weights,
}

/// Of one node: while the integral ends there, and afterwards.
#[derive(Clone, Copy)]
struct Weights {
    present: f64,
    past: f64,
}

impl RunningSum {
    fn new(kernel_rate: f64, h: f64) -> Self {
        let weights = NodeWeights::ordinary(Quadrature::Trapezium, h);
        Self {
            growth: (kernel_rate * h).exp_m1(),
            history_term: 0.0,
            weights: Weights { present: 0.0, past: weights.past(0) },
            later_weights: Weights { present: weights.present(1), past: weights.past(1) },
        }
    }

    /// Takes in the source at the next node, and gives the sum up to there.
    #[inline(always)]
    fn take(&mut self, source: f64) -> f64 {
        let sum = self.history_term + times(self.weights.present, source);
        self.history_term += self.weights.past * source;
        self.history_term += times(self.growth, self.history_term);
        self.weights = self.later_weights;
        sum
    }
}
