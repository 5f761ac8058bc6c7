//! Executables that hold the engine: a copy of this one, then a bundle, then its length and a mark.
//!
//! Tools such as `strip` drop all but the copy. So the copy has a flag set in it, by which it knows that it should have
//! a program.

use std::env;
use std::ffi::OsStr;
use std::fs::File;
use std::hint::black_box;
use std::io::{self, Read};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::FileExt;
use std::path::{self, Path};

use fourge::internal::os::folder_of;
use fourge::internal::{self, Bundle};

use crate::halt;
use crate::input::Code;
use crate::run::run_program;
use crate::status::Status;
use crate::{engine, output};

/// Ends in the number of the format.
const MARK: &[u8; 16] = b"fourge bundle 1\n";
const TRAILER: usize = size_of::<u64>() + MARK.len();

/// The last byte is the flag, and the rest serves to find it in the file.
static ROLE: [u8; 32] = *b"\x7fthis fourge carries a bundle: \0";

/// As the file has it, which may not be as it was compiled.
fn role() -> &'static [u8; 32] {
    black_box(&ROLE)
}

pub fn executable(bundle: &Bundle) -> io::Result<Vec<u8>> {
    let (mut bytes, bundle) = (Vec::new(), bundle.to_bytes());
    own_file()?.read_to_end(&mut bytes)?;
    let start =
        memchr::memmem::find(&bytes, role()).ok_or_else(|| io::Error::other("its file is compressed or altered"))?;
    bytes[start + ROLE.len() - 1] = 1;
    bytes.extend([&bundle[..], &(bundle.len() as u64).to_le_bytes(), MARK].concat());
    Ok(bytes)
}

/// Runs the program that this executable carries, or says why it cannot. Gives nothing if this is plain `fourge`.
pub fn run() -> Option<Result<Status, Status>> {
    let is_built = role().ends_with(&[1]);
    let problem = match own_file().map(|file| (trailer(&file), file)) {
        Ok((Some((end, length)), file)) => match unpack(&file, end, length) {
            Some(bundle) => return Some(run_bundle(bundle)),
            None => "the program in this executable is damaged; build it again".into(),
        },
        _ if !is_built => return None,
        Ok(_) => "this executable has lost its program, as it does when it is stripped; build it again".into(),
        Err(error) => {
            format!("this executable must be readable, as it loads its program from itself: {}", output::cause(&error))
        }
    };
    output::error(&problem);
    Some(Err(Status::UNREADABLE))
}

/// Where the bundle ends, and its length.
fn trailer(file: &File) -> Option<(u64, u64)> {
    let end = file.metadata().ok()?.len().checked_sub(TRAILER as u64)?;
    let mut trailer = [0; TRAILER];
    file.read_exact_at(&mut trailer, end).ok()?;
    Some((end, u64::from_le_bytes(trailer.strip_suffix(MARK)?.try_into().ok()?)))
}

fn unpack(file: &File, end: u64, length: u64) -> Option<Bundle> {
    let start = end.checked_sub(length)?;
    let mut bytes = vec![0; length as usize];
    file.read_exact_at(&mut bytes, start).ok()?;
    let own_path = env::current_exe().or_else(|_| path::absolute(path_as_started())).ok()?;
    Bundle::from_bytes(&bytes, folder_of(&own_path).into())
}

fn run_bundle(Bundle { front_end, path, source, files }: Bundle) -> Result<Status, Status> {
    let (mut builder, name, arguments) = (engine::builder(), path.clone(), Vec::from_iter(env::args_os().skip(1)));
    let settings = internal::settings(&mut builder);
    settings.files = Some(Box::new(files));
    // The build has given the warnings.
    settings.on_warning = None;
    let code = Code { front_end, path, bytes: source };
    halt::end_at_ctrl_c();
    run_program(builder, code, name.as_ref(), &arguments).map(|(_, status)| status)
}

/// The first way works even if the file has been replaced since, and the second where `/proc` is not mounted.
fn own_file() -> io::Result<File> {
    File::open("/proc/self/exe").or_else(|_| File::open(path_as_started()))
}

fn path_as_started() -> &'static Path {
    OsStr::from_bytes(rustix::param::linux_execfn().to_bytes()).as_ref()
}
