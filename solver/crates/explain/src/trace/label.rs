//! The labels on edges.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use automata::{LetterSet, MARKER, Output};
use base::{Letter, write_letter};

/// The most ranges that a label spells out.
const RANGES: usize = 8;

fn letter(out: &mut String, letter: Letter, special: &str) {
    match letter {
        MARKER => out.push('◆'),
        0x20 => out.push('␣'),
        _ => _ = write_letter(out, letter, special),
    }
}

fn ranges(set: &LetterSet, special: &str, between: &str) -> String {
    let mut text = String::new();
    for (index, &(lo, hi)) in set.ranges().iter().enumerate() {
        text.push_str(if index == 0 { "" } else { between });
        if index == RANGES {
            text.push('…');
            break;
        }
        letter(&mut text, lo, special);
        if hi > lo {
            text.push_str(if hi == lo + 1 { between } else { "-" });
            letter(&mut text, hi, special);
        }
    }
    text
}

/// Such as `a`, `[a-z]`, `Σ` or `Σ∖{<}`, where Σ is [the program's letters](super::sigma).
pub(super) fn letters(set: &LetterSet, sigma: Option<&LetterSet>) -> String {
    const IN_BRACKETS: &str = "\\]^-";
    let others = set.complement();
    // A loop's transducer reads only code units, and those are few among all the letters.
    let is_most_units = |sigma: &LetterSet| set.len() > 0x8000 && set.intersection(sigma) == *set;
    let (inside, missing) = match sigma {
        // Any other set was written in the program, and is shown whole.
        Some(sigma) if set.len() > others.len() || set == sigma || is_most_units(sigma) => {
            (set.intersection(sigma), others.intersection(sigma))
        }
        _ => (set.clone(), others.clone()),
    };
    if inside.len() == 1 {
        ranges(&inside, "", "")
    } else if missing.is_empty() {
        "Σ".into()
    } else if inside.is_empty() {
        format!("[^{}]", ranges(&others, IN_BRACKETS, ""))
    } else if inside.len() > missing.len().max(3) {
        format!("Σ∖{{{}}}", ranges(&missing, "", ","))
    } else {
        format!("[{}]", ranges(&inside, IN_BRACKETS, ""))
    }
}

/// What a move writes. `·` is the letter read, unless there is only one that it can be.
pub(super) fn output(output: &[Output], reads: Option<&LetterSet>) -> String {
    let only = reads.filter(|set| set.len() == 1).map(|set| set.ranges()[0].0);
    let mut text = String::new();
    for item in output {
        match (*item, only) {
            (Output::Letter(written), _) => letter(&mut text, written, ""),
            (Output::Same(0), Some(read)) => letter(&mut text, read, ""),
            (Output::Same(0), None) => text.push('·'),
            (Output::Same(shift), _) => text.push_str(&format!("(·{shift:+})")),
        }
    }
    if text.is_empty() { "ε".into() } else { text }
}

/// The letters that a move reads.
pub(super) fn word(word: &[Letter]) -> String {
    let letters: Vec<Output> = word.iter().map(|&letter| Output::Letter(letter)).collect();
    output(&letters, None)
}
