//! Exit statuses. Ours follow `sysexits.h`.

use std::process::ExitCode;

use fourge::ErrorKind;

/// As the error of a `Result`, it stands for a problem that has been reported already.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Status(u8);

impl Status {
    pub const SUCCESS: Status = Status(0);
    pub const TEST_FAILED: Status = Status(1);
    pub const USAGE: Status = Status(2);
    pub const COMPILE_ERROR: Status = Status(65);
    pub const BAD_DATA: Status = Status(65);
    pub const UNREADABLE: Status = Status(66);
    pub const RUNTIME_ERROR: Status = Status(70);

    /// Keeps the low eight bits, as the system does.
    pub fn of_script(status: i64) -> Status {
        Status(status as u8)
    }

    pub fn of_error(kind: ErrorKind) -> Status {
        match kind {
            ErrorKind::Unreadable => Status::UNREADABLE,
            ErrorKind::Compile => Status::COMPILE_ERROR,
            ErrorKind::Lookup => Status::USAGE,
            _ => Status::RUNTIME_ERROR,
        }
    }
}

impl From<Status> for i32 {
    fn from(status: Status) -> i32 {
        status.0.into()
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status.0)
    }
}
