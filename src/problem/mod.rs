//! What the solver sees of an equation: a `System`, made from text, closures or the paper's test equation.

mod closures;
mod factors;
mod integral;
mod kernel;
mod linear;
mod mapping;
mod point_kernel;
mod system;
mod test_equation;
pub(crate) mod typed;

pub use closures::Closures;
pub(crate) use factors::{FactorTable, PointPair};
pub(crate) use integral::{Exponential, Integral, Separable, Sinusoid, Weight};
pub(crate) use kernel::{Kernel, SampledKernel};
pub(crate) use mapping::{Evaluator, Linearity, Mapping, finite_or_zero};
pub(crate) use point_kernel::PointKernel;
pub(crate) use system::{ClosedForm, Jacobians, Kind, System};
pub(crate) use test_equation::TestEquation;
