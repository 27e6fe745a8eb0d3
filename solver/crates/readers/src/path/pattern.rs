//! Regexes with the meaning that JavaScript gives them, written `js/…/flags`.
//!
//! `x in js/b/i` is JavaScript's `/b/i.test(x)`, and `replace(x, js/(a)b/g, "$1")` is its
//! `x.replace(/(a)b/g, "$1")`. The letters are still code points.

use alloc::format;

use base::Span;
use terms::functions::{Matching, Rewrite, Scope, read_template};
use terms::patterns::{Reading, Scan};
use terms::{Op, TermId};

use super::Parser;
use super::expression::Operand;
use crate::{Diagnostic, Fault, read_pattern, span};

impl Parser<'_> {
    pub(super) fn pattern(&mut self, place: Span) -> Result<TermId, Fault> {
        let literal = &self.lexer.slice(place)["js/".len()..];
        let (source, flags) = literal.rsplit_once('/').unwrap_or_default();
        let pattern =
            read_pattern(self.lexer.text, place, source, flags, Reading::Points, self.budget)?;
        if pattern.root.has_references() {
            let error = Diagnostic::error(place, "a back-reference cannot stand in a path program");
            return Err(error.with_help("a `check` in JavaScript can have one").into());
        }
        self.has_patterns = true;
        Ok(self.builder.script.terms.pattern(pattern.into()))
    }

    /// The error for `/a/i`.
    pub(super) fn flags_need_prefix(&self, regex: Span, flags: Span) -> Fault {
        if !self.lexer.slice(flags).chars().all(|flag| "gimsuy".contains(flag)) {
            let error = Diagnostic::error(flags, "regex flags are not supported");
            return error.with_help(r"a slash within a regex is written `\/`").into();
        }
        let whole = span(regex.start, flags.end);
        Diagnostic::error(whole, "only a regex of JavaScript's has flags")
            .with_help("after `js`, a regex means what it does in JavaScript")
            .with_fix(format!("js{}", self.lexer.slice(whole)))
            .into()
    }

    /// The call of a replacement function, if its pattern is one of JavaScript's.
    pub(super) fn replace_by_priority(
        &mut self,
        (scope, matching): (Scope, Matching),
        operands: &[Operand],
    ) -> Result<Option<TermId>, Fault> {
        let terms = &self.builder.script.terms;
        let refuse =
            |at: usize, message| Fault::from(Diagnostic::error(operands[at].span, message));
        let Op::Pattern(index) = terms.op(operands[1].term) else {
            let parts = terms.below(&[operands[1].term], |_| !self.has_patterns);
            self.budget.spend(parts.len())?;
            if parts.iter().any(|&part| matches!(terms.op(part), Op::Pattern(_))) {
                return Err(refuse(1, "a regex of JavaScript's must be the whole pattern"));
            }
            return Ok(None);
        };
        if matching == Matching::Shortest {
            return Err(refuse(1, "a regex of JavaScript's chooses its own match"));
        }
        let template = terms.as_word(operands[2].term);
        let template = template.ok_or_else(|| refuse(2, "with this regex, expected a literal"))?;
        let pattern = terms.pattern_at(index).clone();
        let is_global = scope == Scope::All || pattern.flags.is_global;
        let name = if scope == Scope::All { "replaceAll(" } else { "replace(" };
        let notation = [name.into(), format!(", {}, {template})", pattern.text)];
        let pieces = read_template(template, &pattern, self.budget)?;
        let scan = if is_global { Scan::All } else { Scan::First };
        let function = self.builder.rewriting(Rewrite::replacing(pattern, scan, pieces), notation);
        Ok(Some(self.builder.script.terms.make(function, &[operands[0].term])))
    }
}
