//! The global or the local error against `x`.
//!
//! The hard part is the vertical range. A bound can be 10¹⁰⁰ times the error, and an axis that held
//! it would flatten all else. So the errors always fit, and the other curves only if they are near.
//! What counts as near was set by eye.

use super::traces::{Trace, Traces};
use super::zigzag::Softener;
use super::{Plot, View};
use crate::analysis::Analysis;
use crate::plot::axis::{Axis, Scale};
use crate::plot::figure::Figure;
use crate::plot::geometry::{Extent, Point};
use crate::plot::palette::Ink;

/// For the other curves, a logarithmic axis may reach this many decades below the errors.
const DECADES_BELOW: f64 = 2.0;

/// It may reach this many above them, or as many as they span themselves if that is more.
const DECADES_ABOVE: f64 = 6.0;

/// A linear axis may reach this many times the largest error.
const LINEAR_HEADROOM: f64 = 8.0;

/// To tell a narrow dip from a low stretch, a line is cut into about this many pieces.
const ENVELOPE_PIECES: usize = 100;

/// `plot` is [`Plot::GlobalError`] or [`Plot::LocalError`].
pub(super) fn figure(plot: Plot, analysis: &Analysis, view: &View) -> Figure {
    let is_global = plot == Plot::GlobalError;
    let name = if is_global { "Global error" } else { "Local error" };
    let symbol = if is_global { "Δ" } else { "ε" };
    let label = if view.is_signed { symbol.into() } else { format!("|{symbol}|") };
    let scale = if view.is_signed { Scale::Linear } else { Scale::Log };
    let traces = Traces::new(plot, analysis, view, scale);

    let mut y = Axis::around(&label, scale, y_extent(&traces, scale));
    y.range = view.held_y_range(y.range);
    let title = format!("{name}{}", analysis.setup.problem.of_reported());
    let mut figure = Figure::new(&title, traces.window.axis(&analysis.setup), y);
    traces.add_legend_and_words(&mut figure);

    if is_global {
        shade_unknown_errors(&mut figure, analysis);
    }
    explain_unseen_curves(&mut figure, &traces);

    let mut back_to_front: Vec<&Trace> = traces.all().collect();
    if is_global && !traces.own.is_empty() {
        // The error is listed before its bounds, but is drawn on top of them.
        back_to_front[traces.compared.len()..].rotate_left(1);
    }
    let mut softener = Softener::new(&traces, view.columns);
    for trace in back_to_front {
        add_trace(&mut figure, trace, &mut softener);
    }
    softener.explain(&mut figure);
    if let Some(error) = traces.own.first().filter(|first| first.is_error()) {
        traces.add_node_dots(&mut figure, error.pen, &error.points);
    }
    figure
}

/// A bound limits the size of the error, so on a linear axis it is drawn on both sides of 0.
fn is_mirrored(trace: &Trace, scale: Scale) -> bool {
    trace.curve.is_bound && scale == Scale::Linear
}

fn add_trace(figure: &mut Figure, trace: &Trace, softener: &mut Softener) {
    softener.add_line(figure, trace.pen, &trace.points);
    if is_mirrored(trace, figure.y.scale) {
        let mirrored = trace.points.iter().map(|point| Point::new(point.x, -point.y));
        figure.add_path(trace.pen, mirrored.collect());
    }
}

/// All of the errors, and as much of the other curves as leaves the errors readable.
fn y_extent(traces: &Traces, scale: Scale) -> Extent {
    let mut of_errors = Extent::EMPTY;
    for trace in traces.all().filter(|trace| trace.is_error()) {
        of_errors = of_errors.union(extent_to_show(trace, scale));
    }
    let allowed = widest_readable_range(of_errors, scale);

    let mut of_all = Extent::EMPTY;
    for trace in traces.all().filter(|trace| trace.heights().low <= allowed.high) {
        of_all = of_all.union(extent_to_show(trace, scale));
    }
    of_all.intersection(allowed)
}

fn widest_readable_range(errors: Extent, scale: Scale) -> Extent {
    if errors.is_empty() {
        Extent::ALL
    } else if scale == Scale::Log {
        Extent::new(errors.low - DECADES_BELOW, errors.high + errors.length().max(DECADES_ABOVE))
    } else {
        let limit = LINEAR_HEADROOM * errors.high.max(-errors.low);
        Extent::new(-limit, limit)
    }
}

fn extent_to_show(trace: &Trace, scale: Scale) -> Extent {
    if scale == Scale::Log {
        return extent_without_dips(&trace.points);
    }
    let heights = trace.heights();
    if is_mirrored(trace, scale) {
        heights.union(Extent::new(-heights.high, -heights.low))
    } else {
        heights
    }
}

/// On a logarithmic axis, each change of sign is a narrow dip whose depth is a matter of chance. So
/// the extent ends one decade below the lowest point of the line's upper envelope.
fn extent_without_dips(points: &[Point]) -> Extent {
    let heights = Extent::of_heights(points);
    let piece_length = points.len() / ENVELOPE_PIECES;
    if piece_length < 2 {
        return heights;
    }
    let lowest_top = points
        .chunks(piece_length)
        .map(|piece| Extent::of_heights(piece).high)
        .filter(|top| top.is_finite())
        .fold(heights.high, f64::min);
    Extent::new(heights.low.max(lowest_top - 1.0), heights.high)
}

/// Says so if no curve has a point to draw, or if a bound lies wholly above the frame.
fn explain_unseen_curves(figure: &mut Figure, traces: &Traces) {
    let is_blank = |trace: &Trace| trace.heights().is_empty();
    if figure.y.scale == Scale::Log && !traces.own.is_empty() && traces.all().all(is_blank) {
        figure.add_remark("zero or undefined throughout");
    }
    let top = figure.y.range.high;
    let mut bounds = traces.own.iter().filter(|trace| trace.curve.is_bound);
    if let Some(bound) = bounds.find(|bound| !is_blank(bound) && bound.heights().low > top) {
        let top_left = Point::new(f64::MIN, f64::MAX);
        figure.add_label(Ink::Muted, &format!("↑ {}, far above", bound.name), top_left);
    }
}

/// Shades the rest of the interval, if the computed or the true solution ends early.
fn shade_unknown_errors(figure: &mut Figure, analysis: &Analysis) {
    let grid = analysis.setup.scheme.grid;
    let ends_early = analysis.reach <= grid.steps;
    let rest = figure.x.range.intersection(Extent::new(grid.x(analysis.reach), f64::INFINITY));
    if ends_early && !rest.is_empty() {
        figure.add_band(Ink::Muted, 0.1, rest);
        let at_bottom = Point::new(rest.middle(), f64::MIN);
        figure.add_label(Ink::Muted, "error unknown", at_bottom);
    }
}
