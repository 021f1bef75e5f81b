//! A ground program in the formats of `--output`.

use super::Format;
use crate::formats::{self, Reification};
use crate::program::Program;
use std::io::{self, Write};

pub fn write_ground(
    program: &mut Program,
    format: Format,
    reification: Reification,
    out: &mut dyn Write,
) -> io::Result<()> {
    // Only two of the formats can say that an atom is external.
    if matches!(format, Format::Text | Format::Smodels) || !program.assumptions.is_empty() {
        program.settle();
    }
    match format {
        Format::Aspif => formats::write_aspif(program, out),
        Format::Text => formats::write_text(program, out),
        Format::Smodels => formats::write_smodels(program, out),
        Format::Reified => formats::write_reified(program, reification, out),
    }?;
    out.flush()
}
