//! Assembling `dist/`.
//!
//! Everything but `index.html` and the service worker goes into `assets/RELEASE/`, where RELEASE
//! is a hash of the contents. No cache can then mix the files of two releases.
//!
//! The page's wasm module is cut into parts. `backstitch.wasm` has what it takes to reach a verdict.
//! Code that only a function marked `#[wasm_split(NAME)]` leads to goes into `split_NAME.wasm`, and
//! what two such functions share into `chunk_N.wasm`. The parts share one memory once they are loaded.
//! Each is packed with xz, which takes a fifth less than the gzip of a static host.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use lzma_rust2::{CheckType, XzOptions, XzWriter};
use wasm_bindgen_cli_support::Bindgen;

use crate::shell::{announce, npm_tool, run};
use crate::wasm::{self, Profile};
use crate::{install, neighbours, notices};

pub const DIST: &str = "dist";
const BINDINGS: &str = "target/site/bindings";
const PARTS: &str = "target/site/parts";
const ASSETS: &str = "target/site/assets";
const ESBUILD: &str =
    "esbuild --bundle --minify --target=es2022 --charset=utf8 --log-level=warning";

const FOR_SPEED: &str = "wasm-opt -O3";
/// The passes left out shorten the module, but lengthen it once gzipped, by about 15 kB.
const FOR_SIZE: &str = "wasm-opt -Oz -Oz --skip-pass=inlining-optimizing \
    --skip-pass=reorder-functions --skip-pass=merge-similar-functions";

/// The relocations tell which function or constant refers to which.
const KEEP_RELOCATIONS: &str = "-Clink-arg=--emit-relocs";
/// The script that loads the later parts, by the name under which the first part imports it.
const LOADER: &str = "backstitch-loader.js";

/// Builds the site.
pub fn build(profile: Profile) -> Result<()> {
    install::npm_packages()?;
    let module = wasm::build("backstitch-web", profile, &[KEEP_RELOCATIONS])?;
    announce("Bundling the site");
    empty_dir(ASSETS)?;
    let (first, later) = split(&module)?;
    bind(&first, profile, BINDINGS, ASSETS)?;
    pack(&Path::new(ASSETS).join("backstitch.wasm"), profile)?;
    for part in later {
        let out = Path::new(ASSETS).join(part.file_name().unwrap_or_default());
        finish(&part, profile, &out)?;
        pack(&out, profile)?;
    }
    bundle()?;
    fs::write(format!("{ASSETS}/notices.txt"), notices::gather("backstitch-web", true)?)?;
    publish()?;
    announce(match profile {
        Profile::Quick => {
            "A quick build is in dist/. For a site to publish, run `cargo xtask build`"
        }
        _ => "The site is in dist/",
    });
    Ok(())
}

/// Cuts the module into its first part and the later ones.
fn split(module: &Path) -> Result<(PathBuf, Vec<PathBuf>)> {
    empty_dir(PARTS)?;
    let (whole, first) = (fs::read(module)?, Path::new(PARTS).join("first.wasm"));
    let mut options = wasm_split_cli_support::Options::new(&whole);
    options.output_dir = Path::new(PARTS);
    options.main_out_path = &first;
    options.link_name = LOADER;
    options.main_module = "backstitch-wasm";
    let parts = wasm_split_cli_support::transform(options).map_err(|error| anyhow!(error))?;
    let loader = Path::new(PARTS).join(LOADER);
    fs::write(&loader, fs::read_to_string(&loader)?.replace(".wasm\"", ".wasm.xz\""))?;
    Ok((first, parts.split_modules))
}

/// Writes a module's JavaScript bindings to one directory, and `backstitch.wasm` to another.
pub fn bind(module: &Path, profile: Profile, bindings: &str, out: &str) -> Result<()> {
    Bindgen::new()
        .input_path(module)
        .out_name("backstitch")
        .web(true)?
        .omit_default_module_path(true)
        .keep_lld_exports(true)
        .remove_name_section(profile != Profile::Quick)
        .remove_producers_section(true)
        .generate(bindings)?;
    let bound = Path::new(bindings).join("backstitch_bg.wasm");
    finish(&bound, profile, &Path::new(out).join("backstitch.wasm"))
}

/// Optimises a module as the profile asks.
fn finish(module: &Path, profile: Profile, out: &Path) -> Result<()> {
    let optimiser = match profile {
        Profile::Quick => return Ok(fs::copy(module, out).map(drop)?),
        Profile::Release => FOR_SIZE,
        Profile::Fast => FOR_SPEED,
    };
    run(npm_tool(optimiser).arg(module).arg("-o").arg(out))?;
    fs::write(out, neighbours::name_in_order(&fs::read(out)?)?)?;
    run(npm_tool("wasm-opt --reorder-functions-by-name").arg(out).arg("-o").arg(out))
}

/// Replaces `NAME.wasm` by `NAME.wasm.xz`.
fn pack(module: &Path, profile: Profile) -> Result<()> {
    let mut options = XzOptions::with_preset(if profile == Profile::Quick { 0 } else { 6 });
    // Every decoder knows this check.
    options.set_check_sum_type(CheckType::Crc32);
    let mut packed = XzWriter::new(File::create(module.with_extension("wasm.xz"))?, options)?;
    packed.write_all(&fs::read(module)?)?;
    packed.finish()?;
    Ok(fs::remove_file(module)?)
}

fn bundle() -> Result<()> {
    let esbuild = |entries: [&str; 2]| {
        let mut esbuild = npm_tool(ESBUILD);
        esbuild
            .args(entries.map(|name| format!("web/ts/{name}.ts")))
            .args(["--format=esm", "--entry-names=[name]", "--asset-names=[name]"])
            .arg(format!("--outdir={ASSETS}"));
        esbuild
    };
    run(esbuild(["editor", "layout-worker"])
        .args(["static/styles/style.css", "static/icon.svg"])
        .args(["--loader:.woff2=file", "--loader:.svg=copy"]))?;
    // The page and the solver's worker have the same bindings, which are downloaded once.
    run(esbuild(["main", "solver-worker"])
        .args(["--splitting", "--chunk-names=bindings", "--external:./editor.js"])
        .arg(format!("--alias:backstitch-wasm=./{BINDINGS}/backstitch.js"))
        .arg("--alias:backstitch-host=./web/ts/host.ts")
        .arg(format!("--alias:{LOADER}=./{PARTS}/{LOADER}"))
        .arg("--inject:./web/ts/instantiate.ts")
        // The bindings import the loader once for each part, under the same key.
        .arg("--log-override:duplicate-object-key=silent"))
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
