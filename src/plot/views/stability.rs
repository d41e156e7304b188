//! The stability map, and the two roots against the unit circle.

use crate::analysis::{Stability, amplification_roots, radius_margins};
use crate::number::show;
use crate::plot::axis::{Axis, Scale};
use crate::plot::figure::{Entry, Figure, Mark, Pen, Point, Stroke};
use crate::plot::geometry::{between, clip_polygon};
use crate::plot::palette::Ink;
use crate::solver::{Method, TestStep};

/// The shading steps at these spectral radii, and at their reciprocals.
const LEVELS: [f64; 6] = [1.0, 1.1, 1.3, 1.7, 2.5, 4.0];

const MARKER: Pen = Pen::new(Ink::Text, Stroke::Dots).weight(2.2);

const USUAL_WINDOW: [[f64; 2]; 2] = [[-2.5, 1.7], [-2.7, 1.7]];

/// Where the scenario lies, in the map's coordinates.
pub(crate) fn map_position(stability: &Stability) -> Point {
    coordinates([stability.step.z, stability.step.w])
}

/// `λ` and `γ` at a point of the map, for the step `h`.
pub(crate) fn coefficients_at(position: Point, h: f64) -> [f64; 2] {
    let [z, w] = position.map(|coordinate| Scale::Root.value(coordinate));
    [z / h, w / h / h]
}

pub(super) fn map(stability: &Stability, held: Option<[[f64; 2]; 2]>) -> Figure {
    let TestStep { z, w, .. } = stability.step;
    let here = map_position(stability);
    let ranges = [0, 1].map(|axis| {
        let ([low, high], at) = (held.unwrap_or(USUAL_WINDOW)[axis], here[axis]);
        if (low..=high).contains(&at) {
            [low, high]
        } else {
            [low.min(1.15 * at), high.max(1.15 * at)]
        }
    });
    let (x, y) =
        (Axis::new("Z = hλ", Scale::Root, ranges[0]), Axis::new("W = h²γ", Scale::Root, ranges[1]));
    let [[left, right], [bottom, top]] = [x.range, y.range]
        .map(|range| range.map(|end| Scale::Root.value(end).clamp(-1e150, 1e150)));
    let window = [[left, bottom], [right, bottom], [right, top], [left, top]];
    let mut figure = Figure::new("Stability map", x, y);

    let within = |radius: f64| regions(stability.method, radius, &window);
    // Outside in: each region covers the last.
    let mut shade = |ink, strength, region| figure.marks.push(Mark::Area(ink, strength, region));
    let tint = |level: usize| 0.1 + 0.07 * level as f64;
    shade(Ink::Red, tint(LEVELS.len() - 1), window.map(coordinates).to_vec());
    for (level, &radius) in LEVELS.iter().enumerate().skip(1).rev() {
        within(radius).for_each(|region| shade(Ink::Red, tint(level - 1), region));
    }
    for (level, &radius) in LEVELS.iter().enumerate() {
        within(1.0 / radius).for_each(|region| shade(Ink::Blue, tint(level + 1), region));
    }
    let outline = Pen::new(Ink::Blue, Stroke::Solid).weight(0.8);
    figure.add(
        outline,
        "ρ = 1".into(),
        within(1.0).flat_map(|region| region.into_iter().chain([[f64::NAN; 2]])).collect(),
    );

    if stability.method == Method::Explicit && ranges == USUAL_WINDOW {
        for (text, at) in
            [("stable", [-0.95, -0.7]), ("alternates", [-2.5, 0.7]), ("swells", [-0.2, -2.2])]
        {
            figure.marks.push(Mark::Label(Ink::Text, text.into(), at));
        }
    }
    // With h scaled by s², Z and W scale by s² and s⁴, and their coordinates by s and s².
    let leaves = |at: f64, [low, high]: [f64; 2]| (high - low) / at.abs();
    let last = leaves(here[0], figure.x.range).min(leaves(here[1], figure.y.range).sqrt());
    let path = (0..=80).map(|k| last * f64::from(k) / 80.0).map(|s| [s * here[0], s * s * here[1]]);
    figure.add(
        Pen::new(Ink::Text, Stroke::Short).weight(0.7),
        "Path as h grows".into(),
        path.collect(),
    );
    figure.marks.push(Mark::Curve(Pen { ink: Ink::Paper, ..MARKER.weight(2.9) }, vec![here]));
    figure.marks.push(Mark::Curve(MARKER, vec![here]));
    figure.legend.push(Entry { pen: MARKER.weight(1.5), text: "Now".into() });
    figure.summary = format!(
        "Z = {}, W = {}, ρ = {}.",
        show(z, 3),
        show(w, 3),
        show(stability.spectral_radius(), 6)
    );
    figure
        .caption
        .push(format!("{} Blue is a spectral radius ρ below 1, and red is above.", figure.summary));
    figure
}

