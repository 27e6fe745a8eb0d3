//! Pictures of Cayley graphs, and the names of their nodes.
//!
//! As in the paper, a graph is drawn over [the program's letters](super::sigma), and a node is named
//! by the first word over those that reaches it. The search works over all letters, so it may come to
//! a node by another word: with `alphabet [01]`, both `a` and `00` link no states of `/(01)*/`, and
//! that node is ⟦00⟧.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, Cayley, CayleyWalk, LetterSet};
use base::{Budget, Interner, Set, Stop, Word};

use super::draw::{Edges, allowance};
use super::event::Drawing;
use super::{CayleyNode, CayleyPicture, PictureId, Trace, Wording, show_letters};

const MOST_NODES: usize = 400;

/// The name of the Cayley graph's node for a word.
pub(super) fn node_name(word: &Word) -> String {
    let quoted = word.to_string();
    format!("⟦{}⟧", if word.is_empty() { "ε" } else { &quoted[1..quoted.len() - 1] })
}

/// The first nodes of a graph, breadth first, each named by the first word that reaches it.
#[derive(Clone, Default)]
struct Atlas {
    /// The classes of letters that it follows.
    classes: Vec<LetterSet>,
    /// Each node's number in the [`Cayley`], and its word.
    nodes: Vec<(u32, Word)>,
    /// For each node that has been expanded, the index of the node that each class leads to.
    next: Vec<Vec<u32>>,
}

impl Atlas {
    /// `followed` gives the letters of a class that are followed. A word keeps to `alphabet` where it can.
    fn new(
        cayley: &mut Cayley,
        followed: &dyn Fn(&LetterSet) -> LetterSet,
        alphabet: Option<&LetterSet>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let numbered = (0..).zip(cayley.classes().iter().map(followed));
        let (numbers, classes): (Vec<u32>, _) = numbered.filter(|it| !it.1.is_empty()).unzip();
        let nodes = vec![(Cayley::ROOT, Word::default())];
        let (mut atlas, mut indices) = (Self { classes, nodes, next: vec![] }, Interner::default());
        indices.intern(Cayley::ROOT);
        while atlas.next.len() < atlas.nodes.len().min(MOST_NODES) {
            let ((from, word), mut row) = (atlas.nodes[atlas.next.len()].clone(), Vec::new());
            for (&class, letters) in numbers.iter().zip(&atlas.classes) {
                let to = cayley.step(from, class, budget)?;
                let (index, is_new) = indices.insert(to);
                row.push(index);
                if is_new {
                    let letter = alphabet.and_then(|it| it.intersection(letters).most_readable());
                    let letter = letter.or(letters.most_readable());
                    atlas.nodes.push((to, word.iter().copied().chain(letter).collect()));
                }
            }
            atlas.next.push(row);
        }
        Ok(atlas)
    }

    /// The node that a word leads to, if the atlas reaches so far.
    fn node(&self, word: &Word) -> Option<&(u32, Word)> {
        let index = word.iter().try_fold(0, |node: usize, &letter| {
            let class = self.classes.iter().position(|class| class.contains(letter))?;
            Some(self.next.get(node)?[class] as usize)
        });
        self.nodes.get(index?)
    }

    fn word_of(&self, node: u32) -> Option<&Word> {
        self.nodes.iter().find(|it| it.0 == node).map(|it| &it.1)
    }
}

/// One graph over the program's letters, and over all letters.
#[derive(Clone, Default)]
pub(super) struct Atlases {
    within: Atlas,
    whole: Atlas,
}

impl Atlases {
    /// The word that names the node which this word is in.
    fn name<'a>(&'a self, word: &'a Word) -> &'a Word {
        match self.within.node(word).or(self.whole.node(word)) {
            Some((node, first)) => self.within.word_of(*node).unwrap_or(first),
            None => word,
        }
    }
}

impl Trace {
    /// The letters of a class that a string can have.
    fn possible(&self, class: &LetterSet) -> LetterSet {
        match &self.sigma {
            // JavaScript's strings also have marks, such as the end of an array's item.
            Some(sigma) if self.wording != Wording::JavaScript => class.intersection(sigma),
            Some(sigma) if class.len() > 1 && class.intersection(sigma).is_empty() => {
                LetterSet::from_ranges([])
            }
            _ => class.clone(),
        }
    }

