//! One table of a file: its layout, once decided, and the rows that are read by it.

use super::Row;
use super::cell::{Cell, Kind};
use super::cutting::{
    Hash, Style, counted, has_row_names, loose, may_be_a_column, starts_with_its_discriminant,
    with_commonest_shape,
};
use super::header::Header;
use super::infer::{Evidence, refusal};
use super::layout::Layout;
use super::lists::ListOrder;
use super::records::Body;
use super::role::{Columns, Name, Role};
use super::split::{Doubt, Split};
use crate::error::{Error, Outcome};
use crate::freeness::OrderKind;

/// What the user and the file have said that bears on every table in it.
#[derive(Clone, Default)]
pub struct Context {
    pub columns: Option<Columns>,
    pub lists: ListOrder,
    pub order: OrderKind,
    /// Whether a title speaks of another family than x³ − ax + b.
    pub doubts_pairs: bool,
}

/// How a row becomes cells.
enum Cutting {
    /// Into this many, by a delimiter or else by whatever gives that number.
    Counted {
        count: usize,
        delimiter: Option<char>,
    },
    /// By any delimiter or white space. Most rows then have `shape`.
    Loose { shape: Vec<Kind>, style: Style },
}

/// A table whose layout has been decided or refused.
pub struct Table {
    cutting: Cutting,
    layout: Outcome<Layout>,
    /// How it is read, unless that goes without saying.
    pub description: Option<String>,
}

impl Context {
    fn evidence<'a>(&self, names: Option<&'a [Name]>, rows: &'a [Split]) -> Evidence<'a> {
        Evidence {
            names,
            rows,
            lists: self.lists,
            doubts_pairs: self.doubts_pairs,
        }
    }
}

impl Table {
    /// Decides how the table is read whose first rows are `sample`. There is at least one.
    pub fn new(header: Option<&Header>, sample: &[&Body], context: &Context) -> Self {
        match (&context.columns, header) {
            (Some(columns), _) => Self::described(columns, header, sample, context),
            (None, Some(header)) => Self::named(header, sample, context),
            (None, None) => Self::unnamed(sample, context),
        }
    }

    fn described(
        columns: &Columns,
        header: Option<&Header>,
        sample: &[&Body],
        context: &Context,
    ) -> Self {
        let (count, delimiter) = (
            columns.roles.len(),
            header.and_then(|header| header.delimiter),
        );
        let rows: Vec<Split> = sample
            .iter()
            .map(|body| counted(body, count, delimiter, Hash::StartsRemark))
            .collect();
        let names = vec![Name::Unknown; count];
        let layout = Layout::new(
            columns.clone(),
            context.evidence(Some(&names), &rows).list_order(columns),
        );
        let description =
            Some(layout.describe(&rows[0].cells, header.map_or(&[], |header| &header.titles)));
        Self {
            cutting: Cutting::Counted { count, delimiter },
            layout: Ok(layout),
            description,
        }
    }

    fn named(header: &Header, sample: &[&Body], context: &Context) -> Self {
        let (mut names, mut titles, delimiter) =
            (header.names(), header.titles.clone(), header.delimiter);
        let hash = if names.contains(&Name::Known(Role::Label)) {
            Hash::IsText
        } else {
            Hash::StartsRemark
        };
        let cut = |count: usize| {
            sample
                .iter()
                .map(|body| counted(body, count, delimiter, hash))
                .collect::<Vec<Split>>()
        };
        let (mut rows, wider) = (cut(names.len()), cut(names.len() + 1));
        if has_row_names(header, &rows, &wider) {
            names.insert(0, Name::Unknown);
            titles.insert(0, "the row numbers".into());
            rows = wider;
        }
        let layout = context.evidence(Some(&names), &rows).layout();
        let description = layout
            .as_ref()
            .ok()
            .map(|layout| layout.describe(&rows[0].cells, &titles));
        Self {
            cutting: Cutting::Counted {
                count: names.len(),
                delimiter,
            },
            layout,
            description,
        }
    }

