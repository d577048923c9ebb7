//! The option `--plot`, and its file.

use super::cannot_write;
use crate::batch::identity::Identity;
use crate::input::family::Grid;
use crate::report::caption::Caption;
use crate::report::plot::{Plot, SIGNATURE};
use anyhow::{Context, Result, bail, ensure};
use std::fs::File;
use std::io::{BufWriter, Read, Write};
use std::path::Path;

/// Endings that promise a picture of another kind.
const OTHER_PICTURES: [&str; 12] = [
    "avif", "bmp", "eps", "gif", "jpeg", "jpg", "pdf", "png", "ps", "tif", "tiff", "webp",
];

/// A picture that is being drawn, and where it goes.
pub struct Picture<'a> {
    path: &'a Path,
    pub plot: Plot,
}

impl<'a> Picture<'a> {
    /// Fails before the work if the picture could not be written, or would replace something else.
    pub fn new(
        path: &'a Path,
        grid: &Grid,
        may_replace: bool,
        takes_rows: impl Fn(&Identity) -> bool,
    ) -> Result<Self> {
        ensure!(
            grid.parameters.len() <= 2,
            "--plot draws one or two parameters"
        );
        let ending = path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        ensure!(
            !OTHER_PICTURES.contains(&ending.as_str()),
            "--plot writes SVG only; name a file that ends in .svg"
        );
        let mut head = Vec::new();
        if path.is_file() {
            File::open(path)
                .and_then(|file| file.take(SIGNATURE.len() as u64).read_to_end(&mut head))
                .with_context(|| format!("cannot read {}", path.display()))?;
        }
        ensure!(
            may_replace || SIGNATURE.as_bytes().starts_with(&head),
            "{} exists and is no plot of ours; --force replaces it",
            path.display()
        );
        // The output may not exist yet either, so the two can be compared only once this one does.
        let is_new = path.symlink_metadata().is_err();
        File::options()
            .append(true)
            .create(true)
            .open(path)
            .map_err(|error| cannot_write(path.display(), &error))?;
        if Identity::of_path(path).is_some_and(|plot| takes_rows(&plot)) {
            if is_new {
                std::fs::remove_file(path)?;
            }
            bail!("the plot and the rows would go to the same file");
        }
        Ok(Self {
            path,
            plot: Plot::new(grid),
        })
    }

    /// Writes the file.
    pub fn save(&self, caption: &Caption) -> Result<()> {
        let write = |file: File| {
            let mut out = BufWriter::new(file);
            self.plot
                .write(caption, &mut out)
                .and_then(|()| out.flush())
        };
        File::create(self.path)
            .and_then(write)
            .map_err(|error| cannot_write(self.path.display(), &error))
    }
}
