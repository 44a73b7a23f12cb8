//! `rfaudit serve`, on a port of its own.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use crate::sample::wrong;
use crate::support::{Folder, assert_contains};

pub struct Server {
    process: Child,
    /// Such as `127.0.0.1:41234`.
    pub address: String,
    /// The address that it prints.
    pub url: String,
    /// Its working and temporary folder.
    home: Folder,
}

impl Server {
    fn start() -> Self {
        Self::with(Folder::new(), "--port 0 --max-upload 100kB")
    }

    pub fn with(home: Folder, arguments: &str) -> Self {
        Self::of(home.command(&format!("serve --no-open {arguments}")), home)
    }

    pub fn of(mut command: Command, home: Folder) -> Self {
        let mut process = command.env("TMPDIR", home.path(".")).stdout(Stdio::piped()).spawn().unwrap();
        let line = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let url = line.split(' ').find(|word| word.starts_with("http")).unwrap().to_owned();
        Self { process, address: line.split('/').nth(2).unwrap().to_owned(), url, home }
    }

    fn post(&self, headers: &str, body: &str) -> String {
        self.request("POST /review", headers, body)
    }

    /// The desk's answer to a request with one file.
    #[cfg(target_os = "linux")]
    pub fn ask(&self, mut request: serde_json::Value, name: &str, bytes: &[u8]) -> serde_json::Value {
        request["files"] = serde_json::json!([{"name": name, "size": bytes.len()}]);
        let body = [format!("{request}\n").as_bytes(), bytes].concat();
        let response = self.request(
            "POST /desk",
            &format!("Host: {}\r\nContent-Length: {}", self.address, body.len()),
            body,
        );
        serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap()
    }

    /// The whole response to a request with these header lines.
    pub fn request(&self, route: &str, headers: &str, body: impl AsRef<[u8]>) -> String {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let head = format!("{route} HTTP/1.1\r\n{headers}\r\nConnection: close\r\n\r\n");
        stream.write_all(&[head.as_bytes(), body.as_ref()].concat()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        response
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

#[test]
fn only_well_formed_uploads_from_its_own_page_are_audited() {
    let server = Server::start();
    let address = &server.address;
    let port = address.strip_prefix("127.0.0.1:").unwrap();
    for (headers, status) in [
        (format!("Host: rebound.example:{port}"), "403"),
        (format!("Host: {address}\r\nOrigin: http://other.example"), "403"),
        (format!("Host: {address}\r\nOrigin: http://127.0.0.1:1"), "403"),
        (format!("Host: {address}\r\nOrigin: null"), "403"),
        (format!("Host: {address}\r\nContent-Length: 900000000000000"), "413"),
        (format!("Host: localhost:{port}"), "400"),
    ] {
        assert_contains(&server.post(&headers, ""), &format!("HTTP/1.1 {status} "));
    }
    let upload =
        format!("{{\"files\": [{{\"name\": \"a.txt\", \"size\": {}}}]}}\n{}", wrong().len(), wrong());
    let headers = format!("Host: {address}\r\nOrigin: http://{address}\r\nContent-Length: {}", upload.len());
    let response = server.post(&headers, &upload);
    assert_contains(&response, "cache-control: no-store");
    assert_contains(&response, "0.1119");
    assert_eq!(std::fs::read_dir(server.home.path(".")).unwrap().count(), 0);
}

#[test]
fn files_that_are_dropped_together_are_one_submission_unless_told_apart() {
    let (server, exhibits) = (Server::start(), crate::submission::exhibits("wrong"));
    let files: Vec<_> =
        exhibits.iter().map(|(name, bytes)| serde_json::json!({"name": name, "size": bytes.len()})).collect();
    let contents: String = exhibits.iter().map(|(_, bytes)| String::from_utf8_lossy(bytes)).collect();
    for apart in [false, true] {
        let upload = format!("{}\n{contents}", serde_json::json!({"files": files, "apart": apart}));
        let page =
            server.post(&format!("Host: {}\r\nContent-Length: {}", server.address, upload.len()), &upload);
        assert_eq!((page.contains("cross-gain"), page.contains(r#"id="index""#)), (!apart, apart));
    }
}

#[test]
fn every_route_refuses_another_host_or_origin() {
    let server = Server::start();
    let address = &server.address;
    for route in ["GET /", "GET /desk.js", "GET /desk.css", "POST /desk", "POST /opened", "POST /review"] {
        for headers in
            ["Host: rebound.example".to_owned(), format!("Host: {address}\r\nOrigin: http://other.example")]
        {
            assert_contains(&server.request(route, &headers, ""), "HTTP/1.1 403 ");
        }
    }
}

#[test]
fn files_from_the_command_line_are_handed_out_once_and_only_for_the_ticket() {
    let server = Server::with(Folder::new().with("a.txt", wrong()), "--port 0 a.txt");
    let fetch = |ticket: &str| {
        let headers = format!("Host: {}\r\nContent-Length: {}", server.address, ticket.len());
        server.request("POST /opened", &headers, ticket).contains("0.1119")
    };
    let ticket = server.url.split_once("#open=").unwrap().1;
    assert_eq!(["", "0123", ticket, ticket].map(fetch), [false, false, true, false]);
}

#[test]
fn a_script_that_gives_no_command_gets_the_usage() {
    let folder = Folder::new().with("a.txt", wrong());
    let bare = crate::support::Run::of(
        std::process::Command::new(env!("CARGO_BIN_EXE_rfaudit")).stdin(Stdio::null()),
    );
    for run in [bare, folder.run("a.txt")] {
        assert_eq!(run.status, 2);
        assert_contains(&run.stderr, "Usage: rfaudit");
    }
}

/// `script` gives the program a terminal, and the only browser on the PATH notes the address that it is given.
#[cfg(target_os = "linux")]
#[test]
fn a_person_who_gives_no_command_gets_the_page() {
    use std::os::unix::fs::PermissionsExt;

    if !crate::support::has_tool("script") {
        return;
    }
    for (arguments, has_ticket) in [("", false), ("a.txt", true)] {
        let folder =
            Folder::new().with("a.txt", wrong()).with("bin/xdg-open", "#!/bin/sh\necho \"$1\" > address");
        std::fs::set_permissions(folder.path("bin/xdg-open"), PermissionsExt::from_mode(0o755)).unwrap();
        // Tests that run in the background inherit an ignored Ctrl-C.
        let line = format!(
            "exec env --default-signal PATH='{}' '{}' {arguments}",
            folder.path("bin").display(),
            env!("CARGO_BIN_EXE_rfaudit")
        );
        let mut terminal = std::process::Command::new("script");
        terminal
            .args(["--quiet", "--command", &line, "/dev/null"])
            .env("SHELL", "/bin/sh")
            .current_dir(folder.path("."));
        let mut terminal = terminal.stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
        let address = folder.awaited("address");
        // Ctrl-C.
        terminal.stdin.take().unwrap().write_all(&[3]).unwrap();
        terminal.wait().unwrap();
        let address = String::from_utf8(address).unwrap();
        assert_eq!(
            (address.starts_with("http://127.0.0.1:"), address.contains("#open=")),
            (true, has_ticket)
        );
    }
}