    fn unnamed(sample: &[&Body], context: &Context) -> Self {
        let splits: Vec<Split> = sample.iter().map(|body| loose(body)).collect();
        let decide = |style: Style| {
            let rows = with_commonest_shape(
                splits
                    .iter()
                    .map(|split| style.apply(split.clone(), context.lists))
                    .collect(),
            );
            let layout = context.evidence(None, &rows).layout();
            let is_silent = |layout: &&Layout| {
                layout.is_plain() && !rows[0].shape().contains(&Kind::Coefficients)
            };
            let description = layout
                .as_ref()
                .ok()
                .filter(|layout| !is_silent(layout))
                .map(|layout| layout.describe(&rows[0].cells, &[]));
            Self {
                cutting: Cutting::Loose {
                    shape: rows[0].shape(),
                    style,
                },
                layout,
                description,
            }
        };
        let mut parted = decide(Style {
            leading_column: true,
            whole_lists: false,
        });
        let leading = splits
            .iter()
            .flat_map(|split| &split.doubts)
            .filter_map(|doubt| match doubt {
                Doubt::Leading(place) => Some(*place),
                Doubt::Trailing(_) => None,
            })
            .min();
        match (&parted.layout, leading) {
            (Ok(layout), Some(place))
                if layout.columns.place(Role::Discriminant) == Some(place) =>
            {
                parted
            }
            (Ok(layout), Some(place))
                if layout.columns.place(Role::Polynomial) == Some(place + 1)
                    && may_be_a_column(&splits, place) =>
            {
                if splits
                    .iter()
                    .all(|split| split.doubts.contains(&Doubt::Leading(place)))
                {
                    let mut joined = layout.columns.clone();
                    joined.roles.remove(place);
                    let cause = "what stands before the polynomial may be a column or its leading \
                    coefficient";
                    (parted.layout, parted.description) =
                        (Err(refusal(cause, [layout.columns.clone(), joined])), None);
                }
                parted
            }
            (Ok(layout), None) if !layout.is_plain() => parted,
            _ => decide(Style {
                leading_column: false,
                whole_lists: true,
            }),
        }
    }

    /// The direction of lists, as far as this table has settled it.
    pub fn lists(&self) -> Option<ListOrder> {
        self.layout.as_ref().ok().map(|layout| layout.lists)
    }

    /// Reads one row.
    pub fn read(&mut self, line: u64, body: &Body, context: &Context) -> Row {
        let (shape, style) = match &self.cutting {
            &Cutting::Counted { count, delimiter } => {
                return self.read_counted(line, body, count, delimiter, context);
            }
            Cutting::Loose { shape, style } => (shape, *style),
        };
        let parted = loose(body);
        if !style.leading_column && starts_with_its_discriminant(&parted) {
            return Row::invalid(
                line,
                "the first number is this polynomial's discriminant, but the rows above have none",
            );
        }
        let split = style.apply(parted, context.lists);
        let same_shape = split.cells.len() == shape.len()
            && split
                .cells
                .iter()
                .zip(shape)
                .all(|(cell, &kind)| cell.kind() == kind);
        match &mut self.layout {
            Ok(layout) if same_shape && accounts_for(layout, &split) => {
                layout.read(line, &split, context.order)
            }
            // The discriminant vouches for a list, whatever follows the last column that is used.
            Ok(layout)
                if layout.rests_on_checksum
                    && let Some(cut) = used_part(layout, shape, &split) =>
            {
                layout.read(line, &cut, context.order)
            }
            Err(error) if same_shape => Row::new(line, Err(error.clone())),
            _ => self.read_stray(line, body, &split, context),
        }
    }

    fn read_counted(
        &mut self,
        line: u64,
        body: &Body,
        count: usize,
        delimiter: Option<char>,
        context: &Context,
    ) -> Row {
        let layout = match &mut self.layout {
            Ok(layout) => layout,
            Err(error) => return Row::new(line, Err(error.clone())),
        };
        let split = counted(
            body,
            count,
            delimiter,
            layout
                .columns
                .place(Role::Label)
                .map_or(Hash::StartsRemark, |_| Hash::IsText),
        );
        // Between delimiters, the cells that are missing are the last ones.
        if split.cells.len() < count && delimiter.is_none() && !matches!(body, Body::Cells(_)) {
            return Row::invalid(
                line,
                format!("the table has {count} columns, and this row does not"),
            );
        }
        layout.read(line, &split, context.order)
    }

