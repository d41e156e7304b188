//! The public JavaScript interface. Its types and docs are in `www/package/`.

use super::convert::{self, js_error, refusal, set};
use crate::error::Error;
use crate::plot::CURVES;
use crate::scenario::Scenario;
use js_sys::{Array, Float64Array, Object};
use wasm_bindgen::prelude::*;

/// Sequences that only the page shows.
const PAGE_ONLY: [&str; 2] = ["exponentialBound", "carriedError"];

fn run<T>(object: &JsValue, work: fn(&Scenario) -> Result<T, Error>) -> Result<T, JsValue> {
    let scenario = convert::scenario(object).map_err(|error| js_error(&error, None))?;
    work(&scenario).map_err(|error| refusal(&error, &scenario))
}

fn result(x: &[f64], warnings: Vec<String>) -> JsValue {
    let result = Object::new().into();
    set(&result, "x", Float64Array::from(x));
    set(&result, "warnings", warnings.into_iter().map(JsValue::from).collect::<Array>());
    result
}

#[wasm_bindgen]
pub fn analyze(scenario: &JsValue) -> Result<JsValue, JsValue> {
    let analysis = run(scenario, crate::analyze)?;
    let result = result(analysis.x(), analysis.warnings());
    for curve in CURVES.iter().filter(|curve| !PAGE_ONLY.contains(&curve.id)) {
        set(&result, curve.id, (curve.values)(&analysis).map(Float64Array::from));
    }
    set(&result, "L", analysis.growth_rate());
    set(&result, "maxCoefficient", analysis.max_coefficient());
    set(&result, "spectralRadius", analysis.spectral_radius());
    set(&result, "criticalStep", analysis.critical_step());
    set(&result, "referenceError", analysis.reference_error());
    set(&result, "verdict", analysis.verdict());
    Ok(result)
}

#[wasm_bindgen]
pub fn solve(scenario: &JsValue) -> Result<JsValue, JsValue> {
    let setup = run(scenario, Scenario::validate)?;
    let solution = setup.solve();
    let mut warnings = setup.warnings;
    warnings.extend(solution.stop().map(|stop| stop.to_string()));
    let result = result(&solution.x(), warnings);
    set(&result, "w", Float64Array::from(&*solution.values.column(solution.component)));
    Ok(result)
}
