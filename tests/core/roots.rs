//! The spectral radius against the growth of actual runs.
//!
//! On a linear equation with constant coefficients, a run is a sum of powers `Σ cⱼ·rⱼⁿ`, and the
//! spectral radius is the largest `|rⱼ|`. Comparing an early size with a late one cannot test that
//! sharply: a smaller root with a larger `cⱼ` may lead for any number of steps, and a slow wave may
//! pass through 0. So the roots are recovered from the run itself by Prony's method: find the
//! shortest linear recurrence that the values obey, and take the roots of its polynomial.

use crate::seeded;
use crate::support::*;
use num_complex::Complex64;
use volterra_explorer::{Rule, Scenario};

/// The steps of a run. No recurrence here has more than eight terms, so this overdetermines each.
const STEPS: usize = 26;

/// A recurrence is accepted when it leaves this much of the values unexplained, which is some
/// thousands of times their rounding.
const UNEXPLAINED: f64 = 1e-12;

/// A perturbation `δ` of a recurrence moves a simple root by `O(δ)`, and a double root by `O(√δ)`.
/// Random roots can be as close as they like, so this is the square root of [`UNEXPLAINED`].
const TOLERANCE: f64 = 1e-6;

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

/// A combination `Σₖ coefficients[k]·u[n + k]` of shifted copies of a sequence `u`.
struct Combination {
    coefficients: Vec<f64>,
    /// Its value for each `n`.
    values: Vec<f64>,
}

impl Combination {
    /// Takes out the part that is parallel to `other`.
    fn orthogonalise(&mut self, other: &Self) {
        let share = dot(&self.values, &other.values) / dot(&other.values, &other.values);
        for (own, theirs) in self.values.iter_mut().zip(&other.values) {
            *own -= share * theirs;
        }
        for (own, theirs) in self.coefficients.iter_mut().zip(&other.coefficients) {
            *own -= share * theirs;
        }
    }
}

/// The shortest list `p`, ending in 1, for which `Σₖ p[k]·u[n + k] = 0` at every `n`. For the
/// Fibonacci numbers it is `[−1, −1, 1]`. Gram–Schmidt finds the first shifted copy of `u` that
/// depends on those before it.
fn shortest_recurrence(u: &[f64]) -> Vec<f64> {
    const MOST_SHIFTS: usize = 8;
    let mut independent: Vec<Combination> = Vec::new();
    for shift in 0..=MOST_SHIFTS {
        let mut coefficients = vec![0.0; shift];
        coefficients.push(1.0);
        let values = u[shift..][..u.len() - MOST_SHIFTS].to_vec();
        let mut combination = Combination { coefficients, values };
        // The second round takes out the rounding of the first.
        for earlier in independent.iter().chain(&independent) {
            combination.orthogonalise(earlier);
        }
        if max_norm(&combination.values) <= UNEXPLAINED * max_norm(u) {
            return combination.coefficients;
        }
        independent.push(combination);
    }
    panic!("no short recurrence gives {u:?}");
}

/// The roots of `Σₖ p[k]·rᵏ`, where `p` ends in 1, by the Durand–Kerner iteration.
fn polynomial_roots(p: &[f64]) -> Vec<Complex64> {
    /// Far more than needed: convergence is quadratic, and linear at a multiple root.
    const ITERATIONS: usize = 200;
    let degree = p.len() - 1;
    // Any distinct starting points will do, if they are not symmetric about the real axis.
    let start = Complex64::new(0.4, 0.9);
    let mut roots: Vec<Complex64> = (0..degree).map(|k| start.powu(k as u32)).collect();
    for _ in 0..ITERATIONS {
        for k in 0..degree {
            let root = roots[k];
            let value = p.iter().rev().fold(Complex64::ZERO, |sum, term| sum * root + term);
            let gaps: Complex64 =
                (0..degree).filter(|&j| j != k).map(|j| root - roots[j]).product();
            roots[k] -= value / gaps;
        }
    }
    roots
}

