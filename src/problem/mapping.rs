//! A vector-valued function of `x` and some arguments.

use crate::expr::{Graph, Id};

/// Such as a system's `F`. It holds no state, so that several passes can share it.
pub(crate) trait Mapping {
    fn evaluator(&self) -> Box<dyn Evaluator + '_>;

    fn linearity(&self) -> Linearity;

    /// The values of `x` inside `range` at which it may jump, have a kink or peak narrowly, whatever
    /// the arguments are. They are in rising order.
    fn breakpoints(&self, _range: [f64; 2]) -> Vec<f64> {
        Vec::new()
    }

    /// The graph of a typed mapping, and the root of each of its values.
    fn expressions(&self) -> Option<(&Graph, &[Id])> {
        None
    }
}

/// How a mapping depends on its arguments. Each is a special case of the next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Linearity {
    /// Affine, and free of `x`: `2y + 1`.
    Constant,
    /// A constant Jacobian, plus any function of `x`: `2y + sin x`.
    Forced,
    /// A Jacobian that depends on `x` alone: `x·y`.
    Linear,
    Nonlinear,
}

/// A mapping with the work space to evaluate it.
pub(crate) trait Evaluator {
    fn values(&mut self, x: f64, arguments: &[f64], values: &mut [f64]);

    /// For a mapping that has one value.
    fn value(&mut self, x: f64, arguments: &[f64]) -> f64 {
        let mut value = [0.0];
        self.values(x, arguments, &mut value);
        value[0]
    }

    /// Also fills `jacobian[i * arguments.len() + j]` with the derivative of value `i` by argument
    /// `j`. One that is not finite, as of `√y` at 0, counts as 0.
    fn values_and_jacobian(
        &mut self,
        x: f64,
        arguments: &[f64],
        values: &mut [f64],
        jacobian: &mut [f64],
    );

    /// Fills `sizes` with the size of the terms that each value is made of. The value's rounding
    /// error is at most about the unit roundoff times that.
    fn rounding(&mut self, x: f64, arguments: &[f64], sizes: &mut [f64]);

    /// Appends the values of the event functions: the inner parts at whose zeros a jump, a pole or a
    /// narrow peak can hide, such as `y − 1` in `1/(y − 1)`.
    fn event_functions(&mut self, _x: f64, _arguments: &[f64], _values: &mut Vec<f64>) {}
}

#[inline(always)]
pub(crate) fn finite_or_zero(value: f64) -> f64 {
    if value.is_finite() { value } else { 0.0 }
}
