//! Many short ascending lists of indices, stored one after another.

#[derive(Clone, Debug, Default)]
pub struct Lists {
    ends: Vec<usize>,
    items: Vec<u32>,
}

impl Lists {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn clear(&mut self) {
        self.ends.clear();
        self.items.clear();
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = u32>) {
        self.items.extend(list);
        self.ends.push(self.items.len());
    }

    /// Pushes a list that is not yet in order.
    pub fn push_sorted(&mut self, list: impl IntoIterator<Item = u32>) {
        let start = self.items.len();
        self.push(list);
        self.items[start..].sort_unstable();
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        (0..self.len()).map(|index| &self[index])
    }

    /// `count` lists, from pairs of a list's index and an item, in the order of the pairs.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut ends = vec![0; count];
        pairs.clone().for_each(|(list, _)| ends[list as usize] += 1);
        let mut total = 0;
        for end in &mut ends {
            total += std::mem::replace(end, total);
        }
        let mut items = vec![0; total];
        pairs.for_each(|(list, item)| {
            items[ends[list as usize]] = item;
            ends[list as usize] += 1;
        });
        Self { ends, items }
    }

    /// For each item below `count`, the lists that hold it.
    pub fn transposed(&self, count: usize) -> Self {
        Self::grouped(count, self.iter().zip(0..).flat_map(|(list, index)| list.iter().map(move |&item| (item, index))))
    }
}

impl std::ops::Index<usize> for Lists {
    type Output = [u32];

    #[inline]
    fn index(&self, index: usize) -> &[u32] {
        &self.items[if index == 0 { 0 } else { self.ends[index - 1] }..self.ends[index]]
    }
}

impl<L: IntoIterator<Item = u32>> FromIterator<L> for Lists {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let mut all = Self::default();
        lists.into_iter().for_each(|list| all.push_sorted(list));
        all
    }
}

#[inline]
pub fn has(list: &[u32], item: u32) -> bool {
    /// Up to this length, comparing every item is one or two vector instructions.
    const SHORT: usize = 16;
    if list.len() <= SHORT { list.contains(&item) } else { list.binary_search(&item).is_ok() }
}

/// The items that are in both lists.
#[inline]
pub fn common<'a>(a: &'a [u32], b: &'a [u32]) -> impl Iterator<Item = u32> + 'a {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    short.iter().copied().filter(move |&item| has(long, item))
}
