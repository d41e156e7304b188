//! Draws lines, markers, areas and text in a given size and theme. Positions here are in pixels.

use super::figure::{Pen, Stroke};
use super::geometry::Point;
use super::palette::{Ink, Theme};
use super::polyline::{dashes, simplify};
use super::surface::{SUBPIXELS, ShapeStyle, Surface, TextStyle};
use plotters_backend::BackendColor;
use plotters_backend::text_anchor::HPos;

/// Simplifying may move a line by this many pixels, which is too little to see.
const LINE_TOLERANCE: f64 = 0.1;

// Text, in ems.
const SUPERSCRIPT_SIZE: f64 = 0.78;
const SUPERSCRIPT_RISE: f64 = 0.38;

// Markers, in widths of their pen.
const DOT_RADIUS: f64 = 1.25;
const RING_RADIUS: f64 = 1.7;
const RING_THICKNESS: f64 = 0.7;

/// The size and style of one drawing. Lengths are in pixels.
#[derive(Clone, Copy)]
pub(crate) struct Appearance {
    pub width: f64,
    pub height: f64,
    /// The font size. Line widths and margins are multiples of it.
    pub em: f64,
    pub theme: Theme,
    /// Whether to draw the title, legend and caption, which the page otherwise shows as HTML.
    pub is_standalone: bool,
}

impl Appearance {
    /// The width of a pen of weight 1: two pixels beside 13-pixel text.
    pub fn line_width(&self) -> f64 {
        self.em / 6.5
    }

    /// A generous estimate, since measuring would need a browser. What follows a `^` is a superscript.
    pub fn text_width(&self, text: &str) -> f64 {
        let (base, superscript) = text.split_once('^').unwrap_or((text, ""));
        let width = |part: &str| part.chars().map(character_width).sum::<f64>();
        self.em * (width(base) + SUPERSCRIPT_SIZE * width(superscript))
    }
}

/// In ems, as in DejaVu Sans, which is among the widest fonts that a system may choose.
fn character_width(character: char) -> f64 {
    match character {
        '−' | '×' => 0.84,
        '.' | ' ' => 0.32,
        _ => 0.64,
    }
}

pub(super) struct Painter<'a> {
    pub surface: &'a mut dyn Surface,
    pub appearance: Appearance,
    /// What the backend divides font sizes by. They are multiplied by it first.
    pub font_divisor: f64,
}

impl Painter<'_> {
    /// A line through `points`, which must then not be empty, or a marker at each.
    pub fn path(&mut self, pen: Pen, points: &[Point]) {
        let line_width = pen.weight * self.appearance.line_width();
        let style = ShapeStyle { colour: self.colour(pen.ink, pen.opacity), line_width };
        match pen.stroke {
            Stroke::Solid => self.surface.path(&simplify(points, LINE_TOLERANCE), &style),
            Stroke::LongDash | Stroke::ShortDash | Stroke::DashDot => {
                self.dashed_line(points, pen.stroke.dash_pattern(), &style);
            }
            Stroke::Dots => {
                for &centre in points {
                    self.surface.circle(centre, DOT_RADIUS * line_width, &style, true);
                }
            }
            Stroke::Rings => {
                let style = ShapeStyle { line_width: RING_THICKNESS * line_width, ..style };
                for &centre in points {
                    self.surface.circle(centre, RING_RADIUS * line_width, &style, false);
                }
            }
        }
    }

    fn dashed_line(&mut self, points: &[Point], pattern: &[f64], style: &ShapeStyle) {
        let line_width = self.appearance.line_width();
        let in_pixels: Vec<f64> = pattern.iter().map(|length| length * line_width).collect();
        for dash in dashes(&simplify(points, LINE_TOLERANCE), &in_pixels) {
            self.surface.path(&dash, style);
        }
    }

    /// A line one pixel wide, moved to the centres of pixels so that it stays sharp.
    pub fn hairline(&mut self, ink: Ink, points: &[Point]) {
        let centred = |point: &Point| Point::new(point.x.floor() + 0.5, point.y.floor() + 0.5);
        let points: Vec<Point> = points.iter().map(centred).collect();
        let style = ShapeStyle { colour: self.colour(ink, 1.0), line_width: 1.0 };
        self.surface.path(&points, &style);
    }

    /// Fills a polygon with an opaque mix of paper and ink, which is quicker than a translucent fill.
    pub fn area(&mut self, ink: Ink, tint: f64, corners: &[Point]) {
        let colour = BackendColor { alpha: 1.0, rgb: ink.tinted_rgb(self.appearance.theme, tint) };
        self.surface.polygon(corners, &ShapeStyle { colour, line_width: 0.0 });
    }

    /// Text centred vertically on `at`. `size` is in ems.
    pub fn text(&mut self, ink: Ink, text: &str, at: Point, align: HPos, size: f64) {
        self.surface.text(text, at, &self.text_style(ink, size, align));
    }

    /// Text in which what follows a `^` is raised, such as `10^−3`.
    pub fn text_with_superscript(&mut self, ink: Ink, text: &str, at: Point, align: HPos) {
        let Some((base, superscript)) = text.split_once('^') else {
            self.text(ink, text, at, align, 1.0);
            return;
        };
        // The base ends where the superscript starts, so a poor estimate of widths cannot part them.
        let whole_width = self.appearance.text_width(text);
        let base_width = self.appearance.text_width(base);
        let joint = match align {
            HPos::Left => at.x + base_width,
            HPos::Center => at.x + base_width - whole_width / 2.0,
            HPos::Right => at.x + base_width - whole_width,
        };
        let raised = Point::new(joint, at.y - SUPERSCRIPT_RISE * self.appearance.em);
        self.text(ink, base, Point::new(joint, at.y), HPos::Right, 1.0);
        self.text(ink, superscript, raised, HPos::Left, SUPERSCRIPT_SIZE);
    }

    /// Text that reads upwards, centred on `at`.
    pub fn vertical_text(&mut self, ink: Ink, text: &str, at: Point) {
        let style = TextStyle { reads_upwards: true, ..self.text_style(ink, 1.0, HPos::Center) };
        self.surface.text(text, at, &style);
    }

    fn colour(&self, ink: Ink, opacity: f64) -> BackendColor {
        BackendColor { alpha: opacity, rgb: ink.rgb(self.appearance.theme) }
    }

    fn text_style(&self, ink: Ink, size: f64, align: HPos) -> TextStyle {
        TextStyle {
            colour: self.colour(ink, 1.0),
            size: (size * self.appearance.em * SUBPIXELS * self.font_divisor).round(),
            align,
            reads_upwards: false,
        }
    }
}
