//! The names and defaults that the page shares with the core. The build writes them into the page
//! as the module `#schema`, so that they are defined in Rust alone.

use super::convert::{js_error, to_js};
use crate::plot::CURVES;
use crate::scenario::{KEYS, Scenario};
use crate::solver::ROWS;
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[derive(Serialize)]
struct Schema {
    keys: Vec<KeySchema>,
    rules: Vec<RuleSchema>,
    curves: Vec<CurveSchema>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct KeySchema {
    name: &'static str,
    /// The default, as a link would spell it.
    initial: Option<String>,
    /// The values that it can take. A number or a free text has none listed.
    choices: Vec<&'static str>,
    is_of_equation: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct RuleSchema {
    key: &'static str,
    title: &'static str,
    about: &'static str,
    takes_theta: bool,
    takes_extrapolation: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct CurveSchema {
    key: &'static str,
    is_default: bool,
}

#[wasm_bindgen]
pub fn schema() -> Result<JsValue, JsValue> {
    let keys = KEYS.iter().map(|key| KeySchema {
        name: key.name,
        initial: key.default_text(),
        choices: key.choices(),
        is_of_equation: key.is_of_equation,
    });
    let rules = ROWS.iter().map(|row| RuleSchema {
        key: row.key,
        title: row.title,
        about: row.about,
        takes_theta: row.rule.takes_theta(),
        takes_extrapolation: row.rule.takes_extrapolation(),
    });
    let curves =
        CURVES.iter().map(|curve| CurveSchema { key: curve.key, is_default: curve.is_default });
    to_js(&Schema { keys: keys.collect(), rules: rules.collect(), curves: curves.collect() })
}

/// Throws if the scenario of a query string would be refused. The build tries each lesson so.
#[wasm_bindgen(js_name = checkScenario)]
pub fn check_scenario(query: &str) -> Result<(), JsValue> {
    let setup = Scenario::from_query(query).and_then(|scenario| scenario.validate());
    setup.map(drop).map_err(|error| js_error(&error, None))
}
