//! Internal to Fourge, with no stable API: the Nuua front end
