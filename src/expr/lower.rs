//! Gives a syntax tree its meaning, as nodes of a graph.
//!
//! The graph's arguments are the states, then the highest derivatives, then the integrals.

use super::equation::{Equation, Role};
use super::fault::{Fault, Span};
use super::function::{Function, Recipe};
use super::program::{Graph, Id};
use super::syntax::{Integral, Kind, Node};
use crate::number::show;
use std::f64::consts::{E, PI};

const MAX_INTEGRALS: usize = 64;

/// Where an expression stands, which decides what it may read.
#[derive(Clone, Copy)]
pub(super) enum Place<'a> {
    Constant,
    /// A function of the variable alone, which may also be called `x`.
    ClosedForm,
    Equation,
    /// Under an integral over the named variable.
    Integrand(&'a str),
}

pub(super) struct Lowering<'a> {
    equation: &'a Equation,
    values: Vec<(&'a str, f64)>,
    pub graph: Graph,
    /// The lower limit of every integral.
    pub start: f64,
    /// Each distinct integrand, with where its integral first stands.
    pub kernels: Vec<(Id, Span)>,
}

impl<'a> Lowering<'a> {
    /// `values` are those of the equation's parameters.
    pub fn new(equation: &'a Equation, values: &[f64]) -> Self {
        let names = equation.parameters.iter().map(|parameter| &*parameter.name);
        Self {
            equation,
            values: names.zip(values.iter().copied()).collect(),
            graph: Graph::default(),
            start: 0.0,
            kernels: Vec::new(),
        }
    }

    /// Evaluates the names that are tied to parameters, each once all that it reads is known.
    pub fn tie_names(&mut self) -> Result<(), Fault> {
        let equation = self.equation;
        let mut open: Vec<_> = equation
            .with_role(Role::Definition)
            .filter_map(|tied| Some((tied.left.name()?, tied)))
            .collect();
        open.retain(|(name, _)| self.value(name).is_none());
        let reads: fn(&Node) -> Vec<&str> =
            |node| node.descendants().into_iter().filter_map(|(node, _)| node.name()).collect();
        while let Some((_, first)) = open.first() {
            let is_ready = |node: &Node| {
                reads(node).iter().all(|read| open.iter().all(|(name, _)| name != read))
            };
            let ready = open.iter().position(|(_, tied)| is_ready(&tied.right));
            let (name, tied) = open
                .remove(ready.ok_or(Fault::at(&first.span, "is part of a circular definition."))?);
            let value = self.constant(&tied.right)?;
            self.values.push((name, value));
        }
        Ok(())
    }

    fn value(&self, name: &str) -> Option<f64> {
        self.values.iter().find(|(known, _)| *known == name).map(|(_, value)| *value)
    }

    pub fn constant(&mut self, node: &Node) -> Result<f64, Fault> {
        let id = self.lower(node, Place::Constant)?;
        let value = self.graph.value(id).filter(|value| value.is_finite());
        value.ok_or_else(|| Fault::at(&node.span, "is not a finite number."))
    }

    pub fn lower(&mut self, node: &Node, place: Place) -> Result<Id, Fault> {
        Ok(match &node.kind {
            Kind::Number(value) => self.graph.constant(*value),
            Kind::Name(name) => self.name(name, &node.span, place)?,
            Kind::Unknown { .. } | Kind::Integral(_)
                if matches!(place, Place::Constant | Place::ClosedForm) =>
            {
                return Err(Fault::at(
                    &node.span,
                    "cannot be used here: only numbers, parameters and functions of them can.",
                ));
            }
            Kind::Unknown { name, order, at } => {
                self.unknown(name, *order, at.as_deref(), &node.span, place)?
            }
            Kind::Integral(integral) => self.integral(integral, &node.span, place)?,
            Kind::Sum(terms) => self.fold(terms, 0.0, [Graph::add, Graph::subtract], place)?,
            Kind::Product(factors) => {
                self.fold(factors, 1.0, [Graph::multiply, Graph::divide], place)?
            }
            Kind::Power(parts) => {
                let (base, exponent) =
                    (self.lower(&parts[0], place)?, self.lower(&parts[1], place)?);
                self.graph.power(base, exponent)
            }
            Kind::Call(function, argument) => {
                let argument = self.lower(argument, place)?;
                self.call(function.recipe, argument)
            }
        })
    }

    fn fold(
        &mut self,
        parts: &[(bool, Node)],
        neutral: f64,
        operations: [Operation; 2],
        place: Place,
    ) -> Result<Id, Fault> {
        let mut total = self.graph.constant(neutral);
        for (inverse, part) in parts {
            let part = self.lower(part, place)?;
            total = operations[usize::from(*inverse)](&mut self.graph, total, part);
        }
        Ok(total)
    }

