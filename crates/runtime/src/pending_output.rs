//! The buffer of standard output, which another thread can write out while the program is adding to it.
//!
//! Adding takes no lock: the program copies bytes in beyond the length, and then publishes the new length. The bytes
//! below the length change only once it has been set back to zero, and that takes the lock.

use std::cell::UnsafeCell;
use std::io::{self, Write};
use std::mem::MaybeUninit;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::streams::write_through;

const CAPACITY: usize = 64 << 10;

type Stream = Box<dyn Write + Send>;

pub struct PendingOutput {
    bytes: Box<[MaybeUninit<UnsafeCell<u8>>]>,
    length: AtomicUsize,
    stream: Mutex<Stream>,
}

// SAFETY: only the one `OutputWriter` writes bytes, and only beyond the length, where no other thread reads.
unsafe impl Sync for PendingOutput {}

impl PendingOutput {
    /// For a process that is about to end: writes out what there is, and blocks all later writing for ever.
    pub fn save_and_freeze(&self) -> io::Result<()> {
        let mut stream = self.lock();
        let written = self.write_to(&mut stream);
        std::mem::forget(stream);
        written
    }

    pub(crate) fn length_address(&self) -> usize {
        self.length.as_ptr() as usize
    }

    fn lock(&self) -> MutexGuard<'_, Stream> {
        self.stream.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline(always)]
    fn start(&self) -> *mut u8 {
        UnsafeCell::raw_get(self.bytes.as_ptr().cast())
    }

    fn write_to(&self, stream: &mut MutexGuard<'_, Stream>) -> io::Result<()> {
        // SAFETY: the bytes below the length are written, and stay as they are while the lock is held.
        let bytes = unsafe { std::slice::from_raw_parts(self.start(), self.length.load(Acquire)) };
        write_through(stream.as_mut(), bytes)
    }
}

/// The program's side of the buffer.
pub(crate) struct OutputWriter(Arc<PendingOutput>);

impl OutputWriter {
    pub fn new(stream: Stream) -> OutputWriter {
        let bytes = Box::new_uninit_slice(CAPACITY);
        OutputWriter(Arc::new(PendingOutput { bytes, length: AtomicUsize::new(0), stream: Mutex::new(stream) }))
    }

    pub fn pending(&self) -> Arc<PendingOutput> {
        self.0.clone()
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.length.load(Relaxed) == 0
    }

    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let length = self.0.length.load(Relaxed);
        if length + bytes.len() > CAPACITY {
            return self.write_after_flush(bytes);
        }
        // SAFETY: there is room, and nothing reads beyond the length.
        unsafe { self.0.start().add(length).copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        self.0.length.store(length + bytes.len(), Release);
        Ok(())
    }

    #[cold]
    fn write_after_flush(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.flush()?;
        if bytes.len() <= CAPACITY {
            return self.write(bytes);
        }
        write_through(&mut **self.0.lock(), bytes)
    }

    pub fn flush(&mut self) -> io::Result<()> {
        let mut stream = self.0.lock();
        let written = self.0.write_to(&mut stream);
        self.0.length.store(0, Relaxed);
        written
    }
}
