//! From any number of nodes to the few points that a pixel column can show.

use super::axis::Scale;
use super::figure::Point;
use crate::solver::Grid;

/// The least and the greatest value of each column, in their order, so that no spike is lost.
/// The line ends at the first value after the start that is not finite.
pub(super) fn line(grid: Grid, values: &[f64], scale: Scale, columns: usize) -> Vec<Point> {
    let mut points = Vec::new();
    each_column(values, scale, columns, |least, greatest| {
        points.push(point(grid, values, scale, least.min(greatest)));
        if least != greatest {
            points.push(point(grid, values, scale, least.max(greatest)));
        }
    });
    points
}

/// The value of greatest size in each of `count` groups of nodes.
pub(super) fn markers(grid: Grid, values: &[f64], scale: Scale, count: usize) -> Vec<Point> {
    let mut points = Vec::new();
    each_column(values, Scale::Log, count, |_, greatest| {
        points.push(point(grid, values, scale, greatest))
    });
    points
}

fn point(grid: Grid, values: &[f64], scale: Scale, node: usize) -> Point {
    [grid.x(node), scale.coordinate(values[node])]
}

/// Shows `visit` the nodes of the extremes in each column. The first node is a column of its own,
/// since errors are 0 or undefined there.
fn each_column(values: &[f64], scale: Scale, columns: usize, mut visit: impl FnMut(usize, usize)) {
    visit(0, 0);
    let width = values.len().div_ceil(columns.max(1));
    // Clearing the sign bit takes the size without a branch in the inner loop.
    let mask = if scale == Scale::Log { u64::MAX >> 1 } else { u64::MAX };
    let key = |value: f64| f64::from_bits(value.to_bits() & mask);
    for (column, chunk) in values[1..].chunks(width).enumerate() {
        let mut finite = chunk;
        let mut extremes = extremes_of(chunk, key);
        if extremes.is_none() {
            finite = &chunk[..chunk.iter().take_while(|value| value.is_finite()).count()];
            extremes = extremes_of(finite, key);
        }
        if let Some([least, greatest]) = extremes {
            visit(1 + column * width + least, 1 + column * width + greatest);
        }
        if finite.len() < chunk.len() {
            return;
        }
    }
}

/// Where the least and the greatest key lie. `None` if `values` is empty or not all finite.
fn extremes_of(values: &[f64], key: impl Fn(f64) -> f64) -> Option<[usize; 2]> {
    const LANES: usize = 4;
    let first = key(*values.first()?);
    let (mut least, mut greatest, mut poison) = ([first; LANES], [first; LANES], [0.0; LANES]);
    let mut take = |lane: usize, value: f64| {
        let value = key(value);
        least[lane] = if value < least[lane] { value } else { least[lane] };
        greatest[lane] = if greatest[lane] < value { value } else { greatest[lane] };
        poison[lane] += value * 0.0;
    };
    let (groups, rest) = values.as_chunks::<LANES>();
    for group in groups {
        (0..LANES).for_each(|lane| take(lane, group[lane]));
    }
    rest.iter().for_each(|&value| take(0, value));
    if poison.iter().any(|sum| sum.is_nan()) {
        return None;
    }
    // Most columns are monotone, and then the ends need no search.
    let last = values.len() - 1;
    let find = |target: f64| match key(values[last]) == target {
        true => Some(last),
        false => values.iter().position(|&value| key(value) == target),
    };
    Some([
        find(least.into_iter().fold(first, f64::min))?,
        find(greatest.into_iter().fold(first, f64::max))?,
    ])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_spikes_and_ends_at_overflow() {
        let grid = Grid::spanning(0.0, 9999.0, 9999);
        let mut values = vec![1.0; 10_000];
        (values[1234], values[1240], values[7776]) = (50.0, -70.0, 3.0);
        values[7777..].fill(f64::NAN);
        let points = line(grid, &values, Scale::Linear, 100);
        assert!(points.len() <= 201);
        assert!(points.contains(&[1234.0, 50.0]) && points.contains(&[1240.0, -70.0]));
        assert_eq!(points.last(), Some(&[7776.0, 3.0]));
    }
}
