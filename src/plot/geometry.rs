//! Clipping, simplifying and dashing of lines, which plotters' backends do not offer.

use super::figure::Point;

pub(super) fn between(from: Point, to: Point, fraction: f64) -> Point {
    [0, 1].map(|axis| from[axis] + fraction * (to[axis] - from[axis]))
}

/// The parts of a line inside the unit square. A point that is not finite breaks it too.
pub(super) fn clip_line(points: &[Point]) -> Vec<Vec<Point>> {
    let mut parts: Vec<Vec<Point>> = Vec::new();
    let mut joined = false;
    for pair in points.windows(2) {
        let Some([enter, leave]) = inside(pair[0], pair[1]) else {
            joined = false;
            continue;
        };
        let end = between(pair[0], pair[1], leave);
        match parts.last_mut() {
            Some(part) if joined => part.push(end),
            _ => parts.push(vec![between(pair[0], pair[1], enter), end]),
        }
        joined = leave == 1.0;
    }
    parts
}

/// The fractions of a segment between which it lies in the unit square (Liang and Barsky).
fn inside(from: Point, to: Point) -> Option<[f64; 2]> {
    let within = |point: Point| point.iter().all(|c| (-1e-9..=1.0 + 1e-9).contains(c));
    if within(from) && within(to) {
        return Some([0.0, 1.0]);
    }
    let (mut enter, mut leave) = (0.0f64, 1.0f64);
    for axis in 0..2 {
        let change = to[axis] - from[axis];
        if !change.is_finite() || (change == 0.0 && !(0.0..=1.0).contains(&from[axis])) {
            return None;
        }
        if change != 0.0 {
            let (a, b) = (-from[axis] / change, (1.0 - from[axis]) / change);
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        }
    }
    (enter <= leave).then_some([enter, leave])
}

/// The part of a polygon where the affine function `margin` is not negative.
pub(super) fn clip_polygon(corners: &[Point], margin: impl Fn(Point) -> f64) -> Vec<Point> {
    let mut kept = Vec::new();
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let (a, b) = (margin(from), margin(to));
        if a >= 0.0 {
            kept.push(from);
        }
        if (a >= 0.0) != (b >= 0.0) {
            kept.push(between(from, to, a / (a - b)));
        }
    }
    kept
}

/// Drops points of a rightward line that lie within `tolerance` of a straight stretch. A smooth
/// curve then needs dozens of calls into the canvas in place of thousands.
pub(super) fn simplify(points: &[Point], tolerance: f64) -> Vec<Point> {
    let Some((&first, rest)) = points.split_first() else { return Vec::new() };
    let mut kept = vec![first];
    let (mut anchor, mut last) = (first, first);
    // The slopes from the anchor that pass close enough to every point since.
    let mut slopes = [f64::MIN, f64::MAX];
    for &point in rest {
        let slope = (point[1] - anchor[1]) / (point[0] - anchor[0]);
        if last != anchor && !(point[0] > last[0] && slopes[0] <= slope && slope <= slopes[1]) {
            kept.push(last);
            (anchor, slopes) = (last, [f64::MIN, f64::MAX]);
        }
        let (run, rise) = (point[0] - anchor[0], point[1] - anchor[1]);
        slopes = match run > 0.0 {
            true => {
                [slopes[0].max((rise - tolerance) / run), slopes[1].min((rise + tolerance) / run)]
            }
            false => [f64::MAX, f64::MIN],
        };
        last = point;
    }
    kept.push(last);
    kept
}

/// Cuts a line into dashes. `pattern` holds the lengths of dashes and gaps in turn, all positive.
pub(super) fn dashes(points: &[Point], pattern: &[f64]) -> Vec<Vec<Point>> {
    let length = |a: Point, b: Point| ((b[0] - a[0]).powi(2) + (b[1] - a[1]).powi(2)).sqrt();
    // Along a dense zigzag the dashes would merge, so there they are measured across instead.
    let total: f64 = points.windows(2).map(|pair| length(pair[0], pair[1])).sum();
    let dense = total > 500.0 * pattern.iter().sum::<f64>();
    let mut dashes = vec![points[..1].to_vec()];
    let (mut phase, mut left) = (0, pattern[0]);
    for pair in points.windows(2) {
        let whole = if dense { (pair[1][0] - pair[0][0]).abs() } else { length(pair[0], pair[1]) };
        let mut done = 0.0;
        loop {
            let ends = done + left < whole;
            let point =
                if ends { between(pair[0], pair[1], (done + left) / whole) } else { pair[1] };
            match dashes.last_mut() {
                Some(dash) if phase % 2 == 0 => dash.push(point),
                _ if ends => dashes.push(vec![point]),
                _ => {}
            }
            if !ends {
                left -= whole - done;
                break;
            }
            done += left;
            phase += 1;
            left = pattern[phase % pattern.len()];
        }
    }
    dashes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_that_leaves_is_not_drawn_along_the_edge() {
        let line = [[0.0, 0.5], [0.25, 1.5], [0.5, 1.5], [0.75, 0.5], [0.8, f64::NAN], [1.0, 0.5]];
        assert_eq!(clip_line(&line), [[[0.0, 0.5], [0.125, 1.0]], [[0.625, 1.0], [0.75, 0.5]]]);
    }

    #[test]
    fn simplifying_stays_within_the_tolerance() {
        let curve = |x: f64| 100.0 * (x / 80.0).sin();
        let points: Vec<Point> = (0..1000).map(f64::from).map(|x| [x, curve(x)]).collect();
        let kept = simplify(&points, 0.1);
        assert!(kept.len() < 200);
        for pair in kept.windows(2) {
            let [x, y] = between(pair[0], pair[1], 0.5);
            assert!((y - curve(x)).abs() < 0.11);
        }
    }

    #[test]
    fn dashes_follow_the_pattern_round_corners() {
        let dashes = dashes(&[[0.0, 0.0], [4.0, 0.0], [4.0, 4.0]], &[2.0, 1.0]);
        assert_eq!(dashes[1], [[3.0, 0.0], [4.0, 0.0], [4.0, 1.0]]);
        assert_eq!(dashes.len(), 3);
    }
}
