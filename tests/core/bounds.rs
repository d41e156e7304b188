//! The bounds hold, the guaranteed one is tight, and the contributions add up.
//!
//! The global error is `Δ[n] = Σₖ g[n, k]·ε[k]`, where `ε[k]` is the local error at node `k` and
//! `g[n, k]` is what an error of 1 there has become by node `n`. Each term is a contribution. The
//! guaranteed bound stands for the absolute sum `Σₖ |g[n, k]·ε[k]|`, which it may exceed a little.

use crate::seeded;
use crate::support::*;
use fastrand::Rng;
use volterra_explorer::{Analysis, Method, Rule, Scenario, solve};

/// The most by which the guaranteed bound may exceed the absolute sum. It is no theorem:
/// `docs/mathematics.md` says how rarely an enclosure is looser, and `SEED=29` draws such a case.
pub const MOST_LOOSENESS: f64 = 2.0;

/// Checks that a run's errors are explained: its bounds hold at every node, and the contributions
/// to `node` add up to the error there.
#[track_caller]
pub fn assert_explained(run: &Analysis, node: usize, scenario: &Scenario) {
    assert_bounds_hold(run, scenario);
    assert_guaranteed_bound_is_finite(run, scenario);
    assert_contributions_add_up(run, node, scenario);
}

#[track_caller]
fn assert_bounds_hold(run: &Analysis, scenario: &Scenario) {
    /// Beyond this size the next step's terms may overflow.
    const NEAR_OVERFLOW: f64 = 1e290;

    // A two-step rule has no growth rate, and so no geometric bound.
    let geometric = (!run.growth_rate().is_nan()).then(|| run.geometric_bound());
    for bounds in [geometric, run.guaranteed_bound()].into_iter().flatten() {
        for (node, (error, bound)) in run.global_error().iter().zip(bounds).enumerate() {
            if error.abs() < NEAR_OVERFLOW {
                let holds = error.abs() <= bound * (1.0 + 1e-12);
                assert!(holds, "{scenario:?} at {node}: {error:e} above {bound:e}");
            }
        }
    }
}

/// A bound of infinity holds too, but says nothing. So it must be finite as long as the errors, and
/// what the roots make of a rounding error, stay far from overflow.
#[track_caller]
fn assert_guaranteed_bound_is_finite(run: &Analysis, scenario: &Scenario) {
    let errors = run.global_error();
    let growth = run.spectral_radius().map_or(1.0, |radius| radius.powi(errors.len() as i32));
    if let Some(bounds) = run.guaranteed_bound()
        && max_norm(errors) < 1e100
        && growth < 1e100
    {
        assert!(max_norm(bounds) < 1e250, "{scenario:?}");
    }
}

#[track_caller]
fn assert_contributions_add_up(run: &Analysis, node: usize, scenario: &Scenario) {
    let errors = &run.global_error()[..=node];
    let is_far_from_overflow = max_norm(errors) < 1e250;
    if !is_far_from_overflow {
        return;
    }
    let contributions = run.contributions(node).unwrap();
    let size = max_norm(errors).max(max_norm(&contributions));
    // Each step rounds at the size of y, and the run magnifies that as it does the local errors.
    let magnification = match run.local_error() {
        Some(local) => (size / max_norm(&local[..=node])).max(1.0),
        None => 1.0,
    };
    let rounding_in_steps = 1e-11 * max_norm(&run.y()[..=node]) * magnification;
    let rounding_in_sum = 1e-9 * size;

    let sum: f64 = contributions.iter().sum();
    let error = errors[node];
    assert!(
        (sum - error).abs() <= rounding_in_sum + rounding_in_steps,
        "{scenario:?} at {node}: {sum:e} against {error:e}"
    );
}

/// The test equation with any λ, γ, h, rule and precision, over up to 400 steps.
fn any_test_equation(random: &mut Rng) -> Scenario {
    let bits = if random.bool() { 53 } else { random.u32(11..53) };
    let h = log_uniform(random, 1e-4, 1.0);
    let lambda = any_coefficient(random);
    let gamma = any_coefficient(random);
    let steps = random.u32(1..400);
    let scenario = test_equation(lambda, gamma, h).xf(h * f64::from(steps)).bits(bits);
    with_any_rule(scenario, random)
}

