//! Every sequence that can be drawn against `x`: its names, its meaning and its pen.
//!
//! The plots, the legends, the table, the CSV file and the JavaScript result all read [`CURVES`].

use super::Plot;
use super::figure::{Pen, Stroke};
use super::palette::Ink;
use crate::analysis::Analysis;
use crate::solver::{Quadrature, Rule};

/// A name in a legend or on an axis lists up to this many unknowns.
pub(super) const MAX_NAMED_UNKNOWNS: usize = 3;

/// Identifies a row of [`CURVES`], whose `about` says what it is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sequence {
    GlobalError,
    Coefficient,
    FittedBound,
    GeometricBound,
    ExponentialBound,
    GuaranteedBound,
    LocalError,
    RecoveredLocalError,
    DerivativeError,
    QuadratureError,
    CarriedError,
    W,
    Y,
}

impl Sequence {
    /// The variants are in the order of the rows.
    pub fn curve(self) -> &'static Curve {
        &CURVES[self as usize]
    }
}

/// What a run must have for a sequence to be defined.
#[derive(Clone, Copy)]
enum CurveRequirement {
    Nothing,
    /// Steps of one rule, and not a combination of several runs.
    NoExtrapolation,
    /// The paper's factor α, which takes one error to the next.
    AmplificationFactor,
    /// No extrapolation, and a derivative that the rule replaces by a difference.
    DifferenceFormula,
}

pub(crate) struct Curve {
    pub sequence: Sequence,
    /// Its name in links, in CSV files and in the JavaScript result.
    pub key: &'static str,
    /// Whether it is shown if a link lists no curves. Changing this would change old links.
    pub is_default: bool,
    requires: CurveRequirement,
    pub plot: Plot,
    /// Empty if it has none. What follows a `^` is a superscript.
    symbol: &'static str,
    name: &'static str,
    /// The explanation in the page's legend.
    pub about: &'static str,
    pen: Pen,
    /// Whether it is a bound on the size of the global error.
    pub is_bound: bool,
    /// Its value at each node.
    pub values: fn(&Analysis) -> Option<&[f64]>,
}

impl Curve {
    /// Its name, as it fits this run.
    pub fn name_in(&self, analysis: &Analysis) -> String {
        let problem = &analysis.setup.problem;
        let is_euler =
            matches!(analysis.setup.scheme.formula.rule, Rule::Explicit | Rule::Implicit);
        match self.sequence {
            Sequence::W => self.name_for(analysis, &[problem.component]),
            Sequence::Y => self.name_for(analysis, &problem.drawn_unknowns()),
            Sequence::DerivativeError if !is_euler => "Rule's part".into(),
            Sequence::QuadratureError
                if analysis.setup.scheme.quadrature == Quadrature::Gregory =>
            {
                "Gregory part".into()
            }
            _ => self.name.into(),
        }
    }

    /// The name of a solution, for some of the unknowns: such as "True p, q (reference)".
    pub fn name_for(&self, analysis: &Analysis, unknowns: &[usize]) -> String {
        let labels = &analysis.setup.problem.labels;
        let mut name = String::from(self.name);
        if !has_only_y(analysis) && unknowns.len() <= MAX_NAMED_UNKNOWNS {
            let names: Vec<&str> = unknowns.iter().map(|&i| labels.unknowns[i].as_str()).collect();
            name += &format!(" {}", names.join(", "));
        }
        if self.sequence == Sequence::Y && analysis.reference_error().is_some() {
            name += " (reference)";
        }
        name
    }

