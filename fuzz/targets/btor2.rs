#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| wordbmc_fuzz::read_and_check(bytes));
