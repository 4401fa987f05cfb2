//! Diagrams of six variables, against their truth tables.

use super::*;

const VARIABLES: u32 = 6;
const ROWS: u64 = 1 << VARIABLES;

/// Bit r is the value where each variable is as its bit of r.
type Table = u64;

fn table(value: impl Fn(u64) -> bool) -> Table {
    (0..ROWS).map(|row| u64::from(value(row)) << row).sum()
}

fn holds(table: Table, row: u64) -> bool {
    table >> row & 1 == 1
}

fn table_of(manager: &Manager, function: Bdd) -> Table {
    table(|row| {
        let mut rest = function;
        while rest.index() != 0 {
            let label = manager.top(rest).label;
            rest = manager.cofactor(rest, label, holds(row, u64::from(label - 1)));
        }
        rest == Bdd::TRUE
    })
}

/// The variables first, and then so many random functions.
fn functions(count: usize, rng: &mut fastrand::Rng) -> (Manager, Vec<(Bdd, Table)>) {
    let mut manager = Manager::new(1 << 20, &Interrupt::new());
    let variable = |number| (manager.variable(number).unwrap(), table(|row| holds(row, number.into())));
    let mut pool = Vec::from_iter((0..VARIABLES).map(variable));
    for _ in 0..count {
        let [(s, s_table), (a, a_table), (b, b_table)] = [(); 3].map(|()| pool[rng.usize(..pool.len())]);
        pool.push((manager.ite(s, !a, b).unwrap(), s_table & !a_table | !s_table & b_table));
    }
    (manager, pool)
}

#[test]
fn functions_are_equal_exactly_when_their_truth_tables_are() {
    let mut rng = fastrand::Rng::with_seed(0);
    let (manager, pool) = functions(2000, &mut rng);
    for &(function, table) in &pool {
        assert_eq!(table_of(&manager, function), table);
        assert!(pool.iter().all(|&(other, other_table)| (other == function) == (other_table == table)));
    }
}

#[test]
fn sifting_keeps_each_function_and_later_operations_right() {
    let mut reordered = 0;
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (mut manager, pool) = functions(30, &mut rng);
        let kept = rng.choose_multiple(pool, 4);
        let [(a, a_table), (b, b_table)] = [kept[0], kept[1]];
        let quantified = rng.u64(..ROWS);
        let mut cube = Bdd::TRUE;
        for number in (0..VARIABLES).filter(|&number| holds(quantified, number.into())) {
            let variable = manager.variable(number).unwrap();
            cube = manager.and(cube, variable).unwrap();
        }
        // This result is freed, so it must not be remembered.
        manager.and_exists(a, b, cube).unwrap();

        let readers = manager.collect(kept.iter().map(|&(function, _)| function).chain([cube]));
        let before = manager.nodes();
        manager.sift(readers).unwrap();
        assert!(manager.nodes() <= before);
        reordered += usize::from(!manager.levels.is_sorted());
        assert!(kept.iter().all(|&(function, table)| table_of(&manager, function) == table));

        let swapped = manager.swap_partners(a).unwrap();
        assert_eq!(table_of(&manager, swapped), table(|row| holds(a_table, row << 1 & 0x2a | row >> 1 & 0x15)));

        let product = manager.and_exists(a, b, cube).unwrap();
        let exists = |row: u64| (0..ROWS).any(|other| holds(a_table & b_table, row & !quantified | other & quantified));
        assert_eq!(table_of(&manager, product), table(exists));
    }
    assert!(reordered > 50);
}

#[test]
fn the_limit_holds() {
    let mut manager = Manager::new(3, &Interrupt::new());
    let [a, b] = [0, 1].map(|number| manager.variable(number).unwrap());
    assert_eq!(manager.and(a, b), None);
}
