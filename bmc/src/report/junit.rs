//! The JUnit report. Nothing that was left unsettled looks like a pass in it.

use super::{Report, Status};
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use rustc_hash::FxHashSet;
use wordbmc_frontends::names::printable;

pub(super) fn render(report: &Report) -> String {
    let model = printable(&report.model);
    let mut suite = TestSuite::new(&model);
    if !report.is_unbounded {
        suite.add_property(("bound".to_string(), report.bound.to_string()));
    }
    suite.add_property(("first_frame".to_string(), report.first_frame.to_string()));
    suite.add_property(("engine".to_string(), report.engine.to_string()));
    let warnings: String = report.warnings.iter().map(|warning| format!("warning: {}\n", printable(warning))).collect();
    let case = |name: String, mut status: TestCaseStatus, message: String| {
        status.set_message(&message);
        let mut case = TestCase::new(name, status);
        case.set_classname(&model).set_system_out(message);
        if !warnings.is_empty() {
            case.set_system_err(&warnings);
        }
        case
    };
    let error = || TestCaseStatus::non_success(NonSuccessKind::Error);
    let mut taken = FxHashSet::default();
    for property in &report.properties {
        // CI servers merge cases of one name.
        let label = property.label();
        let name = if taken.insert(label.clone()) {
            label
        } else {
            format!("{label} ({})", property.question.claim(property.index))
        };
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
        let mut of_property = case(name, status, message);
        of_property.add_properties(property.vacuous.map(|is_vacuous| ("vacuous".to_string(), is_vacuous.to_string())));
        suite.add_test_case(of_property);
    }
    if report.result == Status::Unknown && report.properties.iter().all(|property| property.status != Status::Unknown) {
        suite.add_test_case(case("model".into(), error(), "stopped before the model was read".into()));
    }
    if let (Status::Pass | Status::Proved, Some(stop)) = (report.result, report.stopped) {
        let message = format!("stopped ({stop}) before all was known of the constraints or the certificate");
        suite.add_test_case(case("model".into(), error(), message));
    }
    for name in &report.unchecked {
        suite.add_test_case(case(
            printable(name),
            TestCaseStatus::skipped(),
            "liveness properties are not checked".into(),
        ));
    }
    if !warnings.is_empty() {
        suite.set_system_err(warnings);
    }
    let mut document = quick_junit::Report::new("wordbmc");
    document.add_test_suite(suite);
    document.to_string().expect("writing to memory does not fail")
}
