//! Characters to tokens.
//!
//! Plain text, Unicode, LaTeX and the programming languages share a few kinds of token:
//! `λ·y²`, `\lambda \cdot y^{2}` and `lambda * y**{2}` give the same tokens. The lexer does not know
//! what a name stands for. That is left to the passes.

mod latex;
mod names;
mod numbers;

use super::alphabet::{from_dotted, from_subscript, from_superscript, plain};
use super::passes::partial;
use super::token::{AND, CLOSING, OPENING, SEPARATORS, Token, TokenKind, UNREADABLE};
use crate::expr::fault::Fault;
use latex::Environment;
use names::is_letter;

/// The characters that are symbols as they stand.
const SYMBOLS: &str = "+-*/^_=,;|()[]{}<>≤≥?:∈∞@";

pub(super) fn tokenize(text: &str) -> Result<Vec<Token>, Fault> {
    let mut lexer = Lexer::new(text);
    lexer.run()?;
    Ok(lexer.tokens)
}

/// Makes the symbol [`UNREADABLE`] of whatever [`tokenize`] would refuse, and goes on.
pub(in crate::expr) fn tokenize_leniently(text: &str) -> Vec<Token> {
    let mut lexer = Lexer::new(text);
    // A fault always follows the characters that it is about, so each run gets further.
    while lexer.run().is_err() {
        lexer.push_symbol(UNREADABLE);
    }
    lexer.tokens
}

struct Lexer<'a> {
    text: &'a str,
    /// The byte of the next character.
    position: usize,
    /// The byte at which the present token began.
    token_start: usize,
    /// While any is open, a statement may run over several lines.
    open_brackets: usize,
    /// LaTeX's open environments, the innermost last.
    environments: Vec<Environment>,
    tokens: Vec<Token>,
}

impl<'a> Lexer<'a> {
    fn new(text: &'a str) -> Self {
        Self {
            text,
            position: 0,
            token_start: 0,
            open_brackets: 0,
            environments: Vec::new(),
            tokens: Vec::with_capacity(text.len()),
        }
    }

    /// Reads to the end of the text, or to the next fault.
    fn run(&mut self) -> Result<(), Fault> {
        while let Some(first) = self.peek(0) {
            self.token_start = self.position;
            self.token(first)?;
        }
        Ok(())
    }
}

/// The constructs. Each takes its characters, and pushes any tokens that they make.
impl Lexer<'_> {
    /// Whatever starts with `first`, the next character.
    fn token(&mut self, first: char) -> Result<(), Fault> {
        if first.is_ascii_digit() || (first == '.' && self.is_digit_at(1)) {
            self.number()
        } else if from_superscript(first).is_some() {
            self.script('^', from_superscript)
        } else if from_subscript(first).is_some() {
            self.script('_', from_subscript)
        } else if let Some((letter, dots)) = from_dotted(first) {
            self.take();
            self.push(TokenKind::Dots(dots));
            self.rest_of_name(letter.into());
            Ok(())
        } else if is_letter(first) {
            self.name();
            Ok(())
        } else {
            self.take();
            self.punctuation(first)
        }
    }

    /// Whatever starts with any other character. `first` has been taken.
    fn punctuation(&mut self, first: char) -> Result<(), Fault> {
        match first {
            '\\' => self.latex_command()?,
            '#' => self.comment(),
            // After a value on its line, `%` could be a percentage or a remainder, and is refused.
            '%' if self.is_at_start_of_statement() => self.comment(),
            '\n' if self.open_brackets == 0 => self.push_symbol(';'),

            '\'' => self.push_primes(1),
            '"' => self.push_primes(2),
            '‴' => self.push_primes(3),
            '⁗' => self.push_primes(4),

            '*' if self.eat('*') => self.push_symbol('^'),
            '=' | ':' if self.eat('=') => self.push_symbol('='),
            '<' if self.eat('=') => self.push_symbol('≤'),
            '>' if self.eat('=') => self.push_symbol('≥'),
            '{' if self.eat_verbatim("\\rm d}") => self.push_name("d"),
            '∫' => self.push(TokenKind::Integral),
            '∇' => return Err(self.nabla()),
            '√' => self.push_name("sqrt"),
            '½' => self.push(TokenKind::Number(0.5)),
            '&' => self.ampersand(),

            // A program's `np.exp` or `y(t).diff(t)`.
            '.' if self.peek(0).is_some_and(is_letter) => self.push_symbol('.'),
            // A full stop that ends a sentence, or MATLAB's `.*`.
            '.' if !self.peek(0).is_some_and(|c| c.is_alphanumeric() || c == '.') => {}
            // LaTeX's delimiter of formulas, and its space.
            '$' | '~' => {}
            _ if first.is_whitespace() => {}
            _ if SYMBOLS.contains(first) => self.push_symbol(first),
            _ => {
                return Err(self.fault(
                    "has no meaning in an equation. Use numbers, names, brackets and + - * / ^ =.",
                ));
            }
        }
        Ok(())
    }

    fn nabla(&self) -> Fault {
        self.fault(&format!("is a derivative in space. {}", partial::OUT_OF_SCOPE))
    }

    fn comment(&mut self) {
        self.take_while(|c| c != '\n');
    }

    /// In a row of `cases`, `&` comes before the condition. Outside LaTeX's environments, `&&` is
    /// "and", and so is `&` in brackets. Any other `&` only aligns lines.
    fn ampersand(&mut self) {
        if self.is_in_cases() {
            self.push_symbol(':');
        } else if self.environments.is_empty() && (self.eat('&') || self.open_brackets > 0) {
            self.push_symbol(AND);
        }
    }

    /// A run of raised or lowered characters: `⁻²ˣ` is read as `^{-2x}`.
    fn script(&mut self, marker: char, to_baseline: fn(char) -> Option<char>) -> Result<(), Fault> {
        let written = self.take_while(|c| to_baseline(c).is_some());
        let content: String = written.chars().filter_map(to_baseline).collect();
        // With so few characters to choose from, only a number can be at fault.
        let tokens = tokenize(&format!("{marker}{{{content}}}"))
            .map_err(|_| self.fault("is not a finite number."))?;
        for token in tokens {
            self.push(token.kind);
        }
        Ok(())
    }
}

