//! The JUnit report. Nothing that was left unsettled looks like a pass in it.

use super::{PropertyReport, Report, Status};
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use rustc_hash::FxHashSet;
use wordbmc_frontends::names::printable;

pub(crate) fn text(suites: Vec<TestSuite>) -> String {
    let mut document = quick_junit::Report::new("wordbmc");
    document.set_time(suites.iter().filter_map(|suite| suite.time).sum());
    document.add_test_suites(suites);
    document.to_string().expect("writing to memory does not fail")
}

/// Jenkins takes what stands before the last dot for a package.
pub(crate) fn class_of(suite: &str) -> String {
    format!("wordbmc.{}", suite.replace('.', "_"))
}

/// GitLab shows only the body of a failure, and others only its message.
pub(crate) fn explained(mut status: TestCaseStatus, message: &str) -> TestCaseStatus {
    status.set_message(message).set_description(message);
    status
}

pub(crate) fn suite(report: &Report, name: &str) -> TestSuite {
    let mut suite = TestSuite::new(name);
    suite.set_time(report.elapsed);
    if !report.is_unbounded {
        suite.add_property(("bound".to_string(), report.bound.to_string()));
    }
    suite.add_property(("first_frame".to_string(), report.first_frame.to_string()));
    suite.add_property(("engine".to_string(), report.engine.to_string()));
    let warnings: String = report.warnings.iter().map(|warning| format!("warning: {}\n", printable(warning))).collect();
    let cases = [property_cases(report), other_cases(report)].concat();
    // Properties are checked together, so none has a time of its own.
    let share = report.elapsed.div_f64(cases.len().max(1) as f64);
    for mut case in cases {
        case.set_classname(class_of(name)).set_time(share);
        case.extra.entry("file".into()).or_insert_with(|| printable(&report.model).into());
        case.system_err = (!warnings.is_empty()).then(|| warnings.as_str().into());
        suite.add_test_case(case);
    }
    suite.system_err = (!warnings.is_empty()).then(|| warnings.into());
    suite
}

fn case(name: String, status: TestCaseStatus, message: &str) -> TestCase {
    let mut case = TestCase::new(name, explained(status, message));
    case.set_system_out(message);
    case
}

fn error() -> TestCaseStatus {
    TestCaseStatus::non_success(NonSuccessKind::Error)
}

fn property_cases(report: &Report) -> Vec<TestCase> {
    let mut taken = FxHashSet::default();
    let mut unique_name = |property: &PropertyReport| match property.label() {
        // CI servers merge cases of one name.
        label if taken.insert(label.clone()) => label,
        label => format!("{label} ({})", property.question.claim(property.index)),
    };
    report.properties.iter().map(|property| property_case(report, property, unique_name(property))).collect()
}

fn property_case(report: &Report, property: &PropertyReport, name: String) -> TestCase {
    let known = property.describe(report.first_frame);
    let (status, message) = match (property.status, report.stopped) {
        (Status::Fail | Status::Unreached | Status::Unreachable, _) => {
            (TestCaseStatus::non_success(NonSuccessKind::Failure), known)
        }
        (Status::Overconstrained, _) => (error(), known),
        (Status::Unknown, Some(stop)) => (error(), format!("stopped ({stop}); {known}")),
        (Status::Unknown, None) if report.result != Status::Fail => {
            (error(), format!("no strategy can go on; {known}"))
        }
        (Status::Unknown, None) => (TestCaseStatus::skipped(), format!("another property failed; {known}")),
        _ => (TestCaseStatus::success(), known),
    };
    let mut case = case(name, status, &message);
    let origin = property.source.iter().chain(&property.text).map(|line| format!("\n{}", printable(line)));
    case.status.set_description(format!("{}: {message}{}", property.label(), String::from_iter(origin)));
    case.add_properties(property.vacuous.map(|is_vacuous| ("vacuous".to_string(), is_vacuous.to_string())));
    if let Some((file, line)) = property.source.as_deref().and_then(file_and_line) {
        case.extra.insert("file".into(), printable(file).into());
        case.extra.insert("line".into(), line.to_string().into());
    }
    case
}

/// Of a position such as `top.sv:31.5-32.20`. Yosys puts those of the instances before it.
fn file_and_line(source: &str) -> Option<(&str, usize)> {
    let (file, lines) = source.rsplit('|').next()?.rsplit_once(':')?;
    Some((file, lines.split(['.', '-']).next()?.parse().ok()?))
}

/// What is no verdict on a property.
fn other_cases(report: &Report) -> Vec<TestCase> {
    let message = match (report.result, report.stopped) {
        (Status::Unknown, _) if report.properties.iter().all(|property| property.status != Status::Unknown) => {
            Some("stopped before the model was read".into())
        }
        (Status::Pass | Status::Proved, Some(stop)) => {
            Some(format!("stopped ({stop}) before all was known of the constraints or the certificate"))
        }
        _ => None,
    };
    let unchecked = format!("{} properties are not checked", report.question.unchecked_kind());
    let skipped = report.unchecked.iter().map(|name| case(printable(name), TestCaseStatus::skipped(), &unchecked));
    message.map(|message: String| case("model".into(), error(), &message)).into_iter().chain(skipped).collect()
}
