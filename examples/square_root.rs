//! Proves and verifies "I know a square root of 144", without giving it away.

use treeproof::{Error, Input, Proof, Rules, Run, Source, Tree};

fn main() -> Result<(), Error> {
    let check = Source::parse(r"\x and (is_nat x) (eq 144 (mul x x))")?.compile(Rules::Original)?;
    let proof = Run::new(check.clone()).argument(Input::Secret(Tree::from(12))).prove()?;

    let statement = Proof::from_bytes(proof.as_bytes()).verify()?;
    assert_eq!((statement.rules(), statement.program().tree()), (Rules::Original, Some(&check)));
    assert_eq!(statement.result(), &Tree::from(true));
    println!("verified, in {} bytes", proof.as_bytes().len());
    Ok(())
}
