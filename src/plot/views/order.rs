//! The largest errors against the step, for two rules or more. Both axes are logarithmic, so errors of
//! order p lie on a line of slope p.

use super::{View, no_true_solution, rival_pen};
use crate::algebra::largest_finite;
use crate::analysis::{Analysis, OrderStudy, RuleErrors, observed_order};
use crate::number::show;
use crate::plot::axis::{Axis, Scale};
use crate::plot::figure::{Figure, Pen, Stroke};
use crate::plot::geometry::{Extent, Point, vertical_line};
use crate::plot::palette::Ink;

const ROUNDING: Pen = Pen::new(Ink::Green, Stroke::DashDot);
const CURRENT_STEP: Pen = Pen::new(Ink::Text, Stroke::ShortDash).weight(0.7);

/// The axis ends this many decades above the largest error of a stable run. That of an unstable run
/// can be hundreds more, and would flatten the rest.
const HEADROOM_DECADES: f64 = 3.0;

/// How one rule is drawn.
struct RuleStyle {
    pen: Pen,
    marker: Stroke,
    /// Where its unstable steps are labelled, as a fraction of the plot's height.
    label_height: f64,
}

impl RuleStyle {
    /// For the rule with this place among `count`. More than two have the colours of the other plots.
    fn new(index: usize, count: usize) -> Self {
        let (pen, marker, label_height) = match index {
            0 => (Pen::new(Ink::Red, Stroke::Solid), Stroke::Dots, 0.1),
            _ if count == PAIR => (Pen::new(Ink::Blue, Stroke::Solid), Stroke::Rings, 0.22),
            _ => (rival_pen(index - 1), Stroke::Rings, 0.22),
        };
        Self { pen, marker, label_height }
    }
}

/// With more rules than this, only the first shows its local errors and its unstable steps. Those of
/// all would be a tangle.
const PAIR: usize = 2;

pub(super) fn figure(analysis: &Analysis, view: &View) -> Figure {
    if let Some(study) = view.order_study {
        return study_figure(study, analysis);
    }
    match OrderStudy::new(&analysis.setup, &[]) {
        Some(study) => study_figure(&study, analysis),
        None => no_true_solution(),
    }
}

fn study_figure(study: &OrderStudy, analysis: &Analysis) -> Figure {
    let setup = &analysis.setup;
    let h = setup.scheme.grid.h;
    let coarsest = study.steps[0];
    let finest = study.steps[study.steps.len() - 1];
    let steps = Extent::new(finest.log10(), coarsest.log10()).including(h.log10());
    let mut figure = Figure::new(
        "Order of the errors",
        Axis::new("step h", Scale::Log, steps.widened(0.15)),
        Axis::around("largest error", Scale::Log, y_extent(study)),
    );

    if study.end < setup.problem.end {
        figure.summary = format!(
            "These runs end at {} = {}, before the true solution does. ",
            setup.problem.labels.variable,
            show(study.end, 3)
        );
        figure.caption.push(figure.summary.clone());
    }
    let count = study.rules.len();
    let detailed = if count == PAIR { PAIR } else { 1 };
    for (index, errors) in study.rules[..detailed].iter().enumerate() {
        shade_unstable_steps(&mut figure, errors, &RuleStyle::new(index, count));
    }
    for (index, errors) in study.rules.iter().enumerate() {
        let style = RuleStyle::new(index, count);
        let name = errors.formula.name();
        add_errors(&mut figure, study, &errors.global, &format!("Global, {name}"), &style);
        if index < detailed {
            let dashed = RuleStyle { pen: Pen { stroke: Stroke::LongDash, ..style.pen }, ..style };
            add_errors(&mut figure, study, &errors.local, &format!("Local, {name}"), &dashed);
        }
    }
    for errors in study.rules.iter().filter(|errors| any_finite(&errors.rounding)) {
        let name = format!("Rounding at its worst, {} bits", setup.scheme.bits);
        figure.add_named_path(ROUNDING, &name, points(study, &errors.rounding));
    }
    let mut name = format!("Now: h = {}", show(h, 4));
    // The error of a run that ends early, or that goes on beyond the others, does not compare with theirs.
    if analysis.reach > setup.scheme.grid.steps && study.end >= setup.problem.end {
        name += &format!(", error {}", show(largest_finite(analysis.global_error()), 2));
    }
    figure.add_named_path(CURRENT_STEP, &name, vertical_line(h.log10()));
    figure
}

/// One error for each step of the study, as a line from left to right.
fn points(study: &OrderStudy, errors: &[f64]) -> Vec<Point> {
    let from_finest = study.steps.iter().zip(errors).rev();
    from_finest.map(|(h, error)| Point::new(h.log10(), error.log10())).collect()
}

fn any_finite(errors: &[f64]) -> bool {
    errors.iter().any(|error| error.is_finite())
}

/// All the errors, up to [`HEADROOM_DECADES`] above those of the stable runs.
fn y_extent(study: &OrderStudy) -> Extent {
    let mut of_all = Extent::EMPTY;
    let mut of_stable = Extent::EMPTY;
    for errors in &study.rules {
        of_all = of_all.union(Extent::of_heights(&points(study, &errors.global)));
        of_all = of_all.union(Extent::of_heights(&points(study, &errors.local)));
        for (&h, error) in study.steps.iter().zip(&errors.global) {
            let is_unstable = unstable_steps(errors).any(|steps| steps.contains(h));
            if !is_unstable && error.log10().is_finite() {
                of_stable = of_stable.including(error.log10());
            }
        }
    }
    if !of_stable.is_empty() {
        of_all.high = of_all.high.min(of_stable.high + HEADROOM_DECADES);
    }
    of_all
}

fn unstable_steps(errors: &RuleErrors) -> impl Iterator<Item = Extent> {
    errors.unstable.iter().map(|&[from, to]| Extent::new(from, to))
}

/// Draws one error for each step of the study, with the observed order in the legend.
fn add_errors(
    figure: &mut Figure,
    study: &OrderStudy,
    errors: &[f64],
    name: &str,
    style: &RuleStyle,
) {
    if !any_finite(errors) {
        return;
    }
    let name = match observed_order(errors) {
        Some(order) => format!("{name}: slope {}", show(order, 3)),
        None => format!("{name}: no steady slope"),
    };
    let line = points(study, errors);
    figure.add_path(Pen::new(style.pen.ink, style.marker).weight(1.2), line.clone());
    figure.add_named_path(style.pen.weight(0.8), &name, line);
    figure.summary += &format!("{name}. ");
}

/// Shades each range of steps at which a rule is unstable, and labels the first.
fn shade_unstable_steps(figure: &mut Figure, errors: &RuleErrors, style: &RuleStyle) {
    let name = errors.formula.name();
    for (index, steps) in unstable_steps(errors).enumerate() {
        let band = Extent::new(steps.low.log10(), steps.high.log10());
        figure.add_band(style.pen.ink, 0.09, band);
        // A band is opaque, and would hide the other rule's label.
        figure.send_last_to_back();
        if index == 0 {
            let at = Point::new(band.middle(), figure.y.range.at(style.label_height));
            figure.add_label(style.pen.ink, &format!("{name} unstable"), at);
        }
        figure.summary += &format!(
            "The {name} method is unstable from about h = {} to {}. ",
            show(steps.low, 2),
            show(steps.high, 2)
        );
    }
}
