//! Builds a second-order cone programme form by form, and hands it to clarabel.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettingsBuilder, DefaultSolver, IPSolver, SupportedConeT};

use crate::lp::Affine;

const MOST_ITERATIONS: u32 = 40;

#[derive(Default)]
pub struct Programme {
    variables: usize,
    /// In each, the first form is at least the length of the others.
    cones: Vec<Vec<Affine>>,
}

impl Programme {
    pub fn variable(&mut self) -> Affine {
        self.variables += 1;
        Affine::variable(self.variables - 1)
    }

    pub fn not_negative(&mut self, form: Affine) {
        self.cones.push(vec![form]);
    }

    /// A form that is at least the length of the vector.
    pub fn length(&mut self, vector: &[Affine]) -> Affine {
        if vector.iter().all(|form| form.terms.is_empty()) {
            return Affine::constant(vector.iter().map(|form| form.constant.powi(2)).sum::<f64>().sqrt());
        }
        let length = self.variable();
        self.cones.push([std::slice::from_ref(&length), vector].concat());
        length
    }

    /// The solver's last point, which may be short of the least.
    pub fn minimise(self, objective: &Affine) -> Option<Vec<f64>> {
        let (mut rows, mut columns, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (row, form) in self.cones.iter().flatten().enumerate() {
            for &(column, factor) in &form.terms {
                rows.push(row);
                columns.push(column);
                values.push(-factor);
            }
        }
        let constants: Vec<f64> = self.cones.iter().flatten().map(|form| form.constant).collect();
        let kind = |cone: &Vec<Affine>| match cone.len() {
            1 => SupportedConeT::NonnegativeConeT(1),
            size => SupportedConeT::SecondOrderConeT(size),
        };
        let mut cost = vec![0.0; self.variables];
        objective.terms.iter().for_each(|&(variable, factor)| cost[variable] += factor);
        let mut solver = DefaultSolver::new(
            &CscMatrix::zeros((self.variables, self.variables)),
            &cost,
            &CscMatrix::new_from_triplets(constants.len(), self.variables, rows, columns, values),
            &constants,
            &self.cones.iter().map(kind).collect::<Vec<_>>(),
            DefaultSettingsBuilder::default().verbose(false).max_iter(MOST_ITERATIONS).build().ok()?,
        )
        .ok()?;
        solver.solve();
        Some(solver.solution.x).filter(|point| point.iter().all(|value| value.is_finite()))
    }
}
