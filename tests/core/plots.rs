//! What the SVG plots say.

use crate::support::*;
use volterra_explorer::{Plot, Rule, Scenario, svg};

/// The plot of a scenario that has one.
#[track_caller]
fn picture_of(scenario: &Scenario, plot: Plot) -> String {
    svg(&analyzed(scenario), plot).unwrap()
}

/// The number that follows some words in a picture.
#[track_caller]
fn number_after(words: &str, picture: &str) -> f64 {
    let (_, rest) = picture.split_once(words).unwrap_or_else(|| panic!("no “{words}”"));
    rest.split_whitespace().next().unwrap().replace('−', "-").parse().unwrap()
}

/// Checks the slope that the order plot's legend gives for a curve.
#[track_caller]
fn assert_slope(picture: &str, curve: &str, order: f64, tolerance: f64) {
    let slope = number_after(&format!("{curve}: slope "), picture);
    assert!((slope - order).abs() < tolerance, "{curve}: {slope} for {order}");
}

#[test]
fn the_order_plot_fits_the_orders() {
    for scenario in [
        Scenario::default(),
        test_equation(-1.0, -2.0, 0.01),
        typed(CUBIC, 0.01, 2.0),
        typed(POPULATION, 0.01, 2.0),
    ] {
        let picture = picture_of(&scenario, Plot::Order);
        assert_slope(&picture, "Global, explicit", 1.0, 0.03);
        assert_slope(&picture, "Global, implicit", 1.0, 0.03);
        assert_slope(&picture, "Local, explicit", 2.0, 0.03);
        assert_slope(&picture, "Local, implicit", 2.0, 0.03);
    }
}

#[test]
fn the_order_plot_fits_the_orders_of_extrapolation() {
    for order in 2..=6 {
        let picture = picture_of(&test_equation(-1.0, -2.0, 0.01).richardson(order), Plot::Order);
        assert_slope(&picture, "Global, explicit", f64::from(order), 0.15);
        assert_slope(&picture, "Global, implicit", f64::from(order), 0.15);
    }
}

#[test]
fn a_plot_has_its_legend_and_parameters() {
    let picture = picture_of(&Scenario::default(), Plot::GlobalError);
    for text in [
        "Δ Global error",
        "C Coefficient",
        "U Fitted bound",
        "λ = −100, γ = −200",
        "explicit method, h = 0.005",
    ] {
        assert!(picture.contains(text), "{text}");
    }
}

#[test]
fn markup_in_an_equation_stays_text() {
    let scenario = typed("y' = -y; y(0) = 1 # <script>&\u{1}", 0.1, 1.0);
    let picture = picture_of(&scenario, Plot::Solution);
    assert!(picture.contains("&lt;script&gt;&amp;"));
    assert!(!picture.contains('\u{1}'));
}

#[test]
fn the_stability_map_belongs_to_the_test_equation() {
    assert!(svg(&analyzed(&typed(POPULATION, 0.1, 1.0)), Plot::StabilityMap).is_none());
}

#[test]
fn the_order_plot_follows_the_verdict() {
    let circuit = picture_of(&typed("i' + 2i + 5 int(i, t) = 1; i(0) = 0", 0.01, 5.0), Plot::Order);
    assert!(circuit.contains("explicit unstable"));
    assert!(!circuit.contains("implicit unstable"));

    let blow_up = picture_of(&typed("y' = y^2 + int(y, t); y(0) = 1", 0.01, 1.2), Plot::Order);
    assert!(blow_up.contains("These runs end at x = 0.7"));
    assert_slope(&blow_up, "Global, explicit", 1.0, 0.03);
}

#[test]
fn the_order_plot_sets_another_rule_beside_eulers() {
    let picture = picture_of(&test_equation(-1.0, -2.0, 0.01).rule(Rule::Bdf2), Plot::Order);
    assert_slope(&picture, "Global, BDF2", 2.0, 0.025);
    assert_slope(&picture, "Global, implicit", 1.0, 0.025);
}

#[test]
fn any_equation_has_its_amplification_and_one_with_a_constant_jacobian_its_roots() {
    // The root is 1 + hJ, and reaches −1 at h = −2/J. The Jacobian J is −40 here, and −120 below.
    let linear = analyzed(&typed("y' = 40 - 40y; y(0) = 1", 0.01, 5.0));
    assert!(svg(&linear, Plot::Roots).unwrap().contains("The root is 0.6."));
    assert!(svg(&linear, Plot::Amplification).unwrap().contains("h = 0.05"));

    let nonlinear = analyzed(&typed("y' = 40 - 40y^3; y(0) = 1.01", 0.01, 5.0));
    assert!(svg(&nonlinear, Plot::Roots).is_none());
    assert!(svg(&nonlinear, Plot::Amplification).unwrap().contains("h ≈ 0.0167"));

    // A disturbance grows as y² does, which is 25 times by four fifths of the way to the pole.
    let blow_up = analyzed(&typed("y' = y^2; y(0) = 1", 0.01, 2.0));
    let picture = svg(&blow_up, Plot::Amplification).unwrap();
    assert!(picture.contains("25 times before x = 0.8"));
}

