//! `rfaudit serve`: the desk, on a local port.

mod opened;
mod review;
mod routes;

use std::io::{self, Write};
use std::net::Ipv4Addr;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpListener;

use super::failure::{Outcome, tell};
use super::settings::{SettingsArgs, Size};
use opened::Opened;
use routes::Site;

/// A browser keeps decisions under the port, so each start takes the same one if it is free.
const USUAL_PORTS: Range<u16> = 21310..21320;
const OTHER_PORT: &str = "rfaudit is running twice, or another program has its usual port. This window does not \
    see the reviews that are kept under the usual port. Use “Save decisions” to take a review along.";

const EXAMPLES: &str = "\
Examples:
  rfaudit serve
  rfaudit serve report.pdf
  rfaudit serve --port 8080 --no-open

Only this machine can reach the page. The browser keeps the reports and your decisions until you
delete them there. Ctrl-C stops the program.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Reports to open at once, or the exhibits of a filing; a decisions file may be among them
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The port on 127.0.0.1 [default: 21310, or the next free one]
    #[arg(long)]
    port: Option<u16>,
    /// Print the address, but open no browser
    #[arg(long)]
    no_open: bool,
    /// The most that may be dropped at once
    #[arg(long, value_name = "SIZE", default_value = "512MiB")]
    max_upload: Size,
    #[command(flatten)]
    settings: SettingsArgs,
}

async fn listen(wanted: Option<u16>) -> Result<TcpListener, String> {
    for port in USUAL_PORTS.filter(|_| wanted.is_none()) {
        if let Ok(listener) = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await {
            return Ok(listener);
        }
    }
    let port = wanted.unwrap_or(0);
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await;
    listener.map_err(|error| format!("cannot listen on port {port}: {error}"))
}

pub(super) fn run(args: &Args) -> Outcome {
    let settings = args.settings.resolve()?;
    let opened = Opened::load(&[&args.files[..], &settings.decisions_files].concat(), args.max_upload)?;
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        let listener = listen(args.port).await?;
        let port = listener.local_addr()?.port();
        let ticket = opened.as_ref().map(|opened| format!("#open={}", opened.ticket)).unwrap_or_default();
        let notice = (args.port.is_none() && port != USUAL_PORTS.start).then_some(OTHER_PORT);
        let site = Arc::new(Site::new(settings, port, args.max_upload, opened, notice));
        let address = format!("http://127.0.0.1:{port}/{ticket}");
        writeln!(io::stdout(), "rfaudit is at {address} until you press Ctrl-C or close this window")?;
        if !args.no_open && open::that_detached(&address).is_err() {
            tell("No browser could be started; open that address yourself.");
        }
        loop {
            let Ok((stream, _)) = listener.accept().await else {
                // Out of file handles, most likely; a closing connection will free one.
                tokio::time::sleep(Duration::from_millis(100)).await;
                continue;
            };
            let site = Arc::clone(&site);
            let service = service_fn(move |request| Arc::clone(&site).respond(request));
            tokio::spawn(
                http1::Builder::new()
                    .timer(TokioTimer::new())
                    .serve_connection(TokioIo::new(stream), service),
            );
        }
    })
}
