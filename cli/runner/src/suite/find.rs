//! Finds the files with checks.

use std::collections::BTreeSet;

use backstitch::InputLanguage;

use crate::host::{Disk, Kind};

const SKIPPED: [&str; 2] = ["node_modules", ".git"];

/// A file to run, or a path with the reason why it gives none.
pub struct Found {
    pub path: String,
    pub problem: Option<String>,
}

/// The files among the paths, and the `*.check.*` files under the folders. Each comes once.
pub fn files(paths: &[String], disk: &dyn Disk) -> Vec<Found> {
    let (mut all, mut seen) = (Vec::new(), BTreeSet::new());
    for path in paths {
        let mut found = match disk.kind(path) {
            Ok(Kind::Folder) => under(path, disk),
            _ => vec![Found { path: path.clone(), problem: None }],
        };
        if found.is_empty() {
            let problem =
                "this folder has no file with a name such as `a.check.js` or `a.check.ts`";
            found.push(Found { path: path.clone(), problem: Some(problem.into()) });
        }
        found
            .retain(|it| seen.insert(disk.real_path(&it.path).unwrap_or_else(|_| it.path.clone())));
        all.append(&mut found);
    }
    all
}

/// In the order of their names.
fn under(top: &str, disk: &dyn Disk) -> Vec<Found> {
    let (mut found, mut seen) = (Vec::new(), BTreeSet::new());
    // Each folder that is still to be read, with the real path of the one that it was found in.
    let mut folders = vec![(top.to_string(), String::new())];
    while let Some((folder, parent)) = folders.pop() {
        let listing = disk.real_path(&folder).and_then(|real| Ok((real, disk.list(&folder)?)));
        let (real, mut names) = match listing {
            Ok((real, names)) => (real.trim_end_matches('/').to_string() + "/", names),
            Err(why) => {
                found.push(Found { path: folder, problem: Some(format!("cannot read it: {why}")) });
                continue;
            }
        };
        // A link to a folder above is a loop, and would also lead out of the one that was asked for.
        if parent.starts_with(&real) || !seen.insert(real.clone()) {
            continue;
        }
        names.sort_unstable();
        for name in names.iter().rev().filter(|name| !SKIPPED.contains(&name.as_str())) {
            let path = match folder.trim_end_matches('/') {
                "." => name.clone(),
                folder => format!("{folder}/{name}"),
            };
            if matches!(disk.kind(&path), Ok(Kind::Folder)) {
                folders.push((path, real.clone()));
            } else if has_checks(name) {
                found.push(Found { path, problem: None });
            }
        }
    }
    found.sort_by(|one, other| one.path.cmp(&other.path));
    found
}

/// A compiler leaves `a.check.js.map` and `a.check.d.ts` beside such a file, and they have none.
fn has_checks(name: &str) -> bool {
    name.contains(".check.")
        && !name.contains(".check.d.")
        && InputLanguage::is_javascript_file(name)
}
