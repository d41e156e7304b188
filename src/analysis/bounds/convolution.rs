//! The guaranteed bound where `g[n, k]` depends on the lag `n − k` alone. One disturbance of each
//! unknown then gives all of `g`, and the bound is the convolution of `|g|` with the injected sizes.

use super::injected::InjectedErrors;
use crate::algebra::{
    Matrix,
    simd::{add_scaled, long_dot},
};
use crate::analysis::linearised::KernelUse;
use crate::analysis::propagation::Propagation;

/// Long lags are taken in blocks, which share their largest `|g|`. Each doubling of the lag has at
/// least this many blocks, so a block spans no more than about 3% of its lag.
const MIN_BLOCKS: usize = 32;

/// It has more, and a short run has a block for each lag, as far as this many multiplications allow.
const WORK_PER_DOUBLING: usize = 5_000_000;

/// The multiplications that a system's local errors may take, to be added up with their signs. That is
/// about a second. With more, the size of each unknown's term is taken, which is looser.
const MAX_SIGNED_WORK: f64 = 4e9;

/// What adding up the local errors with their signs takes: a sum over the unknowns for each pair of nodes.
pub(super) fn signed_work(unknowns: usize, steps: usize) -> f64 {
    unknowns as f64 * (steps as f64).powi(2) / 2.0
}

pub(super) fn bound(run: Propagation, injected: &InjectedErrors) -> Vec<f64> {
    let unknowns = injected.unknowns();
    let reach = run.paths.reach;
    let keeps_signs = unknowns > 1 && signed_work(unknowns, reach) <= MAX_SIGNED_WORK;
    // Errors injected while the formula or the quadrature is starting each have a response of their
    // own. That from the first regular node stands for all later ones.
    let first_regular = run.setup.scheme.first_regular_node();

    let mut linearised = run.linearised(KernelUse::Signed);
    let mut disturbances = Vec::new();
    disturbances.resize_with(first_regular, || linearised.disturbances(unknowns));
    // All have a row for each unknown, and a column for each node. A response is that to one start.
    let mut responses = vec![Matrix::zeros(unknowns, reach); first_regular];
    let mut sizes = Matrix::zeros(unknowns, reach);
    for node in run.nodes() {
        linearised.move_to(node);
        for i in 0..unknowns {
            sizes[i][node] = if keeps_signs {
                injected.rounding(&linearised, node, i)
            } else {
                injected.size(&linearised, node, i)
            };
            if node <= first_regular {
                disturbances[node - 1].incoming[i][i] = 1.0;
            }
        }
        for (response, disturbance) in responses.iter_mut().zip(&mut disturbances) {
            linearised.arrive(disturbance);
            for (i, &error) in disturbance.errors[run.setup.problem.component].iter().enumerate() {
                response[i][node] = if error.is_nan() { f64::INFINITY } else { error };
            }
            linearised.depart(disturbance);
        }
    }

    let mut bound = vec![0.0; reach];
    if keeps_signs {
        add_local_errors(&mut bound, &responses, injected.local);
    }
    for value in responses.iter_mut().flat_map(Matrix::entries_mut) {
        *value = value.abs();
    }
    for i in 0..unknowns {
        for start in 1..first_regular.min(reach) {
            let size = std::mem::take(&mut sizes[i][start]);
            add_scaled(&mut bound, size, &responses[start - 1][i]);
        }
        if reach > first_regular {
            let by_lag = &responses[first_regular - 1][i][first_regular..];
            add_convolution(&mut bound, by_lag, &mut sizes[i], WORK_PER_DOUBLING / unknowns);
        }
    }
    bound
}

/// Adds `Σₖ |g[n, k]·ε[k]|` to each `total[n]`. Within each product, the unknowns' terms may cancel.
/// Each term is then rounded by `EPSILON` of `|g·ε|`, which the allowance for rounding covers: that is
/// a multiple of `EPSILON` of the terms that `ε` is made of.
fn add_local_errors(total: &mut [f64], responses: &[Matrix], local: &Matrix) {
    let by_node: Vec<Matrix> = responses.iter().map(Matrix::transposed).collect();
    let reach = total.len();
    for start in 1..reach {
        let own_start = start.min(responses.len());
        let response = &by_node[own_start - 1];
        for (lag, sum) in total[start..].iter_mut().enumerate() {
            *sum += long_dot(&response[own_start + lag], &local[start]).abs();
        }
    }
}

/// Adds at least `Σ g[lag]·sizes[n − lag]` to each `total[n]`, and uses up `sizes`.
/// No number is negative, so nothing cancels. `work` is its share of [`WORK_PER_DOUBLING`].
fn add_convolution(total: &mut [f64], g: &[f64], sizes: &mut [f64], work: usize) {
    let blocks = MIN_BLOCKS.max(work / total.len());
    let mut lag = 0;
    // `sizes[k]` is the sum of this many of the original sizes, ending at `k`.
    let mut width = 1;
    while lag < g.len() {
        if lag >= 2 * width * blocks {
            for k in (width..sizes.len()).rev() {
                sizes[k] += sizes[k - width];
            }
            width *= 2;
        }
        let largest = g[lag..].iter().take(width).copied().fold(0.0, f64::max);
        // Nothing is injected at the first node.
        add_scaled(&mut total[lag + 1..], largest, &sizes[1..]);
        lag += width;
    }
}
