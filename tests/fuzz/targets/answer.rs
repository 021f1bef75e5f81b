#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sseq::fuzzing::answer(bytes));
