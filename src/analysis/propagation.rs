//! How local errors become global ones: the error recurrence of one run, put to use.
//!
//! For a one-step rule, the paper writes that recurrence as
//!
//! ```text
//! Δ[n] = α[n−1]·Δ[n−1] + ε̃[n]      with      ε̃[n] = ε[n]/p + what the integrals keep of older errors
//! ```
//!
//! `α` is the amplification factor, and `p` is the iteration matrix. We call `ε̃` the carried error.

use super::linearised::{Disturbances, KernelUse, Linearised};
use super::path::Paths;
use super::setup::Setup;
use crate::algebra::{Matrix, copy_short, dot, times};

/// A run beside the true solution.
#[derive(Clone, Copy)]
pub(super) struct Propagation<'a> {
    pub setup: &'a Setup,
    pub paths: Paths<'a>,
}

/// One step of the recurrence, for the reported unknown: `Δ = fresh + inherited + memory`.
pub(crate) struct StepTerms {
    /// `ε/p`.
    pub fresh: f64,
    /// From the errors at the `k` nodes that the formula reads directly.
    pub inherited: f64,
    /// From all older ones, through the integrals.
    pub memory: f64,
}

impl<'a> Propagation<'a> {
    pub fn linearised(self, kernel_use: KernelUse) -> Linearised<'a> {
        let Setup { problem, scheme, .. } = self.setup;
        let progress = self.setup.progress("Slopes");
        Linearised::between(&problem.system, scheme, self.paths, kernel_use, &progress)
    }

    /// The nodes after the first that have a global error. Progress is reported as they are taken.
    pub fn nodes(self) -> impl Iterator<Item = usize> {
        let grid = self.setup.scheme.grid;
        let progress = self.setup.progress("Propagating errors");
        (1..self.paths.reach).inspect(move |&node| grid.report(node, &progress))
    }

    /// See [`Recovered::new`]. All that rests on `α` is NaN where the run has none.
    pub fn recover(self, global: &Matrix, kernel_use: KernelUse) -> Recovered {
        let mut recovered = self.setup.passes().recover(self, global, kernel_use);
        if !self.setup.has_amplification_factor() {
            recovered.carried.fill(f64::NAN);
            recovered.largest_carried = f64::NAN;
            recovered.largest_factor = f64::NAN;
            recovered.largest_drift = f64::NAN;
        }
        recovered
    }

    /// What the local errors at each node `k = 0..=node` add to the reported error at `node`.
    pub fn contributions(self, local: &Matrix, node: usize) -> Vec<f64> {
        let progress = self.setup.progress("Tracing errors");
        let mut contributions = vec![0.0; node + 1];
        let mut linearised = self.linearised(KernelUse::Signed);
        linearised.sweep_adjoint(node, self.setup.problem.component, |k, influences| {
            let of_unknowns = local[k].iter().zip(influences);
            contributions[k] =
                of_unknowns.map(|(&error, &influence)| times(error, influence)).sum();
            self.setup.scheme.grid.report(node - k, &progress);
        });
        contributions
    }

    /// The recurrence is linear, so each of the three terms can be followed as a disturbance of its own.
    pub fn step_terms(self, local: &Matrix, global: &Matrix, node: usize) -> StepTerms {
        const FRESH: usize = 0;
        const INHERITED: usize = 1;
        const MEMORY: usize = 2;

        let mut linearised = self.linearised(KernelUse::Signed);
        let mut terms = linearised.disturbances(3);
        for k in self.nodes().take(node - 1) {
            linearised.move_to(k);
            linearised.arrive(&mut terms);
            let is_read_directly = k + self.setup.scheme.formula.steps() >= node;
            let term = if is_read_directly { INHERITED } else { MEMORY };
            terms.errors.entries_mut().fill(0.0);
            for (i, &error) in global[k].iter().enumerate() {
                terms.errors[i][term] = error;
            }
            linearised.depart(&mut terms);
        }
        for (i, &error) in local[node].iter().enumerate() {
            terms.incoming[i][FRESH] = error;
        }
        linearised.move_to(node);
        linearised.arrive(&mut terms);
        let reported = &terms.errors[self.setup.problem.component];
        StepTerms {
            fresh: reported[FRESH],
            inherited: reported[INHERITED],
            memory: reported[MEMORY],
        }
    }
}

