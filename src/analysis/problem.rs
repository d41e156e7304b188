//! An equation on an interval, apart from how it is solved.

use super::passes::PassChooser;
use crate::problem::{ClosedForm, System, TestEquation};

pub(crate) struct Problem {
    pub system: System,
    pub pass_chooser: PassChooser,
    pub closed_form: Option<ClosedForm>,
    /// Gives the built-in equation its solution and its map. All else treats it as any system.
    pub test_equation: Option<TestEquation>,
    /// The unknown that is reported.
    pub component: usize,
    /// `xf`. The last node may fall short of it.
    pub end: f64,
    /// Whether a rough reference will do, as it does while a slider is dragged.
    pub is_rough: bool,
    /// How many steps one run can take without a noticeable wait.
    pub quick_steps: usize,
    pub labels: Labels,
    pub warnings: Vec<String>,
}

impl Problem {
    /// The length of the interval.
    pub fn span(&self) -> f64 {
        self.end - self.system.start
    }

    /// Whether both report the same unknown of the same equation, and so have one true solution.
    pub fn has_solution_of(&self, other: &Self) -> bool {
        self.labels.equation == other.labels.equation
            && self.labels.parameters == other.labels.parameters
            && self.component == other.component
    }

    /// The most steps in each run of a study that makes many.
    pub fn study_steps(&self) -> usize {
        (self.quick_steps / 4).clamp(16, 1 << 15)
    }

    /// Such as " of q", or nothing if there is only one unknown.
    pub fn of_reported(&self) -> String {
        self.of_unknown(self.component)
    }

    /// The same for any of the user's unknowns.
    pub fn of_unknown(&self, unknown: usize) -> String {
        match self.labels.named_unknowns() {
            [_] => String::new(),
            names => format!(" of {}", names[unknown]),
        }
    }

    /// The reported unknown, and then all others that are not derivatives.
    pub fn drawn_unknowns(&self) -> Vec<usize> {
        let names = self.labels.named_unknowns();
        let is_other = |&i: &usize| i != self.component && !names[i].ends_with('′');
        [self.component].into_iter().chain((0..names.len()).filter(is_other)).collect()
    }
}

/// The user's own words for things.
pub(crate) struct Labels {
    pub variable: String,
    pub unknowns: Vec<String>,
    /// How many of them are the user's. The others stand for a highest derivative under an integral,
    /// or for integrals under a derivative in a system that has an integral equation.
    pub named: usize,
    /// The equation as it was given.
    pub equation: String,
    /// The same on one line, with the values in use written in.
    pub caption: String,
    pub parameters: Vec<(String, f64)>,
}

impl Labels {
    pub fn named_unknowns(&self) -> &[String] {
        &self.unknowns[..self.named]
    }
}
