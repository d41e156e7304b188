//! Polynomial interpolation from a few of many evenly spaced nodes to all of them.
//!
//! A kernel may be tabulated on the grid, so it cannot be evaluated at true Chebyshev points. The
//! nodes nearest to them serve almost as well. This is known as mock-Chebyshev interpolation; see Boyd
//! and Xu, *Divergence (Runge phenomenon) for least-squares polynomial approximation on an equispaced
//! grid and Mock-Chebyshev subset interpolation*.
//!
//! The nodes are mapped to `[−1, 1]`, and the polynomial is kept as a Chebyshev series `Σ c[k]·T_k`.

use crate::algebra::simd::{all, long_dot, total};
use crate::algebra::{Lu, Matrix};
use std::cell::RefCell;
use std::f64::consts::FRAC_PI_2;
use std::rc::Rc;
use wide::f64x4;

/// How many nodes are sampled. More samples let larger blocks pass, and make each of them dearer.
const SAMPLES: usize = 24;

/// Among [`FEW_NODES`] or fewer, that many samples would be too evenly spaced near the ends for
/// interpolation to be stable, so only this many are taken.
const SAMPLES_OF_FEW_NODES: usize = 20;
const FEW_NODES: usize = 128;

/// The longest run needs about 30 interpolations, and each takes 5 KB.
const MOST_KEPT: usize = 64;

/// How many nodes one SIMD vector holds.
const LANES: usize = 4;

pub(super) struct ChebyshevInterpolation {
    /// The nodes that are sampled, in rising order. The first and the last node are among them.
    pub samples: Vec<usize>,
    /// The matrix that takes the values at the samples to the coefficients `c`.
    pub to_series: Matrix,
    pub nodes: usize,
}

impl ChebyshevInterpolation {
    /// For the nodes `0..nodes`. Recent ones are kept, since making them anew would add a tenth to
    /// a run of 1,000 steps.
    pub fn of(nodes: usize) -> Rc<Self> {
        thread_local! {
            static KEPT: RefCell<Vec<Rc<ChebyshevInterpolation>>> = RefCell::default();
        }
        KEPT.with_borrow_mut(|kept| {
            if let Some(known) = kept.iter().find(|known| known.nodes == nodes) {
                return known.clone();
            }
            if kept.len() == MOST_KEPT {
                kept.clear();
            }
            let made = Rc::new(Self::new(nodes));
            kept.push(made.clone());
            made
        })
    }

    fn new(nodes: usize) -> Self {
        let samples = mock_chebyshev_points(nodes);
        let to_series = inverse_vandermonde(&samples, nodes);
        Self { samples, to_series, nodes }
    }

    /// The coefficients of the polynomial that takes these values at the samples.
    pub fn series(&self, sampled_values: &[f64]) -> Vec<f64> {
        let coefficient = |degree: usize| long_dot(&self.to_series[degree], sampled_values);
        (0..self.samples.len()).map(coefficient).collect()
    }

    /// The value of a series at every node, by Clenshaw's recurrence.
    pub fn evaluate(&self, series: &[f64]) -> Vec<f64> {
        let mut values = Vec::with_capacity(self.nodes.next_multiple_of(2 * LANES));
        // Each step of a recurrence waits for the one before, so two of them keep the processor busier.
        for first_node in (0..self.nodes).step_by(2 * LANES) {
            let mut lower = Clenshaw::new(self.abscissae(first_node));
            let mut upper = Clenshaw::new(self.abscissae(first_node + LANES));
            for &coefficient in series[1..].iter().rev() {
                lower.step(coefficient);
                upper.step(coefficient);
            }
            values.extend_from_slice(&lower.finish(series[0]));
            values.extend_from_slice(&upper.finish(series[0]));
        }
        values.truncate(self.nodes);
        values
    }

    /// The transpose of [`Self::series`] followed by [`Self::evaluate`].
    ///
    /// From a weight for each node it gives a weight for each sample, such that the two weighted sums
    /// agree for every polynomial that the samples determine. The weights must go on with zeros to a
    /// multiple of [`LANES`].
    pub fn adjoint(&self, node_weights: &[f64]) -> Vec<f64> {
        let moments = self.moments(node_weights);
        let sample_weight = |sample: usize| {
            let terms = moments.iter().enumerate();
            terms.map(|(degree, moment)| moment * self.to_series[degree][sample]).sum()
        };
        (0..self.samples.len()).map(sample_weight).collect()
    }

