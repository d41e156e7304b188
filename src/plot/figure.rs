//! A figure as plain data, free of any size or theme.

use super::axis::{Axis, Scale};
use super::geometry::{Extent, Point, Rectangle};
use super::palette::Ink;
use crate::solver::Rule;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub(crate) struct Figure {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// Whether both axes get the same length.
    pub is_square: bool,
    /// What is drawn, from back to front.
    pub marks: Vec<Mark>,
    pub legend: Vec<LegendEntry>,
    /// Paragraphs to print under an exported figure, such as the equation and its parameters.
    pub caption: Vec<String>,
    /// What the figure shows, in words.
    pub summary: String,
}

/// One thing to draw. Its points are in axis coordinates, and may lie outside the frame.
#[derive(Serialize, Deserialize)]
pub(crate) enum Mark {
    /// A line through the points or, if the pen draws markers, a marker at each.
    Path { pen: Pen, points: Vec<Point> },
    /// An opaque polygon. Its colour runs from the paper's at `tint` 0 to the ink's at 1.
    Area { ink: Ink, tint: f64, corners: Vec<Point> },
    /// Text centred on a point, and moved inside the frame if need be.
    Label { ink: Ink, text: String, at: Point },
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct LegendEntry {
    pub pen: Pen,
    pub text: String,
    /// For a curve against `x`. Drawing does not need it.
    #[serde(skip)]
    pub curve: Option<DrawnCurve>,
}

/// Which curve of which run an entry stands for.
#[derive(Clone, Copy)]
pub(crate) struct DrawnCurve {
    pub key: &'static str,
    pub run: Run,
    /// For an error, its largest size within the plot.
    pub peak: Option<f64>,
}

/// One of the runs that share a plot.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Run {
    OnView,
    Pinned,
    /// The scenario on view, with this rule.
    Rival(Rule),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Pen {
    pub ink: Ink,
    pub stroke: Stroke,
    /// The width, as a multiple of the drawing's usual line width.
    pub weight: f64,
    pub opacity: f64,
}

impl Pen {
    pub const fn new(ink: Ink, stroke: Stroke) -> Self {
        Self { ink, stroke, weight: 1.0, opacity: 1.0 }
    }

    pub const fn weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    pub const fn opacity(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Stroke {
    Solid,
    LongDash,
    ShortDash,
    DashDot,
    /// A filled marker at each point, and no line.
    Dots,
    /// A hollow marker at each point, and no line.
    Rings,
}

impl Stroke {
    /// The lengths of dashes and gaps in turn, in line widths. Empty unless the stroke is dashed.
    pub fn dash_pattern(self) -> &'static [f64] {
        match self {
            Self::LongDash => &[5.0, 3.0],
            Self::ShortDash => &[2.0, 2.0],
            Self::DashDot => &[6.0, 2.0, 1.0, 2.0],
            Self::Solid | Self::Dots | Self::Rings => &[],
        }
    }

    pub fn is_marker(self) -> bool {
        matches!(self, Self::Dots | Self::Rings)
    }
}

impl Figure {
    pub fn new(title: &str, x: Axis, y: Axis) -> Self {
        Self {
            title: title.into(),
            x,
            y,
            is_square: false,
            marks: Vec::new(),
            legend: Vec::new(),
            caption: Vec::new(),
            summary: String::new(),
        }
    }

    /// A figure without axes, which only says why there is nothing to draw.
    pub fn placeholder(title: &str, reason: &str) -> Self {
        let unlabelled = || Axis::new("", Scale::Linear, Extent::new(0.0, 1.0));
        let mut figure = Self::new(title, unlabelled(), unlabelled());
        figure.summary = reason.into();
        figure.add_remark(reason);
        figure
    }

    pub fn is_placeholder(&self) -> bool {
        self.x.label.is_empty()
    }

    pub fn add_path(&mut self, pen: Pen, points: Vec<Point>) {
        self.marks.push(Mark::Path { pen, points });
    }

    /// Adds a path, and names it in the legend.
    pub fn add_named_path(&mut self, pen: Pen, name: &str, points: Vec<Point>) {
        self.add_path(pen, points);
        self.add_legend_entry(pen, name);
    }

    pub fn add_legend_entry(&mut self, pen: Pen, text: &str) {
        self.legend.push(LegendEntry { pen, text: text.into(), curve: None });
    }

    pub fn add_area(&mut self, ink: Ink, tint: f64, corners: Vec<Point>) {
        self.marks.push(Mark::Area { ink, tint, corners });
    }

    /// Shades the full height of the plot over a range of `x`.
    pub fn add_band(&mut self, ink: Ink, tint: f64, x: Extent) {
        self.add_area(ink, tint, Rectangle { x, y: Extent::ALL }.corners().to_vec());
    }

    pub fn add_label(&mut self, ink: Ink, text: &str, at: Point) {
        self.marks.push(Mark::Label { ink, text: text.into(), at });
    }

    /// Writes in the middle of the frame.
    pub fn add_remark(&mut self, text: &str) {
        let centre = Point::new(self.x.range.middle(), self.y.range.middle());
        self.add_label(Ink::Muted, text, centre);
    }

    /// Moves the newest mark behind all the others.
    pub fn send_last_to_back(&mut self) {
        self.marks.rotate_right(1);
    }
}
