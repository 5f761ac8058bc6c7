//! A JIT-compiling virtual machine for small languages
