//! Every tagged surface of every instance, in the assembly's coordinates.

use super::drawing::{Drawing, DrawnFeature, Member};
use super::form::Form;
use super::roster::Roster;
use super::snapping::Directions;
use crate::geometry::{Bounds, Placement, Point};
use crate::step::Assembly;
use crate::study::{Problem, Reference};

/// One member of one feature of one instance.
#[derive(Debug)]
pub struct Site {
    /// Index into the roster's entries.
    pub entry: usize,
    /// Index into the drawing's members.
    pub member: usize,
    pub form: Form,
    pub bounds: Bounds,
}

pub struct Scene<'a> {
    pub roster: &'a Roster,
    assembly: &'a Assembly,
    /// By entry.
    pub placements: Vec<Placement>,
    pub directions: Directions,
    sites: Vec<Site>,
    /// By entry: where its sites begin.
    first_sites: Vec<usize>,
}

impl<'a> Scene<'a> {
    pub fn new(roster: &'a Roster, assembly: &'a Assembly, placement: &dyn Fn(usize) -> Placement) -> Self {
        let placements: Vec<_> = roster.entries.iter().map(|entry| placement(entry.model_instance)).collect();
        let (mut drawn, mut first_sites) = (Vec::new(), Vec::new());
        for (entry, placement) in placements.iter().enumerate() {
            first_sites.push(drawn.len());
            for (member, Member { form, .. }) in
                roster.drawings[roster.entries[entry].drawing].members.iter().enumerate()
            {
                drawn.push((entry, member, form, placement.transform_vector3(form.direction()).normalize()));
            }
        }
        let directions = Directions::new(drawn.iter().map(|&(.., direction)| direction));
        let place = |(entry, member, form, direction): (usize, usize, &Form, _)| {
            let form = form.placed(&placements[entry], directions.snap(direction));
            Site { entry, member, bounds: form.bounds(), form }
        };
        let mut sites: Vec<Site> = drawn.into_iter().map(place).collect();
        directions.align_axes(sites.iter_mut().filter_map(|site| match &mut site.form {
            Form::Cylinder(cylinder) => Some(cylinder),
            _ => None,
        }));
        Self { roster, assembly, placements, directions, sites, first_sites }
    }

    pub fn drawing(&self, entry: usize) -> &'a Drawing {
        &self.roster.drawings[self.roster.entries[entry].drawing]
    }

    pub fn site(&self, entry: usize, member: usize) -> &Site {
        &self.sites[self.first_sites[entry] + member]
    }

    pub fn sites(&self) -> &[Site] {
        &self.sites
    }

    pub fn member(&self, site: &Site) -> &'a Member {
        &self.drawing(site.entry).members[site.member]
    }

    pub fn feature(&self, site: &Site) -> &'a DrawnFeature {
        &self.drawing(site.entry).features[self.member(site).feature]
    }

    /// `base.top`, or `plate.holes[2]`.
    pub fn name(&self, site: &Site) -> String {
        let (instance, feature) = (&self.roster.entries[site.entry].name, self.feature(site));
        match feature.members.len() {
            1 => format!("{instance}.{}", feature.key),
            _ => format!("{instance}.{}[{}]", feature.key, site.member - feature.members.start + 1),
        }
    }

    /// The sites that a reference covers. None where a mistake is already reported.
    pub fn covered(&self, reference: &Reference) -> Result<Vec<&Site>, Problem> {
        Ok(self.roster.covered(reference)?.into_iter().map(|(entry, member)| self.site(entry, member)).collect())
    }

    /// Where a point of the assembly as drawn has gone, if it moves with the site's instance.
    pub fn carried(&self, site: &Site, point: Point) -> Point {
        let drawn = self.assembly.instances[self.roster.entries[site.entry].model_instance].placement;
        let placed = self.placements[site.entry];
        if placed == drawn { point } else { (placed * drawn.inverse()).transform_point3(point) }
    }
}

impl Site {
    /// Tells it from every other site, and orders them.
    pub fn key(&self) -> (usize, usize) {
        (self.entry, self.member)
    }
}
