//! What the solver sees of an equation.

mod closures;
mod system;
mod test_equation;
pub(crate) mod typed;

pub use closures::Closures;
pub(crate) use system::{Fade, Formulas, Function, History, Integral, Kernel, System};
pub(crate) use test_equation::{Roots, TestEquation};

use std::ops::Range;

/// An equation with its initial values. The test equation has a fast path at every stage, which
/// the tests check against the general one.
pub(crate) enum Problem {
    Test(TestEquation),
    General(System),
}

/// A closed form for some of a system's unknowns.
pub(crate) struct Exact {
    pub unknowns: Range<usize>,
    /// Fills in those unknowns at `x`, followed by the derivative of the last. Each unknown but
    /// the first is the derivative of the one before.
    pub evaluate: Box<Evaluate>,
}

type Evaluate = dyn Fn(f64, &mut [f64]);
