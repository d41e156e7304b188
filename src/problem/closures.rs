//! An equation given as Rust closures.

use super::{Exact, Function, History, Integral, Kernel, System};
use std::rc::Rc;

/// The equation `y′ = f(x, y) + ∫ K(x, y(t), t) dt`, given as closures.
///
/// Solving it takes O(N²) evaluations of the kernel. Slopes come from central differences.
///
/// ```
/// use volterra_explorer::{Closures, Scenario, analyze};
///
/// let equation = Closures::new(0.0, 1.0, |_x, y| -y, |x, y, t| (t - x).exp() * y);
/// let run = analyze(&Scenario::default().closures(equation).h(0.01).xf(1.0))?;
/// assert!(run.global_error()[100].abs() < 0.01);
/// # Ok::<(), volterra_explorer::Error>(())
/// ```
#[derive(Clone)]
pub struct Closures {
    start: f64,
    initial: f64,
    f: Rc<dyn Fn(f64, f64) -> f64>,
    kernel: Rc<dyn Fn(f64, f64, f64) -> f64>,
    exact: Option<Rc<dyn Fn(f64) -> [f64; 2]>>,
}

impl Closures {
    /// The equation with `y(x0) = y0`, `f(x, y)` and `kernel(x, y, t)`.
    pub fn new(
        x0: f64,
        y0: f64,
        f: impl Fn(f64, f64) -> f64 + 'static,
        kernel: impl Fn(f64, f64, f64) -> f64 + 'static,
    ) -> Self {
        Self { start: x0, initial: y0, f: Rc::new(f), kernel: Rc::new(kernel), exact: None }
    }

    /// Gives the true solution and its derivative. Without them a reference is computed.
    pub fn exact(
        mut self,
        y: impl Fn(f64) -> f64 + 'static,
        derivative: impl Fn(f64) -> f64 + 'static,
    ) -> Self {
        self.exact = Some(Rc::new(move |x| [y(x), derivative(x)]));
        self
    }

    pub(crate) fn system(&self) -> System {
        System {
            start: self.start,
            initial: vec![self.initial],
            rate: Box::new(Rate(self.clone())),
            sources: Box::new(Diagonal(self.clone())),
            integrals: vec![Integral::General(Box::new(self.clone()))],
            cost: ASSUMED_COST,
            formulas: None,
        }
    }

    pub(crate) fn closed_form(&self) -> Option<Exact> {
        let exact = self.exact.clone()?;
        Some(Exact {
            unknowns: 0..1,
            evaluate: Box::new(move |x, values| values.copy_from_slice(&exact(x))),
        })
    }
}

impl std::fmt::Debug for Closures {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Closures {{ x0: {}, y0: {}, .. }}", self.start, self.initial)
    }
}

/// Closures cannot be compared, so only clones are equal.
impl PartialEq for Closures {
    fn eq(&self, other: &Self) -> bool {
        let exact = |closures: &Self| closures.exact.as_ref().map(|e| Rc::as_ptr(e).addr());
        Rc::ptr_eq(&self.f, &other.f) && exact(self) == exact(other)
    }
}

/// What a closure costs cannot be known. This is a few transcendental functions.
const ASSUMED_COST: usize = 20;

/// A central difference, with the step that balances truncation and rounding.
fn slope(function: impl Fn(f64) -> f64, y: f64) -> f64 {
    let step = 6e-6 * y.abs().max(1e-2);
    let (below, above) = (y - step, y + step);
    (function(above) - function(below)) / (above - below)
}

/// `F(x, y, I) = f(x, y) + I`.
struct Rate(Closures);

impl Function for Rate {
    fn values(&self, x: f64, arguments: &[f64], values: &mut [f64]) {
        values[0] = (self.0.f)(x, arguments[0]) + arguments[1];
    }

    fn values_and_slopes(&self, x: f64, arguments: &[f64], values: &mut [f64], slopes: &mut [f64]) {
        self.values(x, arguments, values);
        slopes.copy_from_slice(&[slope(|y| (self.0.f)(x, y), arguments[0]), 1.0]);
    }

    fn is_linear(&self) -> bool {
        false
    }
}

/// `K(x, y, x)`.
struct Diagonal(Closures);

impl Function for Diagonal {
    fn values(&self, x: f64, arguments: &[f64], values: &mut [f64]) {
        values[0] = (self.0.kernel)(x, arguments[0], x);
    }

    fn values_and_slopes(&self, x: f64, arguments: &[f64], values: &mut [f64], slopes: &mut [f64]) {
        self.values(x, arguments, values);
        slopes[0] = slope(|y| (self.0.kernel)(x, y, x), arguments[0]);
    }

    fn is_linear(&self) -> bool {
        false
    }
}

impl Kernel for Closures {
    fn values(&self) -> Box<dyn History + '_> {
        Box::new(Nodes { function: &*self.kernel, nodes: Vec::new() })
    }

    fn slopes(&self, _unknown: usize) -> Box<dyn History + '_> {
        let function = |x, y, t| slope(|y| (self.kernel)(x, y, t), y);
        Box::new(Nodes { function, nodes: Vec::new() })
    }

    fn unknowns(&self) -> &[usize] {
        &[0]
    }

    fn is_linear(&self) -> bool {
        false
    }

    fn cost(&self) -> usize {
        ASSUMED_COST
    }

    fn stored(&self) -> usize {
        2
    }
}

struct Nodes<F> {
    function: F,
    nodes: Vec<(f64, f64)>,
}

impl<F: Fn(f64, f64, f64) -> f64> History for Nodes<F> {
    fn push(&mut self, t: f64, y: &[f64]) {
        self.nodes.push((t, y[0]));
    }

    fn row(&mut self, x: f64, row: &mut [f64]) {
        for (value, &(t, y)) in row.iter_mut().zip(&self.nodes) {
            *value = (self.function)(x, y, t);
        }
    }
}
