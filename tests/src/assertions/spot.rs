//! A second judge: Spot's `ltlfilt`, which says whether a formula of PSL holds on a lasso.

use super::generate::Generator;
use super::statement::{Attempts, Clocking, Kind, Statement};
use super::syntax::{Boolean, Connective, Property, Range, SIGNALS, Sequence, Strength, Suffix};
use super::word::{Lasso, Letter};
use super::{Tally, judge_statements};
use fastrand::Rng;
use std::process::Command;

const WORDS: usize = 3;

pub fn is_installed() -> bool {
    Command::new("ltlfilt").arg("--version").output().is_ok()
}

/// Has both Spot and the monitors agree with the evaluator, on the same assertions.
pub fn judge(seed: u64, count: usize) -> Tally {
    let (mut random, mut tally) = (Rng::with_seed(seed), Tally::default());
    let mut statements = Vec::new();
    while statements.len() < count {
        let property = Generator { random: &mut random, has_locals: false, is_plain: true }.whole_property();
        let Some(formula) = psl(&property) else { continue };
        let statement = Statement { kind: Kind::Assert, property, clocking: Clocking::EveryCycle };
        let meaning = statement.meaning();
        for _ in 0..WORDS {
            let mut lasso = Clocking::EveryCycle.random_lasso(&mut random, true);
            lasso.letters.iter_mut().for_each(|letter| letter.is_disabled = false);
            let holds = Attempts::on(&lasso).all_hold(&meaning.claim);
            match accepts(&formula, &lasso) {
                None => tally.count("words for which Spot took too long"),
                Some(verdict) if verdict == holds => tally.count(if holds { "Spot accepts" } else { "Spot rejects" }),
                Some(_) => tally.faults.push(format!("{formula} on {}: the evaluator has {holds}", word(&lasso))),
            }
        }
        statements.push(statement);
    }
    judge_statements(statements, &mut random, &mut tally);
    tally
}

/// `None` if it takes more than five seconds or a gigabyte.
fn accepts(formula: &str, lasso: &Lasso) -> Option<bool> {
    let script = r#"ulimit -v 1000000; exec timeout 5 ltlfilt --count -f "$0" --accept-word "$1""#;
    let output = Command::new("sh").args(["-c", script, formula, &word(lasso)]).output().expect("there is a shell");
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(!errors.contains("syntax error"), "{errors}");
    String::from_utf8_lossy(&output.stdout).trim().parse().ok().map(|accepted: usize| accepted == 1)
}

fn word(lasso: &Lasso) -> String {
    let literal = |(name, value): (&str, bool)| format!("{}{name}", if value { "" } else { "!" });
    let letter = |letter: &Letter| Vec::from_iter(SIGNALS.into_iter().zip(letter.signals).map(literal)).join(" & ");
    let letters: Vec<String> = lasso.letters.iter().map(letter).collect();
    let (stem, cycle) = letters.split_at(lasso.loop_start);
    format!("{}; cycle{{{}}}", stem.join("; "), cycle.join("; "))
}

fn boolean(given: &Boolean) -> String {
    given.to_string().replace("1'b", "").replace("&&", "&").replace("||", "|")
}

fn range(Range(least, most): Range) -> String {
    format!("{least}..{}", most.map_or(String::new(), |most| most.to_string()))
}

fn sere(sequence: &Sequence) -> String {
    let inner = match sequence {
        Sequence::Boolean(condition) => boolean(condition),
        Sequence::Delay(None, delay, right) => format!("[*{}]; {}", range(*delay), sere(right)),
        Sequence::Delay(Some(left), delay, right) => format!("{} ##[{}] {}", sere(left), range(*delay), sere(right)),
        Sequence::Repeat(body, count) => format!("{}[*{}]", sere(body), range(*count)),
        Sequence::GoTo(condition, count) => format!("({})[->{}]", boolean(condition), range(*count)),
        Sequence::Nonconsecutive(condition, count) => format!("({})[={}]", boolean(condition), range(*count)),
        Sequence::Or(left, right) => format!("{} | {}", sere(left), sere(right)),
        Sequence::And(left, right) => format!("{} & {}", sere(left), sere(right)),
        Sequence::Intersect(left, right) => format!("{} && {}", sere(left), sere(right)),
        Sequence::Within(left, right) => format!("{{[*]; {}; [*]}} && {}", sere(left), sere(right)),
        Sequence::Throughout(condition, right) => format!("{{({})[*]}} && {}", boolean(condition), sere(right)),
        Sequence::FirstMatch(body) => format!("first_match({})", sere(body)),
        Sequence::Assign(..) => unreachable!("there are no local variables"),
    };
    format!("{{{inner}}}")
}

/// A weak sequence lives on for Spot only while real letters can end it, and for the standard while ⊤ can. The two are
/// the same where a letter with all signals set does what ⊤ does. This gives `None` for any other.
fn psl(property: &Property) -> Option<String> {
    let inner = match property {
        Property::Sequence(Some(Strength::Strong), sequence) => format!("{}!", sere(sequence)),
        Property::Sequence(_, sequence) => {
            Some(sere(sequence)).filter(|text| !["[->", "[=", "first"].iter().any(|it| text.contains(it)))?
        }
        Property::Not(body) => format!("!{}", psl(body)?),
        Property::Binary(connective, left, right) => binary(*connective, &psl(left)?, &psl(right)?),
        Property::Suffix { kind, overlaps, antecedent, consequent } => {
            let (head, tail) =
                (if *kind == Suffix::Implication { "[]" } else { "<>" }, if *overlaps { "->" } else { "=>" });
            format!("{} {head}{tail} {}", sere(antecedent), psl(consequent)?)
        }
        Property::If(condition, then, otherwise) => {
            let otherwise = otherwise.as_deref().map_or(Some("1".into()), psl)?;
            format!("(({0}) -> {1}) & (({0}) | {otherwise})", boolean(condition), psl(then)?)
        }
        Property::NextTime(_, ticks, body) => format!("X[{ticks}] {}", psl(body)?),
        Property::Always(_, ticks, body) => format!("G[{ticks}] {}", psl(body)?),
        Property::Eventually(_, ticks, body) => format!("F[{ticks}] {}", psl(body)?),
        Property::Abort { .. } => unreachable!("nothing is aborted"),
    };
    Some(format!("({inner})"))
}

fn binary(connective: Connective, left: &str, right: &str) -> String {
    match connective {
        Connective::And => format!("{left} & {right}"),
        Connective::Or => format!("{left} | {right}"),
        Connective::Implies => format!("{left} -> {right}"),
        Connective::Iff => format!("{left} <-> {right}"),
        Connective::Until(Strength::Weak) => format!("{left} W {right}"),
        Connective::Until(Strength::Strong) => format!("{left} U {right}"),
        Connective::UntilWith(Strength::Weak) => format!("{right} R {left}"),
        Connective::UntilWith(Strength::Strong) => format!("{right} M {left}"),
    }
}