#[test]
fn the_test_equation_is_explained_in_every_regime() {
    let mut random = seeded::generator(7);
    for _ in 0..12_000 {
        let order = random.choice([1, 1, 1, 2, 4]).unwrap();
        let mut scenario = any_test_equation(&mut random).richardson(order);
        if let Err(error) = solve(&scenario) {
            assert!(blames(&error, "richardson", "or use one of"), "{scenario:?}: {error}");
            scenario = scenario.richardson(1);
        }
        let run = analyzed(&scenario);
        assert_explained(&run, random.usize(..run.x().len()), &scenario);
    }
}

/// Shortens a run so that its first unknown stays below 10⁹.
///
/// The secant Jacobian of a system goes from `y` to `w` one unknown at a time, so a step of the error
/// recurrence rounds at the size of the largest unknown. Once a nonlinear run has blown up, that
/// rounding swamps the other unknowns, and each later Jacobian magnifies it far more than the error
/// grows. In [`SYSTEM`] with Dahlquist's rule, `p` reaches 10¹³ while `q` is 10⁵, and two steps later
/// the contributions to `q` have no right digit. The bounds still hold there.
fn ending_before_blow_up(scenario: Scenario) -> Scenario {
    let solution = solved(&scenario);
    match solution.w().iter().position(|w| w.abs() > 1e9) {
        Some(node) => scenario.xf(solution.x()[node - 1]),
        None => scenario,
    }
}

#[test]
fn typed_equations_are_explained_in_every_regime() {
    let mut random = seeded::generator(8);
    for _ in 0..1200 {
        let text = random.choice(VARIED).unwrap();
        let h = log_uniform(&mut random, 0.02, 0.5);
        let mut scenario = with_any_rule(typed(text, h, 2.0), &mut random);
        scenario = scenario.bits(any_precision(&mut random));
        // Half of the time, report an unknown other than the first.
        let other = ["q", "u'", "y''"]
            .into_iter()
            .find(|name| text.contains(&format!("{name}(0)")))
            .filter(|_| random.bool());
        let with_component = |scenario: Scenario| match other {
            Some(name) => scenario.component(name),
            None => scenario,
        };
        if text == SYSTEM {
            let whole = with_component(scenario.clone());
            assert_bounds_hold(&analyzed(&whole), &whole);
            scenario = ending_before_blow_up(scenario);
        }
        let scenario = with_component(scenario);
        let run = analyzed(&scenario);
        assert_explained(&run, random.usize(..run.x().len()), &scenario);
        // The last finite error is the hardest to explain.
        let end = run.global_error().iter().rposition(|error| error.is_finite()).unwrap();
        assert_contributions_add_up(&run, end, &scenario);
    }
}

#[test]
fn contributions_add_up_at_a_node_whose_right_side_overflows() {
    let scenario = typed(CUBIC, 0.16, 2.0).rule(Rule::Dahlquist);
    let run = analyzed(&scenario);
    assert!(run.w()[9].is_finite() && run.w()[9].powi(3).is_infinite());
    assert_contributions_add_up(&run, 9, &scenario);
}

/// The errors of the test equation, as the paper writes their recurrence:
/// `divisor·Δ[i+1] = ε[i+1] + factor·Δ[i] + memory·(Δ[1] + … + Δ[i−1])`.
struct PapersRecurrence {
    divisor: f64,
    factor: f64,
    memory: f64,
}

impl PapersRecurrence {
    fn new(lambda: f64, gamma: f64, h: f64, method: Method) -> Self {
        let decay = h * lambda;
        let memory = h * h * gamma;
        match method {
            Method::Explicit => Self { divisor: 1.0, factor: 1.0 + decay + memory / 2.0, memory },
            Method::Implicit => {
                Self { divisor: 1.0 - decay - memory / 2.0, factor: 1.0 + memory, memory }
            }
        }
    }

    /// `Σₖ |g[n, k]·ε[k]|` at the last node `n` of these local errors.
    fn absolute_sum(&self, local_errors: &[f64]) -> f64 {
        // g depends on n − k alone, so it follows the recurrence as k goes back from n.
        let mut g = 1.0 / self.divisor;
        let mut sum_of_earlier_g = 0.0;
        let mut sum = 0.0;
        for error in local_errors[1..].iter().rev() {
            sum += (g * error).abs();
            let next = (self.factor * g + self.memory * sum_of_earlier_g) / self.divisor;
            sum_of_earlier_g += g;
            g = next;
        }
        sum
    }
}

