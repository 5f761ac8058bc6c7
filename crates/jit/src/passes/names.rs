//! The passes as users name them.

use std::fmt;
use std::str::FromStr;

macro_rules! passes {
    ($($pass:ident $name:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Pass {
            $($pass,)*
        }

        impl Pass {
            /// In the order that they first run. The first three are done while the graph is built.
            pub const ALL: &[Pass] = &[$(Pass::$pass),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Pass::$pass => $name,)*
                }
            }
        }
    };
}

passes! {
    Inline "inline"
    Unroll "unroll"
    Simplify "simplify"
    Numbering "numbering"
    Unbox "unbox"
    Hoist "hoist"
    Bounds "bounds"
    MergeChecks "merge-checks"
    ScalarReplacement "scalar-replacement"
    Sink "sink"
    Promote "promote"
    Ranges "ranges"
    Select "select"
    LateBoxing "late-boxing"
    Vectorise "vectorise"
    Barriers "barriers"
    Threading "threading"
}

impl fmt::Display for Pass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Pass {
    type Err = String;

    fn from_str(name: &str) -> Result<Pass, String> {
        let names = || Pass::ALL.iter().map(|pass| pass.name()).collect::<Vec<_>>().join(", ");
        Pass::ALL.iter().copied().find(|pass| pass.name() == name).ok_or_else(|| format!("the passes are {}", names()))
    }
}
