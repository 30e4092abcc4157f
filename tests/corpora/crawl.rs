//! WARC files as wget writes them, from a server on loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::process::Command;

use crate::make::{BROTLI, REPEATED, chunked, gzip, http};
use crate::{Folder, found};

/// The headers and the body of each response, and the text that they hold.
fn site() -> Vec<(String, Vec<u8>, &'static str)> {
    let css = |more: &str| format!("Content-Type: text/css{more}");
    let page = "Content-Type: text/html\nContent-Encoding: gzip".to_owned();
    vec![
        (css(""), "plain{}".into(), "plain{}"),
        (css("; charset=koi8-r"), b".\xE9{}".into(), ".И{}"),
        (css("\nTransfer-Encoding: chunked"), chunked(REPEATED), REPEATED),
        (css("\nContent-Encoding: gzip"), gzip("gzip{}"), "gzip{}"),
        (css("\nContent-Encoding: br"), BROTLI.into(), REPEATED),
        (css("\nContent-Encoding: gzip\nTransfer-Encoding: chunked"), chunked(gzip("b{}")), "b{}"),
        (css("\nContent-Encoding: br\nTransfer-Encoding: chunked"), chunked(BROTLI), REPEATED),
        (page, gzip("<style>page{}</style>"), "page{}"),
    ]
}

/// Answers a request for `/N` with the Nth response, for as long as the tests run.
fn serve(listener: TcpListener) {
    for stream in listener.incoming() {
        let mut stream = stream.unwrap();
        let lines = BufReader::new(&stream).lines().map(Result::unwrap);
        let request: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
        let index: usize = request[0].split([' ', '/']).nth(2).unwrap().parse().unwrap();
        let (headers, body, _) = &site()[index];
        stream.write_all(&http(200, &format!("{headers}\nConnection: close"), body)).unwrap();
    }
}

#[test]
#[ignore = "needs wget"]
fn what_wget_archives_is_read_as_it_was_served() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    std::thread::spawn(|| serve(listener));
    let urls: Vec<_> = (0..site().len()).map(|index| format!("http://{address}/{index}")).collect();
    let folder = Folder::with::<&str>(&[]);
    let crawl = |options: &str, file: &str| {
        let mut wget = Command::new("wget");
        wget.args([
            "--no-config",
            "--no-proxy",
            "--no-hsts",
            "--quiet",
            "--tries=1",
            "-O",
            "bodies",
        ]);
        let status = wget.args(options.split(' ')).args(&urls).current_dir(&folder.0).status();
        assert!(status.unwrap().success());
        std::fs::read(folder.path(file)).unwrap()
    };
    let expected = urls.iter().zip(site()).map(|(url, (headers, _, text))| {
        format!("x!{url}{} = {text}", if headers.contains("html") { "#style-1" } else { "" })
    });
    let expected: Vec<_> = expected.collect();
    assert_eq!(found("x", crawl("--warc-file=a --warc-cdx", "a.warc.gz")), expected);
    assert_eq!(found("x", crawl("--warc-file=b --no-warc-compression", "b.warc")), expected);

    let again = crawl("--warc-file=c --warc-dedup=a.cdx --no-warc-compression", "c.warc");
    assert_eq!(String::from_utf8_lossy(&again).matches("WARC-Type: revisit").count(), urls.len());
    let run = folder.run("stats --format json a.warc.gz c.warc");
    assert_eq!((run.status, &run.json()["sheets"]), (0, &urls.len().into()));
}
