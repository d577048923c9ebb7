//! The plane of two parameters as an SVG picture, coloured by verdict.
//!
//! A box with more pairs than cells is binned, and a cell then shows its share of free pairs, so
//! neither the memory nor the file grows with the box.

use crate::freeness::OrderKind;
use crate::freeness::{Verdict, analysis::Analysis};
use crate::input::family::Parameter as Axis;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::{self, Write};

/// Marks a file as one of these pictures, which a new one may replace.
pub const SIGNATURE: &str = "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"hopfree-plot\"";
const MAX_CELLS: u64 = 402;
const SHADES: u64 = 8;
const NAMES: [&str; 4] = ["free", "not free", "undecided", "skipped"];
/// Blue and orange, which stay apart in grey and for colour-blind readers.
const COLOURS: [[u8; 3]; 4] = [
    [0x00, 0x5a, 0x9c],
    [0xf6, 0xc1, 0x77],
    [0xc2, 0x18, 0x5b],
    [0xe2, 0xe2, 0xe2],
];
const LEFT: f64 = 80.0;
const TOP: f64 = 48.0;
const WIDTH: f64 = 804.0;

impl Axis {
    /// The number of integers in a cell.
    fn bin(&self) -> u64 {
        self.count.div_ceil(MAX_CELLS)
    }

    fn cells(&self) -> u64 {
        self.count.div_ceil(self.bin())
    }

    /// What is taken off the labels when they would be too long, and round values with their share
    /// of the way.
    fn ticks(&self) -> (BigInt, Vec<(BigInt, f64)>) {
        let rounds = (0..20).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u128.pow(power)));
        let step = rounds
            .take_while(|&step| step <= u128::from(self.count / 4).max(1))
            .last()
            .unwrap_or(1);
        let origin = if self.low.bits() > 24 {
            self.low.clone()
        } else {
            BigInt::ZERO
        };
        let low = &self.low - &origin;
        let first = (-&low).mod_floor(&step.into()).to_u128().unwrap_or(0);
        let offsets = (0..)
            .map(|i| first + i * step)
            .take_while(|&offset| offset < self.count.into());
        let extent = self.cells() as f64 * self.bin() as f64;
        (
            origin,
            offsets
                .map(|offset| (&low + offset, (offset as f64 + 0.5) / extent))
                .collect(),
        )
    }
}

/// The counts of each kind of row in each cell of the plane.
pub struct Plot {
    a: Axis,
    /// It has no name and one value if there is only one parameter.
    b: Axis,
    /// The polynomial, for the title.
    family: String,
    counts: Vec<[u64; 4]>,
}

/// The index in `NAMES` of each of a row's structures. A row without any counts as skipped.
pub fn kinds(analysis: &Analysis) -> Vec<usize> {
    let kinds = analysis.rows.iter().map(|row| match &row.outcome {
        Some(Ok(Verdict::Free)) => 0,
        Some(Ok(Verdict::NotFree)) => 1,
        Some(Err(error)) if !error.is_invalid() => 2,
        Some(Err(_)) | None => 3,
    });
    kinds.chain(analysis.rows.is_empty().then_some(3)).collect()
}

fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn colour(&[free, not_free, undecided, skipped]: &[u64; 4]) -> Option<[u8; 3]> {
    if undecided > 0 || free + not_free == 0 {
        return (undecided + skipped > 0).then(|| COLOURS[if undecided > 0 { 2 } else { 3 }]);
    }
    let share = (free as f64 / (free + not_free) as f64 * SHADES as f64).round() / SHADES as f64;
    Some([0, 1, 2].map(|i| {
        (f64::from(COLOURS[0][i]) * share + f64::from(COLOURS[1][i]) * (1.0 - share)).round() as u8
    }))
}

fn axis_name(name: &str, origin: &BigInt) -> String {
    let digits = origin.magnitude().to_string();
    let short = if digits.len() > 40 {
        format!("{}…{}", &digits[..12], &digits[digits.len() - 12..])
    } else {
        digits
    };
    if origin.bits() == 0 {
        name.into()
    } else {
        format!(
            "{name} {} {short}",
            if *origin > BigInt::ZERO { '−' } else { '+' }
        )
    }
}

impl Plot {
    /// An empty picture with these axes.
    pub fn new(family: &str, a: Axis, b: Option<Axis>) -> Self {
        let b = b.unwrap_or(Axis {
            name: String::new(),
            low: BigInt::ZERO,
            count: 1,
        });
        Self {
            family: super::words::printable(family)
                .replace('&', "&amp;")
                .replace('<', "&lt;"),
            counts: vec![[0; 4]; (a.cells() * b.cells()) as usize],
            a,
            b,
        }
    }

    /// `index` counts the pairs of the box from 0, with a in the outer loop.
    pub fn add(&mut self, index: u64, kind: usize) {
        let column = index / self.b.count / self.a.bin();
        let row = index % self.b.count / self.b.bin();
        self.counts[(row * self.a.cells() + column) as usize][kind] += 1;
    }

