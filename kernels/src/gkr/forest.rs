//! All the groups of strips: their memory, their threads, and the state of the current sumcheck.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field};
use rayon::prelude::*;

use super::Strip;
use super::gate::Lambda;
use super::group::{Group, Pass};
use super::leaves::Leaves;
use super::memory::Memory;
use crate::lanes::{Lanes, radix};

/// The methods of `Forest` and `Layer`, with the backend's lanes hidden.
pub trait Prover: Send + Sync {
    fn roots(&self) -> Vec<(Fr, Fr)>;
    fn descend(&mut self, lambda: Fr, point: &[Fr], weights: &[Fr]);
    fn round(&self) -> (Option<Fr>, Fr);
    fn bind(&mut self, r: Fr);
    fn finish(&self) -> Vec<[Fr; 4]>;
}

struct Trees<'a, L: Lanes> {
    groups: Vec<Group<'a, L>>,
    /// For each group, the strip of each lane.
    members: Vec<Vec<usize>>,
    /// The stores of the groups, end to end.
    memory: Memory<L>,
    log_len: usize,
    roots: Vec<[Fr; 2]>,
    /// The number of layers whose sumcheck has begun.
    begun: usize,
    lambda: Lambda<L>,
    /// The number of variables that are not yet bound.
    unbound: usize,
    /// A heap: entries `2^k..2^(k + 1)` are `eq` of the last `k` coordinates of the point.
    eq: Vec<L>,
    message: [Fr; 2],
}

/// The number of vectors in the store of a group.
fn store_len(log_len: usize) -> usize {
    1 << log_len.max(2)
}

/// The fewest groups that are worth a job, if each has this many gates to go through.
fn groups_in_a_job(gates: usize) -> usize {
    128usize.div_ceil(gates + 2)
}

/// See `Backend::fractions_bytes`.
pub fn bytes<L: Lanes>(strips: usize, log_len: usize) -> u64 {
    // Strips with numerators and strips without may each leave a group part empty.
    let groups = (strips + 2 * (L::WIDTH - 1)) / L::WIDTH;
    let vectors = groups * store_len(log_len) + (1 << log_len) / 2;
    vectors as u64 * size_of::<L>() as u64 + 1024 * strips as u64
}

/// Puts strips of like shape together, so that few lanes idle.
fn assign_lanes(strips: &[Strip], width: usize) -> Vec<Vec<usize>> {
    let is_full = |s: usize| strips[s].numerators.is_some();
    let mut order: Vec<usize> = (0..strips.len()).collect();
    order.sort_by_key(|&s| (is_full(s), strips[s].denominators.cost()));
    let kinds = order.chunk_by(|&s, &t| is_full(s) == is_full(t));
    kinds.flat_map(|kind| kind.chunks(width)).map(<[usize]>::to_vec).collect()
}

/// Builds the trees.
pub fn plant<'a, L: Lanes<Field = Fr>>(
    strips: &[Strip<'a>],
    log_len: usize,
) -> Box<dyn Prover + 'a> {
    let members = assign_lanes(strips, L::WIDTH);
    let mut memory = Memory::zeroed(members.len() * store_len(log_len));
    let radix = L::factor(radix::<L>());
    let build = |(store, members): (&mut [L], &Vec<usize>)| {
        let strips: Vec<_> = members.iter().map(|&s| &strips[s]).collect();
        let leaves = Leaves::new(&strips, 1 << log_len, &radix);
        let group = Group { leaves, weights: L::zeroed() };
        let root = group.build(store);
        (group, root)
    };
    let stores = memory.vectors_mut().par_chunks_mut(store_len(log_len)).zip(&members);
    let (groups, roots): (Vec<_>, Vec<_>) =
        stores.with_min_len(groups_in_a_job(1 << log_len)).map(build).unzip();
    Box::new(Trees {
        groups,
        roots: by_strip(&members, roots.into_iter()),
        members,
        memory,
        log_len,
        begun: 0,
        lambda: Lambda::new(Fr::ONE),
        unbound: 0,
        eq: Vec::with_capacity((1 << log_len) / 2),
        message: [Fr::ZERO; 2],
    })
}

