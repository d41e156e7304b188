//! Where one global error came from: a bar for the share that each earlier local error has in it.

use super::View;
use crate::algebra::largest_finite;
use crate::analysis::Analysis;
use crate::number::show;
use crate::plot::Window;
use crate::plot::axis::{Axis, Scale};
use crate::plot::figure::{Figure, Pen, Stroke};
use crate::plot::geometry::{Extent, Point, vertical_line};
use crate::plot::palette::Ink;

const CHOSEN_NODE: Pen = Pen::new(Ink::Muted, Stroke::ShortDash).weight(0.6);
const ZERO_LINE: Pen = Pen::new(Ink::Muted, Stroke::Solid).weight(0.4);

/// Bars are wider than a pixel, so the shares are thinned to buckets of this many pixels.
const COLUMNS_PER_BUCKET: usize = 4;

pub(super) fn figure(analysis: &Analysis, view: &View) -> Figure {
    let setup = &analysis.setup;
    let grid = setup.scheme.grid;
    let node = view.contributions_node(analysis);
    let Some((node, shares)) = node.and_then(|node| Some((node, analysis.contributions(node)?)))
    else {
        return Figure::placeholder("Contributions", "No step has a finite error.");
    };

    // The axis ends just past the chosen node, since later ones have no share.
    let end = grid.x(node);
    let whole = Window { from: grid.start, to: end + (end - grid.start) / 40.0 };
    let window = whole.zoomed(view.zoom).unwrap_or(whole);
    let tips = window.line(grid, &shares, Scale::Linear, view.columns / COLUMNS_PER_BUCKET);

    let variable = &setup.problem.labels.variable;
    let title = format!("Contributions to the error at {variable} = {}", show(grid.x(node), 6));
    let y = Axis::around("share of Δ", Scale::Linear, Extent::of_heights(&tips).including(0.0));
    let mut figure = Figure::new(&title, window.axis(setup), y);

    figure.add_path(CHOSEN_NODE, vertical_line(grid.x(node)));
    add_bars(&mut figure, &shares, &tips, view.columns);
    let sum = format!("Global error here: {}", show(analysis.global_error()[node], 4));
    figure.add_legend_entry(CHOSEN_NODE, &sum);
    figure.add_path(ZERO_LINE, vec![Point::new(grid.start, 0.0), Point::new(window.to, 0.0)]);
    figure.summary = describe(analysis, node, &shares);
    figure
}

/// Draws a bar from the axis to each tip, in one colour for each sign.
fn add_bars(figure: &mut Figure, shares: &[f64], tips: &[Point], columns: usize) {
    // The fewer the bars, the wider they are.
    let columns_per_bar = columns as f64 / tips.len() as f64;
    let weight = (columns_per_bar / 6.0).clamp(1.0, 5.0);
    for (sign, ink, name) in [(1.0, Ink::Orange, "Pushing up"), (-1.0, Ink::Blue, "Pushing down")] {
        let total: f64 = shares.iter().filter(|&share| share * sign > 0.0).sum();
        let bars = tips
            .iter()
            .filter(|tip| tip.y * sign > 0.0)
            .flat_map(|&tip| [Point::new(tip.x, 0.0), tip, Point::GAP])
            .collect();
        let pen = Pen::new(ink, Stroke::Solid).weight(weight);
        figure.add_named_path(pen, &format!("{name}: {}", show(total, 4)), bars);
    }
}

fn describe(analysis: &Analysis, node: usize, shares: &[f64]) -> String {
    let largest = largest_finite(shares);
    let largest_at = shares.iter().position(|share| share.abs() == largest).unwrap_or(0);
    format!(
        "The shares of {node} local errors add up to {sum}, and the global error at node {node} is \
         {error}. The largest share, {share}, comes from node {largest_at} at {variable} = {x}.",
        sum = show(shares.iter().sum(), 4),
        error = show(analysis.global_error()[node], 4),
        share = show(shares[largest_at], 3),
        variable = analysis.setup.problem.labels.variable,
        x = show(analysis.setup.scheme.grid.x(largest_at), 4),
    )
}
