//! The JSON that rustdoc writes for the solver's crates, with links that lead from one to another.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::shell::{command, output, run};

/// Each crate's JSON, by the crate's name.
pub struct Docs(BTreeMap<String, Value>);

/// A module, a type, a function, a field or the like.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    /// The JSON of the item's crate, in which its links are looked up.
    home: &'a Value,
    pub json: &'a Value,
}

impl Docs {
    /// Documents the crates in a workspace's `solver/`.
    pub fn of(workspace: &Path, target: &Path) -> Result<Self> {
        let solver = workspace.join("solver").canonicalize()?;
        let metadata =
            output(command("cargo metadata --no-deps --format-version 1").current_dir(workspace));
        let metadata: Value = serde_json::from_str(&metadata.context("cargo metadata failed")?)?;
        let is_in_solver = |package: &&Value| {
            let manifest = Path::new(text(&package["manifest_path"])).canonicalize();
            manifest.is_ok_and(|it| it.starts_with(&solver))
        };
        let packages = list(&metadata["packages"]).iter().filter(is_in_solver);
        let packages: Vec<&str> = packages.map(|package| text(&package["name"])).collect();

        if target.join("doc").exists() {
            fs::remove_dir_all(target.join("doc"))?;
        }
        // This format is unstable, but both sides of a comparison come from one rustdoc.
        run(command("cargo doc --no-deps --lib --features backstitch/serde --target-dir")
            .arg(target)
            .args(packages.iter().map(|name| format!("--package={name}")))
            .env("RUSTC_BOOTSTRAP", "1")
            .env("RUSTDOCFLAGS", "-Zunstable-options --output-format=json --cap-lints=allow")
            .current_dir(workspace))?;
        let mut crates = BTreeMap::new();
        for name in packages.iter().map(|name| name.replace('-', "_")) {
            let json = fs::read(target.join(format!("doc/{name}.json")))?;
            crates.insert(name, serde_json::from_slice(&json)?);
        }
        Ok(Self(crates))
    }

    /// The top module of the crate that users name.
    pub fn root(&self) -> Option<Item<'_>> {
        let home = self.0.get("backstitch")?;
        Some(Item { home, json: home["index"].get(home["root"].to_string())? })
    }

    /// What a link in an item leads to, unless that is hidden, or in a crate that is not ours.
    pub fn follow<'a>(&'a self, from: Item<'a>, id: &Value) -> Option<Item<'a>> {
        if let Some(json) = from.home["index"].get(id.to_string()) {
            return Some(Item { home: from.home, json });
        }
        // Each crate numbers items in its own way, but all agree on where an item is defined.
        let wanted = from.definition(id);
        let home = self.0.get(wanted["path"][0].as_str()?)?;
        let is_wanted = |it: &Value| it["path"] == wanted["path"] && it["kind"] == wanted["kind"];
        let (id, _) = home["paths"].as_object()?.iter().find(|(_, it)| is_wanted(it))?;
        Some(Item { home, json: home["index"].get(id)? })
    }

    /// What a list of links leads to.
    pub fn follow_all<'a>(&'a self, from: Item<'a>, ids: &Value) -> Vec<Item<'a>> {
        list(ids).iter().filter_map(|id| self.follow(from, id)).collect()
    }
}

impl<'a> Item<'a> {
    pub fn name(self) -> &'a str {
        text(&self.json["name"])
    }

    /// The item's kind, such as `struct`, and the details of that kind.
    pub fn kind(self) -> (&'a str, &'a Value) {
        let entry = self.json["inner"].as_object().and_then(|inner| inner.iter().next());
        entry.map_or(("", &Value::Null), |(kind, details)| (kind, details))
    }

    pub fn is_non_exhaustive(self) -> bool {
        self.json["attrs"].to_string().contains("non_exhaustive")
    }

    pub fn is(self, other: Self) -> bool {
        std::ptr::eq(self.json, other.json)
    }

    /// The `path` and the `kind` of what a link in this item leads to.
    pub fn definition(self, id: &Value) -> &'a Value {
        &self.home["paths"][id.to_string()]
    }
}

pub fn list(json: &Value) -> &[Value] {
    json.as_array().map_or(&[], Vec::as_slice)
}

pub fn text(json: &Value) -> &str {
    json.as_str().unwrap_or_default()
}
