//! The part of a note's form that sets a question or an exercise.

use backstitch::trace::Step;
use backstitch::{Value, Verdict};
use yew::prelude::*;

use super::note::{Save, sets};
use crate::model::exercise::Exercise;
use crate::model::lesson::Page;
use crate::model::question::{self, QuizQuestion};
use crate::ui::Store;
use crate::ui::form::{Lines, choice, field};
use crate::ui::widgets::{all, each, remark};

/// The word of a question that has one.
fn spelling_of(question: &mut Option<QuizQuestion>) -> Option<&mut String> {
    match question.as_mut()? {
        QuizQuestion::Word { spelling, .. }
        | QuizQuestion::Exercise(Exercise::Node { spelling, .. }) => Some(spelling),
        _ => None,
    }
}

/// The lines and the examples of an exercise in mending.
fn mending_of(question: &mut Option<QuizQuestion>) -> Option<[&mut String; 2]> {
    match question.as_mut()? {
        QuizQuestion::Exercise(Exercise::Mend { lines, examples }) => Some([lines, examples]),
        _ => None,
    }
}

/// What suits the step, each with its name. They keep what the author has typed for the one that is chosen.
fn offers(
    store: &Store,
    step: &Step,
    mut chosen: Option<QuizQuestion>,
) -> Vec<(String, Option<QuizQuestion>)> {
    let mut offers =
        vec![("None".to_owned(), None), ("The one in my note".into(), Some(QuizQuestion::Open))];
    if store.is_in_reduction() {
        return offers;
    }
    let spelling = spelling_of(&mut chosen).cloned().unwrap_or_default();
    let mut exercises = Vec::new();
    offers.extend(
        QuizQuestion::Case
            .put(step)
            .map(|(prompt, _)| (prompt.to_string(), Some(QuizQuestion::Case))),
    );
    if let Some(Verdict::Sat(model)) = store.outcome().map(|it| &it.verdict) {
        exercises.push(("find an input".into(), Exercise::Input));
        let strings = model
            .bindings()
            .iter()
            .filter(|it| it.is_input && matches!(it.value, Value::String(_)));
        exercises.extend(strings.take(8).map(|it| {
            (format!("write all the values of {}", it.label), Exercise::All(it.label.clone()))
        }));
        let [lines, examples] = mending_of(&mut chosen)
            .map_or(["1".into(), String::new()], |it| it.map(|it| it.clone()));
        exercises.push(("mend some lines".into(), Exercise::Mend { lines, examples }));
    }
    for variable in question::variables(step) {
        let automaton =
            question::figure_for(step, variable).map(question::automaton_of).unwrap_or_default();
        let (variable, spelling) = (variable.to_owned(), spelling.clone());
        let asked = QuizQuestion::Word { variable: variable.clone(), spelling: spelling.clone() };
        offers
            .push((format!("Is a word in {automaton}, the language for {variable}?"), Some(asked)));
        exercises.push((
            format!("write {automaton}, the language for {variable}"),
            Exercise::Language(variable.clone()),
        ));
        exercises.push((
            format!("fill in a Cayley node of {automaton}"),
            Exercise::Node { variable, spelling },
        ));
    }
    offers.extend(
        exercises
            .into_iter()
            .map(|(name, it)| (format!("Exercise: {name}"), Some(QuizQuestion::Exercise(it)))),
    );
    offers
}

/// The list of what can be asked, and the fields of what is chosen.
pub fn asking(store: &Store, step: &Step, page: &Page, save: &Save) -> Html {
    let mut asked = page.question.clone();
    let (names, questions): (Vec<_>, Vec<_>) =
        offers(store, step, asked.clone()).into_iter().unzip();
    let chosen = questions.iter().position(|it| *it == asked).unwrap_or(0);
    let choose = sets(page, save, move |page, at: usize| {
        page.question = questions.get(at).cloned().flatten()
    });
    let word = each(spelling_of(&mut asked), |spelling| {
        let spell = |page: &mut Page, text: String| {
            spelling_of(&mut page.question).into_iter().for_each(|it| it.clone_from(&text))
        };
        field("Word", spelling, Lines::One, sets(page, save, spell))
    });
    let mending = each(mending_of(&mut asked), |[lines, examples]| {
        let set = |at: usize| {
            sets(page, save, move |page, text: String| {
                mending_of(&mut page.question).into_iter().for_each(|it| it[at].clone_from(&text))
            })
        };
        let sample = match store.document.is_smtlib() {
            _ if store.is_javascript() => r#"clean("a b") === "a b""#,
            true => r#"(= x y "a b")"#,
            false => r#"x == "a b" and y == x"#,
        };
        all([
            field("Lines to mend, such as 2-3", lines, Lines::One, set(0)),
            field("Examples that must still hold", examples, Lines::Many, set(1)),
            remark(&format!("One to a line, such as {sample}")),
        ])
    });
    let answer = each(&page.question, |_| {
        field(
            "Note after the answer",
            &page.answer,
            Lines::Many,
            sets(page, save, |page, text| page.answer = text),
        )
    });
    all([choice("Question", &names, chosen, choose), word, mending, answer])
}
