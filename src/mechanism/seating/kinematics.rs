//! The motions that the seats so far leave between rigid parts, by any path.

use std::cell::RefCell;
use std::collections::BTreeMap;

use crate::geometry::{Twist, Vector, Wrench};
use crate::lp::{Echelon, Terms, orthonormal_span};
use crate::mechanism::{Body, Lock, Scale};

/// Six variables for each part, and after them one for each freedom that was taken: the play that it would have.
pub struct Kinematics<'a> {
    /// With no play anywhere.
    echelon: Echelon,
    /// The same with the plays, which pile up along a chain; so it is brought up to date only when asked.
    played: RefCell<(Echelon, Vec<Terms>)>,
    scale: Scale,
    part_of: &'a dyn Fn(Body) -> usize,
    first_taken: usize,
    taken: usize,
}

impl<'a> Kinematics<'a> {
    pub fn new(parts: usize, scale: Scale, part_of: &'a dyn Fn(Body) -> usize) -> Self {
        Self {
            echelon: Echelon::default(),
            played: RefCell::default(),
            scale,
            part_of,
            first_taken: 6 * parts,
            taken: 0,
        }
    }

    pub fn length(&self) -> f64 {
        self.scale.length
    }

    pub fn threshold(&self) -> f64 {
        self.scale.rank()
    }

    pub fn part(&self, body: Body) -> usize {
        (self.part_of)(body)
    }

    /// An orthonormal basis of the values that the forms can take together.
    pub fn reachable(&self, forms: &[Vec<Lock>]) -> Vec<Vec<f64>> {
        self.reachable_releasing(forms, &[])
    }

    /// The same, if these taken freedoms were given back.
    pub fn reachable_releasing(&self, forms: &[Vec<Lock>], released: &[usize]) -> Vec<Vec<f64>> {
        self.span(forms.iter().map(|form| self.terms(form)).collect(), released)
    }

    /// Holds a form, and numbers the freedom that this takes, unless it is already held.
    pub fn take(&mut self, form: &[Lock]) -> Option<usize> {
        let mut terms = self.terms(form);
        self.echelon.insert(&terms, self.scale.rank(), |_| Some(0)).then(|| {
            terms.push((self.first_taken + self.taken, -1.0));
            self.played.get_mut().1.push(terms);
            self.taken += 1;
            self.taken - 1
        })
    }

    fn reduce_with_plays(&self, terms: &[(usize, f64)]) -> Terms {
        let (echelon, waiting) = &mut *self.played.borrow_mut();
        waiting
            .drain(..)
            .for_each(|held| _ = echelon.insert(&held, 0.0, |index| (index < self.first_taken).then_some(0)));
        echelon.reduce(terms)
    }

    /// How a form depends on the freedoms that were taken.
    pub fn response(&self, form: &[Lock]) -> BTreeMap<usize, f64> {
        let reduced = self.reduce_with_plays(&self.terms(form));
        reduced.into_iter().filter_map(|(index, value)| Some((index.checked_sub(self.first_taken)?, value))).collect()
    }

    /// How a form depends on the motions that are left.
    pub fn mobility(&self, form: &[Lock]) -> Terms {
        self.echelon.reduce(&self.terms(form))
    }

    /// The motions of part `to` against part `from`.
    pub fn freedoms(&self, from: usize, to: usize) -> Vec<Twist> {
        let axes = (0..6).map(|axis| vec![(6 * to + axis, 1.0), (6 * from + axis, -1.0)]).collect();
        let twist = |motion: Vec<f64>| Twist {
            rotation: Vector::from_slice(&motion[..3]) / self.scale.length,
            translation: Vector::from_slice(&motion[3..]),
            origin: self.scale.centre,
        };
        self.span(axes, &[]).into_iter().map(twist).collect()
    }

    fn span(&self, rows: Vec<Terms>, released: &[usize]) -> Vec<Vec<f64>> {
        let mut columns: BTreeMap<usize, Vec<f64>> = BTreeMap::new();
        for (row, terms) in rows.iter().enumerate() {
            let reduced = if released.is_empty() { self.echelon.reduce(terms) } else { self.reduce_with_plays(terms) };
            for (index, value) in reduced {
                if index.checked_sub(self.first_taken).is_none_or(|freedom| released.contains(&freedom)) {
                    columns.entry(index).or_insert_with(|| vec![0.0; rows.len()])[row] = value;
                }
            }
        }
        orthonormal_span(columns.into_values().collect(), self.threshold())
    }

    fn terms(&self, form: &[Lock]) -> Terms {
        let on = |body: Body, wrench: Wrench| {
            let first = 6 * self.part(body);
            (first..).zip(self.scale.coefficients(&wrench, self.scale.centre))
        };
        form.iter().flat_map(|lock| on(lock.to, lock.wrench).chain(on(lock.from, lock.wrench.scaled(-1.0)))).collect()
    }
}
