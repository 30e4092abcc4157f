//! The progress bar. It is there only if standard error is a terminal.

use std::fmt::Write;
use std::io::{self, IsTerminal, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread::Scope;
use std::time::Duration;

use indicatif::{HumanCount, ProgressBar, ProgressState, ProgressStyle};
use simdcss::corpus::{PassedOver, Reader};

use super::identity::is_stdin;
use crate::terminal::set_bar;

const OPEN_ENDED: &str = "{spinner} {decimal_bytes}  {sheets} sheets  {decimal_bytes_per_sec}";
const MEASURED: &str = "[{wide_bar}] {decimal_bytes} of {decimal_total_bytes}  {sheets} sheets  \
                        {decimal_bytes_per_sec}  {eta} left";

/// It counts the bytes as they are stored.
pub struct Progress {
    bar: Option<ProgressBar>,
    sheets: Arc<AtomicU64>,
}

/// Clears the bar when it is dropped.
pub struct Shown<'a>(&'a ProgressBar);

impl Drop for Shown<'_> {
    fn drop(&mut self) {
        self.0.finish_and_clear();
        set_bar(None);
    }
}

impl Progress {
    pub fn new(paths: &[&Path], list: Option<&Path>) -> Progress {
        let is_typed = paths.iter().copied().chain(list).any(is_stdin) && io::stdin().is_terminal();
        let bar = (io::stderr().is_terminal() && !is_typed).then(ProgressBar::no_length);
        Progress { bar, sheets: Arc::default() }
    }

    /// Starts to draw. The size of the files is found meanwhile, where they can be listed twice.
    pub fn show<'s>(
        &'s self,
        scope: &'s Scope<'s, '_>,
        reader: &'s Reader,
        paths: &'s [&Path],
        list: Option<&Path>,
    ) -> Option<Shown<'s>> {
        let bar = self.bar.as_ref()?;
        bar.set_style(self.style(OPEN_ENDED));
        set_bar(Some(bar.clone()));
        bar.enable_steady_tick(Duration::from_millis(100));
        if list.is_none() && !paths.iter().copied().any(is_stdin) {
            scope.spawn(move || {
                // What this second listing passes over must not be counted again.
                let reader = reader.clone().count_passed_over(&PassedOver::new());
                let files = paths.iter().flat_map(|path| reader.files(path));
                let files = files.take_while(|_| !bar.is_finished()).flatten();
                let total: u64 = files.flat_map(|it| it.metadata()).map(|it| it.len()).sum();
                if total > 0 {
                    bar.set_length(total);
                    bar.set_style(self.style(MEASURED));
                }
            });
        }
        Some(Shown(bar))
    }

    fn style(&self, template: &str) -> ProgressStyle {
        let sheets = Arc::clone(&self.sheets);
        let style = ProgressStyle::with_template(template).expect("the template is well formed");
        style.progress_chars("=> ").with_key(
            "sheets",
            move |_: &ProgressState, to: &mut dyn Write| {
                let _ = write!(to, "{}", HumanCount(sheets.load(Relaxed)));
            },
        )
    }

    pub fn is_shown(&self) -> bool {
        self.bar.as_ref().is_some_and(|bar| !bar.is_finished())
    }

    pub fn count(&self, sheets: usize) {
        if self.bar.is_some() {
            self.sheets.fetch_add(sheets as u64, Relaxed);
        }
    }

    /// Lets `write` use the terminal. Unless it `ends_line`, the bar would erase what it wrote,
    /// and so goes for good.
    pub fn aside<T>(&self, ends_line: bool, write: impl FnOnce() -> T) -> T {
        match self.bar.as_ref().filter(|bar| !bar.is_finished()) {
            Some(bar) if ends_line => return bar.suspend(write),
            Some(bar) => bar.finish_and_clear(),
            None => {}
        }
        write()
    }

    pub fn watch<R>(&self, file: R) -> Watched<'_, R> {
        Watched(file, self.bar.as_ref())
    }
}

/// A file whose bytes move the bar as they are read.
pub struct Watched<'a, R>(R, Option<&'a ProgressBar>);

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.0.read(buffer)?;
        self.1.inspect(|bar| bar.inc(len as u64));
        Ok(len)
    }
}

impl<R: Seek> Seek for Watched<'_, R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}
