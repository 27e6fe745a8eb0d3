//! Backstitch against Z3 and cvc5, file by file.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use anyhow::Result;

use super::Bench;
use super::report::{geometric_mean, machine, median, megabytes, ratio, table, time};
use super::suite::{Case, Suite};
use crate::solvers::{Ours, PEERS, Peer, Reply, Verdict, python, tokens};

/// Older spellings, which the peers no longer read.
const OLD_NAMES: [(&str, &str); 7] = [
    ("str.in.re", "str.in_re"),
    ("str.to.re", "str.to_re"),
    ("str.to.int", "str.to_int"),
    ("int.to.str", "str.from_int"),
    ("str.replaceall", "str.replace_all"),
    ("re.nostr", "re.none"),
    ("re.complement", "re.comp"),
];

struct Row<'a> {
    case: &'a Case,
    ours: Reply,
    /// Each peer's verdict and time. It is empty for the path language.
    theirs: Vec<(Verdict, f64)>,
}

pub struct Race<'a> {
    limit: f64,
    /// Each peer's name and version.
    peers: Vec<String>,
    /// The time to start, answer an empty problem and exit.
    start_up: f64,
    reused_misses: bool,
    suites: Vec<(&'a str, Vec<Row<'a>>)>,
}

pub fn run<'a>(bench: &Bench, ours: &Ours, suites: &'a [Suite], folder: &Path) -> Result<Race<'a>> {
    let mut peers = Vec::new();
    if !bench.no_peers {
        let python = python()?;
        for name in PEERS {
            peers.push(Peer::new(&python, name, ours.limit, true)?);
        }
    }
    let path = folder.join("misses.txt");
    let misses = fs::read_to_string(&path).ok().filter(|_| bench.reuse_misses).unwrap_or_default();
    let misses: HashSet<&str> = misses.lines().collect();
    let mut new_misses = File::options().create(true).append(true).open(path)?;

    let limit = ours.limit.as_secs_f64();
    let mut race = Race {
        limit,
        peers: peers.iter().map(|peer| format!("{} {}", peer.name, peer.version)).collect(),
        start_up: start_up(ours, folder)?,
        reused_misses: !misses.is_empty(),
        suites: Vec::new(),
    };
    for suite in suites {
        eprintln!("{}: {} files", suite.name, suite.cases.len());
        let mut rows = Vec::new();
        for case in &suite.cases {
            // Reading it first also keeps the disk out of our time, as it is out of the peers'.
            let text = fs::read(&case.path)?;
            let mut row = Row { case, ours: ours.solve(&case.path)?, theirs: Vec::new() };
            let is_smt = case.path.extension().is_some_and(|extension| extension == "smt2");
            for peer in peers.iter_mut().filter(|_| is_smt) {
                let key = format!("{} {} {limit} {}", peer.name, peer.version, case.name);
                if misses.contains(&*key) {
                    row.theirs.push((Verdict::Unknown, limit));
                    continue;
                }
                let reply = peer.solve(&for_peers(&String::from_utf8_lossy(&text)))?;
                let in_time = reply.seconds < limit;
                if !in_time {
                    writeln!(new_misses, "{key}")?;
                }
                row.theirs
                    .push((if in_time { reply.verdict } else { Verdict::Unknown }, reply.seconds));
            }
            rows.push(row);
        }
        race.suites.push((&suite.name, rows));
    }
    Ok(race)
}

fn start_up(ours: &Ours, folder: &Path) -> Result<f64> {
    let file = folder.join("empty.smt2");
    fs::write(&file, "(check-sat)")?;
    Ok(median((0..101).map(|_| Ok(ours.solve(&file)?.seconds)).collect::<Result<_>>()?))
}

/// The script up to its first check, in today's spelling and without its settings.
fn for_peers(script: &str) -> String {
    let mut kept = String::new();
    let (mut command, mut depth) = (Vec::new(), 0);
    for token in tokens(script) {
        depth += i32::from(token == "(") - i32::from(token == ")");
        command.push(OLD_NAMES.iter().find(|name| name.0 == token).map_or(token, |name| name.1));
        if depth > 0 {
            continue;
        }
        let name = command.get(1).copied().unwrap_or_default();
        if !name.starts_with("set-") {
            kept += &command.join(" ");
        }
        if name.starts_with("check-sat") {
            break;
        }
        command.clear();
    }
    kept
}

