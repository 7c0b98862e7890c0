//! `timeweave completions`.

use std::process::ExitCode;

use clap_complete::Shell;

use crate::failure::Failure;
use crate::terminal;

#[derive(clap::Args)]
#[command(after_help = "For bash, add this line to ~/.bashrc: source <(timeweave completions bash)")]
pub struct Arguments {
    /// The shell to complete in
    shell: Shell,
}

pub fn run(Arguments { shell }: &Arguments, mut command: clap::Command) -> Result<ExitCode, Failure> {
    // The generator panics if its writer fails, as a closed pipe would.
    let mut script = Vec::new();
    clap_complete::generate(*shell, &mut command, "timeweave", &mut script);
    terminal::print(&script).map(|()| ExitCode::SUCCESS)
}
