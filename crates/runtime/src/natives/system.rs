//! Native functions that deal with the world outside the program.

use std::path::Path;
use std::time::{Duration, SystemTime};

use fourge_bytecode::Type;

use super::{Native, natives};
use crate::input::Extent;
use crate::{Fault, Runtime, Str, os};

pub(super) const ALL: &[Native] = natives! {
    fn panic(runtime, message: Str) never { Err::<(), _>(runtime.complain(message.as_str())) }
    fn exit(runtime, status: i64) never { Err::<(), _>(runtime.fail(Fault::Exit(status))) }

    fn arguments(runtime) { runtime.list_of_strs(runtime.arguments.clone().iter().map(String::as_str)) }
    fn env(runtime, name: Str) {
        runtime.leave_sandbox("read the environment")?;
        runtime.new_str(&std::env::var_os(name.as_str()).unwrap_or_default().to_string_lossy())
    }

    fn print(runtime, value: u64, ty: Type) {
        // SAFETY: the compiler passes the value's own type.
        unsafe { runtime.with_text(value, ty, Runtime::write) }?;
        runtime.write("\n")
    }
    fn show(runtime, value: u64, ty: Type) {
        // SAFETY: as above.
        unsafe { runtime.with_text(value, ty, Runtime::write) }
    }
    fn write(runtime, text: Str) { runtime.write(text.as_str()) }
    fn write_error(runtime, text: Str) { runtime.write_error(text.as_str()) }
    fn flush(runtime) { runtime.flush() }

    fn read_line(runtime) { runtime.read_input(Extent::Line) }
    fn read_all(runtime) { runtime.read_input(Extent::Everything) }
    fn at_end(runtime) { runtime.await_input(Extent::Anything).map(|()| runtime.input.is_empty()) }

    fn read_file(runtime, path: Str) { runtime.read_file(path.as_str(), Runtime::new_str) }
    fn read_lines(runtime, path: Str) {
        runtime.read_file(path.as_str(), |runtime, text| runtime.list_of_strs(text.split_terminator('\n')))
    }
    fn write_file(runtime, path: Str, text: Str) { runtime.write_file(path.as_str(), text.as_str(), os::write_file) }
    fn append_file(runtime, path: Str, text: Str) { runtime.write_file(path.as_str(), text.as_str(), os::append_file) }
    fn exists(runtime, path: Str) {
        runtime.leave_sandbox("look for a file")?;
        Ok(Path::new(path.as_str()).exists())
    }

    fn clock(runtime) { Ok(runtime.started.elapsed().as_secs_f64()) }
    fn now(_) { Ok(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64()) }
    fn sleep(runtime, seconds: f64) {
        let Ok(duration) = Duration::try_from_secs_f64(seconds) else {
            return Err(runtime.complain(format!("cannot sleep for {} seconds", format!("{seconds:?}").to_lowercase())));
        };
        runtime.flush()?;
        runtime.alarm.sleep(duration);
        runtime.outcome(())
    }
};