    /// Its symbol in this run. The paper's `w` and `y` would clash with a user's own names.
    pub fn symbol_in(&self, analysis: &Analysis) -> &'static str {
        if self.plot == Plot::Solution && !has_only_y(analysis) { "" } else { self.symbol }
    }

    /// Whether it is what its plot is named for, and so is drawn for compared rules too.
    pub fn is_main(&self) -> bool {
        use Sequence::{GlobalError, LocalError, RecoveredLocalError, W};
        matches!(self.sequence, GlobalError | LocalError | RecoveredLocalError | W)
    }

    /// Its pen in this run. The recovered local error is drawn as rings on the local error's line.
    /// An extrapolated run has no such line, so there it becomes a line itself.
    pub fn pen_in(&self, analysis: &Analysis) -> Pen {
        if self.sequence == Sequence::RecoveredLocalError && !analysis.setup.is_plain() {
            Pen { stroke: Stroke::Solid, ..self.pen }
        } else {
            self.pen
        }
    }

    /// Why this run has no such sequence, in words for the legend. `None` if it has.
    pub fn why_missing(&self, analysis: &Analysis) -> Option<&'static str> {
        use CurveRequirement::{AmplificationFactor, DifferenceFormula, NoExtrapolation};
        let setup = &analysis.setup;
        match self.requires {
            NoExtrapolation | DifferenceFormula if !setup.is_plain() => {
                Some("An extrapolated solution has no single step rule, and so has none.")
            }
            AmplificationFactor if !setup.has_amplification_factor() => {
                Some("It rests on the paper's factor α, which only a one-step rule for y′ has.")
            }
            DifferenceFormula if setup.problem.system.has_integral_equation() => {
                Some("Here no derivative is replaced by a difference, so ε has no such parts.")
            }
            DifferenceFormula if setup.has_unsplit_stages() => {
                Some("With stages, ε is split only where every kernel separates.")
            }
            _ => None,
        }
    }

    /// This curve, and those that it replaces because the run lacks them. For example, a multistep
    /// rule has no fitted bound, so a link that asks for it gets the guaranteed bound.
    pub fn with_replaced(&self, analysis: &Analysis) -> impl Iterator<Item = &'static Self> {
        let can_replace: &[Sequence] = match self.sequence {
            Sequence::RecoveredLocalError => &[Sequence::LocalError],
            Sequence::GuaranteedBound => &[Sequence::FittedBound, Sequence::GeometricBound],
            _ => &[],
        };
        let replaces = move |other: &Self| {
            can_replace.contains(&other.sequence) && other.why_missing(analysis).is_some()
        };
        CURVES.iter().filter(move |other| other.sequence == self.sequence || replaces(other))
    }
}

/// Whether the user's only unknown is called y, as the paper's is.
fn has_only_y(analysis: &Analysis) -> bool {
    analysis.setup.problem.labels.named_unknowns() == ["y"]
}

