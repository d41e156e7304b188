//! The computed solution against the true one, for every unknown.

use super::traces::Traces;
use super::zigzag::Softener;
use super::{Plot, View};
use crate::analysis::{Analysis, Setup};
use crate::plot::axis::{Axis, Scale};
use crate::plot::curves::MAX_NAMED_UNKNOWNS;
use crate::plot::figure::{Figure, Pen};
use crate::plot::geometry::{Extent, Point};
use crate::plot::palette::Ink;
use crate::plot::{Sequence, Window, thin};
use crate::solver::Grid;

/// The axis follows the computed solution beyond the true one by at most this much of the true
/// one's height. So a run that blows up is seen to leave the true solution, and does not flatten it.
const HEADROOM: f64 = 0.5;

/// For the unknowns other than the reported one, in turn. The legend names one round of them.
const OTHER_INKS: [Ink; 4] = [Ink::Blue, Ink::Green, Ink::Purple, Ink::Sky];

/// The computed solution of one unknown.
struct ComputedLine {
    pen: Pen,
    points: Vec<Point>,
    /// Its text in the legend, if it needs an entry of its own.
    name: Option<String>,
}

pub(super) fn figure(analysis: &Analysis, view: &View) -> Figure {
    let setup = &analysis.setup;
    let traces = Traces::new(Plot::Solution, analysis, view, Scale::Linear);
    let true_lines = true_lines(analysis, traces.window, view.columns);
    let computed_lines = computed_lines(analysis, &traces, view.columns);

    let mut of_computed = Extent::EMPTY;
    for trace in &traces.compared {
        of_computed = of_computed.union(trace.heights());
    }
    for line in &computed_lines {
        of_computed = of_computed.union(Extent::of_heights(&line.points));
    }
    let of_true = true_extent(setup, traces.window, &true_lines);
    let mut y = Axis::around(&y_label(setup), Scale::Linear, y_extent(of_true, of_computed));
    y.range = view.held_y_range(y.range);
    let mut figure = Figure::new("Solution", traces.window.axis(setup), y);

    let mut softener = Softener::new(&traces, view.columns);
    for trace in &traces.compared {
        softener.add_line(&mut figure, trace.pen, &trace.points);
    }
    for line in &computed_lines {
        softener.add_line(&mut figure, line.pen, &line.points);
        if let Some(name) = &line.name {
            figure.add_legend_entry(line.pen, name);
        }
    }
    if let Some(true_trace) = traces.find(Sequence::Y) {
        for points in true_lines {
            softener.add_line(&mut figure, true_trace.pen, &points);
        }
    }
    for line in &computed_lines {
        traces.add_node_dots(&mut figure, line.pen, &line.points);
    }
    softener.explain(&mut figure);
    traces.add_legend_and_words(&mut figure);
    figure
}

/// The true solution of each unknown. Where the nodes are more than a pixel apart, it is evaluated
/// between them too.
fn true_lines(analysis: &Analysis, window: Window, columns: usize) -> Vec<Vec<Point>> {
    let setup = &analysis.setup;
    let grid = setup.scheme.grid;
    let unknowns = setup.problem.drawn_unknowns().into_iter();
    let pixel_grid = Grid::spanning([window.from, window.to], columns);
    if pixel_grid.h < grid.h {
        let values = setup.true_values(pixel_grid);
        unknowns
            .map(|unknown| thin::line(pixel_grid, &values.column(unknown), Scale::Linear, columns))
            .collect()
    } else {
        let at_nodes = |unknown: usize| {
            let [_, y] = analysis.solutions(unknown);
            window.line(grid, &y, Scale::Linear, columns)
        };
        unknowns.map(at_nodes).collect()
    }
}

/// The computed solution of each unknown, if that curve is switched on. The reported unknown comes
/// last, so that it is drawn on top.
fn computed_lines(analysis: &Analysis, traces: &Traces, columns: usize) -> Vec<ComputedLine> {
    let Some(reported) = traces.find(Sequence::W) else { return Vec::new() };
    let problem = &analysis.setup.problem;
    let grid = analysis.setup.scheme.grid;
    let mut lines = Vec::new();
    // The first of the drawn unknowns is the reported one.
    for (index, &unknown) in problem.drawn_unknowns()[1..].iter().enumerate() {
        let [w, _] = analysis.solutions(unknown);
        let has_new_ink = index < OTHER_INKS.len();
        lines.push(ComputedLine {
            pen: Pen { ink: OTHER_INKS[index % OTHER_INKS.len()], ..reported.pen },
            points: traces.window.line(grid, &w, Scale::Linear, columns),
            name: has_new_ink.then(|| reported.curve.name_for(analysis, &[unknown])),
        });
    }
    lines.push(ComputedLine { pen: reported.pen, points: reported.points.clone(), name: None });
    lines
}

fn y_label(setup: &Setup) -> String {
    let unknowns = setup.problem.drawn_unknowns();
    if unknowns.len() > MAX_NAMED_UNKNOWNS {
        return "unknowns".into();
    }
    let names = &setup.problem.labels.unknowns;
    unknowns.iter().map(|&unknown| names[unknown].as_str()).collect::<Vec<_>>().join(", ")
}

/// The heights of the true solutions. The last stretch before a blow-up is left out, since it would
/// flatten all the rest.
fn true_extent(setup: &Setup, window: Window, lines: &[Vec<Point>]) -> Extent {
    let clear_end = setup.clear_end();
    let is_cut_short = window.from < clear_end && clear_end < setup.problem.end;
    let last_x = if is_cut_short { clear_end } else { f64::INFINITY };
    let mut extent = Extent::EMPTY;
    for line in lines {
        let count = line.partition_point(|point| point.x <= last_x);
        extent = extent.union(Extent::of_heights(&line[..count]));
    }
    extent
}

/// All of the true solution, and as much of the computed one as [`HEADROOM`] allows.
fn y_extent(of_true: Extent, of_computed: Extent) -> Extent {
    if of_true.is_empty() {
        return of_computed;
    }
    let is_constant = of_true.low == of_true.high;
    let height = if is_constant { of_true.high.abs().max(1.0) } else { of_true.length() };
    of_true.union(of_computed).intersection(of_true.widened(HEADROOM * height))
}
