//! The bytes of a file, however it was saved, as text with `\n` line ends.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads UTF-8 and UTF-16, with or without a byte order mark, and anything else as Windows-1252 (which covers Latin-1).
pub(crate) fn decode(bytes: &[u8]) -> String {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_utf16(bytes).unwrap_or(UTF_8), 0));
    let bytes = &bytes[mark..];
    // Even under the mark of UTF-8: one replacement character for all stray bytes would make different names the same.
    let text = match encoding == UTF_8 {
        true => str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed),
        false => encoding.decode_without_bom_handling(bytes).0,
    };
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() }
}

/// No other encoding has zero bytes in text; in UTF-16 they are the upper halves of the ASCII characters.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    (even.abs_diff(odd) * 8 > sample.len()).then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_way_of_saving_reads_alike() {
        let (clean, saved) = ("axiom é = e\nshow\n", "axiom é = e\r\nshow\r");
        for text in [saved.to_owned(), format!("\u{feff}{saved}")] {
            assert_eq!(decode(text.as_bytes()), clean);
            assert_eq!(decode(&text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), clean);
            assert_eq!(decode(&text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()), clean);
        }
        assert_eq!(decode(b"axiom \xe9 = e\nshow\n"), clean);
        assert_eq!(decode(b"\x93a\x94"), "“a”");
        assert_eq!(decode(b"\xef\xbb\xbf\xe9 = \xe8"), "é = è");
        assert_eq!(decode(b""), "");
    }
}
