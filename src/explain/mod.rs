#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)] pub enum Format { #[default] Text, Html }
pub struct Question { pub why_not: Option<String>, pub conflicts: usize, pub with_model: bool }
pub struct Report { pub warnings: Vec<crate::source::Diagnostic> }
pub fn explain(_: &mut crate::input::Input, _: &Question, _: &crate::monitor::Monitor) -> Result<Report, crate::monitor::Stop> { todo!() }
pub fn write(_: &Report, _: Format, _: &mut dyn std::io::Write) -> std::io::Result<()> { todo!() }
