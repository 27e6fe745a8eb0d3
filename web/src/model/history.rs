//! The address, Back and a reload.
//!
//! Whatever the user opens gets an entry in the browser's history. When the tab leaves an entry, it
//! stores a [`Visit`] under that entry's number, and it shows that visit when it comes back.
//!
//! The address has no fragment, or else the link to what is on screen. It gains one from a link or from
//! Share, follows each step from then on, and loses it when the user writes or opens something else.

use std::rc::Rc;

use super::examples::EXAMPLES;
use super::opening::OPENING;
use super::snapshot::{LessonSource, Snapshot};
use super::state::State;
use super::tab::HistoryEntry;
use super::visit::{Visit, pack, unpack};
use super::window::{Dialog, Notice};
use super::work::Keeping;
use super::{drafts, link};

/// Followed by an entry's number, in the tab's own storage.
const VISIT: &str = "backstitch.visit.";
/// Browsers keep 50 or 100 entries.
const MOST_VISITS: usize = 100;
/// A tab has about 5 MB of storage. A visit that is longer than this does not push others out.
const MOST_BYTES: usize = 2_000_000;
/// The link to a longer program is not worth packing again at every step.
const MOST_FOLLOWED: usize = 100_000;

/// What happens to a tab.
#[derive(Clone, Copy, Debug)]
pub enum TabEvent {
    /// The page has loaded, or has come to another entry by a link, by Back or by Forward.
    Arrived,
    /// It is out of sight, and a phone may now end it without notice.
    Hidden,
    Closed,
    /// It is in sight again. Back can bring even a closed page to life.
    Shown,
}

#[derive(Clone, Debug, Default)]
pub struct History {
    /// The number of the entry that the screen belongs to. It is 0 before the first.
    number: u64,
    link: Option<Rc<Link>>,
    /// The tab's storage has these too, for a reload, unless it is blocked or they are too long.
    left: Vec<Rc<Left>>,
    pub(super) is_closed: bool,
}

/// An entry, as it was when the tab left it.
#[derive(Clone, Debug)]
struct Left {
    number: u64,
    visit: Visit,
    /// Whether its address was a link to it.
    is_linked: bool,
}

/// The fragment of the address, and the screen that it was put there for.
#[derive(Debug)]
struct Link {
    fragment: String,
    shown: Snapshot,
}

impl State {
    pub(super) fn handle(&mut self, event: TabEvent) {
        match event {
            TabEvent::Arrived if self.tab.entry() == self.entry() => {}
            TabEvent::Arrived => self.arrive(),
            TabEvent::Hidden | TabEvent::Closed => {
                self.remember();
                self.undo.store(self.tab.session());
                self.history.is_closed |= matches!(event, TabEvent::Closed);
            }
            TabEvent::Shown => self.history.is_closed = false,
        }
    }

    fn arrive(&mut self) {
        let HistoryEntry { number, fragment } = self.tab.entry();
        let is_loading = self.history.number == 0;
        let linked = (!fragment.is_empty()).then(|| link::decode(&fragment));
        let is_link = matches!(linked, Some(Ok(_)));
        // A link that could not be read when we were last here may open now, after an upgrade.
        let remembered =
            number.and_then(|it| self.recall(it)).filter(|it| it.is_linked || !is_link);
        if is_loading {
            self.undo.load(self.tab.session());
        } else {
            self.remember();
            if remembered.is_some() || is_link {
                self.before(OPENING);
            }
        }
        self.history.number = number.unwrap_or_else(|| self.next_number());
        let has_link = linked.is_some() || remembered.as_ref().is_some_and(|it| it.is_linked);
        let broken = linked.as_ref().and_then(|it| it.as_ref().err().copied());
        match (remembered, linked) {
            (Some(Left { visit, .. }), _) if is_loading => self.come_back(visit),
            (Some(Left { visit, .. }), _) => self.come_back(self.with_grown_lesson(visit)),
            (None, Some(Ok(snapshot))) => self.open_link(snapshot),
            _ if is_loading => self.open_the_latest(),
            _ => {}
        }
        if let Some(broken) = broken {
            self.window.notice = Some(Notice::Problem(broken.to_string()));
        }
        // A broken link stays for now, since its reader may be told to reload.
        let shown = link::decode(&fragment).unwrap_or_else(|_| self.snapshot());
        self.history.link = has_link.then(|| Link { fragment, shown }.into());
        self.tab.replace_entry(self.entry());
    }

    fn open_link(&mut self, snapshot: Snapshot) {
        (self.course, self.place.is_hiding) = (None, false);
        self.open(snapshot.clone());
        self.window.dialog = self.hand_in().map(|_| Dialog::HandIn);
        // An author who follows the link to their own lesson is its author there too.
        if let Some((LessonSource::Text(text), _)) = snapshot.lesson {
            self.recognise(&text);
        }
    }

    /// Opens the draft that was changed last, or on a first visit the first example.
    fn open_the_latest(&mut self) {
        match drafts::list(self.tab.local()).first() {
            Some(draft) => {
                self.open(draft.snapshot.clone());
                self.take_up(draft, false);
            }
            None => self.open(Snapshot::of(EXAMPLES[0].text)),
        }
    }

