//! The guaranteed bound, and the choice of how to compute it.
//!
//! The global error is `Δ[n] = Σₖ g[n, k]·ε[k]`, where `g` is the response of the error recurrence to
//! one unit of local error. So `|Δ[n]| ≤ Σₖ |g[n, k]·ε[k]|`. The guaranteed bound is that sum with an
//! allowance for rounding in each `ε`, or something above it that is quicker to find. For a system,
//! `g·ε` is a sum over the unknowns, and some methods take the size of each of its terms.

use super::injected::InjectedErrors;
use super::two_roots::TwoRootStep;
use super::{convolution, direct, enclosure};
use crate::algebra::Matrix;
use crate::analysis::propagation::Propagation;
use crate::analysis::setup::Setup;
use crate::problem::Integral;

/// Covers rounding in the bound's own sums, where they do not cancel. That is about N·2⁻⁵³, or 2·10⁻¹⁰ for the longest run.
const MARGIN: f64 = 1e-8;

/// The multiplications that the direct sum may take. A run of 1,000 steps with one unknown is within it.
const MAX_DIRECT_WORK: f64 = 2e8;

/// The ways to the bound, for a run of `N` steps. `docs/performance.md` says what each one buys.
pub(in crate::analysis) enum BoundMethod {
    /// `g` is made of two geometric sequences. O(N).
    TwoRoots(TwoRootStep),
    /// All kernels separate, so the state has a fixed size and ellipsoids can enclose it. O(N).
    Enclosure,
    /// `g[n, k]` depends on `n − k` alone, and a kernel does not separate or the system is too large for
    /// ellipsoids. O(N log N), or O(N²) where a system's run is short enough.
    Convolution,
    /// Every `g[n, k]` is computed. O(N³).
    Direct,
    /// The run is too long for that. Ellipsoids enclose the rest, and the kernel is taken at its
    /// worst. This bound can be far above the sum.
    LooseEnclosure,
}

impl BoundMethod {
    /// The first of the methods that applies.
    pub fn choose(setup: &Setup) -> Self {
        let system = &setup.problem.system;
        if let Some(step) = setup.passes().two_root_step(&setup.scheme) {
            Self::TwoRoots(step)
        } else if !system.has_general_kernel() && !is_convolution_quicker(setup) {
            Self::Enclosure
        } else if system.is_time_invariant() {
            Self::Convolution
        } else if direct_work(setup) <= MAX_DIRECT_WORK {
            Self::Direct
        } else {
            Self::LooseEnclosure
        }
    }
}

/// A step of the enclosure takes about ten products of matrices of the state's size, which is at least
/// that of the formula's terms. Below a tenth of a second either method will do.
fn is_convolution_quicker(setup: &Setup) -> bool {
    const PRODUCTS: f64 = 10.0;
    const NOTICEABLE_WORK: f64 = 1e8;
    let Setup { problem, scheme, .. } = setup;
    let unknowns = problem.system.initial.len();
    let state_size = (unknowns * scheme.formula.steps()) as f64;
    let enclosure_work = PRODUCTS * state_size.powi(3) * scheme.grid.steps as f64;
    problem.system.is_time_invariant()
        && enclosure_work
            > NOTICEABLE_WORK.max(convolution::signed_work(unknowns, scheme.grid.steps))
}

/// Each of `N` disturbances for each unknown takes up to `N` steps, with a sum over up to `N` nodes
/// for each unknown that a kernel reads. On average that is a sixth of the product.
fn direct_work(setup: &Setup) -> f64 {
    let system = &setup.problem.system;
    let kernels = system.integrals.iter().filter_map(Integral::kernel);
    let sums: usize = kernels.map(|kernel| kernel.unknowns().len()).sum();
    let steps = setup.scheme.grid.steps as f64;
    (sums * system.initial.len()) as f64 * steps.powi(3) / 6.0
}

/// The bound at the nodes that the run reaches. It is not given the global errors, so it cannot read them.
pub(in crate::analysis) fn guaranteed(run: Propagation, local: &Matrix) -> Vec<f64> {
    let injected = InjectedErrors::new(run, local);
    let mut bound = match BoundMethod::choose(run.setup) {
        BoundMethod::TwoRoots(step) => {
            step.bound(&injected.into_scalar_sizes(step.iteration_matrix, run.paths.reach))
        }
        BoundMethod::Enclosure | BoundMethod::LooseEnclosure => enclosure::bound(run, &injected),
        BoundMethod::Convolution => convolution::bound(run, &injected),
        BoundMethod::Direct => direct::bound(run, &injected),
    };
    for value in &mut bound {
        // NaN comes from an overflow, as ∞ − ∞ or 0·∞.
        *value = if value.is_nan() { f64::INFINITY } else { *value * (1.0 + MARGIN) };
    }
    bound
}