/// In the order of the legends. Each plot's main curve is the first of its rows.
pub(crate) static CURVES: [Curve; 13] = [
    Curve {
        sequence: Sequence::GlobalError,
        key: "globalError",
        is_default: true,
        requires: CurveRequirement::Nothing,
        plot: Plot::GlobalError,
        symbol: "Δ",
        name: "Global error",
        about: "The computed solution minus the true one.",
        pen: Pen::new(Ink::Red, Stroke::Solid).weight(1.15),
        is_bound: false,
        values: |run| Some(run.global_error()),
    },
    Curve {
        sequence: Sequence::Coefficient,
        key: "coefficient",
        is_default: true,
        requires: CurveRequirement::AmplificationFactor,
        plot: Plot::GlobalError,
        symbol: "C",
        name: "Coefficient",
        about: "The error divided by the shape exp(Lx) − 1 that the paper predicts. Its largest size fixes U.",
        pen: Pen::new(Ink::Blue, Stroke::Dots),
        is_bound: false,
        values: |run| Some(run.coefficient()),
    },
    Curve {
        sequence: Sequence::FittedBound,
        key: "fittedBound",
        is_default: true,
        requires: CurveRequirement::AmplificationFactor,
        plot: Plot::GlobalError,
        symbol: "U",
        name: "Fitted bound",
        about: "The paper's curve. It is fitted to the error, so it cannot fail and proves nothing: it shows the shape.",
        pen: Pen::new(Ink::Text, Stroke::LongDash).weight(0.85),
        is_bound: true,
        values: |run| Some(run.fitted_bound()),
    },
    Curve {
        sequence: Sequence::GeometricBound,
        key: "geometricBound",
        is_default: false,
        requires: CurveRequirement::AmplificationFactor,
        plot: Plot::GlobalError,
        symbol: "",
        name: "Geometric bound",
        about: "The paper's theorem. It always holds, but it needs the earlier global errors, so it predicts nothing.",
        pen: Pen::new(Ink::Purple, Stroke::DashDot),
        is_bound: true,
        values: |run| Some(run.geometric_bound()),
    },
    Curve {
        sequence: Sequence::ExponentialBound,
        key: "exponentialBound",
        is_default: false,
        requires: CurveRequirement::AmplificationFactor,
        plot: Plot::GlobalError,
        symbol: "",
        name: "Exponential form",
        about: "The geometric bound's limit for small hL and positive α. Elsewhere it can fall below the error.",
        pen: Pen::new(Ink::Orange, Stroke::ShortDash),
        is_bound: true,
        values: |run| Some(run.exponential_bound()),
    },
    Curve {
        sequence: Sequence::GuaranteedBound,
        key: "guaranteedBound",
        is_default: false,
        requires: CurveRequirement::NoExtrapolation,
        plot: Plot::GlobalError,
        symbol: "",
        name: "Guaranteed bound",
        about: "It adds up the local errors at their worst: a real prediction.",
        // Broad, so that it shows behind the error where the two coincide.
        pen: Pen::new(Ink::Green, Stroke::Solid).weight(2.0).opacity(0.45),
        is_bound: true,
        values: Analysis::guaranteed_bound,
    },
    Curve {
        sequence: Sequence::LocalError,
        key: "localError",
        is_default: true,
        requires: CurveRequirement::NoExtrapolation,
        plot: Plot::LocalError,
        symbol: "ε",
        name: "Local error",
        about: "What is left over in one step's equation when the true solution is put in. An explicit step misses the true value by just this.",
        pen: Pen::new(Ink::Green, Stroke::Solid).weight(1.15),
        is_bound: false,
        values: Analysis::local_error,
    },
    Curve {
        sequence: Sequence::RecoveredLocalError,
        key: "recoveredLocalError",
        is_default: false,
        requires: CurveRequirement::Nothing,
        plot: Plot::LocalError,
        symbol: "",
        name: "Recovered",
        about: "The local error worked out backwards from the global errors. It includes rounding, which huge errors magnify.",
        pen: Pen::new(Ink::Blue, Stroke::Rings),
        is_bound: false,
        values: |run| Some(run.recovered_local_error()),
    },
    Curve {
        sequence: Sequence::DerivativeError,
        key: "derivativeError",
        is_default: false,
        requires: CurveRequirement::DifferenceFormula,
        plot: Plot::LocalError,
        symbol: "ε^D",
        name: "Euler part",
        about: "The part of ε that comes from replacing the derivative by a difference. For Euler's methods it is of order h².",
        pen: Pen::new(Ink::Orange, Stroke::LongDash),
        is_bound: false,
        values: Analysis::derivative_error,
    },
    Curve {
        sequence: Sequence::QuadratureError,
        key: "quadratureError",
        is_default: false,
        requires: CurveRequirement::DifferenceFormula,
        plot: Plot::LocalError,
        symbol: "ε^Q",
        name: "Trapezium part",
        about: "The part of ε that comes from replacing the integral by a sum. It is of order h³ with trapezia, and h⁵ with Gregory's rule after the first steps.",
        pen: Pen::new(Ink::Purple, Stroke::ShortDash),
        is_bound: false,
        values: Analysis::quadrature_error,
    },
    Curve {
        sequence: Sequence::CarriedError,
        key: "carriedError",
        is_default: false,
        requires: CurveRequirement::AmplificationFactor,
        plot: Plot::LocalError,
        symbol: "ε̃",
        name: "With memory",
        about: "All that enters a step besides α times the previous error: the local error and the memory of older errors.",
        pen: Pen::new(Ink::Text, Stroke::DashDot).weight(0.85),
        is_bound: false,
        values: |run| Some(run.carried_error()),
    },
    Curve {
        sequence: Sequence::W,
        key: "w",
        is_default: true,
        requires: CurveRequirement::Nothing,
        plot: Plot::Solution,
        symbol: "w",
        name: "Computed",
        about: "The method's solution.",
        pen: Pen::new(Ink::Red, Stroke::Solid).weight(1.15),
        is_bound: false,
        values: |run| Some(run.w()),
    },
    Curve {
        sequence: Sequence::Y,
        key: "y",
        is_default: true,
        requires: CurveRequirement::Nothing,
        plot: Plot::Solution,
        symbol: "y",
        name: "True",
        about: "The true solution: a closed form, or else a reference from a far more accurate solver.",
        pen: Pen::new(Ink::Text, Stroke::LongDash).weight(0.85),
        is_bound: false,
        values: |run| Some(run.y()),
    },
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_sequence_finds_its_row() {
        assert!(CURVES.iter().all(|curve| curve.sequence.curve().key == curve.key));
    }
}
