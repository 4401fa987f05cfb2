//! Models as people save them, and models that are wrong.

use std::io::Write;
use wordbmc::{Checker, Model, Options, Trace};
use wordbmc_tests::data;

fn frames(bytes: &[u8]) -> Vec<Option<usize>> {
    let mut options = Options::default();
    options.all = true;
    let report = Checker::new(&Model::from_bytes("m", bytes).unwrap(), options).unwrap().check(6).unwrap();
    report.properties.iter().map(|property| property.frame).collect()
}

#[track_caller]
fn assert_refused(text: &str, place: &str, cause: &str) {
    let loaded = Model::from_bytes("m", text.replace('|', "\n").as_bytes());
    let message = loaded.and_then(|model| Checker::new(&model, Options::default()).map(drop)).unwrap_err().to_string();
    assert!(message.starts_with(&format!("{place}: ")) && message.contains(cause), "{message}");
}

#[test]
fn every_way_of_saving_gives_the_clean_result() {
    for (name, expected) in [("fifo.btor2", vec![Some(5), None]), ("grant.aag", vec![None])] {
        let text = std::fs::read_to_string(data::example(name)).unwrap();
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(text.as_bytes()).unwrap();
        let marked = format!("\u{feff}{text}");
        let variants: [Vec<u8>; 10] = [
            gzip.finish().unwrap(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', " \t\n\n").into(),
            text.replace(' ', "\t").into(),
            text.trim_end().into(),
            text.replace("_", "\u{e9}\u{4e16}").into(),
            text.bytes().map(|byte| if byte == b'_' { 0xe9 } else { byte }).collect(),
        ];
        assert!(variants.iter().all(|bytes| frames(bytes) == expected), "{name}");
    }
}

#[test]
fn wide_text_that_has_no_mark_is_refused_by_name() {
    let text = std::fs::read_to_string(data::example("fifo.btor2")).unwrap();
    let unmarked: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let utf32: Vec<u8> = format!("\u{feff}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    for bytes in [unmarked, utf32] {
        assert!(Model::from_bytes("m", &bytes).unwrap_err().to_string().ends_with("save it as UTF-8"));
    }
}

#[test]
fn a_malformed_btor2_model_gets_its_line_and_cause() {
    assert_refused("1 sort bitvec 1|2 input 1|3 frob 1 2", "m:3", "frob");
    assert_refused("1 sort bitvec 8|2 sort bitvec 9|3 input 1|4 input 2|5 add 1 3 4", "m:5", "9 bits");
    assert_refused("1 sort bitvec 1|2 not 1 7", "m:2", "node 7 is not defined");
    assert_refused("1 sort bitvec 1|2 input 1|3 and 1 2", "m:3", "cut off");
    assert_refused("1 sort bitvec 1|2 state 1|3 state 1|4 init 1 2 3|5 init 1 3 -2|6 bad 2", "m:4", "cycle");
    assert_refused("1 sort bitvec 4|2 constd 1 16", "m:2", "fits 4 bits");
    assert_refused("1 sort bitvec 4|2 constd 1 -9", "m:2", "fits 4 bits");
    assert_refused("1 sort bitvec 4|2 input 1|3 bad 2", "m:3", "1 bit");
    assert_refused("2 sort bitvec 4|1 input 2", "m:2", "ids must rise");
    assert_refused("1 sort bitvec 1|2 input 1|3 justice 1 2", "m", "no safety property");
}

#[test]
fn a_malformed_aiger_model_gets_its_line_and_cause() {
    assert_refused("aag 2 0 0 1 2|2|2 4 1|4 2 1", "m:4", "cycle");
    assert_refused("aag 2 1 0 1 0|2|4", "m:3", "4");
    assert_refused("aag 1 1 0 1 0|2", "m:2", "cut off");
}

#[test]
fn limits_are_refused_before_memory_is_taken() {
    assert_refused("1 sort bitvec 2000000", "m:1", "limit");
    assert_refused("1 sort bitvec 99999999999999999999", "m:1", "limit");
    assert_refused("aig 1000000000 0 0 1 1000000000|2", "m:1", "limit");
    let nested: String = (2..20).map(|id| format!("|{id} sort array 1 {}", id - 1)).collect();
    assert_refused(&format!("1 sort bitvec 1{nested}"), "m:18", "limit");
}

#[test]
fn other_kinds_of_file_are_named() {
    assert_refused("", "m", "empty");
    assert_refused("module top(input a);|endmodule", "m", "end in .v or .sv");
    assert_refused("1 var 8|2 eq 1 1 1|3 root 1 2", "m", "BTOR1");
    assert_refused("version https://git-lfs.github.com/spec/v1|oid sha256:00|size 1", "m", "git lfs pull");
}

#[test]
fn aiger_resets_constraints_and_the_binary_form() {
    // A latch that starts as the input, and a constraint that the input is 1.
    assert_eq!(frames(b"aag 2 1 1 0 0 2 1\n2\n4 5 2\n4\n5\n2\n"), [Some(0), Some(1)]);
    // With a bad section, an output is no property.
    assert_eq!(frames(b"aag 1 1 0 1 0 1\n2\n2\n0\n"), [None]);
    assert_eq!(frames(b"aig 3 1 1 1 1\n2\n6\n\x02\x02"), [Some(1)]);
}

#[test]
fn only_a_real_failure_replays() {
    let model = Model::from_bytes("m", b"1 sort bitvec 1\n2 input 1\n3 zero 1\n4 state 1\n5 init 1 4 3\n6 next 1 4 2\n7 bad 4\n8 nand 1 2 4\n9 constraint 8").unwrap();
    let replay = |text: &str| {
        Trace::replay(&model, "w", text.replace('|', "\n").as_bytes()).map(|t| t[0].frames()).map_err(|e| e.to_string())
    };
    assert_eq!(replay("sat|b0|#0|@0|0 1|@1|0 0|."), Ok(2));
    // It may go on after its failure, and the constraint may then be broken.
    assert_eq!(replay("sat|b0|#0|@0|0 1|@1|@2|."), Ok(2));
    assert_eq!(replay("sat|b0|#0|@0|0 1|@1|@2|0 1|@3|0 1|."), Ok(2));
    for (witness, cause) in [
        ("sat|b0|#0|@0|0 0|@1|.", "holds in each of its frames"),
        ("sat|b0|#0|@0|0 1|@1|0 1|@2|.", "constraint 0"),
        ("sat|b0|#0|0 1|@0|.", "cannot have the given value"),
        ("sat|b0|#0|@0|0 1|@1|0 1|.", "constraint 0"),
        ("sat|b0|#0|@0|0 11|.", "w:5"),
        ("sat|b1|@0|.", "no property b1"),
        ("sat|b0|@0|0 1|@1", "cut off"),
        ("", "no witness"),
    ] {
        assert!(replay(witness).is_err_and(|message| message.contains(cause)), "{witness}: {:?}", replay(witness));
    }
}
