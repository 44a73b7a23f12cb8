//! Headless Chromium, driven over its debugging pipe.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::support::has_tool;

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                     --disable-component-update --disable-sync --remote-debugging-pipe --window-size=1366,768";
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Browser {
    process: Child,
    answers: BufReader<ChildStdout>,
    session: Option<Value>,
    calls: u64,
    /// The input whose file chooser is open.
    chooser: Option<Value>,
    _profile: tempfile::TempDir,
}

impl Browser {
    /// None if Chromium is not installed.
    pub fn open(url: &str) -> Option<Self> {
        if !has_tool("chromium") {
            return None;
        }
        let profile = tempfile::tempdir().unwrap();
        let is_root = profile.path().metadata().unwrap().uid() == 0;
        // Chromium wants the pipe on descriptors 3 and 4.
        let mut process = Command::new("sh")
            .args(["-c", r#"exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#, "sh"])
            .args(FLAGS.split(' ').chain(is_root.then_some("--no-sandbox")))
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let answers = BufReader::new(process.stdout.take().unwrap());
        let mut browser =
            Self { process, answers, session: None, calls: 0, chooser: None, _profile: profile };
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let session =
            browser.call("Target.attachToTarget", json!({"targetId": target["targetId"], "flatten": true}));
        browser.session = Some(session["sessionId"].clone());
        browser.call("Log.enable", json!({}));
        browser.call("Runtime.enable", json!({}));
        browser.call("Page.navigate", json!({"url": url}));
        browser.wait_for("document.readyState == 'complete' && location.href != 'about:blank'");
        Some(browser)
    }

    /// Any script error, and anything that the page's own policy blocks, fails the test.
    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.calls += 1;
        let mut request = json!({"id": self.calls, "method": method, "params": parameters});
        if let Some(session) = &self.session {
            request["sessionId"] = session.clone();
        }
        self.process.stdin.as_mut().unwrap().write_all(format!("{request}\0").as_bytes()).unwrap();
        loop {
            let mut bytes = Vec::new();
            self.answers.read_until(0, &mut bytes).unwrap();
            let message: Value =
                serde_json::from_slice(bytes.strip_suffix(&[0]).expect("Chromium ended")).unwrap();
            let entry = &message["params"]["entry"];
            assert!(message["method"] != "Runtime.exceptionThrown" && entry["level"] != "error", "{message}");
            if message["method"] == "Page.fileChooserOpened" {
                self.chooser = Some(message["params"]["backendNodeId"].clone());
            }
            if message["id"] == self.calls {
                assert!(
                    message["error"].is_null() && message["result"]["exceptionDetails"].is_null(),
                    "{message}"
                );
                return message["result"].clone();
            }
        }
    }

    pub fn evaluate(&mut self, expression: &str) -> Value {
        self.call(
            "Runtime.evaluate",
            json!({"expression": expression, "returnByValue": true, "awaitPromise": true}),
        )["result"]["value"]
            .take()
    }

    pub fn wait_for(&mut self, condition: &str) {
        let started = Instant::now();
        while self.evaluate(&format!("Boolean({condition})")) != true {
            assert!(started.elapsed() < PATIENCE, "never true: {condition}");
            std::thread::sleep(Duration::from_millis(25));
        }
    }

    /// The texts of the visible elements that fit a selector.
    pub fn visible(&mut self, selector: &str) -> Vec<String> {
        let elements = format!("[...document.querySelectorAll({})]", json!(selector));
        let texts =
            self.evaluate(&format!("{elements}.filter(e => e.checkVisibility()).map(e => e.innerText)"));
        serde_json::from_value(texts).unwrap()
    }

    /// Clicks with the mouse, so the element must really be on top.
    pub fn click(&mut self, selector: &str) {
        let centre = self.evaluate(&format!(
            "{{ const e = document.querySelector({}); e.scrollIntoView({{block: 'center'}});
                const r = e.getBoundingClientRect(); [r.x + r.width / 2, r.y + r.height / 2] }}",
            json!(selector)
        ));
        for kind in ["mousePressed", "mouseReleased"] {
            let event =
                json!({"type": kind, "x": centre[0], "y": centre[1], "button": "left", "clickCount": 1});
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    pub fn press(&mut self, key: &str) {
        // Only with its code does a key move the focus, press a button or close a dialog.
        let (text, code) = match key {
            "Tab" => ("", 9),
            "Enter" => ("\r", 13),
            "Escape" => ("", 27),
            " " => (" ", 32),
            _ => (key, 0),
        };
        for kind in ["keyDown", "keyUp"] {
            let event = json!({"type": kind, "key": key, "text": text, "windowsVirtualKeyCode": code});
            self.call("Input.dispatchKeyEvent", event);
        }
    }

    pub fn write(&mut self, text: &str) {
        text.chars().for_each(|character| self.press(&character.to_string()));
    }

    /// Presses Tab until the element has the focus, which shows that the keyboard can reach it.
    pub fn tab_to(&mut self, selector: &str) {
        let is_there = format!("document.activeElement.matches({})", json!(selector));
        let is_reached = (0..100).any(|_| {
            self.evaluate(&is_there) == true || {
                self.press("Tab");
                false
            }
        });
        assert!(is_reached, "Tab does not reach {selector}");
    }

    pub fn drop_files(&mut self, paths: &[PathBuf]) {
        let data = json!({"items": [], "files": paths, "dragOperationsMask": 1});
        for kind in ["dragEnter", "dragOver", "drop"] {
            self.call("Input.dispatchDragEvent", json!({"type": kind, "x": 700, "y": 250, "data": data}));
        }
    }

    /// Answers the file chooser that `open` brings up.
    pub fn choose_files(&mut self, paths: &[PathBuf], open: impl FnOnce(&mut Self)) {
        self.call("Page.enable", json!({}));
        self.call("Page.setInterceptFileChooserDialog", json!({"enabled": true}));
        open(self);
        let started = Instant::now();
        while self.chooser.is_none() {
            assert!(started.elapsed() < PATIENCE, "no file chooser opened");
            self.evaluate("0");
        }
        let node = self.chooser.take();
        self.call("DOM.setFileInputFiles", json!({"files": paths, "backendNodeId": node}));
    }

    /// Loads the address anew, or else reloads the page.
    pub fn load(&mut self, url: Option<&str>) {
        self.evaluate("window.isOld = true");
        match url {
            Some(url) => self.call("Page.navigate", json!({"url": url})),
            None => self.call("Page.reload", json!({})),
        };
        self.wait_for("!window.isOld && document.readyState == 'complete'");
    }
}

impl Drop for Browser {
    /// Waiting closes the pipe, which ends Chromium.
    fn drop(&mut self) {
        let _ = self.process.wait();
    }
}
