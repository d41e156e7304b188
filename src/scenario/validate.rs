//! From a scenario to a setup that the rest of the crate can trust.

use super::Scenario;
use super::keys::KEYS;
use super::limits::RunCost;
use crate::analysis::{Problem, Setup};
use crate::error::Error;
use crate::number::show;
use crate::problem::TestEquation;
use crate::solver::{Formula, Grid, Scheme};
use std::rc::Rc;

impl Scenario {
    pub(crate) fn validate(&self) -> Result<Setup, Error> {
        self.validate_with(None)
    }

    /// `known` comes from a scenario with the same problem, and lends what has been found out about it.
    pub(crate) fn validate_with(&self, known: Option<&Setup>) -> Result<Setup, Error> {
        for key in &KEYS {
            key.check(self)?;
        }
        let (problem, cache) = match known {
            Some(known) => (known.problem.clone(), known.cache.clone()),
            None => (Rc::new(self.pose()?), Rc::default()),
        };

        let (formula, quadrature) = self.method_for(&problem.system)?;
        let mut warnings = problem.warnings.clone();
        warnings.extend(self.ignored_keys(&formula));
        let grid = self.grid(&problem, &formula)?;
        let scheme = Scheme { grid, formula, quadrature, bits: self.bits };
        let setup =
            Setup { problem, cache, scheme, richardson: self.richardson, warnings, watcher: None };
        if let Some(equation) = setup.problem.test_equation {
            check_test_steps(equation, &setup)?;
        }
        Ok(setup)
    }

    fn grid(&self, problem: &Problem, formula: &Formula) -> Result<Grid, Error> {
        let start = problem.system.start;
        let span = problem.span();
        let h = self.h;
        if h <= 0.0 {
            let message = format!("h must be positive, not {}. Try 0.005.", show(h, 6));
            return Err(Error::new("h", message));
        }
        if span <= 0.0 {
            let message = format!(
                "xf, the end of the interval, must lie beyond its start {}, not at {}.",
                show(start, 6),
                show(self.xf, 6)
            );
            return Err(Error::new("xf", message));
        }
        let steps = Grid::steps_in(span, h);
        if steps < 1.0 {
            let message = format!(
                "h = {} is longer than the interval. Use h = {} or less, or a larger xf.",
                show(h, 6),
                show(span, 6)
            );
            return Err(Error::new("h", message));
        }
        RunCost::of(&problem.system, &problem.pass_chooser).with_stages_of(formula).check(
            steps,
            span,
            self.richardson,
        )?;
        Ok(Grid { start, h, steps: steps as usize })
    }
}

/// The test equation's steps are all alike, so one that cannot be taken is refused at once.
fn check_test_steps(equation: TestEquation, setup: &Setup) -> Result<(), Error> {
    let h = setup.scheme.grid.h;
    // The coefficients of a step are made of these two terms.
    if !(h * equation.lambda + 2.0 * (h * h * equation.gamma)).is_finite() {
        return Err(Error::new("h", "hλ or h²γ overflows. Use a smaller h, lambda or gamma."));
    }
    if !setup.scheme.formula.is_implicit() {
        return Ok(());
    }
    let mut step_sizes = (0..setup.richardson).map(|level| h / f64::from(1 << level));
    let Some(singular) = step_sizes.find(|&step| setup.is_singular_at(step)) else { return Ok(()) };
    let aside = if singular == h { "" } else { ", a step that the extrapolation takes" };
    let message = format!(
        "The implicit step is singular at h = {}{aside}: the new value cancels out of it, so it has no solution. Change h, λ or γ a little.",
        show(singular, 6)
    );
    Err(Error::new("h", message))
}
