//! `wordbmc run`. Each task in `tests/tasks` says by its `expect` how it ends under SymbiYosys.

use crate::Run;
use crate::verilog::{has_slang, run_in};
use serde_json::Value;
use std::fs;
use std::path::Path;
use wordbmc_tests::data::{shared, skip};

const LATE: &str = "[script]\nread -formal top.sv\nprep -top top\n[file top.sv]\nmodule top(input clk);\n\
                    reg [3:0] n = 0;\nalways @(posedge clk) n <= n + 1;\nalways @* low: assert (n != 3);\nendmodule\n";
/// No check gets to the end of it.
const ENDLESS: &str = "[script]\nread -formal top.sv\nprep -top top\n[file top.sv]\nmodule top(input clk);\n\
                       reg [63:0] n = 1;\nalways @(posedge clk) n <= n * 5 + 3;\n\
                       always @* assert (n != 64'h123456789abcdef1);\nendmodule\n";

fn run_text(text: &str, flags: &str) -> (Run, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("job.sby"), text).unwrap();
    (run_in(folder.path(), &format!("run job.sby {flags}")), folder)
}

fn tasks(run: &Run) -> Vec<Value> {
    run.json()["tasks"].as_array().unwrap().clone()
}

/// As in `first=PASS second=FAIL`.
fn statuses(run: &Run) -> String {
    let status =
        |task: &Value| format!("{}={}", task["name"].as_str().unwrap_or("-"), task["status"].as_str().unwrap());
    Vec::from_iter(tasks(run).iter().map(status)).join(" ")
}

/// Gives the tasks that Yosys has read.
fn ends_as_expected(file: &Path, flags: &str) -> Vec<String> {
    let (run, _) = run_text(&fs::read_to_string(file).unwrap(), &format!("--json - {flags}"));
    let lacks_yosys = |task: &Value| task["error"].as_str().is_some_and(|error| error.contains("it needs Yosys"));
    let tasks = tasks(&run);
    match tasks.iter().any(lacks_yosys) {
        true => skip("there is no Yosys"),
        false => assert_eq!(run.code, 0, "{}", run.err),
    }
    assert!(tasks.iter().all(|task| task["as_expected"] == true || lacks_yosys(task)), "{}", run.err);
    let of_yosys = tasks.iter().filter(|task| task["yosys"].is_string());
    of_yosys.map(|task| task["name"].as_str().unwrap().into()).collect()
}

