//! Internal to Fourge, with no stable API: the interpreter and its tiers
