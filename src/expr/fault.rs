//! What is wrong with a typed text, and at which characters.

use crate::error::{Error, quote};
use std::ops::Range;

pub(crate) type Span = Range<usize>;

#[derive(Debug)]
pub(crate) struct Fault {
    span: Option<Span>,
    message: String,
}

impl Fault {
    /// `rest` continues a sentence that starts by quoting the span.
    pub fn at(span: &Span, rest: impl Into<String>) -> Self {
        Self { span: Some(span.clone()), message: rest.into() }
    }

    /// A fault of the text as a whole.
    pub fn whole(message: impl Into<String>) -> Self {
        Self { span: None, message: message.into() }
    }

    /// The error of the scenario's `key`, which holds `text`.
    pub fn in_text(self, key: &str, text: &str) -> Error {
        let Some(span) = self.span else {
            return Error::new(key, format!("{key}: {}", self.message));
        };
        let before = &text[..span.start];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        let quoted = quote(&text[span.clone()]);
        Error::new(key, format!("{key}, line {line}, column {column}: {quoted} {}", self.message))
            .at(span)
    }
}
