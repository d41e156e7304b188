//! From a scenario to a setup that the rest of the crate can trust.

use super::Scenario;
use super::limits::{BITS, Cost, RICHARDSON, whole_number};
use crate::analysis::{Labels, Setup, Stability};
use crate::error::{Error, quote};
use crate::expr::Equation;
use crate::number::show;
use crate::problem::{Closures, Exact, Problem, TestEquation, typed};
use crate::solver::{Grid, Scheme};
use std::rc::Rc;

/// The part of a setup that depends on the kind of equation.
struct Posed {
    problem: Problem,
    exact: Option<Exact>,
    component: usize,
    labels: Labels,
    warnings: Vec<String>,
}

impl Posed {
    fn scalar(problem: Problem, exact: Option<Exact>, equation: String) -> Self {
        let labels = Labels { variable: "x".into(), unknown: "y".into(), equation };
        Self { problem, exact, component: 0, labels, warnings: Vec::new() }
    }
}

impl Scenario {
    pub(crate) fn validate(&self) -> Result<Setup, Error> {
        for (key, value) in
            [("lambda", self.lambda), ("gamma", self.gamma), ("h", self.h), ("xf", self.xf)]
        {
            finite(key, value)?;
        }
        whole_number("richardson", self.richardson.into(), RICHARDSON)?;
        whole_number("bits", self.bits.into(), BITS)?;
        let posed = match (&self.equation, &self.closures) {
            (Some(text), _) => self.pose_typed(text)?,
            (None, Some(closures)) => self.pose_closures(closures)?,
            (None, None) => self.pose_test_equation()?,
        };
        let cost = Cost::of(&posed.problem);
        let grid = self.grid(&posed.problem, &cost)?;
        if let Problem::Test(equation) = posed.problem {
            self.check_test_step(equation)?;
        }
        Ok(Setup {
            problem: Rc::new(posed.problem),
            exact: posed.exact.map(Rc::new),
            scheme: Scheme { grid, method: self.method, bits: self.bits },
            richardson: self.richardson,
            component: posed.component,
            end: self.xf,
            quick_steps: cost.quick_steps(),
            patience: cost.patience(),
            labels: posed.labels,
            warnings: posed.warnings,
            watcher: None,
        })
    }

    fn grid(&self, problem: &Problem, cost: &Cost) -> Result<Grid, Error> {
        let start = match problem {
            Problem::Test(_) => 0.0,
            Problem::General(system) => system.start,
        };
        let (h, span) = (self.h, self.xf - start);
        if h <= 0.0 {
            return Err(Error::new(
                "h",
                format!("h must be positive, not {}. Try 0.005.", show(h, 6)),
            ));
        }
        if span <= 0.0 {
            let (start, xf) = (show(start, 6), show(self.xf, 6));
            return Err(Error::new(
                "xf",
                format!(
                    "xf, the end of the interval, must lie beyond its start {start}, not at {xf}."
                ),
            ));
        }
        // The allowance keeps 0.3/0.1 from counting as two steps.
        let steps = (span / h + 1e-9).floor();
        if steps < 1.0 {
            let (h, span) = (show(h, 6), show(span, 6));
            return Err(Error::new(
                "h",
                format!(
                    "h = {h} is longer than the interval. Use h = {span} or less, or a larger xf."
                ),
            ));
        }
        cost.check(steps, span, self.richardson)?;
        Ok(Grid { start, h, steps: steps as usize })
    }

    fn check_test_step(&self, equation: TestEquation) -> Result<(), Error> {
        let stability = Stability::new(equation, self.method, self.h);
        if !(stability.step.z + 2.0 * stability.step.w).is_finite() {
            return Err(Error::new("h", "hλ or h²γ overflows. Use a smaller h, lambda or gamma."));
        }
        stability.singular_step(self.richardson).map_or(Ok(()), |step| {
            let part = if step == self.h { "" } else { ", a step that the extrapolation takes" };
            let step = show(step, 6);
            let message = format!("The implicit step is singular at h = {step}{part}: 1 − hλ − h²γ/2 = 0, so it has no solution. Change h, λ or γ a little.");
            Err(Error::new("h", message))
        })
    }

    fn pose_test_equation(&self) -> Result<Posed, Error> {
        self.refuse_typed_keys()?;
        let equation = TestEquation { lambda: self.lambda, gamma: self.gamma };
        Ok(Posed::scalar(Problem::Test(equation), None, "y′ = λ(y − 1) + γ∫y dt, y(0) = 2".into()))
    }

