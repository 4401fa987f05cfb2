//! Judges the monitors of random concurrent statements, until enough have been compared.

use clap::Parser;
use std::process::ExitCode;
use wordbmc_tests::assertions::{Tally, judge, spot};

#[derive(Parser)]
struct Arguments {
    /// How many statements are compared.
    #[arg(long, default_value_t = 10_000)]
    statements: usize,
    /// That of the first module. The others follow.
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Ask Spot's `ltlfilt` too, about plain assertions.
    #[arg(long)]
    spot: bool,
}

const MAX_FAULTS: usize = 5;

fn main() -> ExitCode {
    let Arguments { statements, mut seed, spot } = Arguments::parse();
    let mut tally = if spot { spot::judge(seed, statements) } else { Tally::default() };
    while !spot && tally.compared < statements && tally.faults.len() < MAX_FAULTS {
        judge(seed, &mut tally);
        seed += 1;
    }
    tally.faults.iter().for_each(|fault| println!("{fault}\n"));
    tally.counts.iter().for_each(|(what, count)| println!("{count:>8} {what}"));
    println!("{} statements compared, {} faults", tally.compared, tally.faults.len());
    if tally.faults.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