    /// For each degree `k`, the weighted sum of `T_k` over the nodes.
    fn moments(&self, node_weights: &[f64]) -> Vec<f64> {
        let mut moments = vec![f64x4::ZERO; self.samples.len()];
        let (groups, _) = node_weights[..self.nodes.next_multiple_of(LANES)].as_chunks::<LANES>();
        for (group, &weights) in groups.iter().enumerate() {
            let s = self.abscissae(group * LANES);
            // The recurrence `T_{k+1} = 2s·T_k − T_{k−1}` starts from `T_0 = 1` and `T_{−1} = s`.
            let mut current = f64x4::new(weights);
            let mut previous = current * s;
            for moment in &mut moments {
                *moment += current;
                let next = (s + s) * current - previous;
                previous = current;
                current = next;
            }
        }
        moments.into_iter().map(total).collect()
    }

    /// Where four nodes in a row lie on `[−1, 1]`.
    #[inline(always)]
    fn abscissae(&self, first_node: usize) -> f64x4 {
        let first = first_node as f64;
        let spacing = 2.0 / (self.nodes - 1) as f64;
        f64x4::new([first, first + 1.0, first + 2.0, first + 3.0]) * all(spacing) - f64x4::ONE
    }
}

/// The recurrence `b[k] = c[k] + 2s·b[k + 1] − b[k + 2]` at four points `s`, which sums a Chebyshev
/// series from its highest degree down. Clenshaw, *A note on the summation of Chebyshev series* (1955).
struct Clenshaw {
    s: f64x4,
    twice_s: f64x4,
    /// `b[k + 1]`.
    b1: f64x4,
    /// `b[k + 2]`.
    b2: f64x4,
}

impl Clenshaw {
    #[inline(always)]
    fn new(s: f64x4) -> Self {
        Self { s, twice_s: s + s, b1: f64x4::ZERO, b2: f64x4::ZERO }
    }

    /// Takes in the next lower coefficient, down to `c[1]`.
    #[inline(always)]
    fn step(&mut self, coefficient: f64) {
        let b = self.twice_s * self.b1 + (all(coefficient) - self.b2);
        self.b2 = self.b1;
        self.b1 = b;
    }

    /// Takes in `c[0]`, and gives the sums.
    #[inline(always)]
    fn finish(self, constant_term: f64) -> [f64; LANES] {
        (self.s * self.b1 + (all(constant_term) - self.b2)).to_array()
    }
}

/// The nodes nearest to the Chebyshev points of the second kind. Near an end, where two would fall on
/// one node, they are moved inwards.
fn mock_chebyshev_points(nodes: usize) -> Vec<usize> {
    let count = if nodes <= FEW_NODES { SAMPLES_OF_FEW_NODES } else { SAMPLES };
    let nearest_node = |k: usize| {
        let fraction = (FRAC_PI_2 * k as f64 / (count - 1) as f64).sin().powi(2);
        let nearest = (fraction * (nodes - 1) as f64).round() as usize;
        nearest.clamp(k, nodes - count + k)
    };
    (0..count).map(nearest_node).collect()
}

/// The inverse of the matrix `V` whose entry `[i][k]` is `T_k` at sample `i`.
fn inverse_vandermonde(samples: &[usize], nodes: usize) -> Matrix {
    let count = samples.len();
    let angle = |&sample: &usize| (2.0 * sample as f64 / (nodes - 1) as f64 - 1.0).acos();
    let angles: Vec<f64> = samples.iter().map(angle).collect();
    let vandermonde = |i: usize, degree: usize| (degree as f64 * angles[i]).cos();
    let identity = |i: usize, j: usize| if i == j { 1.0 } else { 0.0 };
    // `Lu` factors `I − c·J`, so it is given `c = 1` and `J = I − V`.
    let mut lu = Lu::new(count);
    lu.factor(1.0, &Matrix::from_fn(count, count, |i, k| identity(i, k) - vandermonde(i, k)));
    let mut inverse = Matrix::from_fn(count, count, identity);
    lu.solve(inverse.entries_mut());
    inverse
}
