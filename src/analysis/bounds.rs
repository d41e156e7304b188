//! The paper's bounds, which read the global errors. The guaranteed bound is in `propagation`.

use super::propagation::Recovered;
use crate::number::largest;

/// The paper's curves C and U.
pub(super) struct Fitted {
    pub coefficient: Vec<f64>,
    pub largest: f64,
    pub bound: Vec<f64>,
}

impl Fitted {
    /// `rate` is `L`. Only the first `reach` global errors are finite.
    pub fn new(global: &[f64], reach: usize, h: f64, rate: f64) -> Self {
        let mut bound: Vec<f64> = (0..reach).map(|node| shape(rate, node as f64 * h)).collect();
        bound.resize(global.len(), f64::NAN);
        let mut coefficient: Vec<f64> =
            global.iter().zip(&bound).map(|(error, shape)| error / shape).collect();
        coefficient[0] = f64::NAN;
        let largest = largest(&coefficient);
        for value in &mut bound {
            // 0·∞: the shape has overflowed, and so has the bound.
            *value = if value.is_infinite() { value.abs() } else { largest * value.abs() };
        }
        Self { coefficient, largest, bound }
    }
}

/// `e^{L·distance} − 1`, or the distance itself where `L = 0`.
fn shape(rate: f64, distance: f64) -> f64 {
    if rate == 0.0 { distance } else { (rate * distance).exp_m1() }
}

/// `(error/hL)·(e^{L·distance} − 1)`: what the same error in every step adds up to.
pub(super) fn accumulated(error: f64, h: f64, rate: f64, distance: f64) -> f64 {
    error / h * shape(rate, distance) / if rate == 0.0 { 1.0 } else { rate }
}

/// `max|ε̃|·(1 + A + … + A^{i−1})` at the first `count` nodes.
pub(super) fn geometric(recovered: &Recovered, count: usize) -> Vec<f64> {
    let mut bound = 0.0;
    let mut next = || {
        let after = recovered.largest_factor * bound + recovered.largest_carried;
        std::mem::replace(&mut bound, after)
    };
    (0..count).map(|_| next()).collect()
}

/// How many times larger than the error a bound typically is: the geometric mean of their ratio
/// over a few hundred nodes. `None` if the error is zero or unknown at all of them.
pub(crate) fn excess(bound: &[f64], error: &[f64]) -> Option<f64> {
    // An odd stride meets both phases of an alternating error.
    let pairs = bound.iter().zip(error).skip(1).step_by((bound.len() / 300) | 1);
    let known = pairs.filter(|(_, error)| error.is_finite() && **error != 0.0);
    let (count, sum) = known.fold((0.0, 0.0), |(count, sum), (bound, error)| {
        (count + 1.0, sum + bound.abs().ln() - error.abs().ln())
    });
    (count > 0.0).then(|| (sum / count).exp())
}