    /// A row of another shape than most. It is read only if it could mean nothing else.
    fn read_stray(&mut self, line: u64, body: &Body, split: &Split, context: &Context) -> Row {
        let is_plain = self.layout.as_ref().map_or(true, Layout::is_plain);
        let holds_pairs = self.layout.as_ref().is_ok_and(|layout| {
            layout.columns.place(Role::A).is_some() && !layout.rests_on_checksum
        });
        let lists = self
            .lists()
            .filter(|lists| !matches!(lists, ListOrder::Custom(_)))
            .unwrap_or(context.lists);
        let mut own = Self::unnamed(
            &[body],
            &Context {
                lists,
                ..context.clone()
            },
        );
        let is_evident =
            own.layout
                .as_ref()
                .is_ok_and(|layout| match layout.columns.place(Role::Polynomial) {
                    Some(_) if !split.shape().contains(&Kind::Polynomial) => {
                        is_plain || matches!(layout.lists, ListOrder::Custom(_))
                    }
                    Some(_) => {
                        is_plain
                            || loose(body).doubts.is_empty()
                            || layout.columns.place(Role::Discriminant).is_some()
                    }
                    None => {
                        layout.columns.place(Role::A).is_some()
                            && !layout.rests_on_checksum
                            && (holds_pairs || is_plain && self.may_hold_pairs())
                    }
                });
        if let (true, Ok(layout), Cutting::Loose { style, .. }) =
            (is_evident, &mut own.layout, &own.cutting)
        {
            let row = layout.read(
                line,
                &style.apply(loose(body), context.lists),
                context.order,
            );
            if let (Ok(main), ListOrder::Monic(_)) = (&mut self.layout, layout.lists)
                && main.lists == ListOrder::Open
            {
                main.lists = layout.lists;
            }
            return row;
        }
        if let Ok(layout) = &mut self.layout
            && split.cells.len() == layout.columns.roles.len()
            && let row @ Row {
                question: Err(_), ..
            } = layout.read(line, split, context.order)
        {
            return row;
        }
        let misfit = || {
            Error::invalid(format!(
                "the row has {} cells, and is not laid out as those above",
                split.cells.len()
            ))
        };
        Row::new(line, Err(own.layout.err().unwrap_or_else(misfit)))
    }

    /// Among rows of several numbers that were refused, two numbers are a row with cells missing.
    fn may_hold_pairs(&self) -> bool {
        let Cutting::Loose { shape, .. } = &self.cutting else {
            return false;
        };
        self.layout.is_ok() || shape.iter().filter(|&&kind| kind == Kind::Number).count() < 2
    }
}

/// The row up to the last column that the layout uses, if it has the table's shape so far, the
/// polynomial has a cell of its own, and only numbers follow.
fn used_part(layout: &Layout, shape: &[Kind], split: &Split) -> Option<Split> {
    layout.columns.place(Role::Polynomial)?;
    let count = 1 + layout
        .columns
        .roles
        .iter()
        .rposition(|&role| role != Role::Ignored)?;
    let (used, rest) = split.cells.split_at_checked(count)?;
    let fits = used
        .iter()
        .map(Cell::kind)
        .eq(shape[..count].iter().copied());
    (fits && rest.iter().all(Cell::is_numeric)).then(|| Split::of(used.to_vec()))
}

/// Whether no cell that the layout ignores is a verdict or an order, which other rows did not have.
fn accounts_for(layout: &Layout, split: &Split) -> bool {
    let is_telling = |cell: &Cell| {
        cell.text()
            .is_some_and(|text| ["true", "false", "free", "not free", "maximal"].contains(&text))
    };
    !layout
        .columns
        .roles
        .iter()
        .zip(&split.cells)
        .any(|(&role, cell)| role == Role::Ignored && is_telling(cell))
}
