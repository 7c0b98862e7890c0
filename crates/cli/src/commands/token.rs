//! `timeweave token`.

use std::process::ExitCode;

use timeweave_wire::v1::{self, AccessRole};

use crate::failure::Failure;
use crate::session::Gateway;
use crate::terminal;
use crate::wording::{table, when, who};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    gateway: Gateway,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Make a token, and print it this once
    Create {
        /// Who is to have it; the history shows this name
        name: String,
        /// registrar, department, viewer or feed
        #[arg(long, value_parser = role, required_unless_present = "department")]
        role: Option<AccessRole>,
        /// The department that it acts for, as the terms spell it
        #[arg(long, value_name = "NAME")]
        department: Option<String>,
    },
    /// List the tokens and the calendar links
    List,
    /// End a token or a calendar link, and the calendar links that were made with it
    Revoke {
        /// Its number in the list
        id: u32,
    },
    /// Say whose token is in use, and what it may do
    Whoami,
}

fn role(text: &str) -> Result<AccessRole, &'static str> {
    AccessRole::OF_TOKENS
        .into_iter()
        .find(|role| role.name() == text)
        .ok_or("write registrar, department, viewer or feed")
}

pub fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let session = arguments.gateway.connect()?;
    match arguments.command {
        Command::Create { name, role, department } => {
            let (role, department) = (role.unwrap_or(AccessRole::Department).into(), department.unwrap_or_default());
            let request = v1::CreateTokenRequest { name, role, department };
            let made: v1::CreateTokenResponse = session.call("Admin/CreateToken", request)?;
            session.reveal(&made, made.token.as_ref().map_or(0, |token| token.id), |made| {
                made.warnings.iter().for_each(|warning| terminal::warn(&format!("warning: {warning}")));
                vec![made.secret.clone()]
            })
        }
        Command::List => session.ask("Admin/ListTokens", v1::ListTokensRequest {}, list),
        Command::Revoke { id } => {
            session.ask("Admin/RevokeToken", v1::RevokeTokenRequest { id }, |token: &v1::Token| {
                vec![format!("Revoked {}, {}.", token.id, token.name)]
            })
        }
        Command::Whoami => session.ask("Admin/GetCaller", v1::GetCallerRequest {}, |caller: &v1::CallerInfo| {
            let role = described(caller.role(), &caller.department);
            vec![format!("{} ({role}) may: {}", caller.name, caller.permissions.join(", "))]
        }),
    }
}

fn described(role: AccessRole, department: &str) -> String {
    format!("{} {department}", role.name()).trim_end().to_owned()
}

fn list(list: &v1::ListTokensResponse) -> Vec<String> {
    let rows = list.tokens.iter().map(|token| {
        let role = described(token.role(), &token.department);
        [
            token.id.to_string(),
            token.name.clone(),
            role,
            when(&token.created),
            who(&token.created),
            when(&token.revoked),
        ]
    });
    table(["id", "name", "role", "made", "by", "revoked"], rows, "There are no tokens.")
}
