//! Vectors of one length, stored one after another, and the arithmetic on them.

use super::thresholds::ROUNDING;

#[derive(Clone, Debug, Default)]
pub struct Rows {
    width: usize,
    count: usize,
    values: Vec<f64>,
}

impl Rows {
    pub fn new(width: usize) -> Self {
        Self { width, count: 0, values: Vec::new() }
    }

    pub fn of<R: AsRef<[f64]>>(width: usize, rows: impl IntoIterator<Item = R>) -> Self {
        let mut all = Self::new(width);
        all.extend(rows);
        all
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn push(&mut self, row: &[f64]) {
        debug_assert_eq!(row.len(), self.width);
        self.values.extend_from_slice(row);
        self.count += 1;
    }

    pub fn extend<R: AsRef<[f64]>>(&mut self, rows: impl IntoIterator<Item = R>) {
        rows.into_iter().for_each(|row| self.push(row.as_ref()));
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        (0..self.count).map(|index| &self[index])
    }

    pub fn for_each_mut(&mut self, change: impl FnMut(&mut [f64])) {
        self.values.chunks_exact_mut(self.width.max(1)).for_each(change);
    }

    /// Each row, and then its opposite.
    pub fn both_ways(&self) -> Self {
        Self::of(self.width, self.iter().flat_map(|row| [row.to_vec(), scaled(row, -1.0)]))
    }
}

impl std::ops::Index<usize> for Rows {
    type Output = [f64];

    #[inline]
    fn index(&self, index: usize) -> &[f64] {
        &self.values[index * self.width..][..self.width]
    }
}

impl std::ops::IndexMut<usize> for Rows {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut [f64] {
        &mut self.values[index * self.width..][..self.width]
    }
}

#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

#[inline]
pub fn norm(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

pub fn largest(vector: &[f64]) -> f64 {
    vector.iter().fold(0.0, |most, value| most.max(value.abs()))
}

#[inline]
pub fn add_scaled(target: &mut [f64], factor: f64, vector: &[f64]) {
    target.iter_mut().zip(vector).for_each(|(sum, value)| *sum += factor * value);
}

/// The weighted sum of the rows.
pub fn mix(rows: &Rows, weights: &[f64]) -> Vec<f64> {
    let mut sum = vec![0.0; rows.width()];
    rows.iter().zip(weights).for_each(|(row, &weight)| add_scaled(&mut sum, weight, row));
    sum
}

/// The product of each row with `vector`.
pub fn apply(rows: &Rows, vector: &[f64]) -> Vec<f64> {
    rows.iter().map(|row| dot(row, vector)).collect()
}

pub fn scaled(vector: &[f64], factor: f64) -> Vec<f64> {
    vector.iter().map(|value| value * factor).collect()
}

pub fn difference(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(x, y)| x - y).collect()
}

/// Leaves a zero vector as it is.
#[inline]
pub fn divide(vector: &mut [f64], divisor: f64) {
    if divisor != 0.0 {
        vector.iter_mut().for_each(|value| *value /= divisor);
    }
}

#[inline]
pub fn normalise(vector: &mut [f64]) {
    divide(vector, norm(vector));
}

pub fn unit(mut vector: Vec<f64>) -> Vec<f64> {
    normalise(&mut vector);
    vector
}

pub fn axis(width: usize, index: usize) -> Vec<f64> {
    (0..width).map(|other| f64::from(other == index)).collect()
}

/// `first`, then `rest`: a half-space from its offset and normal, or a generator from its weight and coordinates.
pub fn prefixed(first: f64, rest: &[f64]) -> Vec<f64> {
    [&[first], rest].concat()
}

pub fn drop_rounding(vector: &mut [f64]) {
    let floor = ROUNDING * largest(vector);
    vector.iter_mut().filter(|value| value.abs() <= floor).for_each(|value| *value = 0.0);
}

/// Well-mixed bits for an index, so that sums of them identify sets.
#[inline]
pub fn scramble(index: u64) -> u64 {
    let mut bits = index.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// A number between 1 and 2 that bears no relation to any input.
pub fn generic(index: usize) -> f64 {
    1.0 + (scramble(index as u64) >> 11) as f64 / (1u64 << 53) as f64
}

/// For each of `rows`, one of `among` whose entries all agree with it within `tolerance`.
pub fn matches(rows: &Rows, among: &Rows, tolerance: f64) -> Vec<Option<usize>> {
    let direction: Vec<f64> = (0..rows.width()).map(generic).collect();
    let window = tolerance * direction.iter().sum::<f64>();
    let mut sorted: Vec<(f64, usize)> = among.iter().map(|row| dot(row, &direction)).zip(0..).collect();
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
    let find = |row: &[f64]| {
        let key = dot(row, &direction);
        let near = sorted[sorted.partition_point(|entry| entry.0 < key - window)..].iter();
        let mut near = near.take_while(|entry| entry.0 <= key + window).map(|entry| entry.1);
        near.find(|&index| row.iter().zip(&among[index]).all(|(a, b)| (a - b).abs() <= tolerance))
    };
    rows.iter().map(find).collect()
}
