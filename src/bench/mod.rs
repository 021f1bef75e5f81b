#[derive(Debug, clap::Args)] pub struct Options {}
pub enum Error { Usage(String), Interrupted, Input(String), Output(std::io::Error) }
pub fn run(_: &Options, _: &std::sync::atomic::AtomicBool, _: &mut dyn std::io::Write) -> Result<(), Error> { todo!() }