fn own_file(name: &str, flags: &str) -> Option<Vec<String>> {
    has_slang().then(|| ends_as_expected(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tasks").join(name), flags))
}

#[test]
fn statements_are_timed_as_under_symbiyosys() {
    assert!(own_file("timing.sby", "").is_none_or(|of_yosys| of_yosys.is_empty()));
}

#[test]
fn each_mode_ends_as_under_symbiyosys() {
    assert!(own_file("modes.sby", "").is_none_or(|of_yosys| of_yosys.is_empty()));
    assert!(own_file("live.sby", "").is_none_or(|of_yosys| of_yosys == ["fair_by_yosys", "unfair_by_yosys"]));
}

#[test]
fn a_script_needs_yosys_only_if_it_does_more_than_read() {
    assert!(own_file("scripts.sby", "").is_none_or(|of_yosys| of_yosys == ["needs_yosys", "contested"]));
}

#[test]
fn the_shared_task_files_end_as_their_first_lines_say() {
    let Some(shared) = shared().filter(|_| has_slang()) else { return };
    let of =
        |name: &str| statuses(&run_text(&fs::read_to_string(shared.join("sby").join(name)).unwrap(), "--json -").0);
    assert_eq!([of("excused.sby"), of("late.sby")], ["-=PASS", "-=PASS"]);
    assert_eq!(of("word_level.sby"), "holds=PASS fails=FAIL bounded=PASS");
}

#[test]
fn a_surprise_leaves_its_table_its_waveform_and_its_exit_code() {
    if !has_slang() {
        return;
    }
    let text = format!("[tasks]\nshort\nlong\n[options]\nmode bmc\nshort: depth 3\nappend 2\n{LATE}");
    let (run, folder) = run_text(&text, "--junit report.xml");
    assert!(run.code == 1 && run.out.contains("long: FAIL, where PASS is expected\nfail  low  fails in frame 3\n"));
    assert!(run.out.contains("waveforms in job_long") && run.out.contains("1 of 2 tasks ended as expected"));
    let waveform = folder.path().join("job_long/b0-low.vcd");
    assert!(fs::read_to_string(&waveform).unwrap().ends_with("#60\n") && !folder.path().join("job_short").exists());
    let junit = fs::read_to_string(folder.path().join("report.xml")).unwrap();
    assert_eq!([junit.matches("<testsuite ").count(), junit.matches("<failure").count()], [2, 2]);

    fs::write(folder.path().join("job.sby"), text.replace("n != 3", "n != 3 || n == 3")).unwrap();
    assert!(run_in(folder.path(), "run -f job.sby long").code == 0 && !waveform.exists());
}

#[test]
fn exit_codes_tell_the_kinds_of_surprise_apart() {
    if !has_slang() {
        return;
    }
    let dead_end = LATE.replace("always @* low", "always @* assume (n != 2);\nalways @* low");
    for (options, design, flags, code, status) in [
        ("depth 3\nexpect fail", LATE, "", 1, "PASS"),
        ("expect pass,fail", LATE, "", 0, "FAIL"),
        ("", &dead_end, "", 5, "ERROR"),
        ("", &dead_end, "--allow-dead-ends", 0, "PASS"),
        ("", &LATE.replace("endmodule", ""), "", 2, "ERROR"),
        ("mode prove\ntimeout 1", ENDLESS, "", 3, "TIMEOUT"),
        ("mode prove\ntimeout 1\nexpect timeout", ENDLESS, "", 0, "TIMEOUT"),
        ("mode prove\nexpect timeout", ENDLESS, "--timeout 1", 3, "UNKNOWN"),
        ("mode prove\ndepth 2\nexpect unknown", ENDLESS, "", 0, "UNKNOWN"),
        ("expect error\nsmtc extra.smtc", LATE, "", 2, "ERROR"),
    ] {
        let (run, _) = run_text(&format!("[options]\nmode bmc\n{options}\n{design}"), &format!("--json - {flags}"));
        assert_eq!((run.code, statuses(&run)), (code, format!("-={status}")), "{options} {flags}: {}", run.err);
    }
}

#[test]
fn a_task_is_cancelled_by_the_end_of_another() {
    if !has_slang() {
        return;
    }
    let options = "[options]\nslow: mode prove\nslow: expect cancelled\nquick: mode bmc\nquick: depth 2";
    let text = format!("[tasks]\nslow\nquick\n{options}\n[cancelledby]\nslow: quick\n{ENDLESS}");
    for (flags, expected) in [("-j 2", "slow=CANCELLED quick=PASS"), ("-j 1 quick slow", "quick=PASS slow=CANCELLED")] {
        let (run, _) = run_text(&text, &format!("--json - {flags}"));
        assert_eq!((run.code, &*statuses(&run)), (0, expected));
    }
}

#[test]
fn shards_divide_the_properties_and_keep_an_expected_failure_whole() {
    if !has_slang() {
        return;
    }
    let two = LATE.replace("endmodule", "always @* high: assert (n != 9);\nendmodule");
    let text = format!(
        "[tasks]\nholds\nfails\n[options]\nmode bmc\nholds: depth 3\nfails: depth 5\nfails: expect fail\n{two}"
    );
    let shards = [1, 2].map(|number| run_text(&text, &format!("--json - --shard {number}/2")).0);
    assert_eq!(shards.each_ref().map(statuses), ["holds=PASS", "holds=PASS fails=FAIL"]);
    let mut names = shards.each_ref().map(|shard| tasks(shard)[0]["report"]["properties"][0]["name"].to_string());
    names.sort();
    assert_eq!(names, ["\"high\"", "\"low\""]);
}

#[test]
fn files_come_from_the_working_folder_or_from_beside_the_task_file() {
    if !has_slang() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), text).unwrap();
    };
    write("rtl/deep/one.v", "module one(output o); assign o = 1; endmodule");
    write("formal/wrapper.sv", "module top; wire a, b; one x(a); two y(b); always @* assert (a && !b); endmodule");
    write("formal/two.v", "module two(output o); assign o = 0; endmodule");
    let script = "read -formal lib/deep/one.v top.sv ../../two.v\nprep -top top";
    write(
        "formal/job.sby",
        &format!("[options]\nmode bmc\n[script]\n{script}\n[files]\nlib ../rtl\ntop.sv wrapper.sv\n"),
    );
    for (place, file) in [("", "formal/job.sby"), ("formal", "job.sby")] {
        let run = run_in(&folder.path().join(place), &format!("run {file} --json -"));
        assert_eq!(tasks(&run)[0]["report"]["properties"][0]["source"], "top.sv:1.54-1.70", "{}", run.err);
        assert_eq!(run.code, 0);
    }
    assert_eq!(fs::read_dir(folder.path().join("formal")).unwrap().count(), 3);
    assert_eq!(run_in(folder.path(), "run formal/job.sby --json formal/job.sby").code, 2);
}

