//! Places the frame of a plot so that its labels fit, and draws the grid and those labels.
//!
//! Positions are pixels from the top left corner. The spacings are in ems, and were set by eye.

use super::axis::{Axis, Scale, Tick};
use super::figure::Figure;
use super::geometry::Point;
use super::painter::{Appearance, Painter};
use super::palette::Ink;
use plotters_backend::text_anchor::HPos;
use serde::Serialize;

/// Above the frame, for the upper half of the top tick's label.
const TOP_MARGIN: f64 = 0.7;

/// Left of the frame, besides the tick labels: for the name of the vertical axis.
const LEFT_MARGIN: f64 = 2.0;

/// The least distance between ticks on the vertical axis.
const Y_TICK_SPACING: f64 = 1.9;

/// The gap wanted between tick labels on the horizontal axis, and the least at which both are drawn.
const X_LABEL_GAP: f64 = 1.2;
const LEAST_X_LABEL_GAP: f64 = 0.4;

/// However wide the plot is, its horizontal axis has no more ticks than about this.
const MAX_X_TICKS: f64 = 12.0;

/// The rectangle that the axes enclose, in pixels.
#[derive(Clone, Copy, Serialize)]
pub(crate) struct Frame {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Frame {
    pub fn right(&self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(&self) -> f64 {
        self.top + self.height
    }

    /// The pixel at these fractions of the two axes. (0, 0) is the bottom left corner.
    pub fn pixel(&self, across: f64, up: f64) -> Point {
        Point::new(self.left + across * self.width, self.top + (1.0 - up) * self.height)
    }
}

/// Draws the grid, ticks and axis names between the heights `top` and `bottom`. Returns the frame
/// that is left for the data.
pub(super) fn draw_axes(painter: &mut Painter, figure: &Figure, top: f64, bottom: f64) -> Frame {
    let appearance = painter.appearance;
    let em = appearance.em;
    let bottom_margin = if is_named_at_end(&figure.x) { 1.7 * em } else { 2.9 * em };
    let right_margin = if is_named_at_end(&figure.x) { 1.5 * em } else { em };

    // The height decides the vertical ticks, and their labels decide the width.
    let height = (bottom - top - TOP_MARGIN * em - bottom_margin).max(em);
    let y_length = if figure.is_square { height.min(appearance.width) } else { height };
    let y_ticks = figure.y.ticks(y_length / (Y_TICK_SPACING * em));
    let left_margin = left_margin(appearance, figure, &y_ticks);
    let width = (appearance.width - left_margin - right_margin).max(em);

    let mut frame = Frame { left: left_margin, top: top + TOP_MARGIN * em, width, height };
    if figure.is_square {
        let side = width.min(height);
        frame.left += (width - side) / 2.0;
        frame.width = side;
        frame.height = side;
    }

    draw_y_ticks(painter, &figure.y, frame, &y_ticks);
    draw_x_ticks(painter, &figure.x, frame);
    draw_x_name(painter, &figure.x, frame);
    let y_name_at = Point::new(frame.left - left_margin + 0.8 * em, frame.top + frame.height / 2.0);
    painter.vertical_text(Ink::Text, &figure.y.label, y_name_at);
    frame
}

/// A single letter fits at the end of its axis, and needs no line of its own.
fn is_named_at_end(axis: &Axis) -> bool {
    axis.label.chars().count() == 1
}

fn left_margin(appearance: Appearance, figure: &Figure, y_ticks: &[Tick]) -> f64 {
    // A plot against x keeps room for a long label, so that its frame stays put during a drag.
    let is_against_x = figure.x.scale == Scale::Linear && !figure.is_square;
    let reserved =
        if is_against_x { appearance.text_width("10^−10") } else { 1.5 * appearance.em };
    (widest_label(appearance, y_ticks).max(reserved) + LEFT_MARGIN * appearance.em).round()
}

fn widest_label(appearance: Appearance, ticks: &[Tick]) -> f64 {
    ticks.iter().map(|tick| appearance.text_width(&tick.label)).fold(0.0, f64::max)
}

fn draw_y_ticks(painter: &mut Painter, axis: &Axis, frame: Frame, ticks: &[Tick]) {
    for tick in ticks {
        let up = axis.fraction(tick.coordinate);
        let on_axis = frame.pixel(0.0, up);
        painter.hairline(Ink::Grid, &[on_axis, frame.pixel(1.0, up)]);
        let label_at = Point::new(frame.left - 0.4 * painter.appearance.em, on_axis.y);
        painter.text_with_superscript(Ink::Muted, &tick.label, label_at, HPos::Right);
    }
}

fn draw_x_ticks(painter: &mut Painter, axis: &Axis, frame: Frame) {
    let appearance = painter.appearance;
    let em = appearance.em;
    // The finest ticks have the longest labels, so room for those is room for any.
    let label_width = widest_label(appearance, &axis.ticks(MAX_X_TICKS)).max(em);
    let labels_that_fit = frame.width / (label_width + X_LABEL_GAP * em);
    let mut taken_up_to = f64::NEG_INFINITY;
    for tick in axis.ticks(labels_that_fit.min(MAX_X_TICKS)) {
        let across = axis.fraction(tick.coordinate);
        let on_axis = frame.pixel(across, 0.0);
        painter.hairline(Ink::Grid, &[on_axis, frame.pixel(across, 1.0)]);
        let half_width = appearance.text_width(&tick.label) / 2.0;
        let label_at =
            Point::new(on_axis.x.min(appearance.width - half_width), frame.bottom() + em);
        // A narrow axis can get more ticks than it has room for, since it needs two at least.
        if label_at.x - half_width > taken_up_to + LEAST_X_LABEL_GAP * em {
            painter.text_with_superscript(Ink::Muted, &tick.label, label_at, HPos::Center);
            taken_up_to = label_at.x + half_width;
        }
    }
}

fn draw_x_name(painter: &mut Painter, axis: &Axis, frame: Frame) {
    let em = painter.appearance.em;
    let at = if is_named_at_end(axis) {
        Point::new(frame.right() + 0.8 * em, frame.bottom() - 0.1 * em)
    } else {
        Point::new(frame.left + frame.width / 2.0, frame.bottom() + 2.15 * em)
    };
    painter.text(Ink::Text, &axis.label, at, HPos::Center, 1.0);
}
