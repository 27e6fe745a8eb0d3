//! What `--all` prints.

use std::fmt;

use backstitch::{Budget, Diagnostic, InputLanguage, Program, Spelling, Word};

use crate::json::{array, letters, object, or_null, string};

const EXAMPLES: usize = 8;

pub(crate) struct AllValues {
    name: String,
    is_javascript: bool,
    is_exact: bool,
    spelling: Option<Spelling>,
    examples: Vec<Word>,
}

impl AllValues {
    pub fn of(
        program: &Program,
        check: usize,
        name: &str,
        budget: &Budget,
    ) -> Result<Self, Diagnostic> {
        let words = program.all_inputs(check, name, &[], budget)?;
        Ok(Self {
            name: name.into(),
            is_javascript: program.language() == InputLanguage::JavaScript,
            is_exact: words.is_exact(),
            spelling: words.spelling(),
            examples: words.examples(EXAMPLES),
        })
    }

    pub fn json(&self) -> String {
        let spelling = self.spelling.as_ref();
        object([
            ("language", or_null(spelling.map(|it| string(&it.language)))),
            ("javascript", or_null(spelling.map(|it| string(&it.javascript)))),
            ("exact", self.is_exact.to_string()),
            ("examples", array(self.examples.iter().map(|word| letters(word.iter().copied())))),
        ])
    }
}

impl fmt::Display for AllValues {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let extent = if self.is_exact { "all values" } else { "values found so far" };
        match &self.spelling {
            Some(it) if self.is_javascript => {
                writeln!(f, "{extent} of {}: {}", self.name, it.javascript)
            }
            Some(it) => writeln!(f, "{extent} of {}: {}", self.name, it.language),
            None => writeln!(f, "{extent} of {}: no short regex has been found", self.name),
        }?;
        let spell =
            |word: &Word| if self.is_javascript { word.to_javascript() } else { word.to_string() };
        write!(f, "such as {}", self.examples.iter().map(spell).collect::<Vec<_>>().join(", "))
    }
}
