//! Connections, with and without TLS on one port.

mod route;
pub(super) mod tls;

use std::collections::HashMap;
use std::convert::Infallible;
use std::io;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use hyper::header::{CONNECTION, HeaderValue, UPGRADE};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::upgrade::OnUpgrade;
use hyper::{Method, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use socket2::{Domain, Socket, Type};
use tokio::io::{AsyncRead, AsyncWrite, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::time::timeout;
use tokio_rustls::TlsAcceptor;

use super::limits::{CONNECTION_AGE, CONNECTIONS, CONNECTIONS_OF_ONE_ADDRESS, IDLE, REQUEST_BYTES};
use super::reply::Reply;
use super::state::Server;

/// The first byte of a TLS handshake.
const TLS_RECORD: u8 = 0x16;
const BUSY: &[u8] =
    b"HTTP/1.1 503 Service Unavailable\r\nRetry-After: 5\r\nContent-Length: 0\r\nConnection: close\r\n\r\n";
/// The answer to the request that asked for TLS, which libcups awaits inside TLS.
const UPGRADED: &[u8] = b"HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n";
/// The pause after the system has refused a connection, for example for lack of descriptors.
const ACCEPT_PAUSE: Duration = Duration::from_millis(100);

/// `[::]` takes IPv4 too, and only that on a system without IPv6.
pub(super) fn listen(address: SocketAddr) -> io::Result<TcpListener> {
    let is_every_network = address.is_ipv6() && address.ip().is_unspecified();
    let socket = match Socket::new(Domain::for_address(address), Type::STREAM, None) {
        Err(_) if is_every_network => return listen((Ipv4Addr::UNSPECIFIED, address.port()).into()),
        socket => socket?,
    };
    if is_every_network {
        socket.set_only_v6(false)?;
    }
    socket.set_reuse_address(true)?;
    socket.set_nonblocking(true)?;
    socket.bind(&address.into())?;
    socket.listen(CONNECTIONS as i32)?;
    TcpListener::from_std(socket.into())
}

/// The two ends of a connection.
#[derive(Clone, Copy)]
struct Ends {
    client: IpAddr,
    server: SocketAddr,
    is_secure: bool,
}

/// Serves every client that comes. It never returns.
pub(super) async fn accept(listener: TcpListener, tls: TlsAcceptor, server: Arc<Server>) {
    // Each connection of an address holds a clone of its counter.
    let mut counters: HashMap<IpAddr, Arc<()>> = HashMap::new();
    loop {
        let Ok((stream, client)) = listener.accept().await else {
            tokio::time::sleep(ACCEPT_PAUSE).await;
            continue;
        };
        let (client, open) = (client.ip().to_canonical(), |counter: &Arc<()>| Arc::strong_count(counter) - 1);
        counters.retain(|_, counter| open(counter) > 0);
        let is_full = counters.values().map(open).sum::<usize>() >= CONNECTIONS;
        let counter = counters.entry(client).or_default();
        if is_full || open(counter) >= CONNECTIONS_OF_ONE_ADDRESS {
            let _ = stream.into_std().and_then(|mut stream| io::Write::write(&mut stream, BUSY));
            continue;
        }
        let (counter, connection) = (counter.clone(), serve(stream, client, tls.clone(), server.clone()));
        tokio::spawn(async move {
            let _ = timeout(CONNECTION_AGE, connection).await;
            drop(counter);
        });
    }
}

async fn serve(stream: TcpStream, client: IpAddr, tls: TlsAcceptor, server: Arc<Server>) -> io::Result<()> {
    stream.set_nodelay(true)?;
    let (plain, mut first) = (Ends { client, server: stream.local_addr()?, is_secure: false }, [0]);
    let secure = Ends { is_secure: true, ..plain };
    timeout(IDLE, stream.peek(&mut first)).await??;
    if first == [TLS_RECORD] {
        converse(timeout(IDLE, tls.accept(stream)).await??, secure, &server).await;
    } else if let Some(upgrade) = converse(stream, plain, &server).await {
        let upgraded = TokioIo::new(upgrade.await.map_err(io::Error::other)?);
        let mut stream = timeout(IDLE, tls.accept(upgraded)).await??;
        stream.write_all(UPGRADED).await?;
        converse(stream, secure, &server).await;
    }
    Ok(())
}

/// Answers requests until the connection ends, or until the client asks to go on in TLS.
async fn converse(
    stream: impl AsyncRead + AsyncWrite + Unpin + Send + 'static,
    ends: Ends,
    server: &Arc<Server>,
) -> Option<OnUpgrade> {
    let upgrade = Mutex::new(None);
    let service = service_fn(|mut request| {
        let wants_tls = request.headers().get(UPGRADE).is_some_and(|to| to.as_bytes().starts_with(b"TLS/"));
        let is_upgrade = wants_tls && request.method() == Method::OPTIONS && !ends.is_secure;
        if is_upgrade {
            *upgrade.lock().unwrap_or_else(PoisonError::into_inner) = Some(hyper::upgrade::on(&mut request));
        }
        async move {
            Ok::<_, Infallible>(if is_upgrade {
                switch_to_tls()
            } else {
                route::route(server, ends, request).await
            })
        }
    });
    let mut builder = http1::Builder::new();
    builder
        .timer(TokioTimer::new())
        .header_read_timeout(IDLE)
        .max_buf_size(REQUEST_BYTES)
        .title_case_headers(true);
    builder.serve_connection(TokioIo::new(stream), service).with_upgrades().await.ok()?;
    upgrade.into_inner().unwrap_or_else(PoisonError::into_inner)
}

fn switch_to_tls() -> Reply {
    let mut reply = Reply::default();
    *reply.status_mut() = StatusCode::SWITCHING_PROTOCOLS;
    reply.headers_mut().insert(CONNECTION, HeaderValue::from_static("Upgrade"));
    reply.headers_mut().insert(UPGRADE, HeaderValue::from_static("TLS/1.2, HTTP/1.1"));
    reply
}
