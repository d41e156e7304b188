//! Stability for the test equation, whose errors follow the powers of two roots.

use crate::problem::{Roots, TestEquation};
use crate::solver::{Method, TestStep};
use nalgebra::Complex;

/// The two roots less 1. They solve `s² − (α − 1)s − W/p = 0`, and keep their digits for tiny steps.
fn shifted_roots(step: &TestStep) -> Roots {
    Roots::of(step.drift(), step.memory())
}

pub(crate) fn amplification_roots(step: &TestStep) -> Roots {
    match shifted_roots(step) {
        Roots::Real(shifts) => Roots::Real(shifts.map(|shift| 1.0 + shift)),
        Roots::Conjugate(shift) => Roots::Conjugate(shift + 1.0),
    }
}

/// Jury's test: both roots lie within `radius` exactly when these three have one sign. Each is
/// affine in `Z` and `W`, so the regions of the stability map are polygons.
pub(crate) fn radius_margins(step: &TestStep, radius: f64) -> [f64; 3] {
    let (p, drift) = (step.pivot(), step.scaled_drift());
    let (square, linear, constant) =
        (p * radius * radius, (2.0 * p + drift) * radius, p + drift - step.w);
    [square - linear + constant, square + linear + constant, square - constant]
}

/// How the errors behave, compared with the true solution.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Behaviour {
    /// `λ = γ = 0`: the solution is constant.
    Exact,
    Stable,
    /// At the critical step.
    Marginal,
    /// Unstable through a root below −1.
    Alternating,
    /// Unstable through a pair of complex roots.
    Swelling,
    /// Unstable through a positive root far beyond the solution's own growth.
    Runaway,
    /// The method shrinks a solution that does not shrink.
    Damped,
    /// The solution grows, and the errors grow at a like rate.
    Growing,
}

impl Behaviour {
    pub fn is_unstable(self) -> bool {
        matches!(self, Self::Alternating | Self::Swelling | Self::Runaway)
    }
}

pub(crate) struct Stability {
    pub equation: TestEquation,
    pub method: Method,
    pub h: f64,
    pub step: TestStep,
}

impl Stability {
    pub fn new(equation: TestEquation, method: Method, h: f64) -> Self {
        Self { equation, method, h, step: TestStep::new(&equation, method, h) }
    }

    pub fn spectral_radius(&self) -> f64 {
        let [a, b] = amplification_roots(&self.step).both();
        a.norm().max(b.norm())
    }

    /// `min(−2/λ, 2λ/γ)`. `None` unless `λ < 0` and `γ ≤ 0`: otherwise no step makes the errors decay.
    pub fn critical_step(&self) -> Option<f64> {
        let TestEquation { lambda, gamma } = self.equation;
        (self.method == Method::Explicit && lambda < 0.0 && gamma <= 0.0)
            .then(|| (-2.0 / lambda).min(2.0 * lambda.abs() / gamma.abs()))
    }

    /// The step, among the `runs` that extrapolation takes, whose implicit equation has no solution.
    pub fn singular_step(&self, runs: u32) -> Option<f64> {
        let mut steps = (0..runs).map(|level| self.h / f64::from(1 << level));
        steps.find(|&h| TestStep::new(&self.equation, self.method, h).is_singular())
    }

    /// `h·max Re m`: the logarithm of the true solution's growth over one step.
    pub fn true_growth(&self) -> f64 {
        let [a, b] = self.equation.exponents().both();
        self.h * if self.equation.gamma == 0.0 { self.equation.lambda } else { a.re.max(b.re) }
    }

    /// The logarithm of the errors' growth over one step, and the root that causes it.
    pub fn error_growth(&self) -> (f64, Complex<f64>) {
        let growth = |s: Complex<f64>| match s.norm() < 0.5 {
            true => ((2.0 * s.re + s.norm_sqr()).ln_1p() / 2.0, s + 1.0),
            false => ((s + 1.0).norm().ln(), s + 1.0),
        };
        // Without memory one root is 1, and carries no error.
        if self.equation.gamma == 0.0 {
            return growth(self.step.drift().into());
        }
        let [a, b] = shifted_roots(&self.step).both().map(growth);
        if a.0 >= b.0 { a } else { b }
    }

    pub fn behaviour(&self) -> Behaviour {
        let TestEquation { lambda, gamma } = self.equation;
        let ((growth, root), allowed) = (self.error_growth(), self.true_growth());
        let unstable = match (root.im != 0.0, root.re < 0.0) {
            (true, _) => Behaviour::Swelling,
            (false, true) => Behaviour::Alternating,
            (false, false) => Behaviour::Runaway,
        };
        if lambda < 0.0 && gamma <= 0.0 {
            return match self.critical_step().map_or(0.0, |critical| self.h / critical) {
                ratio if (ratio - 1.0).abs() < 1e-12 => Behaviour::Marginal,
                ratio if ratio < 1.0 => Behaviour::Stable,
                _ => unstable,
            };
        }
        // Any method misses a true growth rate a little. Twice that rate is no longer a near miss.
        let limit = if unstable == Behaviour::Alternating { allowed } else { 2.0 * allowed };
        match growth {
            _ if lambda == 0.0 && gamma == 0.0 => Behaviour::Exact,
            _ if growth > limit => unstable,
            _ if growth <= 0.0 => Behaviour::Damped,
            _ => Behaviour::Growing,
        }
    }
}
