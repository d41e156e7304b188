//! The region of absolute stability: the `z` for which a rule does not amplify `y′ = (z/h)·y`.
//!
//! On that equation, a run follows the powers of the roots `r` of
//!
//! ```text
//! ρ(r) − z·σ(r) = 0        for a multistep formula,
//! r − R(z) = 0             for a Runge–Kutta rule, where R(z) = 1 + Σₖ zᵏ·bᵀAᵏ⁻¹1.
//! ```
//!
//! See Hairer and Wanner, *Solving ODEs II*, §IV.2 and §V.1.

use super::stretches::sampled_stretches;
use crate::algebra::{Complex, Matrix, Polynomial, dot, eigenvalues, has_roots_within_unit_circle};
use crate::analysis::Setup;
use crate::solver::{Formula, Grid, Tableau};

/// Roots up to this size count as inside the unit circle, so that a region with no width shows,
/// such as leapfrog's.
pub(crate) const BOUNDARY_RADIUS: f64 = 1.0 + 1e-6;

/// A Jacobian that varies is taken at this many steps along the true solution.
const TRACE_STEPS: usize = 120;

pub(crate) enum StabilityRegion {
    /// `ρ` and `σ`, with `r` in units of [`BOUNDARY_RADIUS`].
    Multistep { rho: Polynomial, sigma: Polynomial },
    /// `R`.
    RungeKutta { factor: Polynomial },
}

impl StabilityRegion {
    pub fn of(formula: &Formula) -> Self {
        match formula.own_tableau() {
            Some(tableau) => Self::RungeKutta { factor: step_factor(tableau) },
            None => Self::Multistep {
                rho: formula.rho().in_units_of(BOUNDARY_RADIUS),
                sigma: formula.sigma().in_units_of(BOUNDARY_RADIUS),
            },
        }
    }

    pub fn contains(&self, z: Complex) -> bool {
        match self {
            Self::RungeKutta { factor } => factor.at(z).norm() < BOUNDARY_RADIUS,
            Self::Multistep { rho, sigma } => {
                let pairs = rho.coefficients().iter().zip(sigma.coefficients());
                has_roots_within_unit_circle(pairs.map(|(rho, sigma)| rho - z * sigma).collect())
            }
        }
    }

    /// The ends of the stretches in the region, on the vertical line at `real_part`. The range of
    /// imaginary parts must hold 0.
    pub fn stretches(&self, real_part: f64, range: [f64; 2]) -> Vec<f64> {
        sampled_stretches(range, &|imaginary_part| {
            self.contains(Complex::new(real_part, imaginary_part))
        })
    }
}

/// `R(z)`, by which a step multiplies the solution.
fn step_factor(tableau: &Tableau) -> Polynomial {
    let mut coefficients = vec![1.0];
    // Aᵏ⁻¹1
    let mut column = vec![1.0; tableau.stages()];
    for _ in 0..tableau.stages() {
        coefficients.push(dot(&tableau.b, &column));
        column = (0..tableau.stages()).map(|i| dot(&tableau.a[i], &column)).collect();
    }
    coefficients.into_iter().collect()
}

/// The eigenvalues of the Jacobian: once if that is constant, and else all along the true solution.
/// The equation must have no integrals.
pub(in crate::analysis) fn jacobian_eigenvalues(setup: &Setup) -> Vec<Complex> {
    let system = &setup.problem.system;
    if system.has_constant_jacobian() {
        return eigenvalues(&system.at_zero().jacobians.rhs);
    }
    let grid = Grid::spanning([system.start, setup.clear_end()], TRACE_STEPS);
    let y = setup.true_values(grid);
    let mut evaluator = system.rhs.evaluator();
    let mut rates = vec![0.0; y.width()];
    let mut jacobian = Matrix::zeros(y.width(), y.width());
    let mut all = Vec::new();
    for node in 0..y.finite_rows() {
        evaluator.values_and_jacobian(grid.x(node), &y[node], &mut rates, jacobian.entries_mut());
        // At a singular point, such as y = 0 under a square root, there are none.
        if jacobian.entries().iter().all(|entry| entry.is_finite()) {
            all.extend(eigenvalues(&jacobian));
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::Rule;
    use crate::{Scenario, analyze};

    /// A rotation with decay has the eigenvalues `a ± bi`, and its roots come from the step matrix.
    #[test]
    fn the_region_holds_the_steps_whose_roots_are_within_the_circle() {
        let mut random = crate::seeded::generator(31);
        let mut inside = 0;
        for rule in Rule::all() {
            for size in [0.4, 4.0].repeat(40) {
                let z = size * Complex::new(1.5 * random.f64() - 1.0, random.f64());
                let scenario = Scenario::default()
                    .equation("u' = a u - b v; v' = b u + a v; u(0) = 1; v(0) = 0")
                    .param("a", z.re)
                    .param("b", z.im)
                    .h(1.0)
                    .rule(rule);
                let setup = scenario.validate().unwrap();
                let radius = setup.root_analysis().unwrap().spectral_radius(1.0);
                let is_inside = StabilityRegion::of(&setup.scheme.formula).contains(z);
                assert_eq!(is_inside, radius < BOUNDARY_RADIUS, "{rule:?} at {z}");
                inside += usize::from(is_inside);
            }
        }
        assert!(inside > 300, "{inside}");
    }

    #[test]
    fn a_region_with_no_width_is_a_stretch_of_the_imaginary_axis() {
        for (rule, end) in [(Rule::Leapfrog, 1.0), (Rule::Milne, 3f64.sqrt())] {
            let region = StabilityRegion::of(&rule.formula(0.0));
            let ends = region.stretches(0.0, [-3.0, 3.0]);
            assert!(ends.len() == 2 && (ends[1] - end).abs() < 1e-3, "{rule:?}: {ends:?}");
            assert!(region.stretches(-0.01, [-3.0, 3.0]).is_empty(), "{rule:?}");
        }
    }

    #[test]
    fn a_varying_jacobian_is_followed_along_the_true_solution() {
        // y = 1/(1 + x), so the Jacobian −2y runs from −2 to −1.
        let scenario = Scenario::default().equation("y' = -y^2; y(0) = 1").h(0.5).xf(1.0);
        let run = analyze(&scenario).unwrap();
        let trace = run.setup.eigenvalues().unwrap();
        assert!((trace[0] + 2.0).norm() < 1e-9 && (trace[TRACE_STEPS] + 1.0).norm() < 1e-9);
    }
}
