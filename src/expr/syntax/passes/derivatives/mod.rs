//! The pass that writes every derivative with primes.
//!
//! | Module | Before | After |
//! |---|---|---|
//! | [`leibniz`] | `d^2y/dx^2`, `\frac{d}{dx} y` | `y''`, `y'` |
//! | [`marks`] | `\dot y`, `y^{(3)}` | `y'`, `y'''` |
//! | [`calls`] | `diff(y, t, 2)`, `y(t).diff(t)` | `y''`, `y'(t)` |
//! | [`operator`] | `D^2 y`, `{}^C D_t^a y` | `y''`, `Caputo (a) y'` |
//!
//! To add a notation, write a function that gives a [`NotationMatch`], and list it in
//! [`next_derivative`]. If it starts with a symbol, [`may_start_derivative`] must allow that.

mod calls;
mod leibniz;
mod marks;
mod operator;

use super::partial;
use crate::expr::fault::{Fault, Span};
use crate::expr::syntax::cursor::Cursor;
use crate::expr::syntax::structure::{leading_names, primed_names};
use crate::expr::syntax::token::{CLOSING, SEPARATORS, Token, TokenKind, span_of};

/// A higher order is read as this one, so that orders can be added without overflow. It is far above
/// any that is solved.
const MAX_ORDER: f64 = 1e6;

/// Gives the new tokens, and the variable if some notation showed it. `known` names have values.
pub(in crate::expr::syntax) fn rewrite<'a>(
    tokens: &'a [Token],
    known: &[&str],
) -> Result<(Vec<Token>, Option<String>), Fault> {
    let not_operators = declared_names_with_d(tokens, known);
    let mut output: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut variable: Option<String> = None;
    let mut cursor = Cursor::new(tokens);
    while let Some(first) = cursor.rest.first() {
        if !may_start_derivative(first) {
            output.extend(cursor.take().cloned());
            continue;
        }
        let unread = cursor.rest;
        let may_be_operator = may_start_operator(first, output.last(), &not_operators);
        let starts_statement = output.last().is_none_or(|last| last.is_any(SEPARATORS));
        let operator = |ahead: &mut Cursor<'a>| {
            may_be_operator.then(|| operator::power_of_d(ahead, starts_statement))?
        };
        let Some(derivative) = next_derivative(&mut cursor).or_else(|| cursor.attempt(operator))
        else {
            output.extend(cursor.take().cloned());
            continue;
        };
        let span = span_of(&unread[..unread.len() - cursor.rest.len()]);
        let derivative = derivative.map_err(|message| Fault::at(&span, message))?;
        if let Some(shown) = &derivative.variable {
            let earlier = variable.get_or_insert_with(|| shown.clone());
            if earlier != shown {
                let message = format!(
                    "is a derivative by {shown}, but another is by {earlier}. Use one variable. {}",
                    partial::OUT_OF_SCOPE
                );
                return Err(Fault::at(&span, message));
            }
        }
        derivative.write_with_primes(&span, &mut output);
    }
    Ok((output, variable))
}

/// Most tokens are numbers and operators, at which no notation needs to be tried. Of the symbols,
/// only those of `(dy)/(dx)` and `{}_0^C D` start one.
fn may_start_derivative(first: &Token) -> bool {
    !first.is_number() && (first.symbol().is_none() || first.is_any(&['(', '{', '^', '_']))
}

/// Takes a derivative in any notation but plain primes and `D^a`, if one comes next.
fn next_derivative<'a>(cursor: &mut Cursor<'a>) -> NotationMatch<'a> {
    cursor
        .attempt(leibniz::quotient)
        .or_else(|| cursor.attempt(marks::dots))
        .or_else(|| cursor.attempt(marks::raised_order))
        .or_else(|| cursor.attempt(marks::primes_before_index))
        .or_else(|| cursor.attempt(calls::function_call))
        .or_else(|| cursor.attempt(calls::method_call))
}

