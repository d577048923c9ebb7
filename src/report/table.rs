//! One entry as one row of a table for the eye.

use super::entry::Entry;
use super::style::{Source, Style};
use super::words::{joined, printable, shown};
use std::io::{self, Write};

/// How the generator of a cubic is shown where its basis is not 1, α, α².
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Generators {
    AsPolynomials,
    ByCoordinates,
}

struct Cells {
    name: String,
    polynomial: String,
    verdict: &'static str,
    case: String,
    discriminant: String,
    index: String,
    last: String,
}

/// Writes the header.
pub fn write_header(source: Source, style: &Style, out: &mut impl Write) -> io::Result<()> {
    let cells = Cells {
        name: if source.parameters().is_empty() {
            "label"
        } else {
            "parameters"
        }
        .into(),
        polynomial: "polynomial".into(),
        verdict: "verdict",
        case: "case".into(),
        discriminant: "discriminant".into(),
        index: "index".into(),
        last: shown(style.shows_working().then_some("generator")),
    };
    cells.write(source, style, out)
}

fn name(entry: Entry<'_>, source: Source) -> String {
    if entry.input.parameters.is_empty() {
        return entry.input.label.map_or("-".into(), printable);
    }
    let pairs = source.parameters().iter().zip(entry.input.parameters);
    let values = pairs.map(|(name, value)| format!("{name}={value}"));
    joined(
        entry.input.label.map(printable).into_iter().chain(values),
        " ",
    )
}

/// Coordinates are shown only where the basis goes without saying: 1, α, α².
fn generator(entry: Entry<'_>, generators: Generators) -> Option<String> {
    let Some(coordinates) = entry.row.coordinates() else {
        return Some(format!("about {} digits", entry.row.generator_digits()?));
    };
    let by_coordinates = entry.row.cubic_details().is_some_and(|details| {
        let basis_is_known =
            !entry.input.order.is_maximal() && details.structure.order.has_power_basis();
        basis_is_known || generators == Generators::ByCoordinates
    });
    if by_coordinates {
        Some(format!("({})", joined(coordinates, ", ")))
    } else {
        entry.generator_in_x()
    }
}

/// The structure unless it is that of a cubic, and then an error, the obstruction or the generator.
fn last_cell(entry: Entry<'_>, generators: Generators, style: &Style) -> String {
    let row = entry.row;
    if row.outcome.is_none() {
        return "no Hopf-Galois structure".into();
    }
    let structure = row.id.zip(row.count).filter(|_| row.cubic().is_none());
    let structure = structure
        .map(|(id, count)| format!("structure {} of {count}, {}", id.number, id.group.name()));
    let result = || match entry.obstruction() {
        _ if !style.shows_working() => None,
        Some(obstruction) => Some(format!("{obstruction} obstruction")),
        None => generator(entry, generators),
    };
    match (structure, entry.error_line().or_else(result)) {
        (Some(structure), Some(result)) => format!("{structure}: {result}"),
        (structure, result) => structure.or(result).unwrap_or_default(),
    }
}

/// Writes one row.
pub fn write(
    entry: Entry<'_>,
    generators: Generators,
    source: Source,
    style: &Style,
    out: &mut impl Write,
) -> io::Result<()> {
    let cubic = entry.row.cubic();
    let index = entry
        .row
        .cubic_details()
        .map(|details| &details.structure.index);
    let cells = Cells {
        name: name(entry, source),
        polynomial: entry.input.polynomial().unwrap_or_else(|| "-".into()),
        verdict: entry.verdict(),
        case: cubic
            .and_then(|cubic| cubic.case())
            .map_or_else(|| "-".into(), |case| (case as u8).to_string()),
        discriminant: shown(entry.row.discriminant().filter(|_| style.shows_working())),
        index: if cubic.is_some() {
            shown(index)
        } else {
            "-".into()
        },
        last: last_cell(entry, generators, style),
    };
    cells.write(source, style, out)
}

impl Cells {
    fn write(self, source: Source, style: &Style, out: &mut impl Write) -> io::Result<()> {
        let Self {
            name,
            polynomial,
            verdict,
            case,
            discriminant,
            index,
            last,
        } = self;
        let name = shown(source.names_its_rows().then(|| format!("{name:12}  ")));
        let working = shown(
            style
                .shows_working()
                .then(|| format!("{case:>4}  {discriminant:>12}  {index:>6}  ")),
        );
        let line = format!("{name}{polynomial:26}  {verdict:9}  {working}{last}");
        writeln!(out, "{}", line.trim_end())
    }
}
