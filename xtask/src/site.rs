//! Assembling `dist/`.
//!
//! Everything but `index.html` and the service worker goes into `assets/RELEASE/`, where RELEASE
//! is a hash of the contents. No cache can then mix the files of two releases.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use anyhow::Result;
use wasm_bindgen_cli_support::Bindgen;

use crate::shell::{announce, npm_tool, run};
use crate::wasm::{self, Profile};
use crate::{install, notices};

pub const DIST: &str = "dist";
const BINDINGS: &str = "target/site/bindings";
const ASSETS: &str = "target/site/assets";
const ESBUILD: &str =
    "esbuild --bundle --minify --target=es2022 --charset=utf8 --log-level=warning";

const FOR_SPEED: &str = "wasm-opt -O3";
/// The passes left out shorten the module, but lengthen it once gzipped, by about 15 kB.
const FOR_SIZE: &str = "wasm-opt -Oz --skip-pass=inlining-optimizing \
    --skip-pass=reorder-functions --skip-pass=merge-similar-functions";

/// Builds the site.
pub fn build(profile: Profile) -> Result<()> {
    install::npm_packages()?;
    let module = wasm::build("backstitch-web", profile)?;
    announce("Bundling the site");
    empty_dir(ASSETS)?;
    bind(&module, profile, BINDINGS, ASSETS)?;
    bundle()?;
    fs::write(format!("{ASSETS}/notices.txt"), notices::gather("backstitch-web", true)?)?;
    publish()?;
    announce("The site is in dist/");
    Ok(())
}

/// Writes a module's JavaScript bindings to one directory, and `backstitch.wasm` to another.
pub fn bind(module: &Path, profile: Profile, bindings: &str, out: &str) -> Result<()> {
    let is_release = profile != Profile::Quick;
    Bindgen::new()
        .input_path(module)
        .out_name("backstitch")
        .web(true)?
        .omit_default_module_path(true)
        .remove_name_section(is_release)
        .remove_producers_section(true)
        .generate(bindings)?;
    let bound = format!("{bindings}/backstitch_bg.wasm");
    let finished = format!("{out}/backstitch.wasm");
    if is_release {
        run(npm_tool(if profile == Profile::Fast { FOR_SPEED } else { FOR_SIZE })
            .args([&bound, "-o", &finished]))
    } else {
        Ok(fs::copy(bound, finished).map(drop)?)
    }
}

fn bundle() -> Result<()> {
    let entries = ["main", "editor", "layout-worker", "solver-worker"];
    run(npm_tool(ESBUILD)
        .args(entries.map(|name| format!("web/ts/{name}.ts")))
        .args(["static/styles/style.css", "static/icon.svg"])
        .args(["--format=esm", "--entry-names=[name]", "--asset-names=[name]"])
        .args(["--loader:.woff2=file", "--loader:.svg=copy", "--external:./editor.js"])
        .arg(format!("--alias:backstitch-wasm=./{BINDINGS}/backstitch.js"))
        .arg("--alias:backstitch-host=./web/ts/host.ts")
        .arg(format!("--outdir={ASSETS}")))
}

fn publish() -> Result<()> {
    let shell = fs::read_to_string("index.html")?;
    let assets = files_in(ASSETS)?;
    let mut hasher = DefaultHasher::new();
    shell.hash(&mut hasher);
    for asset in &assets {
        fs::read(asset)?.hash(&mut hasher);
    }
    let release = format!("assets/{:016x}/", hasher.finish());

    empty_dir(DIST)?;
    let dist = Path::new(DIST);
    fs::create_dir_all(dist.join(&release))?;
    let mut names = Vec::new();
    for asset in &assets {
        let name = asset.file_name().unwrap_or_default().to_string_lossy();
        fs::copy(asset, dist.join(&release).join(&*name))?;
        names.push(name);
    }
    fs::write(dist.join("index.html"), shell.replace("assets/", &release))?;
    run(npm_tool(ESBUILD)
        .args(["web/ts/service-worker.ts", &format!("--outdir={DIST}")])
        .arg(format!("--define:RELEASE={release:?}"))
        .arg(format!("--define:ASSETS={names:?}")))
}

/// The files of a directory, sorted.
pub fn files_in(dir: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
    let mut files =
        fs::read_dir(dir)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    files.sort();
    Ok(files)
}

pub fn empty_dir(dir: &str) -> Result<()> {
    if Path::new(dir).exists() {
        fs::remove_dir_all(dir)?;
    }
    Ok(fs::create_dir_all(dir)?)
}
