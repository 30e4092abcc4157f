//! Paths as the URIs of SARIF (section 3.10, and RFC 8089).

use std::fmt::Write as _;

use crate::commands::check::location::tidy;

/// `path` as a URI, which is relative if the path is. The absolute paths of Windows are known by
/// their form, so they come out the same on any system.
pub fn uri(path: &str) -> String {
    // `\\?\C:\a` and `\\?\UNC\host\a` are longer ways to write `C:\a` and `\\host\a`.
    let verbatim = path.strip_prefix(r"\\?\");
    let on_host = verbatim.map_or(path.strip_prefix(r"\\"), |rest| rest.strip_prefix(r"UNC\"));
    let on_host = on_host.or(path.strip_prefix("//").filter(|_| cfg!(windows)));
    let path = on_host.or(verbatim).unwrap_or(path);
    let has_drive = matches!(path.as_bytes(), [b'A'..=b'Z' | b'a'..=b'z', b':', b'\\' | b'/', ..]);
    let is_of_windows = cfg!(windows) || has_drive || on_host.is_some();
    let path = tidy(&if is_of_windows { path.replace('\\', "/") } else { path.into() });

    let mut uri = String::from(match on_host {
        None if has_drive => "file:///",
        None if !path.starts_with('/') => "",
        _ => "file://",
    });
    // In a relative URI, a colon would end a scheme. In an absolute one it may follow a drive.
    let plain: &[u8] = if uri.is_empty() { b"/-._~" } else { b"/-._~:" };
    for byte in path.bytes() {
        match byte.is_ascii_alphanumeric() || plain.contains(&byte) {
            true => uri.push(byte.into()),
            false => write!(uri, "%{byte:02X}").expect("a string takes any text"),
        }
    }
    uri
}
