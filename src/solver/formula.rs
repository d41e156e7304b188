//! The coefficients of a rule. A linear multistep formula of `k` steps is
//!
//! ```text
//! w[n] = a₁·w[n−1] + … + aₖ·w[n−k] + h·(b₀·F[n] + b₁·F[n−1] + … + bₖ·F[n−k])
//! ```
//!
//! `w[n]` is the computed value at node `n`, and `F[n]` is the right-hand side there. A Runge–Kutta
//! rule is `w[n] = w[n−1]` in this form, plus what the stages of its [`Tableau`] add.
//! This file only holds the numbers. [`Step`](super::Step) and [`Stages`](super::Stages) apply them.

use super::own;
use super::rule::Rule;
use super::start::Start;
use super::tableau::Tableau;
use crate::number::show;
use std::rc::Rc;

/// Coefficients such as 18/11 are rounded, so a sum of them that is this close to 1 is 1.
const SUM_ROUNDING: f64 = 64.0 * f64::EPSILON;

/// A rule with its θ, its typed coefficients and its start filled in.
#[derive(Clone, PartialEq)]
pub(crate) struct Formula {
    pub rule: Rule,
    /// `a₁ … aₖ`.
    pub a: Rc<[f64]>,
    /// `b₀ … bₖ`.
    pub b: Rc<[f64]>,
    /// How the first `k − 1` steps are taken, which have too few nodes behind them.
    pub start: Start,
    /// That of every step for a Runge–Kutta rule, and else that of the starting steps, if they have one.
    pub tableau: Option<Rc<Tableau>>,
}

impl Formula {
    pub fn multistep(rule: Rule, a: Rc<[f64]>, b: Rc<[f64]>) -> Self {
        Self { rule, a, b, start: Start::Euler, tableau: None }.started_by(rule.row().start)
    }

    pub fn runge_kutta(rule: Rule, tableau: Tableau) -> Self {
        let tableau = Some(Rc::new(tableau));
        Self { rule, a: Rc::new([1.0]), b: Rc::new([0.0, 0.0]), start: Start::Euler, tableau }
    }

    /// The same with another start. A one-step rule has none, and stays as it is.
    pub fn started_by(self, start: Start) -> Self {
        if self.is_one_step() {
            return self;
        }
        let tableau = start.runge_kutta_rule().and_then(|rule| rule.formula(0.0).tableau);
        Self { start, tableau, ..self }
    }

    /// Such as "explicit" or "θ = 0.3".
    pub fn name(&self) -> String {
        let name = self.rule.row().name;
        if self.rule.takes_theta() {
            format!("{name} = {}", show(self.b[0], 12))
        } else {
            name.into()
        }
    }

    /// Its name in a legend, such as "Euler's explicit method" or "BDF3".
    pub fn label(&self) -> String {
        match self.rule {
            Rule::Explicit | Rule::Implicit | Rule::Theta => self.description(),
            Rule::Own => format!("{} method", self.name()),
            rule => rule.row().title.into(),
        }
    }

    /// Such as "BDF3 method". A typed formula is written out, since its name tells nothing.
    pub fn description(&self) -> String {
        match self.rule {
            Rule::Own => own::as_text(self),
            Rule::Explicit | Rule::Implicit => format!("Euler's {} method", self.name()),
            _ => format!("{} method", self.name()),
        }
    }

    /// `k`: how many earlier nodes a step reads.
    pub fn steps(&self) -> usize {
        self.a.len()
    }

    pub fn is_one_step(&self) -> bool {
        self.steps() == 1
    }

    pub fn is_implicit(&self) -> bool {
        self.b[0] != 0.0
    }

    /// `a₁ + … + aₖ − 1`, by which a step changes a constant. It is 0 for a consistent formula.
    pub fn excess(&self) -> f64 {
        let excess = self.a.iter().sum::<f64>() - 1.0;
        if excess.abs() <= SUM_ROUNDING { 0.0 } else { excess }
    }

    /// The tableau of a Runge–Kutta rule. That of a start does not count.
    pub fn own_tableau(&self) -> Option<&Tableau> {
        self.tableau.as_deref().filter(|_| self.is_one_step())
    }

    /// How many steps, from the first on, are taken by stages.
    #[inline(always)]
    pub fn staged_steps(&self) -> usize {
        match &self.tableau {
            None => 0,
            Some(_) if self.is_one_step() => usize::MAX,
            Some(_) => self.steps() - 1,
        }
    }

    /// How many nodes after the first take the true solution.
    pub fn given_nodes(&self) -> usize {
        if self.start == Start::Exact { self.steps() - 1 } else { 0 }
    }

    /// The formula of the step that ends at `node`, which is at least 1. `None` if that node takes
    /// the true solution. Euler's starting step is implicit only if this formula is.
    pub fn at(&self, node: usize) -> Option<Self> {
        if node >= self.steps() {
            return Some(self.clone());
        }
        let rule = self.start.runge_kutta_rule().unwrap_or(self.nearest_euler());
        (self.start != Start::Exact).then(|| rule.formula(0.0))
    }

    /// The rule to compare with: for one of the paper's methods the other, and else the nearer of them.
    pub fn rival(&self) -> Rule {
        match self.rule {
            Rule::Explicit => Rule::Implicit,
            Rule::Implicit => Rule::Explicit,
            _ => self.nearest_euler(),
        }
    }

    fn nearest_euler(&self) -> Rule {
        if self.is_implicit() { Rule::Implicit } else { Rule::Explicit }
    }
}
