//! Credentials and TLS between the services and NATS.

use timeweave_wire::v1::RunState;

use crate::farm::rig::{Api, Process, certificates, counted, nats_server, serve};
use crate::farm::terms::crowded;
use crate::support::Folder;

const SECRET: &str = "pa55/w0rd";

#[track_caller]
fn solves(server: &Process) {
    let api = Api::at(&server.url(), None);
    api.ends(&api.start(&crowded(16, 1), counted(1000, 1)), RunState::Done);
    assert!(!server.log().contains("pa55"), "{}", server.log());
}

#[test]
fn a_password_and_certificates_open_nats_and_stay_out_of_the_log() {
    let folder = Folder::with(&[]);
    certificates(&folder);
    let tls = ["--tlsverify", "--tlscert", "cert.pem", "--tlskey", "key.pem", "--tlscacert", "ca.pem"];
    let (_nats, port) = nats_server(&folder, "-1", &[&tls[..], &["--user", "farm", "--pass", SECRET]].concat());
    let tls = "log = 'trace'\nnats_ca = 'ca.pem'\nnats_cert = 'cert.pem'\nnats_key = 'key.pem'\n";
    folder.write("tls.toml", tls);
    folder.write("login.toml", format!("{tls}nats_user = 'farm'\nnats_password = '{SECRET}'"));
    solves(&serve(&folder, &["--config", "login.toml", "--nats", &format!("tls://127.0.0.1:{port}")]));
    solves(&serve(&folder, &["--config", "tls.toml", "--nats", &format!("tls://farm:pa55%2Fw0rd@127.0.0.1:{port}")]));

    let refused = serve(&folder, &["--config", "tls.toml", "--nats", &format!("tls://farm:pa55@127.0.0.1:{port}")]);
    refused.after("authorization violation");
    assert!(!refused.log().contains("pa55"));
}

#[test]
fn a_token_from_a_variable_opens_nats() {
    let folder = Folder::with(&[]);
    let (_nats, port) = nats_server(&folder, "-1", &["--auth", SECRET]);
    let mut command = folder.command(&["serve", "--listen", "127.0.0.1:0"]);
    command.env("TIMEWEAVE_NATS", format!("127.0.0.1:{port}")).env("TIMEWEAVE_NATS_TOKEN", SECRET);
    solves(&Process::start(&folder, &mut command));
}

#[test]
fn a_creds_file_opens_nats() {
    use base64::Engine;
    use nkeys::KeyPair;
    use serde_json::{Value, json};

    let encode = |bytes: &[u8]| base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(bytes);
    let jwt = |issuer: &KeyPair, subject: &KeyPair, nats: Value| {
        let claims = json!({"iat": 1, "iss": issuer.public_key(), "sub": subject.public_key(), "nats": nats});
        let signed =
            [json!({"typ": "JWT", "alg": "ed25519-nkey"}), claims].map(|part| encode(part.to_string().as_bytes()));
        format!("{}.{}", signed.join("."), encode(&issuer.sign(signed.join(".").as_bytes()).unwrap()))
    };
    let (operator, user) = (KeyPair::new_operator(), KeyPair::new_user());
    let [system, account] = [(); 2].map(|()| KeyPair::new_account());
    let limits = json!({"subs": -1, "data": -1, "payload": -1, "conn": -1, "disk_storage": -1, "mem_storage": -1});
    let config = format!(
        "operator: {}\nsystem_account: {}\nresolver: MEMORY\nresolver_preload: {{\n{1}: {}\n{}: {}\n}}\n",
        jwt(&operator, &operator, json!({"type": "operator", "version": 2})),
        system.public_key(),
        jwt(&operator, &system, json!({"type": "account", "version": 2})),
        account.public_key(),
        jwt(&operator, &account, json!({"type": "account", "version": 2, "limits": limits})),
    );
    let block = |name: &str, text: String| format!("-----BEGIN {name}-----\n{text}\n------END {name}------\n\n");
    let claims = json!({"type": "user", "version": 2, "subs": -1, "data": -1, "payload": -1});
    let creds = block("NATS USER JWT", jwt(&account, &user, claims)) + &block("USER NKEY SEED", user.seed().unwrap());

    let folder =
        Folder::with(&[("nats.conf", &config), ("farm.creds", &creds), ("s.toml", "nats_creds = 'farm.creds'")]);
    let (_nats, port) = nats_server(&folder, "-1", &["-c", "nats.conf"]);
    solves(&serve(&folder, &["--config", "s.toml", "--nats", &format!("127.0.0.1:{port}")]));
}
