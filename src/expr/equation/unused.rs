//! Says what a text states but the run does not use: a range, or a value such as `h = 0.2`.

use super::{Equation, Relation, Role};
use crate::error::quote;
use crate::expr::syntax::{Node, NodeKind, WrittenRange};

impl Equation {
    /// `t > 0` holds of every run, so only a remark is needed. Any other range could be the wanted
    /// interval, or the condition of the statement before it.
    pub(super) fn note_range(&mut self, range: &WrittenRange) {
        let written = quote(&self.text[range.span.clone()]);
        if range.is_unbounded {
            self.remarks.push(format!(
                "{written} is not used: the interval's end is set apart from the equation."
            ));
        } else {
            self.warnings.push(format!(
                "The range {written} is left out. The interval ends at xf, and a value that holds on part of it needs a switch, such as (x < 1)."
            ));
        }
    }

    /// A warning for the values that neither this text nor that of its `closed_form` reads.
    pub fn unused_warning(&self, closed_form: Option<&str>) -> Option<String> {
        let mut definitions = self.with_role(Role::Definition).peekable();
        // A text that defines nothing needs no search.
        definitions.peek()?;
        let formula = closed_form.and_then(|text| self.parse_formula(text).ok());
        let mut read = Vec::new();
        for relation in &self.relations {
            if relation.role != Role::Definition {
                collect_names(&relation.left, &mut read);
            }
            collect_names(&relation.right, &mut read);
        }
        if let Some(formula) = &formula {
            collect_names(formula, &mut read);
        }

        let unused: Vec<&str> =
            definitions.map(Relation::defined_name).filter(|name| !read.contains(name)).collect();
        let is_step = |name: &&str| matches!(*name, "h" | "dt" | "dx");
        let hint = if unused.iter().any(is_step) { " The step is set apart from it." } else { "" };
        (!unused.is_empty())
            .then(|| format!("The equation does not use {}.{hint}", unused.join(" or ")))
    }
}

/// Appends the names that a tree reads, with those in its limits and terminals.
fn collect_names<'a>(tree: &'a Node, names: &mut Vec<&'a str>) {
    for (node, _) in tree.descendants() {
        match &node.kind {
            NodeKind::Name(name) => names.push(name),
            NodeKind::Caputo { terminal: Some(terminal), .. } => collect_names(terminal, names),
            NodeKind::Integral(integral) => {
                for limit in integral.lower.iter().chain(&integral.upper) {
                    collect_names(limit, names);
                }
            }
            _ => {}
        }
    }
}
