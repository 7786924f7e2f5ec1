use super::*;
use crate::lp::Cone;

fn solver(variables: usize, equalities: Vec<Terms>, constraints: Vec<Constraint>) -> Simplex {
    Simplex::new(Arc::new(Problem::new(variables, equalities, constraints)), Circles::Refined(1e-7))
}

fn solve(simplex: &mut Simplex, objective: &[(usize, f64)]) -> Outcome {
    simplex.maximise(objective, f64::NEG_INFINITY, &Work::new(u64::MAX))
}

fn assert_brackets(outcome: Outcome, truth: f64) {
    let Outcome::Solved { bound, value } = outcome else { panic!("{outcome:?}") };
    assert!(value <= truth + 1e-8 && truth <= bound + 1e-12 && bound - value < 1e-6, "{value} {truth} {bound}");
}

fn disc(centre: f64, radius: f64) -> Constraint {
    Constraint::Cone(Cone::disc([Affine::variable(0) + -centre, Affine::variable(1)], Affine::constant(radius)))
}

#[test]
fn a_disc_reaches_its_radius_in_every_direction() {
    let mut simplex = solver(2, vec![], vec![disc(0.0, 0.3)]);
    for step in 0..50 {
        let (sin, cos) = (0.37 * f64::from(step)).sin_cos();
        assert_brackets(solve(&mut simplex, &[(0, cos), (1, sin)]), 0.3);
    }
}

#[test]
fn two_discs_meet_in_a_lens() {
    let mut simplex = solver(2, vec![], vec![disc(-0.3, 0.5), disc(0.3, 0.5)]);
    assert_brackets(solve(&mut simplex, &[(1, 1.0)]), 0.4);
    assert_brackets(solve(&mut simplex, &[(0, -1.0)]), 0.2);
}

#[test]
fn discs_that_only_touch_are_feasible_and_discs_apart_are_not() {
    let touching = solve(&mut solver(2, vec![], vec![disc(-0.5, 0.5), disc(0.5, 0.5)]), &[(0, 1.0)]);
    assert_brackets(touching, 0.0);
    assert_eq!(solve(&mut solver(2, vec![], vec![disc(-0.501, 0.5), disc(0.5, 0.5)]), &[]), Outcome::Infeasible);
}

#[test]
fn an_open_side_gives_a_ray_until_a_row_closes_it() {
    let mut simplex = solver(2, vec![vec![(0, 1000.0), (1, -1.0)]], vec![Constraint::Row(Affine::variable(0))]);
    assert!(matches!(solve(&mut simplex, &[(1, 1.0)]), Outcome::Unbounded(ray) if ray[1] > 0.0));
    simplex.push(-Affine::variable(0) + 0.01);
    assert_brackets(solve(&mut simplex, &[(1, 1.0)]), 10.0);
    simplex.truncate(1);
    assert!(matches!(solve(&mut simplex, &[(1, 1.0)]), Outcome::Unbounded(_)));
}

#[test]
fn a_fixed_polygon_lies_outside_its_disc() {
    let mut simplex = Simplex::new(Arc::new(Problem::new(2, vec![], vec![disc(0.0, 1.0)])), Circles::Polygons(4));
    assert_brackets(solve(&mut simplex, &[(0, 1.0), (1, 1.0)]), 2.0);
}