/// The names that start with `D` and are parameters, helpers or unknowns. With `D = 2` in the text,
/// `D^2 y` is a product.
fn declared_names_with_d<'a>(tokens: &'a [Token], known: &[&'a str]) -> Vec<&'a str> {
    leading_names(tokens, &['=', '(', '['])
        .chain(known.iter().copied())
        .chain(primed_names(tokens))
        .filter(|name| name.starts_with('D'))
        .collect()
}

/// Whether `D^a` or `^C D^a` may start at `first`. In `x^C D^a y`, the `^C` is the exponent of `x`.
fn may_start_operator(first: &Token, previous: Option<&Token>, not_operators: &[&str]) -> bool {
    let is_declared = first.name().is_some_and(|name| not_operators.contains(&name));
    let follows_base = previous.is_some_and(|last| last.symbol().is_none() || last.is_any(CLOSING));
    let is_exponent = first.is('^') && follows_base;
    !is_declared && !is_exponent
}

/// `None` if the next tokens are not in a notation. If they are, it is their derivative, or the
/// message with which they are refused.
type NotationMatch<'a> = Option<Result<WrittenDerivative<'a>, &'static str>>;

struct WrittenDerivative<'a> {
    operand: Differentiated<'a>,
    order: DerivativeOrder,
    /// `None` if the notation does not show it.
    variable: Option<String>,
}

impl WrittenDerivative<'_> {
    /// Appends `y''(t)` or `Caputo (a) _(0) y'(t)`. All but the argument `(t)` gets the span.
    fn write_with_primes(self, span: &Span, output: &mut Vec<Token>) {
        let mut kinds = Vec::new();
        let primes = match self.order {
            DerivativeOrder::Whole(order) => order,
            DerivativeOrder::Fractional { order, terminal } => {
                kinds.extend([TokenKind::Caputo, TokenKind::Symbol('(')]);
                kinds.extend(order);
                kinds.push(TokenKind::Symbol(')'));
                if !terminal.is_empty() {
                    kinds.extend([TokenKind::Symbol('_'), TokenKind::Symbol('(')]);
                    kinds.extend(terminal);
                    kinds.push(TokenKind::Symbol(')'));
                }
                1
            }
        };
        kinds.extend([TokenKind::Name(self.operand.name), TokenKind::Primes(primes)]);
        output.extend(kinds.into_iter().map(|kind| Token::new(kind, span)));
        output.extend_from_slice(self.operand.argument);
    }
}

/// The `y(t)` of `dy(t)/dt`.
struct Differentiated<'a> {
    name: String,
    /// The three tokens of `(t)`, or none.
    argument: &'a [Token],
}

#[derive(PartialEq)]
enum DerivativeOrder {
    Whole(usize),
    /// Any other expression, such as `0.5` or `α`. The `terminal` is empty if none is written.
    Fractional {
        order: Vec<TokenKind>,
        terminal: Vec<TokenKind>,
    },
}

impl DerivativeOrder {
    fn of(tokens: &[Token]) -> Self {
        match whole_order(tokens) {
            Some(order) => Self::Whole(order),
            None => Self::Fractional {
                order: tokens.iter().map(|token| token.kind.clone()).collect(),
                terminal: Vec::new(),
            },
        }
    }
}

/// The value of `tokens`, if they are a single positive whole number.
fn whole_order(tokens: &[Token]) -> Option<usize> {
    let [Token { kind: TokenKind::Number(value), .. }] = tokens else { return None };
    (value.fract() == 0.0 && *value > 0.0).then_some(value.min(MAX_ORDER) as usize)
}

/// `y` or `y(t)`.
fn operand<'a>(cursor: &mut Cursor<'a>) -> Option<Differentiated<'a>> {
    let name = cursor.name()?.to_owned();
    Some(Differentiated { name, argument: argument(cursor) })
}

/// The operand, if `tokens` hold nothing else.
fn sole_operand(tokens: &[Token]) -> Option<Differentiated<'_>> {
    let mut cursor = Cursor::new(tokens);
    operand(&mut cursor).filter(|_| cursor.is_at_end())
}

/// One token in round or square brackets, with the brackets. It is empty if none comes next.
fn argument<'a>(cursor: &mut Cursor<'a>) -> &'a [Token] {
    match cursor.rest.split_at_checked(3) {
        Some((argument @ [open, _, close], rest))
            if open.is_any(&['(', '[']) && close.is_any(&[')', ']']) =>
        {
            cursor.rest = rest;
            argument
        }
        _ => &[],
    }
}

/// What follows `d/dx` or `D^a`: one unknown, perhaps in brackets, and not raised to a power. On
/// failure, what was wrong has been taken too, so that the message can quote it.
fn operand_after_operator<'a>(cursor: &mut Cursor<'a>) -> Option<Differentiated<'a>> {
    let found = match cursor.group() {
        Some(inside) if !inside.is_empty() => Some(sole_operand(inside)?),
        Some(_empty) => None,
        None => operand(cursor),
    };
    let is_raised = cursor.superscript().is_some();
    found.filter(|_| !is_raised)
}
