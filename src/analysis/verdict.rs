//! One sentence on how the error behaves. It says "unstable" only when the method is.

use super::{Analysis, Behaviour, Stability};
use crate::number::{largest, show};
use crate::solver::Cause;
use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Verdict {
    /// The word before the colon. It changes only when the behaviour does.
    pub headline: &'static str,
    pub tone: Tone,
    pub sentence: String,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Tone {
    Good,
    Caution,
    Bad,
}

impl Verdict {
    pub fn of(analysis: &Analysis) -> Self {
        match analysis.stability() {
            Some(stability) => predicted(&stability, analysis.setup.scheme.grid.steps),
            None => observed(analysis),
        }
    }

    fn new(headline: &'static str, tone: Tone, rest: &str) -> Self {
        Self { headline, tone, sentence: format!("{headline}: {rest}.") }
    }

    fn unstable(rest: &str) -> Self {
        Self::new("Unstable", Tone::Bad, rest)
    }

    pub fn is_unstable(&self) -> bool {
        self.tone == Tone::Bad
    }
}

fn predicted(stability: &Stability, steps: usize) -> Verdict {
    let critical = stability.critical_step().map(|step| show(step, 4));
    let remedy = match &critical {
        Some(step) => format!(" once h > {step}"),
        None if stability.true_growth() == 0.0 => ", whatever the step".into(),
        None => ", faster than the solution does".into(),
    };
    match stability.behaviour() {
        Behaviour::Exact => Verdict::new(
            "Exact",
            Tone::Good,
            "the solution is constant, and no step makes an error",
        ),
        Behaviour::Stable => {
            let limit = match critical {
                Some(step) => format!("; it breaks at h = {step}"),
                None => ", however large the step".into(),
            };
            Verdict::new("Stable", Tone::Good, &format!("each error dies away{limit}"))
        }
        Behaviour::Marginal => {
            let rest = format!(
                "at the critical step h = {}, errors no longer die away",
                show(stability.h, 4)
            );
            Verdict::new("On the edge", Tone::Caution, &rest)
        }
        Behaviour::Alternating => {
            Verdict::unstable(&format!("errors alternate in sign and grow{remedy}"))
        }
        Behaviour::Swelling => {
            Verdict::unstable(&format!("memory makes errors oscillate and grow{remedy}"))
        }
        Behaviour::Runaway => Verdict::unstable("errors grow far faster than the solution does"),
        Behaviour::Damped => {
            let truth = if stability.true_growth() > 0.0 { "grows" } else { "keeps its size" };
            Verdict::new(
                "Misleading",
                Tone::Caution,
                &format!("the method damps a solution that really {truth}"),
            )
        }
        Behaviour::Growing => {
            let excess = (stability.error_growth().0 - stability.true_growth()) * steps as f64;
            if excess.abs() < 2f64.ln() {
                return Verdict::new(
                    "Growing",
                    Tone::Good,
                    "the true solution grows, and errors only keep pace with it",
                );
            }
            let pace = if excess > 0.0 { "faster" } else { "slower" };
            Verdict::new(
                "Inaccurate",
                Tone::Caution,
                &format!("the true solution grows, but the computed one grows {pace}"),
            )
        }
    }
}

/// No theory covers a typed equation, so this claims only what the run shows.
fn observed(analysis: &Analysis) -> Verdict {
    let errors = &analysis.global_error()[..analysis.reach];
    let (error, size) = (largest(errors), largest(&analysis.y()[..analysis.reach]));
    if let Some(how) = observed_instability(analysis, error, size) {
        return Verdict::unstable(&format!("in this run {how}"));
    }
    let grid = analysis.setup.scheme.grid;
    if analysis.reach <= grid.steps {
        let (variable, end) = (&analysis.setup.labels.variable, show(grid.x(analysis.reach), 4));
        return Verdict::new(
            "Cut short",
            Tone::Caution,
            &format!("the error is known only before {variable} = {end}"),
        );
    }
    let rest = format!(
        "in this run the error reaches {}, on a solution of size {}",
        show(error, 2),
        show(size, 2)
    );
    match error > 0.1 * size {
        true => Verdict::new("Inaccurate", Tone::Caution, &rest),
        false => Verdict::new("On track", Tone::Good, &rest),
    }
}

/// `error` and `size` are the largest sizes of the error and of the true solution.
fn observed_instability(analysis: &Analysis, error: f64, size: f64) -> Option<String> {
    let errors = &analysis.global_error()[..analysis.reach];
    if let Some(tail) = errors.last_chunk::<6>() {
        let flips_and_grows =
            |three: &[f64]| three[0] * three[1] < 0.0 && three[2] / three[0] > 1.01;
        let rounding = 100.0 * analysis.setup.scheme.unit_roundoff() * size;
        if tail.windows(3).all(flips_and_grows) && largest(tail) == error && error > rounding {
            return Some(format!("the error alternates in sign and grows, to {}", show(error, 2)));
        }
    }
    // A shift of phase gives an error of twice the size at most. A method that slightly overstates
    // a true growth rate is inaccurate, and so is one whose error is large from the start.
    let early = |values: &[f64]| largest(&values[..analysis.reach.div_ceil(4)]);
    let true_growth =
        Some(size / early(analysis.y())).filter(|growth| growth.is_finite()).unwrap_or(1.0);
    if size > 0.0 && error > 3.0 * size * true_growth && error > 5.0 * early(errors) {
        return Some(format!("the error outgrows the solution, to {}", show(error, 2)));
    }
    let overflows = analysis.stop().is_some_and(|stop| stop.cause == Cause::Overflow);
    let is_tame = analysis.y().iter().all(|y| y.abs() < 1e100);
    (overflows && is_tame).then(|| "an unknown overflows, though the true solution does not".into())
}
