//! A cursor with which the passes match short patterns of tokens.

use super::structure::leading_group;
use super::token::{SIGNS, Token, TokenKind, starts_with};

/// A place in a list of tokens. Each method takes what it is named for if that comes next, and
/// otherwise takes nothing and gives `None` or `false`. So a pattern is a row of calls with `?`.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    /// The tokens not yet taken.
    pub rest: &'a [Token],
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [Token]) -> Self {
        Self { rest: tokens }
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// Any token.
    pub fn take(&mut self) -> Option<&'a Token> {
        self.rest.split_off_first()
    }

    pub fn eat_kind(&mut self, kind: &TokenKind) -> bool {
        let is_next = self.rest.first().is_some_and(|next| next.kind == *kind);
        if is_next {
            self.take();
        }
        is_next
    }

    /// A symbol that may be missing.
    pub fn eat(&mut self, symbol: char) -> bool {
        self.attempt(|ahead| ahead.take().filter(|next| next.is(symbol))).is_some()
    }

    /// A name that may be missing.
    pub fn eat_name(&mut self, name: &str) -> bool {
        self.attempt(|ahead| ahead.name().filter(|&next| next == name)).is_some()
    }

    /// A symbol that the pattern needs.
    pub fn expect(&mut self, symbol: char) -> Option<()> {
        self.eat(symbol).then_some(())
    }

    pub fn name(&mut self) -> Option<&'a str> {
        let name = self.rest.first()?.name()?;
        self.take();
        Some(name)
    }

    /// A pair of brackets. Gives what they hold.
    pub fn group(&mut self) -> Option<&'a [Token]> {
        let group = leading_group(self.rest)?;
        self.rest = group.after;
        Some(group.inside)
    }

    /// `^{a + b}` or `^-1`. Gives `a + b` or `-1`.
    pub fn superscript(&mut self) -> Option<&'a [Token]> {
        self.script('^')
    }

    /// `_{a + b}` or `_0`. Gives `a + b` or `0`.
    pub fn subscript(&mut self) -> Option<&'a [Token]> {
        self.script('_')
    }

    /// A superscript or a subscript.
    pub fn any_script(&mut self) -> Option<&'a [Token]> {
        self.superscript().or_else(|| self.subscript())
    }

    fn script(&mut self, marker: char) -> Option<&'a [Token]> {
        self.attempt(|ahead| {
            ahead.expect(marker)?;
            let length_if_bare = if starts_with(ahead.rest, SIGNS) { 2 } else { 1 };
            ahead.group().or_else(|| ahead.rest.split_off(..length_if_bare))
        })
    }

    /// Matches a pattern of several steps, and takes nothing unless all of it matches.
    pub fn attempt<T>(&mut self, pattern: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let found = pattern(&mut ahead)?;
        *self = ahead;
        Some(found)
    }
}
