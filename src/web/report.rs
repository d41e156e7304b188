//! What a worker tells the page. `www/core/protocol.d.ts` declares the same for TypeScript.

use super::legend::LegendItem;
use super::offers::Offers;
use super::readout::ErrorBreakdown;
use super::table::TablePage;
use crate::analysis::{Analysis, VerdictKind};
use crate::number::show;
use crate::plot::{Figure, Pending, Window, map_position, map_zoom};
use crate::scenario::Scenario;
use crate::solver::Rule;
use serde::{Serialize, Serializer};

/// The answer to a request for a view.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Report {
    verdict: VerdictText,
    pub warnings: Vec<String>,
    facts: Facts,
    /// The equation with its parameters, and how it is solved.
    caption: [String; 2],
    start: f64,
    end: f64,
    h: f64,
    steps: usize,
    /// How many nodes have a finite error.
    reach: usize,
    /// Whether the Jacobians are constant. If not, only a [`Survey`] has the critical step.
    has_roots: bool,
    /// Whether the region of absolute stability applies.
    has_region: bool,
    offers: Offers,
    critical_step: Option<f64>,
    /// `[x, y]` on the stability map.
    map_position: Option<[f64; 2]>,
    /// Whether the map can close in on its origin.
    is_near_origin: bool,
    /// Whether anything is pending.
    is_partial: bool,
    /// If a quicker run stands in, what to mark its pictures with.
    preview: Option<String>,
    pub pictures: Vec<Picture>,
    /// The node whose step or contributions are shown.
    pub node: Option<usize>,
    pub step: Option<ErrorBreakdown>,
    pub table: Option<TablePage>,
}

/// The results that are the same for every step.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Survey {
    pub critical_step: Option<f64>,
    pub pictures: Vec<Picture>,
}

#[derive(Serialize)]
struct VerdictText {
    headline: &'static str,
    tone: Tone,
    sentence: String,
}

/// What stands under the verdict.
#[derive(Serialize)]
struct Facts {
    /// The rule, and the number of steps.
    run: [String; 2],
    /// α, ρ, L and max|C|, as far as the run has them.
    numbers: Vec<String>,
    /// How good the true values are, unless they come from a closed form.
    reference: Option<String>,
}

/// Chooses the colour of the verdict.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Tone {
    Good,
    Caution,
    Bad,
    None,
}

impl Report {
    /// What every report says. The pictures and the table are added on request.
    pub fn of(scenario: &Scenario, analysis: &Analysis, pending: Pending) -> Self {
        let setup = &analysis.setup;
        let grid = setup.scheme.grid;
        Self {
            verdict: if pending == Pending::Analysis {
                pending_verdict()
            } else {
                verdict_text(analysis)
            },
            warnings: analysis.warnings(),
            facts: facts(analysis, pending),
            caption: setup.caption(),
            start: grid.start,
            end: Window::whole(setup).to,
            h: grid.h,
            steps: grid.steps,
            reach: analysis.reach,
            has_roots: setup.root_analysis().is_some(),
            has_region: setup.has_region(),
            offers: Offers::new(scenario, setup),
            critical_step: setup.quick_limit().critical_step_within(setup.problem.span()),
            map_position: map_position(setup).map(|position| [position.x, position.y]),
            is_near_origin: map_zoom(setup).is_some(),
            is_partial: pending != Pending::Nothing,
            preview: None,
            pictures: Vec::new(),
            node: None,
            step: None,
            table: None,
        }
    }

    /// A preview with a longer step also loses its verdict, which is not about the step asked for.
    pub fn mark_as_preview(&mut self, has_longer_step: bool) {
        let mut mark = String::from("Preview");
        if has_longer_step {
            mark += &format!(" with h = {}", show(self.h, 3));
            let sentence =
                format!("{mark}, which is quicker to draw. Let go to see your own step.");
            self.verdict = VerdictText { headline: "Preview", tone: Tone::None, sentence };
        }
        self.preview = Some(mark);
    }
}

fn verdict_text(analysis: &Analysis) -> VerdictText {
    let verdict = analysis.judge();
    let tone = if verdict.kind == VerdictKind::Unstable {
        Tone::Bad
    } else if verdict.is_good {
        Tone::Good
    } else {
        Tone::Caution
    };
    VerdictText { headline: verdict.kind.headline(), tone, sentence: verdict.sentence.clone() }
}

fn pending_verdict() -> VerdictText {
    let sentence =
        "Pending: the verdict, the local error and the bounds follow when the slider rests.";
    VerdictText { headline: "Pending", tone: Tone::None, sentence: sentence.into() }
}

fn facts(analysis: &Analysis, pending: Pending) -> Facts {
    let scheme = &analysis.setup.scheme;
    let title = scheme.formula.rule.row().title;
    let rule = match scheme.formula.rule {
        Rule::Explicit | Rule::Implicit => format!("{title} Euler"),
        Rule::Own => format!("{title} rule"),
        _ => title.into(),
    };
    let steps = if scheme.grid.steps == 1 { "step" } else { "steps" };
    let reference = analysis.reference_error();
    // They take a pass of their own, and only those of the test equation are on view during a drag.
    let are_numbers_pending = match pending {
        Pending::Nothing => false,
        Pending::GuaranteedBound => analysis.setup.problem.test_equation.is_none(),
        Pending::Analysis => true,
    };
    Facts {
        run: [format!("{rule},"), format!("N = {} {steps}", scheme.grid.steps)],
        numbers: if are_numbers_pending { Vec::new() } else { papers_numbers(analysis) },
        reference: reference.map(|error| format!("reference good to {}", show(error, 1))),
    }
}

fn papers_numbers(analysis: &Analysis) -> Vec<String> {
    let setup = &analysis.setup;
    let mut numbers = Vec::new();
    let mut add = |name: &str, value: f64, digits: usize| {
        numbers.push(format!("{name} = {}", show(value, digits)));
    };
    if let Some(drift) = setup.constant_drift() {
        add("α", 1.0 + drift, 5);
    }
    if let Some(radius) = analysis.spectral_radius() {
        add("ρ", radius, 6);
    }
    if setup.has_amplification_factor() {
        add("L", analysis.growth_rate(), 5);
        add("max|C|", analysis.max_coefficient(), 5);
    }
    numbers
}

/// A figure on its way to the main thread, with the parts that the page shows as HTML.
#[derive(Serialize)]
pub(super) struct Picture {
    name: String,
    /// The encoded figure. JavaScript only hands it on to `canvas`.
    #[serde(serialize_with = "as_uint8_array")]
    bytes: Vec<u8>,
    /// Left, right, bottom and top, in axis coordinates.
    ranges: [f64; 4],
    legend: Vec<LegendItem>,
    title: String,
    summary: String,
}

impl Picture {
    /// `None` if the figure cannot be encoded.
    pub fn new(name: &str, figure: Figure, legend: Vec<LegendItem>) -> Option<Self> {
        let x = figure.x.range;
        let y = figure.y.range;
        Some(Self {
            name: name.into(),
            bytes: postcard::to_allocvec(&figure).ok()?,
            ranges: [x.low, x.high, y.low, y.high],
            legend,
            title: figure.title,
            summary: figure.summary,
        })
    }
}

/// serde would otherwise make an `Array` with a number for each byte.
fn as_uint8_array<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(bytes)
}
