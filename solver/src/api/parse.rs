//! The ways to read a text into a [`Program`].
//!
//! The page downloads the code for JavaScript only when it needs it. So nothing that
//! [`Program::parse_unless_javascript`] calls may lead there.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Span};
use javascript::{Files, Input, Loader, Subject};
use readers::{Diagnostic, Functions, MAX_INPUT};

use super::code::Code;
use super::guess::Guess;
use super::language::{foreign, has_error, is_meant_as_javascript, read_own};
use super::{InputLanguage, Program};

type Parsed = Result<Program, Vec<Diagnostic>>;

impl Program {
    /// Reads a text in any of the languages.
    ///
    /// ```
    /// use backstitch::Program;
    ///
    /// let text = r#"y := replaceall(x, "a", "b")"#;
    /// let error = &Program::parse(text).unwrap_err()[0];
    /// assert_eq!((error.position(text).line, error.position(text).column), (1, 6));
    /// assert_eq!(error.fix.as_ref().unwrap().replacement, "replaceAll");
    /// ```
    ///
    /// # Errors
    ///
    /// If the text has an error, all of its errors and warnings, in order.
    pub fn parse(text: &str) -> Result<Self, Vec<Diagnostic>> {
        Self::parse_with(text, &Functions::default(), &Budget::default())
    }

    /// Reads a text that may call functions of your own, within a budget.
    ///
    /// If the budget runs out, the checks that were not read whole answer `unknown`.
    ///
    /// # Errors
    ///
    /// As for [`Self::parse`].
    pub fn parse_with(
        text: &str,
        functions: &Functions,
        budget: &Budget,
    ) -> Result<Self, Vec<Diagnostic>> {
        Self::parse_unless_javascript(text, functions, budget).unwrap_or_else(|| {
            Self::parse_javascript("", text, "check", &mut Files::default(), budget)
        })
    }

    /// Reads JavaScript or TypeScript, with the files that it imports, to check one of its functions.
    ///
    /// The loader finds imports from `name`, whose ending tells TypeScript from JavaScript. A text with an
    /// empty name may be either. Every span in the results is in `text`: for code in another file it is
    /// the import or the call that led there.
    ///
    /// ```
    /// use backstitch::{Budget, Files, Options, Program};
    ///
    /// let clean = r#"export const clean = (html: string) => html.replace(/<b>/g, "");"#;
    /// let text = r#"
    ///     import { clean } from "./clean.js";
    ///     function checkNoTag(html) { assert(!clean(html).includes("<b>")); }"#;
    /// let (mut files, budget) = (Files::default().with("clean.ts", clean), Budget::default());
    /// let program = Program::parse_javascript("a.js", text, "checkNoTag", &mut files, &budget).unwrap();
    /// assert_eq!(program.solve(0, &Options::default(), &budget).verdict.status(), "sat");
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Self::parse`], and if the text has no such function at its top level.
    pub fn parse_javascript(
        name: &str,
        text: &str,
        function: &str,
        loader: &mut dyn Loader,
        budget: &Budget,
    ) -> Result<Self, Vec<Diagnostic>> {
        refuse_if_long(text).map_err(|error| vec![error])?;
        let (source, reading) = javascript::read(Input { name, text, loader }, function, budget);
        if source.is_none()
            && has_error(&reading)
            && Guess::by_name(name) != Some(Guess::JavaScript)
            && let Guess::Foreign(language) = Guess::by_text(text)
        {
            return Err(vec![foreign(language, text)]);
        }
        let source = source.map(|source| Rc::new(source) as Rc<dyn Code>);
        // As an argument of `new`, the optimiser would move the table of its methods in there.
        Ok(Self::new(text, InputLanguage::JavaScript, reading)?.with_source(source))
    }

    /// The functions at the top level of JavaScript or TypeScript whose names start with `check`, each with
    /// the place of its head. [`Self::parse_javascript`] reads one of them. A name such as `checkA` in
    /// `const checkA = wrap(f)` is listed too, and reading it is an error, so that no check is passed over.
    ///
    /// ```
    /// use backstitch::{Budget, Program};
    ///
    /// let text = "function clean(s) {} function checkShort(s) {} const checkSafe = (s) => {};";
    /// let checks = Program::check_names("a.js", text, &Budget::default()).unwrap();
    /// assert_eq!(Vec::from_iter(checks.iter().map(|(name, _)| name)), ["checkShort", "checkSafe"]);
    /// ```
    ///
    /// # Errors
    ///
    /// If the text has a syntax error, or the budget runs out.
    pub fn check_names(
        name: &str,
        text: &str,
        budget: &Budget,
    ) -> Result<Vec<(String, Span)>, Diagnostic> {
        refuse_if_long(text)?;
        javascript::check_names(name, text, budget)
    }

    /// The functions of a text that the page can offer questions about.
    #[doc(hidden)]
    pub fn subjects(
        name: &str,
        text: &str,
        loader: &mut dyn Loader,
        budget: &Budget,
    ) -> Result<Vec<Subject>, Diagnostic> {
        refuse_if_long(text)?;
        javascript::subjects(Input { name, text, loader }, budget)
    }

    /// Reads a file in any of the languages. Its name, which may be empty, settles whose errors it gets.
    #[doc(hidden)]
    pub fn parse_file(name: &str, text: &str, loader: &mut dyn Loader, budget: &Budget) -> Parsed {
        let own = || Self::parse_unless_javascript(text, &Functions::default(), budget);
        let mut javascript = || Self::parse_javascript(name, text, "check", loader, budget);
        match Guess::by_name(name) {
            // A valid program keeps its meaning under any name. But an empty text is a valid path too.
            Some(Guess::JavaScript) => javascript().or_else(|errors| {
                (Guess::by_text(text) == Guess::Own)
                    .then(own)
                    .flatten()
                    .and_then(Result::ok)
                    .ok_or(errors)
            }),
            Some(Guess::Foreign(language)) => {
                own().unwrap_or_else(javascript).map_err(|_| vec![foreign(language, text)])
            }
            _ => own().unwrap_or_else(javascript),
        }
    }

    /// [`Self::parse_with`] for the page, which fetches the reader of JavaScript only if this is `None`.
    #[doc(hidden)]
    pub fn parse_unless_javascript(
        text: &str,
        functions: &Functions,
        budget: &Budget,
    ) -> Option<Parsed> {
        if let Err(error) = refuse_if_long(text) {
            return Some(Err(vec![error]));
        }
        let (language, reading) = read_own(text, functions, budget);
        if has_error(&reading) {
            if is_meant_as_javascript(text) {
                return None;
            } else if let Guess::Foreign(language) = Guess::by_text(text) {
                return Some(Err(vec![foreign(language, text)]));
            }
        }
        Some(Self::new(text, language, reading))
    }
}

fn refuse_if_long(text: &str) -> Result<(), Diagnostic> {
    if text.len() > MAX_INPUT { Err(Diagnostic::too_long(Span::default())) } else { Ok(()) }
}