#[track_caller]
fn assert_radius_is_growth(scenario: &Scenario) {
    let run = analyzed(scenario);
    let radius = run.spectral_radius().unwrap();
    // Dividing by ρⁿ gives all values a like size, and should move the largest root to size 1.
    // The first step is left out, because a two-step rule takes it with another formula.
    let levelled: Vec<f64> = (1..=STEPS).map(|n| run.w()[n] / radius.powi(n as i32)).collect();
    let roots = polynomial_roots(&shortest_recurrence(&levelled));
    let sizes: Vec<f64> = roots.iter().map(|root| root.norm()).collect();
    assert!((max_norm(&sizes) - 1.0).abs() < TOLERANCE, "{scenario:?}: {radius} times {sizes:?}");
}

#[test]
fn the_spectral_radius_is_the_observed_growth_all_over_the_map() {
    let mut random = seeded::generator(11);
    for case in 0..1000 {
        // With h = 1, λ and γ are the axes hλ and h²γ of the stability map.
        let lambda = uniform(&mut random, -4.0, 4.0);
        let gamma = uniform(&mut random, -8.0, 4.0);
        let scenario = test_equation(lambda, gamma, 1.0).xf(STEPS as f64);
        assert_radius_is_growth(&scenario.method(METHODS[case % 2]));
    }
}

/// Linear, with a constant Jacobian and no forcing, so that a run grows as an error would.
const HOMOGENEOUS: [&str; 6] = [
    "y' = a y + b int(y, t); y(0) = 1",
    "y' = a y + b int((1 + x - t) exp(t-x) y, t); y(0) = 1",
    "y' = a y + b int(cos(2(x-t) + 1) y, t); y(0) = 1",
    "y' = a y + int(exp((t-x)/9) y, t) + b int(3exp((t-x)/9) y, t); y(0) = 1",
    "u'' = a u + b int(exp(t-x) u', t); u(0) = 1; u'(0) = 0.3",
    "p' = a p + int(p, t) + int(q, t); q' = b p - q; p(0) = 1; q(0) = 0.7",
];

#[test]
fn the_spectral_radius_is_the_growth_seen_in_runs() {
    let h = 0.25;
    let mut random = seeded::generator(22);
    for text in HOMOGENEOUS {
        for _ in 0..250 {
            let scenario = typed(text, h, h * STEPS as f64)
                .param("a", uniform(&mut random, -7.0, 1.0))
                .param("b", uniform(&mut random, -10.0, 2.0));
            // Rules of more than two steps have more roots than Prony's method can tell apart.
            let is_short = |rule: &Rule| !matches!(rule, Rule::AdamsBashforth4 | Rule::Bdf3);
            let rules: Vec<Rule> = Rule::all().filter(is_short).collect();
            assert_radius_is_growth(&with_rule_among(rules, scenario, &mut random));
        }
    }
}

#[test]
fn a_large_system_breaks_where_its_fastest_mode_does() {
    // Differences on n points have the eigenvalues −4k·sin²(jπ/(2n + 2)), for j = 1 … n.
    let mut text = String::from("u0 = 0; u21 = 0");
    for k in 1..=20 {
        text += &format!("; u{k}' = 100(u{} - 2u{k} + u{}); u{k}(0) = 1", k - 1, k + 1);
    }
    let fastest = 400.0 * (20.0 * std::f64::consts::PI / 42.0).sin().powi(2);
    // Each rule's region of stability ends here on the negative axis.
    for (rule, edge) in [(Rule::Explicit, 2.0), (Rule::AdamsBashforth2, 1.0), (Rule::Heun, 2.0)] {
        let step = analyzed(&typed(&text, 0.001, 0.1).rule(rule)).critical_step().unwrap();
        assert!(relative_error(step, edge / fastest) < 1e-10, "{rule:?}: {step}");
    }

    // Damped springs with the modes −1 ± ki. Euler's method holds one while |1 + hm| ≤ 1.
    let spring =
        |k: i32| format!("u{k}'' = -2u{k}' - {}u{k}; u{k}(0) = 1; u{k}'(0) = 0\n", 1 + k * k);
    let springs: String = (1..=7).map(spring).collect();
    let step = analyzed(&typed(&springs, 0.01, 1.0)).critical_step().unwrap();
    assert!(relative_error(step, 2.0 / 50.0) < 1e-10, "{step}");
}
