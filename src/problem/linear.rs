//! Affine mappings, and the system `y′ = m·y` of one mode.

use super::mapping::{Evaluator, Linearity, Mapping};
use super::system::{Kind, System};
use crate::algebra::{Complex, Matrix, dot};

/// `offset + coefficients·arguments`, with the same offset in each value.
pub(super) struct Affine {
    pub coefficients: Matrix,
    pub offset: f64,
}

impl System {
    /// `y′ = m·y`. A complex `m` takes two unknowns, and so stands for its conjugate too.
    pub fn of_exponent(m: Complex) -> Self {
        let jacobian = if m.im == 0.0 {
            Matrix::from_rows(1, vec![m.re])
        } else {
            Matrix::from_rows(2, vec![m.re, -m.im, m.im, m.re])
        };
        let unknowns = jacobian.height();
        Self {
            kinds: vec![Kind::Differential; unknowns],
            start: 0.0,
            initial: vec![0.0; unknowns],
            rhs: Box::new(Affine { coefficients: jacobian, offset: 0.0 }),
            sources: Box::new(Affine { coefficients: Matrix::zeros(0, unknowns), offset: 0.0 }),
            integrals: Vec::new(),
            weights: Vec::new(),
            cost: unknowns * unknowns,
        }
    }
}

impl Mapping for Affine {
    fn evaluator(&self) -> Box<dyn Evaluator + '_> {
        Box::new(self)
    }

    fn linearity(&self) -> Linearity {
        Linearity::Constant
    }
}

impl Evaluator for &Affine {
    fn values(&mut self, _x: f64, arguments: &[f64], values: &mut [f64]) {
        for (i, value) in values.iter_mut().enumerate() {
            *value = self.offset + dot(&self.coefficients[i], arguments);
        }
    }

    fn values_and_jacobian(
        &mut self,
        x: f64,
        arguments: &[f64],
        values: &mut [f64],
        jacobian: &mut [f64],
    ) {
        self.values(x, arguments, values);
        jacobian.copy_from_slice(self.coefficients.entries());
    }

    fn rounding(&mut self, _x: f64, arguments: &[f64], sizes: &mut [f64]) {
        for (i, size) in sizes.iter_mut().enumerate() {
            let terms = self.coefficients[i].iter().zip(arguments);
            let of_terms: f64 = terms.map(|(factor, value)| (factor * value).abs()).sum();
            // Each term passes through about two roundings.
            *size = 2.0 * (self.offset.abs() + of_terms);
        }
    }
}
