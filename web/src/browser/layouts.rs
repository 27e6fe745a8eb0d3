//! Layouts from Graphviz's worker, remembered by the shape of the graph.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use wasm_bindgen_futures::spawn_local;
use yew::Callback;

use super::host;
use crate::graph::layout::{Laid, Layout, Unlaid, request};
use crate::graph::{Graph, labels};

const REMEMBERED: usize = 400;

#[derive(Default)]
struct Layouts {
    /// Graphviz's answers, by what it was asked.
    done: BTreeMap<String, Option<Layout>>,
    /// The same with their labels placed, by the request and what else those must keep clear of.
    placed: BTreeMap<String, Rc<Layout>>,
    /// Graphs to lay out, with whom to wake. The last is served first, so that the step on screen
    /// does not wait for those that a scrubber passed over.
    queue: Vec<(String, Graph, Vec<Callback<()>>)>,
    is_working: bool,
}

thread_local! {
    static LAYOUTS: RefCell<Layouts> = RefCell::default();
}

/// A graph's layout. If that is pending, `wake` is called when it no longer is.
pub fn get(graph: &Graph, wake: &Callback<()>) -> Laid {
    let key = request(graph);
    LAYOUTS.with_borrow_mut(|layouts| {
        if let Some(layout) = layouts.done.get(&key) {
            let layout = layout.as_ref().ok_or(Unlaid::Failed)?;
            let placed = layouts.placed.entry(key + &labels::surroundings(graph));
            return Ok(placed
                .or_insert_with(|| labels::place(graph, layout.clone()).into())
                .clone());
        }
        let queued = layouts.queue.iter().position(|job| job.0 == key);
        let mut job =
            queued.map_or_else(|| (key, graph.clone(), Vec::new()), |at| layouts.queue.remove(at));
        job.2.push(wake.clone());
        layouts.queue.push(job);
        if !std::mem::replace(&mut layouts.is_working, true) {
            spawn_local(work());
        }
        Err(Unlaid::Pending)
    })
}

async fn work() {
    while let Some((key, graph, _)) = LAYOUTS.with_borrow(|layouts| layouts.queue.last().cloned()) {
        let plain = host::lay_out(&key).await.ok().and_then(|plain| plain.as_string());
        let layout = plain.and_then(|plain| Layout::read(&graph, &plain));
        let waiting = LAYOUTS.with_borrow_mut(|Layouts { done, placed, queue, .. }| {
            // One answer may be placed in many shapes, and those can be made again without waiting.
            if done.len().max(placed.len()) >= REMEMBERED {
                placed.clear();
            }
            if done.len() >= REMEMBERED {
                done.clear();
            }
            let at = queue.iter().position(|job| job.0 == key);
            done.insert(key, layout);
            at.map(|at| queue.remove(at).2)
        });
        waiting.into_iter().flatten().for_each(|wake| wake.emit(()));
    }
    LAYOUTS.with_borrow_mut(|layouts| layouts.is_working = false);
}
