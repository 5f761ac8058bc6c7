//! Internal to Fourge, with no stable API: what the front ends share