    /// Returns to a visit whose drafts may have changed since.
    fn come_back(&mut self, mut visit: Visit) {
        // An older text of a program is shown as it was. An edit to it starts a new draft.
        visit.program_keeping.draft.take_if(|seen| self.as_last_seen(seen).is_none());
        self.return_to(visit);
        (self.window.dialog, self.window.notice) = (None, None);
    }

    /// The user's own lesson grows over many entries, so Back shows it as it now is.
    fn with_grown_lesson(&self, mut visit: Visit) -> Visit {
        // Answers that were handed in belong to the pages as they were.
        let name = visit.lesson_keeping.name().filter(|_| visit.snapshot.hand_in.is_none());
        let Some(name) = name else { return visit };
        let in_hand = self.course.clone().filter(|course| course.keeping.name() == Some(name));
        let latest = in_hand.map(|course| (course.source, course.keeping)).or_else(|| {
            let draft = drafts::load(self.tab.local(), name)?;
            Some((LessonSource::Text(draft.lesson()?.clone()), Keeping::of(&draft, true)))
        });
        if let Some((latest, (source, _))) = latest.zip(visit.snapshot.lesson.as_mut()) {
            (*source, visit.lesson_keeping) = latest;
            visit.lesson = None;
        }
        visit
    }

    /// Starts a new entry, so that Back leads to what is on screen now.
    pub(super) fn push_entry(&mut self) {
        self.remember();
        (self.history.number, self.history.link) = (self.next_number(), None);
        self.tab.push_entry(self.entry());
    }

    fn next_number(&self) -> u64 {
        self.tab.now().max(self.history.number + 1)
    }

    fn entry(&self) -> HistoryEntry {
        let fragment = self.history.link.as_ref().map(|link| link.fragment.clone());
        HistoryEntry { number: Some(self.history.number), fragment: fragment.unwrap_or_default() }
    }

    /// Keeps what is on screen as the visit of the entry in hand.
    fn remember(&mut self) {
        let (number, visit) = (self.history.number, self.visit());
        let is_linked = link::decode(&self.entry().fragment).is_ok();
        let value = pack(&[&visit.write(), if is_linked { "link" } else { "" }]);
        let left = &mut self.history.left;
        left.retain(|it| it.number != number);
        left.drain(..left.len().saturating_sub(MOST_VISITS));
        left.push(Left { number, visit, is_linked }.into());

        self.outdate_visit();
        let session = self.tab.session();
        let mut others = session.numbers(VISIT).into_iter();
        // Asking this stores the visit, if it fits.
        let needs_room = || !session.set(&key(number), &value) && value.len() < MOST_BYTES;
        while (others.len() >= MOST_VISITS || needs_room())
            && let Some(oldest) = others.next()
        {
            session.remove(&key(oldest));
        }
    }

    /// Removes the stored visit of the entry in hand. If the tab now crashes, it comes back with the
    /// newest draft, and not with an older text.
    pub(super) fn outdate_visit(&self) {
        self.tab.session().remove(&key(self.history.number));
    }

    fn recall(&self, number: u64) -> Option<Left> {
        if let Some(left) = self.history.left.iter().find(|it| it.number == number) {
            return Some(Left::clone(left));
        }
        let stored = self.tab.session().get(&key(number))?;
        let [visit, link] = unpack(&stored)[..] else { return None };
        Some(Left { number, visit: Visit::parse(visit)?, is_linked: !link.is_empty() })
    }

    /// Puts the link to what is on screen in the address.
    pub(super) fn set_link(&mut self, fragment: String) {
        self.history.link = Some(Link { fragment, shown: self.snapshot() }.into());
    }

    pub(super) fn drop_link(&mut self) {
        self.history.link = None;
    }

    /// Keeps the address true of the screen.
    pub(super) fn update_address(&mut self) {
        let is_stale = |link: &Rc<Link>| link.fragment.is_empty() || !self.shows(&link.shown);
        if self.history.link.as_ref().is_some_and(is_stale) {
            let is_short = self.document.size() <= MOST_FOLLOWED;
            let fragment = is_short.then(|| self.tab.write_link(&self.snapshot()));
            self.set_link(fragment.flatten().unwrap_or_default());
        }
        // Under another number, the browser has moved on and is about to tell us.
        let (actual, wanted) = (self.tab.entry(), self.entry());
        let is_ours = match actual.number {
            Some(number) => number == self.history.number,
            None => actual.fragment == wanted.fragment,
        };
        if actual != wanted && is_ours {
            self.tab.replace_entry(wanted);
        }
    }

    /// Whether a snapshot opens as what is on screen. It may have another name for the same step.
    fn shows(&self, snapshot: &Snapshot) -> bool {
        let mut own = self.snapshot();
        let step = self.current().map(|report| snapshot.target().find(&report.rows).unwrap_or(0));
        if step == Some(self.place.step) {
            (own.step, own.at) = (snapshot.step, snapshot.at.clone());
        }
        own == *snapshot
    }
}

fn key(number: u64) -> String {
    format!("{VISIT}{number}")
}
