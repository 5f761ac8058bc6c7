//! Files, descriptors and signals, as the runtime and the commands both need them.

mod blocking;
mod c_streams;
mod draft;
mod inherited;
mod signals;
mod writing;

pub use blocking::Blocking;
pub use c_streams::flush_c_streams;
pub use draft::Draft;
pub(crate) use inherited::named_descriptor;
pub use inherited::{folder_of, inherited_stream};
pub use signals::{die_by_signal, is_signal_ignored};
pub use writing::write_file;
pub(crate) use writing::{SizeLimit, append_file};
