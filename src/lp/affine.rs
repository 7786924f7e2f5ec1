//! Sparse affine forms.

use std::ops::{Add, Mul, Neg, Sub};

/// A coefficient below this is what rounding leaves of a sum.
const CANCELLED: f64 = 1e-12;

/// Forms with more terms than this are added by sorting.
const SHORT: usize = 24;

/// Variables and their coefficients.
pub type Terms = Vec<(usize, f64)>;

/// A sum of variables, and a constant.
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
        if self.terms.len().min(other.terms.len()) > SHORT {
            return Self::sum([(1.0, &self), (factor, other)]);
        }
        if self.terms.is_empty() {
            return other.clone() * factor + self.constant;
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

    /// A weighted sum of forms of any length, sorted by variable and without what cancels.
    pub fn sum<'a>(parts: impl IntoIterator<Item = (f64, &'a Self)>) -> Self {
        let mut sum = Self::default();
        for (weight, form) in parts.into_iter().filter(|part| part.0 != 0.0) {
            sum.constant += weight * form.constant;
            sum.terms.extend(form.terms.iter().map(|&(index, factor)| (index, weight * factor)));
        }
        sum.terms.sort_by_key(|term| term.0);
        sum.terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            kept.1 += if same { next.1 } else { 0.0 };
            same
        });
        sum.terms.retain(|term| term.1.abs() > CANCELLED);
        sum
    }

    /// With each variable replaced by its entry of `forms`.
    pub fn substituted(&self, forms: &[Self]) -> Self {
        Self::sum(self.terms.iter().map(|&(index, factor)| (factor, &forms[index]))) + self.constant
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
