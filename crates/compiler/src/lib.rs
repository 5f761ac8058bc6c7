//! Internal to Fourge, with no stable API: the compiler from typed trees to bytecode
