//! Calls of functions, with or without brackets around their argument.

use super::Parser;
use super::ambiguities::holds_variable;
use crate::expr::fault::Fault;
use crate::expr::function::NamedFunction;
use crate::expr::syntax::token::{OPENING, Token, TokenKind, starts_with};
use crate::expr::syntax::tree::{Node, NodeKind, Operand};

impl Parser<'_> {
    /// What follows the name in `sin(x)`, `sin x` or `sin^2 x`.
    pub(super) fn function_call(
        &mut self,
        function: &'static NamedFunction,
    ) -> Result<NodeKind, Fault> {
        let start = self.last.start;
        let exponent = if self.eat('^') { Some(self.signed_atom()?) } else { None };
        if function.name == "sqrt" {
            self.check_index_of_root(start)?;
        }
        let argument = if self.next_is_any(OPENING) {
            self.atom()?
        } else {
            self.bare_argument(start, function)?
        };
        let call = NodeKind::Call(function, Box::new(argument));

        let Some(exponent) = exponent else { return Ok(call) };
        // `sin^-1 x` could be the inverse or the reciprocal.
        if !matches!(exponent.kind, NodeKind::Number(_)) {
            let message =
                "is ambiguous. Write an inverse like asin(x), and a power like sin(x)^(-1).";
            return Err(self.fault(start, message));
        }
        Ok(NodeKind::power(self.node(start, call), exponent))
    }

    /// Refuses `\sqrt[3]{y}`, which would be read as `sqrt(3) y`.
    fn check_index_of_root(&self, start: usize) -> Result<(), Fault> {
        match self.rest {
            [open, _index, close, brace, ..] if open.is('[') && brace.is('{') => Err(Fault::at(
                &(start..close.span.end),
                "cannot be read. Write a root as a power: y^(1/3).",
            )),
            _ => Ok(()),
        }
    }

    /// The argument of `sin x`, `\cos 2\pi t` or `\ln|y|`. The function's name is at the byte `start`.
    ///
    /// It takes further names as factors, up to the first variable. But `√` takes one factor only.
    fn bare_argument(&mut self, start: usize, function: &NamedFunction) -> Result<Node, Fault> {
        let name = function.name;
        if !self.next_starts_factor() && !self.next_is('|') {
            return Err(
                self.fault(start, format!("is a function, and needs an argument: {name}(x)."))
            );
        }
        let is_root = name == "sqrt";
        let start_of_argument = self.start();
        let mut factors = Vec::new();
        let ends_in_variable = loop {
            let factor = self.nested(Self::power)?;
            let is_variable = holds_variable(&factor);
            factors.push(Operand::plain(factor));
            if is_variable || is_root || self.peek().and_then(Token::name).is_none() {
                break is_variable;
            }
        };
        if let Some(next) = self.peek()
            && !self.clearly_ends_argument(next, ends_in_variable, is_root)
        {
            let message = format!("is ambiguous. Put the argument in brackets: {name}(…).");
            return Err(Fault::at(&(start..next.span.end), message));
        }
        Ok(self.product_of(start_of_argument, factors))
    }

    /// Whether nobody would take the `next` token for more of an argument without brackets.
    fn clearly_ends_argument(&self, next: &Token, ends_in_variable: bool, is_root: bool) -> bool {
        match next.kind {
            // `sin x cos x`
            TokenKind::Function(_) | TokenKind::Helper(_) | TokenKind::Integral => true,
            // `sin t y(t)`, but not `sin 2 y(t)`
            TokenKind::Unknown(_) if starts_with(&self.rest[1..], &['(']) => ends_in_variable,
            // `sin x * y` and `√2 * y`, but not `sin 2 * x`
            TokenKind::Symbol('*') => ends_in_variable || is_root,
            // `sin x / 2`
            TokenKind::Symbol('/') => false,
            _ => !self.next_starts_factor(),
        }
    }

    /// What follows the name in `f(x, y)`, `f^2(x)`, `f'(x)` or `f` alone.
    pub(super) fn helper_call(&mut self, name: &str) -> Result<NodeKind, Fault> {
        let start = self.last.start;
        let order = self.primes();
        let exponent = self.exponent_before_arguments()?;
        let arguments =
            if self.next_is_any(OPENING) { self.bracketed(Self::arguments)? } else { Vec::new() };
        let mut call = NodeKind::Apply(name.into(), arguments);
        if order > 0 {
            call = NodeKind::HelperDerivative { order, call: Box::new(self.node(start, call)) };
        }
        Ok(match exponent {
            Some(exponent) => NodeKind::power(self.node(start, call), exponent),
            None => call,
        })
    }

    /// The `^2` of `f^2(x)`, if that comes next.
    fn exponent_before_arguments(&mut self) -> Result<Option<Node>, Fault> {
        match self.rest {
            [caret, number, open, ..] if caret.is('^') && number.is_number() && open.is('(') => {
                self.take();
                Ok(Some(self.atom()?))
            }
            _ => Ok(None),
        }
    }

    /// `a, b, c`
    fn arguments(&mut self) -> Result<Vec<Node>, Fault> {
        let mut arguments = vec![self.expression()?];
        while self.eat(',') {
            arguments.push(self.expression()?);
        }
        Ok(arguments)
    }
}
