// The programs that the playground offers, with inputs that they hold for.

import adult from "../../examples/adult.lamb";
import factors from "../../examples/factors.lamb";
import fibonacci from "../../examples/fibonacci.lamb";
import issuer from "../../examples/inputs/issuer.pem";
import puzzle from "../../examples/inputs/puzzle.lamb";
import solution from "../../examples/inputs/solution.lamb";
import token from "../../examples/inputs/token.jwt";
import median from "../../examples/median.lamb";
import sort from "../../examples/sort.lamb";
import sudoku from "../../examples/sudoku.lamb";
import type { Typed } from "./inputs.js";

export interface Example {
  title: string;
  source: string;
  shown: Partial<Typed>;
  secrets?: Partial<Typed>;
}

const SQUARE_ROOT = `# I know a square root of this number.

public n : Nat
secret root : Nat

assert (root * root == n) "that is not its root"
`;

const PAYROLL = `# Our salaries add up to no more than this limit.

public limit : Nat
secret staff : List { name : String, salary : Nat }

total = sum (map (\\person person.salary) staff)
assert (length staff >= 5) "too few people to hide any one salary"
total <= limit
`;

const STAFF = "name,salary\nAda,5200\nBen,3100\nCleo,4700\nDev,8800\nEva,3900";

const NOT = `# rules: triage
# Negation, as a bare tree. It is small enough to draw.

△ (△ (△ △) (△ △ △)) △
`;

/** The literal alone, and narrow enough for a phone. */
function grid(source: string): string {
  return source.replace(/^#.*| /gm, "").trim();
}

export const EXAMPLES: Example[] = [
  {
    title: "I know a square root",
    source: SQUARE_ROOT,
    shown: { inputs: { n: "144" } },
    secrets: { inputs: { root: "12" } },
  },
  {
    title: "I am 18 or over",
    source: adult,
    shown: { inputs: { issuer, today: "2026-12-21" } },
    secrets: { inputs: { token: token.trim() } },
  },
  {
    title: "The payroll is within its limit",
    source: PAYROLL,
    shown: { inputs: { limit: "30000" } },
    secrets: { inputs: { staff: STAFF } },
  },
  {
    title: "I solved this sudoku",
    source: sudoku,
    shown: { inputs: { puzzle: grid(puzzle) } },
    secrets: { inputs: { solution: grid(solution) } },
  },
  {
    title: "I know the factors",
    source: factors,
    shown: { inputs: { n: "18446743979220271189" } },
    secrets: { inputs: { p: "4294967291", q: "4294967279" } },
  },
  {
    title: "The median of a committed list",
    source: median,
    shown: { inputs: { m: "15" } },
    secrets: { inputs: { list: "[31,4,15,9,26]" } },
  },
  {
    title: "Sort a secret list",
    source: sort,
    shown: { args: [null] },
    secrets: { args: ["[31,4,15,9,26]"] },
  },
  { title: "Fibonacci", source: fibonacci, shown: { args: ["90"] } },
  { title: "Negation, as a tree to draw", source: NOT, shown: { args: ["true"] } },
];
