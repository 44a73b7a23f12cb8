//! Who may ask the local server for what.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use http_body_util::{BodyExt, Full};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderMap, HeaderValue};
use hyper::{Method, Request, Response, StatusCode};
use tokio::sync::Mutex;

use super::opened::Opened;
use super::review::Upload;
use crate::cli::settings::{Policy, Settings, Size};
use crate::cli::subprocess::Subprocess;
use crate::desk::{self, page};

/// An upload that stalls this long gives way to the next.
const STALL: Duration = Duration::from_secs(30);

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; \
    connect-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";

pub(super) struct Site {
    settings: Settings,
    port: u16,
    max_upload: Size,
    /// Held from an upload's first byte to its answer, so that only one is ever in memory.
    turn: Mutex<()>,
    opened: Mutex<Option<Opened>>,
    notice: Option<&'static str>,
}

/// A status, and a sentence that the page shows as it is.
type Refusal = (StatusCode, String);

type Job = fn(&[u8], &mut Subprocess, &mut Policy) -> Result<String, Refusal>;

impl Site {
    pub fn new(
        settings: Settings,
        port: u16,
        max_upload: Size,
        opened: Option<Opened>,
        notice: Option<&'static str>,
    ) -> Self {
        Self { settings, port, max_upload, turn: Mutex::new(()), opened: Mutex::new(opened), notice }
    }

    pub async fn respond(
        self: Arc<Self>,
        request: Request<Incoming>,
    ) -> Result<Response<Full<Bytes>>, Infallible> {
        let (status, kind, body) = match self.route(request).await {
            Ok((kind, body)) => (StatusCode::OK, kind, body),
            Err((status, message)) => (status, "text/plain", message.into()),
        };
        let response = Response::builder()
            .status(status)
            .header(header::CONTENT_TYPE, format!("{kind}; charset=utf-8"))
            .header(header::CONTENT_SECURITY_POLICY, POLICY)
            .header(header::X_CONTENT_TYPE_OPTIONS, "nosniff")
            .header(header::CACHE_CONTROL, "no-store");
        Ok(response.body(body.into()).unwrap_or_default())
    }

    async fn route(self: Arc<Self>, request: Request<Incoming>) -> Result<(&'static str, Vec<u8>), Refusal> {
        if !is_own_page(request.headers(), self.port) {
            return Err((StatusCode::FORBIDDEN, "Only rfaudit's own page on this machine may ask.".into()));
        }
        match (request.method(), request.uri().path()) {
            (&Method::GET, "/") => {
                let head =
                    maud::html! { link rel="stylesheet" href="desk.css"; script src="desk.js" defer {} };
                let limit = (self.max_upload.0, &*self.max_upload.to_string());
                Ok(("text/html", page::html(head, maud::html! {}, limit, self.notice).into()))
            }
            (&Method::GET, "/desk.css") => Ok(("text/css", page::style().into())),
            (&Method::GET, "/desk.js") => {
                Ok(("text/javascript", [include_str!("server.js"), &page::script()].concat().into()))
            }
            (&Method::POST, "/desk") => {
                let answer: Job =
                    |body, worker, policy| Ok(desk::answer(body, worker, |audit| policy.grade(audit)));
                Ok(("application/json", self.work(request.into_body(), answer).await?))
            }
            (&Method::POST, "/review") => Ok(("text/html", self.work(request.into_body(), review).await?)),
            (&Method::POST, "/opened") => {
                let _turn = self.turn.lock().await;
                let ticket = self.receive(request.into_body()).await?;
                let opened = self.opened.lock().await.take_if(|opened| opened.ticket.as_bytes() == ticket);
                let gone =
                    || (StatusCode::GONE, "These files were opened already. Drop them here again.".into());
                Ok(("application/octet-stream", opened.ok_or_else(gone)?.body))
            }
            _ => Err((StatusCode::NOT_FOUND, "There is no such page.".into())),
        }
    }

    async fn work(&self, body: Incoming, job: Job) -> Result<Vec<u8>, Refusal> {
        let _turn = self.turn.lock().await;
        let body = self.receive(body).await?;
        // A worker per request: nothing of a confidential file stays in memory afterward.
        let (mut worker, mut policy) = (Subprocess::new(&self.settings), self.settings.policy.clone());
        let _cancel = worker.cancel_on_drop();
        let answer = tokio::task::spawn_blocking(move || job(&body, &mut worker, &mut policy)).await;
        Ok(answer.map_err(|error| failed(&error.to_string()))??.into())
    }

    async fn receive(&self, mut body: Incoming) -> Result<Vec<u8>, Refusal> {
        let broken = || (StatusCode::BAD_REQUEST, "The upload was interrupted.".to_owned());
        let mut bytes = Vec::new();
        // The announced length is refused before any of it is read.
        while (bytes.len() as u64).saturating_add(body.size_hint().lower()) <= self.max_upload.0 {
            let Some(frame) = tokio::time::timeout(STALL, body.frame()).await.map_err(|_| broken())? else {
                return Ok(bytes);
            };
            bytes.extend_from_slice(&frame.map_err(|_| broken())?.into_data().unwrap_or_default());
        }
        let message =
            format!("The upload is larger than {}; --max-upload raises the limit.", self.max_upload);
        Err((StatusCode::PAYLOAD_TOO_LARGE, message))
    }
}

fn review(body: &[u8], worker: &mut Subprocess, policy: &mut Policy) -> Result<String, Refusal> {
    let upload =
        Upload::parse(body).ok_or((StatusCode::BAD_REQUEST, "The upload is malformed.".to_owned()))?;
    upload.review_page(worker, policy).map_err(|cause| failed(&cause))
}

fn failed(cause: &str) -> Refusal {
    (StatusCode::INTERNAL_SERVER_ERROR, format!("The audit failed: {cause}"))
}

/// A foreign Host is a web page that has pointed its own name at this machine. A foreign Origin is one
/// that posts here directly.
fn is_own_page(headers: &HeaderMap, port: u16) -> bool {
    let is_local = |value: &HeaderValue, scheme: &str| {
        let authority = value.to_str().ok().and_then(|value| value.strip_prefix(scheme)).unwrap_or_default();
        let (host, named_port) = authority.split_once(':').unwrap_or((authority, "80"));
        matches!(host, "127.0.0.1" | "localhost") && named_port == port.to_string()
    };
    headers.contains_key(header::HOST)
        && headers.get_all(header::HOST).iter().all(|host| is_local(host, ""))
        && headers.get_all(header::ORIGIN).iter().all(|origin| is_local(origin, "http://"))
}