fn coordinates(point: Point) -> Point {
    point.map(|value| Scale::Root.coordinate(value))
}

/// The closed outlines, in coordinates, of where the spectral radius is at most `radius`.
fn regions(method: Method, radius: f64, window: &[Point]) -> impl Iterator<Item = Vec<Point>> {
    [1.0, -1.0].into_iter().filter_map(move |sign| {
        let mut corners = window.to_vec();
        for test in 0..3 {
            corners = clip_polygon(&corners, |[z, w]| {
                sign * radius_margins(&TestStep::at(z, w, method), radius)[test]
            });
        }
        let mut outline = vec![coordinates(*corners.first()?)];
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            bend(from, to, 14, &mut outline);
        }
        Some(outline)
    })
}

/// Adds a straight edge, which the root scales turn into a curve, halving it where it bends.
fn bend(from: Point, to: Point, depth: u32, outline: &mut Vec<Point>) {
    let (start, end) = (coordinates(from), coordinates(to));
    let [dx, dy] = [end[0] - start[0], end[1] - start[1]];
    let strays = |fraction| {
        let [x, y] = coordinates(between(from, to, fraction));
        ((x - start[0]) * dy - (y - start[1]) * dx).abs()
            > 0.002 * (dx.abs() + dy.abs()) * (1.0 + x.abs() + y.abs())
    };
    if depth > 0 && (strays(0.3) || strays(0.7)) {
        bend(from, between(from, to, 0.5), depth - 1, outline);
        bend(between(from, to, 0.5), to, depth - 1, outline);
    } else {
        outline.push(end);
    }
}

pub(super) fn roots(stability: &Stability) -> Figure {
    let radius = stability.spectral_radius();
    let reach = 1.2 * if radius.is_finite() { radius.clamp(1.0, 1e300) } else { 1.0 };
    let axis = |label| Axis::new(label, Scale::Linear, [-reach, reach]);
    let mut figure =
        Figure { square: true, ..Figure::new("Roots", axis("real part"), axis("imaginary part")) };

    let angles = (0..=96).map(|k| f64::from(k) * std::f64::consts::TAU / 96.0);
    let circle: Vec<Point> = angles.map(|angle| [angle.cos(), angle.sin()]).collect();
    figure.marks.push(Mark::Area(Ink::Blue, 0.14, circle.clone()));
    figure.add(Pen::new(Ink::Blue, Stroke::Solid).weight(0.8), "Unit circle".into(), circle);

    let roots = amplification_roots(&stability.step).both();
    let at = |outside: bool| {
        roots
            .iter()
            .filter(move |root| (root.norm() > 1.0) == outside)
            .map(|root| [root.re, root.im])
    };
    figure.add(MARKER.weight(1.8), "Root inside".into(), at(false).collect());
    figure.add(
        Pen::new(Ink::Red, Stroke::Rings).weight(1.6),
        "Root outside".into(),
        at(true).collect(),
    );
    figure.summary = match roots {
        [a, b] if a.im == 0.0 => format!("The roots are {} and {}.", show(a.re, 5), show(b.re, 5)),
        [a, _] => format!(
            "The roots are {} ± {}i, of size {}.",
            show(a.re, 4),
            show(a.im, 4),
            show(radius, 6)
        ),
    };
    figure.caption.push(figure.summary.clone());
    figure
}
