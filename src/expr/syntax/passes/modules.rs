//! The pass that removes the names of a program's modules: `np.exp` and `sm.exp` become `exp`.
//!
//! Any name can be a module's. But some books write a product with a dot, and `y.sin(x)` must not
//! lose its `y`. So a name that could be a factor is refused before a dot.

use crate::expr::fault::Fault;
use crate::expr::syntax::token::{Token, starts_with};

/// These are modules, whatever else the text holds.
const LIBRARIES: &[&str] = &["np", "numpy", "math", "Math", "sp", "sympy", "scipy", "special"];

pub(in crate::expr::syntax) fn remove(tokens: Vec<Token>) -> Result<Vec<Token>, Fault> {
    if !tokens.iter().any(|token| token.is('.')) {
        return Ok(tokens);
    }
    let mut output: Vec<Token> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        if !token.is('.') {
            output.push(token.clone());
        } else if output.last().and_then(Token::name).is_some_and(|name| is_module(name, &tokens)) {
            output.pop();
        } else if tokens.get(index + 1).is_some_and(|next| next.is_named("diff")) {
            // SymPy's `y(t).diff(t)`.
            output.push(token.clone());
        } else {
            return Err(Fault::at(&token.span, "has no meaning here. For a product, write *."));
        }
    }
    Ok(output)
}

fn is_module(name: &str, tokens: &[Token]) -> bool {
    let stands_alone = |name: &str| {
        (0..tokens.len())
            .any(|index| tokens[index].is_named(name) && !starts_with(&tokens[index + 1..], &['.']))
    };
    let is_known_letter =
        |letter: char| matches!(letter, 'x' | 't') || stands_alone(&letter.to_string());
    let may_be_factor =
        || name.chars().count() == 1 || stands_alone(name) || name.chars().all(is_known_letter);
    LIBRARIES.contains(&name) || !may_be_factor()
}
