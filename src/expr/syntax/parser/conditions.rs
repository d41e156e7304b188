//! Comparisons, and the values that depend on them.

use super::Parser;
use crate::expr::fault::Fault;
use crate::expr::syntax::token::{AND, COMPARISONS, END_OF_CASE, IF};
use crate::expr::syntax::tree::{Case, Node, NodeKind, Operand};

/// In a row of `cases`, an `=` compares too. Anywhere else it parts the sides of a statement.
const COMPARISONS_IN_CASES: &[char] = &['<', '>', '≤', '≥', '='];

impl Parser<'_> {
    /// `c ? a : b`, Python's `a if c else b`, or anything that binds more tightly.
    pub(super) fn expression(&mut self) -> Result<Node, Fault> {
        let start = self.start();
        let first = self.condition(COMPARISONS)?;
        let case = if self.eat('?') {
            Case { condition: Some(first), value: self.nested(Self::expression)? }
        } else if self.eat(IF) {
            Case { value: first, condition: Some(self.condition(COMPARISONS)?) }
        } else {
            return Ok(first);
        };
        if !self.eat(':') {
            return Err(self.fault(start, "needs its other value, as in x < 1 ? 2 : 0."));
        }
        let otherwise = Case { value: self.nested(Self::expression)?, condition: None };
        Ok(self.node(start, NodeKind::Cases(vec![case, otherwise])))
    }

    /// `a < b and c < d`. A comparison is 1 or 0, so "and" is a product.
    fn condition(&mut self, comparisons: &[char]) -> Result<Node, Fault> {
        let start = self.start();
        let first = self.comparison(comparisons)?;
        if !self.next_is(AND) {
            return Ok(first);
        }
        let mut factors = vec![Operand::plain(first)];
        while self.eat(AND) {
            factors.push(Operand::plain(self.comparison(comparisons)?));
        }
        Ok(self.node(start, NodeKind::Product(factors)))
    }

    /// `0 ≤ x < 1` with any of the symbols `comparisons`, or a sum alone.
    fn comparison(&mut self, comparisons: &[char]) -> Result<Node, Fault> {
        let start = self.start();
        let first = self.sum()?;
        if !self.next_is_any(comparisons) {
            return Ok(first);
        }
        let mut terms = vec![first];
        let mut symbols = Vec::new();
        while let Some(symbol) = self.eat_any(comparisons) {
            symbols.push(symbol);
            terms.push(self.sum()?);
        }
        Ok(self.node(start, NodeKind::Comparison(terms, symbols)))
    }

    /// The rows of LaTeX's `cases`. The last may end in `\\` too.
    pub(super) fn cases(&mut self) -> Result<Vec<Case>, Fault> {
        let mut cases = vec![self.case()?];
        while self.eat(END_OF_CASE) && !self.next_is('}') {
            cases.push(self.case()?);
        }
        Ok(cases)
    }

    /// `value : condition`. Of "otherwise", only the `:` is left by now.
    fn case(&mut self) -> Result<Case, Fault> {
        let value = self.sum()?;
        if !self.eat(':') || self.next_is_any(&[END_OF_CASE, '}']) {
            return Ok(Case { value, condition: None });
        }
        let condition = self.condition(COMPARISONS_IN_CASES)?;
        if !condition.any(|node| matches!(node.kind, NodeKind::Comparison(..))) {
            let message = "is no condition. Write one like x < 1, or \\text{otherwise}.";
            return Err(Fault::at(&condition.span, message));
        }
        Ok(Case { value, condition: Some(condition) })
    }
}
