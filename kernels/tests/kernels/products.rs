use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field};
use proptest::prelude::*;
use treeproof_kernels::Backend;

use crate::inputs::{Inputs, cases, value};

fn bound(table: &[Fr], x: Fr) -> Vec<Fr> {
    table.chunks(2).map(|pair| pair[0] + x * (pair[1] - pair[0])).collect()
}

fn check(seed: u64, count: usize, log_len: usize) {
    let mut inputs = Inputs::new(seed);
    let columns: Vec<_> = (0..12).map(|_| inputs.column(1 << log_len)).collect();
    let product = |_| (inputs.scalar(), [(); 2].map(|()| inputs.linear(&columns)));
    let products: Vec<_> = (0..count).map(product).collect();
    let tabulate = |factor| (0..1 << log_len).map(|i| value(factor, i)).collect::<Vec<_>>();
    let mut tables: Vec<_> = products.iter().map(|p| p.1.each_ref().map(tabulate)).collect();
    let backends = Backend::available();
    let mut kernels: Vec<_> = backends.iter().map(|b| b.products(&products, log_len)).collect();
    for left in (0..log_len).rev() {
        let (eq, r) = (inputs.scalars(1 << left), inputs.scalar());
        let h = |x: Fr| -> Fr {
            let of_product = |[l, r]: &[Vec<Fr>; 2]| -> Fr {
                bound(l, x).iter().zip(bound(r, x)).zip(&eq).map(|((l, r), eq)| r * l * eq).sum()
            };
            tables.iter().zip(&products).map(|(table, p)| of_product(table) * p.0).sum()
        };
        let expected = [h(Fr::ZERO), (h(Fr::ONE) + h(-Fr::ONE)) / Fr::from(2) - h(Fr::ZERO)];
        for (kernel, backend) in kernels.iter_mut().zip(&backends) {
            assert_eq!(kernel.round(&eq), expected, "{backend}, {left} rounds left");
            kernel.bind(r);
        }
        tables.as_flattened_mut().iter_mut().for_each(|table| *table = bound(table, r));
    }
}

proptest! {
    #![proptest_config(cases(32))]

    #[test]
    fn every_message(seed: u64, count in 0..20usize, log_len in 0..8usize) {
        check(seed, count, log_len);
    }
}

#[test]
fn the_longest_tables() {
    check(3, 9, 12);
}
