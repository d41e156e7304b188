//! Points, ranges of numbers and rectangles.

use serde::{Deserialize, Serialize};

/// A point of the plane. In a [`Figure`](super::Figure) it is in axis coordinates: on a logarithmic
/// axis, the value 1000 has the coordinate 3.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    /// Breaks a line in two, as does any point that is not finite.
    pub const GAP: Self = Self::new(f64::NAN, f64::NAN);

    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub fn is_finite(self) -> bool {
        self.x.is_finite() && self.y.is_finite()
    }

    /// The point at `fraction` of the way to `other`.
    pub fn towards(self, other: Self, fraction: f64) -> Self {
        Self::new(self.x + fraction * (other.x - self.x), self.y + fraction * (other.y - self.y))
    }

    pub fn distance_to(self, other: Self) -> f64 {
        ((other.x - self.x).powi(2) + (other.y - self.y).powi(2)).sqrt()
    }
}

/// The numbers from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Extent {
    pub low: f64,
    pub high: f64,
}

impl Extent {
    /// Holds nothing, so a union with it changes nothing.
    pub const EMPTY: Self = Self::new(f64::INFINITY, f64::NEG_INFINITY);

    /// Holds every finite number.
    pub const ALL: Self = Self::new(f64::MIN, f64::MAX);

    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    /// From the least to the greatest finite `y` among `points`. Empty if there is none.
    pub fn of_heights(points: &[Point]) -> Self {
        let heights = points.iter().map(|point| point.y).filter(|y| y.is_finite());
        heights.fold(Self::EMPTY, Self::including)
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn length(self) -> f64 {
        self.high - self.low
    }

    /// Half the length, which is finite even where the length overflows.
    pub fn half_length(self) -> f64 {
        self.high / 2.0 - self.low / 2.0
    }

    pub fn middle(self) -> f64 {
        self.low.midpoint(self.high)
    }

    /// The number at `fraction` of the way from `low` to `high`.
    pub fn at(self, fraction: f64) -> f64 {
        self.low + fraction * self.length()
    }

    /// The smallest extent that holds both.
    pub fn union(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub fn intersection(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.min(other.high))
    }

    /// The smallest extent that holds this one and `value`.
    pub fn including(self, value: f64) -> Self {
        // This runs for every point, and in WebAssembly `min` and `max` are calls.
        let low = if value < self.low { value } else { self.low };
        let high = if value > self.high { value } else { self.high };
        Self::new(low, high)
    }

    /// With `margin` added at both ends.
    pub fn widened(self, margin: f64) -> Self {
        Self::new(self.low - margin, self.high + margin)
    }

    /// With both ends multiplied by a positive `factor`.
    pub fn scaled(self, factor: f64) -> Self {
        Self::new(factor * self.low, factor * self.high)
    }

    pub fn ends(self) -> [f64; 2] {
        [self.low, self.high]
    }
}

/// A rectangle whose sides are parallel to the axes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Rectangle {
    pub x: Extent,
    pub y: Extent,
}

impl Rectangle {
    /// Anticlockwise from the corner where both coordinates are least.
    pub fn corners(self) -> [Point; 4] {
        [
            Point::new(self.x.low, self.y.low),
            Point::new(self.x.high, self.y.low),
            Point::new(self.x.high, self.y.high),
            Point::new(self.x.low, self.y.high),
        ]
    }
}

/// A vertical line that crosses any plot from edge to edge.
pub(super) fn vertical_line(x: f64) -> Vec<Point> {
    vec![Point::new(x, f64::MIN), Point::new(x, f64::MAX)]
}

/// A horizontal line that crosses any plot from edge to edge.
pub(super) fn horizontal_line(y: f64) -> Vec<Point> {
    vec![Point::new(f64::MIN, y), Point::new(f64::MAX, y)]
}
