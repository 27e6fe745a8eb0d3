//! Follows a solve: it tells the page how far that has come, and says when the time is up.

use std::cell::Cell;
use std::rc::Rc;

use backstitch::Budget;
use backstitch::trace::{Observer, Trace};

use crate::protocol::Progress;

const PROGRESS_EVERY_MS: f64 = 100.0;

#[derive(Clone)]
pub struct Watch {
    /// The time in milliseconds.
    now: fn() -> f64,
    on_progress: fn(Progress),
    start: f64,
    progress: Rc<Cell<Progress>>,
}

impl Watch {
    pub fn start(now: fn() -> f64, on_progress: fn(Progress)) -> Self {
        Self { now, on_progress, start: now(), progress: Rc::default() }
    }

    /// A budget that ends after so many seconds or steps. It reports whenever it looks at the clock,
    /// unless it has just done so.
    pub fn budget(&self, seconds: u32, stop_after: Option<usize>) -> Budget {
        let Self { now, on_progress, start, progress } = self.clone();
        let deadline = start + f64::from(seconds) * 1000.0;
        let next_report = Cell::new(start + PROGRESS_EVERY_MS);
        Budget::until(move || {
            let time = now();
            if time >= next_report.get() {
                next_report.set(time + PROGRESS_EVERY_MS);
                on_progress(progress.get());
            }
            time >= deadline || stop_after.is_some_and(|count| progress.get().steps >= count.max(1))
        })
    }

    pub fn note(&self, change: impl FnOnce(&mut Progress)) {
        let mut progress = self.progress.get();
        change(&mut progress);
        self.progress.set(progress);
    }
}

impl Observer for Watch {
    fn on_step(&mut self, trace: &Trace) {
        self.note(|it| it.steps = trace.len());
    }

    /// After a quick search the whole report is about to follow, so only a slow one says so at once.
    fn on_unsat(&mut self) {
        self.note(|it| it.is_unsat = true);
        if (self.now)() >= self.start + PROGRESS_EVERY_MS {
            (self.on_progress)(self.progress.get());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;
    use crate::engine::Engine;
    use crate::model::document::Document;

    thread_local! {
        static TIME: Cell<f64> = const { Cell::new(0.0) };
        static HEARD: RefCell<Vec<Progress>> = const { RefCell::new(Vec::new()) };
    }

    fn slow_clock() -> f64 {
        TIME.replace(TIME.get() + PROGRESS_EVERY_MS)
    }

    fn hears_unsat_early(now: fn() -> f64, text: &str) -> bool {
        let hear = |progress| HEARD.with_borrow_mut(|heard| heard.push(progress));
        Engine::new(now, hear).solve(&Document::new(text), None);
        HEARD.take().iter().any(|progress| progress.is_unsat)
    }

    #[test]
    fn only_a_slow_unsat_is_told_before_its_report() {
        let odd = "y := x + x\nassert y in /(aa)*a/";
        assert!(hears_unsat_early(slow_clock, odd));
        assert!(!hears_unsat_early(|| 0.0, odd));
        assert!(!hears_unsat_early(slow_clock, "y := x + x\nassert y in /(aa)+/"));
    }

    /// The questions about one round and about two are `unsat`, and only the third has a model.
    #[test]
    fn a_loop_whose_first_rounds_hold_is_not_told_as_unsat() {
        let text = "function check(x) {
            let rounds = 0;
            while (x.startsWith('a')) { x = x.slice(1); rounds++; }
            assert(rounds < 3);
        }";
        assert!(!hears_unsat_early(slow_clock, text));
        let report = crate::engine::tests::report_of(&Document::new(text));
        assert_eq!(report.outcome.unwrap().verdict.status(), "sat");
    }
}
