//! Downloads a published schema. Nothing else in expressc uses the network.

use std::io::Read;
use std::time::Duration;

use ring::digest::{SHA256, digest};

use super::catalogue::Published;
use crate::status::Failure;

/// It serves `REPOSITORY/COMMIT/PATH`, and so must a mirror.
pub(crate) const GITHUB: &str = "https://raw.githubusercontent.com";

pub(crate) fn address(published: &Published, host: &str) -> String {
    let Published { repository, commit, path, .. } = published;
    format!("{}/{repository}/{commit}/{path}", host.trim_end_matches('/'))
}

/// The very bytes that the catalogue lists, or a failure.
pub(crate) fn download(published: &Published, address: &str) -> Result<Vec<u8>, Failure> {
    let failure = |cause: &dyn std::fmt::Display| {
        let name = published.name;
        Failure::new(format_args!("{name} was not fetched from {address}: {cause}"))
    };
    // It fails only if an earlier download has done this.
    #[allow(
        deprecated,
        reason = "it lacks post-quantum ciphers, but the files are public and pinned"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let settings = ureq::Agent::config_builder()
        .timeout_connect(Some(Duration::from_secs(20)))
        .timeout_recv_response(Some(Duration::from_secs(30)))
        .timeout_global(Some(Duration::from_secs(300)))
        .proxy(ureq::Proxy::try_from_env().filter(|_| !is_loopback(address)))
        .user_agent(concat!("expressc/", env!("CARGO_PKG_VERSION")));
    let response =
        settings.build().new_agent().get(address).call().map_err(|cause| match cause {
            ureq::Error::StatusCode(status) => {
                failure(&format!("the server refused, with status {status}"))
            }
            ureq::Error::Io(cause) => failure(&cause),
            cause => failure(&cause),
        })?;

    let (mut bytes, expected) = (Vec::new(), published.bytes);
    let read = response.into_body().into_reader().take(expected + 1).read_to_end(&mut bytes);
    if (bytes.len() as u64) < expected {
        let cause = read.err().map(|cause| format!(" ({cause})")).unwrap_or_default();
        let len = bytes.len();
        return Err(failure(&format!(
            "the reply is cut off after {len} of {expected} bytes{cause}, so its hash is wrong"
        )));
    }
    let hash: String =
        digest(&SHA256, &bytes).as_ref().iter().map(|byte| format!("{byte:02x}")).collect();
    if hash != published.sha256 {
        return Err(failure(&format!(
            "its SHA-256 hash is {hash}, but must be {}",
            published.sha256
        )));
    }
    Ok(bytes)
}

/// A proxy would take such an address for its own.
fn is_loopback(address: &str) -> bool {
    let uri = address.parse::<ureq::http::Uri>().unwrap_or_default();
    let host = uri.host().unwrap_or_default().trim_matches(['[', ']']);
    host == "localhost" || host.parse::<std::net::IpAddr>().is_ok_and(|it| it.is_loopback())
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader, Write};
    use std::net::TcpListener;

    use super::*;

    /// What comes of asking a server on loopback that gives one reply.
    fn fetched(reply: &'static str) -> Result<Vec<u8>, String> {
        let published = Published {
            bytes: 3,
            sha256: "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
            ..crate::library::catalogue::all().remove(0)
        };
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = address(&published, &format!("http://{}/", listener.local_addr().unwrap()));
        let server = std::thread::spawn(move || {
            let mut stream = listener.accept().unwrap().0;
            BufReader::new(&stream).lines().find(|line| line.as_ref().unwrap().is_empty());
            stream.write_all(reply.as_bytes()).unwrap();
        });
        let outcome = download(&published, &address).map_err(|failure| failure.to_string());
        server.join().unwrap();
        outcome
    }

    #[test]
    fn only_the_listed_bytes_are_taken() {
        assert_eq!(fetched("HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\nabc"), Ok(b"abc".to_vec()));
        for (reply, complaint) in [
            ("HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\nabd", "SHA-256 hash is"),
            ("HTTP/1.1 200 OK\r\nContent-Length: 5\r\n\r\nabcde", "SHA-256 hash is"),
            ("HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\nab", "cut off after 2 of 3 bytes"),
            ("HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\n\r\n", "refused, with status 403"),
        ] {
            let failure = fetched(reply).unwrap_err();
            assert!(failure.contains(complaint), "{failure}");
        }
    }
}
