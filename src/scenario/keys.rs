//! A scenario from keys and values, as a link or a JavaScript object holds them.

use super::Scenario;
use super::limits::{BITS, RICHARDSON, whole_number};
use crate::error::{Error, quote};
use crate::number;
use crate::solver::Method;

pub(crate) enum Value<'a> {
    /// From a link, where numbers are text too.
    Written(&'a str),
    /// From JavaScript, where a value is a number, a string or neither.
    Typed { number: Option<f64>, text: Option<String> },
}

impl Value<'_> {
    fn number(&self, key: &str) -> Result<f64, Error> {
        let number = match self {
            Self::Written(text) => number::read(text),
            Self::Typed { number, .. } => number.ok_or("the value must be a number".to_owned()),
        };
        number.map_err(|why| Error::new(key, format!("{key}: {why}.")))
    }

    fn text(&self, key: &str) -> Result<String, Error> {
        let text = match self {
            Self::Written(text) => Some((*text).to_owned()),
            Self::Typed { text, .. } => text.clone(),
        };
        text.ok_or_else(|| Error::new(key, format!("{key}: the value must be a string.")))
    }
}

impl Scenario {
    /// The scenario in a query string of the page, such as `"lambda=-1&h=0.05&params.a=2"`.
    ///
    /// # Errors
    ///
    /// If a value cannot be read, or a key is not a scenario's. The page's view keys are not.
    pub fn from_query(query: &str) -> Result<Self, Error> {
        let mut scenario = Self::default();
        for (key, text) in form_urlencoded::parse(query.trim_start_matches('?').as_bytes()) {
            scenario.set(&key, &Value::Written(&text))?;
        }
        Ok(scenario)
    }

    pub(crate) fn set(&mut self, key: &str, value: &Value) -> Result<(), Error> {
        match key {
            "lambda" => self.lambda = value.number(key)?,
            "gamma" => self.gamma = value.number(key)?,
            "h" => self.h = value.number(key)?,
            "xf" => self.xf = value.number(key)?,
            "richardson" => self.richardson = whole_number(key, value.number(key)?, RICHARDSON)?,
            "bits" => self.bits = whole_number(key, value.number(key)?, BITS)?,
            "method" => self.method = method(&value.text(key)?)?,
            "equation" => self.equation = Some(value.text(key)?),
            "component" => self.component = Some(value.text(key)?),
            "exact" => self.exact = Some(value.text(key)?),
            _ => {
                let name = key.strip_prefix("params.").ok_or_else(|| unknown_key(key))?;
                self.params.push((name.to_owned(), value.number(key)?));
            }
        }
        Ok(())
    }
}

fn method(name: &str) -> Result<Method, Error> {
    let found =
        Method::BOTH.into_iter().find(|method| name.trim().eq_ignore_ascii_case(method.name()));
    found.ok_or_else(|| {
        Error::new(
            "method",
            format!("method must be “explicit” or “implicit”, not {}.", quote(name)),
        )
    })
}

fn unknown_key(key: &str) -> Error {
    let known = "lambda, gamma, h, xf, method, richardson, bits, equation, params.NAME, component and exact";
    Error::new(key, format!("{} is not a key of a scenario. The keys are {known}.", quote(key)))
}
