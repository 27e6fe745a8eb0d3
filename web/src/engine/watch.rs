//! Follows a solve: it tells the page how far that has come, and says when the time is up.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use backstitch::Budget;
use backstitch::trace::{Observer, Trace};

use crate::protocol::{Bulletin, Preview, Progress};

const PROGRESS_EVERY_MS: f64 = 100.0;
/// The most steps of a preview.
const PREVIEWED: usize = 30;

#[derive(Clone)]
pub struct Watch {
    /// The time in milliseconds.
    now: fn() -> f64,
    on_progress: fn(Bulletin),
    start: f64,
    progress: Rc<Cell<Progress>>,
    preview: Rc<RefCell<Preview>>,
    /// How many steps the last preview that was sent had.
    previewed: Rc<Cell<Option<usize>>>,
}

impl Watch {
    pub fn start(now: fn() -> f64, on_progress: fn(Bulletin)) -> Self {
        let (progress, preview, previewed) = Default::default();
        Self { now, on_progress, start: now(), progress, preview, previewed }
    }

    /// A budget that ends after so many seconds or steps. It reports whenever it looks at the clock,
    /// unless it has just done so.
    pub fn budget(&self, seconds: u32, stop_after: Option<usize>) -> Budget {
        let (watch, Self { now, start, progress, .. }) = (self.clone(), self.clone());
        let deadline = start + f64::from(seconds) * 1000.0;
        let next_report = Cell::new(start + PROGRESS_EVERY_MS);
        Budget::until(move || {
            let time = now();
            if time >= next_report.get() {
                next_report.set(time + PROGRESS_EVERY_MS);
                watch.report();
            }
            time >= deadline || stop_after.is_some_and(|count| progress.get().steps >= count.max(1))
        })
    }

    fn report(&self) {
        let preview = self.preview.borrow();
        if self.previewed.replace(Some(preview.rows.len())) != Some(preview.rows.len()) {
            (self.on_progress)(Bulletin::Preview(preview.clone().into()));
        }
        (self.on_progress)(Bulletin::Progress(self.progress.get()));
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
        let mut preview = self.preview.borrow_mut();
        if preview.rows.is_empty() {
            preview.dependencies = trace.dependencies(0);
        }
        let new = preview.rows.len()..trace.len().min(PREVIEWED);
        preview.rows.extend(new.filter_map(|index| super::row(trace, index, false)));
    }

    /// After a quick search the whole report is about to follow, so only a slow one says so at once.
    fn on_unsat(&mut self) {
        self.note(|it| it.is_unsat = true);
        if (self.now)() >= self.start + PROGRESS_EVERY_MS {
            self.report();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::tests::{engine, report_of};
    use crate::protocol::document::Document;

    thread_local! {
        static TIME: Cell<f64> = const { Cell::new(0.0) };
        static HEARD: RefCell<Vec<Bulletin>> = const { RefCell::new(Vec::new()) };
    }

    fn slow_clock() -> f64 {
        TIME.replace(TIME.get() + PROGRESS_EVERY_MS)
    }

    fn heard(now: fn() -> f64, text: &str) -> Vec<Bulletin> {
        let hear = |bulletin| HEARD.with_borrow_mut(|heard| heard.push(bulletin));
        engine(now, hear).solve(&Document::new(text), None).unwrap();
        HEARD.take()
    }

    fn hears_unsat_early(now: fn() -> f64, text: &str) -> bool {
        heard(now, text).iter().any(|it| matches!(it, Bulletin::Progress(it) if it.is_unsat))
    }

    #[test]
    fn only_a_slow_solve_sends_its_first_steps_ahead() {
        let text = "y := x + x\nassert y in /(aa)*a/";
        assert_eq!(heard(|| 0.0, text), []);
        let previews = heard(slow_clock, text).into_iter();
        let last = previews
            .rev()
            .find_map(|it| if let Bulletin::Preview(it) = it { Some(it) } else { None });
        let (last, report) = (last.unwrap(), report_of(&Document::new(text)));
        assert!(last.rows.len() > 1 && report.rows.starts_with(&last.rows));
        assert_eq!(last.dependencies[0].variable, "y");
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
        let report = report_of(&Document::new(text));
        assert_eq!(report.outcome.unwrap().verdict.status(), "sat");
    }
}
