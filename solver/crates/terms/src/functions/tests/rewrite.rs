//! The scanner's transducer against backtracking, on the patterns for which it drops or shares threads.

use automata::LetterSet;

use super::*;
use crate::patterns::{Node, Pattern, Scan, Side};

fn sample_node(random: &mut Rng, depth: u32) -> Node {
    let several = |random: &mut Rng, count: usize| {
        (0..count).map(|_| sample_node(random, depth - 1)).collect()
    };
    match if depth == 0 { 0 } else { random.u32(..7) } {
        0 | 1 => {
            let first = u32::from('a') + random.u32(..3);
            Node::Letters(LetterSet::range(first, first + random.u32(..4) / 3))
        }
        2 => Node::Sequence(several(random, 3)),
        3 => {
            let word = |random: &mut Rng| Node::word(&sample_word(random, 3));
            let mut parts: Vec<Node> = several(random, 2);
            parts.extend((0..7).map(|_| word(random)));
            random.shuffle(&mut parts);
            Node::Choice(parts)
        }
        4 if depth > 1 => {
            let side = if random.bool() { Side::Ahead } else { Side::Behind };
            Node::look(side, random.bool(), sample_node(random, depth - 1))
        }
        _ => {
            let min = random.u32(..2);
            Node::repeat(
                sample_node(random, depth - 1),
                min,
                Some(min + random.u32(2..5)),
                random.bool(),
            )
        }
    }
}

fn assert_agrees(rewrite: &Rewrite, budget: &Budget) {
    let transducer = rewrite.clone().transducer(budget).unwrap().to_transducer();
    for word in words("abc", 5).iter().step_by(3) {
        let results =
            transducer.image(&Automaton::word(word), budget).unwrap().minimal(budget).unwrap();
        assert_eq!(
            results.only_word(),
            Some(rewrite.apply(word, budget).unwrap()),
            "{} on {word}",
            rewrite.pattern.root
        );
    }
}

fn marking(root: Node) -> Rewrite {
    let pieces = vec![Piece::Text("[".into()), Piece::of_group(0), Piece::Text("]".into())];
    Rewrite::replacing(Rc::new(Pattern::new(root, "")), Scan::All, pieces)
}

#[test]
fn counted_repeats_and_long_choices_match_as_they_do_by_backtracking() {
    for_seeds(150, |random, budget| {
        let parts = [1, 2, 0].map(|depth| sample_node(random, depth));
        assert_agrees(&marking(Node::Sequence(parts.into())), budget);
    });
}

#[test]
fn a_table_gives_each_match_its_own_word() {
    for_seeds(60, |random, budget| {
        let root = Node::Choice(
            (0..random.usize(2..12)).map(|_| Node::word(&sample_word(random, 3))).collect(),
        );
        let matches = root.matches(0, 1000, budget).unwrap().unwrap();
        let table = matches.into_iter().map(|matched| (matched, sample_word(random, 3))).collect();
        assert_agrees(
            &Rewrite { replacement: Replacement::Table(0, Rc::new(table)), ..marking(root) },
            budget,
        );
    });
}
