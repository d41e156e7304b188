//! Softens a line where it swings too fast to be followed.
//!
//! The strokes of a dense zigzag merge into a solid band, which hides the other curves and looks like
//! an area. There the line is drawn faintly, between its two envelopes, and a label says why.

use super::traces::Traces;
use crate::plot::axis::Scale;
use crate::plot::figure::{Figure, Pen};
use crate::plot::geometry::{Extent, Point, Rectangle};
use crate::plot::palette::Ink;

/// A line is judged in slices of this many columns of pixels.
const SLICE_COLUMNS: f64 = 14.0;

/// A slice is dense if the line climbs and falls through its height this many times. The strokes are
/// then under 6 pixels apart, which is three times their width. One peak makes two crossings at most.
const DENSE_CROSSINGS: f64 = 2.5;

/// A swing below this much of the frame's height only thickens the line.
const LEAST_SWING: f64 = 0.04;

/// A stroke that is longer than this many heights of the frame only crosses it.
const CROSSING_HEIGHTS: f64 = 2.0;

/// The label needs a band of this many slices, and of this much of the frame's height.
const LEAST_LABELLED_SLICES: f64 = 15.0;
const LEAST_LABELLED_HEIGHT: f64 = 0.25;

/// It stands this far up the band, clear of the envelope and of the true solution, which mostly decays.
const LABEL_HEIGHT: f64 = 0.75;

const LABEL: &str = "fast swings: zoom in";

/// Draws the lines of one plot, and remembers their widest band.
pub(super) struct Softener {
    /// In units of `x`. `None` if the nodes are so few that every stroke can be followed.
    slice_width: Option<f64>,
    widest_band: Rectangle,
}

impl Softener {
    pub fn new(traces: &Traces, columns: usize) -> Self {
        let slice_width = (traces.window.to - traces.window.from) * SLICE_COLUMNS / columns as f64;
        Self {
            slice_width: (!traces.has_few_nodes()).then_some(slice_width),
            widest_band: Rectangle { x: Extent::EMPTY, y: Extent::EMPTY },
        }
    }

    pub fn add_line(&mut self, figure: &mut Figure, pen: Pen, points: &[Point]) {
        let Some(slice_width) = self.slice_width.filter(|_| !pen.stroke.is_marker()) else {
            figure.add_path(pen, points.to_vec());
            return;
        };
        let frame = figure.y.range;
        let slices = slices(points, slice_width);
        let mut plain = Vec::new();
        let mut faint = Vec::new();
        let are_dense: Vec<bool> = slices.iter().map(|slice| is_dense(slice, frame)).collect();
        let mut first = 0;
        for alike in are_dense.chunk_by(|a, b| a == b) {
            let stretch = &slices[first..first + alike.len()];
            first += alike.len();
            // A dense slice on its own is a start that dies away, or a few dips on a logarithmic axis.
            let is_band = stretch.len() > 1 && alike[0];
            for stroke in stretch.iter().flat_map(|slice| slice.windows(2)) {
                let is_crossing = figure.y.scale == Scale::Linear
                    && (stroke[1].y - stroke[0].y).abs() > CROSSING_HEIGHTS * frame.length();
                extend_line(if is_band || is_crossing { &mut faint } else { &mut plain }, stroke);
            }
            if is_band {
                plain.extend(envelopes(stretch, figure.y.scale));
                self.note_band(stretch, frame);
            }
        }
        figure.add_path(pen.weight(0.5).opacity(0.3 * pen.opacity), faint);
        figure.add_path(pen, plain);
    }

    /// Labels the widest band, if there is room.
    pub fn explain(&self, figure: &mut Figure) {
        let Rectangle { x, y } = self.widest_band;
        let is_wide =
            self.slice_width.is_some_and(|width| x.length() >= LEAST_LABELLED_SLICES * width);
        if is_wide && y.length() >= LEAST_LABELLED_HEIGHT * figure.y.range.length() {
            figure.add_label(Ink::Text, LABEL, Point::new(x.middle(), y.at(LABEL_HEIGHT)));
        }
    }

    fn note_band(&mut self, slices: &[&[Point]], frame: Extent) {
        let x = Extent::new(slices[0][0].x, slices[slices.len() - 1][0].x);
        if x.length() > self.widest_band.x.length() {
            let y = Extent::of_heights(slices[slices.len() / 2]).intersection(frame);
            self.widest_band = Rectangle { x, y };
        }
    }
}

/// Cuts a line into pieces that are at least `width` wide, but for the last. Each starts with the
/// point that ends the one before.
fn slices(points: &[Point], width: f64) -> Vec<&[Point]> {
    let mut slices = Vec::new();
    let mut first = 0;
    for (index, point) in points.iter().enumerate().skip(1) {
        let is_full = point.x - points[first].x >= width;
        if is_full || index == points.len() - 1 {
            slices.push(&points[first..=index]);
            first = index;
        }
    }
    slices
}

/// Whether the part of a slice that lies within the heights `frame` is a dense zigzag.
fn is_dense(slice: &[Point], frame: Extent) -> bool {
    let visible = |point: Point| point.y.clamp(frame.low, frame.high);
    let travel: f64 =
        slice.windows(2).map(|ends| (visible(ends[1]) - visible(ends[0])).abs()).sum();
    let swing = Extent::of_heights(slice).intersection(frame).length();
    swing > LEAST_SWING * frame.length() && travel >= DENSE_CROSSINGS * swing
}

/// Adds a stroke to a line, after a gap unless it starts where the line ends.
fn extend_line(line: &mut Vec<Point>, stroke: &[Point]) {
    if line.last() != Some(&stroke[0]) {
        line.extend([Point::GAP, stroke[0]]);
    }
    line.push(stroke[1]);
}

/// The lines through the highest and the lowest point of each slice. A logarithmic axis gets only the
/// upper one, since the depth of a dip there is a matter of chance.
fn envelopes(slices: &[&[Point]], scale: Scale) -> Vec<Point> {
    let signs: &[f64] = if scale == Scale::Log { &[1.0] } else { &[1.0, -1.0] };
    let mut lines = Vec::new();
    for sign in signs {
        let outer = |a: Point, b: Point| if sign * b.y > sign * a.y { b } else { a };
        lines.push(Point::GAP);
        lines.extend(slices.iter().filter_map(|slice| slice.iter().copied().reduce(outer)));
    }
    lines
}
