//! Finding the files to measure.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::solvers::Verdict;

pub struct Suite {
    pub name: String,
    pub cases: Vec<Case>,
}

pub struct Case {
    pub path: PathBuf,
    /// The suite's name and the path within it.
    pub name: String,
    /// From the suite's `expected.tsv`, which has a file's name and its answer on each line.
    pub expected: Verdict,
}

pub fn find(folders: &[PathBuf], every: usize) -> Result<Vec<Suite>> {
    let mut suites = Vec::new();
    for folder in folders {
        let mut roots = entries(folder)?;
        if roots.iter().any(|entry| is_script(entry) || entry.ends_with("expected.tsv")) {
            roots = vec![folder.clone()];
        }
        let before = suites.len();
        for root in roots.iter().filter(|root| root.is_dir()) {
            suites.extend(Some(read(root, every)?).filter(|suite| !suite.cases.is_empty()));
        }
        ensure!(suites.len() > before, "{} holds no .smt2 or .sl file", folder.display());
    }
    Ok(suites)
}

fn read(root: &Path, every: usize) -> Result<Suite> {
    let name = root.file_name().unwrap_or_default().display().to_string();
    let table = fs::read_to_string(root.join("expected.tsv")).unwrap_or_default();
    let expected: HashMap<_, _> = table.lines().filter_map(|line| line.split_once('\t')).collect();
    let case = |path: PathBuf| {
        let within = path.strip_prefix(root).unwrap_or(&path).display().to_string();
        let expected = expected.get(&*within).map_or(Verdict::Unknown, |text| Verdict::of(text));
        Case { name: format!("{name}/{within}"), path, expected }
    };
    let cases = scripts(root)?.into_iter().step_by(every).map(case).collect();
    Ok(Suite { name, cases })
}

fn scripts(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in entries(folder)? {
        if entry.is_dir() {
            found.extend(scripts(&entry)?);
        } else if is_script(&entry) {
            found.push(entry);
        }
    }
    Ok(found)
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries =
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn is_script(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "smt2" || extension == "sl")
}
