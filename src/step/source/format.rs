//! Tells STEP text from the other things that end up in a file named `.step`.

/// This many bytes tell what a file is.
pub const TELLING_BYTES: usize = 1 << 16;

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";
const EXPORT: &str = "export the model from the CAD system as STEP (AP203, AP214 or AP242)";

/// How other formats start.
const SIGNATURES: [(&[u8], &str); 14] = [
    (b"solid", "an STL mesh"),
    (b"glTF", "a glTF mesh"),
    (b"ply", "a PLY mesh"),
    (b"mtllib", "an OBJ mesh"),
    (b"v ", "an OBJ mesh"),
    (b"%PDF", "a PDF document"),
    (b"\x89PNG", "a picture"),
    (b"\xD0\xCF\x11\xE0", "a CAD system's own file"),
    (b"V5_CFV2", "a CATIA file"),
    (b"SPLMSSTR", "an NX file"),
    (b"#UGC:", "a Creo file"),
    (b"**ABCDEFGHIJKLMNOPQRSTUVWXYZ", "a Parasolid file"),
    (b"Version 8.0 JT", "a JT file"),
    (b"DBRep_DrawableShape", "an OpenCASCADE BREP file"),
];

/// Plain bytes in place of UTF-16, and blanks in place of a byte-order mark.
pub fn plain_text(mut bytes: Vec<u8>) -> Vec<u8> {
    let encoding = match bytes[..] {
        [0xFF, 0xFE, ..] | [b'I', 0, b'S', 0, ..] => encoding_rs::UTF_16LE,
        [0xFE, 0xFF, ..] | [0, b'I', 0, b'S', ..] => encoding_rs::UTF_16BE,
        _ => {
            if bytes.starts_with(UTF8_MARK) {
                bytes[..UTF8_MARK.len()].fill(b' ');
            }
            return bytes;
        }
    };
    encoding.decode(&bytes).0.into_owned().into_bytes()
}

/// Refuses a file by its first bytes, saying what it is instead.
pub fn check_start(start: &[u8]) -> Result<(), String> {
    let text = plain_text(start[..start.len().min(TELLING_BYTES)].to_vec());
    let text = text.trim_ascii_start();
    let starts = |prefix: &[u8]| text.get(..prefix.len()).is_some_and(|own| own.eq_ignore_ascii_case(prefix));
    let holds = |part: &[u8]| memchr::memmem::find(text, part).is_some();
    if holds(b"\n<<<<<<< ") || starts(b"<<<<<<< ") {
        return Err("the file holds the markers of a Git merge conflict; keep one version, or export it again".into());
    }
    if starts(b"ISO-10303-21") || starts(b"/*") {
        return Ok(());
    }
    Err(if text.is_empty() {
        format!("the file is empty; {EXPORT}")
    } else if starts(b"version https://git-lfs") {
        "this is a Git LFS pointer, not the model itself; fetch it with `git lfs pull`".into()
    } else if starts(b"/annex/objects") {
        "this is a git-annex pointer, not the model itself; fetch it with `git annex get`".into()
    } else if starts(b"<!doctype html") || starts(b"<html") {
        "this is a web page, not a STEP file; download the file itself".into()
    } else if starts(b"7z\xBC\xAF") || starts(b"Rar!") || starts(b"\xFD7zXZ") || starts(b"BZh") {
        "this is an archive other than zip or gzip; unpack it first".into()
    } else if let Some(format) = other_format(start, text) {
        format!("this is {format}, not a STEP file; {EXPORT}")
    } else {
        format!("this is not a STEP file: it does not start with `ISO-10303-21;`; {EXPORT}")
    })
}

fn other_format(start: &[u8], text: &[u8]) -> Option<&'static str> {
    if start.get(72) == Some(&b'S') && start.get(73..80).is_some_and(|number| number.ends_with(b"1")) {
        Some("an IGES file")
    } else if text.starts_with(b"<") {
        Some("XML")
    } else if is_binary_stl(start) {
        Some("an STL mesh")
    } else {
        SIGNATURES.iter().find(|(signature, _)| text.starts_with(signature)).map(|(_, format)| *format)
    }
}

/// A binary STL has 80 free bytes, a count, and 50 bytes for each triangle, which start with its unit normal.
fn is_binary_stl(start: &[u8]) -> bool {
    let word = |at: usize| start.get(at..at + 4).and_then(|bytes| <[u8; 4]>::try_from(bytes).ok());
    let Some(count) = word(80).map(|count| u64::from(u32::from_le_bytes(count))) else { return false };
    let normal: f32 = [84, 88, 92].into_iter().filter_map(word).map(|part| f32::from_le_bytes(part).powi(2)).sum();
    let length = (84 + 50 * count).min(TELLING_BYTES as u64);
    length == start.len().min(TELLING_BYTES) as u64 && count < 1 << 28 && (normal == 0.0 || (normal - 1.0).abs() < 0.01)
}
