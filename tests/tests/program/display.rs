//! What the terminal shows of a failure.

use crate::{command, feed};

fn shown(model: &str) -> String {
    feed(command("check -", &[]), model).out.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

#[test]
fn wide_words_show_the_slice_in_which_they_differ() {
    let text = shown(
        "1 sort bitvec 1\n2 sort bitvec 300\n3 ones 2\n4 state 2\n5 init 2 4 3\n6 next 2 4 4\n7 one 2\n8 constd 2 200\n\
         9 sll 2 7 8\n10 state 2\n11 init 2 10 3\n12 xor 2 10 9\n13 next 2 10 12\n14 neq 1 4 10\n15 input 1 idle\n\
         16 bad 14\n17 uext 2 4 0 soc.cluster.cache.golden.way0.line_buffer.payload\n\
         18 uext 2 10 0 soc.cluster.cache.actual.way0.line_buffer.payload\n",
    );
    assert!(text.contains("in frame 1: they differ in bit 200"), "{text}");
    assert!(text.contains("golden.way0.line_buffer.payload[207:192] 0xffff 0xffff\n"), "{text}");
    assert!(text.contains("actual.way0.line_buffer.payload[207:192] 0xffff 0xfeff\n"), "{text}");
    assert!(!text.contains("idle"), "{text}");
}

#[test]
fn the_cell_that_matters_is_shown() {
    let text = shown(
        "1 sort bitvec 1\n2 sort bitvec 20\n3 sort bitvec 8\n4 sort array 2 3\n5 zero 3\n6 state 4 ram\n7 init 4 6 5\n\
         8 input 2 address\n9 input 3 byte\n10 write 4 6 8 9\n11 next 4 6 10\n12 constd 2 777\n13 read 3 6 12\n\
         14 constd 3 42\n15 eq 1 13 14\n16 bad 15\n",
    );
    assert!(text.contains("ram[777] == 42 in frame 1") && text.contains("ram[777] 0 42\n"), "{text}");
    assert!(text.contains("address 777 .\n") && text.contains("byte 42 .\n"), "{text}");
}

#[test]
fn every_random_failure_can_be_shown() {
    use wordbmc_tests::generate::{Shape, netlist};
    for seed in 0..300 {
        let shape = [Shape::Small, Shape::SmallMemory, Shape::Wide][seed as usize % 3];
        let checked = feed(command("check - -k 6 --all --timeout 1", &[]), &netlist(shape, seed).to_btor2());
        assert!(
            checked.code != 4 && checked.out.contains("  frame ") == (checked.code == 1),
            "{seed}: {}",
            checked.err
        );
    }
}
