//! The ways to call a function on the string that a question is about.

use std::fmt;

use backstitch::{Returns, Subject};

/// So many of a function's parameters can be given.
const MOST_ARGUMENTS: usize = 4;

/// A call such as `wrap(tag, input)`. The question is about `input`, and `tag` is any string.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub function: String,
    pub arguments: Vec<String>,
}

fn is_input(name: &str) -> bool {
    name.trim_end_matches('_') == "input"
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$'
}

/// Whether some code has this name in it, so that a local variable of that name might hide something.
fn mentions(code: &str, name: &str) -> bool {
    code.split(|c| !is_in_name(c)).any(|word| word == name)
}

/// The name, with as many `_` after it as make it differ from those in some code.
pub fn unused(name: &str, code: &str) -> String {
    if mentions(code, name) { unused(&format!("{name}_"), code) } else { name.into() }
}

impl Call {
    pub fn parse(text: &str) -> Option<Self> {
        let (function, arguments) = text.strip_suffix(')')?.rsplit_once('(')?;
        let arguments: Vec<String> = arguments.split(", ").map(Into::into).collect();
        let are_names = arguments.iter().all(|it| !it.is_empty() && it.chars().all(is_in_name));
        (are_names && arguments.iter().filter(|it| is_input(it)).count() == 1)
            .then(|| Self { function: function.into(), arguments })
    }

    /// The name of the argument that the question is about.
    pub fn input(&self) -> &str {
        self.arguments.iter().find(|it| is_input(it)).map_or("", String::as_str)
    }

    /// The same call with something else in the place of its input.
    pub fn on(&self, value: &str) -> String {
        let arguments: Vec<&str> =
            self.arguments.iter().map(|it| if is_input(it) { value } else { it }).collect();
        format!("{}({})", self.function, arguments.join(", "))
    }
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.on(self.input()))
    }
}

/// Whether the code seems to export a function. This only decides which is offered first.
fn is_exported(code: &str, function: &str) -> bool {
    let heads = code.lines().filter(|line| line.contains("export"));
    function.starts_with("module.exports")
        || heads.filter_map(|it| it.split(['(', '>']).next()).any(|head| mentions(head, function))
}

/// Each way to call each function of some code, with what it returns. Exported functions come first, and
/// those that give neither text nor truth come last. A function's first call has the input in front, and
/// then its required arguments up to any `options`, for which no string would do.
///
/// For `strip(html, by = "")` they are `strip(input)`, `strip(input, by)` and `strip(html, input)`.
pub fn calls(subjects: &[Subject], code: &str) -> Vec<(Call, Returns)> {
    let taken =
        subjects.iter().fold("assert Boolean".to_owned(), |all, it| all + " " + &it.expression);
    let input = unused("input", &taken);
    // A question is written in a comment, with each call in backquotes.
    let can_be_quoted =
        |it: &&Subject| !it.expression.contains(['`', '\n', '\r', '\u{2028}', '\u{2029}']);
    let mut ranks: [Vec<_>; 3] = Default::default();
    for subject in subjects.iter().filter(can_be_quoted) {
        let mut names: Vec<String> = Vec::new();
        for name in subject.parameters.iter().take(MOST_ARGUMENTS) {
            let is_fit = !name.is_empty() && name.chars().all(is_in_name) && !is_input(name);
            let taken = format!("{taken} {}", names.join(" "));
            names.push(unused(if is_fit { name } else { "other" }, &taken));
        }
        // A function that names no parameter may still read `arguments`.
        names.resize(names.len().max(1), String::new());
        let options = names.iter().position(|it| it.starts_with("opt") || it.starts_with("config"));
        let usual = subject.required.min(options.unwrap_or(usize::MAX)).clamp(1, names.len());
        let rank = match subject.returns {
            Returns::Other => 2,
            _ => usize::from(!is_exported(code, &subject.expression)),
        };
        for count in [usual].into_iter().chain((1..=names.len()).filter(|&it| it != usual)) {
            for position in 0..count {
                let mut arguments = names[..count].to_vec();
                arguments[position].clone_from(&input);
                let call = Call { function: subject.expression.clone(), arguments };
                ranks[rank].push((call, subject.returns));
            }
        }
    }
    ranks.concat()
}
