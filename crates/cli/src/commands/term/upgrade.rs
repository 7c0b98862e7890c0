//! `timeweave term upgrade`.

use std::process::ExitCode;

use timeweave_wire::v1;

use super::versions::{difference_table, made, unless_faults};
use crate::failure::Failure;
use crate::session::Session;
use crate::terminal;

#[derive(clap::Args)]
pub struct Upgrade {
    /// The term's name on the gateway
    term: String,
    /// Make the newer reading a new version [default: only list what would change]
    #[arg(long)]
    apply: bool,
    /// Refuse unless this is still the latest version
    #[arg(long, value_name = "N", requires = "apply")]
    if_version: Option<u32>,
}

pub fn run(session: &Session, Upgrade { term, apply, if_version }: Upgrade) -> Result<ExitCode, Failure> {
    let request = v1::UpgradeTermRequest { term, apply, if_version: if_version.unwrap_or_default() };
    let upgrade: v1::TermUpgrade = session.call("Upgrades/UpgradeTerm", request)?;
    session.tell(&upgrade, lines)?;
    unless_faults(upgrade.faults)
}

fn lines(upgrade: &v1::TermUpgrade) -> Vec<String> {
    let number = upgrade.version;
    if upgrade.is_current {
        return vec![format!("Version {number} has this release's readers already.")];
    }
    if !upgrade.faults.is_empty() {
        return vec![
            "The term stays as it is, for the newer readers refuse its files. Mend them, and save them.".into(),
        ];
    }
    let mut lines = difference_table(&upgrade.differences, "No section, room, place or cost differs.");
    terminal::list(&mut lines, "New notes", upgrade.notes.iter());
    lines.push(String::new());
    match &upgrade.made {
        Some(version) => {
            lines.extend(made(version));
            lines
                .push(format!("What is published stays until you publish again. Restore version {number} to go back."));
        }
        None => lines.push("Nothing has changed yet. Add --apply to make this a new version.".into()),
    }
    lines
}