#[test]
fn a_file_reads_the_same_however_it_is_saved() {
    if !has_slang() {
        return;
    }
    let text = format!("[tasks]\none tag\n[options]\ntag:\nmode bmc # or prove\n--\ndepth 4\nexpect FAIL\n{LATE}");
    let spaced = text.replace('\n', " \t\n");
    for saved in [format!("\u{feff}{text}"), text.replace('\n', "\r\n"), spaced, text.trim_end().into()] {
        let (run, _) = run_text(&saved, "--json -");
        assert_eq!((run.code, &*statuses(&run)), (0, "one=FAIL"), "{saved:?}");
    }
}

#[test]
fn a_wrong_file_is_refused_with_its_line_and_the_cause() {
    for (text, flags, message) in [
        ("[options]\nmode bmc\nsmtc a.smtc", "", "job.sby:3: the option `smtc` cannot be honoured"),
        ("[options]\nmode bmc\ndeep 3", "", "job.sby:3: the option `deep` is not known"),
        ("[options]\nmode bmc\ndepth ten", "", "job.sby:3: the option `depth` takes a number"),
        ("[options]\nmode check", "", "job.sby:2: the option `mode` takes one of bmc, prove"),
        ("[options]\nmode bmc\nskip 20", "", "job.sby: depth 20 and skip 20 leave no step"),
        ("[options]\ndepth 3", "", "job.sby: the task has no `mode`"),
        ("[options]\nmode bmc\n[engines]\nsmtbmc -- --noinit", "", "job.sby:4: the engine's flag `--noinit`"),
        ("mode bmc", "", "job.sby:1: this stands before the first section"),
        ("[setup]", "", "job.sby:1: `[setup]` is no section"),
        ("[tasks]\na\n[options]\nb: mode bmc", "", "job.sby:4: `b` is no task or tag"),
        ("[tasks]\na\nb", "c", "the file has no task `c`; it has a, b"),
        ("[tasks]\n(a : b", "", "job.sby:2: `(a` is no regular expression"),
        ("[tasks]\na fast\0", "", "job.sby:2: a name has the invisible character \\u{0}"),
        ("[tasks]\na\nb fast\u{200b}", "", "job.sby:3: a name has the invisible character \\u{200b}"),
        ("[file ../out.v]", "", "job.sby:1: `../out.v` would lie outside"),
        ("[options]\nmode bmc\n[files]\nnone.v", "", "job.sby:4: there is no file `none.v`"),
        ("[options]\nmode bmc\n[files]\n$NO_SUCH_ROOT/a.v", "", "job.sby:4: the variable `NO_SUCH_ROOT` is not set"),
        ("[options]\n--pycode-begin--\noutput('mode bmc')", "", "job.sby:2: this block of Python has no"),
    ] {
        let (run, _) = run_text(text, flags);
        assert!(run.code == 2 && run.err.contains(message), "{text}: {}", run.err);
    }
}

#[test]
fn an_error_in_a_block_of_python_has_its_line() {
    if !has_slang() {
        return;
    }
    for (code, message) in [("x = 1\ny = z", "job.sby:4: NameError"), ("if\n", "job.sby:3: SyntaxError")] {
        let (run, _) = run_text(&format!("[options]\n--pycode-begin--\n{code}\n--pycode-end--\n"), "");
        assert!(run.code == 2 && run.err.contains(message), "{}", run.err);
    }
}

#[test]
fn a_design_with_no_sure_meaning_goes_to_yosys_only_if_that_is_asked_for() {
    if !has_slang() {
        return;
    }
    for (body, cause) in [
        (
            "reg a = 0, b = 0; always @(posedge clk) a = !a; always @(posedge clk) b <= a; assert property (!b);",
            "races",
        ),
        ("reg a = 0; always @(posedge clk) a <= 1; always @* assert (clk || !a);", "used as data"),
    ] {
        let design = format!("[file top.sv]\nmodule top(input clk); {body} endmodule");
        let run = run_text(&format!("[options]\nmode prove\n[script]\nread -formal top.sv\n{design}"), "").0;
        assert!(run.code == 2 && run.err.contains(cause) && run.err.contains("`--yosys`"), "{}", run.err);
    }
}

#[test]
fn what_yosys_would_prove_wrongly_fails() {
    if !has_slang() {
        return;
    }
    let memory = "reg [3:0] m [0:3]; initial for (int i = 0; i < 4; i++) m[i] = 1;";
    for (body, script) in [
        ("always @* assert (m[at] == 1);", ""),
        ("always @* if (m[at] == 1) begin end else assert (0);", ""),
        ("always @* if (m[at] != 0) assert (at < 4);", ""),
        ("always @* assert (4'd5 / at[3:0] != 9);", "flatten"),
    ] {
        let design = format!("[file top.sv]\nmodule top(input [7:0] at); {memory} {body} endmodule");
        let text = format!("[options]\nmode prove\n[script]\nread -formal top.sv\nprep -top top\n{script}\n{design}");
        assert_eq!(statuses(&run_text(&text, "--json -").0), "-=FAIL", "{body}");
    }
}
