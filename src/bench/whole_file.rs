//! Shards may start together, so a file that they all write must appear whole or not at all.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

pub(super) fn write(folder: &Path, name: &str, contents: &[u8]) -> io::Result<()> {
    // A plain temporary file could be read only by its owner.
    let mut draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    draft.write_all(contents)?;
    draft.persist(folder.join(name))?;
    Ok(())
}
