//! Finds what a text calls its independent variable, where no `dy/dt` says so.

use super::{Equation, Relation, Role};
use crate::expr::fault::Fault;
use crate::expr::syntax::{Node, NodeKind};

impl Equation {
    /// The first of these that the text holds:
    ///
    /// 1. Outside the integrals, the argument of a derivative, as in `y'(s)`.
    /// 2. Unless `x` is free: the argument of an unknown there, or the `t` of `f(t)` or `∫₀ᵗ`.
    /// 3. Unless `x` is free: a free `t`.
    ///
    /// Failing that it is `x`, or `t` if an unknown is called `x`. The names that are `given` have
    /// values from outside the text.
    pub(super) fn infer_variable(&self, given: &[&str]) -> &str {
        let first_name = |suggested_by: fn(&Node) -> Option<&str>| {
            self.with_role(Role::Equation)
                .flat_map(Relation::descendants)
                .filter(|(_, integral)| integral.is_none())
                .filter_map(|(node, _)| suggested_by(node))
                .find(|name| self.definition(name).is_none())
        };
        if let Some(name) = first_name(argument_of_derivative) {
            return name;
        }
        if !self.is_free_in(Role::Equation, "x")
            && let Some(name) = first_name(likely_variable)
        {
            return name;
        }
        let has_free_t = self.is_free("t") && !given.contains(&"t");
        if self.find_state("x").is_some() || (has_free_t && !self.is_free("x")) { "t" } else { "x" }
    }

    /// Whether the text reads a name that it neither binds nor gives a value.
    fn is_free(&self, name: &str) -> bool {
        // A shorthand for part of a kernel, such as `K = exp(-t)`, is bound where it is used.
        let is_integrated = || self.integrals().any(|integral| integral.variable == name);
        let is_in_shorthand = self.is_free_in(Role::Definition, name) && !is_integrated();
        is_in_shorthand
            || self.is_free_in(Role::Equation, name)
            || self.is_free_in(Role::Helper, name)
    }

    /// The same for the statements with one role.
    fn is_free_in(&self, role: Role, name: &str) -> bool {
        let is_free_in = |relation: &Relation| {
            relation.descendants().any(|(node, integral)| {
                node.name() == Some(name) && !relation.binds(node, integral)
            })
        };
        self.definition(name).is_none() && self.with_role(role).any(is_free_in)
    }

    /// The variable's name may be neither an unknown's nor a parameter's.
    pub(super) fn check_variable_is_free(&self) -> Result<(), Fault> {
        let variable = &self.variable;
        let as_unknown = self.find_unknown(variable).map(|index| &self.unknowns[index].span);
        let as_definition = self.definition(variable).map(|definition| &definition.span);
        if let Some(span) = as_unknown.or(as_definition) {
            let why = format!("uses {variable}, which is the variable. Choose another name.");
            return Err(Fault::at(span, why));
        }
        Ok(())
    }
}

fn argument_of_derivative(node: &Node) -> Option<&str> {
    match &node.kind {
        NodeKind::Unknown { order: 1.., at: Some(argument), .. } => argument.name(),
        _ => None,
    }
}

fn likely_variable(node: &Node) -> Option<&str> {
    let is_t = |name: &&str| *name == "t";
    match &node.kind {
        NodeKind::Unknown { at: Some(argument), .. } => argument.name(),
        NodeKind::Apply(_, arguments) => arguments.first()?.name().filter(is_t),
        NodeKind::Integral(integral) => integral.upper.as_ref()?.name().filter(is_t),
        _ => None,
    }
}