    fn pose_closures(&self, closures: &Closures) -> Result<Posed, Error> {
        self.refuse_typed_keys()?;
        let system = closures.system();
        finite("x0", system.start)?;
        finite("y0", system.initial[0])?;
        let caption = format!(
            "y′ = f(x, y) + ∫K dt, y({}) = {}",
            show(system.start, 12),
            show(system.initial[0], 12)
        );
        Ok(Posed::scalar(Problem::General(system), closures.closed_form(), caption))
    }

    fn refuse_typed_keys(&self) -> Result<(), Error> {
        let other_unknown = self.component.as_ref().is_some_and(|name| name != "y");
        let given = [
            ("params", !self.params.is_empty()),
            ("component", other_unknown),
            ("exact", self.exact.is_some()),
        ];
        given.iter().find(|(_, given)| *given).map_or(Ok(()), |(key, _)| {
            Err(Error::new(
                key,
                format!(
                    "{key} belongs to a typed equation. Give an equation too, or leave {key} out."
                ),
            ))
        })
    }

    fn pose_typed(&self, text: &str) -> Result<Posed, Error> {
        let equation = Equation::read(text)?;
        let mut warnings = Vec::new();
        let values = self.parameter_values(&equation, &mut warnings)?;
        let component = self.component.as_ref().map_or(Ok(0), |name| {
            let found = equation.find_state(name);
            found.ok_or_else(|| not_among("component", name, "unknowns", equation.states.clone()))
        })?;
        let system = typed::system(&equation, &values, self.xf)?;
        let exact =
            self.exact.as_ref().map(|text| typed::closed_form(&equation, text, &values, component));
        let exact = exact.transpose()?;

        let default = Self::default();
        if (self.lambda, self.gamma) != (default.lambda, default.gamma) {
            warnings.push("lambda and gamma belong to the test equation. A typed equation takes its values from params.".into());
        }
        let mut caption = text.trim().replace('\n', "; ");
        for (parameter, &value) in equation.parameters.iter().zip(&values) {
            if parameter.value != Some(value) {
                caption.push_str(&format!("; now {} = {}", parameter.name, show(value, 12)));
            }
        }
        let labels = Labels {
            variable: equation.variable.clone(),
            unknown: equation.states[component].clone(),
            equation: caption,
        };
        Ok(Posed { problem: Problem::General(system), exact, component, labels, warnings })
    }

    fn parameter_values(
        &self,
        equation: &Equation,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<f64>, Error> {
        let parameters = &equation.parameters;
        let mut values: Vec<_> = parameters.iter().map(|parameter| parameter.value).collect();
        for (name, value) in &self.params {
            let names = || parameters.iter().map(|parameter| parameter.name.clone()).collect();
            let index = equation
                .find_parameter(name)
                .ok_or_else(|| not_among("params", name, "parameters", names()))?;
            values[index] = Some(finite(&format!("params.{name}"), *value)?);
        }
        let unset = parameters.iter().zip(&values).filter(|(_, value)| value.is_none());
        warnings.extend(unset.map(|(parameter, _)| unset_warning(equation, &parameter.written)));
        Ok(values.into_iter().map(|value| value.unwrap_or(Equation::UNSET)).collect())
    }
}

fn unset_warning(equation: &Equation, name: &str) -> String {
    let first = &equation.states[0];
    let product =
        name.strip_suffix(first).filter(|factor| factor.len() == 1 && name != "mu" && name != "nu");
    let hint = match (name, product) {
        ("t" | "x", _) => format!(" If it is the variable, write {first}'({name})."),
        _ if equation.text.contains(&format!("{name}(")) => {
            " It is no function: it multiplies the bracket after it.".into()
        }
        (_, Some(factor)) => format!(" For a product, write {factor}*{first}."),
        _ => String::new(),
    };
    format!("The parameter {name} has no value, so it is taken as {}.{hint}", Equation::UNSET)
}

fn finite(key: &str, value: f64) -> Result<f64, Error> {
    let refusal = || Error::new(key, format!("{key} must be a finite number, not {value}."));
    value.is_finite().then_some(value).ok_or_else(refusal)
}

fn not_among(key: &str, name: &str, kind: &str, names: Vec<String>) -> Error {
    let list = if names.is_empty() { "it has none".into() } else { names.join(", ") };
    Error::new(key, format!("{key}: {} is not one of the equation's {kind} ({list}).", quote(name)))
}
