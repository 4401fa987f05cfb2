//! Turns each small memory into a register for each cell.

use super::parts::{data_width, install};
use super::pieces::{Piece, Pieces};
use super::{Setting, Simplified};
use wordbmc_engine::{Bv, Halt, Op, Sort, Term, TermMap, Terms};
use wordbmc_frontends::System;

pub(super) fn run(given: &System, setting: &Setting) -> Result<Option<Simplified>, Halt> {
    expand(given, setting.tuning.register_bits, setting)
}

/// Expands the memories of at most `most_bits`.
fn expand(given: &System, most_bits: u64, setting: &Setting) -> Result<Option<Simplified>, Halt> {
    let arrays = || given.terms.since(0).filter(|&term| given.terms.is_array(term));
    let index_width = |term| match given.terms.sort(term) {
        Sort::Array(index, _) if index < 32 && u64::from(data_width(&given.terms, term)) << index <= most_bits => {
            Some(index)
        }
        _ => None,
    };
    // A cell of an array of arrays would have to stay an array.
    if arrays().any(|array| data_width(&given.terms, array) == 0) || arrays().all(|array| index_width(array).is_none())
    {
        return Ok(None);
    }
    let mut system = given.clone();
    let mut pieces = Pieces::default();
    // By old term: the new one, or one for each cell.
    let mut images = TermMap::<Vec<Term>>::default();
    for term in given.terms.since(0) {
        let terms = &mut system.terms;
        terms.share_origin(&given.terms, term);
        let [first, second, _] = terms.operands(term);
        let image = match (terms.op(term), index_width(term)) {
            (_, Some(width)) => {
                (0..1 << width).map(|at| cell(terms, term, Bv::new(width, at), &images, &mut pieces)).collect()
            }
            (Some(Op::Read), _) if index_width(first).is_some() => {
                vec![read(terms, images[first].clone(), images[second][0])]
            }
            (Some(Op::Eq), _) if index_width(first).is_some() => {
                let cells: Vec<Term> =
                    images[first].iter().zip(&images[second]).map(|(&a, &b)| terms.eq(a, b)).collect();
                vec![terms.all(cells)]
            }
            _ => vec![terms.rebuild(term, |operand| images[operand][0])],
        };
        setting.budget.spend(20 * image.len() as u64)?;
        images.insert(term, image);
    }
    install(&mut system, |_, value, _| images[value].clone());
    let found = format!("{} cells of small memories are registers", pieces.0.len());
    Ok(Some(Simplified { system, way_back: Box::new(pieces), found }))
}

fn cell(terms: &mut Terms, array: Term, index: Bv, images: &TermMap<Vec<Term>>, pieces: &mut Pieces) -> Term {
    let at = index.to_u64().expect("the memory is small") as usize;
    let [first, second, third] = terms.operands(array);
    match terms.op(array) {
        Some(Op::Fill(_)) => images[first][0],
        Some(Op::Ite) => terms.ite(images[first][0], images[second][at], images[third][at]),
        Some(_) => {
            let index = terms.word(index);
            let is_written = terms.eq(images[second][0], index);
            terms.ite(is_written, images[third][0], images[first][at])
        }
        None => {
            let register = terms.fresh(&Sort::Bits(data_width(terms, array)));
            pieces.0.insert(register, Piece::Cell(array, index));
            register
        }
    }
}

/// A tree of multiplexers, one level for each bit of the index.
fn read(terms: &mut Terms, mut cells: Vec<Term>, index: Term) -> Term {
    for bit in 0..terms.width(index) {
        let select = terms.slice(index, bit, bit);
        cells = cells.chunks(2).map(|pair| terms.ite(select, pair[1], pair[0])).collect();
    }
    cells[0]
}
