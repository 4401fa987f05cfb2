#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for magic in [b"aag", b"aig"] {
        wordbmc_fuzz::read_and_check(&[magic, bytes.get(3..).unwrap_or_default()].concat());
    }
});
