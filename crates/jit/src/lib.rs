//! Internal to Fourge, with no stable API: the compiler from bytecode to machine code
