//! Tokens.

use timeweave_bus::random_hex;
use timeweave_wire::v1::{self, AccessRole};

use super::{Operations, Result, check_name};
use crate::{Caller, OperationError, Permission};

const SECRET_BYTES: usize = 32;

pub(super) fn new_secret() -> String {
    random_hex(SECRET_BYTES)
}

impl Operations {
    /// Who the caller is, and what they may do.
    pub fn get_caller(&self, caller: &Caller, _: v1::GetCallerRequest) -> Result<v1::CallerInfo> {
        let permissions = Permission::ALL.into_iter().filter(|&permission| caller.may(permission));
        Ok(v1::CallerInfo {
            name: caller.name.clone(),
            role: caller.role.into(),
            department: caller.department.clone(),
            permissions: permissions.map(|permission| permission.name().to_owned()).collect(),
        })
    }

    /// Makes a token.
    pub fn create_token(&self, caller: &Caller, request: v1::CreateTokenRequest) -> Result<v1::CreateTokenResponse> {
        caller.need(Permission::Manage)?;
        check_name("token's name", &request.name)?;
        let wrong = |message: &str| Err(OperationError::Invalid(message.into()));
        match request.role() {
            role if !AccessRole::OF_TOKENS.contains(&role) => {
                return wrong("give the role registrar, department, viewer or feed");
            }
            AccessRole::Department => check_name("department", &request.department)?,
            _ if !request.department.is_empty() => return wrong("only the role department goes with a department"),
            _ => {}
        }
        let secret = format!("tw_{}", new_secret());
        let token = self.store.write(|tx| {
            let is_namesake = |token: &v1::Token| {
                token.name == request.name && token.revoked.is_none() && token.role() != AccessRole::Calendar
            };
            if request.name == Caller::OWNER || tx.tokens()?.iter().any(is_namesake) {
                let mend = "choose another, so that the history tells them apart";
                return Err(OperationError::Exists(format!("the name `{}` is in use; {mend}", request.name)));
            }
            Ok(tx.add_token(&secret, &request, &caller.stamp())?)
        })?;
        tracing::info!(token = token.id, role = token.role().name(), who = caller.name, "made a token");
        let open = "At the gateway's machine, whoever sends no token is the registrar. Set `token` to end that.";
        let warnings = self.is_open.then(|| open.to_owned()).into_iter().chain(self.doubt(&request.department));
        Ok(v1::CreateTokenResponse { token: Some(token), secret, warnings: warnings.collect() })
    }

    /// A word on a department that the newest term lacks, which is most likely a slip.
    fn doubt(&self, department: &str) -> Option<String> {
        let term = self.store.read(|tx| tx.terms()).ok()?.into_iter().next().filter(|_| !department.is_empty())?;
        let version = self.store.read(|tx| self.read_version(tx, term.id, term.version, &[])).ok()?;
        let is_known = version.term().departments.iter().any(|known| known == department);
        (!is_known).then(|| format!("The term `{}` has no department `{department}`. Check its spelling.", term.name))
    }

    /// Every token and calendar link.
    pub fn list_tokens(&self, caller: &Caller, _: v1::ListTokensRequest) -> Result<v1::ListTokensResponse> {
        caller.need(Permission::Manage)?;
        Ok(v1::ListTokensResponse { tokens: self.store.read(|tx| tx.tokens())? })
    }

    /// Ends a token, and the calendar links that were made with it.
    pub fn revoke_token(&self, caller: &Caller, request: v1::RevokeTokenRequest) -> Result<v1::Token> {
        caller.need(Permission::Manage)?;
        let unknown =
            || OperationError::NotFound(format!("there is no token {}; `timeweave token list` shows them", request.id));
        let token = self.store.write(|tx| tx.revoke_token(request.id, &caller.stamp()))?.ok_or_else(unknown)?;
        tracing::info!(token = token.id, who = caller.name, "revoked a token");
        Ok(token)
    }
}
