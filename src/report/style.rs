//! The choices that shape the output.

use super::document::Colour;

/// What is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    Csv,
    Gp,
    Latex,
}

impl Format {
    /// The format that the ending of a file's name suggests.
    pub fn of_extension(extension: &str) -> Option<Self> {
        match extension.to_lowercase().as_str() {
            "json" | "jsonl" | "ndjson" => Some(Self::Json),
            "csv" => Some(Self::Csv),
            "gp" => Some(Self::Gp),
            "tex" => Some(Self::Latex),
            _ => None,
        }
    }
}

/// How much of an answer is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    VerdictOnly,
    Full,
    /// A page also shows every step.
    Explained,
}

/// Where the rows of a table come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// Rows may have labels, and one that defines no field is an error. They may be members of a family
    /// with these parameters.
    Files(&'static [String]),
    Pairs,
    /// A family, with the names of its parameters.
    Family(&'static [String]),
    /// The list of all cubic fields.
    Fields,
}

impl Source {
    /// The names of a family's parameters.
    pub fn parameters(self) -> &'static [String] {
        match self {
            Self::Family(names) | Self::Files(names) => names,
            Self::Pairs | Self::Fields => &[],
        }
    }

    /// Whether the rows are read, and not made.
    pub fn is_files(self) -> bool {
        matches!(self, Self::Files(_))
    }

    /// Whether a row may have a label or parameters.
    pub fn names_its_rows(self) -> bool {
        matches!(self, Self::Files(_) | Self::Family(_))
    }

    /// Whether every row is sure to be a cubic.
    pub fn has_only_cubics(self) -> bool {
        matches!(self, Self::Pairs | Self::Fields)
    }
}

/// Whether one input is shown, or many.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Table(Source),
    Page(Colour),
}

/// How answers are shown.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub format: Format,
    pub layout: Layout,
    pub detail: Detail,
    /// Whether all rows are known to have a base, so that CSV has a column for it.
    pub has_base: bool,
}

impl Style {
    /// Full JSON records.
    pub const JSON: Self = Self {
        format: Format::Json,
        layout: Layout::Page(Colour::Off),
        detail: Detail::Full,
        has_base: false,
    };

    /// Whether more than the verdict is shown.
    pub fn shows_working(&self) -> bool {
        self.detail != Detail::VerdictOnly
    }

    /// The names of a family's parameters.
    pub fn parameters(&self) -> &'static [String] {
        match self.layout {
            Layout::Table(source) => source.parameters(),
            Layout::Page(_) => &[],
        }
    }
}
