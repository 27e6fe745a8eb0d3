//! A file server for `dist/`, on loopback only.

use std::fs::File;
use std::path::{Component, Path, PathBuf};

use anyhow::{Result, anyhow};
use tiny_http::{Header, Request, Response, Server};

use crate::site::DIST;

/// Serves until the process is ended.
pub fn serve(port: Option<u16>) -> Result<()> {
    let listen = |port: u16| Server::http(("127.0.0.1", port));
    let server = match port {
        Some(port) => listen(port),
        None => listen(8080).or_else(|_| listen(0)),
    }
    .map_err(|error| anyhow!("could not listen: {error}"))?;
    println!("Backstitch is at http://{}/ (Ctrl+C stops it)", server.server_addr());
    for request in server.incoming_requests() {
        std::thread::spawn(|| respond(request));
    }
    Ok(())
}

fn respond(request: Request) -> std::io::Result<()> {
    let Some(path) = file_for(request.url()).filter(|path| path.is_file()) else {
        return request.respond(Response::from_string("Not found").with_status_code(404));
    };
    let mut response = Response::from_file(File::open(&path)?);
    for (name, value) in [("Content-Type", media_type(&path)), ("Cache-Control", "no-cache")] {
        if let Ok(header) = Header::from_bytes(name, value) {
            response.add_header(header);
        }
    }
    request.respond(response)
}

/// The file that an address names, unless it would lie outside the site.
fn file_for(url: &str) -> Option<PathBuf> {
    let path = url.split('?').next()?.strip_prefix('/')?;
    let path = Path::new(if path.is_empty() { "index.html" } else { path });
    let is_inside = path.components().all(|part| matches!(part, Component::Normal(_)));
    is_inside.then(|| Path::new(DIST).join(path))
}

fn media_type(path: &Path) -> &'static str {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("txt") => "text/plain; charset=utf-8",
        Some("wasm") => "application/wasm",
        Some("svg") => "image/svg+xml",
        Some("woff2") => "font/woff2",
        _ => "application/octet-stream",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_files_of_the_site_are_served() {
        assert_eq!(file_for("/?x"), Some("dist/index.html".into()));
        assert_eq!(file_for("/assets/a/main.js"), Some("dist/assets/a/main.js".into()));
        assert_eq!(file_for("/../Cargo.toml"), None);
        assert_eq!(file_for("//Cargo.toml"), None);
    }
}
