//! Gives a design justice properties, with the registers that translators from temporal logic add to them.

use crate::netlist::{Id, Netlist, Node, Sort};
use crate::reference::Word;
use fastrand::Rng;

/// The properties take the place of the design's safety properties. Only gates that AIGER has are added.
pub fn add_justice(net: &mut Netlist, rng: &mut Rng) {
    let mut bits = Vec::from_iter(net.cone().into_iter().filter(|&id| net.sort(id) == Sort::word(1)));
    for _ in 0..rng.usize(..3) {
        let register = if rng.bool() { add_flag(net, &bits, rng) } else { add_switch(net, &bits, rng) };
        // It is often a signal, and so a near miss for what is known about it.
        bits.extend(vec![register; 1 + bits.len() / 4]);
    }
    for _ in 0..rng.usize(1..3) {
        let signals = (0..rng.usize(1..4)).map(|_| condition(net, &bits, rng)).collect();
        net.justice.push(signals);
    }
    net.fairness = (0..rng.choice([0, 0, 1, 2]).unwrap()).map(|_| condition(net, &bits, rng)).collect();
    net.bads.truncate(1);
}

fn literal(net: &mut Netlist, bits: &[Id], rng: &mut Rng) -> Id {
    let bit = bits[rng.usize(..bits.len())];
    if rng.bool() { net.op("not", &[bit]) } else { bit }
}

fn condition(net: &mut Netlist, bits: &[Id], rng: &mut Rng) -> Id {
    let [a, b] = [(); 2].map(|()| literal(net, bits, rng));
    match rng.u8(..4) {
        0 => net.op("and", &[a, b]),
        1 => net.or(a, b),
        _ => a,
    }
}

fn add_register(net: &mut Netlist, rng: &mut Rng) -> Id {
    let init = rng.choice([None, Some(0), Some(0), Some(0), Some(1)]).unwrap();
    let init = init.map(|value| net.constant(Word::new(1, value)));
    net.push(Sort::word(1), Node::State { init, next: None })
}

/// A register that stays 1 once a condition has held, or nearly always does.
fn add_flag(net: &mut Netlist, bits: &[Id], rng: &mut Rng) -> Id {
    let flag = add_register(net, rng);
    let rises = condition(net, bits, rng);
    let keeps = if rng.u8(..4) == 0 { condition(net, bits, rng) } else { flag };
    let stays = net.op("and", &[flag, keeps]);
    let next = net.or(stays, rises);
    net.set_next(flag, next);
    flag
}

/// A register that takes an input, that a constraint keeps at 1 once it is, and that then lifts another constraint.
fn add_switch(net: &mut Netlist, bits: &[Id], rng: &mut Rng) -> Id {
    let switch = add_register(net, rng);
    let input = net.push(Sort::word(1), Node::Input);
    net.set_next(switch, input);
    let is_off = net.op("not", &[switch]);
    let stays = net.or(is_off, input);
    let demand = condition(net, bits, rng);
    let lifted = net.or(rng.choice([switch, switch, input, is_off]).unwrap(), demand);
    net.constraints.extend([stays, lifted]);
    switch
}
