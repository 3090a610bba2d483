//! A value for some of the latest rows of a page.

/// More rows than are ever held. A power of two makes finding one cheap.
pub(super) const SLOTS: usize = 1024;

/// A value with the number of its row.
type Slot<T> = Option<(usize, Box<T>)>;

/// The value that was dropped last is used again first, so memory grows only with the rows that are held at once.
#[derive(Debug)]
pub(super) struct Ring<T> {
    slots: Box<[Slot<T>; SLOTS]>,
    #[allow(clippy::vec_box, reason = "the boxes move to the slots and back")]
    spare: Vec<Box<T>>,
    /// No row before this one is held.
    start: usize,
}

impl<T> Default for Ring<T> {
    fn default() -> Self {
        Self { slots: Box::new([const { None }; SLOTS]), spare: Vec::new(), start: 0 }
    }
}

impl<T: Default> Ring<T> {
    #[inline(always)]
    pub(super) fn get(&self, y: usize) -> Option<&T> {
        self.slots[y % SLOTS].as_ref().filter(|(held, _)| *held == y).map(|(_, value)| &**value)
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self, y: usize) -> Option<&mut T> {
        self.slots[y % SLOTS].as_mut().filter(|(held, _)| *held == y).map(|(_, value)| &mut **value)
    }

    /// The value of row `y`. If it has none, `renew` makes it from the default or from an old one.
    #[inline(always)]
    pub(super) fn get_or_renew(&mut self, y: usize, renew: impl FnOnce(&mut T)) -> &mut T {
        let (held, value) =
            self.slots[y % SLOTS].get_or_insert_with(|| (!y, self.spare.pop().unwrap_or_default()));
        if std::mem::replace(held, y) != y {
            renew(value);
        }
        value
    }

    pub(super) fn drop_before(&mut self, end: usize) {
        for y in self.start..end {
            self.spare.extend(self.slots[y % SLOTS].take().map(|(_, value)| value));
        }
        self.start = self.start.max(end);
    }

    /// Drops every row, for a new page.
    pub(super) fn clear(&mut self) {
        self.spare.extend(self.slots.iter_mut().filter_map(Option::take).map(|(_, value)| value));
        self.start = 0;
    }
}
