//! Richardson extrapolation: runs with `h, h/2, h/4 …` combined to cancel the error's terms in
//! `h, h² …`. See Hairer, Nørsett and Wanner, *Solving ODEs I*, §II.9.

use super::scheme::Scheme;
use super::solution::{Solution, Stop, StopCause};

/// Makes `count` runs, each with half the step of the one before, and combines them on the grid of `scheme`.
///
/// `run(fine, stride)` solves with the scheme `fine`, and keeps every `stride`-th node.
pub(crate) fn extrapolate(
    scheme: &Scheme,
    count: u32,
    run: impl Fn(&Scheme, usize) -> Solution,
) -> Solution {
    if count == 1 {
        return run(scheme, 1);
    }
    let strides = (0..count).map(|level| 1 << level);
    let runs: Vec<Solution> = strides.map(|stride| run(&scheme.refined(stride), stride)).collect();
    combine(&runs, scheme)
}

/// Combines runs that all hold values at the scheme's own nodes, coarsest first.
fn combine(runs: &[Solution], scheme: &Scheme) -> Solution {
    let weights = weights(runs.len());
    let mut values = runs[0].values.clone();
    // The first row is the initial values, which are never rounded.
    let first_computed = values.width();
    for (index, value) in values.entries_mut().iter_mut().enumerate().skip(first_computed) {
        *value = scheme.round(weighted_sum(&weights, |run| runs[run].values.entries()[index]));
    }

    let reach = values.finite_rows();
    values.cut(reach);
    let stop = (reach <= scheme.grid.steps)
        .then(|| Stop { x: scheme.grid.x(reach), cause: cause_of_stop(runs, reach) });
    Solution::new(scheme.grid, values, stop)
}

/// Why the combination has no value at `node`: a run stopped there, or else the sum overflowed.
fn cause_of_stop(runs: &[Solution], node: usize) -> StopCause {
    let stopped = runs.iter().find(|run| run.values.finite_rows() == node);
    stopped.and_then(|run| run.stop).map_or(StopCause::Overflow, |stop| stop.cause)
}

/// The weight of each run, coarsest first: its Lagrange polynomial in the step size, evaluated at 0.
/// For two runs they are −1 and 2.
fn weights(count: usize) -> Vec<f64> {
    let step_sizes: Vec<f64> = (0..count).map(|run| 1.0 / f64::from(1 << run)).collect();
    let weight = |run: usize| {
        let others = (0..count).filter(|&other| other != run);
        others.map(|other| 1.0 / (1.0 - step_sizes[run] / step_sizes[other])).product()
    };
    (0..count).map(weight).collect()
}

/// The weights add up to 1, so the sum is taken as a correction to the finest run. Values on which
/// all runs agree then stay exact.
fn weighted_sum(weights: &[f64], value_of_run: impl Fn(usize) -> f64) -> f64 {
    let last = weights.len() - 1;
    let finest = value_of_run(last);
    let correction: f64 = (0..last).map(|run| weights[run] * (value_of_run(run) - finest)).sum();
    finest + correction
}
