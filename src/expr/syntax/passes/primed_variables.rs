//! The pass that makes one name of `t'`, where that is the variable of an integral.
//!
//! Physicists write `∫ K(t - t') y(t') dt'`, and this prime is no derivative. Throughout such a
//! text, the name `t` and the prime after it become the name `t′`, and `dt'` becomes `dt′`.

use crate::expr::syntax::alphabet::{canonical, is_usual_variable, variable_name};
use crate::expr::syntax::structure::leading_names;
use crate::expr::syntax::token::{Token, TokenKind};

pub(in crate::expr::syntax) fn join(tokens: Vec<Token>) -> Vec<Token> {
    let variables = primed_variables(&tokens);
    if variables.is_empty() {
        return tokens;
    }
    let is_variable = |name: &str| {
        let without_d = name.strip_prefix('d').unwrap_or(name);
        variables.contains(&canonical(without_d))
    };
    let mut output: Vec<Token> = Vec::new();
    for token in tokens {
        if let TokenKind::Primes(count) = token.kind
            && let Some(Token { kind: TokenKind::Name(name), span }) = output.last_mut()
            && is_variable(name)
        {
            name.push_str(&"′".repeat(count));
            span.end = token.span.end;
        } else {
            output.push(token);
        }
    }
    output
}

/// The letters that are the variable of some integral when primed.
fn primed_variables(tokens: &[Token]) -> Vec<String> {
    // With `s(0) = 1` in the text, `s` is an unknown and `s'` is its derivative.
    let functions: Vec<&str> = leading_names(tokens, &['(', '[']).collect();
    let mut variables = Vec::new();
    let mut follows_integral_sign = false;
    for window in tokens.windows(3) {
        let [before, token, after] = window else { continue };
        if before.is_integral_sign() {
            follows_integral_sign = true;
        } else if before.is(';') {
            follows_integral_sign = false;
        }
        if follows_integral_sign
            && after.is_primes()
            && let Some(variable) = variable_of_integral(before, token)
            && !functions.contains(&variable.as_str())
        {
            variables.push(variable);
        }
    }
    variables
}

/// The `t` of `dt`, of `d t`, or of the `, t` in `int(BODY, t)`. `token` is the last token of these.
fn variable_of_integral(before: &Token, token: &Token) -> Option<String> {
    let name = token.name()?;
    let variable = match name.strip_prefix('d') {
        Some(after_d) => variable_name(after_d)?,
        None if before.is_named("d") || before.is(',') => variable_name(name)?,
        None => return None,
    };
    // Any other letter after a comma may be an unknown, as in `f(t, y')`.
    (is_usual_variable(&variable) || !before.is(',')).then_some(variable)
}
