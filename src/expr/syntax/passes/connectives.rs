//! The pass that turns English words into symbols.
//!
//! | Before | After |
//! |---|---|
//! | `y' = y with y(0) = 1` | `y' = y; y(0) = 1` |
//! | `1 if x > 0 and x < 1 else 2` | `1 IF x > 0 AND x < 1 : 2` |
//! | `1, & \text{if } x < 1` in a row of `cases` | `1 : x < 1` |
//!
//! On its way it drops some annotations that mean nothing here: see [`drop_annotation`].

use crate::expr::syntax::alphabet::{is_connective, is_usual_variable};
use crate::expr::syntax::structure::leading_names;
use crate::expr::syntax::token::{
    AND, CLOSING, IF, OPENING, Token, TokenKind, ends_with, starts_with,
};

pub(in crate::expr::syntax) fn replace(tokens: &[Token]) -> Vec<Token> {
    let mut pass = ConnectivePass {
        input: tokens,
        parameters: leading_names(tokens, &['=']).filter(|name| is_connective(name)).collect(),
        open_brackets: Vec::new(),
        awaits_else: false,
        output: Vec::with_capacity(tokens.len()),
    };
    for index in 0..tokens.len() {
        pass.read(index);
    }
    pass.output
}

struct ConnectivePass<'a> {
    input: &'a [Token],
    /// Words that the text gives a value, as in `given = 2`. They stay names.
    parameters: Vec<&'a str>,
    /// The innermost is last.
    open_brackets: Vec<BracketContent>,
    /// Whether the pass is between Python's `if` and its `else`.
    awaits_else: bool,
    output: Vec<Token>,
}

#[derive(PartialEq)]
enum BracketContent {
    Cases,
    Other,
}

impl ConnectivePass<'_> {
    fn read(&mut self, index: usize) {
        let mut token = self.input[index].clone();
        if let Some(symbol) = self.symbol_for_word(index) {
            token.kind = TokenKind::Symbol(symbol);
        }
        // A row of cases needs one `:` before its condition, however that was punctuated.
        let is_second_colon = token.is(':') && ends_with(&self.output, &[':']);
        let is_redundant = self.is_in_cases() && (is_second_colon || token.is(','));
        self.track(&token);
        if !is_redundant {
            self.output.push(token);
        }
        drop_annotation(&mut self.output, &self.input[index + 1..]);
    }

    /// The symbol that the token at `index` stands for, or `None` if it stays as it is.
    fn symbol_for_word(&self, index: usize) -> Option<char> {
        let word = self.word_at(index)?;
        let is_in_bracket = !self.open_brackets.is_empty();
        let is_called = starts_with(&self.input[index + 1..], OPENING);
        let follows_word = index > 0 && self.word_at(index - 1).is_some();
        match word {
            "and" if is_in_bracket || self.awaits_else => Some(AND),
            _ if self.is_in_cases() => Some(':'),
            "if" if self.has_else_after(index) => Some(IF),
            "else" => Some(':'),
            // The functions `where(c, a, b)` and `if(c, a, b)`.
            "where" | "if" if is_called => None,
            // These are connectives only in phrases such as "subject to" and "for all".
            "to" | "all" if !follows_word => None,
            _ if is_in_bracket => None,
            _ => Some(';'),
        }
    }

    fn word_at(&self, index: usize) -> Option<&str> {
        let name = self.input[index].name()?;
        (is_connective(name) && !self.parameters.contains(&name)).then_some(name)
    }

    fn has_else_after(&self, index: usize) -> bool {
        (index..self.input.len())
            .take_while(|&later| !self.input[later].is(';'))
            .any(|later| self.word_at(later) == Some("else"))
    }

    fn is_in_cases(&self) -> bool {
        self.open_brackets.last() == Some(&BracketContent::Cases)
    }

    /// Notes what a token opens or closes, just before it joins the output.
    fn track(&mut self, token: &Token) {
        if token.is(IF) {
            self.awaits_else = true;
        } else if token.is_any(&[':', ';']) {
            self.awaits_else = false;
        } else if token.is_any(OPENING) {
            let content = match self.output.last() {
                Some(last) if last.kind == TokenKind::Cases => BracketContent::Cases,
                _ => BracketContent::Other,
            };
            self.open_brackets.push(content);
        } else if token.is_any(CLOSING) {
            self.open_brackets.pop();
        }
    }
}

/// Removes an annotation, if `output` ends in one. `ahead` are the tokens still to be read.
fn drop_annotation(output: &mut Vec<Token>, ahead: &[Token]) {
    let length = match &output[..] {
        // Mathematica marks a parameter: `f[x_]` → `f[x]`.
        [.., mark] if mark.is('_') && starts_with(ahead, &[']', ',']) => 1,
        // It may add a test: `f[x_?NumericQ]` → `f[x]`.
        [.., mark, question, _test] if mark.is('_') && question.is('?') => 3,
        // A limit may name its variable: `∫_{τ=0}` → `∫_{0}`.
        [.., mark, brace, _variable, equals]
            if mark.is_any(&['_', '^']) && brace.is('{') && equals.is('=') =>
        {
            2
        }
        // So may an initial value: `y(t=0)` → `y(0)`.
        [.., function, bracket, variable, equals]
            if function.symbol().is_none()
                && bracket.is('(')
                && variable.name().is_some_and(is_usual_variable)
                && equals.is('=') =>
        {
            2
        }
        _ => 0,
    };
    output.truncate(output.len() - length);
}
