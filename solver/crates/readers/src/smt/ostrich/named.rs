//! Regex constants that an equation defines, as `(assert (= digits (re.+ (re.range "0" "9"))))` does.
//!
//! `str.extract` and its kin need their regex while the script is read, with its groups and the order of its unions.
//! So for them, such a constant stands for the regex as it is written in the first equation in force.

use alloc::vec;

use base::{Map, Stop};
use terms::{Op, Sort, TermId};

use crate::smt::Parser;

impl Parser<'_> {
    /// Takes note of the definitions in an assertion.
    pub(in crate::smt) fn note_regexes(&mut self, assertion: TermId) -> Result<(), Stop> {
        let terms = &self.reader.builder.script.terms;
        let conjuncts = match terms.op(assertion) {
            Op::And => terms.args(assertion).to_vec(),
            _ => vec![assertion],
        };
        for conjunct in conjuncts {
            let terms = &self.reader.builder.script.terms;
            let (Op::Equal, &[a, b]) = (terms.op(conjunct), terms.args(conjunct)) else { continue };
            if terms.sort(a) != Sort::Regex {
                continue;
            }
            let (a, b) = (self.defined(a)?, self.defined(b)?);
            let terms = &self.reader.builder.script.terms;
            let defines = |&(name, regex): &(TermId, TermId)| {
                terms.as_variable(name).is_some()
                    && !terms.below(&[regex], |it| terms.is_ground(it)).contains(&name)
            };
            self.reader.regexes.extend([(a, b), (b, a)].into_iter().find(defines));
        }
        Ok(())
    }

    /// The regex with each definition in the place of its constant. A definition has only later ones in it.
    pub(super) fn defined(&mut self, mut regex: TermId) -> Result<TermId, Stop> {
        for &definition in &self.reader.regexes {
            regex = self.reader.builder.substitute(
                regex,
                &mut Map::from_iter([definition]),
                self.budget,
            )?;
        }
        Ok(regex)
    }
}
