//! Sparse affine forms.

use std::ops::{Add, Mul, Neg, Sub};

/// Variables and their coefficients.
pub type Terms = Vec<(usize, f64)>;

/// A short sum of variables, and a constant.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Affine {
    pub terms: Terms,
    pub constant: f64,
}

impl Affine {
    pub fn constant(constant: f64) -> Self {
        Self { terms: Vec::new(), constant }
    }

    pub fn variable(index: usize) -> Self {
        Self { terms: vec![(index, 1.0)], constant: 0.0 }
    }

    pub fn linear(terms: Terms) -> Self {
        Self { terms, constant: 0.0 }
    }

    pub fn value(&self, point: &[f64]) -> f64 {
        self.terms.iter().fold(self.constant, |sum, &(index, factor)| sum + factor * point[index])
    }

    /// Adds `factor` times `other`.
    pub fn plus(mut self, factor: f64, other: &Self) -> Self {
        if factor == 0.0 {
            return self;
        }
        self.constant += factor * other.constant;
        for &(index, coefficient) in &other.terms {
            match self.terms.iter_mut().find(|term| term.0 == index) {
                Some(term) => term.1 += factor * coefficient,
                None => self.terms.push((index, factor * coefficient)),
            }
        }
        self
    }

    pub fn variables(&self) -> impl Iterator<Item = usize> + '_ {
        self.terms.iter().map(|term| term.0)
    }

    pub fn renumbered(&self, number: impl Fn(usize) -> usize) -> Self {
        Self { terms: self.terms.iter().map(|&(index, factor)| (number(index), factor)).collect(), ..*self }
    }
}

impl Add<&Affine> for Affine {
    type Output = Self;

    fn add(self, other: &Self) -> Self {
        self.plus(1.0, other)
    }
}

impl Sub<&Affine> for Affine {
    type Output = Self;

    fn sub(self, other: &Self) -> Self {
        self.plus(-1.0, other)
    }
}

impl Add<f64> for Affine {
    type Output = Self;

    fn add(self, constant: f64) -> Self {
        Self { constant: self.constant + constant, ..self }
    }
}

impl Mul<f64> for Affine {
    type Output = Self;

    fn mul(mut self, factor: f64) -> Self {
        self.terms.iter_mut().for_each(|term| term.1 *= factor);
        self.constant *= factor;
        self
    }
}

impl Neg for Affine {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1.0
    }
}
