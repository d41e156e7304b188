//! Any text is solved, or refused with a span that lies in it. After a `@` comes a closed form.

#![no_main]

use volterra_explorer::{Method, Scenario, solve};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (equation, exact) = text.split_once('@').unwrap_or((text, "x"));
    for method in [Method::Explicit, Method::Implicit] {
        let scenario = Scenario::default().equation(equation).exact(exact).h(1.0).method(method);
        if let Err(error) = solve(&scenario) {
            let source = if error.key() == "exact" { exact } else { equation };
            assert!(error.span().is_none_or(|span| source.get(span).is_some()));
        }
    }
});
