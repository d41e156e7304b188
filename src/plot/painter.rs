//! Lines, shapes and text in fractional pixels, on any plotters backend.

use super::figure::{Pen, Point, Stroke};
use super::geometry::{dashes, simplify};
use super::palette::Ink;
use plotters_backend::text_anchor::{HPos, Pos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontFamily, FontTransform,
};
use std::convert::Infallible;

/// Backends take whole coordinates, which would make curves look like stairs. So they get this
/// many units to a pixel, and their surface is scaled down to match.
pub(crate) const SUBPIXELS: f64 = 16.0;

/// The size and style of one drawing, in pixels.
#[derive(Clone, Copy)]
pub(crate) struct Look {
    pub width: f64,
    pub height: f64,
    /// The size of text. Line widths and margins follow it.
    pub font: f64,
    pub dark: bool,
    /// Whether to add the title, legend and caption, which the page otherwise shows itself.
    pub standalone: bool,
}

impl Look {
    pub fn line_width(&self) -> f64 {
        self.font / 6.5
    }

    /// A generous estimate: measuring would need the DOM.
    pub fn text_width(&self, text: &str) -> f64 {
        let (base, raised) = text.split_once('^').unwrap_or((text, ""));
        0.62 * self.font
            * (base.chars().count() as f64 + RAISED_SIZE * raised.chars().count() as f64)
    }
}

const RAISED_SIZE: f64 = 0.78;

/// The few things a figure is made of. A failure of the backend leaves that one thing out.
pub(crate) trait Surface {
    fn path(&mut self, points: &[Point], line: &Line);
    fn polygon(&mut self, corners: &[Point], line: &Line);
    fn circle(&mut self, centre: Point, radius: f64, line: &Line, filled: bool);
    fn text(&mut self, text: &str, at: Point, font: &Font);
}

fn units(point: &Point) -> BackendCoord {
    let [x, y] = point.map(|coordinate| (coordinate * SUBPIXELS + 0.5) as i32);
    (x, y)
}

fn ignore<E: std::error::Error + Send + Sync>(_: Result<(), DrawingErrorKind<E>>) {}

impl<B: DrawingBackend> Surface for B {
    fn path(&mut self, points: &[Point], line: &Line) {
        ignore(self.draw_path(points.iter().map(units), line));
    }

    fn polygon(&mut self, corners: &[Point], line: &Line) {
        ignore(self.fill_polygon(corners.iter().map(units), line));
    }

    fn circle(&mut self, centre: Point, radius: f64, line: &Line, filled: bool) {
        ignore(self.draw_circle(units(&centre), (radius * SUBPIXELS) as u32, line, filled));
    }

    fn text(&mut self, text: &str, at: Point, font: &Font) {
        ignore(self.draw_text(text, font, units(&at)));
    }
}

pub(super) struct Painter<'a> {
    pub surface: &'a mut dyn Surface,
    pub look: Look,
    /// The SVG backend divides text sizes by a constant, which this undoes.
    pub text_scale: f64,
}

