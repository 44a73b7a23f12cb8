//! Who may ask the local server for what.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use http_body_util::BodyExt;
use hyper::body::{Body, Incoming};
use hyper::header::{self, HeaderMap, HeaderValue};
use hyper::{Method, Request, Response, StatusCode};
use tokio::sync::Mutex;

use super::upload::Upload;
use crate::cli::settings::{Settings, Size};
use crate::cli::worker::Worker;
use crate::output::review::{THEME, script_source};

/// An upload that stalls this long gives way to the next.
const STALL: Duration = Duration::from_secs(30);

pub(super) struct Site {
    settings: Settings,
    port: u16,
    max_upload: Size,
    /// Held from an upload's first byte to its answer, so that only one is ever in memory.
    turn: Mutex<()>,
}

/// A status, and a sentence that the page shows as it is.
type Refusal = (StatusCode, String);

impl Site {
    pub fn new(settings: Settings, port: u16, max_upload: Size) -> Self {
        Self { settings, port, max_upload, turn: Mutex::new(()) }
    }

    pub async fn respond(
        self: Arc<Self>,
        request: Request<Incoming>,
    ) -> Result<Response<String>, Infallible> {
        let (status, kind, body) = match self.route(request).await {
            Ok((kind, body)) => (StatusCode::OK, kind, body),
            Err((status, message)) => (status, "text/plain", message),
        };
        // The review page is shown in a frame, where it inherits this policy.
        let policy = format!(
            "default-src 'none'; script-src 'self' {}; style-src 'self' 'unsafe-inline'; img-src data:; \
             connect-src 'self'; frame-src blob:; frame-ancestors 'self'; base-uri 'none'; form-action 'none'",
            script_source()
        );
        let response = Response::builder()
            .status(status)
            .header(header::CONTENT_TYPE, format!("{kind}; charset=utf-8"))
            .header(header::CONTENT_SECURITY_POLICY, policy)
            .header(header::X_CONTENT_TYPE_OPTIONS, "nosniff")
            .header(header::CACHE_CONTROL, "no-store");
        Ok(response.body(body).unwrap_or_default())
    }

    async fn route(self: Arc<Self>, request: Request<Incoming>) -> Result<(&'static str, String), Refusal> {
        if !is_own_page(request.headers(), self.port) {
            return Err((StatusCode::FORBIDDEN, "Only rfaudit's own page on this machine may ask.".into()));
        }
        match (request.method(), request.uri().path()) {
            (&Method::GET, "/") => {
                let page = include_str!("drop.html").replace("{max_bytes}", &self.max_upload.0.to_string());
                Ok(("text/html", page.replace("{max_upload}", &self.max_upload.to_string())))
            }
            (&Method::GET, "/drop.css") => Ok(("text/css", [THEME, include_str!("drop.css")].concat())),
            (&Method::GET, "/drop.js") => Ok(("text/javascript", include_str!("drop.js").into())),
            (&Method::POST, "/review") => Ok(("text/html", self.review(request.into_body()).await?)),
            _ => Err((StatusCode::NOT_FOUND, "There is no such page.".into())),
        }
    }

    async fn review(self: Arc<Self>, body: Incoming) -> Result<String, Refusal> {
        let _turn = self.turn.lock().await;
        let upload =
            Upload::parse(&self.receive(body).await?).map_err(|cause| (StatusCode::BAD_REQUEST, cause))?;
        // A worker per upload: nothing of a confidential file stays in memory afterward.
        let worker = Worker::new(&self.settings);
        let (policy, _cancel) = (self.settings.policy.clone(), worker.cancel_on_drop());
        let page = tokio::task::spawn_blocking(move || upload.review(worker, policy)).await;
        let failed =
            |cause: String| (StatusCode::INTERNAL_SERVER_ERROR, format!("The audit failed: {cause}"));
        page.map_err(|error| failed(error.to_string()))?.map_err(failed)
    }

    async fn receive(&self, mut body: Incoming) -> Result<Vec<u8>, Refusal> {
        let broken = || (StatusCode::BAD_REQUEST, "The upload broke off.".to_owned());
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
