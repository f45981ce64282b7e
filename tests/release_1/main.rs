//! A program written against release 1, which uses every item of its public interface. It is never
//! changed: a line that stops building or passing is a broken promise.

use std::collections::HashSet;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;

use treeproof::{
    Calculus, Cause, Commitment, Error, Evaluation, Format, Id, Input, Limits, Natural, Normalized,
    Normalizer, Opening, Proof, Rules, Run, Shown, Source, Statement, Strategy, Term, Tree,
};

const _: () = {
    const fn movable<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
    const fn cloned<T: Clone>() {}
    const fn compared<T: Clone + Eq>() {}
    const fn keyed<T: Clone + Eq + Hash + Display>() {}
    const fn chosen<T: Copy + Default>() {}
    const fn named<T: Copy + Eq + Hash>() {}
    const fn ordered<T: Ord + Default>() {}
    const fn failure<T: std::error::Error>() {}
    movable::<(Calculus, Cause, Commitment, Error, Evaluation, Format, Id, Input, Limits)>();
    movable::<(Natural, Normalized, Normalizer, Opening, Proof, Rules, Run, Shown, Source)>();
    movable::<(Statement, Strategy, Term, Tree)>();
    cloned::<(Evaluation, Input, Normalized, Opening, Run, Statement)>();
    compared::<(Commitment, Limits, Proof, Shown, Term)>();
    keyed::<Tree>();
    keyed::<Natural>();
    keyed::<Id>();
    keyed::<Format>();
    keyed::<Rules>();
    chosen::<(Calculus, Limits, Normalizer, Rules, Strategy)>();
    named::<(Calculus, Format, Id, Rules, Strategy)>();
    ordered::<Natural>();
    failure::<Error>();
    failure::<Cause>();
};

fn file(path: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(path)).unwrap()
}

#[test]
fn trees() -> Result<(), Error> {
    let identity = Tree::parse(Format::Ternary, "21100")?;
    let texts = [
        (Format::Minbin, "001010111"),
        (Format::Term, "△ (△ (△ △)) △"),
        (Format::Dag, "0 △ △\n1 △ 0\n2 △ 1\n3 2 △\n3"),
        (Format::Code, "28"),
    ];
    for (format, text) in texts {
        assert_eq!(identity.to_text(format)?, text);
        assert_eq!(Tree::parse(format, text)?, identity);
    }
    assert!(identity.to_text(Format::Dot)?.starts_with("digraph"));
    assert!(identity.to_text(Format::Svg)?.starts_with("<svg"));
    assert_eq!(Tree::from_code(&identity.to_code()?), identity);
    assert_eq!(
        identity.id(Rules::Triage).to_string(),
        "c8e4dfaa9cabd60141d1f6b5fa3d66b18b408f4e20193ad80ea24f466956a435"
    );

    assert_eq!(Tree::parse(Format::Bool, "true")?, Tree::from(true));
    assert_eq!(Tree::parse(Format::Nat, "24")?, Tree::from(Natural::from(24)));
    assert_eq!(Tree::parse(Format::String, "hi")?, Tree::from("hi"));
    let list = Tree::list([3, 1, 2].map(Tree::from));
    assert_eq!(Tree::parse(Format::List, "[3,1,2]")?, list);
    assert_eq!(list.to_string(), "[3,1,2]");
    assert_eq!(list.to_list().unwrap()[0].to_natural().unwrap().to_u64(), Some(3));
    assert_eq!(Tree::leaf().to_bool(), Some(false));
    assert_eq!(HashSet::from([Tree::leaf(), Tree::from(0), Tree::from(false)]).len(), 1);

    let call = identity.apply(&list);
    assert!(!call.is_normal());
    assert_eq!(call.normal_form(Rules::Triage, Limits::new())?, list);
    Ok(())
}

#[test]
fn naturals() -> Result<(), Error> {
    let [three, five]: [Natural; 2] = ["3".parse()?, 5.into()];
    assert_eq!(three.pair(&five).unpair(), (three, five));
    assert_eq!(Natural::default().at(&12.into(), Limits::default())?.to_string(), "25");

    let square = Source::parse(r"\x mul x x")?.compile(Rules::Original)?;
    let code = square.on_codes(Rules::Original, Limits::new())?.to_code()?;
    let run = Run::new(Tree::from_code(&code)).argument(Tree::from_code(&12.into()));
    assert_eq!(run.evaluate()?.result().to_code()?, Natural::from(144));
    Ok(())
}

