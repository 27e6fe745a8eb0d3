//! Pictures of Cayley graphs, and the names of their nodes.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use super::draw::{Edges, allowance};
use super::event::Drawing;
use super::{CayleyNode, CayleyPicture, PictureId, Trace};
use crate::automata::{Automaton, Cayley, CayleyWalk, LetterSet};
use crate::budget::{Budget, Stop};
use crate::collections::Set;
use crate::word::Word;

const MOST_NODES: usize = 400;

/// The name of the Cayley graph's node for a word.
pub(super) fn node_name(word: &Word) -> String {
    let quoted = word.to_string();
    format!("⟦{}⟧", if word.is_empty() { "ε" } else { &quoted[1..quoted.len() - 1] })
}

/// The first nodes of a graph, breadth first, each named by the first word that reaches it.
#[derive(Clone, Default)]
pub(super) struct Atlas {
    classes: Vec<LetterSet>,
    words: Vec<Word>,
    /// For each node that has been expanded, the node that each class leads to.
    next: Vec<Vec<u32>>,
}

impl Atlas {
    fn new(
        cayley: &mut Cayley,
        alphabet: Option<&LetterSet>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut atlas = Self {
            classes: cayley.classes().to_vec(),
            words: vec![Word::default()],
            next: Vec::new(),
        };
        while atlas.next.len() < atlas.words.len().min(MOST_NODES) {
            let (node, mut row) = (atlas.next.len(), Vec::new());
            for (class, letters) in (0..).zip(&atlas.classes) {
                row.push(cayley.step(node as u32, class, budget)?);
                if row[class as usize] as usize == atlas.words.len() {
                    let letter = alphabet
                        .and_then(|alphabet| alphabet.intersection(letters).most_readable());
                    let letter = letter.or(letters.most_readable());
                    atlas.words.push(atlas.words[node].iter().copied().chain(letter).collect());
                }
            }
            atlas.next.push(row);
        }
        Ok(atlas)
    }

    fn node(&self, word: &Word) -> Option<usize> {
        word.iter().try_fold(0, |node: usize, &letter| {
            let class = self.classes.iter().position(|class| class.contains(letter))?;
            Some(self.next.get(node)?[class] as usize)
        })
    }
}

impl Trace {
    /// The word by which the picture names the node that this word is in.
    pub(super) fn node_word(&self, graph: Option<PictureId>, word: &Word) -> Word {
        let drawing = graph.map(|graph| &self.drawings[graph.0 as usize]);
        let Some(Drawing::Cayley(automaton, _, atlas)) = drawing else { return word.clone() };
        let atlas = atlas.get_or_init(|| {
            let (alphabet, budget) = (self.alphabet.as_ref(), allowance());
            Cayley::new(automaton, &budget)
                .and_then(|mut cayley| Atlas::new(&mut cayley, alphabet, &budget))
                .unwrap_or_default()
        });
        atlas.node(word).and_then(|node| atlas.words.get(node)).unwrap_or(word).clone()
    }

    /// The Cayley graph that a step refers to, or that of any automaton.
    pub fn cayley(&self, id: PictureId) -> Option<CayleyPicture> {
        let budget = allowance();
        let automaton = self.automaton(id)?.uncounted(&budget).ok()?;
        let known = match &self.drawings[id.0 as usize] {
            Drawing::Cayley(_, known, _) => &known[..],
            _ => &[],
        };
        self.draw_cayley(&automaton, known, &budget).ok()
    }

    fn draw_cayley(
        &self,
        automaton: &Automaton,
        known: &[Automaton],
        budget: &Budget,
    ) -> Result<CayleyPicture, Stop> {
        let mut cayley = Cayley::new(automaton, budget)?;
        let (Atlas { classes, words, next }, mut edges) =
            (Atlas::new(&mut cayley, self.alphabet.as_ref(), budget)?, Edges::default());
        for (from, row) in (0..).zip(next) {
            for (to, letters) in
                row.into_iter().zip(&classes).filter(|edge| (edge.0 as usize) < MOST_NODES)
            {
                edges.add(from, to, String::new(), letters.ranges());
            }
        }
        let is_cut = words.len() > MOST_NODES;
        let mut walk =
            CayleyWalk::new(cayley, known.iter().cloned().map(Into::into).collect(), budget)?;
        let mut allowed = Set::default();
        let is_complete = !known.is_empty()
            && loop {
                match walk.next(budget) {
                    Ok(Some((node, _))) => _ = allowed.insert(node),
                    ending => break ending.is_ok(),
                }
            };
        let node = |(node, word): (u32, Word)| CayleyNode {
            name: node_name(&word),
            word,
            pairs: walk.cayley.relation(node).clone(),
            is_ruled_out: is_complete && !allowed.contains(&node),
        };
        Ok(CayleyPicture {
            automaton: self.draw_automaton(automaton, &Default::default()),
            nodes: (0..).zip(words).take(MOST_NODES).map(node).collect(),
            edges: edges.labelled(self.alphabet.as_ref()),
            is_cut,
        })
    }
}
