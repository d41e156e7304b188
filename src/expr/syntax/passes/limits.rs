//! The pass that writes the limits of each integral sign as a subscript and a superscript.
//!
//! | From | Before | After |
//! |---|---|---|
//! | Plain text | `∫[0, x]`, `∫_{[0, x]}` | `∫_{0}^{x}` |
//! | Words | `∫(0 to x)`, `∫ from 0 to x of` | `∫_{0}^{x}` |
//! | A PDF | `∫ x 0`, `∫ 0 x`, `∫x0` | `∫_{0}^{x}` |
//! | LaTeX | `\int_0^tds` | `∫_0^t ds` |

use crate::expr::syntax::alphabet::{canonical, is_usual_variable, variable_name};
use crate::expr::syntax::cursor::Cursor;
use crate::expr::syntax::structure::{find_outermost, inside_sole_group, rest_of_expression};
use crate::expr::syntax::token::{OPENING, SIGNS, Token, TokenKind, span_of};

pub(in crate::expr::syntax) fn rewrite(tokens: &[Token]) -> Vec<Token> {
    let mut output = Vec::with_capacity(tokens.len());
    let mut cursor = Cursor::new(tokens);
    while let Some(token) = cursor.take() {
        output.push(token.clone());
        if !token.is_integral_sign() {
            continue;
        }
        let limits = cursor
            .attempt(in_brackets)
            .or_else(|| cursor.attempt(in_words))
            .or_else(|| cursor.attempt(|ahead| flattened(ahead, tokens)))
            .or_else(|| cursor.attempt(|ahead| run_together(ahead, tokens)));
        if let Some(Limits { lower, upper, run_on }) = limits {
            push_script('_', &lower, &mut output);
            push_script('^', &upper, &mut output);
            output.extend(run_on);
        }
    }
    output
}

/// Neither limit is empty.
struct Limits {
    lower: Vec<Token>,
    upper: Vec<Token>,
    /// The start of the integrand, if that was written in one word with the upper limit.
    run_on: Option<Token>,
}

impl Limits {
    fn new(lower: &[Token], upper: &[Token]) -> Option<Self> {
        let limits = Self { lower: lower.to_vec(), upper: upper.to_vec(), run_on: None };
        (!lower.is_empty() && !upper.is_empty()).then_some(limits)
    }
}

fn push_script(marker: char, content: &[Token], output: &mut Vec<Token>) {
    let symbol = |symbol| Token::new(TokenKind::Symbol(symbol), &span_of(content));
    output.extend([symbol(marker), symbol('{')]);
    output.extend_from_slice(content);
    output.push(symbol('}'));
}

/// `[0, x]`, `(0 to x)` or `_{[0, x]}`.
fn in_brackets(cursor: &mut Cursor) -> Option<Limits> {
    cursor.eat('_');
    let inside = cursor.group()?;
    let inside = inside_sole_group(inside).unwrap_or(inside);
    let mut words = Cursor::new(inside);
    if let Some(limits) = in_words(&mut words) {
        return words.is_at_end().then_some(limits);
    }
    let (lower, [_comma, upper @ ..]) = inside.split_at(find_outermost(inside, &[','])?) else {
        return None;
    };
    // `int(1, t)` is a whole integral, unless an integrand and a differential follow it.
    let is_pair = lower.len() <= 2 && upper.len() == 1;
    Limits::new(lower, upper).filter(|_| is_pair && starts_with_integrand(cursor.rest))
}

/// Whether `tokens` start with a factor, and hold a `d…` that no later integral sign can claim.
fn starts_with_integrand(tokens: &[Token]) -> bool {
    let is_factor = |first: &Token| first.symbol().is_none() || first.is_any(OPENING);
    let may_be_differential = |name: &str| {
        let after_d = name.rsplit_once('d').map(|(_, after)| after);
        after_d.is_some_and(|after| after.is_empty() || variable_name(after).is_some())
    };
    tokens.first().is_some_and(is_factor)
        && rest_of_expression(tokens)
            .take_while(|placed| !placed.token.is_integral_sign())
            .any(|placed| placed.token.name().is_some_and(may_be_differential))
}

/// `0 to x` or `from 0 to x of`.
fn in_words(cursor: &mut Cursor) -> Option<Limits> {
    cursor.eat('_');
    cursor.eat_name("from");
    let lower = signed_token(cursor)?;
    cursor.eat_name("to").then_some(())?;
    let upper = signed_token(cursor)?;
    cursor.eat_name("of");
    Limits::new(lower, upper)
}

fn signed_token<'a>(cursor: &mut Cursor<'a>) -> Option<&'a [Token]> {
    let length = if cursor.rest.first()?.is_any(SIGNS) { 2 } else { 1 };
    cursor.rest.split_off(..length)
}

/// A 0 and a variable, in either order. Nobody multiplies an integrand by 0, so they are limits that
/// have lost their places. `all` are the tokens of the whole text.
fn flattened(cursor: &mut Cursor, all: &[Token]) -> Option<Limits> {
    let zero = |token: &Token| vec![Token::new(TokenKind::Number(0.0), &token.span)];
    let is_zero = |token: &Token| token.kind == TokenKind::Number(0.0);
    let first = cursor.take()?;
    if is_zero(first) {
        let (upper, run_on) = split_off_variable(cursor.take()?, all)?;
        return Some(Limits { lower: zero(first), upper: vec![upper], run_on });
    }
    // The lexer has made one name of `x0`.
    let (upper, run_on) = split_off_variable(first, all)?;
    let has_zero = match run_on {
        Some(rest) => rest.is_named("0"),
        None => is_zero(cursor.take()?),
    };
    has_zero.then(|| Limits { lower: zero(first), upper: vec![upper], run_on: None })
}

/// `_0^tds`. As in TeX, a superscript without braces is one character.
fn run_together(cursor: &mut Cursor, all: &[Token]) -> Option<Limits> {
    let lower = cursor.subscript()?;
    cursor.expect('^')?;
    let (upper, run_on) = split_off_variable(cursor.take()?, all)?;
    let is_name =
        |token: &Token| token.name().is_some_and(|name| name.starts_with(char::is_alphabetic));
    let run_on = Some(run_on.filter(is_name)?);
    Some(Limits { run_on, ..Limits::new(lower, &[upper])? })
}

/// The variable that a name starts with, and any rest of it: `t` and `ds` for `tds`. A longer name
/// that the text uses outside its limits too, such as `time`, stays whole.
fn split_off_variable(token: &Token, all: &[Token]) -> Option<(Token, Option<Token>)> {
    let name = token.name()?;
    let (letter, rest) = name.split_at(name.chars().next()?.len_utf8());
    if !is_usual_variable(letter) {
        return None;
    }
    let part = |name: &str| Token::new(TokenKind::Name(canonical(name)), &token.span);
    if rest.is_empty() {
        return Some((part(letter), None));
    }
    let is_other_use = |pair: &[Token]| {
        let is_limit = pair[0].is('^') || pair[0].is_integral_sign() || pair[0].is_number();
        pair[1].is_named(name) && !is_limit
    };
    (!all.windows(2).any(is_other_use)).then(|| (part(letter), Some(part(rest))))
}
