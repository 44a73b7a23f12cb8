//! `rfaudit serve`: a local page where one drops files and gets their review page.

mod routes;
mod upload;

use std::io::{self, Write};
use std::net::Ipv4Addr;
use std::sync::Arc;
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpListener;

use super::failure::{Outcome, tell};
use super::settings::{SettingsArgs, Size};
use routes::Site;

const EXAMPLES: &str = "\
Examples:
  rfaudit serve
  rfaudit serve --port 8080 --no-open

Only this machine can reach the page, and nothing is written to disk. Ctrl-C stops it.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The port on 127.0.0.1 [default: any free one]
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

pub(super) fn run(args: &Args) -> Outcome {
    let settings = args.settings.resolve()?;
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        let wanted = args.port.unwrap_or(0);
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, wanted)).await;
        let listener = listener.map_err(|error| format!("cannot listen on port {wanted}: {error}"))?;
        let port = listener.local_addr()?.port();
        let site = Arc::new(Site::new(settings, port, args.max_upload));
        let address = format!("http://127.0.0.1:{port}/");
        writeln!(io::stdout(), "rfaudit is at {address} until you press Ctrl-C")?;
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
