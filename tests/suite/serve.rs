//! `rfaudit serve`, on a port of its own.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use crate::sample::wrong;
use crate::support::{Folder, assert_contains};

struct Server {
    process: Child,
    /// Such as `127.0.0.1:41234`.
    address: String,
    /// Its working and temporary folder.
    home: Folder,
}

impl Server {
    fn start() -> Self {
        let home = Folder::new();
        let mut command = home.command("serve --no-open --max-upload 100kB");
        let mut process = command.env("TMPDIR", home.path(".")).stdout(Stdio::piped()).spawn().unwrap();
        let line = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { process, address: line.split('/').nth(2).unwrap().to_owned(), home }
    }

    /// The whole response to a request with these header lines.
    fn post(&self, headers: &str, body: &str) -> String {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let request = format!("POST /review HTTP/1.1\r\n{headers}\r\nConnection: close\r\n\r\n{body}");
        stream.write_all(request.as_bytes()).unwrap();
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

#[cfg(unix)]
#[test]
fn dropped_files_get_their_review_page_or_a_clear_error() {
    use serde_json::json;

    let server = Server::start();
    let files =
        Folder::new().with("report.pdf", crate::sample::pdf(&[&wrong()])).with("large.pdf", [0; 200_000]);
    let Some(mut page) = crate::browser::Browser::open(&format!("http://{}/", server.address)) else {
        return;
    };
    let drop = |page: &mut crate::browser::Browser, name: &str| {
        let data = json!({"items": [], "files": [files.path(name)], "dragOperationsMask": 1});
        for kind in ["dragEnter", "dragOver", "drop"] {
            page.call("Input.dispatchDragEvent", json!({"type": kind, "x": 700, "y": 250, "data": data}));
        }
    };
    drop(&mut page, "large.pdf");
    page.wait_for("!document.querySelector('#problem').hidden");
    assert_contains(&page.visible("#problem")[0], "more than 100 kB");

    drop(&mut page, "report.pdf");
    let review = "document.querySelector('iframe')?.contentDocument";
    page.wait_for(&format!("{review}?.querySelector('.mark.error.selected')"));
    page.wait_for(&format!("{review}.querySelector('.paper img').naturalWidth"));
    assert_eq!(page.evaluate("document.querySelector('#save').download"), "report.pdf.review.html");
    page.click("#again");
    assert_eq!(page.visible("#zone").len(), 1);
}
