"""Reads WARC files, folders and archives as lists of `Record`s, with warcio and without simdcss."""

import re
import tarfile
import zipfile
from dataclasses import dataclass
from email.message import Message
from pathlib import Path
from urllib.parse import quote, unquote, urljoin, urlsplit, urlunsplit

from warcio import ArchiveIterator


@dataclass(frozen=True)
class Record:
    """A response, a revisit or a file."""

    url: str
    type: str | None
    body: bytes | None
    """None for a revisit."""
    date: str | None = None
    status: int | None = None
    size: int | None = None
    charset: str | None = None
    redirect: str | None = None
    digest: str | None = None
    refers_to: str | None = None
    refers_to_date: str | None = None

    @property
    def is_ok(self):
        return self.status is None or 200 <= self.status < 300


def resolve(base, href):
    """The URL in the spelling of the tables."""
    href = re.sub(r"[\t\n\r]", "", href.strip())
    if not href or href.startswith(("#", "data:")):
        return None
    scheme, host, path, query, _ = urlsplit(urljoin(base, href))
    if scheme == "file" and not host:
        return f"file://{quote(unquote(path), safe='/!$&()*+,;=:@')}"
    host = host.lower().removesuffix({"http": ":80", "https": ":443"}.get(scheme, ""))
    # urljoin leaves the dots in a URL that has a host of its own.
    path = urljoin("/", path) if "/." in path else path
    path = quote(path or "/", safe="/%!$&'()*+,;=:@[]|")
    return urlunsplit((scheme, host, path, quote(query, safe="/%!$&()*+,;=:@[]|?{}^`\\"), ""))


def read_warc(path):
    with open(path, "rb") as stream:
        for it in ArchiveIterator(stream):
            header, http = it.rec_headers.get_header, it.http_headers
            if it.rec_type not in ("response", "revisit"):
                continue
            url = resolve("", header("WARC-Target-URI"))
            status = int(http.get_statuscode()) if http else None
            content_type, location = Message(), http and http.get_header("Location")
            if stated := http and http.get_header("Content-Type"):
                content_type["Content-Type"] = stated
            has_body = it.rec_type == "response"
            yield Record(
                url,
                content_type.get_content_type() if stated else None,
                it.content_stream().read() if has_body else None,
                header("WARC-Date"),
                status,
                it.payload_length if has_body else None,
                content_type.get_content_charset(),
                resolve(url, location) if location and status in range(301, 309) else None,
                header("WARC-Payload-Digest"),
                resolve("", header("WARC-Refers-To-Target-URI") or ""),
                header("WARC-Refers-To-Date"),
            )


def read(path):
    """The records of a WARC file, or the pages and sheets of a folder or an archive."""
    if ".warc" in path.name:
        return list(read_warc(path))
    if path.is_dir():
        files = {it: it.read_bytes() for it in path.rglob("*") if it.is_file()}
    elif path.suffix == ".zip":
        with zipfile.ZipFile(path) as archive:
            files = {path / name: archive.read(name) for name in archive.namelist()}
    else:
        with tarfile.open(path) as archive:
            files = {
                path / it.name: archive.extractfile(it).read() for it in archive if it.isfile()
            }
    types = {".html": "text/html", ".css": "text/css"}
    types = {it: types.get(Path(it.name.split("?")[0]).suffix) for it in files}
    return [Record(resolve("", it.as_uri()), types[it], files[it]) for it in files]
