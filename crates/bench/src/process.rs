//! Timing one whole process.

use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read, Write};
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitStatus, Stdio};
use std::thread;
use std::time::Instant;

use wait4::Wait4;

/// How much of a stream is kept. The rest is only hashed.
const KEPT_BYTES: usize = 16 << 10;

pub struct Finished {
    /// On the wall clock, from before the process is made until it has ended.
    pub seconds: f64,
    /// The largest resident set.
    pub peak_memory_bytes: u64,
    pub status: ExitStatus,
    pub stdout: Captured,
    pub stderr: Captured,
}

/// What a process wrote to a stream. Comparing two compares the whole streams, however long.
#[derive(Clone, Debug, Default)]
pub struct Captured {
    start: Vec<u8>,
    length: u64,
    hasher: DefaultHasher,
}

/// Runs `command` to its end, with `input` as its standard input.
pub fn time_process(mut command: Command, input: Stdio) -> io::Result<Finished> {
    let ((stdout, stdout_end), (stderr, stderr_end)) = (io::pipe()?, io::pipe()?);
    command.stdin(input).stdout(stdout_end).stderr(stderr_end);
    // A child's peak memory starts at that of the address space which `exec` replaces. After `posix_spawn` that is all
    // of ours; after `fork`, only the pages that we wrote to. Naming a group, even our own, makes Rust use `fork`.
    command.gid(rustix::process::getegid().as_raw());
    thread::scope(|scope| {
        let readers = [stdout, stderr].map(|stream| scope.spawn(|| Captured::read(stream)));
        let start = Instant::now();
        let child = command.spawn();
        // The readers finish once every writing end is closed, and the command holds two.
        drop(command);
        let usage = child?.wait4()?;
        let seconds = start.elapsed().as_secs_f64();
        let [stdout, stderr] = readers.map(|reader| reader.join().expect("reading does not panic"));
        let (peak_memory_bytes, status) = (usage.rusage.maxrss, usage.status);
        Ok(Finished { seconds, peak_memory_bytes, status, stdout: stdout?, stderr: stderr? })
    })
}

impl Captured {
    fn read(mut stream: impl Read) -> io::Result<Self> {
        let mut captured = Self::default();
        io::copy(&mut stream, &mut captured)?;
        Ok(captured)
    }

    /// The first 16 KiB.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.start).into_owned()
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.length == self.start.len() as u64
    }
}

impl Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.start.extend_from_slice(&bytes[..bytes.len().min(KEPT_BYTES - self.start.len())]);
        self.length += bytes.len() as u64;
        self.hasher.write(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl PartialEq for Captured {
    fn eq(&self, other: &Self) -> bool {
        self.length == other.length && self.hasher.finish() == other.hasher.finish()
    }
}
