//! Multilinear polynomials. A point's first coordinate belongs to the lowest bit of an index.

use ark_bn254::Fr;
use ark_ff::Field;

/// `eq(point, i)` for every index `i`: the weights that evaluate a table at the point.
pub fn eq_table(point: &[Fr]) -> Vec<Fr> {
    point.iter().fold(vec![Fr::ONE], |mut table, &coordinate| {
        let upper: Vec<Fr> = table.iter().map(|weight| coordinate * weight).collect();
        table.iter_mut().zip(&upper).for_each(|(weight, upper)| *weight -= upper);
        table.extend(upper);
        table
    })
}

/// The polynomial that gives each index itself, at a point.
pub fn index_at(point: &[Fr]) -> Fr {
    point.iter().zip(powers(Fr::from(2u8))).map(|(coordinate, power)| power * coordinate).sum()
}

/// `1, x, x², ...`
pub fn powers(x: Fr) -> impl Iterator<Item = Fr> {
    std::iter::successors(Some(Fr::ONE), move |power| Some(x * power))
}

#[cfg(test)]
mod tests {
    use ark_poly::{DenseMultilinearExtension, Polynomial};

    use super::*;

    #[test]
    fn both_agree_with_arkworks() {
        let point = [3u8, 141, 59, 26].map(Fr::from).to_vec();
        let indices: Vec<Fr> = (0..16u8).map(Fr::from).collect();
        let squares: Vec<Fr> = indices.iter().map(Field::square).collect();
        let at =
            |table| DenseMultilinearExtension::from_evaluations_slice(4, table).evaluate(&point);
        let weighted: Fr = eq_table(&point).iter().zip(&squares).map(|(w, v)| w * v).sum();
        assert_eq!(weighted, at(&squares));
        assert_eq!(index_at(&point), at(&indices));
    }
}