impl Row<'_> {
    fn fault(&self) -> Option<String> {
        let ours = self.ours.verdict;
        let by_peers = || self.theirs.iter().map(|reply| reply.0);
        let is_outvoted = !self.case.expected.is_answer()
            && by_peers().any(|theirs| theirs.contradicts(ours))
            && by_peers().all(|theirs| theirs != ours);
        let is_wrong = ours.contradicts(self.case.expected) || is_outvoted;
        let wrong = if is_wrong { "wrong " } else { "" };
        (is_wrong || ours >= Verdict::Crash).then(|| format!("{wrong}{ours}: {}", self.case.name))
    }

    fn is_solved(&self) -> bool {
        self.ours.verdict.is_answer() && self.fault().is_none()
    }

    /// A peer's time, if it gave an answer that is not known to be wrong.
    fn peer_time(&self, peer: usize) -> Option<f64> {
        let &(verdict, seconds) = self.theirs.get(peer)?;
        (verdict.is_answer() && !verdict.contradicts(self.case.expected)).then_some(seconds)
    }
}

impl Race<'_> {
    fn all(&self) -> impl Iterator<Item = &Row<'_>> + Clone {
        self.suites.iter().flat_map(|(_, rows)| rows)
    }

    pub fn faults(&self) -> Vec<String> {
        self.all().filter_map(Row::fault).collect()
    }

    /// One line for each file: its name, our verdict, time and memory, then the peers' results.
    pub fn rows(&self) -> String {
        let line = |Row { case, ours, theirs }: &Row| {
            let theirs: String = theirs.iter().map(|(v, t)| format!("\t{v}\t{t:.4}")).collect();
            format!(
                "{}\t{}\t{:.4}\t{}{theirs}\n",
                case.name, ours.verdict, ours.seconds, ours.memory
            )
        };
        self.all().map(line).collect()
    }

    /// Each solver's name and its times on the files that it solved, of those that all can read.
    pub fn solved_times(&self) -> Vec<(&str, Vec<f64>)> {
        let rows = self.all().filter(|row| row.theirs.len() == self.peers.len());
        let ours = rows.clone().filter(|row| row.is_solved()).map(|row| row.ours.seconds);
        let theirs = self.peers.iter().enumerate().map(|(peer, name)| {
            (name.as_str(), rows.clone().filter_map(|row| row.peer_time(peer)).collect())
        });
        std::iter::once(("Backstitch", ours.collect())).chain(theirs).collect()
    }

    fn speed_up(&self, rows: &[Row], peer: usize) -> Option<f64> {
        let ours = |row: &Row| if row.is_solved() { row.ours.seconds } else { self.limit };
        geometric_mean(rows.iter().filter_map(|row| Some(row.peer_time(peer)? / ours(row))))
    }

    pub fn summary(&self) -> String {
        let names = &PEERS[..self.peers.len()];
        let mut header: Vec<String> = ["Suite", "Files", "Solved"].map(String::from).into();
        header.extend(names.iter().map(|name| format!("{name} solved")));
        header.extend(names.iter().map(|name| format!("Speed-up over {name}")));
        header.extend(["Median time", "Peak memory"].map(String::from));

        let (mut lines, mut losses) = (Vec::new(), Vec::new());
        for (suite, rows) in &self.suites {
            let solved = || rows.iter().filter(|row| row.is_solved());
            let count = solved().count();
            let mut line = vec![format!("`{suite}`"), rows.len().to_string(), count.to_string()];
            let mut speed_ups = Vec::new();
            for (peer, name) in names.iter().enumerate() {
                let theirs = rows.iter().filter_map(|row| row.peer_time(peer)).count();
                let speed_up = self.speed_up(rows, peer);
                line.push(speed_up.map_or("".into(), |_| theirs.to_string()));
                speed_ups.push(speed_up.map_or("".into(), ratio));
                if theirs > count {
                    losses.push(format!("- `{suite}`: {name} solves {} more.\n", theirs - count));
                }
                if speed_up.is_some_and(|speed_up| speed_up < 1.0) {
                    losses.push(format!("- `{suite}`: {name} is faster.\n"));
                }
            }
            line.extend(speed_ups);
            line.push(time(median(rows.iter().map(|row| row.ours.seconds).collect())));
            line.push(megabytes(solved().map(|row| row.ours.memory).max().unwrap_or(0)));
            lines.push(line);
        }

        let mut text = table(&header, &lines);
        text += &format!("\nMachine: {}. Limit: {} s a file.\n", machine(), self.limit);
        text += &format!("Start-up, which every time of ours includes: {}.\n", time(self.start_up));
        text += &format!("Wrong answers, crashes and hangs: {}.\n", self.faults().len());
        if !self.peers.is_empty() {
            text += &format!("Peers: {}.\n", self.peers.join(" and "));
        }
        if self.reused_misses {
            text += "The files on which a peer runs out of time are from an earlier run.\n";
        }
        if !losses.is_empty() {
            text += &format!("\nWhere Backstitch loses:\n\n{}", losses.concat());
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn peers_get_the_first_check_in_new_names() {
        let script = "(set-logic S)(assert (str.in.re \"str.in.re\" r)); c\n(check-sat)(exit)";
        assert_eq!(for_peers(script), "( assert ( str.in_re \"str.in.re\" r ) )( check-sat )");
    }
}
