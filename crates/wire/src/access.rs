//! The names of the roles of tokens.

use crate::v1::AccessRole;

impl AccessRole {
    /// Those that a token can be made with.
    pub const OF_TOKENS: [Self; 4] = [Self::Registrar, Self::Department, Self::Viewer, Self::Feed];

    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unspecified => "unknown",
            Self::Registrar => "registrar",
            Self::Department => "department",
            Self::Viewer => "viewer",
            Self::Feed => "feed",
            Self::Calendar => "calendar",
        }
    }
}