/// More than rounding can put into each step of the test equation.
fn generous_rounding(run: &Analysis, lambda: f64, gamma: f64, h: f64) -> Vec<f64> {
    let by_value = 1.0 + h * lambda.abs() + h * h * gamma.abs();
    // `γ∫y − λ` is a running sum, which keeps the rounding of each of its values so far.
    let mut running_sum = -lambda;
    let mut sums_so_far = 0.0;
    let mut rounding = Vec::new();
    for (w, y) in run.w().iter().zip(run.y()) {
        let of_terms = 50.0 * by_value * (1.0 + w.abs() + y.abs());
        rounding.push(f64::EPSILON * (of_terms + 10.0 * h * sums_so_far));
        running_sum += h * gamma * y;
        sums_so_far += running_sum.abs();
    }
    rounding
}

#[test]
fn the_guaranteed_bound_is_within_a_factor_two_of_the_direct_sum() {
    let mut random = seeded::generator(9);
    let mut compared = 0;
    for case in 0..4000 {
        let lambda = any_coefficient(&mut random);
        let gamma = any_coefficient(&mut random);
        let method = METHODS[case % 2];
        let is_long = case < 10;
        let h = if is_long { 5e-6 } else { log_uniform(&mut random, 1e-3, 1.0) };
        let steps = if is_long { 1_000_000 } else { random.usize(1..2000) };
        let scenario = test_equation(lambda, gamma, h).xf(h * steps as f64).method(method);
        let run = analyzed(&scenario);
        let recurrence = PapersRecurrence::new(lambda, gamma, h, method);

        let rounding = generous_rounding(&run, lambda, gamma, h);

        let anywhere = random.usize(1..=steps);
        let early = random.usize(1..=steps.min(40));
        for node in [steps, steps.div_ceil(7), anywhere, early] {
            let direct = recurrence.absolute_sum(&run.local_error().unwrap()[..=node]);
            // Where rounding adds up to more than the local errors do, the bound is mostly rounding.
            if direct < 1e280 && direct > recurrence.absolute_sum(&rounding[..=node]) {
                let ratio = run.guaranteed_bound().unwrap()[node] / direct;
                let is_tight = (1.0 - 1e-9..MOST_LOOSENESS).contains(&ratio);
                assert!(is_tight, "{scenario:?} at {node}: {ratio}");
                compared += 1;
            }
        }
    }
    assert!(compared > 10_000, "only {compared} of 16,000 nodes were compared");
}

/// Here the error falls far below the rounding of the first steps, and the bound must stay above it.
#[test]
fn the_bound_follows_a_decaying_error_through_many_orders_of_magnitude() {
    for rule in [Rule::Explicit, Rule::Implicit, Rule::Trapezoidal] {
        for h in [0.003, 0.01, 0.05] {
            let decay = typed("y' = -y; y(0) = 1", h, 60.0).exact("exp(-x)").rule(rule);
            let run = analyzed(&decay);
            assert_bounds_hold(&run, &decay);
            // All contributions have one sign, so their sizes add up to the error itself.
            let last = run.x().len() - 1;
            let ratio = run.guaranteed_bound().unwrap()[last] / run.global_error()[last].abs();
            assert!(ratio < 1.001, "{decay:?}: {ratio}");

            // A faint memory adds a slow root, whose part in the error is below rounding at first.
            let faint = Scenario::default().lambda(-1.0).gamma(-1e-18).h(h).xf(60.0).rule(rule);
            assert_bounds_hold(&analyzed(&faint), &faint);
        }
    }
}

#[test]
fn the_bound_is_tight_near_a_small_double_root() {
    // The roots are a complex pair close to −0.065.
    let scenario = test_equation(-163.0, -678.5, 0.633).xf(100.0).method(Method::Implicit);
    let ratio = looseness(&analyzed(&scenario));
    assert!((1.0..MOST_LOOSENESS).contains(&ratio), "{ratio}");
}

