//! A first look at text that may not parse, for the reader of exercises. Nothing here fails.

use super::lexer;
use super::passes::{
    connectives, declarations, derivatives, differentials, limits, primed_variables, wrappers,
};
use super::token::{SEPARATORS, Token, TokenKind};

pub(in crate::expr) use declarations::{differentiated_names, mentions};
pub(in crate::expr) use lexer::tokenize_leniently;

/// One formula, as far as the passes can read it without the others.
pub(in crate::expr) struct Skimmed {
    /// With primes for derivatives, and with differentials marked.
    pub tokens: Vec<Token>,
    /// Whether it has a derivative or an integral, even one that the parser will refuse.
    pub has_calculus: bool,
    /// The variable that `dy/dt` or `\dot y` shows.
    pub variable: Option<String>,
    /// The unknown, if it looks like an integral equation.
    pub integrated_unknown: Option<String>,
}

/// `with_values` are the names that other formulas give a value.
pub(in crate::expr) fn formula(tokens: &[Token], with_values: &[&str]) -> Skimmed {
    let (tokens, _ranges) = wrappers::remove(&connectives::replace(&limits::rewrite(tokens)));
    let Ok((tokens, variable)) = derivatives::rewrite(&tokens, with_values) else {
        return Skimmed { tokens, has_calculus: true, variable: None, integrated_unknown: None };
    };
    let tokens = primed_variables::join(tokens);
    let tokens = differentials::mark(tokens.clone(), &[]).unwrap_or(tokens);

    let mut unknowns = differentiated_names(&tokens);
    let differentiated = unknowns.len();
    // It adds the unknown before it can fail.
    let _ = declarations::declare(&tokens, &mut unknowns);
    let integrated_unknown = unknowns.get(differentiated).cloned();
    let has_calculus = tokens.iter().any(|token| token.is_primes() || token.is_integral_sign());
    Skimmed { tokens, has_calculus, variable, integrated_unknown }
}

/// Whether two texts hold the same statements, whatever their layout and their comments.
pub(in crate::expr) fn are_alike(first: &str, second: &str) -> bool {
    statements(first) == statements(second)
}

fn statements(text: &str) -> Vec<Vec<TokenKind>> {
    connectives::replace(&limits::rewrite(&tokenize_leniently(text)))
        .split(|token| token.is_any(SEPARATORS))
        .filter(|statement| !statement.is_empty())
        .map(|statement| statement.iter().map(|token| token.kind.clone()).collect())
        .collect()
}
