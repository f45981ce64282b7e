//! Gates, wide cells and fixed facts, in the checker and as they are spelled.

use ark_bn254::Fr;
use treeproof_circuit::{
    Affine, Assignment, Block, Bus, Circuit, Column, Fact, Failure, Id, Input, Kind, Statement,
    Table, balance, check,
};
use treeproof_rules::Rules;

/// The fixed facts answer the statement. Two rows square a number, and look its top half up.
fn squares() -> (Statement, [Assignment; 1]) {
    let inputs = vec![Input::Public(Id::K)];
    let statement = Statement::new(Rules::Original, vec![[Id::LEAF; 2]], inputs, Id::K).unwrap();
    let mut circuit = Circuit { fixed: statement.demands().collect(), ..Circuit::default() };
    circuit.fixed.push(Fact::new(Bus::Gap, [1 << 62]));
    circuit.add(Kind::Gaps, |row| {
        let [x, low, high] = row.wides(["x", "low", "high"], 2);
        row.product(x + 1, x - 1, (high << 64) + low - Affine::from(1));
        row.look_up(Bus::Gap, [high]);
    });
    let cells = [[1 << 63; 2], [0; 2], [1 << 62; 2]];
    let columns = cells.map(|cells| Column::from_cells(cells.into_iter())).to_vec();
    assert_eq!(columns.iter().flat_map(Column::planes).count(), 2);
    let blocks = vec![Block { clause: 0, columns }];
    let table = Table { circuit, log_block: 1, blocks, fixed_uses: vec![1, 1, 2] };
    (statement, [Assignment::from(&table)])
}

#[test]
fn a_broken_gate_is_named() {
    let (statement, mut tables) = squares();
    assert_eq!(check(&statement, &tables), Ok(()));
    tables[0].rows[1][1] = Fr::from(1);
    let gate = "(x + 1) * (x - 1) = low + 2^64 high - 1".into();
    let failure = Failure::Gate { table: 0, row: 1, kind: Kind::Gaps, gate };
    assert_eq!(check(&statement, &tables), Err(failure));
}

#[test]
fn a_fixed_fact_has_a_multiplicity() {
    let (statement, mut tables) = squares();
    tables[0].selectors[0][0] = Fr::from(0);
    let fact = format!("gap({})", 1u64 << 62);
    assert_eq!(check(&statement, &tables), Err(Failure::Fixed { fact }));
    balance(&statement, &mut tables);
    assert_eq!(tables[0].fixed_uses, [1, 1, 0].map(Fr::from));
    assert_eq!(check(&statement, &tables), Ok(()));
}
