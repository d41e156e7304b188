//! The paper's test equation, `y′ = λ(y − 1) + γ∫₀ˣ y(t) dt` with `y(0) = 2`.

use super::integral::{Exponential, Integral, Separable, Sinusoid, Weight};
use super::linear::Affine;
use super::system::{Kind, System};
use crate::algebra::{Complex, Matrix, Roots};

#[derive(Clone, Copy)]
pub(crate) struct TestEquation {
    pub lambda: f64,
    pub gamma: f64,
}

impl TestEquation {
    pub fn system(&self) -> System {
        let sum = Separable {
            exponential: Exponential::ConstantRate(0.0),
            power: 0,
            sinusoid: Sinusoid::NONE,
        };
        System {
            kinds: vec![Kind::Differential],
            start: 0.0,
            initial: vec![2.0],
            rhs: Box::new(Affine {
                coefficients: Matrix::from_rows(2, vec![self.lambda, self.gamma]),
                offset: -self.lambda,
            }),
            sources: Box::new(Affine { coefficients: Matrix::filled(1, 1, 1.0), offset: 0.0 }),
            integrals: vec![Integral::Separable(sum)],
            weights: vec![Weight::default()],
            cost: 2,
        }
    }

    /// About where the solution leaves the range of a double, or ∞.
    pub fn overflow(&self) -> f64 {
        let [m1, m2] = Roots::of(self.lambda, self.gamma).both();
        let growth_rate = m1.re.max(m2.re);
        if growth_rate > 0.0 { f64::MAX.ln() / growth_rate } else { f64::INFINITY }
    }

    /// The solution's derivative of the given order at `start … start + steps·h`. The solution is
    /// `e^{m₁x} + e^{m₂x}`, with the roots of `m² − λm − γ`.
    pub fn exact(&self, order: u32, start: f64, h: f64, steps: usize) -> Vec<f64> {
        let mut values = vec![0.0; steps + 1];
        match Roots::of(self.lambda, self.gamma) {
            Roots::Real(roots) => {
                for m in roots.map(Complex::from) {
                    add_exponential(&mut values, m.powu(order), m, start, h);
                }
            }
            Roots::Conjugate(m) => add_exponential(&mut values, m.powu(order) * 2.0, m, start, h),
        }
        values
    }
}

/// Adds `Re(factor · e^{m(start + i·h)})` to each `values[i]`. Splitting `i` into a block and an
/// offset takes 2√N exponentials in place of N, at the price of one more rounding.
fn add_exponential(values: &mut [f64], factor: Complex, m: Complex, start: f64, h: f64) {
    let at = |x: f64| Complex::from_polar((m.re * x).exp(), m.im * x);
    // The first block holds every rule's starting values, so that they do not depend on N.
    const LEAST_BLOCK: usize = 8;
    let block_size = values.len().isqrt().max(LEAST_BLOCK);
    let offsets: Vec<_> = (0..block_size).map(|i| at(i as f64 * h)).collect();
    for (block, values) in values.chunks_mut(block_size).enumerate() {
        let base = factor * at(start + (block * block_size) as f64 * h);
        for (value, offset) in values.iter_mut().zip(&offsets) {
            *value += base.re * offset.re - base.im * offset.im;
        }
    }
}
