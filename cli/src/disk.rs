//! The file system, with imports resolved as a bundler for Node resolves them.
//!
//! `npm/ts/disk.ts` has the same settings, for `npx backstitch`.

use std::cell::OnceCell;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use backstitch::{ImportKind, MAX_INPUT};
use backstitch_runner::{Disk, Kind, Request};
use oxc_resolver::{
    FileMetadata, FileSystem, FileSystemOs, ResolveError, ResolveOptions, ResolverGeneric,
    TsconfigDiscovery, TsconfigOptions, TsconfigReferences,
};

/// The resolver is made for the first import, and lends its cache to those that follow.
#[derive(Default)]
pub struct OsDisk(OnceCell<ResolverGeneric<RegularFiles>>);

impl Disk for OsDisk {
    fn real_path(&self, path: &str) -> Result<String, String> {
        let real = fs::canonicalize(path).map_err(reason)?;
        // Windows gives `\\?\C:\a`.
        Ok(real.to_string_lossy().trim_start_matches(r"\\?\").replace(MAIN_SEPARATOR, "/"))
    }

    fn kind(&self, path: &str) -> Result<Kind, String> {
        Ok(match fs::metadata(path).map_err(reason)? {
            metadata if metadata.is_file() => Kind::File { size: metadata.len() },
            metadata if metadata.is_dir() => Kind::Folder,
            _ => Kind::Other,
        })
    }

    fn list(&self, folder: &str) -> Result<Vec<String>, String> {
        let entries = fs::read_dir(folder).map_err(reason)?;
        entries.map(|it| Ok(it.map_err(reason)?.file_name().to_string_lossy().into())).collect()
    }

    fn bytes(&self, path: &str) -> Result<Vec<u8>, String> {
        RegularFiles.read(path.as_ref()).map_err(reason)
    }

    fn resolve(&self, request: &Request<'_>) -> Result<Option<String>, String> {
        let first = self.0.get_or_init(|| ResolverGeneric::new(ResolveOptions::default()));
        match first.clone_with_options(options(request)).resolve(request.folder, request.specifier)
        {
            Ok(found) => Ok(Some(found.path().to_string_lossy().into())),
            Err(
                ResolveError::NotFound(_)
                | ResolveError::ExtensionAlias(..)
                | ResolveError::PackageImportNotDefined(..),
            ) => Ok(None),
            Err(ResolveError::PackagePathNotExported { .. }) => {
                Err("its package does not export it".into())
            }
            Err(ResolveError::Json(error)) => {
                Err(format!("{} is not valid JSON", error.path.display()))
            }
            Err(error) => Err(error.to_string()),
        }
    }
}

fn options(request: &Request<'_>) -> ResolveOptions {
    let strings = |words: &[&str]| words.iter().map(ToString::to_string).collect();
    let condition = if request.kind == ImportKind::Require { "require" } else { "import" };
    let compiled_from = [(".js", ".ts"), (".mjs", ".mts"), (".cjs", ".cts")];
    let tsconfig = request.tsconfig.map(|path| TsconfigOptions {
        config_file: path.into(),
        references: TsconfigReferences::Auto,
    });
    ResolveOptions {
        condition_names: strings(&[condition, "node"]),
        main_fields: strings(&["main", "module"]),
        extensions: strings(&[".js", ".ts", ".json", ".mjs", ".cjs", ".mts", ".cts"]),
        extension_alias: compiled_from.map(|(js, ts)| (js.into(), strings(&[js, ts]))).into(),
        tsconfig: tsconfig.map(TsconfigDiscovery::Manual),
        node_path: false,
        ..ResolveOptions::default()
    }
}

/// The commonest reasons read the same on every system.
fn reason(error: io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "no such file or directory".into(),
        ErrorKind::PermissionDenied => "permission denied".into(),
        _ => error.to_string(),
    }
}

/// Keeps the resolver from waiting on a package.json that is a pipe, or reading one without end.
struct RegularFiles;

impl FileSystem for RegularFiles {
    fn new() -> Self {
        Self
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if !fs::metadata(path)?.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        let mut bytes = Vec::new();
        File::open(path)?.take(MAX_INPUT as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn read_to_string(&self, path: &Path) -> io::Result<String> {
        FileSystemOs::validate_string(self.read(path)?)
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        FileSystemOs::metadata(path)
    }

    fn symlink_metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        FileSystemOs::symlink_metadata(path)
    }

    fn read_link(&self, path: &Path) -> Result<PathBuf, ResolveError> {
        FileSystemOs::read_link(path)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        FileSystemOs::canonicalize(path)
    }
}
