//! A typed text as equations, initial values and definitions, with the role of each name.
//!
//! For the text
//!
//! ```text
//! u'' = -a u + int(k(x - t) u(t), t);  u(0) = 1;  u'(0) = 0;  k(s) = exp(-b s);  a = 2;  b = 3a
//! ```
//!
//! the *variable* is `x`, the one *unknown* is `u`, and the *states* are `u` and `u′`. `k` is a
//! *helper*. `a` is a *parameter*, and `b` is a name *tied* to it.
//!
//! Nothing here depends on the values of the parameters. Those enter in `model`.

mod parameters;
mod roles;
mod set_values;
mod unknowns;
mod unused;
mod variable;

use super::fault::{Fault, Span};
use super::syntax::{self, IntegralNode, Node, NodeKind, canonical};
use crate::error::Error;
use std::ops::Range;

pub(crate) struct Equation {
    pub text: String,
    /// Every statement as a left and a right side, in the text's order.
    pub(super) relations: Vec<Relation>,
    pub(super) unknowns: Vec<Unknown>,
    /// What the text calls the independent variable.
    pub variable: String,
    /// The names of the unknowns of the first-order system: `u`, `u′`, `v` …
    pub states: Vec<String>,
    pub parameters: Vec<Parameter>,
    /// Sentences on how the text was read, where its typeset form does not show that.
    pub remarks: Vec<String>,
    /// Sentences on what may have been meant otherwise, or was left out and may matter.
    pub warnings: Vec<String>,
}

/// `left = right`. The statement `a = b = 2` gives two, which share its span.
pub(super) struct Relation {
    pub role: Role,
    pub left: Node,
    pub right: Node,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// A differential or an integral equation.
    Equation,
    /// `y(0) = 1`.
    InitialValue,
    /// A name for a number: `a = 2` sets a parameter, and `b = 2a` ties a name to it.
    Definition,
    /// A name for something that varies: the function `k(t) = …`, or the shorthand `N = S + I`.
    Helper,
}

/// A function that the text asks to solve for.
pub(super) struct Unknown {
    pub name: String,
    /// That of its highest derivative. It is 0 in an integral equation, and 1 with a Caputo derivative.
    pub order: usize,
    /// The expression for `α`, if its derivative is the Caputo derivative `D^α`.
    pub caputo_order: Option<Node>,
    /// Its index among the states. Its derivatives follow it.
    pub first_state: usize,
    /// Where its highest derivative first stands.
    pub span: Span,
}

impl Unknown {
    /// The indices of its states: itself, and its derivatives below the highest.
    pub fn states(&self) -> Range<usize> {
        self.first_state..self.first_state + self.order.max(1)
    }

    pub fn highest_derivative_name(&self) -> String {
        if self.caputo_order.is_some() {
            format!("the fractional derivative of {}", self.name)
        } else {
            self.name.clone() + &"′".repeat(self.order)
        }
    }
}

impl Relation {
    /// The name that a definition or a helper defines.
    pub fn defined_name(&self) -> &str {
        match &self.left.kind {
            NodeKind::Apply(name, _) | NodeKind::Name(name) => name,
            _ => "",
        }
    }

    /// The `a` and `b` of the helper `f(a, b) = …`. A shorthand has none.
    pub fn formal_arguments(&self) -> &[Node] {
        match &self.left.kind {
            NodeKind::Apply(_, arguments) => arguments,
            _ => &[],
        }
    }

    /// Whether one of its names is the variable of the `integral` that holds it, or a formal argument.
    fn binds(&self, node: &Node, integral: Option<&IntegralNode>) -> bool {
        integral.is_some_and(|integral| node.name() == Some(&integral.variable))
            || (self.role == Role::Helper && self.formal_arguments().contains(node))
    }

    /// The nodes of both sides, each with the integral that holds it.
    pub fn descendants(&self) -> impl Iterator<Item = (&Node, Option<&IntegralNode>)> {
        Node::descendants_of(&[&self.left, &self.right]).into_iter()
    }
}

/// A number in the equation that a slider or the caller can set.
pub(crate) struct Parameter {
    pub name: String,
    /// The name as the text has it, such as `\lambda` for `λ`.
    pub written: String,
    /// The value that the text gives it.
    pub value: Option<f64>,
    /// The least and the greatest value to offer, if it is the order of a Caputo derivative.
    pub range: Option<[f64; 2]>,
}

