//! The licences of the libraries that a package bundles, gathered from the libraries themselves.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::shell::{command, output};
use crate::site::files_in;

const OPENING: &str = "Backstitch is under the MIT licence or the Apache License 2.0, at your \
    choice. It is compiled with Rust's standard library, which has the same terms, and it bundles \
    the libraries below.\n";

/// Viz.js is a build of these two, and its package holds neither's licence.
const WITHIN_VIZ: &str = "\nViz.js holds Graphviz, under the Eclipse Public License \
    (https://graphviz.org/license/; source at https://graphviz.org/download/source/), and Expat, \
    under the MIT licence (https://libexpat.github.io/).\n";

/// Likewise for the xz decoder.
const WITHIN_XZ: &str = "\nxz-decompress is based on xzwasm, by Steve Sanderson, and holds walloc, \
    (c) 2020 Igalia, S.L., both under the MIT licence, and XZ Embedded, by Lasse Collin and Igor \
    Pavlov, which is in the public domain.\n";

/// Each licence text, with the libraries that carry it.
#[derive(Default)]
struct Notices(BTreeMap<String, Vec<String>>);

/// The notices for a crate's wasm module, and for the page's npm packages if asked.
pub fn gather(package: &str, with_npm: bool) -> Result<String> {
    let mut notices = Notices::default();
    notices.add("Backstitch".into(), Path::new("."))?;
    notices.add_crates(package)?;
    let mut text = String::from(OPENING);
    if with_npm {
        notices.add_npm_packages()?;
        text += WITHIN_VIZ;
        text += WITHIN_XZ;
    }
    for (licence, libraries) in notices.0 {
        text += &format!("\n{0}\n{1}\n{0}\n\n{licence}\n", "=".repeat(80), libraries.join("\n"));
    }
    Ok(text)
}

impl Notices {
    fn add_crates(&mut self, package: &str) -> Result<()> {
        let tree = "cargo tree --target wasm32-unknown-unknown --edges normal,no-proc-macro --prefix none --package";
        let tree = output(command(tree).arg(package)).context("cargo tree failed")?;
        let metadata = "cargo metadata --format-version 1 --filter-platform wasm32-unknown-unknown";
        let metadata: Value = serde_json::from_str(
            &output(&mut command(metadata)).context("cargo metadata failed")?,
        )?;
        for entry in metadata["packages"].as_array().into_iter().flatten() {
            let field = |name: &str| entry[name].as_str().unwrap_or_default();
            let name = format!("{} v{}", field("name"), field("version"));
            if !entry["source"].is_null() && tree.lines().any(|line| line.starts_with(&name)) {
                let dir = Path::new(field("manifest_path")).with_file_name("");
                self.add(format!("{name} ({}) {}", field("license"), field("repository")), &dir)?;
            }
        }
        Ok(())
    }

    fn add_npm_packages(&mut self) -> Result<()> {
        let lock: Value = serde_json::from_slice(&fs::read("package-lock.json")?)?;
        for (dir, entry) in lock["packages"].as_object().into_iter().flatten() {
            if let Some(name) = dir.strip_prefix("node_modules/").filter(|_| entry["dev"] != true) {
                let field = |name: &str| entry[name].as_str().unwrap_or_default();
                self.add(
                    format!("{name} v{} ({})", field("version"), field("license")),
                    Path::new(dir),
                )?;
            }
        }
        Ok(())
    }

    fn add(&mut self, library: String, dir: &Path) -> Result<()> {
        let mut texts = Vec::new();
        for file in files_in(dir)? {
            let name = file.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
            let is_notice =
                ["LICEN", "COPYING", "COPYRIGHT", "NOTICE"].iter().any(|it| name.starts_with(it));
            if is_notice && file.is_file() {
                texts.push(fs::read_to_string(file)?.trim().replace('\r', ""));
            }
        }
        if texts.is_empty() {
            texts.push("These packages name their licence, and include no text of it.".into());
        }
        for text in texts {
            self.0.entry(text).or_default().push(library.clone());
        }
        Ok(())
    }
}
