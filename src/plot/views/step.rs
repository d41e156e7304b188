//! One step, taken from the true solution, and the gap that it leaves.

use super::stages::DrawnStages;
use super::{PINNED, View, inset};
use crate::analysis::{Analysis, GapKind, Landing, Setup};
use crate::number::show;
use crate::plot::axis::{Axis, Scale};
use crate::plot::figure::{Figure, Pen, Stroke};
use crate::plot::geometry::{Extent, Point};
use crate::plot::palette::Ink;
use crate::plot::{Window, thin};
use crate::solver::Grid;

pub(super) const TRUE_SOLUTION: Pen = Pen::new(Ink::Text, Stroke::Solid).weight(0.85);
const STEP: Pen = Pen::new(Ink::Red, Stroke::Solid).weight(1.15);
const GAP: Pen = Pen::new(Ink::Green, Stroke::Solid).weight(2.0);

/// The true solution is drawn as this many straight pieces.
const CURVE_PIECES: usize = 200;

/// The true solution is drawn this much of a step beyond both of its ends.
const CURVE_MARGIN: f64 = 0.2;

/// The plot goes on for this much of a step beyond its end, which leaves room for the inset.
const INSET_ROOM: f64 = 0.6;

/// A gap below this much of the solution may be only rounding.
const ROUNDING_LEVEL: f64 = 64.0 * f64::EPSILON;

/// What stands in place of a step that an exact start makes needless.
pub(super) const GIVEN_NODE: &str = "No step: this node starts from the true value.";

/// A step from the true solution.
#[derive(Clone, Copy)]
pub(super) struct DrawnStep {
    pub start: Point,
    /// The true solution at the end of the step.
    pub target: Point,
    pub landing: Landing,
    pub step_pen: Pen,
    pub gap_pen: Pen,
    h: f64,
}

impl DrawnStep {
    /// `None` if the step to `node` has no solution.
    fn new(run: &Analysis, node: usize) -> Option<Self> {
        let grid = run.setup.scheme.grid;
        let on_true_solution = |node: usize| Point::new(grid.x(node), run.y()[node]);
        Some(Self {
            start: on_true_solution(start_node(&run.setup, node)),
            target: on_true_solution(node),
            landing: run.landing(node)?,
            step_pen: STEP,
            gap_pen: GAP,
            h: grid.h,
        })
    }

    /// Where the step ends up.
    pub fn end(self) -> Point {
        Point::new(self.target.x, self.target.y + self.landing.gap)
    }

    /// Whether the gap is more than rounding.
    pub fn has_real_gap(self) -> bool {
        let gap = self.landing.gap.abs();
        gap > 0.0 && gap >= ROUNDING_LEVEL * self.target.y.abs()
    }

    /// The range of `x` from a little before the step to `beyond` steps after it.
    fn surroundings(self, beyond: f64) -> Extent {
        Extent::new(self.start.x - CURVE_MARGIN * self.h, self.target.x + beyond * self.h)
    }

    fn add_to(self, figure: &mut Figure) {
        figure.add_path(self.step_pen, vec![self.start, self.end()]);
        figure.add_path(self.gap_pen, vec![self.target, self.end()]);
        figure.add_path(dot(TRUE_SOLUTION), vec![self.start, self.target]);
        figure.add_path(dot(self.step_pen), vec![self.end()]);
    }
}

pub(super) fn figure(analysis: &Analysis, view: &View) -> Figure {
    try_figure(analysis, view).unwrap_or_else(|reason| Figure::placeholder("One step", reason))
}

