//! Who is asking, and what each role may do.

use timeweave_store::Stamp;
use timeweave_wire::v1::{self, AccessRole};

use crate::OperationError;

/// Somebody whom the gateway knows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Caller {
    /// What the history calls them.
    pub name: String,
    /// What they are there for.
    pub role: AccessRole,
    /// The department that they act for. Empty for every other role.
    pub department: String,
    /// Their token, if it is one of the store's.
    pub(crate) token: Option<u32>,
}

/// A kind of thing that a role may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Permission {
    /// Read what is published, and subscribe to it.
    Read,
    /// Edit, solve, draft and publish. A department does so within its own part.
    Schedule,
    /// Look after terms' files, tokens and backups, and see students.
    Manage,
    /// Send events.
    SendEvents,
}

impl Permission {
    /// All of them.
    pub const ALL: [Self; 4] = [Self::Read, Self::Schedule, Self::Manage, Self::SendEvents];

    /// Its name in the API.
    pub fn name(self) -> &'static str {
        match self {
            Self::Read => "read",
            Self::Schedule => "schedule",
            Self::Manage => "manage",
            Self::SendEvents => "send_events",
        }
    }

    fn roles(self) -> &'static [AccessRole] {
        use AccessRole::{Department, Feed, Registrar, Viewer};
        match self {
            Self::Read => &[Registrar, Department, Viewer],
            Self::Schedule => &[Registrar, Department],
            Self::Manage => &[Registrar],
            Self::SendEvents => &[Registrar, Feed],
        }
    }
}

impl Caller {
    /// The name of whoever has the gateway's own token, or needs none.
    #[doc(hidden)]
    pub const OWNER: &str = "registrar";

    /// The gateway itself, or its owner, under this name.
    pub fn system(name: &str) -> Self {
        Self { name: name.to_owned(), role: AccessRole::Registrar, department: String::new(), token: None }
    }

    /// Whoever holds a token of the store's.
    #[doc(hidden)]
    pub fn with(token: v1::Token) -> Self {
        Self { role: token.role(), name: token.name, department: token.department, token: Some(token.id) }
    }

    /// Whether their role allows that.
    pub fn may(&self, permission: Permission) -> bool {
        permission.roles().contains(&self.role)
    }

    /// Refuses what their role does not allow.
    pub fn need(&self, permission: Permission) -> Result<(), OperationError> {
        if self.may(permission) {
            return Ok(());
        }
        let roles: Vec<&str> = permission.roles().iter().map(|role| role.name()).collect();
        let (own, roles) = (self.role.name(), roles.join(" or "));
        Err(OperationError::Forbidden(format!("a {own} token may not do that; ask for one with the role {roles}")))
    }

    /// Whether they may be told any student's name.
    pub fn sees_students(&self) -> bool {
        self.may(Permission::Manage)
    }

    /// Whether what covers this department's part, or the campus if that is empty, is theirs to work on.
    pub(crate) fn acts_for(&self, department: &str) -> bool {
        self.role == AccessRole::Registrar || (self.role == AccessRole::Department && self.department == department)
    }

    /// Them, now.
    pub(crate) fn stamp(&self) -> Stamp {
        Stamp::now(&self.name).of(&self.department)
    }
}
