//! Guesses which language a text with errors was meant to be in, so that it gets that language's errors.
//!
//! It needs no parser. The text is cut into statements of rough tokens, and each statement may give its
//! language away: `y := …` is only a path, `const y …` only JavaScript, and `def f(x):` only Python.
//! A guess never decides what a valid text means.

use alloc::vec::Vec;

use readers::Syntax;

/// So many tokens are looked at.
const MOST_TOKENS: usize = 100_000;

/// The tokens that stand for any string and for any regex.
const STRING: &str = "\"\"";
const REGEX: &str = "//";

/// The signs of a later variant outweigh those of an earlier one. Python has `assert x` too, and one who
/// writes a path may slip into `const`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Guess {
    Unclear,
    /// Or TypeScript.
    JavaScript,
    /// The path language or SMT-LIB.
    Own,
    /// A language that we do not read, by its name.
    Foreign(&'static str),
}

impl Guess {
    pub fn by_name(name: &str) -> Option<Self> {
        Some(match name.rsplit_once('.')?.1 {
            "js" | "mjs" | "cjs" | "jsx" | "ts" | "mts" | "cts" | "tsx" => Self::JavaScript,
            "py" => Self::Foreign("Python"),
            "php" => Self::Foreign("PHP"),
            "rb" => Self::Foreign("Ruby"),
            "go" => Self::Foreign("Go"),
            "rs" => Self::Foreign("Rust"),
            "java" | "cs" => Self::Foreign("Java or C#"),
            "c" | "cc" | "cpp" => Self::Foreign("C or C++"),
            _ => return None,
        })
    }

    pub fn by_text(text: &str) -> Self {
        if Syntax::of(text) == Syntax::SmtLib {
            // A module may be wrapped in `(function () { … })()`, but no command starts so.
            let opening: Vec<&str> = tokens(text).filter(|&it| it != "\n").take(4).collect();
            let is_wrapper =
                matches!(
                    opening.strip_prefix(&[";"]).unwrap_or(&opening),
                    ["(", "function" | "async", ..] | ["(", "(", ")", ..] | ["(", ")", "=>", ..]
                ) || matches!(opening[..], ["(", "(", _, ")" | ","] | ["(", _, ")", "=>"]);
            return if is_wrapper { Self::JavaScript } else { Self::Own };
        }
        let tokens: Vec<&str> = tokens(text).take(MOST_TOKENS).collect();
        let statements = tokens.split(|&token| token == "\n" || token == ";");
        let has_comment = ["//", "/*"].iter().any(|it| text.trim_start().starts_with(it));
        let least = if has_comment { Self::JavaScript } else { Self::Unclear };
        statements.map(Self::by_statement).fold(least, Self::max)
    }

    fn by_statement(statement: &[&str]) -> Self {
        match foreign_language(statement) {
            Some(language) => Self::Foreign(language),
            None if is_own(statement) => Self::Own,
            None if is_javascript(statement) => Self::JavaScript,
            None => Self::Unclear,
        }
    }
}

/// Whether the test holds from some token on.
fn anywhere(statement: &[&str], test: impl Fn(&[&str]) -> bool) -> bool {
    (0..statement.len()).any(|start| test(&statement[start..]))
}

fn foreign_language(statement: &[&str]) -> Option<&'static str> {
    let has_colon = || anywhere(statement, |rest| matches!(rest, [")", ":" | "->", ..]));
    Some(match *statement {
        ["def", _, "(", ..] | ["async", "def", ..] if has_colon() => "Python",
        ["from", name, "import" | ".", ..] if is_word(name) && statement.contains(&"import") => {
            "Python"
        }
        ["import", "re" | "os" | "sys" | "html"] | [_, "=", "lambda", _, ":" | ",", ..] => "Python",
        ["def", _] | ["def", _, "(", .., ")"] if !statement.contains(&"=") => "Ruby",
        ["func", _, "(", .., "{"] | ["package", "main"] => "Go",
        ["fn", _, "(" | "<", .., "{"] | ["pub", "fn", ..] => "Rust",
        ["#include", "<" | STRING, ..] => "C or C++",
        ["<", "?", "php", ..] => "PHP",
        _ if is_php(statement) => "PHP",
        _ if anywhere(statement, is_typed_method) => "Java or C#",
        _ => return None,
    })
}