/// The figure, or the reason why there is nothing to draw.
fn try_figure(analysis: &Analysis, view: &View) -> Result<Figure, &'static str> {
    let setup = &analysis.setup;
    if !setup.is_plain() {
        return Err("An extrapolated run has no single step.");
    }
    let node = view.step_node(analysis).ok_or("The run has no step to show.")?;
    if node <= setup.scheme.formula.given_nodes() {
        return Err(GIVEN_NODE);
    }
    let step = DrawnStep::new(analysis, node).ok_or("From the true values, it has no solution.")?;
    let pinned = pinned_step(analysis, view, node);
    let stages = DrawnStages::new(setup, node);

    // The axes hold the pinned step too. So they stay as they were while h shrinks, and the gap is seen to.
    let steps: Vec<DrawnStep> = pinned.into_iter().chain([step]).collect();
    let span = |beyond: f64| {
        steps.iter().fold(Extent::EMPTY, |span, step| span.union(step.surroundings(beyond)))
    };
    let curve = true_curve(setup, span(CURVE_MARGIN));
    let mut heights = Extent::of_heights(&curve).union(stages.heights());
    for step in &steps {
        heights = heights.union(Extent::of_heights(&[step.start, step.end()]));
    }
    let [from, to] = span(INSET_ROOM).ends();
    let mut figure = Figure::new(
        &format!("The step to node {node}"),
        Window { from, to }.axis(setup),
        Axis::fitted(&setup.problem.labels.unknowns[setup.problem.component], heights),
    );

    figure.add_named_path(TRUE_SOLUTION, "True", curve);
    figure.add_legend_entry(STEP, "Step");
    figure.add_legend_entry(GAP, &gap_name(step.landing));
    if let Some(pinned) = pinned {
        figure.add_legend_entry(PINNED, &format!("Pinned: {}", show(pinned.landing.gap, 3)));
    }
    stages.add_to(&mut figure);
    for step in &steps {
        step.add_to(&mut figure);
    }
    inset::add_if_needed(&mut figure, setup, &steps);
    figure.summary = describe(setup, step) + &stages.describe();
    if !setup.scheme.is_double() {
        figure.summary += &format!(" The run then rounds to {} bits.", setup.scheme.bits);
    }
    Ok(figure)
}

/// The pinned run's step over the place where the one to `node` leaves its last node.
fn pinned_step(analysis: &Analysis, view: &View, node: usize) -> Option<DrawnStep> {
    let (run, node) = view.pinned_step(analysis, analysis.setup.scheme.grid.x(node - 1))?;
    Some(DrawnStep { step_pen: PINNED, gap_pen: PINNED.opacity(0.8), ..DrawnStep::new(run, node)? })
}

/// The node from which the step to `node` is drawn. Leapfrog starts from the one before last.
fn start_node(setup: &Setup, node: usize) -> usize {
    let formula = setup.scheme.formula.at(node);
    let first_read = formula.and_then(|formula| formula.a.iter().position(|&a| a != 0.0));
    node - 1 - first_read.unwrap_or(0)
}

/// The true solution over `span`, as far as that lies in the problem's interval.
fn true_curve(setup: &Setup, span: Extent) -> Vec<Point> {
    let whole = Window::whole(setup);
    let inside = span.intersection(Extent::new(whole.from, whole.to));
    let fine_grid = Grid::spanning(inside.ends(), CURVE_PIECES);
    let all_unknowns = setup.true_values(fine_grid);
    let values = all_unknowns.column(setup.problem.component);
    thin::line(fine_grid, &values, Scale::Linear, values.len())
}

pub(super) fn dot(pen: Pen) -> Pen {
    Pen { stroke: Stroke::Dots, ..pen.weight(1.5) }
}

/// The gap is called `ε` only where it is the local error.
fn gap_name(landing: Landing) -> String {
    let symbol = if landing.kind == GapKind::LocalError { " ε" } else { "" };
    format!("Gap{symbol} = {}", show(landing.gap, 3))
}

fn describe(setup: &Setup, step: DrawnStep) -> String {
    let Landing { gap, local_error, kind } = step.landing;
    let error = show(local_error, 3);
    let relation = match kind {
        GapKind::LocalError => "The gap is the local error.".into(),
        GapKind::WholeSum => format!(
            "The gap comes from the whole sum over the past. The local error, ε = {error}, is \
             only what this step adds to that sum's error."
        ),
        GapKind::Implicit => {
            let has_one_factor = setup.problem.system.initial.len() == 1 && step.has_real_gap();
            let divisor = if has_one_factor {
                show(local_error / gap, 4)
            } else {
                "the iteration matrix".into()
            };
            format!(
                "The paper's local error, ε = {error}, is what the true values leave over in the \
                 step's equation. Solving it divides ε by {divisor}."
            )
        }
    };
    let digits = digits_to_tell_apart(step);
    format!(
        "It lands on {}, for a true {}. {relation}",
        show(step.end().y, digits),
        show(step.target.y, digits)
    )
}

/// So many digits of the two values that their difference shows two of its own.
fn digits_to_tell_apart(step: DrawnStep) -> usize {
    const LEAST: f64 = 4.0;
    const MOST: f64 = 15.0;
    if !step.has_real_gap() {
        return LEAST as usize;
    }
    let shared = (step.target.y / step.landing.gap).abs().log10().ceil();
    (shared + 2.0).clamp(LEAST, MOST) as usize
}
