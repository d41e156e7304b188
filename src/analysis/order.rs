//! How the largest errors fall as the step is halved again and again.

use super::truth::Truth;
use super::{Analysis, Setup, Stability, Verdict, bounds};
use crate::number::largest;
use crate::solver::{Grid, Method, Scheme};

/// Runs over the whole interval with 2, 4, 8 … steps. It does not depend on the scenario's `h`.
pub(crate) struct OrderStudy {
    /// The step sizes, falling.
    pub steps: Vec<f64>,
    /// For the explicit and the implicit method.
    pub errors: [Errors; 2],
    /// The paper's rounding term `(μ/hL)·(e^{L(xf − x₀)} − 1)`, for the scenario's method.
    pub rounding: Vec<f64>,
}

/// One value for each step size. NaN where a run ended early or has no such error.
#[derive(Default)]
pub(crate) struct Errors {
    pub global: Vec<f64>,
    pub local: Vec<f64>,
    /// Whether each run was seen to be unstable.
    pub unstable: Vec<bool>,
}

impl OrderStudy {
    pub fn new(setup: &Setup) -> Self {
        let start = setup.scheme.grid.start;
        let halvings = (setup.quick_steps >> (setup.richardson - 1)).max(32).ilog2();
        let at = |level: u32, method| {
            let grid = Grid::spanning(start, setup.end, 1 << level);
            Setup { scheme: Scheme { grid, method, ..setup.scheme }, ..setup.clone() }
        };
        let truth = Truth::of(&at(halvings, Method::Explicit));
        let mut study =
            Self { steps: Vec::new(), errors: Default::default(), rounding: Vec::new() };
        for level in 1..=halvings {
            for method in Method::BOTH {
                let run = at(level, method);
                let analysis = (!is_singular(&run))
                    .then(|| Analysis::against(truth.thinned(1 << (halvings - level)), run));
                let complete = analysis.as_ref().filter(|analysis| analysis.reach > 1 << level);
                let errors = &mut study.errors[method as usize];
                errors.global.push(complete.map_or(f64::NAN, |run| largest(run.global_error())));
                errors
                    .local
                    .push(complete.and_then(Analysis::local_error).map_or(f64::NAN, largest));
                errors
                    .unstable
                    .push(analysis.as_ref().is_some_and(|run| Verdict::of(run).is_unstable()));
                if method == setup.scheme.method {
                    study.rounding.push(complete.map_or(f64::NAN, rounding_term));
                }
            }
            study.steps.push(at(level, Method::Explicit).scheme.grid.h);
        }
        study
    }
}

fn is_singular(setup: &Setup) -> bool {
    let Scheme { grid, method, .. } = setup.scheme;
    let singular =
        |&equation| Stability::new(equation, method, grid.h).singular_step(setup.richardson);
    setup.test_equation().and_then(singular).is_some()
}

fn rounding_term(run: &Analysis) -> f64 {
    let scheme = run.setup.scheme;
    let rounding = scheme.unit_roundoff() * largest(run.y());
    bounds::accumulated(
        rounding,
        scheme.grid.h,
        run.growth_rate(),
        scheme.grid.end() - scheme.grid.start,
    )
}

/// How many halvings a slope is fitted over.
const FIT_HALVINGS: usize = 2;

/// The observed order, from errors at halving steps: the mean slope over the straightest falling
/// stretch. That leaves out both instability and rounding. `None` if no stretch is straight.
pub(crate) fn fit(errors: &[f64]) -> Option<f64> {
    let slopes: Vec<f64> = errors.windows(2).map(|pair| (pair[0] / pair[1]).log2()).collect();
    let falling = |stretch: &&[f64]| stretch.iter().all(|slope| *slope > 0.3 && slope.is_finite());
    let mut best = (0.25, None);
    for stretch in slopes.windows(FIT_HALVINGS).filter(falling) {
        let mean = stretch.iter().sum::<f64>() / FIT_HALVINGS as f64;
        let spread =
            stretch.iter().fold(0.0, |most: f64, slope| most.max((slope / mean - 1.0).abs()));
        if spread < best.0 {
            best = (spread, Some(mean));
        }
    }
    best.1
}
