//! A gateway with no token, behind a proxy on its own machine.

use super::rig::{get, serve};
use crate::support::Folder;

#[test]
fn only_someone_at_the_machine_needs_no_token() {
    let folder = Folder::with(&[]);
    let server = serve(&folder, &["--hosts", "timetable.example.edu", "--cores", "1"]);
    let url = server.url();
    let token = folder.run(&["token", "create", "Ada", "--role", "registrar", "--server", &url]).stdout;
    let status = |path: &str, flags: &[&str]| {
        let call = ["-H", "Content-Type: application/json", "--data", "{}"];
        get(&folder, &format!("{url}{path}"), &[if path.starts_with("/api") { &call[..] } else { &[] }, flags].concat())
            .0
    };
    for flags in [&[][..], &["-H", "Host: localhost:7411"], &["-H", "Host: [::1]"], &["--http2-prior-knowledge"]] {
        assert_eq!(status("/api/ListTokens", flags), "200", "{flags:?}");
    }
    for flags in [
        &["-H", "Host: timetable.example.edu"][..],
        &["-H", "Host: timetable.example.edu", "--http2-prior-knowledge"],
        &["-H", "Host: 192.0.2.7"],
        &["-H", "X-Forwarded-For: 192.0.2.7"],
        &["-H", "X-Forwarded-For: 127.0.0.1", "-H", "Host: localhost"],
        &["-H", "X-Forwarded-Proto: https"],
        &["-H", "Forwarded: for=192.0.2.7"],
        &["-H", "X-Real-IP: 192.0.2.7"],
        &["-H", "Via: 1.1 proxy"],
        &["--http1.0"],
    ] {
        for path in ["/api/ListTokens", "/api/ReadFiles", "/timeweave.v1.Admin/Backup"] {
            // With no body, since over HTTP/2 curl gives up on an answer that comes before it has sent one.
            let call = [&["-X", "POST", "-H", "Content-Type: application/json"], flags].concat();
            assert_eq!(get(&folder, &format!("{url}{path}"), &call).0, "401", "{path} {flags:?}");
        }
        assert_eq!(
            status("/api/ListTokens", &[flags, &["--oauth2-bearer", token.trim()]].concat()),
            "200",
            "{flags:?}"
        );
        assert_eq!([status("/", flags), status("/healthz", flags)], ["200"; 2], "{flags:?}");
    }
    assert_eq!(status("/metrics", &["-H", "X-Forwarded-For: 192.0.2.7"]), "401");
    assert!(server.log().contains("timeweave token create"));
}
