//! Between the protocol's URIs and paths.

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::path::{Path, PathBuf};
use weave_base::source::normal;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// A document that is no file, as one that has never been saved, gets a relative path of its own.
pub fn to_path(Uri(uri): &Uri) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file:") else { return normal(Path::new(uri)) };
    let decoded = percent_decode_str(rest).decode_utf8_lossy();
    let local = decoded.strip_prefix("//").map(|own| own.strip_prefix("localhost").unwrap_or(own));
    let path = local.filter(|own| own.starts_with('/')).unwrap_or(&decoded);
    let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
    normal(Path::new(if has_drive { &path[1..] } else { path }))
}

pub fn from_path(path: &Path) -> Uri {
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    // What follows two slashes is a host, as in a Windows share.
    let slashes = if path.starts_with("//") {
        ""
    } else if path.starts_with('/') {
        "//"
    } else {
        "///"
    };
    Uri(format!("file:{slashes}{}", utf8_percent_encode(&path, ESCAPED)))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_path_with_any_letters_survives_the_round_trip() {
        let path = Path::new("/my files/é #1?/100%.apas");
        assert_eq!(from_path(path).0, "file:///my%20files/%C3%A9%20%231%3F/100%25.apas");
        assert_eq!(to_path(&from_path(path)), path);
    }

    #[test]
    fn each_spelling_of_a_local_file_is_read() {
        for uri in ["file:/a/b.sml", "file://localhost/a/b.sml", "file:///a/c/../%62.sml"] {
            assert_eq!(to_path(&Uri(uri.into())), Path::new("/a/b.sml"));
        }
    }
}