/// Equations with no kernel or one that separates, each with its `h` and `xf`. The rates, the units
/// and the growth of their unknowns differ widely, which is what makes an enclosure swell.
const WITH_RUNNING_SUMS: [(&str, f64, f64); 21] = [
    ("y'' = -y; y(0) = 1; y'(0) = 0", 0.02, 20.0),
    ("y'' = -10000y; y(0) = 1; y'(0) = 0", 0.0002, 0.2),
    ("u'' = -4u - 0.5 int(exp(t-x) u', t); u(0) = 1; u'(0) = 0", 0.02, 20.0),
    (
        "p' = p*(1 - p/5 - q); q' = q*(3 int(exp(3(t-x)) p, t) - 1); p(0) = 2; q(0) = 0.5",
        0.02,
        15.0,
    ),
    ("y'' = 2(1 - y^2) y' - y; y(0) = 2; y'(0) = 0", 0.02, 15.0),
    ("y' = -y - 5 int(cos(5(x-t)) y, t); y(0) = 1", 0.02, 10.0),
    ("u' = -u; v' = u - 100v; u(0) = 1; v(0) = 1", 0.05, 5.0),
    ("u' = -u + v; v' = u - 100v; u(0) = 1; v(0) = 100", 0.005, 5.0),
    ("0.2u' = u - u^2 - u*int(u, t); u(0) = 0.1", 0.01, 5.0),
    ("y' = -40(y^3 - 1) + sin(x) - int(exp(t-x) y, t); y(0) = 1", 0.005, 5.0),
    ("y' = -100(y - cos(x)) - 200 int((x-t) exp(t-x) y, t); y(0) = 2", 0.005, 5.0),
    (FOURTH_ORDER, 0.01, 5.0),
    ("a' = -a + 1e6 b; b' = -b - 1e-5 a; c' = a - 30c; a(0) = 1; b(0) = 0; c(0) = 5", 0.01, 8.0),
    (LORENZ, 0.002, 2.0),
    ("y' = -3000(y^3 - 1) + 100sin(x) - int(exp(t-x) y, t); y(0) = 1", 0.0001, 1.0),
    ("u' = -1000(u - sin(9x)) + v; v' = 5u - v; u(0) = 0; v(0) = 1", 0.0005, 2.0),
    ("y' = -300(y - sin(20x)) - 600 int(cos(x-t) y, t); y(0) = 0", 0.002, 6.0),
    (
        "u' = -2000(u - cos(30x)) + 100v; v' = -40v + 20u + w; w' = u - w; \
         u(0) = 1; v(0) = 0; w(0) = 0",
        0.0002,
        1.0,
    ),
    ("y' = -y^0.7; y(0) = 1", 0.02, 3.0),
    (INTEGRAL_INSIDE, 0.01, 4.0),
    (
        "p'' = -p + 0.3(q - p); q'' = -9q + 0.3(p - q); p(0) = 0; p'(0) = 0; q(0) = 1; q'(0) = 0",
        0.01,
        20.0,
    ),
];

/// The peak of the guaranteed bound over the peak of the absolute sum. Each sum takes a pass over
/// the run, so its peak is sought at about fifty nodes.
pub fn looseness(run: &Analysis) -> f64 {
    let bounds = run.guaranteed_bound().unwrap();
    let count = bounds.len();
    let peak = (0..count).max_by(|&i, &j| bounds[i].total_cmp(&bounds[j])).unwrap();
    let nodes = (1..count).step_by(count / 40).chain(1..6).chain([peak, count - 1]);
    let absolute_sum = |node| run.contributions(node).unwrap().iter().map(|term| term.abs()).sum();
    let sums: Vec<f64> = nodes.map(absolute_sum).collect();
    max_norm(bounds) / max_norm(&sums)
}

/// A run that stops early has no contributions at its last nodes, and is passed over.
#[track_caller]
fn assert_tight_unless_stopped(scenario: &Scenario) {
    let run = analyzed(scenario);
    if run.stop().is_none() {
        let ratio = looseness(&run);
        assert!((1.0..MOST_LOOSENESS).contains(&ratio), "{scenario:?}: {ratio}");
    }
}

#[test]
fn with_running_sums_the_bounds_peak_is_within_twice_that_of_the_exact_sum() {
    for (text, h, xf) in WITH_RUNNING_SUMS {
        for rule in Rule::all() {
            assert_tight_unless_stopped(&typed(text, h, xf).rule(rule));
        }
    }
}

#[test]
fn the_bound_is_as_tight_for_a_forced_system_with_any_rates() {
    let text = "u' = -a(u - cos(b x)) + c v - d int(exp(f(t-x)) u, t); v' = -g u - k v; \
                u(0) = 0; v(0) = 1";
    let mut random = seeded::generator(23);
    for _ in 0..150 {
        let mut scenario = typed(text, 0.001, 1.5);
        for name in ["a", "b", "c", "d", "f", "g", "k"] {
            scenario = scenario.param(name, log_uniform(&mut random, 0.1, 1000.0));
        }
        assert_tight_unless_stopped(&with_any_rule(scenario, &mut random));
    }
}

