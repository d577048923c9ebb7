//! The words by which the command line names values of the layers below it.

use crate::input::table::Direction;
use crate::report::Format;
use clap::ValueEnum;
use clap::builder::PossibleValue;

macro_rules! named {
    ($kind:ty: $($variant:ident = $name:literal),*) => {
        impl ValueEnum for $kind {
            fn value_variants<'a>() -> &'a [Self] {
                &[$(Self::$variant),*]
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(PossibleValue::new(match self {
                    $(Self::$variant => $name),*
                }))
            }
        }
    };
}

named!(Format: Text = "text", Json = "json", Csv = "csv", Gp = "gp", Latex = "latex");
named!(Direction: Ascending = "ascending", Descending = "descending");
