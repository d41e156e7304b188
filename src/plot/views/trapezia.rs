//! The trapezia that one step takes for its integral, and the slivers that they miss.
//!
//! The curve is the kernel along the true solution, against `t`. A *panel* is the part of it between
//! two nodes, and a *sliver* lies between a panel and the straight top that the quadrature gives it.
//! Of a weakly singular kernel only the smooth factor is drawn, since only that is approximated.

use super::step::GIVEN_NODE;
use super::{PINNED, View};
use crate::algebra::largest_finite;
use crate::analysis::{Analysis, Setup};
use crate::number::{rounded, show};
use crate::plot::axis::{Axis, Scale};
use crate::plot::figure::{Figure, Pen, Stroke};
use crate::plot::geometry::{Extent, Point};
use crate::plot::palette::Ink;
use crate::solver::{Grid, NodeWeights, Quadrature};

const KERNEL: Pen = Pen::new(Ink::Text, Stroke::Solid).weight(0.85);
const PANEL_OUTLINE: Pen = Pen::new(Ink::Blue, Stroke::Solid).weight(0.6);
const PANEL_TINT: f64 = 0.14;
const SLIVER: Pen = Pen::new(Ink::Purple, Stroke::Solid).weight(2.0);
const SLIVER_TINT: f64 = 0.7;

/// Only this many of the last panels are drawn, so that each is wide enough to see.
const MAX_PANELS: usize = 10;

/// Beside a pinned run, up to this many are drawn, so that both cover the same stretch.
const MAX_PANELS_BESIDE_PINNED: usize = 4 * MAX_PANELS;

/// The kernel is drawn as this many straight pieces in each panel.
const PIECES_PER_PANEL: usize = 32;

/// Slivers below this much of the kernel's size are hard to see, and are drawn again on the axis.
const LEAST_VISIBLE_SLIVER: f64 = 0.03;

/// There they are stretched to about this much of the kernel's size.
const STRETCHED_SLIVER: f64 = 0.2;

/// A sliver below this much of the kernel's size may be only the error of the reference solution.
const NOISE_LEVEL: f64 = 1e-11;

pub(super) fn figure(analysis: &Analysis, view: &View) -> Figure {
    try_figure(analysis, view)
        .unwrap_or_else(|reason| Figure::placeholder("Trapezia under the kernel", reason))
}

/// The figure, or the reason why there is nothing to draw.
fn try_figure(analysis: &Analysis, view: &View) -> Result<Figure, &'static str> {
    let setup = &analysis.setup;
    let errors = analysis.quadrature_error().ok_or("An extrapolated run has no single step.")?;
    let step = view.step_node(analysis).ok_or("The run has no step to show.")?;
    if step <= setup.scheme.formula.given_nodes() {
        return Err(GIVEN_NODE);
    }
    let pinned = view
        .pinned_step(analysis, setup.scheme.grid.x(step - 1))
        .and_then(|(run, step)| Panels::new(run, step, MAX_PANELS).ok());
    let most = pinned.as_ref().map_or(MAX_PANELS, |pinned| pinned.count_to_cover(setup, step));
    let panels = Panels::new(analysis, step, most)?;

    let NodeWeights { quadrature, exponent, .. } = panels.weights;
    let is_singular = exponent != 0.0;
    let shape_name = match quadrature {
        Quadrature::Trapezium | Quadrature::Gregory => "Trapezia",
        Quadrature::LeftRectangle | Quadrature::RightRectangle => "Rectangles",
    };
    let curve_name = if is_singular { "Smooth factor" } else { "Kernel" };
    let variable = &setup.problem.labels.variable;
    let y_label = curve_name.to_ascii_lowercase();
    let heights = Extent::of_heights(&panels.kernel).including(0.0);
    let mut figure = Figure::new(
        &format!("{shape_name} under the {y_label}"),
        Axis::new(&format!("earlier {variable}"), Scale::Linear, panels.span),
        Axis::around(&y_label, Scale::Linear, heights),
    );

    for panel in panels.each() {
        panel.add_to(&mut figure);
    }
    figure.add_named_path(KERNEL, curve_name, panels.kernel.clone());
    add_stretched_slivers(&mut figure, &panels, pinned.as_ref());

    figure.summary = format!(
        "{which} pieces of the integral up to {variable} = {x}. Each misses a sliver at most \
         {thickness} thick. {effect}.",
        which = which_panels(panels.each().count(), panels.node),
        x = show(panels.span.high, 6),
        thickness = show(largest_size(&panels.slivers()), 2),
        effect = describe_effect(setup, panels.unknown, errors[step]),
    );
    if is_singular {
        figure.summary += &format!(
            " The kernel's other factor, the lag to the power {}, is integrated exactly.",
            show(exponent, 6)
        );
    }
    Ok(figure)
}

