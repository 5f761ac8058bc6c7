#![no_main]

libfuzzer_sys::fuzz_target!(|source: &[u8]| fourge_fuzz::is_refused_or_verifies(fourge_lang_newbie::compile, source));
