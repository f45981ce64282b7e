//! Secrets and commitments stay out of everything that is printed.

use std::os::unix::fs::PermissionsExt;

use crate::folder::{FIRST, Folder};

#[test]
fn a_secret_is_proved_and_never_shown() {
    let folder = Folder::new();
    let job = format!("secret:{FIRST} 5 secret:987654");
    folder
        .succeeds(&format!("prove {job} -o p"))
        .says("size class")
        .never_says("987654")
        .never_says("nodes");
    folder.succeeds(&format!("prove {job} -o p --json")).never_says("987654");
    folder.succeeds("verify p --program secret --arg 5 --arg secret --result 5");
    folder.exits(1, "verify p --arg 5 --arg 987654");
    folder.succeeds("inspect p").says("argument 2  secret");
}

#[test]
fn padding_hides_the_size_of_a_secret() {
    let folder = Folder::new();
    for (name, secret) in [("short", "1"), ("long", "'expr:pow 3 40'")] {
        let line = format!("prove expr:is_nat secret:{secret} --pad 2^13 -o {name}");
        folder.succeeds(&line).never_says("size class");
    }
    assert_eq!(folder.succeeds("inspect short").stdout, folder.succeeds("inspect long").stdout);
}

#[test]
fn no_error_shows_a_piece_of_a_secret() {
    let folder = Folder::new();
    folder.write("private.dag", "a △ hunter\na");
    folder.write("private.lamb", "x = 1\nhunter x");
    for rest in [
        "secret:hunter",
        "secret:nat:12hunter",
        "secret:private.dag",
        "secret:private.lamb",
        "'secret:expr:(hunter'",
        "secret:string:two hunter",
        "secert:hunter",
        "Secret:hunter",
        "secret=hunter",
        "--pad secret:hunter",
        "--as=secret:hunter",
        "--secret:hunter",
        "--secret=hunter",
    ] {
        let outcome = folder.exits(2, &format!("prove {FIRST} -o p {rest}"));
        outcome.never_says("hunter").never_says("private").never_says("column");
    }
    for line in [
        "secret:hunter",
        "commit secret:string:two hunter -o c",
        "commit nat:hunter -o c",
        "convert secret:string:hunter --as string",
        "trace 0 secret:string:hunter",
        "verify p --arg secret:hunter",
        "stats secret:expr:hunter=1\\;hunter --profile",
    ] {
        folder.exits(2, line).never_says("hunter");
    }
}

#[test]
fn a_commitment_serves_the_verifier_and_its_opening_the_prover() {
    let folder = Folder::new();
    folder.succeeds("commit '[987654,2]' -o data").never_says("987654");
    folder.succeeds("commit '[987654,2]' -o again");
    assert_eq!(folder.path("data.opening").metadata().unwrap().permissions().mode() & 0o777, 0o600);
    folder.succeeds("prove expr:length data.opening -o p").says("nat: 2").never_says("987654");
    folder.succeeds("verify p --arg data.commitment");
    folder.exits(1, "verify p --arg again.commitment");
    folder.exits(1, "verify p --arg secret");
    folder.succeeds("prove expr:length secret:data.opening -o p");
    folder.succeeds("verify p --arg secret");
    folder.exits(2, "prove expr:length data.commitment -o p").says(".opening");
    folder.write("cut.opening", &folder.read("data.opening")[..50]);
    folder.exits(2, "run expr:length cut.opening").says("cut.opening");
}

#[test]
fn an_opening_is_never_overwritten() {
    let folder = Folder::new();
    folder.succeeds("commit 1 -o data");
    let before = ["data.opening", "data.commitment"].map(|name| folder.read(name));
    folder.exits(2, "commit 2 -o data").says("data.opening");
    folder.exits(2, "prove 0 0 -o data.opening").says("an opening");
    assert_eq!(["data.opening", "data.commitment"].map(|name| folder.read(name)), before);
}

#[test]
fn a_secret_in_the_wrong_place_is_not_echoed() {
    for command in ["normalize", "verify", "inspect"] {
        Folder::new().exits(2, &format!("{command} secret:98765")).never_says("98765");
    }
}