    /// For each colour, a path of the horizontal runs of cells that have it.
    fn paths(&self) -> BTreeMap<[u8; 3], String> {
        let mut paths: BTreeMap<[u8; 3], String> = BTreeMap::new();
        for (y, row) in self
            .counts
            .chunks(self.a.cells() as usize)
            .rev()
            .enumerate()
        {
            let mut x = 0;
            for run in row.chunk_by(|left, right| colour(left) == colour(right)) {
                if let Some(colour) = colour(&run[0]) {
                    let _ = write!(
                        paths.entry(colour).or_default(),
                        "M{x} {y}h{0}v1h-{0}z",
                        run.len()
                    );
                }
                x += run.len();
            }
        }
        paths
    }

    /// Writes the picture.
    pub fn write(&self, order: OrderKind, out: &mut impl Write) -> io::Result<()> {
        let columns = self.a.cells() as f64;
        let rows = self.b.cells() as f64;
        let height = (WIDTH * self.b.count as f64 / self.a.count as f64)
            .clamp(WIDTH / 4.0, WIDTH)
            .round();
        let bottom = TOP + height;
        let middle = LEFT + WIDTH / 2.0;
        let total_width = LEFT + WIDTH + 36.0;
        writeln!(
            out,
            "{SIGNATURE} width=\"{total_width}\" height=\"{0}\" viewBox=\"0 0 {total_width} {0}\" \
             font-family=\"sans-serif\" font-size=\"14\">",
            bottom + 112.0
        )?;
        writeln!(out, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
        let subject = if order.is_maximal() {
            "the ring of integers"
        } else {
            "Z[α]"
        };
        writeln!(
            out,
            "<text x=\"{middle}\" y=\"30\" text-anchor=\"middle\" font-size=\"17\">Freeness of \
             {subject}, for a root α of {}</text>",
            self.family
        )?;
        writeln!(
            out,
            r#"<g transform="translate({LEFT} {TOP}) scale({} {})" shape-rendering="crispEdges">"#,
            WIDTH / columns,
            height / rows
        )?;
        self.paths().into_iter().try_for_each(|(colour, path)| {
            writeln!(out, r#"<path fill="{}" d="{path}"/>"#, hex(colour))
        })?;
        writeln!(
            out,
            "</g><rect x=\"{LEFT}\" y=\"{TOP}\" width=\"{WIDTH}\" height=\"{height}\" \
             fill=\"none\" stroke=\"black\"/>"
        )?;

        let (a_origin, a_ticks) = self.a.ticks();
        let (b_origin, b_ticks) = self.b.ticks();
        for (value, share) in a_ticks {
            let x = LEFT + share * WIDTH;
            writeln!(
                out,
                "<path d=\"M{x:.1} {bottom}v5\" stroke=\"black\"/><text x=\"{x:.1}\" y=\"{}\" \
                 text-anchor=\"middle\">{value}</text>",
                bottom + 21.0
            )?;
        }
        for (value, share) in b_ticks.into_iter().filter(|_| !self.b.name.is_empty()) {
            let y = bottom - share * height;
            writeln!(
                out,
                "<path d=\"M{LEFT} {y:.1}h-5\" stroke=\"black\"/><text x=\"{}\" y=\"{:.1}\" \
                 text-anchor=\"end\">{value}</text>",
                LEFT - 8.0,
                y + 5.0
            )?;
        }
        let italic = r#"text-anchor="middle" font-size="16" font-style="italic""#;
        writeln!(
            out,
            r#"<text x="{middle}" y="{}" {italic}>{}</text>"#,
            bottom + 44.0,
            axis_name(&self.a.name, &a_origin)
        )?;
        writeln!(
            out,
            r#"<text transform="translate(18 {}) rotate(-90)" {italic}>{}</text>"#,
            TOP + height / 2.0,
            axis_name(&self.b.name, &b_origin)
        )?;
        self.write_legend(bottom + 74.0, out)?;
        writeln!(out, "</svg>")
    }

    fn write_legend(&self, y: f64, out: &mut impl Write) -> io::Result<()> {
        let totals = (0..NAMES.len())
            .map(|kind| (kind, self.counts.iter().map(|cell| cell[kind]).sum::<u64>()));
        for (slot, (kind, total)) in
            (0u32..).zip(totals.filter(|&(kind, total)| kind < 2 || total > 0))
        {
            let x = LEFT + 200.0 * f64::from(slot);
            write!(
                out,
                "<rect x=\"{x}\" y=\"{}\" width=\"14\" height=\"14\" fill=\"{}\" stroke=\"black\" \
                 stroke-width=\"0.5\"/>",
                y - 12.0,
                hex(COLOURS[kind])
            )?;
            writeln!(
                out,
                r#"<text x="{}" y="{y}">{} ({total})</text>"#,
                x + 21.0,
                NAMES[kind]
            )?;
        }
        if self.a.bin() > 1 || self.b.bin() > 1 {
            let across = self.a.bin();
            let up = self.b.bin();
            writeln!(
                out,
                "<text x=\"{LEFT}\" y=\"{}\">A cell holds {across} × {up} pairs, and mixes the \
                 first two colours by their shares.</text>",
                y + 24.0
            )?;
        }
        Ok(())
    }
}