#[test]
fn an_amplification_too_large_to_measure_is_given_as_a_least_value() {
    // A disturbance grows by exp(∫(50 + x) dx) = 10¹¹⁴.
    let equation = "y' = (50 + x)(y - sin(x)) + cos(x); y(0) = 0";
    let run = analyzed(&typed(equation, 0.001, 5.0).exact("sin(x)"));
    assert!(run.verdict().contains("at least 1×10¹⁰⁰ times"), "{}", run.verdict());
    assert!(svg(&run, Plot::Amplification).unwrap().contains("at least 1×10¹⁰⁰ times"));
}

#[test]
fn the_region_tells_a_rule_that_amplifies_from_an_equation_that_grows() {
    let region = |text: &str, rule: Rule| {
        picture_of(&typed(text, 0.5, 1.0).rule(rule), Plot::StabilityRegion)
    };
    let spring = "y'' = -4y; y(0) = 1; y'(0) = 0";
    assert!(region(spring, Rule::Explicit).contains("0 ± 1i lies outside, where the rule"));
    assert!(region(spring, Rule::RungeKutta4).contains("All lie inside"));
    assert!(region("y' = y; y(0) = 1", Rule::Heun).contains("0.5 lies outside, but there"));
    assert!(region("y' = -900y; y(0) = 1", Rule::Bdf3).contains("−450 is off the plot"));
    assert!(svg(&analyzed(&Scenario::default()), Plot::StabilityRegion).is_none());
}

#[test]
fn a_legend_has_the_users_own_names() {
    let picture =
        picture_of(&typed("p' = q; q' = -p; p(0) = 0; q(0) = 1", 0.1, 1.0), Plot::Solution);
    for name in ["Computed p", "Computed q", "True p, q"] {
        assert!(picture.contains(name), "{name}");
    }
    assert!(!picture.contains("y True") && !picture.contains("w Computed"));
}

#[test]
fn only_a_zigzag_too_dense_to_follow_is_labelled() {
    // At the critical step the error alternates for ever.
    let is_labelled = |h: f64, xf: f64| {
        picture_of(&typed("y' = -100y; y(0) = 1", h, xf), Plot::Solution).contains("fast swings")
    };
    assert!(is_labelled(0.02, 20.0));
    assert!(!is_labelled(0.02, 1.0));
    assert!(!is_labelled(0.005, 20.0));
}

#[test]
fn a_plot_with_nothing_to_draw_says_why() {
    let extrapolated = Scenario::default().richardson(2);
    assert!(picture_of(&extrapolated, Plot::Step).contains("no single step"));
    let without_memory = typed("y' = -y; y(0) = 1", 0.1, 1.0);
    assert!(picture_of(&without_memory, Plot::Trapezia).contains("no integral"));
}

#[test]
fn a_caption_holds_the_values_in_use() {
    let text = "y' = -a y + b + c + d; y(0) = 1; a = b = 2; c = (1 + 2)/3";
    let scenario = typed(text, 0.1, 1.0).param("b", 5000.0).param("c", -1.0);
    let picture = picture_of(&scenario, Plot::Solution);
    assert!(picture.contains("a = 2; b = 5000; c = −1; d = 1"), "{picture}");
}

/// The gap in the picture of one step, and the node that it shows.
fn drawn_gap(scenario: &Scenario) -> (f64, usize) {
    let picture = picture_of(scenario, Plot::Step).replace("Gap ε", "Gap");
    (number_after("Gap = ", &picture), number_after("The step to node ", &picture) as usize)
}

/// The picture gives three digits.
const DRAWN_DIGITS: f64 = 5e-3;

#[test]
fn a_step_misses_by_the_local_error_over_the_iteration_matrix() {
    let (lambda, gamma, h) = (-1.0, -2.0, 0.5);
    for rule in Rule::all() {
        let scenario = test_equation(lambda, gamma, h).rule(rule);
        // The weight of the new slope. θ is at its default.
        let b0 = match rule {
            Rule::Implicit => 1.0,
            Rule::Theta | Rule::Trapezoidal => 0.5,
            Rule::Bdf2 => 2.0 / 3.0,
            Rule::Bdf3 => 6.0 / 11.0,
            Rule::Milne => 1.0 / 3.0,
            _ => 0.0,
        };
        let iteration_matrix = 1.0 - h * b0 * (lambda + h * gamma / 2.0);
        let (gap, node) = drawn_gap(&scenario);
        let local_error = analyzed(&scenario).local_error().unwrap()[node];
        assert!(relative_error(gap, local_error / iteration_matrix) < DRAWN_DIGITS, "{rule:?}");
    }
}

#[test]
fn a_nonlinear_implicit_step_lands_on_the_root_of_its_equation() {
    // y = 1/(1 + x). The third step of length 1 solves w = ⅓ − w².
    let scenario = typed("y' = -y^2; y(0) = 1", 1.0, 5.0).rule(Rule::Implicit);
    let root = ((1.0_f64 + 4.0 / 3.0).sqrt() - 1.0) / 2.0;
    assert!(relative_error(drawn_gap(&scenario).0, root - 0.25) < DRAWN_DIGITS);
}

#[test]
fn a_step_of_an_integral_equation_sums_the_true_past() {
    // y = exp(x), and the left rectangles up to the third node have the heights 1, √e and e.
    let landing = 1.0 + 0.5 * (1.0 + 0.5_f64.exp() + 1.0_f64.exp());
    let (gap, _) = drawn_gap(&typed("y = 1 + int(y, t)", 0.5, 2.0));
    assert!(relative_error(gap, landing - 1.5_f64.exp()) < DRAWN_DIGITS);
}