/// What the global errors of a run tell of its steps, when the recurrence is read backwards.
pub(super) struct Recovered {
    /// `ε` of every unknown. Unlike the direct local error, it includes rounding.
    pub local: Matrix,
    /// `ε̃` of the reported unknown.
    pub carried: Vec<f64>,
    /// `max|ε̃|`, over all unknowns.
    pub largest_carried: f64,
    /// The paper's `A = max|α|`. For a system, `|α|` is the largest sum of sizes along a row.
    pub largest_factor: f64,
    /// The paper's `hL`: the largest `α − 1`, or `|α| − 1` for a system.
    pub largest_drift: f64,
}

impl Recovered {
    /// Solves each step of the recurrence for its local error.
    ///
    /// `KernelUse::Recent` skips the long sums over the past. Then all is right but `local`.
    pub fn new(run: Propagation, global: &Matrix, kernel_use: KernelUse) -> Self {
        let unknowns = global.width();
        let mut recovered = Self {
            local: Matrix::filled(global.height(), unknowns, f64::NAN),
            carried: vec![f64::NAN; global.height()],
            largest_carried: 0.0,
            largest_factor: 0.0,
            largest_drift: f64::NAN,
        };
        recovered.local[0].fill(0.0);
        recovered.carried[0] = 0.0;

        let mut linearised = run.linearised(kernel_use);
        // What each error would be if its own step added nothing to the actual errors before it.
        let mut inherited = linearised.disturbances(1);
        // One step turns unit errors that have no past into the matrix α.
        let mut units = linearised.disturbances(unknowns);
        if run.paths.reach > 0 {
            linearised.move_to(0);
        }
        let Setup { problem, scheme, .. } = run.setup;
        let has_factor = run.setup.has_amplification_factor();
        // α reads the coefficients at both ends of its step, so it settles one node after they do.
        let last_new_factor = if problem.system.has_constant_jacobian() {
            scheme.first_regular_node() + 1
        } else {
            usize::MAX
        };
        for node in run.nodes() {
            let is_factor_new = has_factor && node <= last_new_factor;
            if is_factor_new {
                set_to_units(&mut units);
                linearised.depart(&mut units);
            }
            linearised.move_to(node);
            if is_factor_new {
                linearised.arrive(&mut units);
            }
            if has_factor {
                recovered.take_factor(&units.errors, global, node, problem.component);
            }

            // ε = p·(Δ − inherited)
            linearised.arrive(&mut inherited);
            let added = |j: usize| global[node][j] - inherited.errors[j][0];
            for (i, local) in recovered.local[node].iter_mut().enumerate() {
                let term = |j: usize| times(linearised.iteration_matrix(i, j), added(j));
                *local = linearised.columns_of_row(i).map(term).sum();
            }
            if kernel_use != KernelUse::Recent {
                copy_short(inherited.errors.entries_mut(), &global[node]);
                linearised.depart(&mut inherited);
            }
        }
        recovered
    }

    /// Takes in `α` of the step that ends at `node`.
    fn take_factor(&mut self, alpha: &Matrix, global: &Matrix, node: usize, reported: usize) {
        for i in 0..alpha.height() {
            let carried = global[node][i] - dot(&alpha[i], &global[node - 1]);
            if i == reported {
                self.carried[node] = carried;
            }
            if carried.is_finite() {
                self.largest_carried = self.largest_carried.max(carried.abs());
            }
            let row_size: f64 = alpha[i].iter().map(|entry| entry.abs()).sum();
            let signed_size = if alpha.height() == 1 { alpha[0][0] } else { row_size };
            self.largest_factor = self.largest_factor.max(row_size);
            self.largest_drift = self.largest_drift.max(signed_size - 1.0);
        }
    }
}

fn set_to_units(disturbances: &mut Disturbances) {
    disturbances.clear();
    for i in 0..disturbances.errors.height() {
        disturbances.errors[i][i] = 1.0;
    }
}
