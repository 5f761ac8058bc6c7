//! The limits that a script can be run under.

use std::time::Duration;

pub fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|it| !it.is_zero()).ok_or_else(|| "expected a number of seconds above zero, such as 2.5".into())
}
