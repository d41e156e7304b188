//! A validated scenario: all that an analysis needs.

use crate::problem::{Exact, Problem, TestEquation};
use crate::solver::{self, Scheme, Solution};
use std::rc::Rc;

/// Receives the name of the pass under way and the fraction of it that is done.
pub(crate) type Watcher = Rc<dyn Fn(&str, f64)>;

#[derive(Clone)]
pub(crate) struct Setup {
    pub problem: Rc<Problem>,
    pub exact: Option<Rc<Exact>>,
    pub scheme: Scheme,
    pub richardson: u32,
    /// The unknown that is reported.
    pub component: usize,
    /// `xf`. The last node may fall short of it.
    pub end: f64,
    /// How many steps one run of this problem can take without a noticeable wait.
    pub quick_steps: usize,
    /// How many times those steps a run may take when a wait is worth it.
    pub patience: usize,
    pub labels: Labels,
    pub warnings: Vec<String>,
    pub watcher: Option<Watcher>,
}

/// The user's own words for things.
#[derive(Clone)]
pub(crate) struct Labels {
    pub variable: String,
    pub unknown: String,
    /// The equation and any typed parameters, for a figure's caption.
    pub equation: String,
}

impl Setup {
    pub fn solve(&self) -> Solution {
        let progress = self.progress("Solving");
        let solution = solver::solve(&self.problem, self.scheme, self.richardson, &progress);
        Solution { component: self.component, ..solution }
    }

    pub fn progress(&self, pass: &'static str) -> impl Fn(f64) {
        move |done| {
            if let Some(watcher) = &self.watcher {
                watcher(pass, done);
            }
        }
    }

    pub fn test_equation(&self) -> Option<&TestEquation> {
        match &*self.problem {
            Problem::Test(equation) => Some(equation),
            Problem::General(_) => None,
        }
    }

    /// Whether the solution comes from one step rule, and so has a direct local error.
    pub fn is_plain(&self) -> bool {
        self.richardson == 1
    }
}
