//! The questions that can be asked: the words of each, its lines of JavaScript, and its two answers.
//!
//! All are templates. `«f»` and `«g»` are the calls that the user has picked, `«f(result)»` is the first
//! with `result` for its input, and `«needle»` is a text to look for. Backquotes in words hold code.

use backstitch::Returns;

/// The line that tells a result that is no string from one that breaks the claim.
pub const IS_A_STRING: &str = r#"assert(typeof «result» === "string");"#;

#[derive(Clone, Debug, PartialEq)]
pub struct Kind {
    /// What `«f»` must return, if that matters.
    pub first: Option<Returns>,
    /// What `«g»` must return, if there is one. The title names it after `«f»`, and the needle last.
    pub second: Option<Returns>,
    pub title: String,
    pub code: String,
    /// The answer if the claim holds, and if there is a counterexample.
    pub holds: String,
    pub fails: String,
}

/// Something that should be true of a string, `«s»`, before it is put in a certain place.
struct Claim {
    name: &'static str,
    code: &'static str,
    holds: &'static str,
    fails: &'static str,
}

const CLAIMS: [Claim; 6] = [
    Claim {
        name: "safe as HTML text",
        code: r#"// Between tags, but not in a script or a style, only < can start markup.
assert(!«s».includes("<"));"#,
        holds: "never contains `<`",
        fails: "can contain `<`",
    },
    Claim {
        name: "safe in a quoted attribute",
        code: r#"// Only a quote can end the value. A link or a handler needs more than this.
assert(!/["']/.test(«s»));"#,
        holds: "never contains a quote",
        fails: "can contain a quote",
    },
    Claim {
        name: "one word to a shell",
        code: r#"// For sh and bash: plain letters, \x, '...', and "..." with nothing to expand.
assert(/^(?:[^\s\0|&;<>()$`\\"'*?[{#~]|\\[^\n\0]|'[^']*'|"(?:[^"$`\\]|\\[^\0])*")+$/.test(«s»));"#,
        holds: "is always one word, with nothing to expand",
        fails: "can be empty or badly quoted",
    },
    Claim {
        name: "a link with no script scheme",
        code: r#"// A browser drops tabs and line ends from a link, and controls and spaces before it.
// In HTML it decodes entities first, so the link must still be escaped there.
assert(!/^[\0- ]*(?:javascript|vbscript|data):/i.test(«s».replace(/[\t\n\r]/g, "")));"#,
        holds: "never has the scheme `javascript`, `vbscript` or `data`",
        fails: "can have a script scheme",
    },
    Claim {
        name: "a path with no `..` segment",
        code: r"// Either slash ends a segment. The path may still be absolute.
assert(!/(?:^|[/\\])\.\.(?:[/\\]|$)/.test(«s»));",
        holds: "never has a `..` segment",
        fails: "can have a `..` segment",
    },
    Claim {
        name: "a header value with no line end",
        code: r"// Either of these can start another header.
assert(!/[\r\n]/.test(«s»));",
        holds: "never contains a line end",
        fails: "can contain a line end",
    },
];

/// In the order in which they are offered.
pub fn kinds() -> Vec<Kind> {
    use Returns::{Text, Truth};
    let kind = |first, second, title: &str, code: &str, [holds, fails]: [&str; 2]| {
        let [title, code, holds, fails] = [title, code, holds, fails].map(String::from);
        Kind { first, second, title, code, holds, fails }
    };
    let of_result = |second, title: &str, code: &str, answers: [&str; 2]| {
        let code = format!("const «result» = «f»;\n{IS_A_STRING}\n{code}");
        kind(Some(Text), second, title, &code, answers)
    };
    let of_accepted = |second, title: &str, code: &str, answers: [&str; 2]| {
        let code = format!("if («f») {{\n  {}\n}}", code.replace('\n', "\n  "));
        kind(Some(Truth), second, title, &code, answers)
    };
    let mut kinds = vec![
        of_result(
            None,
            "Can the result of «f» contain «needle»?",
            "assert(!«result».includes(«needle»));",
            ["No, the result never contains «needle»", "Yes, the result can contain «needle»"],
        ),
        of_accepted(
            None,
            "Can an input that «f» accepts contain «needle»?",
            "assert(!«input».includes(«needle»));",
            ["No, it accepts nothing that contains «needle»", "Yes, it accepts one with «needle»"],
        ),
    ];
    for Claim { name, code, holds, fails } in CLAIMS {
        kinds.push(of_result(
            None,
            &format!("Is the result of «f» {name}?"),
            &code.replace("«s»", "«result»"),
            [&format!("Yes, the result {holds}"), &format!("No, the result {fails}")],
        ));
        kinds.push(of_accepted(
            None,
            &format!("Is all that «f» accepts {name}?"),
            &code.replace("«s»", "«input»"),
            [&format!("Yes, what it accepts {holds}"), &format!("No, what it accepts {fails}")],
        ));
    }
    kinds.extend([
        of_result(
            None,
            "Is «f» idempotent?",
            "assert(«f(result)» === «result»);",
            ["Yes, a second pass changes nothing", "No, a second pass can change the result"],
        ),
        of_result(
            Some(Text),
            "Is «f» undone by «g»?",
            "assert(«g(result)» === «input»);",
            ["Yes, the input always comes back", "No, this input does not come back"],
        ),
        of_result(
            Some(Text),
            "Do «f» and «g» give the same?",
            "assert(«result» === «g»);",
            ["Yes, they always give the same", "No, they differ on this input"],
        ),
        of_result(
            Some(Text),
            "Does the order of «f» and «g» matter?",
            "assert(«g(result)» === «f(g)»);",
            ["No, both orders give the same", "Yes, the order matters for this input"],
        ),
        of_result(
            Some(Truth),
            "Is every result of «f» accepted by «g»?",
            "assert(«g(result)»);",
            ["Yes, every result is accepted", "No, the result for this input is rejected"],
        ),
        kind(
            Some(Truth),
            Some(Truth),
            "Do «f» and «g» agree?",
            "assert(Boolean(«f») === Boolean(«g»));",
            ["Yes, they accept the same inputs", "No, only one of them accepts this input"],
        ),
        of_accepted(
            Some(Truth),
            "Is all that «f» accepts also accepted by «g»?",
            "assert(«g»);",
            ["Yes, the second accepts it all", "No, only the first accepts this input"],
        ),
        kind(
            None,
            None,
            "Can «f» throw?",
            "«f»;\nassert(true);",
            ["No, it never throws", "Yes, it throws on this input"],
        ),
    ]);
    kinds
}
