//! Typed ids: numbers with a type of their own, so that a table can be indexed only by its own.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

pub(crate) trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Declares types that wrap a `u32`.
macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub(crate) u32);

        impl $crate::ids::Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                $name(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
pub(crate) use ids;

/// A vector that is indexed by `I`.
#[derive(Clone, Debug)]
pub(crate) struct IdVec<I, T> {
    values: Vec<T>,
    id: PhantomData<I>,
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    fn from(values: Vec<T>) -> Self {
        IdVec {
            values,
            id: PhantomData,
        }
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<V: IntoIterator<Item = T>>(values: V) -> Self {
        Vec::from_iter(values).into()
    }
}

impl<I: Id, T> IdVec<I, T> {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    /// The id that the next value will get.
    #[inline]
    pub(crate) fn next_id(&self) -> I {
        I::new(self.len())
    }

    #[inline]
    pub(crate) fn push(&mut self, value: T) -> I {
        let id = self.next_id();
        self.values.push(value);
        id
    }

    #[inline]
    pub(crate) fn get(&self, id: I) -> Option<&T> {
        self.values.get(id.index())
    }

    pub(crate) fn iter(&self) -> std::slice::Iter<'_, T> {
        self.values.iter()
    }

    pub(crate) fn iter_mut(&mut self) -> std::slice::IterMut<'_, T> {
        self.values.iter_mut()
    }

    /// The values from `first` on.
    #[inline]
    pub(crate) fn since(&self, first: I) -> &[T] {
        &self.values[first.index()..]
    }

    /// The values from `first` up to `end`.
    #[inline]
    pub(crate) fn between(&self, first: I, end: I) -> &[T] {
        &self.values[first.index()..end.index()]
    }

    /// Drops the values from `first` on.
    #[inline]
    pub(crate) fn truncate(&mut self, first: I) {
        self.values.truncate(first.index());
    }

    /// Keeps the room that it has.
    pub(crate) fn replace_with(&mut self, values: &[T])
    where
        T: Clone,
    {
        self.values.clear();
        self.values.extend_from_slice(values);
    }

    pub(crate) fn resize(&mut self, length: usize, value: T)
    where
        T: Clone,
    {
        self.values.resize(length, value);
    }

    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.values)
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.values[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.values[id.index()]
    }
}
