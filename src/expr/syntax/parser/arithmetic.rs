//! Sums, products, signs and powers.
//!
//! Factors that stand side by side bind as `*` does, so `1/2 x` is `(1/2) x`. A power binds more
//! tightly than a sign, and from the right: `-a^b^c` is `-(a^(b^c))`.

use super::Parser;
use crate::expr::fault::Fault;
use crate::expr::syntax::token::{OPENING, SIGNS, Token, TokenKind};
use crate::expr::syntax::tree::{Node, NodeKind, Operand};

impl Parser<'_> {
    /// `-a + b - c`
    pub(super) fn sum(&mut self) -> Result<Node, Fault> {
        let start = self.start();
        let first = self.term()?;
        if !first.is_inverted && !self.next_is_any(SIGNS) {
            return Ok(first.node);
        }
        let mut terms = vec![first];
        while self.next_is_any(SIGNS) {
            terms.push(self.term()?);
        }
        Ok(self.node(start, NodeKind::Sum(terms)))
    }

    fn term(&mut self) -> Result<Operand, Fault> {
        let is_inverted = self.signs();
        let node = self.product()?;
        Ok(Operand { is_inverted, node })
    }

    /// Takes any signs, and tells whether together they negate.
    fn signs(&mut self) -> bool {
        let mut negates = false;
        while let Some(sign) = self.eat_any(SIGNS) {
            if sign == '-' {
                negates = !negates;
            }
        }
        negates
    }

    /// `a b * c / d`
    fn product(&mut self) -> Result<Node, Fault> {
        let start = self.start();
        let mut factors = vec![Operand::plain(self.power()?)];
        loop {
            let previous = &factors[factors.len() - 1].node;
            self.check_end_of_exponent(previous)?;
            if self.eat('/') {
                factors.push(Operand::inverted(self.signed_power()?));
            } else if self.eat('*') {
                // The `*` in `∫ y * dt` has no factor after it.
                if !self.peek().is_some_and(Token::is_differential) {
                    factors.push(Operand::plain(self.signed_power()?));
                }
            } else if self.next_starts_factor() {
                self.check_implicit_product(previous)?;
                factors.push(Operand::plain(self.power()?));
            } else {
                return Ok(self.product_of(start, factors));
            }
        }
    }

    /// Whether a factor comes next, with no operator before it.
    pub(super) fn next_starts_factor(&self) -> bool {
        self.peek().is_some_and(|next| match next.kind {
            TokenKind::Symbol('|') => !self.is_in_bars,
            TokenKind::Symbol(_) => next.is_any(OPENING),
            TokenKind::Primes(_) | TokenKind::Differential(_) => false,
            _ => true,
        })
    }

    /// What follows `*`, `/` or `^`, as in `a * -b^2`.
    fn signed_power(&mut self) -> Result<Node, Fault> {
        self.with_signs(Self::power)
    }

    /// An argument of `\frac`, a limit of an integral, or the exponent in `sin^2 x`.
    pub(super) fn signed_atom(&mut self) -> Result<Node, Fault> {
        self.with_signs(|parser| parser.nested(Self::atom))
    }

    /// Any signs, and then a construct.
    fn with_signs(
        &mut self,
        construct: fn(&mut Self) -> Result<Node, Fault>,
    ) -> Result<Node, Fault> {
        let start = self.start();
        let is_negated = self.signs();
        let node = construct(self)?;
        if is_negated {
            Ok(self.node(start, NodeKind::Sum(vec![Operand::inverted(node)])))
        } else {
            Ok(node)
        }
    }

    /// `a^b`, or an atom alone.
    pub(super) fn power(&mut self) -> Result<Node, Fault> {
        let start = self.start();
        let mut base = self.atom()?;
        if !self.eat('^') {
            return Ok(base);
        }
        let exponent = self.nested(Self::signed_power)?;
        if let NodeKind::Unknown { name, at: argument @ None, .. } = &mut base.kind {
            self.check_power_or_derivative(start, name, &exponent)?;
            // `u^2(t)` is the square of `u(t)`.
            if self.next_is_name_in_brackets() {
                *argument = Some(Box::new(self.atom()?));
                base.span.end = self.last.end;
            }
        }
        Ok(self.node(start, NodeKind::power(base, exponent)))
    }

    fn next_is_name_in_brackets(&self) -> bool {
        let [open, name, close, ..] = self.rest else { return false };
        open.is('(') && name.name().is_some() && close.is(')')
    }
}