impl Equation {
    /// The value of a parameter that is given none.
    pub const UNSET: f64 = 1.0;

    /// `given` are the names of the parameters that get their values from outside the text.
    pub fn read<'a>(text: &str, given: impl Iterator<Item = &'a String>) -> Result<Self, Error> {
        let given: Vec<String> = given.map(|name| canonical(name)).collect();
        let given: Vec<&str> = given.iter().map(String::as_str).collect();
        Self::from_text(text, &given).map_err(|fault| fault.in_text("equation", text))
    }

    /// Each stage fills in some fields, and reads those of the stages before it.
    pub(super) fn from_text(text: &str, given: &[&str]) -> Result<Self, Fault> {
        let parsed = syntax::parse(text, given, &[])?;
        let mut equation = Self {
            text: text.into(),
            relations: Vec::new(),
            unknowns: Vec::new(),
            variable: String::new(),
            states: Vec::new(),
            parameters: Vec::new(),
            remarks: Vec::new(),
            warnings: parsed.warnings,
        };
        for range in &parsed.ranges {
            equation.note_range(range);
        }
        let mentioned = unknowns::mentioned_in(&parsed.statements)?;
        for statement in &parsed.statements {
            equation.add_statement(statement, &mentioned)?;
        }
        equation.find_unknowns(&mentioned)?;
        equation.name_states()?;
        equation.variable =
            parsed.variable.unwrap_or_else(|| equation.infer_variable(given).into());
        equation.mark_varying_definitions();
        equation.check_helpers_are_not_circular()?;
        equation.find_caputo_orders()?;
        equation.check_variable_is_free()?;
        equation.parameters = equation.find_parameters()?;
        Ok(equation)
    }

    /// The index of a state. Its name may be spelt as in a text, such as `u'` or `\theta`.
    pub fn find_state(&self, name: &str) -> Option<usize> {
        let name = canonical(name).replace('"', "''").replace('\'', "′");
        self.states.iter().position(|state| *state == name)
    }

    /// The index of a parameter, however its name is spelt.
    pub fn find_parameter(&self, name: &str) -> Option<usize> {
        let name = canonical(name);
        self.parameters.iter().position(|parameter| parameter.name == name)
    }

    /// For each parameter, the value that the text gives it, or else the default.
    pub fn written_values(&self) -> Vec<f64> {
        self.parameters.iter().map(|parameter| parameter.value.unwrap_or(Self::UNSET)).collect()
    }

    /// The error to report for a fault in this equation's text.
    pub fn error(&self, fault: Fault) -> Error {
        fault.in_text("equation", &self.text)
    }

    pub(super) fn with_role(&self, role: Role) -> impl Iterator<Item = &Relation> {
        self.relations.iter().filter(move |relation| relation.role == role)
    }

    pub(super) fn helper(&self, name: &str) -> Option<&Relation> {
        self.with_role(Role::Helper).find(|helper| helper.defined_name() == name)
    }

    pub(super) fn definition(&self, name: &str) -> Option<&Relation> {
        self.with_role(Role::Definition).find(|definition| definition.defined_name() == name)
    }

    /// The index of an unknown.
    pub(super) fn find_unknown(&self, name: &str) -> Option<usize> {
        self.unknowns.iter().position(|unknown| unknown.name == name)
    }

    /// Every integral, in the text's order.
    pub(super) fn integrals(&self) -> impl Iterator<Item = &IntegralNode> {
        let nodes = self.relations.iter().flat_map(Relation::descendants);
        nodes.filter_map(|(node, _)| match &node.kind {
            NodeKind::Integral(integral) => Some(&**integral),
            _ => None,
        })
    }

    /// The first lower limit that an integral is written with.
    pub(super) fn first_lower_limit(&self) -> Option<&Node> {
        self.integrals().find_map(|integral| integral.lower.as_ref())
    }
}

/// Whether the node is an unknown, or a derivative of one.
fn is_unknown(node: &Node) -> bool {
    matches!(node.kind, NodeKind::Unknown { .. })
}

/// Whether the node is a derivative of an unknown.
pub(super) fn is_derivative(node: &Node) -> bool {
    matches!(node.kind, NodeKind::Unknown { order: 1.., .. })
}