/// A name may start with `$` in JavaScript too, so it takes one more sign.
fn is_php(statement: &[&str]) -> bool {
    let is_variable = |token: &str| token.starts_with('$') && token.len() > 1;
    let has_sign = |rest: &[&str]| match *rest {
        [name, "->", ..] | [name, ".", STRING, ..] | ["string", name, ..] if is_variable(name) => {
            true
        }
        ["htmlspecialchars" | "strip_tags" | "addslashes" | "strpos", "(", ..] => true,
        [name, "(", ..] => name.starts_with("preg_") || name.starts_with("str_"),
        _ => false,
    };
    statement.iter().any(|it| is_variable(it)) && anywhere(statement, has_sign)
}

fn is_typed_method(tokens: &[&str]) -> bool {
    matches!(
        tokens,
        ["public" | "private" | "static", "String" | "string" | "boolean" | "bool" | "void", name, "(", ..]
            if is_word(name)
    )
}

fn is_own(statement: &[&str]) -> bool {
    let is_declaration = match *statement {
        [_, ":=", ..] | ["(", "declare" | "check", "-", ..] => true,
        ["assert", next, ..] if next == STRING => true,
        ["assert" | "int" | "automaton" | "transducer" | "twoway", next, ..] if is_word(next) => {
            !["as", "in", "instanceof"].contains(&next)
        }
        ["function", _, "(", ..] => {
            statement.iter().skip_while(|&&token| token != ")").nth(1) == Some(&"=")
        }
        _ => false,
    };
    is_declaration || anywhere(statement, |rest| matches!(rest, ["in", REGEX, ..]))
}

fn is_javascript(statement: &[&str]) -> bool {
    let has_sign = |rest: &[&str]| match *rest {
        ["=>" | "===" | "!==", ..] | ["require", "(", STRING, ..] => true,
        ["function", "(" | "*", ..] | [")", "{", ..] => true,
        [".", name, "(" | "=", ..] => is_word(name),
        _ => false,
    };
    match *statement {
        ["const" | "var" | "import" | "export" | "return" | "class" | "interface", _, ..] => true,
        ["enum" | "declare" | "namespace" | "async" | "throw", _, ..]
        | ["type", _, "=" | "<", ..] => true,
        ["function", _, "(" | "<", ..] | ["let", _, ":", ..] | ["let", "{" | "[", ..] => true,
        // `assert(x.includes("a"))` is as likely a path with a mistake.
        ["assert", ..] => false,
        _ => anywhere(statement, has_sign),
    }
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '$')
}

fn is_word(token: &str) -> bool {
    token.starts_with(is_in_word)
}

/// Words, operators, [`STRING`], [`REGEX`] and `"\n"`, without the comments.
fn tokens(mut rest: &str) -> impl Iterator<Item = &str> {
    let mut last = "\n";
    core::iter::from_fn(move || {
        loop {
            let first = rest.chars().next()?;
            let until = |is_end: fn(char) -> bool| rest.find(is_end).unwrap_or(rest.len());
            let follows_value = (is_word(last) || [")", "]", STRING].contains(&last))
                && !["in", "return"].contains(&last);
            let long = ["===", "!==", ":=", "=>", "->", "#include"]
                .into_iter()
                .find(|it| rest.starts_with(it));
            let (length, token) = match first {
                _ if long.is_some() => (long?.len(), long),
                '\n' | '\r' => (1, Some("\n")),
                '/' if rest.starts_with("/*") => {
                    (rest.find("*/").map_or(rest.len(), |at| at + 2), None)
                }
                _ if first == '#' || rest.starts_with("//") => {
                    (until(|it| it == '\n' || it == '\r'), None)
                }
                '"' | '\'' | '`' => (quoted_length(rest, first), Some(STRING)),
                '/' if !follows_value => (quoted_length(rest, first), Some(REGEX)),
                _ if first.is_whitespace() || first == '\u{feff}' => (first.len_utf8(), None),
                _ => {
                    let length = until(|it| !is_in_word(it)).max(first.len_utf8());
                    (length, Some(&rest[..length]))
                }
            };
            rest = &rest[length..];
            if let Some(token) = token {
                last = token;
                return Some(token);
            }
        }
    })
}

/// The length of the string or regex that a text starts with. Only a template goes past its line.
fn quoted_length(text: &str, quote: char) -> usize {
    let (mut letters, mut is_in_class) = (text.char_indices().skip(1), false);
    while let Some((at, letter)) = letters.next() {
        match letter {
            '\\' => _ = letters.next(),
            '\n' | '\r' if quote != '`' => return at,
            '[' | ']' if quote == '/' => is_in_class = letter == '[',
            _ if letter == quote && !is_in_class => return at + 1,
            _ => {}
        }
    }
    text.len()
}
