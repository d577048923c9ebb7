//! One file of saved records, and what the hidden file beside it says.

use crate::batch::checkpoint::{State, hidden_name};
use crate::batch::output::checksum;
use crate::input::saved::SavedRows;
use crate::input::text::Text;
use anyhow::{Context, Result};
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

/// A file that can be read more than once.
pub struct Part {
    pub name: String,
    file: File,
    /// It is absent if the file was not written by `--output`, or has changed since.
    pub state: Option<State>,
    pub has_changed: bool,
}

impl Part {
    /// A regular file.
    pub fn of_file(name: String, path: &Path) -> Result<Self> {
        let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
        let mut state = State::load(&hidden_name(&path.canonicalize()?));
        let sum = |state: &State| checksum((&file).take(state.checkpoint.bytes)).ok();
        let has_changed = state
            .take_if(|state| sum(state) != Some(state.checkpoint.checksum))
            .is_some();
        Ok(Self {
            name,
            file,
            state,
            has_changed,
        })
    }

    /// A pipe, which is copied to a temporary file.
    pub fn of_pipe(name: String, mut source: impl Read) -> Result<Self> {
        let mut file = tempfile::tempfile().context("cannot make a temporary file")?;
        io::copy(&mut source, &mut file)
            .with_context(|| format!("cannot copy {name} to a temporary file"))?;
        Ok(Self {
            name,
            file,
            state: None,
            has_changed: false,
        })
    }

    /// Its rows, from the start.
    pub fn rows(&self) -> io::Result<SavedRows<'_>> {
        (&self.file).rewind()?;
        Ok(SavedRows::new(Text::new(&self.file)))
    }
}
