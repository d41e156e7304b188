//! What the solver sees of an equation.

mod system;

pub(crate) use system::{Fade, Function, History, Integral, Kernel, System};
