//! The pass that removes what surrounds an equation in the program or book that it was copied from.
//!
//! | From | Before | After |
//! |---|---|---|
//! | Mathematica | `NDSolve[{A == B, C == D}, y, x]` | `A = B, C = D` |
//! | SymPy | `Eq(A, B)` | `A = B` |
//! | MATLAB | `eqn = A == B` | `A = B` |
//! | MATLAB | `k = @(t) A` | `k(t) = A` |
//! | MATLAB | `syms y(t)` | nothing |
//! | A book | `t > 0` or `t ∈ [0, 1]` | nothing |

use crate::expr::fault::Span;
use crate::expr::syntax::structure::{
    find_outermost, has_outermost, inside_sole_group, leading_group, split_first_argument,
    statement_ranges,
};
use crate::expr::syntax::token::{COMPARISONS, IF, Token, TokenKind, span_of};

/// How the names start under which programs store an equation, as `eqn` and `cond1` do.
const LABEL_STEMS: &[&str] = &["eq", "ode", "ide", "cond", "ic"];

/// A statement such as `t > 0`, which is left out.
pub(in crate::expr) struct WrittenRange {
    pub span: Span,
    /// Whether it says no more than that something is positive, as `t > 0` and `t ∈ [0, ∞)` do.
    pub is_unbounded: bool,
}

/// Gives the bare statements, and the ranges that were left out.
pub(in crate::expr::syntax) fn remove(tokens: &[Token]) -> (Vec<Token>, Vec<WrittenRange>) {
    let mut pass = WrapperPass { output: Vec::with_capacity(tokens.len()), ..Default::default() };
    pass.statements(tokens);
    (pass.output, pass.ranges)
}

#[derive(Default)]
struct WrapperPass {
    output: Vec<Token>,
    ranges: Vec<WrittenRange>,
    /// A list in a list is left as it is, which keeps the recursion shallow.
    is_in_list: bool,
}

impl WrapperPass {
    fn statements(&mut self, tokens: &[Token]) {
        for range in statement_ranges(tokens) {
            let separator = tokens.get(range.end);
            self.statement(without_label(without_solver(&tokens[range])));
            self.output.extend(separator.cloned());
        }
    }

    fn statement(&mut self, statement: &[Token]) {
        if starts_with_name(statement, "syms") {
            return;
        }
        if is_range(statement) {
            let span = span_of(statement);
            self.ranges.push(WrittenRange { span, is_unbounded: is_unbounded(statement) });
        } else if let Some(equations) = list_of_equations(statement)
            && !self.is_in_list
        {
            self.is_in_list = true;
            self.statements(equations);
            self.is_in_list = false;
        } else if let Some(equation) = sympy_equation(statement) {
            self.output.extend(equation);
        } else if let Some(definition) = matlab_function(statement) {
            self.output.extend(definition);
        } else {
            self.output.extend_from_slice(statement);
        }
    }
}

/// The first argument of Mathematica's `DSolve`, `NDSolveValue` or the like, if the statement calls
/// one. Otherwise the whole statement.
fn without_solver(statement: &[Token]) -> &[Token] {
    let is_solver = |token: &Token| token.name().is_some_and(|name| name.contains("DSolve"));
    if let Some(solver) = statement.iter().position(is_solver)
        && let Some(arguments) = leading_group(&statement[solver + 1..])
    {
        let (equations, _) = split_first_argument(arguments.inside);
        return equations;
    }
    statement
}

/// The statement without any label, such as the `eqn =` of `eqn = diff(y, t) == y`.
fn without_label(statement: &[Token]) -> &[Token] {
    let is_label = |name: &str| LABEL_STEMS.iter().any(|stem| name.starts_with(stem));
    if let [label, equals, equation @ ..] = statement
        && label.name().is_some_and(is_label)
        && equals.is('=')
        && (has_outermost(equation, &['=']) || starts_with_name(equation, "Eq"))
    {
        return equation;
    }
    statement
}

/// `t > 0` or `(t ∈ [0, 1])`: a comparison that is no part of an equation or of a choice of values.
fn is_range(statement: &[Token]) -> bool {
    let content = inside_sole_group(statement).unwrap_or(statement);
    let compares = has_outermost(content, COMPARISONS) || has_outermost(content, &['∈']);
    statement.len() > 1 && compares && !has_outermost(content, &['=', '?', IF])
}

fn is_unbounded(range: &[Token]) -> bool {
    let names = range.iter().filter(|token| token.name().is_some()).count();
    let is_other_number = |token: &Token| token.is_number() && token.kind != TokenKind::Number(0.0);
    names == 1 && !range.iter().any(is_other_number)
}

/// What Mathematica's list `{A == B, C == D}` holds.
fn list_of_equations(statement: &[Token]) -> Option<&[Token]> {
    inside_sole_group(statement).filter(|inside| has_outermost(inside, &['=']))
}

/// `A = B` for `Eq(A, B)`.
fn sympy_equation(statement: &[Token]) -> Option<Vec<Token>> {
    if !starts_with_name(statement, "Eq") {
        return None;
    }
    let mut equation = inside_sole_group(&statement[1..])?.to_vec();
    if let Some(comma) = find_outermost(&equation, &[',']) {
        equation[comma].kind = TokenKind::Symbol('=');
    }
    Some(equation)
}

/// `k(t) = A` for `k = @(t) A`.
fn matlab_function(statement: &[Token]) -> Option<Vec<Token>> {
    let [name, equals, at, rest @ ..] = statement else { return None };
    if !(equals.is('=') && at.is('@')) {
        return None;
    }
    let parameters = leading_group(rest).map_or(&[][..], |group| group.whole);
    let body = &rest[parameters.len()..];
    let mut definition = vec![name.clone()];
    definition.extend_from_slice(parameters);
    definition.push(equals.clone());
    definition.extend_from_slice(body);
    Some(definition)
}

fn starts_with_name(tokens: &[Token], name: &str) -> bool {
    tokens.first().is_some_and(|first| first.is_named(name))
}