    fn call(&mut self, recipe: Recipe, argument: Id) -> Id {
        let graph = &mut self.graph;
        match recipe {
            Recipe::Plain(function) => graph.apply(function, argument),
            Recipe::Reciprocal(function) => {
                let value = graph.apply(function, argument);
                graph.divide(Graph::ONE, value)
            }
            Recipe::OfReciprocal(function) => {
                let reciprocal = graph.divide(Graph::ONE, argument);
                graph.apply(function, reciprocal)
            }
            Recipe::Logarithm { base } => {
                let (value, unit) =
                    (graph.apply(Function::Ln, argument), graph.constant(base.ln()));
                graph.divide(value, unit)
            }
        }
    }

    fn name(&mut self, name: &str, span: &Span, place: Place) -> Result<Id, Fault> {
        let variable = &self.equation.variable;
        Ok(match (place, self.value(name), name) {
            (Place::Integrand(inner), ..) if inner == name => Graph::INNER,
            (Place::Constant, ..) if name == variable => {
                return Err(Fault::at(
                    span,
                    "is the variable, and a number is needed here. Write what varies in the equation itself.",
                ));
            }
            _ if name == variable => Graph::OUTER,
            (_, Some(value), _) => self.graph.constant(value),
            (_, _, "e") => self.graph.constant(E),
            (_, _, "π") => self.graph.constant(PI),
            (Place::ClosedForm, _, "x") => Graph::OUTER,
            _ => {
                return Err(Fault::at(
                    span,
                    format!(
                        "is neither the variable, {variable}, nor a parameter of the equation."
                    ),
                ));
            }
        })
    }

    fn unknown(
        &mut self,
        name: &str,
        order: usize,
        at: Option<&Node>,
        span: &Span,
        place: Place,
    ) -> Result<Id, Fault> {
        let Equation { unknowns, states, variable, .. } = self.equation;
        let expected = if let Place::Integrand(inner) = place { inner } else { variable };
        match at.map(Node::name) {
            Some(Some(point)) if point == expected => {}
            Some(Some(point)) if point == variable => {
                return Err(Fault::at(
                    span,
                    format!(
                        "is the present value, inside an integral over {expected}. Write {name}({expected}), or move it outside the integral."
                    ),
                ));
            }
            Some(_) => {
                return Err(Fault::at(
                    span,
                    format!(
                        "has a shifted or fixed argument. An unknown can only be taken at {expected} here, so delays are out of scope. For a product, write {name}*(…)."
                    ),
                ));
            }
            None => {}
        }
        let index = unknowns.iter().position(|unknown| unknown.name == name).unwrap_or(0);
        match place {
            _ if order < unknowns[index].order => {
                Ok(self.graph.argument(unknowns[index].first + order))
            }
            Place::Integrand(_) => Err(Fault::at(
                span,
                "is the highest derivative, which cannot stand under an integral. Integrating by parts removes it.",
            )),
            _ => Ok(self.graph.argument(states.len() + index)),
        }
    }

    fn integral(&mut self, integral: &Integral, span: &Span, place: Place) -> Result<Id, Fault> {
        if let Place::Integrand(_) = place {
            return Err(Fault::at(
                span,
                "is a nested integral. Give the inner one an unknown of its own, such as z' = y with z(0) = 0.",
            ));
        }
        self.check_limits(integral)?;
        let body = self.lower(&integral.body, Place::Integrand(&integral.variable))?;
        let index =
            self.kernels.iter().position(|(known, _)| *known == body).unwrap_or_else(|| {
                self.kernels.push((body, span.clone()));
                self.kernels.len() - 1
            });
        if index == MAX_INTEGRALS {
            return Err(Fault::at(
                span,
                format!("is one integral too many. The limit is {MAX_INTEGRALS}."),
            ));
        }
        Ok(self.graph.argument(self.equation.states.len() + self.equation.unknowns.len() + index))
    }

    fn check_limits(&mut self, integral: &Integral) -> Result<(), Fault> {
        let variable = &self.equation.variable;
        let [lower, upper] = &integral.limits;
        if let Some(upper) = upper.as_ref().filter(|upper| upper.name() != Some(variable)) {
            return Err(Fault::at(
                &upper.span,
                format!(
                    "cannot be the upper limit, which must be the variable, {variable}. A fixed upper limit makes a Fredholm equation, which is out of scope."
                ),
            ));
        }
        let names_start =
            |name: &str| name.strip_suffix('0') == Some(variable) && self.value(name).is_none();
        match lower.as_ref().filter(|lower| !lower.name().is_some_and(names_start)) {
            Some(lower) if self.constant(lower).ok() != Some(self.start) => Err(Fault::at(
                &lower.span,
                format!(
                    "cannot be the lower limit, which must be the start, {}, where the initial values are given.",
                    show(self.start, 12)
                ),
            )),
            _ => Ok(()),
        }
    }
}

type Operation = fn(&mut Graph, Id, Id) -> Id;