#[test]
fn sources_and_runs() -> Result<(), Error> {
    let both = Source::parse("# rules: triage\nadd 1 2\nmul 2 3")?;
    assert_eq!(both.rules(), Some(Rules::Triage));
    assert_eq!(both.compile_all(Rules::Triage)?, [3, 6].map(Tree::from));

    let words =
        Source::open(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release_1/words.lamb"))?;
    let list = Tree::list([3, 9, 1].map(Tree::from));
    for strategy in [Strategy::Auto, Strategy::Eager, Strategy::Lazy] {
        let run = Run::new(words.compile(Rules::Original)?).argument(Tree::from(5));
        let run = run.argument(Input::Public(list.clone())).strategy(strategy);
        let evaluation = run.limits(Limits::new().max_memory(1 << 30)).evaluate()?;
        assert_eq!(evaluation.result().to_list().unwrap()[..2], [4, 216].map(Tree::from));
        assert!(evaluation.rows() > 0 && evaluation.nodes() > 0);
    }
    Ok(())
}

#[test]
fn proofs() -> Result<(), Error> {
    let opening = Opening::from_bytes(&Opening::new(&Tree::from(30))?.to_bytes())?;
    assert_eq!(opening.tree(), Tree::from(30));
    let commitment = Commitment::from_bytes(&opening.commitment().to_bytes())?;
    assert_eq!(commitment.id(), opening.commitment().id());

    let add = Source::parse("add")?.compile(Rules::Triage)?;
    let run = Run::new(Input::from(add.clone())).rules(Rules::Triage).pad(4096);
    let proof =
        run.argument(Input::Committed(opening)).argument(Input::Secret(12.into())).prove()?;
    let proof = Proof::from_bytes(Proof::from_bytes(proof.as_bytes()).into_bytes());
    for statement in [proof.verify()?, proof.unverified_statement()?] {
        assert_eq!((statement.rules(), statement.size_class()), (Rules::Triage, 4096));
        assert_eq!(statement.program(), &Shown::Public(add.clone()));
        assert_eq!(statement.program().tree(), Some(&add));
        assert_eq!(statement.arguments(), [Shown::Committed(commitment.clone()), Shown::Secret]);
        assert_eq!(statement.arguments()[0].commitment(), Some(&commitment));
        assert_eq!(statement.result(), &Tree::from(42));
    }
    Ok(())
}

#[test]
fn stored_files() -> Result<(), Error> {
    assert!(Proof::from_bytes(file("release_1/words-triage.proof")).verify().is_ok());
    let opening = Opening::from_bytes(&file("fixtures/v1/list.opening"))?;
    let commitment = Commitment::from_bytes(&file("fixtures/v1/list.commitment"))?;
    assert_eq!(opening.to_bytes(), file("fixtures/v1/list.opening"));
    let length = Source::parse("length")?.compile(Rules::Original)?;
    let items = opening.tree().to_list().unwrap().len() as u64;
    let statement = Run::new(length).argument(Input::Committed(opening)).prove()?.verify()?;
    assert_eq!(statement.arguments(), [Shown::Committed(commitment)]);
    assert_eq!(statement.result(), &Tree::from(items));
    Ok(())
}

#[test]
fn terms() -> Result<(), Error> {
    let term = Term::parse(Calculus::Lambda, "(λf x. f x) g")?;
    let normal = Normalizer::new().eta(true).max_steps(9).normalize(&term)?;
    assert_eq!(
        (normal.term().to_string(), normal.steps(), normal.is_whole()),
        ("g".into(), 2, true)
    );
    assert_eq!(Normalizer::default().steps(&term).collect::<Result<Vec<Term>, Error>>()?.len(), 1);
    assert!(!Normalizer::new().depth(1).normalize(&term)?.is_whole());
    for (calculus, text) in [(Calculus::Sk, "S K K"), (Calculus::Sf, "S F F")] {
        let term = Term::parse(calculus, text)?;
        assert_eq!(Term::unquote(calculus, &term.quote()?)?, term);
    }
    Ok(())
}

#[test]
fn errors() {
    let slow = Run::new(Tree::from(true)).argument(Tree::leaf()).argument(Tree::leaf());
    let errors = [
        Tree::parse(Format::Ternary, "3").unwrap_err(),
        slow.limits(Limits::new().max_steps(0)).evaluate().unwrap_err(),
        Proof::from_bytes([0; 9]).verify().unwrap_err(),
        Source::open("absent.lamb").unwrap_err(),
    ];
    let [Error::Input(cause), Error::Limit(_), Error::Rejected(_), Error::System(_)] = &errors
    else {
        panic!("{errors:?}");
    };
    assert!(cause.to_string().contains("column 1"));
}
