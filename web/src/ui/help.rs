//! One screen of help, which works offline.

use yew::prelude::*;

use super::widgets::{all, each, tag};
use crate::browser::host;

const ABOUT: &str = "Paste or open JavaScript or TypeScript, and Backstitch finds an input that breaks a claim about it, \
    or proves that there is none. Or write a path through a program as assignments and assertions, \
    or open an SMT-LIB file, and it tells whether some input can take the path. It removes the \
    assignments from the last to the first, turning each constraint on a result into constraints \
    on the arguments. The method is that of Chen, Hague, Lin, Rümmer and Wu (POPL 2019). \
    Everything runs in this browser, and nothing is sent anywhere.";

const JAVASCRIPT: [(&str, &str); 6] = [
    ("function check(a, b) { … }", "Its parameters are the inputs: any strings. Nothing is run."),
    (
        "assert(!clean(a).includes(\"<\"))",
        "A claim. An input that makes it fail is a counterexample.",
    ),
    ("assume(a.length <= 200)", "Discards the other inputs, as an exception does."),
    ("a.replace(/<(\\w+)>/gi, \"$1\")", "Strings and regexes mean exactly what they do in Node."),
    ("A function or a regex alone", "Paste it, and choose a question to have a check written."),
    ("import { clean } from \"./clean.js\"", "Open or drop the files together."),
];

const LANGUAGE: [(&str, &str); 11] = [
    ("y := x + \"ab\"", "Assign. A name that is read first is an input."),
    ("assert y in /(a|b)*c/", "A regex matches the whole string."),
    ("assert y in js/^a+?b/i", "After js, a regex means what it does in JavaScript."),
    ("assert y not in A & ~B", "Languages have &, | and ~."),
    ("assert contains(y, \"b\") or y == x", "Also and, not, !=, startsWith, endsWith."),
    ("assert len(y) > count(x, \"a\")", "Linear arithmetic; int n declares an integer."),
    ("replaceAll(x, /a+/, y)", "Also replace, reverse, split, substr, charAt."),
    ("htmlEscape(x)", "Also htmlUnescape, addslashes, escapeString, trim, toUpper, toLower."),
    ("alphabet [ab]", "Inputs use only these letters."),
    ("let A = /a*/", "Names a language; function f(s) = … names a function."),
    ("transducer T { … }", "Also automaton and twoway. The examples have each."),
];

const KEYS: [(&str, &str); 9] = [
    ("→  ←", "Forward and back, through a lesson's pages, the steps and the stages"),
    ("Page Down  Page Up", "The same, from a clicker"),
    ("Home  End", "First and last step"),
    ("S  P  F", "Skip this subtree, play, present"),
    ("H  N  Q", "Hide what lies ahead, pin a note, show the link as a QR code"),
    ("Ctrl+wheel  drag", "Zoom and pan a graph. From its buttons, Shift+arrows pan."),
    ("Ctrl+Z  Ctrl+Shift+Z", "Undo and redo: an edit, a note, a deletion, opening something else"),
    ("Ctrl+Space", "Complete a name"),
    ("F8", "Go to the next error"),
];

const PICTURES: [(&str, &str); 11] = [
    ("A1(p, q)", "The automaton A1, started in p and accepting in q"),
    ("a; len(y)+1", "Reading a adds 1 to the length of y"),
    ("\"abc\"", "One edge for a run of letters, with the states between them left out"),
    ("†  Σ₁", "See the legend: what other letters do at this state, and a long class"),
    ("+", "This state has edges that are not drawn. Click it to see them."),
    ("Σ∖{<}  ␣  ε", "Any letter but <, a space, and the empty word"),
    ("a / bc", "A transducer reads a and writes bc"),
    ("·  ◆", "The letter just read, and the mark left for a match"),
    ("🄴", "In JavaScript, the end of an item of an array, such as split gives"),
    ("⟦w⟧", "The pairs of states that the word w leads between"),
    ("dashed", "A state on no accepting run, or a node that is ruled out"),
];

pub fn help() -> Html {
    let table = |title: &str, rows: &[(&str, &str)]| {
        let rows = each(rows, |&(form, meaning)| {
            tag("tr", "", all([tag("th", "", tag("code", "", form)), tag("td", "", meaning)]))
        });
        all([tag("h3", "", title), tag("table", "", tag("tbody", "", rows))])
    };
    let prelude =
        [tag("summary", "", "How the sanitisers are defined"), tag("pre", "", backstitch::PRELUDE)];
    all([
        tag("p", "", ABOUT),
        table("JavaScript", &JAVASCRIPT),
        table("The path language", &LANGUAGE),
        tag("details", "", all(prelude)),
        table("Pictures", &PICTURES),
        table("Keys", &KEYS),
        html! { <p><a href={host::notices_address()} target="_blank">{ "Licences" }</a></p> },
    ])
}
