//! Our own lessons. Links name one by its key and a page by its number, so keep both as they are.

/// Each lesson's key and text, in the order of the menu.
pub static LESSONS: [(&str, &str); 6] = [
    ("elimination", include_str!("../../../../static/lessons/elimination.txt")),
    ("cayley", include_str!("../../../../static/lessons/cayley.txt")),
    ("relations", include_str!("../../../../static/lessons/relations.txt")),
    ("javascript", include_str!("../../../../static/lessons/javascript.txt")),
    ("loops", include_str!("../../../../static/lessons/loops.txt")),
    ("worksheet", include_str!("../../../../static/lessons/worksheet.txt")),
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::tests::rows_of;
    use crate::model::lesson::Lesson;

    #[test]
    fn every_page_finds_its_step() {
        for (key, text) in LESSONS {
            for page in Lesson::parse(text).unwrap().pages {
                assert!(page.at.exact(&rows_of(&page.document)).is_some(), "{key}: {}", page.at);
            }
        }
    }
}
