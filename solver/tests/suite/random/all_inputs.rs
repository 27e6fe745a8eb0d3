//! The set of all inputs, and trials of single ones, against enumeration.

use backstitch::{Value, Word};

use super::syntax::words;
use super::{budget, generate, seeds};
use crate::parse;

#[test]
fn a_set_of_inputs_has_neither_too_many_nor_too_few() {
    let (mut exact, mut telling) = (0, 0);
    for seed in seeds(0..150) {
        let (path, other) = (generate::path(seed), ["", "a", "ab"][seed as usize % 3]);
        let (text, string) = (path.to_string(), |word: &str| Value::String(word.into()));
        let program = parse(&text);
        let names: Vec<String> =
            program.inputs(0, &budget()).unwrap().into_iter().map(|it| it.name).collect();
        if !names.contains(&"x0".into()) {
            continue;
        }
        let given = Vec::from_iter(names.contains(&"x1".into()).then(|| ("x1", string(other))));
        let [narrow, wide] =
            [&given[..], &[]].map(|given| program.all_inputs(0, "x0", given, &budget()).unwrap());
        exact += usize::from(narrow.is_exact());
        let mut answers = Vec::new();
        for word in words(3) {
            let Some(is_taken) = path.is_taken_by(&[word.clone(), other.into()]) else { continue };
            let has = |set: &backstitch::Words| set.contains(&Word::from(&*word));
            assert!(is_taken || !has(&narrow), "seed {seed}: {word:?} is too many in\n{text}");
            for set in [&narrow, &wide] {
                assert!(
                    !is_taken || has(set) || !set.is_exact(),
                    "seed {seed}: {word:?} is missing in\n{text}"
                );
            }
            if word.len() < 2 {
                let given = [&given[..], &[("x0", string(&word))]].concat();
                let trial = program.try_inputs(0, &given, &budget()).unwrap();
                assert_eq!(
                    trial.stopped_at.is_none(),
                    is_taken,
                    "seed {seed}: {word:?} in\n{text}"
                );
            }
            answers.push(is_taken);
        }
        telling += usize::from(answers.contains(&true) && answers.contains(&false));
    }
    assert!(exact > 70 && telling > 15, "{exact} exact, {telling} with both answers");
}
