//! Polynomials with real coefficients.

use super::{Complex, Matrix, add_scaled, eigenvalues};
use num_complex::ComplexFloat;

/// The coefficients, from the constant term up. The highest may be 0.
#[derive(Clone, Default)]
pub(crate) struct Polynomial(Vec<f64>);

impl FromIterator<f64> for Polynomial {
    fn from_iter<I: IntoIterator<Item = f64>>(coefficients: I) -> Self {
        Self(coefficients.into_iter().collect())
    }
}

impl Polynomial {
    pub fn coefficients(&self) -> &[f64] {
        &self.0
    }

    /// The value at `r`, by Horner's rule.
    pub fn at(&self, r: Complex) -> Complex {
        self.0.iter().rev().fold(Complex::ZERO, |sum, coefficient| sum * r + coefficient)
    }

    /// `self + factor·other`.
    pub fn plus(mut self, factor: f64, other: &Self) -> Self {
        self.0.resize(self.0.len().max(other.0.len()), 0.0);
        add_scaled(&mut self.0, factor, &other.0);
        self
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = vec![0.0; (self.0.len() + other.0.len()).saturating_sub(1)];
        for (power, &coefficient) in self.0.iter().enumerate() {
            add_scaled(&mut product[power..], coefficient, &other.0);
        }
        Self(product)
    }

    /// `p(unit·r)`, whose roots are those of `p` divided by `unit`.
    pub fn in_units_of(mut self, unit: f64) -> Self {
        let mut power = 1.0;
        for coefficient in &mut self.0 {
            *coefficient *= power;
            power *= unit;
        }
        self
    }

    /// The roots, as the eigenvalues of the companion matrix. A constant has none.
    pub fn roots(&self) -> Vec<Complex> {
        let degree = self.0.iter().rposition(|&coefficient| coefficient != 0.0).unwrap_or(0);
        if degree == 0 {
            return Vec::new();
        }
        eigenvalues(&Matrix::from_fn(degree, degree, |i, j| {
            if i == 0 { -self.0[degree - 1 - j] / self.0[degree] } else { f64::from(i == j + 1) }
        }))
    }

    /// See [`has_roots_within_unit_circle`].
    pub fn has_roots_within_unit_circle(self) -> bool {
        has_roots_within_unit_circle(self.0)
    }
}

/// Whether every root is smaller than 1, by the Schur–Cohn test, which does not find them. The
/// coefficients may be real or complex. A highest coefficient of 0 counts as a root at infinity.
///
/// Let `p(r)` have the degree `n`, and let `p*` have its conjugate coefficients in reverse order. Then
/// `p` passes if and only if `|p₀| < |pₙ|` and `(p − (p₀/p*₀)·p*)/r` passes, which is a degree lower.
pub(crate) fn has_roots_within_unit_circle<T: ComplexFloat<Real = f64>>(
    mut coefficients: Vec<T>,
) -> bool {
    let mut rest = &mut coefficients[..];
    while let [constant, .., highest] = *rest {
        let reflection = constant / highest.conj();
        let squared_size = (reflection * reflection.conj()).re();
        if squared_size.is_nan() || squared_size >= 1.0 {
            return false;
        }
        let degree = rest.len() - 1;
        for low in 0..=degree / 2 {
            let high = degree - low;
            let new_low = rest[low] - reflection * rest[high].conj();
            rest[high] = rest[high] - reflection * rest[low].conj();
            rest[low] = new_low;
        }
        rest = &mut rest[1..];
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_product_of_known_factors_has_their_roots() {
        let mut random = crate::seeded::generator(21);
        for pairs in (1..4).cycle().take(300) {
            let mut product = Polynomial::from_iter([-0.5, 1.0]);
            let mut largest = 0.5f64;
            for _ in 0..pairs {
                let root = Complex::from_polar(1.3 * random.f64(), 3.0 * random.f64());
                let factor = Polynomial::from_iter([root.norm_sqr(), -2.0 * root.re, 1.0]);
                product = product.times(&factor);
                largest = largest.max(root.norm());
                assert!(product.at(root).norm() < 1e-12);
            }
            let roots = product.roots();
            assert_eq!(roots.len(), 2 * pairs + 1);
            assert!(roots.iter().all(|&root| product.at(root).norm() < 1e-10));
            assert_eq!(product.has_roots_within_unit_circle(), largest < 1.0);
        }
    }
}