    fn chart(&self, cayley: &mut Cayley, budget: &Budget) -> Result<Atlases, Stop> {
        let alphabet = self.alphabet.as_ref();
        let whole = Atlas::new(cayley, &LetterSet::clone, alphabet, budget)?;
        let within = Atlas::new(cayley, &|class| self.possible(class), alphabet, budget)?;
        Ok(Atlases { within, whole })
    }

    fn atlases(&self, graph: Option<PictureId>) -> Option<&Atlases> {
        let Drawing::Cayley(automaton, _, atlases) = &self.drawings[graph?.0 as usize] else {
            return None;
        };
        Some(atlases.get_or_init(|| {
            let budget = allowance();
            let cayley = Cayley::new(automaton, &budget);
            cayley.and_then(|mut cayley| self.chart(&mut cayley, &budget)).unwrap_or_default()
        }))
    }

    /// The word by which the picture names the node that this word is in.
    pub(super) fn node_word(&self, graph: Option<PictureId>, word: &Word) -> Word {
        self.atlases(graph).map_or(word, |atlases| atlases.name(word)).clone()
    }

    /// The name of a word's node in the graph over all letters, if the picture names it otherwise.
    pub(super) fn node_alias(&self, graph: Option<PictureId>, word: &Word) -> Option<String> {
        let atlases = self.atlases(graph)?;
        let alias = atlases.whole.node(word).map_or(word, |node| &node.1);
        (alias != atlases.name(word)).then(|| node_name(alias))
    }

    /// The Cayley graph that a step refers to, or that of any automaton.
    pub fn cayley(&self, id: PictureId) -> Option<CayleyPicture> {
        let budget = allowance();
        let automaton = self.automaton(id)?.uncounted(&budget).ok()?;
        let known = match &self.drawings[id.0 as usize] {
            Drawing::Cayley(_, known, _) => Some(&known[..]),
            _ => None,
        };
        self.draw_cayley(&automaton, known, &budget).ok()
    }

    /// If the nodes are the cases of a split, `known` is what the replacement has to satisfy.
    fn draw_cayley(
        &self,
        automaton: &Automaton,
        known: Option<&[Automaton]>,
        budget: &Budget,
    ) -> Result<CayleyPicture, Stop> {
        let mut cayley = Cayley::new(automaton, budget)?;
        let (Atlases { within, whole }, mut edges) =
            (self.chart(&mut cayley, budget)?, Edges::default());
        for (from, row) in (0..).zip(&within.next) {
            for (&to, letters) in row.iter().zip(&within.classes) {
                if (to as usize) < MOST_NODES {
                    edges.add(from, to, String::new(), letters.ranges());
                }
            }
        }
        let constraints = known.unwrap_or_default().iter().cloned().map(Into::into);
        let mut walk = CayleyWalk::new(cayley, constraints.collect(), budget)?;
        let mut allowed = Set::default();
        let is_pruned = known.is_some_and(|known| !known.is_empty())
            && loop {
                match walk.next(budget) {
                    Ok(Some((node, _))) => _ = allowed.insert(node),
                    ending => break ending.is_ok(),
                }
            };
        let node = |(node, word): &(u32, Word)| CayleyNode {
            name: node_name(word),
            word: word.clone(),
            pairs: walk.cayley.relation(*node).clone(),
            is_ruled_out: is_pruned && !allowed.contains(node),
            is_outside: within.word_of(*node).is_none(),
        };
        let is_cut = within.nodes.len() > MOST_NODES;
        let mut nodes: Vec<CayleyNode> = within.nodes.iter().take(MOST_NODES).map(node).collect();
        if known.is_some() && !is_cut {
            let all = whole.nodes.iter().take(MOST_NODES).map(node);
            nodes.extend(all.filter(|it| it.is_outside && !it.is_ruled_out));
        }
        let sigma = self.sigma.as_ref();
        Ok(CayleyPicture {
            automaton: self.draw_automaton(automaton, &Default::default()),
            nodes,
            edges: edges.labelled(sigma),
            is_cut,
            sigma: sigma.filter(|_| self.wording != Wording::JavaScript).map(show_letters),
        })
    }
}