impl Painter<'_> {
    fn line(&self, ink: Ink, opacity: f64, width: f64) -> Line {
        Line { color: BackendColor { alpha: opacity, rgb: ink.rgb(self.look.dark) }, width }
    }

    /// `points` is not empty.
    pub fn curve(&mut self, pen: Pen, points: &[Point]) {
        let width = pen.weight * self.look.line_width();
        let line = self.line(pen.ink, pen.opacity, width);
        match pen.stroke {
            Stroke::Solid => self.surface.path(&simplify(points, 0.1), &line),
            Stroke::Dots => {
                points.iter().for_each(|&at| self.surface.circle(at, 1.25 * width, &line, true))
            }
            Stroke::Rings => {
                let line = Line { width: 0.7 * width, ..line };
                points.iter().for_each(|&at| self.surface.circle(at, 1.7 * width, &line, false));
            }
            dashed => {
                let pattern: Vec<f64> =
                    dashed.pattern().iter().map(|length| length * self.look.line_width()).collect();
                for dash in dashes(&simplify(points, 0.1), &pattern) {
                    self.surface.path(&dash, &line);
                }
            }
        }
    }

    /// A line one pixel wide, centred on pixels so that it stays sharp.
    pub fn rule(&mut self, ink: Ink, points: &[Point]) {
        let points: Vec<Point> =
            points.iter().map(|point| point.map(|c| c.floor() + 0.5)).collect();
        self.surface.path(&points, &self.line(ink, 1.0, 1.0));
    }

    /// Covers what lies below with a mix of paper and ink, which is quicker than blending with it.
    pub fn area(&mut self, ink: Ink, strength: f64, corners: &[Point]) {
        let (paper, ink) = (Ink::Paper.rgb(self.look.dark), ink.rgb(self.look.dark));
        let mix = |paper: u8, ink: u8| {
            (f64::from(paper) * (1.0 - strength) + f64::from(ink) * strength + 0.5) as u8
        };
        let rgb = (mix(paper.0, ink.0), mix(paper.1, ink.1), mix(paper.2, ink.2));
        self.surface
            .polygon(corners, &Line { color: BackendColor { alpha: 1.0, rgb }, width: 0.0 });
    }

    fn font(&self, ink: Ink, size: f64, align: HPos) -> Font {
        let size = (size * self.look.font * SUBPIXELS * self.text_scale).round();
        Font { color: self.line(ink, 1.0, 0.0).color, size, align, upright: true }
    }

    /// Text centred vertically on `at`, at `size` times the look's.
    pub fn text(&mut self, ink: Ink, text: &str, at: Point, align: HPos, size: f64) {
        self.surface.text(text, at, &self.font(ink, size, align));
    }

    /// Text in which what follows a `^` is raised.
    pub fn symbol(&mut self, ink: Ink, text: &str, [x, y]: Point, align: HPos) {
        let Some((base, raised)) = text.split_once('^') else {
            return self.text(ink, text, [x, y], align, 1.0);
        };
        // Both halves hang on the joint, so a poor estimate of their widths cannot part them.
        let (whole, before) = (self.look.text_width(text), self.look.text_width(base));
        let joint = match align {
            HPos::Left => x + before,
            HPos::Center => x + before - whole / 2.0,
            HPos::Right => x + before - whole,
        };
        self.text(ink, base, [joint, y], HPos::Right, 1.0);
        self.text(ink, raised, [joint, y - 0.38 * self.look.font], HPos::Left, RAISED_SIZE);
    }

    /// Text that reads upwards, centred on `at`.
    pub fn sideways(&mut self, ink: Ink, text: &str, at: Point) {
        self.surface.text(text, at, &Font { upright: false, ..self.font(ink, 1.0, HPos::Center) });
    }
}

pub(crate) struct Line {
    color: BackendColor,
    width: f64,
}

impl BackendStyle for Line {
    fn color(&self) -> BackendColor {
        self.color
    }

    fn stroke_width(&self) -> u32 {
        (self.width * SUBPIXELS) as u32
    }
}

pub(crate) struct Font {
    color: BackendColor,
    size: f64,
    align: HPos,
    upright: bool,
}

/// Both backends set text themselves, so nothing here measures or rasterises.
impl BackendTextStyle for Font {
    type FontError = Infallible;

    fn color(&self) -> BackendColor {
        self.color
    }

    fn size(&self) -> f64 {
        self.size
    }

    fn transform(&self) -> FontTransform {
        if self.upright { FontTransform::None } else { FontTransform::Rotate270 }
    }

    fn anchor(&self) -> Pos {
        Pos::new(self.align, VPos::Center)
    }

    fn family(&self) -> FontFamily<'_> {
        FontFamily::Name("system-ui, sans-serif")
    }

    fn layout_box(&self, _: &str) -> Result<((i32, i32), (i32, i32)), Infallible> {
        Ok(((0, 0), (0, 0)))
    }

    fn draw<E, F>(&self, _: &str, _: BackendCoord, _: F) -> Result<Result<(), E>, Infallible> {
        Ok(Ok(()))
    }
}
