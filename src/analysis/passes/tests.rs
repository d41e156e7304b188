use super::PassChooser;
use crate::algebra::largest_finite;
use crate::analysis::test_rules::every_method;
use crate::analysis::{Analysis, Setup};
use crate::{QuadratureRule, Rule, Scenario};
use std::rc::Rc;

/// The same setup, barred from the fast path.
fn in_general_form(mut setup: Setup) -> Setup {
    let problem = Rc::get_mut(&mut setup.problem).unwrap();
    assert!(problem.pass_chooser.scalar_march.is_some());
    problem.pass_chooser = PassChooser { scalar: None, scalar_stages: None, scalar_march: None };
    setup
}

#[test]
fn the_scalar_fast_path_agrees_with_the_general_passes() {
    let equations = [
        None,
        Some("y' = 1 - 2y; y(0) = 3"),
        Some("y' = -y + 2 int(exp(3(t-x)) y, t); y(0) = 1"),
        Some("y' = sin(x) - y - int(y, t); y(0) = 1"),
    ];
    for equation in equations {
        for method in every_method(0.3) {
            let scenario = match equation {
                Some(text) => method.equation(text),
                None => method.lambda(-3.0).gamma(-20.0),
            };
            let case = format!("{scenario:?}");
            let setup = || scenario.clone().h(0.1).xf(1.0).validate().unwrap();
            let fast = Analysis::new(setup());
            let general = Analysis::new(in_general_form(setup()));

            let tolerance = 1e-12 * largest_finite(general.w());
            let agree = |of: fn(&Analysis) -> &[f64]| {
                let mut pairs = of(&fast).iter().zip(of(&general));
                pairs.all(|(a, b)| (a - b).abs() < tolerance || (a.is_nan() && b.is_nan()))
            };
            assert!(agree(Analysis::w), "{case}");
            assert!(agree(|run| run.local_error().unwrap()), "{case}");
            assert!(agree(Analysis::recovered_local_error), "{case}");
            assert!(agree(Analysis::carried_error), "{case}");

            let ratio = fast.spectral_radius().unwrap() / general.spectral_radius().unwrap();
            assert!((ratio - 1.0).abs() < 1e-12, "{case}");
        }
    }
}

#[test]
fn the_march_of_one_unknown_has_the_bits_and_the_stops_of_the_general_one() {
    let equations = [
        "y' = cos(x) - y^3 - int(exp(t-x) y, t); y(0) = 1",
        "y' = x y - int(sin(t) y^2, t); y(0.5) = 1",
        "y' = 1 - y^2; y(0) = 0",
        "y' = y^9; y(0) = 2",
        "y' = -sqrt(y) - int(y, t); y(0) = 1",
    ];
    for equation in equations {
        for method in every_method(0.0) {
            for bits in [24, 53] {
                let scenario = method.clone().equation(equation).h(0.1).xf(3.0).bits(bits);
                let quick = scenario.validate().unwrap().solve();
                let general = in_general_form(scenario.validate().unwrap()).solve();
                let bits_of = |w: Vec<f64>| w.into_iter().map(f64::to_bits).collect::<Vec<_>>();
                assert_eq!(bits_of(quick.w()), bits_of(general.w()), "{scenario:?}");
                assert_eq!(quick.stop(), general.stop(), "{scenario:?}");
            }
        }
    }
}

#[test]
fn both_find_the_same_singular_step() {
    // Implicit Euler's iteration matrix is 1 − hλ − h²γ/2, which here is 0 at h = 1/2.
    let scenario = Scenario::default().lambda(1.0).gamma(4.0).rule(Rule::Implicit);
    for setup in [scenario.validate().unwrap(), in_general_form(scenario.validate().unwrap())] {
        assert!(setup.is_singular_at(0.5));
        assert!(!setup.is_singular_at(0.49));
    }
}

/// Each Runge–Kutta rule with each quadrature.
fn staged_methods() -> Vec<Scenario> {
    let has_stages = |method: &Scenario| {
        let setup = method.validate().unwrap();
        setup.scheme.formula.own_tableau().is_some()
    };
    every_method(0.3).into_iter().filter(has_stages).collect()
}

#[test]
fn a_quick_run_with_stages_agrees_with_the_general_one_at_any_length() {
    let equations = [
        "y' = -3(y - 1) - 20 int(y, t); y(0) = 2",
        "y' = 1 - 2y; y(0) = 3",
        "y' = -y - 2 int(5 exp(3(t-x)) y, t); y(1) = 1",
        "y' = y + int(exp((x-t)/2) y, t)/4; y(0) = -1",
    ];
    for equation in equations {
        for method in staged_methods() {
            for steps in [1, 2, 3, 4, 5, 3000] {
                let scenario = method.clone().equation(equation).xf(2.0);
                let scenario = scenario.h(1.0 / f64::from(steps));
                let setup = || scenario.validate().unwrap();
                assert!(setup().problem.pass_chooser.scalar_stages.is_some(), "{equation}");
                let quick = setup().solve().w();
                let general = in_general_form(setup()).solve().w();

                assert_eq!(quick.len(), general.len());
                let tolerance = 1e-13 * largest_finite(&general);
                let mut pairs = quick.iter().zip(&general);
                assert!(pairs.all(|(a, b)| (a - b).abs() < tolerance), "{scenario:?}");
            }
        }
    }
}

#[test]
fn a_quick_run_with_stages_overflows_where_the_general_one_does() {
    // The first overflows in a regular step, the second while starting, and the third in a coefficient.
    for lambda in [-1e3, -1e40, -1e100] {
        let scenario = Scenario::default().rule(Rule::RungeKutta4).lambda(lambda).h(0.05);
        let setup = || scenario.clone().quadrature(QuadratureRule::Gregory).validate().unwrap();
        let quick = setup().solve().stop().unwrap();
        let general = in_general_form(setup()).solve().stop().unwrap();
        assert_eq!(quick.cause(), general.cause());
        // A stage's slope can overflow one step before the value does.
        assert!((quick.x() - general.x()).abs() < 0.051, "{lambda}");
    }
}

/// The bound's allowance for rounding is made for the general run, which rounds at other places.
#[test]
fn the_guaranteed_bound_covers_the_rounding_of_a_quick_run_with_stages() {
    let method = Scenario::default().rule(Rule::RungeKutta4).quadrature(QuadratureRule::Gregory);
    for (lambda, gamma) in [(-1.0, -2.0), (-100.0, -200.0), (1.0, 2.0), (0.0, -1.0), (-3.0, 1e-9)] {
        for h in [1e-2, 1e-3, 5e-5] {
            let scenario = method.clone().lambda(lambda).gamma(gamma).h(h);
            let run = Analysis::new(scenario.validate().unwrap());
            let mut pairs = run.global_error().iter().zip(run.guaranteed_bound().unwrap());
            assert!(pairs.all(|(error, bound)| error.abs() <= *bound), "{scenario:?}");
        }
    }
}
