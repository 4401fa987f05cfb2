//! The circuit of each operator that does not work bit by bit. Words are lists of edges, least significant first.

use super::graph::{Edge, Graph};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::Op;

/// The result's bits. A sum or product may be given only the low bits of its operands.
pub(super) fn circuit(graph: &mut Graph, op: Op, a: &[Edge], b: &[Edge], stop: &Interrupt) -> Result<Vec<Edge>, Halt> {
    Ok(match op {
        Op::Eq => vec![equal(graph, a, b)],
        Op::Ult => vec![less(graph, a, b)],
        Op::Redxor => vec![a.iter().fold(Edge::FALSE, |parity, &bit| graph.xor(parity, bit))],
        Op::Add => add(graph, a, b, Edge::FALSE).0,
        Op::Sub => subtract(graph, a, b).0,
        Op::Mul => multiply(graph, a, b, stop)?,
        Op::Udiv => divide(graph, a, b, stop)?.0,
        Op::Urem => divide(graph, a, b, stop)?.1,
        Op::Srl => shift_right(graph, a.to_vec(), b, Edge::FALSE),
        Op::Sra => shift_right(graph, a.to_vec(), b, a[a.len() - 1]),
        Op::Sll => {
            let mut shifted = shift_right(graph, a.iter().rev().copied().collect(), b, Edge::FALSE);
            shifted.reverse();
            shifted
        }
        _ => unreachable!("rewriting leaves no `{}`", op.name()),
    })
}

/// A balanced tree, so that comparisons of one word with several constants share their subtrees.
fn all(graph: &mut Graph, mut edges: Vec<Edge>) -> Edge {
    while edges.len() > 1 {
        edges = edges.chunks(2).map(|pair| graph.and(pair[0], pair[pair.len() - 1])).collect();
    }
    edges.first().copied().unwrap_or(Edge::TRUE)
}

fn equal(graph: &mut Graph, a: &[Edge], b: &[Edge]) -> Edge {
    if a.iter().zip(b).any(|(&x, &y)| x == !y) {
        return Edge::FALSE;
    }
    let same = a.iter().zip(b).map(|(&x, &y)| !graph.xor(x, y)).collect();
    all(graph, same)
}

/// The borrow of `a - b`, built from the same gates as that subtraction.
fn less(graph: &mut Graph, a: &[Edge], b: &[Edge]) -> Edge {
    !a.iter().zip(b).fold(Edge::TRUE, |carry, (&x, &y)| graph.majority(x, !y, carry))
}

/// The sum and the carry out.
fn add(graph: &mut Graph, a: &[Edge], b: &[Edge], mut carry: Edge) -> (Vec<Edge>, Edge) {
    let mut sum = Vec::with_capacity(a.len());
    for (&x, &y) in a.iter().zip(b) {
        let half = graph.xor(x, y);
        sum.push(graph.xor(half, carry));
        carry = graph.majority(x, y, carry);
    }
    (sum, carry)
}

/// The difference, and whether `a >= b`.
fn subtract(graph: &mut Graph, a: &[Edge], b: &[Edge]) -> (Vec<Edge>, Edge) {
    add(graph, a, &b.iter().map(|&bit| !bit).collect::<Vec<_>>(), Edge::TRUE)
}

fn multiply(graph: &mut Graph, a: &[Edge], b: &[Edge], stop: &Interrupt) -> Result<Vec<Edge>, Halt> {
    // The factor with more constant bits picks the rows. Ties go by the edges, so a * b and b * a are one circuit.
    let unknown = |word: &[Edge]| word.iter().filter(|bit| !bit.is_constant()).count();
    let (a, b) = if (unknown(a), a) < (unknown(b), b) { (b, a) } else { (a, b) };
    let mut product = vec![Edge::FALSE; a.len()];
    for (row, &bit) in b.iter().enumerate().filter(|(_, bit)| **bit != Edge::FALSE) {
        stop.spend(20 * a.len() as u64)?;
        let addend: Vec<Edge> = a[..a.len() - row].iter().map(|&x| graph.and(x, bit)).collect();
        let (sum, _) = add(graph, &product[row..], &addend, Edge::FALSE);
        product[row..].copy_from_slice(&sum);
    }
    Ok(product)
}

/// Restoring division. After n steps the remainder has n bits, so only that much of the divisor is subtracted.
fn divide(graph: &mut Graph, a: &[Edge], b: &[Edge], stop: &Interrupt) -> Result<(Vec<Edge>, Vec<Edge>), Halt> {
    let mut zero_from = vec![Edge::TRUE; b.len() + 1];
    for i in (0..b.len()).rev() {
        zero_from[i] = graph.and(zero_from[i + 1], !b[i]);
    }
    let mut quotient = vec![Edge::FALSE; a.len()];
    let mut remainder = Vec::new();
    for i in (0..a.len()).rev() {
        stop.spend(20 * a.len() as u64)?;
        remainder.insert(0, a[i]);
        let (difference, reaches) = subtract(graph, &remainder, &b[..remainder.len()]);
        quotient[i] = graph.and(reaches, zero_from[remainder.len()]);
        for (position, (bit, reduced)) in remainder.iter_mut().zip(difference).enumerate() {
            // The remainder is below a divisor that is not 0, so it has no more bits than that can have.
            let beyond = zero_from[0] == Edge::FALSE && zero_from[position] == Edge::TRUE;
            *bit = if beyond { Edge::FALSE } else { graph.mux(quotient[i], reduced, *bit) };
        }
    }
    Ok((quotient, remainder))
}

/// A barrel shifter. The long steps come first, so that reading a few low bits needs few multiplexers.
fn shift_right(graph: &mut Graph, mut word: Vec<Edge>, by: &[Edge], fill: Edge) -> Vec<Edge> {
    let stages = word.len().next_power_of_two().trailing_zeros() as usize;
    for stage in (0..stages).rev() {
        for i in 0..word.len() {
            word[i] = graph.mux(by[stage], word.get(i + (1 << stage)).copied().unwrap_or(fill), word[i]);
        }
    }
    let in_range = all(graph, by[stages..].iter().map(|&bit| !bit).collect());
    word.into_iter().map(|bit| graph.mux(in_range, bit, fill)).collect()
}
