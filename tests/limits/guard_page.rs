//! Input that touches an unreadable page is never read past. A stray read kills the test.

#![allow(unsafe_code)]

use std::ffi::{c_int, c_void};
use std::os::fd::AsRawFd;

use simdcss::{Arena, Kernel, LineIndex, Parser, Serializer};

unsafe extern "C" {
    fn mprotect(start: *mut c_void, len: usize, protection: c_int) -> c_int;
    fn write(file: c_int, start: *const c_void, len: usize) -> isize;
}

/// A multiple of every page size in use.
const PAGE: usize = 64 << 10;

#[repr(align(65536))]
struct Page([u8; PAGE]);

/// A page between two that cannot be read. It is never freed.
fn guarded() -> &'static mut [u8] {
    let pages = Vec::from_iter((0..3).map(|_| Page([0; PAGE]))).leak();
    let [before, page, after] = pages else { unreachable!() };
    let (_reader, pipe) = std::io::pipe().unwrap();
    for guard in [before, after].map(|guard| guard.0.as_mut_ptr().cast()) {
        // SAFETY: these are whole pages of a leaked allocation, and nothing refers to them again.
        assert_eq!(unsafe { mprotect(guard, PAGE, 0) }, 0);
        // SAFETY: the system checks the address, and fails the call if it cannot read there.
        assert_eq!(unsafe { write(pipe.as_raw_fd(), guard, 1) }, -1);
    }
    &mut page.0
}

/// Reads `css` in every way, and gives something that depends on all of it.
fn read(parser: Parser, css: &str) -> String {
    let arena = Arena::new();
    let sheet = parser.parse_stylesheet(&arena, css).unwrap();
    let printed = Serializer::normalized().to_string(sheet.contents().values());
    let end = LineIndex::new(css).position(css.len());
    let style = parser.parse_block_contents(&arena, css).unwrap().value().items();
    let columns = sheet.tokens().columns(&arena).unwrap();
    format!(
        "{printed} {} {:?} {end:?} {style:?} {columns:?}",
        sheet.walk().count(),
        sheet.diagnostics()
    )
}

#[test]
fn no_kernel_reads_before_or_after_the_input() {
    #[rustfmt::skip]
    let endings = [
        "", "a", " ", "\r", "\\", "\\4", "1", "1.", "1e", "1e+", "-", "--", "+.", "#", "@", "@-", "/",
        "/*", "/* *", "'", "'\\", "<", "<!-", "url", "url(", "url( ", "url(a\\", "url(a b", "é", "🌿",
        "\0", ";unicode-range:u+", ";unicode-range:u+1-", "!important", " 1.5em", ";a:12345678",
    ];
    let page = guarded();
    for parser in Kernel::available().map(|kernel| Parser::new().kernel(kernel)) {
        let short = endings.iter().map(|ending| ending.to_string());
        let lens = (0..70).chain(120..132).chain([4095, 4096, PAGE - 4]);
        let long = lens.flat_map(|len| {
            let each = endings.iter().skip(len % 4).step_by(if len < PAGE / 2 { 4 } else { 40 });
            each.map(move |ending| format!("a{{b:{ending:c>len$}"))
        });
        // Each of these is long enough for the search that passes several blocks at once.
        let far = ["'", "url(", "/*"].into_iter().flat_map(|start| {
            (500..780).step_by(7).map(move |len| format!("{start}{}", "a".repeat(len)))
        });
        for css in short.chain(long).chain(far) {
            let expected = read(parser, &css);
            for start in [0, PAGE - css.len()] {
                let place = &mut page[start..start + css.len()];
                place.copy_from_slice(css.as_bytes());
                assert_eq!(read(parser, str::from_utf8(place).unwrap()), expected);
            }
        }
    }
}
