//! From a derivation to tables: node rows, ranks, gaps and multiplicities.

use ark_bn254::Fr;
use ark_ff::Field;
use treeproof_circuit::{Assignment, Bus, Circuit, Kind, integer};

use super::Forge;
use super::derive::{goal, rank_place};
use super::terms::Term;
use crate::naive::{Case, LOG_COMMITTED_ROWS, Sizes};

/// A lookup that has a rank.
struct Ranked {
    /// The row that provides it, if any does.
    provider: Option<usize>,
    /// The cell that holds its gap. Without one, its rank is the row's less `below`.
    gap: Option<usize>,
    below: i64,
    /// Whether the clause holds its rank to be lower.
    is_guarded: bool,
}

impl Forge {
    /// The rows so far, as the best tables that can be made of them.
    pub fn tables(&self) -> Case {
        let (selectors, rows) = (Vec::new(), Vec::new());
        let run = Assignment {
            circuit: (*self.circuit).clone(),
            log_block: 0,
            selectors,
            rows,
            fixed_uses: vec![],
        };
        let committed = (0..).zip(&self.committed).map(|(k, nodes)| committed_table(k, nodes));
        let claim = self.claim.clone().expect("a claim is stated");
        let mut case = Case { claim, tables: [run].into_iter().chain(committed).collect() };
        for nodes in self.terms.nodes.chunks(4) {
            let cells: Vec<Fr> = nodes.as_flattened().iter().map(|&id| id.into()).collect();
            case.push_row(&[(Kind::Nodes, Fr::ONE)], &cells);
        }

        let mut ranks = vec![None; self.rows.len()];
        let mut gaps = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            let clause = &self.circuit.clauses[row.clause];
            // A gap that belongs to no premise can be 1.
            let mut cells: Vec<i64> = row.cells.iter().map(|c| c.unwrap_or(1).into()).collect();
            let rank = self.rank(index, &mut ranks);
            if let Some(column) = clause.cells.iter().position(|&name| name == "rank") {
                cells[column] = rank;
            }
            for Ranked { provider, gap, is_guarded, .. } in self.ranked(index) {
                let Some(column) = gap else { continue };
                cells[column] = rank - provider.map_or(0, |lower| self.rank(lower, &mut ranks));
                gaps.extend(is_guarded.then_some(cells[column]));
            }
            let cells: Vec<Fr> = cells.into_iter().map(Fr::from).collect();
            case.push_row(&[(clause.kind, Fr::ONE)], &cells);
        }

        // A cycle needs a gap that is not positive. The best try is a row that steps up to it.
        case.push_row(&[(Kind::FirstGap, Fr::ONE)], &[]);
        let widest = gaps.iter().copied().max().unwrap_or(0);
        let impossible = gaps.iter().filter(|&&gap| gap < 1).map(|gap| gap - 1);
        for g in (1..widest).step_by(7).chain(impossible) {
            case.push_row(&[(Kind::Gaps, Fr::ONE)], &[g.into()]);
        }
        case.answer(&case.claim.demands());
        case
    }

    /// The least rank above a row's premises. One that is met again on the way counts as 0.
    fn rank(&self, row: usize, ranks: &mut [Option<i64>]) -> i64 {
        if ranks[row].is_none() {
            ranks[row] = Some(0);
            let guarded = self.ranked(row).into_iter().filter(|lookup| lookup.is_guarded);
            let least = guarded.map(|l| l.provider.map_or(0, |p| self.rank(p, ranks)) + l.below);
            ranks[row] = Some(least.max().unwrap_or(0));
        }
        ranks[row].unwrap()
    }

    fn ranked(&self, row: usize) -> Vec<Ranked> {
        let (row, mut ranked) = (&self.rows[row], Vec::new());
        let clause = &self.circuit.clauses[row.clause];
        for fact in clause.facts(true) {
            let Some(place) = rank_place(fact.bus) else { continue };
            let wanted = goal(fact, &row.cells);
            let gap =
                fact.tuple[place].terms().find(|term| term.1 == -Fr::from(1)).map(|term| term.0);
            let mut checked = clause.facts(true).filter(|fact| fact.bus == Bus::Gap);
            ranked.push(Ranked {
                provider: self.rows.iter().position(|other| other.provided.contains(&wanted)),
                gap,
                below: if gap.is_some() {
                    1
                } else {
                    integer(-fact.tuple[place].constant).try_into().unwrap()
                },
                is_guarded: gap
                    .is_none_or(|g| checked.any(|f| f.tuple[0].terms().eq([(g, Fr::from(1))]))),
            });
        }
        ranked
    }
}

/// One block is in use.
fn committed_table(k: u32, nodes: &[[Term; 2]]) -> Assignment {
    let log_block = Sizes::of_commitment(LOG_COMMITTED_ROWS).b;
    let nodes = (0..1 << log_block).map(|row| nodes.get(row).copied().unwrap_or_default());
    let rows = nodes.map(|[f, x]| [f, x, 0].map(Fr::from).to_vec()).collect();
    Assignment {
        fixed_uses: Vec::new(),
        circuit: Circuit::of_commitment(k),
        log_block,
        selectors: vec![vec![Fr::ONE]],
        rows,
    }
}
