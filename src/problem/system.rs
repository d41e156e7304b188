//! The general form: `y′ = F(x, y, I₁ … Iₘ)` for `n` unknowns, each `I` an integral from `x₀` to `x`.

use crate::expr::{Graph, Id};

/// A first-order system with memory. Higher orders are written in this form too.
pub(crate) struct System {
    /// `x₀`.
    pub start: f64,
    /// `y(x₀)`: `n` values.
    pub initial: Vec<f64>,
    /// `F`: takes the `n` unknowns and then the `m` integrals, and gives `n` values.
    pub rate: Box<dyn Function>,
    /// Takes the `n` unknowns and gives `m` values: `k(x, y)` for a separable integral, and
    /// `K(x, y, x)` for a general one.
    pub sources: Box<dyn Function>,
    pub integrals: Vec<Integral>,
    /// About how many arithmetic operations one evaluation of `rate` and `sources` takes.
    pub cost: usize,
    pub formulas: Option<Formulas>,
}

impl System {
    pub fn is_linear(&self) -> bool {
        self.rate.is_linear() && self.sources.is_linear()
    }
}

/// A system's `rate` and `sources` as expressions, which only a typed equation has.
pub(crate) struct Formulas {
    pub graph: Graph,
    pub rates: Vec<Id>,
    pub sources: Vec<Id>,
}

/// A vector-valued function of `x` and some arguments.
pub(crate) trait Function {
    fn values(&self, x: f64, arguments: &[f64], values: &mut [f64]);

    /// Also fills `slopes[i * arguments.len() + j]` with the derivative of value `i` by argument `j`.
    fn values_and_slopes(&self, x: f64, arguments: &[f64], values: &mut [f64], slopes: &mut [f64]);

    /// Whether the function is affine in its arguments, so that its slopes depend on `x` alone.
    fn is_linear(&self) -> bool;
}

pub(crate) enum Integral {
    /// `∫ e^{a(x) − a(t)} (x − t)^power k(t, y(t)) dt`, which running sums give in O(1) a step.
    /// Any further factor in `x` belongs to `F`.
    Separable { fade: Fade, power: usize },
    /// `∫ K(x, y(t), t) dt`, summed afresh at every node.
    General(Box<dyn Kernel>),
}

/// The exponent `a` of a separable integral. Only its differences are exponentiated, so long
/// intervals do not overflow.
pub(crate) enum Fade {
    /// `a(x) = rate · x`.
    Steady(f64),
    Varying(Box<dyn Fn(f64) -> f64>),
}

/// A kernel `K(x, y, t)` that does not separate.
pub(crate) trait Kernel {
    /// An empty history that evaluates `K`.
    fn values(&self) -> Box<dyn History + '_>;

    /// An empty history that evaluates the derivative of `K` by one of [`Kernel::unknowns`].
    fn slopes(&self, unknown: usize) -> Box<dyn History + '_>;

    /// The unknowns that `K` reads, in rising order.
    fn unknowns(&self) -> &[usize];

    /// Whether `K` is affine in the unknowns.
    fn is_linear(&self) -> bool;

    /// About how many arithmetic operations each pair `(x, t)` takes.
    fn cost(&self) -> usize;

    /// How many values a history keeps for each node.
    fn stored(&self) -> usize;
}

/// Past nodes `(tⱼ, yⱼ)`, stored so that a function of them is quick to evaluate at any `x`.
pub(crate) trait History {
    /// Adds a node. `y` holds all `n` unknowns.
    fn push(&mut self, t: f64, y: &[f64]);

    /// Fills `row[j]` with the value at `(x, yⱼ, tⱼ)`. `row` is no longer than the history.
    fn row(&mut self, x: f64, row: &mut [f64]);
}
