//! Where one step lands if every earlier node holds the true solution.
//!
//! The paper's local error `ε` is the residual of the step's equation at the true solution. An explicit
//! step misses the true value by just that. An implicit one solves its equation, and so misses it by
//! `ε/p`, where `p` is the iteration matrix. On a stiff equation that is far less.

use super::run::Analysis;
use crate::problem::Kind;
use crate::solver::{Grid, march};

/// How a step's gap is related to its local error.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum GapKind {
    /// The two are the same.
    LocalError,
    /// Solving the step's equation divides the local error by the iteration matrix.
    Implicit,
    /// The gap comes from the whole sum over the past. The local error is only what this step adds
    /// to that sum's error.
    WholeSum,
}

#[derive(Clone, Copy)]
pub(crate) struct Landing {
    /// The step's result less the true value, for the reported unknown.
    pub gap: f64,
    pub local_error: f64,
    pub kind: GapKind,
}

impl Analysis {
    /// Of the step to `node`, for `0 < node < reach`. `None` with extrapolation, and if that step has
    /// no solution.
    pub(crate) fn landing(&self, node: usize) -> Option<Landing> {
        let local_error = self.local_error()?[node];
        let kind = self.gap_kind(node);
        // Subtracting the true value would lose the digits of a tiny gap, so `ε` is taken where it can be.
        let gap = if kind == GapKind::LocalError {
            local_error
        } else {
            self.step_from_true_past(node) - self.y()[node]
        };
        gap.is_finite().then_some(Landing { gap, local_error, kind })
    }

    fn gap_kind(&self, node: usize) -> GapKind {
        let problem = &self.setup.problem;
        let formula = self.setup.scheme.formula.at(node);
        if problem.system.kinds[problem.component] == Kind::Integral {
            GapKind::WholeSum
        } else if formula.is_some_and(|formula| formula.is_implicit()) {
            GapKind::Implicit
        } else {
            GapKind::LocalError
        }
    }

    /// The solver's own result at `node`, in double precision. It is not finite if there is none.
    fn step_from_true_past(&self, node: usize) -> f64 {
        let grid = self.setup.scheme.grid;
        let setup = self.setup.plain_on(Grid { steps: node, ..grid });
        let past = setup.true_values(Grid { steps: node - 1, ..grid });
        let progress = setup.progress("Taking the step");
        let run = march(&setup.problem.system, &setup.scheme, &past, node, &progress);
        run.values[1][setup.problem.component]
    }
}