/// The last node at which the step to the node `step` evaluates an integral.
fn newest_integral(setup: &Setup, step: usize) -> usize {
    let reads_new_node = setup.scheme.formula.at(step).is_some_and(|formula| formula.is_implicit())
        || setup.problem.system.has_integral_equation();
    if reads_new_node { step } else { step - 1 }
}

/// The last panels of the newest integral that a step reads.
struct Panels {
    /// The node at which that integral ends.
    node: usize,
    span: Extent,
    kernel: Vec<Point>,
    weights: NodeWeights,
    /// The unknown whose equation holds the integral.
    unknown: usize,
}

impl Panels {
    /// Up to `most` of them, for the step to the node `step`.
    fn new(run: &Analysis, step: usize, most: usize) -> Result<Self, &'static str> {
        let node = newest_integral(&run.setup, step);
        let integrand = run.integrand(node).ok_or("This step reads no integral.")?;
        if node == 0 {
            return Err("At the start, the integral is empty.");
        }
        let grid = run.setup.scheme.grid;
        let count = node.min(most);
        let span = Extent::new(grid.x(node - count), grid.x(node));
        let fine_grid = Grid::spanning(span.ends(), count * PIECES_PER_PANEL);
        let samples = fine_grid.nodes().into_iter().zip(integrand.values(fine_grid));
        let kernel = samples.map(|(t, value)| Point::new(t, value)).collect();
        Ok(Self { node, span, kernel, weights: integrand.weights, unknown: integrand.unknown })
    }

    /// How many panels of another setup's step reach as far back as these.
    fn count_to_cover(&self, other: &Setup, step: usize) -> usize {
        let grid = other.scheme.grid;
        let first = Grid::steps_in(self.span.low - grid.start, grid.h) as usize;
        let count = newest_integral(other, step).saturating_sub(first);
        count.clamp(MAX_PANELS, MAX_PANELS_BESIDE_PINNED)
    }

    fn each(&self) -> impl Iterator<Item = DrawnPanel<'_>> {
        let samples = self.kernel.windows(PIECES_PER_PANEL + 1).step_by(PIECES_PER_PANEL);
        samples.map(|samples| DrawnPanel::new(samples, self.weights.quadrature))
    }

    /// How far the kernel lies above the tops, against `t`.
    fn slivers(&self) -> Vec<Point> {
        let mut slivers = Vec::new();
        for panel in self.each() {
            slivers.extend(panel.sliver());
        }
        slivers
    }
}

/// The kernel between two nodes, and the ends of the straight top that takes its place.
struct DrawnPanel<'a> {
    kernel: &'a [Point],
    top_left: Point,
    top_right: Point,
}

impl<'a> DrawnPanel<'a> {
    fn new(kernel: &'a [Point], quadrature: Quadrature) -> Self {
        let mut top_left = kernel[0];
        let mut top_right = kernel[PIECES_PER_PANEL];
        match quadrature {
            Quadrature::Trapezium | Quadrature::Gregory => {}
            Quadrature::LeftRectangle => top_right.y = top_left.y,
            Quadrature::RightRectangle => top_left.y = top_right.y,
        }
        Self { kernel, top_left, top_right }
    }

