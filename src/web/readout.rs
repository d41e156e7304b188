//! The numbers at single nodes, written out for the page: at the cursor, and as the parts of one
//! global error.

use crate::analysis::Analysis;
use crate::number::show;
use crate::plot::CURVES;
use serde::Serialize;

/// How the page names the pinned run, where it names another by its rule.
pub(super) const PINNED_RUN: &str = "pinned";

/// Nodes of two runs that are within this much of a step differ only by rounding.
const SAME_PLACE: f64 = 1e-6;

/// Where the node is.
pub(super) fn place_text(analysis: &Analysis, node: usize) -> String {
    let grid = analysis.setup.scheme.grid;
    let variable = &analysis.setup.problem.labels.variable;
    format!("{variable} = {}, node {node}", show(grid.x(node), 7))
}

/// The value of a curve at the node nearest to `x`, and where that is unless it is at `x`. It is a dash
/// if the run lacks the curve, or does not reach there.
pub(super) fn value_text(run: &Analysis, x: f64, curve_key: &str) -> String {
    let grid = run.setup.scheme.grid;
    let place = (x - grid.start) / grid.h;
    let node = place.round();
    let curve = CURVES.iter().find(|curve| curve.key == curve_key);
    let values = curve.and_then(|curve| (curve.values)(run)).filter(|_| node >= 0.0);
    let Some(&value) = values.and_then(|values| values.get(node as usize)) else {
        return "–".into();
    };
    if (place - node).abs() < SAME_PLACE {
        show(value, 5)
    } else {
        format!("{} at {}", show(value, 5), show(grid.x(node as usize), 7))
    }
}

/// The global error at one node as a sum: `total = fresh + inherited + memory`.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ErrorBreakdown {
    total: String,
    /// What this step itself gets wrong.
    fresh: String,
    /// What the rule carries over from the errors that its formula reads.
    inherited: String,
    inherited_name: &'static str,
    /// What older errors add through the integral.
    memory: String,
}

/// `node` is at least 1.
pub(super) fn error_breakdown(analysis: &Analysis, node: usize) -> ErrorBreakdown {
    let setup = &analysis.setup;
    let terms = analysis.step_terms(node);
    let errors = analysis.global_error();

    // With one unknown, the inherited part is written as the product α × previous error.
    let previous_error = errors[node - 1];
    let alpha = terms.inherited / previous_error;
    let is_product = setup.has_amplification_factor() && setup.problem.system.initial.len() == 1;
    let inherited = if is_product && alpha.is_finite() {
        format!("{} × {}", operand(alpha), operand(previous_error))
    } else {
        operand(terms.inherited)
    };
    let inherited_name = if setup.has_amplification_factor() {
        "α × previous error"
    } else if setup.scheme.formula.is_one_step() {
        "from the previous error"
    } else if setup.scheme.formula.steps() == 2 {
        "from the last two errors"
    } else {
        "from the last few errors"
    };
    ErrorBreakdown {
        total: show(errors[node], 5),
        fresh: operand(terms.fresh),
        inherited,
        inherited_name,
        memory: operand(terms.memory),
    }
}

/// A number that can follow `+` or `×`: in brackets if it is negative.
fn operand(value: f64) -> String {
    let text = show(value, 5);
    if value < 0.0 { format!("({text})") } else { text }
}
