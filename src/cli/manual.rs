//! `hopfree completions` and `hopfree man`.

use super::Status;
use anyhow::Result;
use clap::Command;
use clap_complete::Shell;
use clap_mangen::roff::{Roff, roman};
use std::io::{self, Write};

/// Print the completion script for a shell
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  hopfree completions bash > ~/.local/share/bash-completion/completions/hopfree"
)]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    /// Runs the command.
    pub fn run(self, mut cli: Command) -> Result<Status> {
        // The generator panics on a write error, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut cli, "hopfree", &mut script);
        io::stdout().write_all(&script)?;
        Ok(Status::Answered)
    }
}

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hopfree man | man -l -")]
pub struct Man {}

fn verbatim(page: &mut Roff, text: &str) {
    page.control("nf", []);
    for line in text.lines() {
        page.text([roman(line)]);
    }
    page.control("fi", []);
}

impl Man {
    /// One page, with a section for each command.
    pub fn run(self, mut cli: Command) -> Result<Status> {
        let mut out = io::stdout().lock();
        let mut page = Roff::new();
        let head = clap_mangen::Man::new(cli.clone());
        head.render_title(&mut out)?;
        head.render_name_section(&mut out)?;
        verbatim(
            page.control("SH", ["SYNOPSIS"]),
            &cli.clone().term_width(76).render_help().to_string(),
        );
        cli.build();
        for command in cli
            .get_subcommands()
            .filter(|command| command.get_name() != "help")
        {
            let title = format!("HOPFREE {}", command.get_name().to_uppercase());
            verbatim(
                page.control("SH", [title.as_str()]),
                &command.clone().term_width(72).render_help().to_string(),
            );
        }
        page.to_writer(&mut out)?;
        out.flush()?;
        Ok(Status::Answered)
    }
}
