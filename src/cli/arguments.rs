//! Rewrites the arguments before clap sees them, so that `check` may be left out, options may come
//! before the command, and neither `-4` nor `-x^3 + 2` is taken for an option.

use clap::Command;
use std::ffi::OsString;

/// Whether the option takes the next argument as its value, in any command.
fn takes_value(cli: &Command, text: &str) -> bool {
    let named = |option: &&clap::Arg| {
        option
            .get_long()
            .is_some_and(|long| text.strip_prefix("--") == Some(long))
            || option
                .get_short()
                .is_some_and(|short| text == format!("-{short}"))
    };
    cli.get_subcommands()
        .flat_map(Command::get_arguments)
        .filter(named)
        .any(|option| option.get_action().takes_values())
}

fn is_negative(text: &str) -> bool {
    // As in "-a4" and "-b=-1".
    let is_attached_value = |rest: &str| {
        let value = rest.strip_prefix(['a', 'b']).unwrap_or_default();
        value.starts_with('=')
            || value
                .trim_start_matches('-')
                .starts_with(|c: char| c.is_ascii_digit())
                && !value.contains(char::is_alphabetic)
    };
    text.strip_prefix('-').is_some_and(|rest| {
        !is_attached_value(rest)
            && !rest.starts_with('-')
            && !rest.chars().all(|c| c.is_ascii_alphabetic())
    })
}

/// The arguments as clap should see them.
pub fn normalise(mut arguments: Vec<OsString>, cli: &Command) -> Vec<OsString> {
    let mut operands = Vec::new();
    let mut index = 1;
    while let Some(text) = arguments
        .get(index)
        .map(|argument| argument.to_string_lossy())
    {
        if takes_value(cli, &text) {
            index += 1;
        } else if !text.starts_with('-') || is_negative(&text) {
            operands.push((index, text.into_owned()));
        }
        index += 1;
    }
    // A word is meant as a command, and clap suggests the right one if it is misspelt.
    let command = operands
        .first()
        .filter(|(_, text)| text.len() > 2 && text.chars().all(|c| c.is_ascii_alphabetic()));
    if command.is_none_or(|(_, name)| name == "check" || name == "scan") {
        for (index, text) in operands.iter().filter(|(_, text)| is_negative(text)) {
            arguments[*index] = text.replacen('-', "−", 1).into();
        }
    }
    let about_the_program = arguments.iter().skip(1).all(|argument| {
        ["-h", "--help", "-V", "--version"]
            .iter()
            .any(|flag| argument == flag)
    });
    match command {
        Some(&(index, _)) => arguments[1..=index].rotate_right(1),
        None if !about_the_program => arguments.insert(1, "check".into()),
        None => {}
    }
    arguments
}
