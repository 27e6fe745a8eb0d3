//! Constants and operators with indices, such as `(_ char #x41)` and `(_ re.loop 1 3)`.

use alloc::format;
use alloc::vec::Vec;

use base::MAX_LETTER;
use terms::{Op, Ordered, TermId, Terms};

use super::dialect::weighted;
use super::lexer::Kind;
use super::operator::{self, Operator};
use super::ostrich::Ostrich;
use super::term::Head;
use super::unknown::NameUse;
use super::{Parser, literal};
use crate::builder::Derived;
use crate::diagnostic::quoted;
use crate::suggest::closest;
use crate::{Diagnostic, Fault};

/// One of Z3's pseudo-Boolean operators: it compares the weight of its true arguments with a bound.
pub(super) struct PseudoBoolean {
    relation: Relation,
    bound: TermId,
    /// One for each argument. Without them, each argument weighs 1.
    pub weights: Option<Vec<TermId>>,
}

#[derive(Clone, Copy)]
enum Relation {
    AtMost,
    Equal,
    AtLeast,
}

impl PseudoBoolean {
    pub fn apply(&self, terms: &mut Terms, args: &[TermId]) -> TermId {
        let one = terms.int(1);
        let weight = |index: usize| self.weights.as_ref().map_or(one, |weights| weights[index]);
        let parts: Vec<TermId> =
            (0..args.len()).map(|index| weighted(terms, args[index], weight(index))).collect();
        let sum = terms.make(Op::Add, &parts);
        match self.relation {
            Relation::AtMost => terms.make(Op::AtMost, &[sum, self.bound]),
            Relation::Equal => terms.make(Op::Equal, &[sum, self.bound]),
            Relation::AtLeast => terms.make(Op::AtMost, &[self.bound, sum]),
        }
    }
}

impl Parser<'_> {
    /// Reads what follows `(_`. The standard's `char` is a string, and Z3's `Char` a character.
    pub(super) fn indexed_constant(&mut self) -> Result<TermId, Fault> {
        let (name, span) = self.name()?;
        if name == "re.reference" {
            let group = self.group_number(0)?;
            self.close()?;
            return Ok(self.marker(Ordered::Reference(group), &[], span));
        } else if !matches!(name, "char" | "Char") {
            return Err(self.unknown(name, span, NameUse::Alone));
        }
        let token = self.lexer.next();
        let code = match self.slice(token.span).strip_prefix("#x") {
            Some(digits) => literal::hexadecimal(digits),
            None if name == "Char" => {
                self.slice(token.span).parse().ok().filter(|&code| code <= MAX_LETTER)
            }
            None => None,
        };
        let code = code.ok_or_else(|| self.unexpected(token, "a code from `#x0` to `#x2FFFF`"))?;
        self.close()?;
        let terms = &mut self.reader.builder.script.terms;
        if name == "char" {
            return Ok(terms.word([code][..].into()));
        }
        let code = terms.int(code);
        Ok(self.reader.character(code))
    }

    /// Reads what follows `((`.
    pub(super) fn indexed_operator(&mut self) -> Result<Head, Fault> {
        let token = self.lexer.next();
        if self.slice(token.span) != "_" {
            return Err(self.unexpected(token, "`_`, as in `(_ re.loop 1 3)`"));
        }
        let (name, span) = self.name()?;
        let operator = match name {
            "re.loop" | "re.loop?" => {
                let min = self.count()?;
                let has_max = self.lexer.peek().kind != Kind::Close;
                let max = has_max.then(|| self.count()).transpose()?;
                match name {
                    "re.loop" => operator::repeat(min, max),
                    _ => Operator::Ostrich(Ostrich::Lazy { min, max }),
                }
            }
            "re.capture" => Operator::Ostrich(Ostrich::Capture(self.group_number(1)?)),
            "str.extract" => Operator::Ostrich(Ostrich::Extract(self.group_number(0)?)),
            "re.^" => self.count().map(|count| operator::repeat(count, Some(count)))?,
            "divisible" => {
                let token = self.lexer.next();
                let terms = &mut self.reader.builder.script.terms;
                let divisor = terms.numeral(&self.text[token.span.start..token.span.end]);
                let divisor = divisor.filter(|&divisor| divisor != terms.int(0));
                let divisor = divisor.ok_or_else(|| self.unexpected(token, "a positive numeral"));
                Operator::Divisible(divisor?)
            }
            "at-most" => return self.cardinality(Relation::AtMost),
            "at-least" => return self.cardinality(Relation::AtLeast),
            "pble" => return self.pseudo_boolean(Relation::AtMost),
            "pbeq" => return self.pseudo_boolean(Relation::Equal),
            "pbge" => return self.pseudo_boolean(Relation::AtLeast),
            _ => {
                let message = format!("the indexed operator {} is not supported", quoted(name));
                let meant = closest(name, ["re.loop", "re.^", "divisible"]);
                return Err(Diagnostic::error(span, message).suggesting(meant).into());
            }
        };
        self.close()?;
        Ok(Head::Operator(operator))
    }

    fn cardinality(&mut self, relation: Relation) -> Result<Head, Fault> {
        let bound = self.signed_index()?;
        self.close()?;
        Ok(Head::PseudoBoolean(PseudoBoolean { relation, bound, weights: None }.into()))
    }

    fn pseudo_boolean(&mut self, relation: Relation) -> Result<Head, Fault> {
        let bound = self.signed_index()?;
        let mut weights = Vec::new();
        while !self.closes() {
            weights.push(self.signed_index()?);
        }
        Ok(Head::PseudoBoolean(PseudoBoolean { relation, bound, weights: Some(weights) }.into()))
    }

    /// An index such as `2` or `-2`.
    fn signed_index(&mut self) -> Result<TermId, Fault> {
        let token = self.lexer.next();
        let text = self.slice(token.span);
        self.budget.spend(text.len())?;
        let terms = &mut self.reader.builder.script.terms;
        let number = match text.strip_prefix('-') {
            Some(digits) => terms.numeral(digits).map(|magnitude| terms.negative(magnitude)),
            None => terms.numeral(text),
        };
        number.ok_or_else(|| self.unexpected(token, "a numeral"))
    }

    pub(super) fn count(&mut self) -> Result<u64, Fault> {
        let token = self.expect(Kind::Number, "a numeral")?;
        self.slice(token.span).parse().map_err(|_| self.unexpected(token, "a numeral below 2⁶⁴"))
    }
}
