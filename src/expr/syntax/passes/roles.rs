//! The pass that gives each name its role: an unknown, a function, a helper or a helper's parameter.
//! A name with none of these stays a name, and is a variable, a parameter or a constant.
//!
//! A name such as `xy` is first split into its factors, by [`splitting`](super::splitting).

use super::declarations::HelperDeclaration;
use super::splitting::factors;
use crate::expr::fault::{Fault, Span};
use crate::expr::function;
use crate::expr::syntax::structure::leading_group;
use crate::expr::syntax::token::{OPENING, Token, TokenKind, ends_with, starts_with};

/// `with_values` are the names that the text or its caller gives a value. `variable` is the one that
/// a derivative such as `dy/dt` has shown.
pub(in crate::expr::syntax) fn assign(
    tokens: &[Token],
    unknowns: &[String],
    helpers: &[HelperDeclaration],
    with_values: &[&str],
    variable: Option<&str>,
) -> Result<Vec<Token>, Fault> {
    let mut scope = NameScope::new(tokens, unknowns, helpers, with_values);
    let variable = variable.unwrap_or_else(|| scope.likely_variable(tokens));
    scope.letters.extend(variable.parse::<char>());
    let mut output = Vec::with_capacity(tokens.len());
    let mut rest = tokens;
    while let Some(token) = rest.split_off_first() {
        let Some(name) = token.name() else {
            output.push(token.clone());
            continue;
        };
        let index = tokens.len() - rest.len() - 1;
        let helper = helpers.iter().find(|helper| helper.range.contains(&index));
        if helper.is_some_and(|helper| helper.range.start == index) {
            output.push(Token::new(TokenKind::HelperDefinition(name.into()), &token.span));
            continue;
        }
        scope.helper_parameters = helper.map_or(&[], |helper| &helper.parameters);
        // In `f(t, y(t)) = y(t)^2`, the parameter `y` is written as the unknown that it stands for.
        if scope.helper_parameters.contains(&name) && scope.is_unknown(name) {
            rest = without_name_in_brackets(rest);
        }
        push_factors(name, &token.span, rest, &scope, &mut output)?;
    }
    Ok(output)
}

/// The tokens without any `(t)` that they start with.
fn without_name_in_brackets(tokens: &[Token]) -> &[Token] {
    match leading_group(tokens) {
        Some(group) if matches!(group.inside, [only] if only.name().is_some()) => group.after,
        _ => tokens,
    }
}

/// Appends a token for each factor of a name. `after` are the tokens that follow the name.
fn push_factors(
    name: &str,
    span: &Span,
    after: &[Token],
    scope: &NameScope,
    output: &mut Vec<Token>,
) -> Result<(), Fault> {
    let factors = factors(name, after, scope).map_err(|message| Fault::at(span, message))?;
    if factors.len() > 1 && ends_with(output, &['/']) {
        let first = factors[0];
        let others = factors[1..].join("*");
        let message =
            format!("is ambiguous after “/”. Write /({first}*{others}) or /{first}*{others}.");
        return Err(Fault::at(span, message));
    }
    // The factors can have spans of their own only if the name was typed as it is spelled here.
    let is_verbatim = name.is_ascii() && name.len() == span.len();
    let is_called = starts_with(after, OPENING);
    let mut start = span.start;
    for factor in factors {
        let end = start + factor.len();
        let span = if is_verbatim { start..end } else { span.clone() };
        output.push(Token { kind: scope.role(factor, is_called), span });
        start = end;
    }
    Ok(())
}

/// The names that have a meaning in the present statement.
pub(super) struct NameScope<'a> {
    unknowns: &'a [String],
    helpers: &'a [HelperDeclaration<'a>],
    with_values: &'a [&'a str],
    /// Those of the helper that the present statement defines, if it defines one.
    helper_parameters: &'a [&'a str],
    /// `x`, `e`, the variable, and every letter that is a name on its own somewhere.
    letters: Vec<char>,
}

impl<'a> NameScope<'a> {
    fn new(
        tokens: &[Token],
        unknowns: &'a [String],
        helpers: &'a [HelperDeclaration<'a>],
        with_values: &'a [&'a str],
    ) -> Self {
        let written = tokens.iter().filter_map(|token| match &token.kind {
            TokenKind::Name(name) | TokenKind::Differential(name) => Some(name.as_str()),
            _ => None,
        });
        let mut letters = vec!['x', 'e'];
        for name in
            written.chain(with_values.iter().copied()).chain(unknowns.iter().map(String::as_str))
        {
            if let Ok(letter) = name.parse::<char>()
                && !letters.contains(&letter)
            {
                letters.push(letter);
            }
        }
        Self { unknowns, helpers, with_values, helper_parameters: &[], letters }
    }

    /// `x` if that has no other meaning and is read, alone or in a run such as `xy`. Otherwise `t`.
    fn likely_variable(&self, tokens: &[Token]) -> &'static str {
        let holds_x = |name: &str| name.contains('x') && self.has_all_letters(name);
        let reads_x = !self.is_declared("x") && tokens.iter().filter_map(Token::name).any(holds_x);
        if reads_x { "x" } else { "t" }
    }

    /// The token for a name that is not split further. The user's meanings hide the built-in ones.
    fn role(&self, name: &str, is_called: bool) -> TokenKind {
        if self.helper_parameters.contains(&name) {
            TokenKind::HelperParameter(name.into())
        } else if self.is_unknown(name) {
            TokenKind::Unknown(name.into())
        } else if self.is_helper(name) {
            TokenKind::Helper(name.into())
        } else if let Some(function) = function::find(name)
            && !self.with_values.contains(&name)
        {
            TokenKind::Function(function)
        } else if is_called
            && let Some(function) = function::of_several(name)
            && !self.with_values.contains(&name)
        {
            TokenKind::Helper(function.into())
        } else {
            TokenKind::Name(name.into())
        }
    }

    /// Whether the user has given the name a meaning.
    pub fn is_declared(&self, name: &str) -> bool {
        self.helper_parameters.contains(&name)
            || self.is_unknown(name)
            || self.is_helper(name)
            || self.with_values.contains(&name)
    }

    pub fn is_unknown(&self, name: &str) -> bool {
        self.unknowns.iter().any(|unknown| unknown == name)
    }

    pub fn is_helper(&self, name: &str) -> bool {
        self.helpers.iter().any(|helper| helper.name == name)
    }

    /// Whether each letter of `run` is a name on its own.
    pub fn has_all_letters(&self, run: &str) -> bool {
        run.chars().all(|letter| self.letters.contains(&letter))
    }
}
