//! What a run gives: values at the nodes and, if it ended early, why.

use super::{Grid, Matrix};
use crate::number::show;
use std::fmt;

/// A computed solution, without any analysis of its error.
pub struct Solution {
    pub(crate) grid: Grid,
    /// A row for each node, a column for each unknown. Rows from the stop on are not finite.
    pub(crate) values: Matrix,
    pub(crate) stop: Option<Stop>,
    /// The unknown that is reported.
    pub(crate) component: usize,
}

impl Solution {
    pub(crate) fn new(grid: Grid, values: Matrix, stop: Option<Stop>) -> Self {
        Self { grid, values, stop, component: 0 }
    }

    /// The nodes `x₀ + i·h`.
    pub fn x(&self) -> Vec<f64> {
        self.grid.nodes()
    }

    /// The computed values of the chosen unknown, one for each node.
    pub fn w(&self) -> Vec<f64> {
        self.values.column(self.component).into_owned()
    }

    /// Why the run ended early, if it did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }
}

/// Where and why a run ended early. Values from there on are not finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stop {
    pub(crate) x: f64,
    pub(crate) cause: Cause,
}

impl Stop {
    /// The first point without a value.
    pub fn x(&self) -> f64 {
        self.x
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cause {
    Overflow,
    /// The right-hand side left its domain.
    Undefined,
    Singular,
    NoRoot,
}

impl Cause {
    /// Why a right-hand side is not finite at these arguments. Huge ones overflow into NaN too.
    pub fn of_non_finite(arguments: &[f64], values: &[f64]) -> Self {
        let size = crate::number::largest(arguments);
        let infinite = arguments.iter().chain(values).any(|v| v.is_infinite());
        if size > 1e100 || (infinite && size > 100.0) { Self::Overflow } else { Self::Undefined }
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let why = match self.cause {
            Cause::Overflow => "the computed solution overflows",
            Cause::Undefined => "the step meets an undefined or infinite right-hand side",
            Cause::Singular => "the implicit step is singular there, so it has no solution",
            Cause::NoRoot => "Newton's method finds no solution of the implicit step",
        };
        write!(f, "The run stops at {}: {why}.", show(self.x, 6))
    }
}

impl std::error::Error for Stop {}