/// Taking characters. Each is seen in its [`plain`] form, so a typeset minus is `-`.
impl Lexer<'_> {
    /// The text not yet taken, as it was written.
    fn rest(&self) -> &str {
        &self.text[self.position..]
    }

    /// The next character for 0, the one after it for 1, and so on.
    fn peek(&self, ahead: usize) -> Option<char> {
        let mut chars = self.rest().chars();
        // `nth` is made for long skips, and is slow for these.
        for _ in 0..ahead {
            chars.next();
        }
        chars.next().map(plain)
    }

    fn is_digit_at(&self, ahead: usize) -> bool {
        self.peek(ahead).is_some_and(|c| c.is_ascii_digit())
    }

    fn take(&mut self) -> Option<char> {
        let written = self.rest().chars().next()?;
        self.position += written.len_utf8();
        Some(plain(written))
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> String {
        let mut taken = String::new();
        for written in self.text[self.position..].chars().take_while(|&c| test(plain(c))) {
            self.position += written.len_utf8();
            taken.push(plain(written));
        }
        taken
    }

    /// Takes `expected` if it comes next, and tells whether it did.
    fn eat(&mut self, expected: char) -> bool {
        let is_next = self.peek(0) == Some(expected);
        if is_next {
            self.take();
        }
        is_next
    }

    /// The same for several characters, which must be written exactly so.
    fn eat_verbatim(&mut self, expected: &str) -> bool {
        let is_next = self.rest().starts_with(expected);
        if is_next {
            self.position += expected.len();
        }
        is_next
    }
}

/// Making tokens. Each spans all that has been taken since `token_start`, and so does a fault.
impl Lexer<'_> {
    fn push(&mut self, kind: TokenKind) {
        self.tokens.push(Token { kind, span: self.token_start..self.position });
    }

    fn push_name(&mut self, name: &str) {
        self.push(TokenKind::Name(name.into()));
    }

    fn push_symbol(&mut self, symbol: char) {
        if OPENING.contains(&symbol) {
            self.open_brackets += 1;
        } else if CLOSING.contains(&symbol) {
            self.open_brackets = self.open_brackets.saturating_sub(1);
        }
        self.push(TokenKind::Symbol(symbol));
    }

    /// Primes that follow primes join their token.
    fn push_primes(&mut self, count: usize) {
        if let Some(Token { kind: TokenKind::Primes(total), span }) = self.tokens.last_mut() {
            *total += count;
            span.end = self.position;
        } else {
            self.push(TokenKind::Primes(count));
        }
    }

    fn is_at_start_of_statement(&self) -> bool {
        self.tokens.last().is_none_or(|last| last.is_any(SEPARATORS))
    }

    fn fault(&self, message: &str) -> Fault {
        Fault::at(&(self.token_start..self.position), message)
    }
}
