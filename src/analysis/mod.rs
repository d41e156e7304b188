//! Errors, propagation, bounds, stability and order.

mod bounds;
mod local;
mod order;
mod propagation;
mod reference;
mod run;
mod setup;
mod stability;
mod stencil;
mod truth;
mod verdict;

pub(crate) use bounds::excess;
pub(crate) use order::{Errors, OrderStudy, fit};
pub use run::Analysis;
pub(crate) use setup::{Labels, Setup, Watcher};
pub(crate) use stability::{Behaviour, Stability, amplification_roots, radius_margins};
pub(crate) use verdict::Verdict;
