//! The end of a step again, magnified, where its gap is too small to see.

use super::step::{DrawnStep, TRUE_SOLUTION, dot};
use crate::analysis::Setup;
use crate::number::{rounded, show};
use crate::plot::figure::{Figure, Pen, Stroke};
use crate::plot::geometry::{Extent, Point, Rectangle};
use crate::plot::palette::Ink;
use crate::solver::Grid;

const OUTLINE: Pen = Pen::new(Ink::Muted, Stroke::Solid).weight(0.4);

/// A gap below this much of the plot's height is hard to see.
const LEAST_VISIBLE_GAP: f64 = 0.08;

// In fractions of the plot's width and height. These were set by eye.
const CENTRE_ACROSS: f64 = 0.84;
const HALF_WIDTH: f64 = 0.15;
const HALF_HEIGHT: f64 = 0.25;
const MAGNIFIED_GAP_HEIGHT: f64 = 0.28;
const MAGNIFIED_STEP_WIDTH: f64 = 0.06;

/// The distance between the gaps of two steps, and from the last one to the label.
const SPACING: f64 = 0.085;

/// All `steps` are magnified alike, so that their gaps compare.
pub(super) fn add_if_needed(figure: &mut Figure, setup: &Setup, steps: &[DrawnStep]) {
    let real = steps.iter().filter(|step| step.has_real_gap());
    let largest_gap = real.map(|step| step.landing.gap.abs()).fold(0.0, f64::max);
    let height = figure.y.range.length();
    if largest_gap == 0.0 || largest_gap >= LEAST_VISIBLE_GAP * height {
        return;
    }
    let magnification = rounded(MAGNIFIED_GAP_HEIGHT * height / largest_gap, 1);
    let inset = add_frame(figure, steps);

    let width = figure.x.range.length();
    let mut at = Point::new(inset.x.low + 1.2 * MAGNIFIED_STEP_WIDTH * width, inset.y.middle());
    for &step in steps {
        add_magnified(figure, setup, step, at, magnification);
        at.x += SPACING * width;
    }
    let label = format!("×{}", show(magnification, 1));
    figure.add_label(Ink::Text, &label, Point::new(inset.x.at(0.8), inset.y.at(0.8)));
}

/// Draws an empty inset, in the corner on the right that the curve leaves free.
fn add_frame(figure: &mut Figure, steps: &[DrawnStep]) -> Rectangle {
    let rightmost = |a: Point, b: Point| if b.x > a.x { b } else { a };
    let last = steps.iter().map(|step| step.target).fold(steps[0].target, rightmost);
    let up = if figure.y.fraction(last.y) < 0.5 { 0.99 - HALF_HEIGHT } else { 0.01 + HALF_HEIGHT };
    let centre = Point::new(figure.x.range.at(CENTRE_ACROSS), figure.y.range.at(up));
    let inset = Rectangle {
        x: Extent::new(centre.x, centre.x).widened(HALF_WIDTH * figure.x.range.length()),
        y: Extent::new(centre.y, centre.y).widened(HALF_HEIGHT * figure.y.range.length()),
    };
    let mut outline = inset.corners().to_vec();
    outline.push(outline[0]);
    for step in steps {
        figure.add_path(OUTLINE, vec![step.target, centre]);
    }
    figure.add_area(Ink::Muted, 0.06, outline.clone());
    figure.add_path(OUTLINE, outline);
    inset
}

/// Draws the end of a step with the middle of its gap on `at`.
fn add_magnified(figure: &mut Figure, setup: &Setup, step: DrawnStep, at: Point, factor: f64) {
    let DrawnStep { start, target, .. } = step;
    let end = step.end();
    let magnified = |point: Point| {
        let above_middle = point.y - target.y - step.landing.gap / 2.0;
        Point::new(at.x + factor * (point.x - target.x), at.y + factor * above_middle)
    };

    // Only the last fraction of the step fits. Over so little, the true solution is straight too.
    let fraction = MAGNIFIED_STEP_WIDTH * figure.x.range.length() / (target.x - start.x) / factor;
    let on_step = end.towards(start, fraction.min(1.0));
    let true_values = setup.true_values(Grid::spanning([on_step.x, target.x], 1));
    let on_curve = Point::new(on_step.x, true_values[0][setup.problem.component]);

    figure.add_path(TRUE_SOLUTION, vec![magnified(on_curve), magnified(target)]);
    figure.add_path(step.step_pen, vec![magnified(on_step), magnified(end)]);
    figure.add_path(step.gap_pen, vec![magnified(target), magnified(end)]);
    figure.add_path(dot(TRUE_SOLUTION).weight(1.0), vec![magnified(target)]);
    figure.add_path(dot(step.step_pen).weight(1.0), vec![magnified(end)]);
}
