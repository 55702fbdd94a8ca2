//! What is known about the stack of open loops at one point of a program.

use fixedbitset::FixedBitSet;

/// Beyond this, the outermost loops are no longer followed one by one.
const MOST_CERTAIN: usize = 64;

/// The stack is `gaps[0]`, `certain[0]`, `gaps[1]`, … from the bottom, where a gap is any number of
/// loops, in any order, from a set of FOR statements.
#[derive(Clone, Debug)]
pub struct Stack {
    certain: Vec<usize>,
    gaps: Vec<FixedBitSet>,
}

/// What a search of the stack finds.
pub struct Found {
    /// The FOR statements whose loop it may be.
    pub sites: Vec<usize>,
    /// There is one such statement, and its loop is certainly open.
    pub is_proved: bool,
    /// Also, no loop is open within it.
    pub is_on_top: bool,
    /// What lies under that loop.
    pub rest: Stack,
}

impl Stack {
    pub fn empty() -> Stack {
        Stack::any_of(FixedBitSet::new())
    }

    pub fn any_of(sites: FixedBitSet) -> Stack {
        Stack {
            certain: Vec::new(),
            gaps: vec![sites],
        }
    }

    /// The statements whose loops lie in a gap.
    pub fn uncertain(&self) -> FixedBitSet {
        let mut sites = FixedBitSet::new();
        self.gaps.iter().for_each(|gap| sites.union_with(gap));
        sites
    }

    /// The statements whose loops may be open.
    pub fn sites(&self) -> FixedBitSet {
        let mut sites = self.uncertain();
        self.certain
            .iter()
            .for_each(|&site| sites.grow_and_insert(site));
        sites
    }

    /// Makes one certain loop part of a gap.
    fn blur(&mut self, index: usize) {
        let above = self.gaps.remove(index + 1);
        self.gaps[index].union_with(&above);
        self.gaps[index].grow_and_insert(self.certain.remove(index));
    }

    pub fn blur_where(&mut self, is_doubtful: impl Fn(usize) -> bool) {
        for index in (0..self.certain.len()).rev() {
            if is_doubtful(self.certain[index]) {
                self.blur(index);
            }
        }
    }

    /// Forgets loops that are known not to be open.
    pub fn remove_where(&mut self, is_closed: impl Fn(usize) -> bool) {
        self.blur_where(&is_closed);
        for gap in &mut self.gaps {
            let closed: Vec<usize> = gap.ones().filter(|&site| is_closed(site)).collect();
            closed.into_iter().for_each(|site| gap.remove(site));
        }
    }

    /// As [`Self::remove_where`] for one loop, without a search.
    pub fn remove(&mut self, site: usize) {
        self.blur_where(|open| open == site);
        for gap in self.gaps.iter_mut().filter(|gap| gap.contains(site)) {
            gap.remove(site);
        }
    }

    pub fn push(&mut self, site: usize) {
        // An older loop of the same statement has lost its limit and step to this one.
        self.blur_where(|open| open == site);
        if self.certain.len() == MOST_CERTAIN {
            self.blur(0);
        }
        self.certain.push(site);
        self.gaps.push(FixedBitSet::new());
    }

    pub fn push_any_of(&mut self, sites: &FixedBitSet) {
        self.gaps[self.certain.len()].union_with(sites);
    }

    /// Searches from the top for a loop that `is_wanted`, or with `top_only` looks just there.
    pub fn find(&self, is_wanted: impl Fn(usize) -> bool, top_only: bool) -> Found {
        let top = self.certain.len();
        let (mut sites, mut lowest, mut is_proved) = (Vec::new(), top, false);
        for level in (0..=top).rev() {
            let known = sites.len();
            sites.extend(self.gaps[level].ones().filter(|&site| is_wanted(site)));
            if sites.len() > known {
                lowest = level;
            }
            if level > 0 && is_wanted(self.certain[level - 1]) {
                is_proved = sites.is_empty() && (!top_only || self.gaps[level].is_clear());
                sites.push(self.certain[level - 1]);
                lowest = level - 1;
                break;
            }
            if top_only {
                break;
            }
        }
        let mut rest = self.clone();
        if is_proved {
            rest.certain.truncate(lowest);
            rest.gaps.truncate(lowest + 1);
        } else {
            (lowest..top).rev().for_each(|index| rest.blur(index));
        }
        sites.sort_unstable();
        sites.dedup();
        let is_on_top = is_proved && lowest + 1 == top && self.gaps[top].is_clear();
        Found {
            sites,
            is_proved,
            is_on_top,
            rest,
        }
    }

    /// Widens this to describe `other` too, and says whether that changed it.
    pub fn join(&mut self, other: &Stack) -> bool {
        let mut other = other.clone();
        let before = self.certain.len();
        let mut shared = 0;
        while shared < self.certain.len() {
            match other.certain[shared..]
                .iter()
                .position(|&site| site == self.certain[shared])
            {
                Some(distance) => {
                    (0..distance).for_each(|_| other.blur(shared));
                    shared += 1;
                }
                None => self.blur(shared),
            }
        }
        (shared..other.certain.len()).for_each(|_| other.blur(shared));
        let mut has_changed = shared != before;
        for (gap, theirs) in self.gaps.iter_mut().zip(&other.gaps) {
            has_changed |= !theirs.is_subset(gap);
            gap.union_with(theirs);
        }
        has_changed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stack(sites: &[usize]) -> Stack {
        let mut stack = Stack::empty();
        sites.iter().for_each(|&site| stack.push(site));
        stack
    }

    #[test]
    fn an_abandoned_inner_loop_leaves_the_outer_one_proved() {
        let mut joined = stack(&[0]);
        assert!(joined.join(&stack(&[0, 1])));
        assert!(!joined.join(&stack(&[0])));
        let outer = joined.find(|site| site == 0, false);
        assert!(outer.is_proved && !outer.is_on_top);
        assert!(outer.rest.sites().is_clear());
        assert!(!joined.find(|site| site == 1, false).is_proved);
    }

    #[test]
    fn the_newest_loop_is_in_doubt_where_paths_disagree() {
        let mut joined = stack(&[0, 1]);
        joined.join(&stack(&[0, 2]));
        let newest = joined.find(|_| true, true);
        assert!(!newest.is_proved);
        assert_eq!(newest.sites, [0, 1, 2]);
    }
}
