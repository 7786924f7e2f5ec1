//! A convex set, given by equalities, rows and discs.

use std::f64::consts::TAU;

use super::{Affine, Echelon, Terms};

/// An equality that reduces to less than this, against its largest coefficient, repeats earlier ones.
const REPEATED: f64 = 1e-9;

#[derive(Clone, Debug)]
pub enum Constraint {
    /// Not negative.
    Row(Affine),
    Cone(Cone),
}

/// `across · (cos a, sin a) ≤ radius` for every angle `a` from 0 to `sweep`. A full turn makes a disc.
#[derive(Clone, Debug)]
pub struct Cone {
    pub across: [Affine; 2],
    pub radius: Affine,
    pub sweep: f64,
}

impl Cone {
    pub fn disc(across: [Affine; 2], radius: Affine) -> Self {
        Self { across, radius, sweep: TAU }
    }

    /// The tangent that faces the unit vector `facing`, as a row.
    pub fn tangent(&self, facing: [f64; 2]) -> Affine {
        self.radius.clone().plus(-facing[0], &self.across[0]).plus(-facing[1], &self.across[1])
    }

    /// The unit vector of the sweep that is nearest to `direction`.
    pub fn facing(&self, direction: [f64; 2]) -> [f64; 2] {
        let length = (direction[0] * direction[0] + direction[1] * direction[1]).sqrt();
        if length < f64::MIN_POSITIVE {
            return [1.0, 0.0];
        }
        if self.sweep < TAU {
            let beyond = direction[1].atan2(direction[0]).rem_euclid(TAU) - self.sweep;
            if beyond > 0.0 {
                return if beyond < (TAU - self.sweep) / 2.0 {
                    [self.sweep.cos(), self.sweep.sin()]
                } else {
                    [1.0, 0.0]
                };
            }
        }
        direction.map(|entry| entry / length)
    }
}

impl Constraint {
    pub fn forms(&self) -> impl Iterator<Item = &Affine> {
        let (first, rest) = match self {
            Self::Row(row) => (row, &[][..]),
            Self::Cone(cone) => (&cone.radius, &cone.across[..]),
        };
        std::iter::once(first).chain(rest)
    }

    pub fn renumbered(&self, number: impl Fn(usize) -> usize + Copy) -> Self {
        self.mapped(|form| form.renumbered(number))
    }

    pub fn mapped(&self, map: impl Fn(&Affine) -> Affine) -> Self {
        self.with_forms(self.forms().map(map))
    }

    /// One of the same kind, from new forms in the order of `forms`.
    pub fn with_forms(&self, mut forms: impl Iterator<Item = Affine>) -> Self {
        let mut next = || forms.next().unwrap_or_default();
        match self {
            Self::Row(_) => Self::Row(next()),
            Self::Cone(cone) => Self::Cone(Cone { radius: next(), across: [next(), next()], sweep: cone.sweep }),
        }
    }

    /// The same, with so much more room.
    pub fn eased(mut self, room: &Affine) -> Self {
        let (Self::Row(form) | Self::Cone(Cone { radius: form, .. })) = &mut self;
        *form = std::mem::take(form) + room;
        self
    }

    /// The row itself, or the cone's tangent that faces this way.
    pub fn row(&self, facing: [f64; 2]) -> Affine {
        match self {
            Self::Row(row) => row.clone(),
            Self::Cone(cone) => cone.tangent(facing),
        }
    }

    /// By how much it is missed where each form has the given value; negative where there is room.
    pub fn violation(&self, read: impl Fn(&Affine) -> f64) -> f64 {
        match self {
            Self::Row(row) => -read(row),
            Self::Cone(cone) => {
                let across = cone.across.each_ref().map(&read);
                super::dot(&cone.facing(across), &across) - read(&cone.radius)
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub constraints: Vec<Constraint>,
    /// Each sums to zero.
    pub equalities: Vec<Terms>,
    /// Each variable in terms of the independent ones, which the equalities leave.
    pub(super) expansions: Vec<Terms>,
    pub(super) dimension: usize,
    /// The largest constant: the length against which the solver's tolerances are set.
    pub(super) scale: f64,
}

impl Problem {
    pub fn new(variables: usize, equalities: Vec<Terms>, constraints: Vec<Constraint>) -> Self {
        let mut uses = vec![0; variables];
        equalities.iter().flatten().for_each(|term| uses[term.0] += 1);
        let mut echelon = Echelon::default();
        for equality in &equalities {
            let largest = equality.iter().map(|term| term.1.abs()).fold(f64::MIN_POSITIVE, f64::max);
            let scaled: Terms = equality.iter().map(|&(index, value)| (index, value / largest)).collect();
            echelon.insert(&scaled, REPEATED, |index| Some(uses[index]));
        }
        let mut dimension = 0;
        let mut number = |variable| {
            dimension += usize::from(!echelon.is_pivot(variable));
            dimension.saturating_sub(1)
        };
        let numbers: Vec<usize> = (0..variables).map(&mut number).collect();
        let expand = |variable| match echelon.is_pivot(variable) {
            true => echelon.reduce(&[(variable, 1.0)]).into_iter().map(|(at, value)| (numbers[at], value)).collect(),
            false => vec![(numbers[variable], 1.0)],
        };
        let largest =
            constraints.iter().flat_map(Constraint::forms).map(|form| form.constant.abs()).fold(0.0, f64::max);
        let scale = largest.max(1e-3);
        Self { expansions: (0..variables).map(expand).collect(), constraints, equalities, dimension, scale }
    }

    pub fn variables(&self) -> usize {
        self.expansions.len()
    }

    /// Whether these equalities follow from its own.
    pub fn keeps(&self, equalities: &[Terms]) -> bool {
        let expansions: Vec<Affine> = self.expansions.iter().cloned().map(Affine::linear).collect();
        equalities.iter().all(|terms| {
            let largest = terms.iter().map(|term| term.1.abs()).fold(0.0, f64::max);
            let left = Affine::sum(terms.iter().map(|&(variable, factor)| (factor, &expansions[variable])));
            left.terms.iter().all(|term| term.1.abs() <= REPEATED * largest)
        })
    }

    /// How many variables are independent. The solver keeps a square matrix of this size.
    pub fn dimension(&self) -> usize {
        self.dimension
    }
}
