//! Carries scenarios, errors and plain data across the boundary to JavaScript.

use crate::error::Error;
use crate::scenario::{KEYS, KeyValue, Scenario};
use js_sys::{Array, Map, Number, Object, Reflect};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::borrow::Cow;
use wasm_bindgen::prelude::*;

pub(super) fn to_js(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(serde_wasm_bindgen::to_value(value)?)
}

pub(super) fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T, JsValue> {
    Ok(serde_wasm_bindgen::from_value(value)?)
}

pub(super) fn set_property(object: &JsValue, key: &str, value: impl Into<JsValue>) {
    // This can only fail on a frozen object, and all that are passed here are new.
    let _ = Reflect::set(object, &key.into(), &value.into());
}

/// A JavaScript `Error` with the `key` at fault and, if the error points into `text`, its `span`.
pub(super) fn js_error(error: &Error, text: Option<&str>) -> JsValue {
    let thrown = js_sys::Error::new(&error.to_string()).into();
    set_property(&thrown, "key", error.key());
    if let Some(span) = error.span()
        && let Some(text) = text
    {
        // Rust counts the bytes of UTF-8, and JavaScript the code units of UTF-16.
        let js_index = |byte: usize| JsValue::from(text[..byte].encode_utf16().count());
        set_property(&thrown, "span", Array::of2(&js_index(span.start), &js_index(span.end)));
    }
    thrown
}

/// As [`js_error`], with the text of the scenario that the error is about.
pub(super) fn scenario_error(error: &Error, scenario: &Scenario) -> JsValue {
    let text = match error.key() {
        "exact" => &scenario.exact,
        "formula" => &scenario.formula,
        _ => &scenario.equation,
    };
    js_error(error, text.as_deref())
}

/// Reads an object such as `{ h: 0.01, params: { a: 2 } }`.
///
/// It is read key by key, since serde-wasm-bindgen would ignore a misspelt key.
pub(super) fn read_scenario(object: &JsValue) -> Result<Scenario, Error> {
    let mut scenario = Scenario::default();
    for (key, value) in entries(object, "scenario", "{ h: 0.01 }")? {
        if key == "params" {
            for (name, value) in entries(&value, "params", "{ a: 2 }")? {
                scenario.set(&format!("params.{name}"), &key_value(&value))?;
            }
        } else {
            scenario.set(&key, &key_value(&value))?;
        }
    }
    Ok(scenario)
}

fn key_value(value: &JsValue) -> KeyValue<'static> {
    // `as_f64` passes its answer through memory, which is slow. So it is left only NaN and ±∞.
    if Number::is_finite(value) {
        KeyValue::Number(value.unchecked_into_f64())
    } else if let Some(number) = value.as_f64() {
        KeyValue::Number(number)
    } else if let Some(text) = value.as_string() {
        KeyValue::String(text)
    } else {
        KeyValue::Other
    }
}

/// The properties of a plain object. `undefined` counts as absent, both for the object and for its
/// values. `name` and `example` go into the error for anything else.
fn entries(
    object: &JsValue,
    name: &str,
    example: &str,
) -> Result<Vec<(Cow<'static, str>, JsValue)>, Error> {
    if object.is_undefined() {
        return Ok(Vec::new());
    }
    if !object.is_object() || object.is_array() || object.is_instance_of::<Map>() {
        return Err(Error::new(name, format!("{name} must be a plain object, such as {example}.")));
    }
    let mut entries = Vec::with_capacity(KEYS.len());
    let object: &Object = object.unchecked_ref();
    for (key, value) in Object::keys(object).into_iter().zip(Object::values(object)) {
        if !value.is_undefined() {
            entries.push((key_text(&key), value));
        }
    }
    Ok(entries)
}

/// Copying a string out of JavaScript is slow beside a short run, so a known key is only looked up.
fn key_text(key: &JsValue) -> Cow<'static, str> {
    thread_local! {
        static KEY_NAMES: Array = KEYS.iter().map(|key| JsValue::from(key.name)).collect();
    }
    match usize::try_from(KEY_NAMES.with(|names| names.index_of(key, 0))) {
        Ok(index) => KEYS[index].name.into(),
        Err(_) => key.as_string().unwrap_or_default().into(),
    }
}
