//! The site as an archive, and the solver as an npm package.

use std::fs;

use anyhow::Result;

use crate::shell::{announce, command, npm_tool, run};
use crate::site::{DIST, bind, empty_dir};
use crate::wasm::{self, Profile};
use crate::{install, notices};

const PACKAGES: &str = "target/packages";
/// The npm package, unpacked.
const NPM: &str = "target/npm/package";
const BINDINGS: &str = "target/npm/bindings";
/// The resolver and what it needs. They go into the archive, which then installs without a registry.
const BUNDLED: [&str; 3] = ["enhanced-resolve", "graceful-fs", "tapable"];

/// Writes both packages. The site must have been built.
pub fn build(profile: Profile) -> Result<()> {
    empty_dir(PACKAGES)?;
    let archive = format!("{PACKAGES}/backstitch-site-{}.tar.gz", env!("CARGO_PKG_VERSION"));
    run(command("tar -czf").args([
        &archive,
        "-C",
        DIST,
        "index.html",
        "service-worker.js",
        "assets",
    ]))?;
    npm_package(profile)?;
    run(command("npm pack --loglevel=warn --pack-destination")
        .args([PACKAGES, &format!("./{NPM}")]))?;
    announce(&format!("The packages are in {PACKAGES}/"));
    Ok(())
}

/// Builds the npm package, unpacked.
pub fn npm_package(profile: Profile) -> Result<()> {
    install::npm_packages()?;
    let profile = if profile == Profile::Quick { profile } else { Profile::Fast };
    let module = wasm::build("backstitch-npm", profile, &[])?;
    empty_dir(NPM)?;
    bind(&module, profile, BINDINGS, NPM)?;
    run(npm_tool(
        "esbuild npm/ts/index.ts npm/ts/disk.ts npm/ts/command.ts --bundle --format=esm",
    )
    .args([
        "--target=es2022",
        "--log-level=warning",
        "--external:node:*",
        "--external:enhanced-resolve",
    ])
    .arg(format!("--alias:backstitch-bindings=./{BINDINGS}/backstitch.js"))
    .arg(format!("--outdir={NPM}")))?;
    run(npm_tool("tsc --project npm --noEmit false --declaration --emitDeclarationOnly --outDir")
        .arg(NPM))?;
    for private in ["command", "load"] {
        fs::remove_file(format!("{NPM}/{private}.d.ts"))?;
    }
    fs::create_dir(format!("{NPM}/node_modules"))?;
    run(command("cp -R")
        .args(BUNDLED.map(|it| format!("node_modules/{it}")))
        .arg(format!("{NPM}/node_modules")))?;
    for file in ["npm/package.json", "npm/README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
        fs::copy(file, format!("{NPM}/{}", file.trim_start_matches("npm/")))?;
    }
    Ok(fs::write(format!("{NPM}/notices.txt"), notices::gather("backstitch-npm", false)?)?)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_npm_package_has_the_version_of_the_workspace() {
        let manifest: serde_json::Value =
            serde_json::from_str(include_str!("../../npm/package.json")).unwrap();
        assert_eq!(manifest["version"], env!("CARGO_PKG_VERSION"));
    }

    #[test]
    fn the_npm_package_asks_for_the_resolver_that_it_bundles() {
        let [ours, root] =
            [include_str!("../../npm/package.json"), include_str!("../../package.json")]
                .map(|text| serde_json::from_str::<serde_json::Value>(text).unwrap());
        let resolver = super::BUNDLED[0];
        assert_eq!(ours["dependencies"][resolver], root["devDependencies"][resolver]);
    }
}