/// With a coarse step, a run of Van der Pol's oscillator drifts out of phase with the true solution.
/// The secant Jacobians between the two then magnify every local error exponentially, while `Δ` stays
/// below the width of the cycle. So the contributions are huge and cancel, and no bound that ignores
/// their signs can come near the error.
#[test]
fn a_bound_far_above_the_error_is_still_near_the_absolute_sum() {
    let text = "y'' = 5(1 - y^2) y' - y; y(0) = 2; y'(0) = 0";
    let run = analyzed(&typed(text, 0.1, 500.0).rule(Rule::Bdf2));
    assert!(max_norm(run.guaranteed_bound().unwrap()) > 1e10 * max_norm(run.global_error()));
    let ratio = looseness(&run);
    assert!((1.0..MOST_LOOSENESS).contains(&ratio), "{ratio}");
}

#[test]
fn the_bound_is_tight_along_a_chain() {
    // The heat equation on 39 points, with all of the heat at the fourth.
    let mut text = String::from("u0 = 0; u40 = 0");
    for k in 1..40 {
        let initial = if k == 4 { 1 } else { 0 };
        text += &format!("; u{k}' = 100(u{} - 2u{k} + u{}); u{k}(0) = {initial}", k - 1, k + 1);
    }
    let ratio = looseness(&analyzed(&typed(&text, 0.004, 2.0)));
    assert!((1.0..MOST_LOOSENESS).contains(&ratio), "{ratio}");
}

#[test]
fn a_large_system_is_explained_and_its_bound_is_the_sum_with_every_rule() {
    // A forced chain whose neighbours start with opposite signs, so that their terms cancel.
    let mut text = String::from("u0 = sin(5x); u41 = -int(exp(t-x) u40, t)");
    for k in 1..=40 {
        let initial = if k % 2 == 0 { 1.0 } else { -0.5 };
        text += &format!("; u{k}' = 9u{} - 10u{k} + 2u{}; u{k}(0) = {initial}", k - 1, k + 1);
    }
    for rule in Rule::all().filter(|&rule| rule != Rule::Dahlquist) {
        let scenario = typed(&text, 0.005, 1.0).rule(rule).component("u3");
        let run = analyzed(&scenario);
        assert_explained(&run, 200, &scenario);
        let sum: f64 = run.contributions(200).unwrap().iter().map(|term| term.abs()).sum();
        let ratio = run.guaranteed_bound().unwrap()[200] / sum;
        assert!((1.0..1.001).contains(&ratio), "{rule:?}: {ratio}");
    }
}

#[test]
fn the_bound_is_tight_up_to_a_stop() {
    // The run falls below 0 at node 18, and the square root ends it.
    let run = analyzed(&typed("y' = -sqrt(y); y(0) = 1", 0.1, 5.0));
    let bound = run.guaranteed_bound().unwrap()[18];
    assert!(bound < MOST_LOOSENESS * max_norm(&run.global_error()[..=18]));
}

#[test]
fn a_general_kernel_is_summed_directly_while_that_is_cheap_and_bounded_after() {
    let text = "y' = -9 int(y/(1 + (x-t)^2/100), t); y(0) = 1";
    for rule in [Rule::Explicit, Rule::Trapezoidal, Rule::Bdf2] {
        let short = typed(text, 0.02, 10.0).rule(rule);
        assert!((looseness(&analyzed(&short)) - 1.0).abs() < 1e-6);
        let long = typed(text, 0.004, 10.0).rule(rule);
        assert_explained(&analyzed(&long), 2000, &long);
    }
}

/// The explicit run of `y′ = 10·∫ y dt` over a window, in which the nodes are counted and not measured.
/// `longest_lag` is that of the oldest node inside, in steps.
fn run_with_window(longest_lag: usize, h: f64, steps: usize) -> Vec<f64> {
    let mut w = vec![1.0, 1.0];
    for n in 1..steps {
        let weight = |j: usize| if j == 0 || j == n { h / 2.0 } else { h };
        let sum: f64 = (n.saturating_sub(longest_lag)..=n).map(|j| weight(j) * w[j]).sum();
        w.push(w[n] + h * 10.0 * sum);
    }
    w
}

