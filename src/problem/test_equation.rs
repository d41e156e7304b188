//! The paper's test equation, `y′ = λ(y − 1) + γ∫₀ˣ y(t) dt` with `y(0) = 2`.

use nalgebra::Complex;

#[derive(Clone, Copy)]
pub(crate) struct TestEquation {
    pub lambda: f64,
    pub gamma: f64,
}

impl TestEquation {
    pub const INITIAL: f64 = 2.0;

    /// The roots of `m² − λm − γ`. The solution is `e^{m₁x} + e^{m₂x}`.
    pub fn exponents(&self) -> Roots {
        Roots::of(self.lambda, self.gamma)
    }

    /// The solution's derivative of the given order at `0, h … steps·h`.
    pub fn exact(&self, order: u32, h: f64, steps: usize) -> Vec<f64> {
        let mut values = vec![0.0; steps + 1];
        match self.exponents() {
            Roots::Real(roots) => {
                for m in roots.map(Complex::from) {
                    add_exponential(&mut values, m.powu(order), m, h);
                }
            }
            Roots::Conjugate(m) => add_exponential(&mut values, m.powu(order) * 2.0, m, h),
        }
        values
    }
}

/// Adds `Re(factor · e^{m·i·h})` to each `values[i]`. Splitting `i` into a block and an offset
/// takes 2√N exponentials in place of N, at the price of one more rounding.
fn add_exponential(values: &mut [f64], factor: Complex<f64>, m: Complex<f64>, h: f64) {
    let at = |i: usize| {
        let x = i as f64 * h;
        Complex::from_polar((m.re * x).exp(), m.im * x)
    };
    let size = values.len().isqrt();
    let offsets: Vec<_> = (0..size).map(at).collect();
    for (block, values) in values.chunks_mut(size).enumerate() {
        let base = factor * at(block * size);
        for (value, offset) in values.iter_mut().zip(&offsets) {
            *value += base.re * offset.re - base.im * offset.im;
        }
    }
}

/// The two roots of a real quadratic.
#[derive(Clone, Copy)]
pub(crate) enum Roots {
    Real([f64; 2]),
    /// The root with positive imaginary part.
    Conjugate(Complex<f64>),
}

impl Roots {
    /// The roots of `z² − b·z − c`, without cancellation or needless overflow.
    pub fn of(b: f64, c: f64) -> Self {
        let half = b / 2.0;
        let scale = if half.abs() > 1e150 { half.abs() } else { 1.0 };
        let discriminant = (half / scale).powi(2) + c / scale / scale;
        let spread = discriminant.abs().sqrt() * scale;
        if discriminant < 0.0 {
            return Self::Conjugate(Complex::new(half, spread));
        }
        let larger = half + spread.copysign(half);
        Self::Real([larger, if c == 0.0 { 0.0 } else { -c / larger }])
    }

    pub fn both(self) -> [Complex<f64>; 2] {
        match self {
            Self::Real(roots) => roots.map(Complex::from),
            Self::Conjugate(root) => [root, root.conj()],
        }
    }
}
