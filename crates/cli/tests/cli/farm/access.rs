//! Whom the gateway answers.

use std::os::unix::fs::PermissionsExt;

use super::rig::{Process, certificates, get, serve};
use super::terms::crowded;
use crate::support::Folder;

/// The exit status and the messages of a solve with these variables.
fn solve(folder: &Folder, url: &str, variables: &[(&str, &str)]) -> (i32, String) {
    folder.write("term.xml", crowded(16, 1));
    let mut command = folder.command(&["solve", "term.xml", "--out", "out", "--iterations", "1000", "--server", url]);
    let output = command.envs(variables.iter().copied()).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn off_loopback_the_gateway_makes_a_token_keeps_it_and_needs_it() {
    let folder = Folder::with(&[]);
    let start = || {
        let arguments = ["serve", "--listen", "0.0.0.0:0", "--data", "data", "--log", "trace"];
        let server = Process::start(&folder, &mut folder.command(&arguments));
        (server.url().replace("0.0.0.0", "127.0.0.1"), server)
    };
    drop(start());
    let token = folder.read("data/token").trim().to_owned();
    assert_eq!(std::fs::metadata(folder.path("data/token")).unwrap().permissions().mode() & 0o777, 0o600);

    let (url, server) = start();
    for variables in [&[][..], &[("TIMEWEAVE_TOKEN", &token[1..])]] {
        let (status, messages) = solve(&folder, &url, variables);
        assert!(status == 2 && messages.contains("TIMEWEAVE_TOKEN"), "{status}: {messages}");
    }
    assert_eq!(solve(&folder, &url, &[("TIMEWEAVE_TOKEN", &token)]).0, 0);
    let status = |path: &str, arguments: &[&str]| get(&folder, &format!("{url}/{path}"), arguments).0;
    assert_eq!([status("healthz", &[]), status("metrics", &[])], ["200", "401"]);
    assert_eq!(status("metrics", &["--oauth2-bearer", &token]), "200");
    assert!(!server.log().contains(&token[1..]));
}

#[test]
fn a_flag_beats_a_variable_which_beats_the_file() {
    let folder = Folder::with(&[("serve.toml", "token = 'filed'\nhosts = ['filed.example']\ncores = 5")]);
    let mut command = folder.command(&["serve", "--listen", "127.0.0.1:0", "--config", "serve.toml"]);
    command.args(["--hosts", "flag.example"]).env("TIMEWEAVE_HOSTS", "variable.example").env("TIMEWEAVE_TOKEN", "007");
    let server = Process::start(&folder, &mut command);
    let url = format!("{}/metrics", server.url());
    let status =
        |token, host| get(&folder, &url, &["--oauth2-bearer", token, "-H", &format!("Host: {host}.example")]).0;
    assert_eq!([status("007", "flag"), status("filed", "flag"), status("007", "variable")], ["200", "401", "403"]);
    server.after("cores=5");
}

#[test]
fn other_hosts_and_other_sites_are_refused_on_loopback_too() {
    let folder = Folder::with(&[]);
    let server = serve(&folder, &["--hosts", "one.example,two.example"]);
    let (url, own_origin) = (format!("{}/metrics", server.url()), format!("Origin: {}", server.url()));
    for (header, status) in [
        ("Host: localhost:1", "200"),
        ("Host: [::1]:1", "200"),
        ("Host: TWO.example", "200"),
        ("Host: three.example", "403"),
        ("Host: localhost.example", "403"),
        (&own_origin, "200"),
        ("Origin: http://three.example", "403"),
        ("Origin: null", "403"),
    ] {
        for version in ["--http1.1", "--http2-prior-knowledge"] {
            assert_eq!(get(&folder, &url, &[version, "-H", header]).0, status, "{header} {version}");
        }
    }
}

#[test]
fn tls_covers_grpc_and_http() {
    let folder = Folder::with(&[]);
    certificates(&folder);
    let server = serve(&folder, &["--tls-cert", "cert.pem", "--tls-key", "key.pem"]);
    let url = server.url();
    assert_eq!(solve(&folder, &url, &[("TIMEWEAVE_CA", "ca.pem")]).0, 0);
    assert_eq!(
        get(&folder, &format!("{url}/healthz"), &["--cacert", "ca.pem", "--http1.1"]),
        ("200".into(), "ok\n".into())
    );

    let (status, messages) = solve(&folder, &url, &[]);
    assert!(status == 3 && messages.contains("certificate"), "{status}: {messages}");
    assert_eq!(solve(&folder, &url.replace("https", "http"), &[]).0, 3);
}