/// Takes `N` values for each group out of their lanes.
fn by_strip<L: Lanes<Field = Fr>, const N: usize>(
    members: &[Vec<usize>],
    groups: impl Iterator<Item = [L; N]>,
) -> Vec<[Fr; N]> {
    let mut strips = vec![[Fr::ZERO; N]; members.iter().map(Vec::len).sum()];
    for (members, vectors) in members.iter().zip(groups) {
        for (k, vector) in vectors.into_iter().enumerate() {
            members.iter().zip(vector.unpack()).for_each(|(&s, value)| strips[s][k] = value);
        }
    }
    strips
}

impl<L: Lanes<Field = Fr>> Trees<'_, L> {
    fn gates(&self) -> usize {
        1 << (self.begun - 1)
    }

    /// Tabulates `eq` for every round. The first coordinate is in none of them.
    fn tabulate_eq(&mut self, point: &[Fr]) {
        let eq = &mut self.eq;
        eq.clear();
        eq.resize(2, L::splat(Fr::ONE));
        for &coordinate in point.iter().skip(1).rev() {
            let coordinate = L::splat(coordinate);
            L::vectorised(
                #[inline(always)]
                || {
                    for i in eq.len() / 2..eq.len() {
                        let high = eq[i] * coordinate;
                        eq.extend([eq[i] - high, high]);
                    }
                },
            );
        }
    }

    fn run(&mut self, r: Option<&L::Factor>) {
        let is_folded = 1 << self.unbound < self.gates();
        self.unbound -= usize::from(r.is_some());
        let pairs = (1 << self.unbound) / 2;
        let eq = &self.eq[pairs..2 * pairs];
        let pass = Pass { gates: self.gates(), lambda: &self.lambda, r, is_folded, eq };
        let add = |a: [L; 2], b: [L; 2]| {
            L::vectorised(
                #[inline(always)]
                || [a[0] + b[0], a[1] + b[1]],
            )
        };
        // Groups differ in cost, so long jobs would leave a thread idle at the end.
        let job = groups_in_a_job(2 * pairs);
        let stores = self.memory.vectors_mut().par_chunks_mut(store_len(self.log_len));
        let jobs = stores.zip(&self.groups).with_min_len(job).with_max_len(4 * job);
        let shares = jobs.map(|(store, group)| group.run(store, &pass));
        self.message = shares.reduce(|| [L::zeroed(); 2], add).map(|lanes| lanes.unpack().sum());
    }
}

impl<L: Lanes<Field = Fr>> Prover for Trees<'_, L> {
    fn roots(&self) -> Vec<(Fr, Fr)> {
        self.roots.iter().map(|&root| root.into()).collect()
    }

    fn descend(&mut self, lambda: Fr, point: &[Fr], weights: &[Fr]) {
        assert!(point.len() == self.begun && self.begun < self.log_len, "the layers come in turn");
        assert_eq!(weights.len(), self.roots.len(), "one weight for each strip");
        for (group, members) in self.groups.iter_mut().zip(&self.members) {
            group.weights = L::pack(members.iter().map(|&s| weights[s]));
        }
        self.begun += 1;
        self.lambda = Lambda::new(lambda);
        self.unbound = point.len();
        self.tabulate_eq(point);
        self.run(None);
    }

    fn round(&self) -> (Option<Fr>, Fr) {
        assert!(self.unbound > 0, "every variable is bound");
        let [at_zero, leading] = self.message;
        ((1 << self.unbound < self.gates()).then_some(at_zero), leading)
    }

    fn bind(&mut self, r: Fr) {
        assert!(self.unbound > 0, "every variable is bound");
        self.run(Some(&L::factor(r)));
    }

    fn finish(&self) -> Vec<[Fr; 4]> {
        assert_eq!(self.unbound, 0, "a variable is not yet bound");
        let stores = self.memory.vectors().chunks(store_len(self.log_len)).zip(&self.groups);
        let opened = stores.map(|(store, group)| group.opened(store, self.gates(), &self.lambda));
        by_strip(&self.members, opened)
    }
}
