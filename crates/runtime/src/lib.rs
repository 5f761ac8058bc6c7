//! Internal to Fourge, with no stable API: heap, collector and native functions