#[test]
fn a_node_on_the_edge_of_a_window_is_on_the_side_that_the_comparison_says() {
    // The last two are long enough for the fast sums.
    for (width, h, lags, steps) in
        [(0.3, 0.1, 3, 20), (0.9, 0.3, 3, 20), (0.3, 0.003, 100, 700), (0.128, 0.001, 128, 900)]
    {
        for start in [0.0, -0.7, 1000.1] {
            for (window, longest_lag) in [("x - t <", lags - 1), ("x <= t +", lags)] {
                let text = format!("y' = 10 int(({window} {width}) y, t); y({start}) = 1");
                let w = solved(&typed(&text, h, start + h * (steps as f64 + 0.5))).w();
                let expected = run_with_window(longest_lag, h, steps);
                assert!(distance(&w, &expected) < 1e-11 * max_norm(&expected), "{text}, {h}");
            }
        }
    }
}

/// Kernels with a jump, a kink or a cusp at the lag `A`.
const SWITCHING: [&str; 9] = [
    "(x - t < A) y",
    "(x - t <= A) y",
    "(t < x - A) y",
    "sign(x - t - A) y",
    "(x - t <= A ? sqrt(A - (x - t)) : 0) y",
    "max(0, 1 - (x - t)/A) y",
    "((x - t < A) + exp(t - x)) y",
    "(x - t < A) sin(y)",
    "(x - t >= A) cos(x t) y",
];

#[test]
fn the_bound_holds_where_nodes_lie_on_a_switch() {
    let mut random = seeded::generator(65);
    for kernel in SWITCHING {
        for steps in [20.0, 50.0, 600.0] {
            let start = random.choice([0.0, -1.3, 100.0]).unwrap();
            let width = f64::from(random.u8(2..12)) / 10.0;
            let kernel = kernel.replace('A', &width.to_string());
            let factor = random.choice([10, -3]).unwrap();
            let text = format!("y' = {factor} int({kernel}, t); y({start}) = 1");
            let scenario = with_any_rule(typed(&text, 2.0 / steps, start + 2.0), &mut random);
            assert_bounds_hold(&analyzed(&scenario), &scenario);
        }
    }
}

#[test]
fn the_bound_allows_for_rounding_in_sums_whose_terms_cancel() {
    let mut random = seeded::generator(66);
    // In each, the terms in `C` cancel exactly, also in a trapezium sum.
    for right_side in [
        "int(C + y, t) - C x",
        "int(C (x - 2t) + y, t)",
        "int((C + y) exp(t - x), t) - C int(exp(t - x), t)",
        "int((C + y^2) - C, t)",
        "int(C (x - 2t) + y/(1 + (x - t)^2), t)",
    ] {
        for _ in 0..8 {
            let text = format!("y' = {right_side}; y(0) = 1");
            let h = 1.0 / f64::from(random.u32(200..1500));
            let size = log_uniform(&mut random, 1e7, 1e12);
            let scenario = typed(&text, h, 1.0).param("C", size).method(METHODS[random.usize(..2)]);
            assert_bounds_hold(&analyzed(&scenario), &scenario);
        }
    }
}

/// A stiff solution forgets the rounding of its own steps, but not that of its running sum.
#[test]
fn the_bound_allows_for_rounding_that_a_running_sum_keeps() {
    let mut random = seeded::generator(67);
    // The first takes the general passes, and the second the scalar fast path.
    for right_side in ["-a(y - 1) + b int(y + 1000, t) - 1000 b x", "-a(y - 1) + b int(y, t)"] {
        let text = &format!("y' = {right_side}; y(0) = 1");
        for _ in 0..25 {
            let rate = log_uniform(&mut random, 1e3, 1e5);
            let h = uniform(&mut random, 3.0, 25.0) / rate;
            let xf = h * uniform(&mut random, 2000.0, 10_000.0);
            let memory = rate / xf * log_uniform(&mut random, 0.02, 2.0);
            let scenario =
                typed(text, h, xf).param("a", rate).param("b", memory).rule(Rule::Implicit);
            assert_bounds_hold(&analyzed(&scenario), &scenario);
        }
    }
}

/// Counted at every step, the error of a sum would grow with the square of the number of steps.
#[test]
fn the_allowance_for_rounding_stays_small_in_a_long_integral_equation() {
    for (text, h) in [("y = 1 - int(y, t)", 2e-5), ("y = 1 - int(y/(1 + (x - t)^2), t)", 5e-5)] {
        let run = analyzed(&typed(text, h, 1.0).rule(Rule::Trapezoidal));
        let ratio = max_norm(run.guaranteed_bound().unwrap()) / max_norm(run.global_error());
        assert!((1.0..20.0).contains(&ratio), "{text}: {ratio}");
    }
}
