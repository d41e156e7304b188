//! Tokens to trees, by recursive descent; Aho, Lam, Sethi and Ullman, *Compilers*, 2nd ed., §2.4.
//!
//! Each construct has one function, which takes its tokens and gives its tree. From the loosest
//! binding to the tightest, with `{…}` for any number of times and `[…]` for at most once:
//!
//! ```text
//! statement  = expression {"=" expression}                            statements.rs
//! expression = condition ["?" expression ":" expression]              conditions.rs
//!            | condition IF condition ":" expression
//! condition  = comparison {AND comparison}
//! comparison = sum {("<" | ">" | "≤" | "≥") sum}
//! sum        = {sign} product {sign {sign} product}                   arithmetic.rs
//! product    = power {("*" | "/") {sign} power | power}
//! power      = atom ["^" {sign} power]
//! atom       = number | name | unknown | "(" expression ")"           atoms.rs
//!            | "|" sum "|" | fraction | Caputo derivative
//!            | call                                                   calls.rs
//!            | integral                                               integrals.rs
//!            | cases                                                  conditions.rs
//! ```
//!
//! Some text fits this grammar but was likely meant otherwise, as `e^2x` was. [`ambiguities`]
//! refuses it. The parser stops at the first fault.

mod ambiguities;
mod arithmetic;
mod atoms;
mod calls;
mod conditions;
mod integrals;
mod statements;

use super::token::{Token, TokenKind, starts_with};
use super::tree::{Node, NodeKind, Operand, Statement};
use crate::expr::fault::{Fault, Span};

/// The deepest nesting of brackets, exponents and the like. It bounds the stack that the parser and
/// every later walk over a tree can take, and is far more than a typed equation needs.
const MAX_DEPTH: usize = 200;

/// The trees of `tokens`, which have been through the passes. Messages quote from `text`.
pub(super) fn statements(text: &str, tokens: &[Token]) -> Result<Vec<Statement>, Fault> {
    let mut parser = Parser { text, rest: tokens, last: 0..0, depth: 0, is_in_bars: false };
    parser.statements()
}

struct Parser<'a> {
    text: &'a str,
    /// The tokens not yet taken.
    rest: &'a [Token],
    /// The span of the last token taken.
    last: Span,
    /// How many calls of [`Self::nested`] are under way.
    depth: usize,
    /// Whether a `|` after a value closes an absolute value. Otherwise it opens one.
    is_in_bars: bool,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<&'a Token> {
        self.rest.first()
    }

    fn next_is(&self, symbol: char) -> bool {
        self.next_is_any(&[symbol])
    }

    fn next_is_any(&self, symbols: &[char]) -> bool {
        starts_with(self.rest, symbols)
    }

    fn take(&mut self) -> Option<&'a Token> {
        let token = self.rest.split_off_first()?;
        self.last = token.span.clone();
        Some(token)
    }

    /// Takes the symbol if it comes next, and tells whether it did.
    fn eat(&mut self, symbol: char) -> bool {
        self.eat_any(&[symbol]).is_some()
    }

    /// Takes one of the symbols if it comes next, and gives it.
    fn eat_any(&mut self, symbols: &[char]) -> Option<char> {
        if self.next_is_any(symbols) { self.take()?.symbol() } else { None }
    }

    /// The byte at which the next construct starts.
    fn start(&self) -> usize {
        self.peek().map_or(self.last.start, |next| next.span.start)
    }

    /// A node that spans from the byte `start` to the last token taken.
    fn node(&self, start: usize, kind: NodeKind) -> Node {
        Node { kind, span: start..self.last.end }
    }

    /// A fault that spans from the byte `start` to the last token taken.
    fn fault(&self, start: usize, message: impl Into<String>) -> Fault {
        Fault::at(&(start..self.last.end), message)
    }

    /// The product of some factors. One that is alone and does not divide stands for itself.
    fn product_of(&self, start: usize, mut factors: Vec<Operand>) -> Node {
        match factors[..] {
            [Operand { is_inverted: false, .. }] => factors.swap_remove(0).node,
            _ => self.node(start, NodeKind::Product(factors)),
        }
    }

    /// Parses a construct one level deeper. Every recursion goes through here.
    fn nested<T>(&mut self, construct: fn(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        if self.depth == MAX_DEPTH {
            let message = format!("is nested too deeply. The limit is {MAX_DEPTH} levels.");
            return Err(Fault::at(&self.last, message));
        }
        self.depth += 1;
        let parsed = construct(self);
        self.depth -= 1;
        parsed
    }

    fn written(&self, span: &Span) -> &'a str {
        &self.text[span.clone()]
    }
}

/// The fault of a token that no construct can take.
fn misplaced(token: &Token) -> Fault {
    let message = match token.kind {
        TokenKind::Primes(_) => "must follow the name of an unknown, as in y'.",
        TokenKind::Differential(_) => "must follow the integrand, as in ∫ y(t) dt.",
        TokenKind::Symbol('∞') => {
            "cannot be used: the limits of an integral are always the start and the variable."
        }
        _ => "is out of place. A number, a name or an opening bracket would work here.",
    };
    Fault::at(&token.span, message)
}
