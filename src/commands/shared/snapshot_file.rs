//! Snapshots on disk. A file is replaced in one step, and only once its old content has another name.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use crate::map::{Map, Options};
use crate::output::console;
use crate::text::counted;

/// A snapshot, without the points that have no value to compare.
pub fn load(path: &Path) -> Result<Map> {
    let mut map = Map::load(path, &Options::default())?;
    let listed = map.points.len();
    map.points.retain(|point| point.stored.is_some() && point.access.readable());
    if map.points.is_empty() {
        bail!("{}: this is a map without values, not a snapshot; `mbq save` makes one", path.display());
    }
    if map.points.len() < listed {
        let unsaved = counted(listed - map.points.len(), "point");
        console::note(format_args!("{}: leaving out {unsaved} with no saved value", path.display()));
    }
    Ok(map)
}

/// Writes the file, unless it is too large to be read again, and gives the name under which an earlier one now is.
pub fn store(path: &Path, text: &str) -> io::Result<Option<PathBuf>> {
    Map::check_size(text).map_err(|cause| io::Error::other(format!("{cause}; save the points in several files")))?;
    // A link stays a link to the snapshot.
    let path = if path.is_symlink() { path.canonicalize()? } else { path.to_owned() };
    let old = match fs::metadata(&path) {
        Ok(old) if old.is_file() => Some(old),
        Ok(_) => return Err(io::Error::other("it is not a regular file")),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut new = tempfile::Builder::new().prefix(".mbq-").make_in(folder, |name| File::create_new(name))?;
    if let Some(old) = &old {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.write_all(text.as_bytes())?;
    new.as_file().sync_all()?;
    if old.is_none() {
        new.persist_noclobber(&path)?;
        return Ok(None);
    }
    let backup = back_up(&path)?;
    new.persist(&path)?;
    Ok(Some(backup))
}

/// Gives the file a second name, the first free one of `NAME.1.toml`, `NAME.2.toml` and so on.
fn back_up(path: &Path) -> io::Result<PathBuf> {
    let extension = path.extension().map(|extension| format!(".{}", extension.display())).unwrap_or_default();
    for number in 1..=u32::MAX {
        let backup = path.with_extension(format!("{number}{extension}"));
        // The FAT of a memory stick has no hard links.
        let copy = |_| {
            let mut copy = File::create_new(&backup)?;
            io::copy(&mut File::open(path)?, &mut copy).and_then(|_| copy.sync_all())
        };
        match fs::hard_link(path, &backup).or_else(copy) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            outcome => return outcome.map(|()| backup),
        }
    }
    Err(io::Error::other("no name is left for a backup"))
}
