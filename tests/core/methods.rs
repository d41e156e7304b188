//! Orders, identities and the paper's formulas written out directly.

use crate::support::*;
use volterra_explorer::{Analysis, Closures, Method, Scenario, solve};

/// A nonlinear equation whose kernel depends on x, with the solution `e^{−x}`.
fn nonlinear() -> Scenario {
    let f = |x: f64, y: f64| {
        -y * y + (-2.0 * x).exp() - (-x).exp() - (1.0 - (-x * (2.0 + x)).exp()) / (2.0 + x)
    };
    let equation = Closures::new(0.0, 1.0, f, |x, y, t| (-x * t).exp() * y * y);
    Scenario::default().closures(equation.exact(|x| (-x).exp(), |x| -(-x).exp())).xf(1.0)
}

type Errors = fn(&Analysis) -> Option<&[f64]>;

fn order(scenario: &Scenario, h: f64, errors: Errors) -> f64 {
    let [coarse, fine] =
        [h, h / 2.0].map(|h| largest(errors(&run(&scenario.clone().h(h))).unwrap()));
    (coarse / fine).log2()
}

#[test]
fn the_orders_are_1_2_2_and_3() {
    let others =
        [nonlinear(), test_equation(-1.0, -2.0, 1.0), test_equation(1.0, 2.0, 1.0).xf(1.0)];
    for scenario in others.into_iter().chain(VARIED[..3].iter().map(|text| typed(text, 1.0, 2.0))) {
        for method in METHODS {
            let scenario = scenario.clone().method(method);
            let kinds: [Errors; 4] = [
                |run| Some(run.global_error()),
                Analysis::local_error,
                Analysis::derivative_error,
                Analysis::quadrature_error,
            ];
            let orders = kinds.map(|errors| order(&scenario, 0.005, errors));
            assert!(distance(&orders, &[1.0, 2.0, 2.0, 3.0]) < 0.03, "{scenario:?}: {orders:?}");
        }
    }
}

#[test]
fn extrapolation_of_order_k_has_order_k() {
    for method in METHODS {
        for k in 1..=6 {
            let scenario = test_equation(-1.0, -2.0, 1.0).method(method).richardson(k);
            // At order 6 the finer of these steps would leave nothing but rounding.
            let observed =
                order(&scenario, if k < 6 { 0.05 } else { 0.125 }, |run| Some(run.global_error()));
            assert!((observed - f64::from(k)).abs() < 0.2, "{method:?} {k}: {observed}");
        }
    }
}

#[test]
fn recovered_and_direct_local_errors_agree_and_the_split_adds_up() {
    for scenario in VARIED
        .map(|text| typed(text, 1.0, 2.0))
        .into_iter()
        .chain([nonlinear(), Scenario::default()])
    {
        for method in METHODS {
            let run = run(&scenario.clone().h(0.01).method(method));
            let (local, rounding) = (run.local_error().unwrap(), 1e-12 * largest(run.w()));
            assert!(
                distance(local, run.recovered_local_error()) < rounding,
                "{scenario:?} {method:?}"
            );
            let parts = run.derivative_error().unwrap().iter().zip(run.quadrature_error().unwrap());
            assert!(distance(local, &parts.map(|(a, b)| a + b).collect::<Vec<_>>()) < rounding);
        }
    }
}

#[test]
fn the_explicit_method_is_the_papers_formula() {
    let (f, kernel, h) =
        (|x: f64, y: f64| x.cos() - y * y, |x: f64, y: f64, t: f64| (x * t * y).sin(), 0.02);
    let mut w = vec![0.5];
    for i in 0..100 {
        let x = i as f64 * h;
        let k = |j: usize| kernel(x, w[j], j as f64 * h);
        let integral: f64 = (0..i).map(|j| h * (k(j) + k(j + 1)) / 2.0).sum();
        w.push(w[i] + h * (f(x, w[i]) + integral));
    }
    let closures = Scenario::default().closures(Closures::new(0.0, 0.5, f, kernel));
    for scenario in [closures, typed("y' = cos(x) - y^2 + int(sin(x t y), t); y(0) = 0.5", h, 2.0)]
    {
        assert!(distance(&solve(&scenario.h(h).xf(2.0)).unwrap().w(), &w) < 1e-14);
    }
}

#[test]
fn the_exact_solution_holds_for_special_roots() {
    let cases: [(f64, f64, ClosedForm); 6] = [
        (-2.0, -1.0, |x| 2.0 * (-x).exp()),
        (0.0, -4.0, |x| 2.0 * (2.0 * x).cos()),
        (0.0, 4.0, |x| 2.0 * (2.0 * x).cosh()),
        (-3.0, 0.0, |x| 1.0 + (-3.0 * x).exp()),
        (0.0, 0.0, |_| 2.0),
        (-1e9 - 0.5, -5e8, |x| (-1e9 * x).exp() + (-0.5 * x).exp()),
    ];
    for (lambda, gamma, exact) in cases {
        let run = run(&test_equation(lambda, gamma, 0.01).method(Method::Implicit));
        let right: Vec<f64> = run.x().iter().map(|&x| exact(x)).collect();
        assert!(distance(run.y(), &right) < 1e-14 * largest(&right), "{lambda} {gamma}");
    }
}

#[test]
fn the_fitted_bound_touches_the_error_for_every_sign_of_l() {
    for (lambda, gamma, sign) in [(-1.0, -2.0, -1.0), (1.0, 2.0, 1.0), (0.125, -2.0, 0.0)] {
        let run = run(&test_equation(lambda, gamma, 0.125));
        assert_eq!(if run.growth_rate() == 0.0 { 0.0 } else { run.growth_rate().signum() }, sign);
        let ratios: Vec<f64> =
            (1..=40).map(|i| run.global_error()[i] / run.fitted_bound()[i]).collect();
        assert!((largest(&ratios) - 1.0).abs() < 1e-14);
    }
}

#[test]
fn low_precision_makes_the_error_turn_upward() {
    let error =
        |h: f64, bits: u32| largest(run(&test_equation(-1.0, -2.0, h).bits(bits)).global_error());
    assert!(error(1e-4, 53) < error(1e-2, 53) / 50.0);
    assert!(error(1e-4, 11) > error(1e-2, 11) * 10.0);
    assert!(run(&Scenario::default().bits(24)).w().iter().all(|&w| f64::from(w as f32) == w));
}

#[test]
fn a_run_that_cannot_go_on_says_where_and_why() {
    let cases = [
        (test_equation(-1000.0, -1.0, 0.01), "overflows"),
        (typed("y' = y^2; y(0) = 1", 0.01, 2.0).method(Method::Implicit), "Newton"),
        (typed("y' = 10y; y(0) = 1", 0.1, 2.0).method(Method::Implicit), "singular"),
        (typed("y' = -1/sqrt(y); y(0) = 1", 0.01, 2.0), "undefined"),
    ];
    for (scenario, cause) in cases {
        let run = run(&scenario);
        let node = run.x().iter().position(|&x| x == run.stop().unwrap().x()).unwrap();
        assert!(
            run.w()[..node].iter().all(|w| w.is_finite())
                && run.w()[node..].iter().all(|w| !w.is_finite())
        );
        assert!(
            run.warnings().iter().any(|warning| warning.contains(cause)),
            "{:?}",
            run.warnings()
        );
        assert!(run.max_coefficient().is_finite());
    }
}
