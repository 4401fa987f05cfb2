#![no_main]

use std::sync::LazyLock;
use wordbmc::{Model, Trace};

static MODELS: LazyLock<[Model; 4]> = LazyLock::new(|| {
    let texts: [&[u8]; 4] = [
        include_bytes!("../../tests/stored/format-1/memory.btor2"),
        include_bytes!("../../tests/stored/format-1/latch.aag"),
        include_bytes!("../../tests/stored/release-2/ring.btor2"),
        include_bytes!("../../tests/stored/release-2/ring.aag"),
    ];
    texts.map(|text| Model::from_bytes("fuzz", text).unwrap())
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for model in &*MODELS {
        for trace in Trace::replay(model, "fuzz", bytes).into_iter().flatten() {
            let mut written = Vec::new();
            trace.write_witness(&mut written).unwrap();
            assert_eq!(Trace::replay(model, "written", &written).unwrap()[0].signals(), trace.signals());
            trace.write_vcd(&mut std::io::sink()).unwrap();
        }
    }
});
