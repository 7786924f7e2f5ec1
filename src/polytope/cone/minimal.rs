//! Sorts a cone's constraints into facets, equalities and redundant ones, and checks that its faces fit together.

use super::{Cone, Lists, common, has};
use crate::polytope::error::{Error, Result};
use crate::polytope::rows::{Rows, dot};
use crate::polytope::span::principal;
use crate::polytope::thresholds::DRIFT;

pub struct Minimal {
    pub rays: Rows,
    pub lines: Rows,
    /// The constraints that are facets.
    pub facets: Vec<usize>,
    /// The constraints that every ray lies on.
    pub flat: Vec<usize>,
    /// An orthonormal basis of those.
    pub equalities: Rows,
    /// For each ray, all the constraints that it lies on.
    pub tight: Lists,
    /// For each ray, the places in `facets` of those that it lies on.
    pub incidence: Lists,
}

impl Cone {
    /// `rows` are the constraints, in their order.
    pub fn minimal(&self, rows: &Rows) -> Result<Minimal> {
        let rays = Rows::of(self.rays.width(), self.rays().map(|(ray, _)| ray));
        let tight: Lists = self.rays().map(|(_, tight)| tight.iter().copied()).collect();
        let columns = tight.transposed(rows.len());
        let flat: Vec<usize> = (0..rows.len()).filter(|&row| columns[row].len() == rays.len()).collect();
        let facets: Vec<usize> = essential(&tight, &columns).collect();
        let drift = DRIFT * self.tolerance;
        let equalities = principal(Rows::of(rows.width(), flat.iter().map(|&row| &rows[row])), drift).0;
        let incidence =
            facets.iter().map(|&row| columns[row].iter().copied()).collect::<Lists>().transposed(rays.len());

        let mut places = vec![0; self.alive.len()];
        self.live().zip(0..).for_each(|(slot, place)| places[slot] = place);
        let neighbours = self.live().map(|ray| self.neighbours[ray].iter().map(|&other| places[other as usize]));
        let rank = (rays.width() - self.lines.len()).checked_sub(equalities.len()).ok_or(Error::Degenerate)?;
        let close =
            |(ray, tight): (&[f64], &[u32])| tight.iter().all(|&row| dot(ray, &rows[row as usize]).abs() <= drift);
        if !self.rays().all(close) || !fits_together(&incidence, &neighbours.collect(), rank) {
            return Err(Error::Degenerate);
        }
        Ok(Minimal { rays, lines: self.lines.clone(), facets, flat, equalities, tight, incidence })
    }
}

/// The constraints whose sets of rays are maximal, short of all the rays; of two with the same set, the first.
pub fn essential<'a>(tight: &'a Lists, columns: &'a Lists) -> impl Iterator<Item = usize> + 'a {
    let proper = move |constraint: usize| columns[constraint].len() < tight.len();
    (0..columns.len()).filter(move |&constraint| {
        let rays = &columns[constraint];
        let outranks = |other: usize| (columns[other].len(), constraint) > (rays.len(), other) && proper(other);
        let covers = |other: u32| outranks(other as usize) && rays.iter().all(|&ray| has(&tight[ray as usize], other));
        proper(constraint)
            && match rays.iter().map(|&ray| &tight[ray as usize]).min_by_key(|list| list.len()) {
                Some(others) => !others.iter().any(|&other| covers(other)),
                None => !(0..columns.len()).any(outranks),
            }
    })
}

/// Whether every ray has the facets and edges that a ray of a pointed cone of this rank must have. A wrong decision
/// on nearly degenerate data leaves loose ends, which this finds.
pub fn fits_together(incidence: &Lists, neighbours: &Lists, rank: usize) -> bool {
    if rank <= 2 || incidence.len() < rank {
        return incidence.len() == rank && incidence.iter().all(|facets| facets.len() + 1 == rank);
    }
    let mut edges_in = vec![0; incidence.iter().flatten().max().map_or(0, |&last| last as usize + 1)];
    incidence.iter().zip(neighbours.iter()).all(|(facets, others)| {
        facets.iter().for_each(|&facet| edges_in[facet as usize] = 0);
        let is_edge = |&other: &u32| {
            let shared = common(facets, &incidence[other as usize]).inspect(|&facet| edges_in[facet as usize] += 1);
            (rank - 2..facets.len()).contains(&shared.count())
        };
        others.iter().all(is_edge)
            && facets.len().min(others.len()) >= rank - 1
            && (facets.len() == rank - 1) == (others.len() == rank - 1)
            && facets.iter().all(|&facet| (rank - 2..others.len()).contains(&edges_in[facet as usize]))
    })
}
