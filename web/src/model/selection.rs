//! The steps that a user names for slides, such as `1-4, 7`, as a lesson without notes.

use super::bookmark::Bookmark;
use super::lesson::{Lesson, MOST_PAGES, Page};
use super::snapshot::STAGES;
use super::state::State;
use crate::text::shorten;
use crate::text::source::opening_comment;

/// The most steps that are suggested.
const SUGGESTED: usize = 30;

/// How many there are to choose from. On the Reduction tab they are its stages.
fn count(state: &State) -> usize {
    if state.is_in_reduction() { STAGES } else { state.rows().len() }
}

pub fn suggestion(state: &State) -> String {
    match count(state) {
        0 => String::new(),
        count @ ..=SUGGESTED => format!("1-{count}"),
        count => format!("1-{}, {count}", SUGGESTED - 1),
    }
}

pub fn lesson(state: &State, steps: &str) -> Result<Lesson, String> {
    let page = |index| {
        let (step, stage) = if state.is_in_reduction() { (0, index) } else { (index, 0) };
        let at = Bookmark::of(state.rows(), step)?;
        Some(Page { view: state.place.view, stage, ..Page::new(state.document.clone(), at) })
    };
    let pages: Vec<Page> = indices(steps, count(state))?.into_iter().filter_map(page).collect();
    let title = opening_comment(&state.document.text).unwrap_or_else(|| "A search".into());
    match pages.is_empty() {
        true => Err("Name some steps, such as 1-4, 7.".into()),
        false => Ok(Lesson { title, is_hiding: false, pages }),
    }
}

fn indices(steps: &str, count: usize) -> Result<Vec<usize>, String> {
    let mut indices = Vec::new();
    for part in steps.split(',').map(str::trim).filter(|part| !part.is_empty()) {
        let (first, last) = part.split_once(['-', '–']).unwrap_or((part, part));
        let number = |text: &str| text.trim().parse().ok().filter(|it| (1..=count).contains(it));
        let range = number(first).zip(number(last)).filter(|(first, last)| first <= last);
        let wrong = || format!("“{}” is no number or range from 1 to {count}.", shorten(part, 20));
        let (first, last) = range.ok_or_else(wrong)?;
        indices.extend(first - 1..last);
        if indices.len() > MOST_PAGES {
            return Err(format!("Name {MOST_PAGES} steps at most."));
        }
    }
    Ok(indices)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_ranges_count_from_1() {
        assert_eq!(indices(" 2 - 4,9, 1,", 9), Ok(vec![1, 2, 3, 8, 0]));
        for wrong in ["0", "10", "4-2", "1 2", "x", "1-"] {
            assert!(indices(wrong, 9).unwrap_err().contains("from 1 to 9"), "{wrong}");
        }
        assert!(indices("1-201", 5000).is_err());
    }
}
