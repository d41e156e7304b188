//! Paints a figure at a given size.
//!
//! Each point goes from axis coordinates to fractions of the frame, where it is clipped to the unit
//! square, and from there to pixels.

use super::caption::{draw_caption, draw_heading};
use super::clip;
use super::figure::{Figure, Mark};
use super::geometry::{Extent, Point, Rectangle};
use super::layout::{Frame, draw_axes};
use super::painter::{Appearance, Painter};
use super::palette::Ink;
use super::surface::Surface;
use plotters_backend::text_anchor::HPos;

/// Paints the whole surface, and returns the frame in which the data lie.
///
/// `font_divisor` is what the surface's backend divides font sizes by, so that this can be undone.
pub(crate) fn render(
    figure: &Figure,
    surface: &mut dyn Surface,
    appearance: Appearance,
    font_divisor: f64,
) -> Frame {
    let painter = &mut Painter { surface, appearance, font_divisor };
    draw_background(painter);

    let mut top = 0.0;
    let mut bottom = appearance.height;
    if appearance.is_standalone {
        top = draw_heading(painter, figure);
        bottom = draw_caption(painter, figure);
    }
    let frame = if figure.is_placeholder() {
        Frame { left: 0.0, top, width: appearance.width, height: bottom - top }
    } else {
        draw_axes(painter, figure, top, bottom)
    };
    for mark in &figure.marks {
        draw_mark(painter, figure, frame, mark);
    }
    // The lines of the two axes come last, since areas would cover them.
    if !figure.is_placeholder() {
        let axis_lines = [frame.pixel(0.0, 1.0), frame.pixel(0.0, 0.0), frame.pixel(1.0, 0.0)];
        painter.hairline(Ink::Muted, &axis_lines);
    }
    frame
}

fn draw_background(painter: &mut Painter) {
    // The extra pixel covers the edge of a surface whose size was rounded up.
    let sheet = Rectangle {
        x: Extent::new(0.0, painter.appearance.width + 1.0),
        y: Extent::new(0.0, painter.appearance.height + 1.0),
    };
    painter.area(Ink::Paper, 1.0, &sheet.corners());
}

fn draw_mark(painter: &mut Painter, figure: &Figure, frame: Frame, mark: &Mark) {
    match mark {
        Mark::Path { pen, points } if pen.stroke.is_marker() => {
            let mut centres = to_fractions(figure, points);
            centres.retain(|&centre| clip::is_inside(centre));
            painter.path(*pen, &to_pixels(frame, centres));
        }
        Mark::Path { pen, points } => {
            for part in clip::line(&to_fractions(figure, points)) {
                painter.path(*pen, &to_pixels(frame, part));
            }
        }
        Mark::Area { ink, tint, corners } => {
            let visible = clip::polygon(&to_fractions(figure, corners));
            painter.area(*ink, *tint, &to_pixels(frame, visible));
        }
        Mark::Label { ink, text, at } => {
            let fraction = to_fraction(figure, *at);
            let inside = frame.pixel(fraction.x.clamp(0.0, 1.0), fraction.y.clamp(0.0, 1.0));
            draw_label(painter, frame, *ink, text, inside);
        }
    }
}

/// Draws a label, on two lines if it is wider than the frame.
fn draw_label(painter: &mut Painter, frame: Frame, ink: Ink, text: &str, wanted: Point) {
    let spaces = text.match_indices(' ').map(|(index, _)| index);
    let middle = spaces.min_by_key(|index| index.abs_diff(text.len() / 2));
    match middle.filter(|_| painter.appearance.text_width(text) > frame.width) {
        Some(middle) => {
            let half_line = 0.65 * painter.appearance.em;
            let y = wanted.y.min(frame.bottom() - 2.5 * half_line).max(frame.top + 2.5 * half_line);
            for (line, down) in [(&text[..middle], -half_line), (&text[middle + 1..], half_line)] {
                draw_line_inside(painter, frame, ink, line, Point::new(wanted.x, y + down));
            }
        }
        None => draw_line_inside(painter, frame, ink, text, wanted),
    }
}

/// Centres the text as near to `wanted` as the frame allows.
fn draw_line_inside(painter: &mut Painter, frame: Frame, ink: Ink, text: &str, wanted: Point) {
    let half_width = painter.appearance.text_width(text) / 2.0;
    let half_height = 0.8 * painter.appearance.em;
    // `clamp` would panic if the text were wider than the frame.
    let x = wanted.x.min(frame.right() - half_width).max(frame.left + half_width);
    let y = wanted.y.min(frame.bottom() - half_height).max(frame.top + half_height);
    painter.text(ink, text, Point::new(x, y), HPos::Center, 1.0);
}

fn to_fraction(figure: &Figure, point: Point) -> Point {
    if point.is_finite() {
        Point::new(figure.x.fraction(point.x), figure.y.fraction(point.y))
    } else {
        Point::GAP
    }
}

fn to_fractions(figure: &Figure, points: &[Point]) -> Vec<Point> {
    points.iter().map(|&point| to_fraction(figure, point)).collect()
}

fn to_pixels(frame: Frame, fractions: Vec<Point>) -> Vec<Point> {
    fractions.into_iter().map(|fraction| frame.pixel(fraction.x, fraction.y)).collect()
}
