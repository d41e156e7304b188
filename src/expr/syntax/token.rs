//! Tokens, which the lexer makes, the passes rewrite and the parser reads.

use crate::expr::fault::Span;
use crate::expr::function::NamedFunction;

/// A number, a name or a symbol, and the bytes of the text that it was read from.
#[derive(Clone, Debug)]
pub(in crate::expr) struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::expr) enum TokenKind {
    // The lexer makes these.
    Number(f64),
    /// A name in its canonical spelling. Once the passes have given the other names their roles,
    /// it is a variable, a parameter or a constant.
    Name(String),
    /// A run of primes: `''` is `Primes(2)`.
    Primes(usize),
    /// Dots over the next name: `\ddot` is `Dots(2)`.
    Dots(usize),
    /// An operator, a bracket or punctuation. A line break that ends a statement is a `;`.
    Symbol(char),
    /// `∫`, `\int`, or a name such as `int` or `Integrate`.
    Integral,
    /// LaTeX's `\frac`.
    Frac,
    /// LaTeX's `\begin{cases}`. The rows follow in braces.
    Cases,

    // The passes make these.
    /// The `D` of a Caputo derivative. Its order follows in brackets, any terminal as a subscript,
    /// and then `y'`.
    Caputo,
    /// The `dt` of an integral, with the name of its variable.
    Differential(String),
    Unknown(String),
    /// A built-in function of one argument.
    Function(&'static NamedFunction),
    /// A function that the text defines, or a built-in one of several arguments such as `min`.
    Helper(String),
    /// The `k` that starts the definition `k(u) = exp(-u)`.
    HelperDefinition(String),
    /// Either `u` in that definition.
    HelperParameter(String),
}

// Three symbols stand for words or commands. They cannot be typed as such.

/// `and` or `&&` between two conditions.
pub(in crate::expr) const AND: char = '∧';
/// The `if` of Python's `a if c else b`. Its `else` is a `:`.
pub(in crate::expr) const IF: char = '⊢';
/// The `\\` that ends a row of LaTeX's `cases`.
pub(in crate::expr) const END_OF_CASE: char = '\\';

/// Characters that the lexer refuses. Only skimming keeps them.
pub(in crate::expr) const UNREADABLE: char = '\u{fffd}';

pub(in crate::expr) const OPENING: &[char] = &['(', '[', '{'];
/// In the same order as [`OPENING`].
pub(in crate::expr) const CLOSING: &[char] = &[')', ']', '}'];
pub(in crate::expr) const COMPARISONS: &[char] = &['<', '>', '≤', '≥'];
pub(in crate::expr) const SIGNS: &[char] = &['+', '-'];
/// What may stand between two statements.
pub(in crate::expr) const SEPARATORS: &[char] = &[';', ','];

impl Token {
    pub fn new(kind: TokenKind, span: &Span) -> Self {
        Self { kind, span: span.clone() }
    }

    pub fn is(&self, symbol: char) -> bool {
        self.symbol() == Some(symbol)
    }

    pub fn is_any(&self, symbols: &[char]) -> bool {
        symbols.iter().any(|&symbol| self.is(symbol))
    }

    pub fn symbol(&self) -> Option<char> {
        match self.kind {
            TokenKind::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// The name, if this is a plain name or a helper's parameter.
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            TokenKind::Name(name) | TokenKind::HelperParameter(name) => Some(name),
            _ => None,
        }
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.name() == Some(name)
    }

    pub fn is_number(&self) -> bool {
        matches!(self.kind, TokenKind::Number(_))
    }

    pub fn number(&self) -> Option<f64> {
        match self.kind {
            TokenKind::Number(value) => Some(value),
            _ => None,
        }
    }

    /// How many primes it is, which is 0 for any other token.
    pub fn primes(&self) -> usize {
        match self.kind {
            TokenKind::Primes(count) => count,
            _ => 0,
        }
    }

    pub fn is_primes(&self) -> bool {
        matches!(self.kind, TokenKind::Primes(_))
    }

    pub fn is_integral_sign(&self) -> bool {
        matches!(self.kind, TokenKind::Integral)
    }

    pub fn is_differential(&self) -> bool {
        matches!(self.kind, TokenKind::Differential(_))
    }

    pub fn is_unknown(&self) -> bool {
        matches!(self.kind, TokenKind::Unknown(_))
    }
}

/// The text from the first of some tokens to the last. There must be at least one.
pub(in crate::expr) fn span_of(tokens: &[Token]) -> Span {
    tokens[0].span.start..tokens[tokens.len() - 1].span.end
}

/// Whether there is a first token, and it is one of the symbols.
pub(in crate::expr) fn starts_with(tokens: &[Token], symbols: &[char]) -> bool {
    tokens.first().is_some_and(|first| first.is_any(symbols))
}

/// Whether there is a last token, and it is one of the symbols.
pub(in crate::expr) fn ends_with(tokens: &[Token], symbols: &[char]) -> bool {
    tokens.last().is_some_and(|last| last.is_any(symbols))
}
