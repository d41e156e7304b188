//! Text to syntax trees, in three stages.
//!
//! 1. The [`lexer`] turns characters into tokens.
//! 2. The [`passes`] rewrite the tokens into one notation, and give each name its role.
//! 3. The [`parser`] makes a [`tree`] of each statement.
//!
//! The passes are needed because the grammar depends on what a name stands for. `y(1 - x)` is a
//! value of the unknown and `k(1 - x)` is a product, unless a later line defines `k(u)`.
//! [`parse`] lists them, and is the place to start reading. [`skim`] runs some of them on text
//! that may be no equation at all.

pub(super) mod alphabet;
mod cursor;
mod lexer;
mod parser;
mod passes;
pub(super) mod skim;
mod spelling;
pub(super) mod structure;
#[cfg(test)]
mod tests;
pub(super) mod token;
mod tree;

pub(crate) use alphabet::canonical;
pub(super) use passes::wrappers::WrittenRange;
pub(super) use tree::{Case, IntegralNode, Node, NodeKind, Operand, Statement};

use super::fault::Fault;
use passes::{
    connectives, conventions, declarations, derivatives, differentials, limits, lost_superscripts,
    modules, partial, primed_variables, roles, wrappers,
};

/// The most characters in a text. Some passes take time quadratic in its length, and this bounds
/// that time. It is far more than a typed equation needs.
const MAX_LENGTH: usize = 20_000;

pub(super) struct ParsedText {
    pub statements: Vec<Statement>,
    /// The variable that `dy/dt` or `\dot y` shows.
    pub variable: Option<String>,
    /// Statements such as `t > 0`, which are left out.
    pub ranges: Vec<WrittenRange>,
    /// Sentences on text that was read as it stands, but may have been meant otherwise.
    pub warnings: Vec<String>,
}

/// Reads a text, or finds its first fault. `known` are names that have values from elsewhere, such
/// as the parameters of a scenario, and `functions` are helpers that are defined elsewhere.
pub(super) fn parse(text: &str, known: &[&str], functions: &[&str]) -> Result<ParsedText, Fault> {
    check_length(text)?;
    let tokens = lexer::tokenize(text)?;

    // 1. `np.exp(x)` → `exp(x)`
    // First, since the name after the dot may be one that any later pass looks for.
    let tokens = modules::remove(tokens)?;

    // 2. `∫(0 to x)` → `∫_{0}^{x}`
    // Before 3, which would take this `to`.
    let tokens = limits::rewrite(&tokens);

    // 3. `y' = y with y(0) = 1` → `y' = y; y(0) = 1`
    // Early, because words end statements, and later passes go by where statements start.
    let tokens = connectives::replace(&tokens);

    // 4. `Eq(diff(y, t), y); t > 0` → `diff(y, t) = y`
    // Before anything looks for the sides of a statement, which a wrapper hides in its brackets.
    let (tokens, ranges) = wrappers::remove(&tokens);

    // 5. `dy/dt` → `y'`, and `∂u(x, t)/∂t` is refused
    // Before 7, which knows an unknown by its prime, and 8, which would take this `dt`.
    partial::refuse(&tokens)?;
    let (tokens, variable) = derivatives::rewrite(&tokens, known)?;

    // 6. `∫ y(t') dt'` → `∫ y(t′) dt′`, in which `t′` is one name
    // Before 7, which would take `t` for an unknown.
    let tokens = primed_variables::join(tokens);

    // 7. `u' = v; v' = -u` has the unknowns `u` and `v`
    // Before 8, since an unknown cannot be the variable of an integral.
    let mut unknowns = declarations::differentiated_names(&tokens);

    // 8. `∫ dt y(t)` → `∫ y(t) dt`, in which `dt` is a differential and no longer a name
    // Before 9, which must know where each integrand ends.
    let tokens = differentials::mark(tokens, &unknowns)?;

    // 9. `u = 1 + ∫ k(t) u dt; k(t) = 2t` has the further unknown `u`, and the helper `k`
    // Before 10, since a name may be used above the line that declares it.
    let mut helpers = declarations::declare(&tokens, &mut unknowns)?;
    helpers.extend(functions.iter().copied().map(declarations::HelperDeclaration::elsewhere));

    // 10. `xy + sin x` → name `x`, unknown `y`, `+`, function `sin`, name `x`
    // After 7 and 9, since only a name that is not declared may be split.
    let mut with_values: Vec<&str> = structure::leading_names(&tokens, &['=']).collect();
    with_values.extend(known);
    let tokens = roles::assign(&tokens, &unknowns, &helpers, &with_values, variable.as_deref())?;

    // 11. `H(t - 1)` → `step(t - 1)`
    // Last, because a convention holds only for a name that has no other meaning.
    let tokens = conventions::apply(text, tokens, &with_values, variable.as_deref())?;

    let statements = parser::statements(text, &tokens)?;
    let warnings = lost_superscripts::warnings(text, &tokens, &with_values);
    Ok(ParsedText { statements, variable, ranges, warnings })
}

pub(super) fn check_length(text: &str) -> Result<(), Fault> {
    let length = text.chars().count();
    if length > MAX_LENGTH {
        return Err(Fault::whole(format!(
            "the text is too long: it has {length} characters, and the limit is {MAX_LENGTH}."
        )));
    }
    Ok(())
}