    fn add_to(&self, figure: &mut Figure) {
        let Self { kernel, top_left, top_right } = *self;
        let corners =
            vec![Point::new(top_left.x, 0.0), top_left, top_right, Point::new(top_right.x, 0.0)];
        figure.add_area(PANEL_OUTLINE.ink, PANEL_TINT, corners.clone());
        figure.add_area(SLIVER.ink, SLIVER_TINT, [kernel, &[top_right, top_left]].concat());
        figure.add_path(PANEL_OUTLINE, corners);
    }

    /// How far the kernel lies above the top, against `t`.
    fn sliver(&self) -> impl Iterator<Item = Point> {
        self.kernel.iter().enumerate().map(|(index, point)| {
            let fraction = index as f64 / PIECES_PER_PANEL as f64;
            let on_top = self.top_left.towards(self.top_right, fraction);
            Point::new(point.x, point.y - on_top.y)
        })
    }
}

/// Names the slivers in the legend and, if they are too thin to see, draws them taller on the axis.
/// Those of a pinned run are outlined there too, and both are stretched alike.
fn add_stretched_slivers(figure: &mut Figure, panels: &Panels, pinned: Option<&Panels>) {
    let slivers = panels.slivers();
    let pinned_slivers = pinned.map(Panels::slivers).unwrap_or_default();
    let thickness = largest_size(&slivers).max(largest_size(&pinned_slivers));
    let kernel_size = largest_size(&panels.kernel);
    let real_but_thin = NOISE_LEVEL * kernel_size..LEAST_VISIBLE_SLIVER * kernel_size;
    if !real_but_thin.contains(&thickness) {
        figure.add_legend_entry(SLIVER, "Slivers missed");
        return;
    }
    let stretch = rounded(STRETCHED_SLIVER * kernel_size / thickness, 1);
    let stretched = |slivers: &[Point]| -> Vec<Point> {
        slivers.iter().map(|point| Point::new(point.x, stretch * point.y)).collect()
    };
    let mut corners = stretched(&slivers);
    corners.push(Point::new(panels.span.high, 0.0));
    corners.push(Point::new(panels.span.low, 0.0));
    let outline = stretched(&pinned_slivers);
    let heights = Extent::of_heights(&corners).union(Extent::of_heights(&outline));
    figure.y.range = figure.y.range.union(heights.scaled(1.2));

    figure.add_area(SLIVER.ink, SLIVER_TINT, corners);
    figure.add_legend_entry(SLIVER, &format!("Slivers missed, ×{} on the axis", show(stretch, 1)));
    if pinned.is_some() {
        figure.add_named_path(PINNED.weight(1.0).opacity(0.8), "Pinned", outline);
    }
}

/// The largest finite `|y|` among `points`.
fn largest_size(points: &[Point]) -> f64 {
    largest_finite(&Extent::of_heights(points).ends())
}

fn which_panels(drawn: usize, total: usize) -> String {
    if drawn < total { format!("The last {drawn} of the {total}") } else { "The".into() }
}

/// What the slivers do to the local error. `unknown` is the one whose equation holds the integral.
fn describe_effect(setup: &Setup, unknown: usize, quadrature_error: f64) -> String {
    if unknown != setup.problem.component {
        format!("They belong to the equation for {}", setup.problem.labels.unknowns[unknown])
    } else if setup.problem.system.has_integral_equation() {
        // An integral equation's local error has no separate part for the quadrature.
        "The local error is the change in all that they miss".into()
    } else if quadrature_error.is_nan() {
        "Their part of this step's local error is not known".into()
    } else if setup.scheme.quadrature == Quadrature::Gregory {
        let error = show(quadrature_error, 3);
        format!("After Gregory's corrections at both ends, they put {error} into the local error")
    } else {
        let error = show(quadrature_error, 3);
        format!("The slivers of all integrals put {error} into the local error")
    }
}
