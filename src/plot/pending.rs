//! What a picture leaves out while a slider is dragged, so that it can follow the hand.

use super::curves::{Curve, Sequence};
use crate::analysis::Setup;

/// The guaranteed bound takes up to ten times as long as its run. So it waits unless this many such
/// runs would be quick together.
const QUICK_RUNS_FOR_BOUND: usize = 16;

/// The same for the local errors, on which the verdict rests too. They take as long as the run again.
/// Both numbers were set so that the benchmark's drags keep up.
const QUICK_RUNS_FOR_LOCAL_ERRORS: usize = 2;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pending {
    Nothing,
    GuaranteedBound,
    /// All but the solution and its global error.
    Analysis,
}

impl Pending {
    pub fn during_drag(setup: &Setup) -> Self {
        let steps = setup.scheme.grid.steps;
        if steps > setup.problem.quick_steps / QUICK_RUNS_FOR_LOCAL_ERRORS {
            Self::Analysis
        } else if steps > setup.problem.quick_steps / QUICK_RUNS_FOR_BOUND {
            Self::GuaranteedBound
        } else {
            Self::Nothing
        }
    }

    pub fn includes(self, curve: &Curve) -> bool {
        match curve.sequence {
            Sequence::W | Sequence::Y | Sequence::GlobalError => false,
            Sequence::GuaranteedBound => self != Self::Nothing,
            _ => self == Self::Analysis,
        }
    }
}
