//! Everything that is said about a run: its errors, their bounds, its stability and its order.
//!
//! Start with `run`, whose [`Analysis`] hands out each result, and computes it when first asked.
//!
//! | Question | Module |
//! |---|---|
//! | What is solved, and how? | `problem`, `setup`, and `caption` in words |
//! | What is the true solution? | `truth`, from a closed form or a `reference` |
//! | What does one step get wrong? | `local`, with `exact_stages` and `integrand` for the quadrature's part, and `landing` |
//! | How does that become the global error? | `linearised`, put to use in `propagation` |
//! | How large can it get? | `bounds` |
//! | Is the method stable? | `stability`, and `verdict` in one sentence. Both take sizes from `range` |
//! | How does all that change with `h`? | `order` and `amplification` |
//!
//! `passes` lets the simplest equations take a quicker way to the same results.

mod amplification;
mod bounds;
mod caption;
mod exact_stages;
mod integrand;
mod landing;
mod linearised;
mod local;
mod order;
mod passes;
mod path;
mod problem;
mod propagation;
mod range;
mod reference;
mod run;
mod setup;
mod stability;
#[cfg(test)]
mod test_rules;
mod truth;
mod verdict;

pub(crate) use amplification::AmplificationStudy;
pub(crate) use bounds::excess;
pub(crate) use landing::{GapKind, Landing};
pub(crate) use order::{OrderStudy, RuleErrors, observed_order};
pub(crate) use passes::PassChooser;
pub(crate) use problem::{Labels, Problem};
pub use run::Analysis;
pub(crate) use setup::{Setup, Watcher};
pub(crate) use stability::{
    AMPLIFICATION_CEILING, BOUNDARY_RADIUS, ErrorPattern, StabilityPlane, StabilityRegion,
};
pub use verdict::VerdictKind;
