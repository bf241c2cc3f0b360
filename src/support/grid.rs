//! Dense arrays over typed indices, so that an item cannot be passed where a plant belongs.

use std::ops::{Index, IndexMut};

/// A position along one dimension, counted from 0.
pub trait Axis: Copy {
    fn at(position: usize) -> Self;
    fn position(self) -> usize;

    /// The first `count` positions.
    fn range(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (0..count).map(Self::at)
    }
}

impl Axis for usize {
    fn at(position: usize) -> Self {
        position
    }
    fn position(self) -> usize {
        self
    }
}

/// Declares index types: `axes!(Item, Plant);`.
macro_rules! axes {
    ($($name:ident),+) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub usize);

        impl $crate::support::grid::Axis for $name {
            fn at(position: usize) -> Self {
                Self(position)
            }
            fn position(self) -> usize {
                self.0
            }
        }
    )+};
}
pub(crate) use axes;

/// One axis, or a tuple of up to six.
pub trait Key: Copy {
    /// One number per axis: a shape, or the positions of a key.
    type Positions: Copy + Default + std::fmt::Debug + PartialEq + AsRef<[usize]> + AsMut<[usize]>;
    fn positions(self) -> Self::Positions;
    fn from_positions(positions: Self::Positions) -> Self;
}

impl<A: Axis> Key for A {
    type Positions = [usize; 1];
    fn positions(self) -> [usize; 1] {
        [self.position()]
    }
    fn from_positions([position]: [usize; 1]) -> Self {
        A::at(position)
    }
}

macro_rules! tuple_key {
    ($length:literal: $($axis:ident $field:tt),*) => {
        impl<$($axis: Axis),*> Key for ($($axis,)*) {
            type Positions = [usize; $length];
            fn positions(self) -> Self::Positions {
                [$(self.$field.position()),*]
            }
            #[allow(clippy::unused_unit)]
            fn from_positions(_positions: Self::Positions) -> Self {
                ($($axis::at(_positions[$field]),)*)
            }
        }
    };
}
tuple_key!(0:);
tuple_key!(2: A 0, B 1);
tuple_key!(3: A 0, B 1, C 2);
tuple_key!(4: A 0, B 1, C 2, D 3);
tuple_key!(5: A 0, B 1, C 2, D 3, E 4);
tuple_key!(6: A 0, B 1, C 2, D 3, E 4, F 5);

/// Every key of a shape, the last axis running fastest.
pub fn keys<K: Key>(shape: K::Positions) -> impl Iterator<Item = K> + Clone {
    (0..shape.as_ref().iter().product()).map(move |mut flat: usize| {
        let mut positions = K::Positions::default();
        for (position, size) in positions.as_mut().iter_mut().zip(shape.as_ref()).rev() {
            *position = flat % size;
            flat /= size;
        }
        K::from_positions(positions)
    })
}

/// A value for every key of a shape: `Grid<(Item, Period), f64>`.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid<K: Key, T> {
    shape: K::Positions,
    values: Vec<T>,
}

impl<K: Key, T> Grid<K, T> {
    pub fn from_fn(shape: K::Positions, value: impl FnMut(K) -> T) -> Self {
        Self { shape, values: keys(shape).map(value).collect() }
    }

    pub fn filled(shape: K::Positions, value: T) -> Self
    where
        T: Clone,
    {
        Self { shape, values: vec![value; shape.as_ref().iter().product()] }
    }

    pub fn shape(&self) -> K::Positions {
        self.shape
    }

    pub fn keys(&self) -> impl Iterator<Item = K> + Clone + use<K, T> {
        keys(self.shape)
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub fn values_mut(&mut self) -> std::slice::IterMut<'_, T> {
        self.values.iter_mut()
    }

    pub fn copied(&self) -> impl Iterator<Item = T> + Clone
    where
        T: Copy,
    {
        self.values.iter().copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = (K, &T)> {
        self.keys().zip(&self.values)
    }

    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Grid<K, U> {
        Grid { shape: self.shape, values: self.values.iter().map(convert).collect() }
    }

    #[inline]
    fn flat(&self, key: K) -> usize {
        let positions = key.positions();
        positions.as_ref().iter().zip(self.shape.as_ref()).fold(0, |flat, (position, size)| {
            assert!(position < size, "index outside its axis");
            flat * size + position
        })
    }
}

impl<A: Axis, T> From<Vec<T>> for Grid<A, T> {
    fn from(values: Vec<T>) -> Self {
        Self { shape: [values.len()], values }
    }
}

impl<'g, K: Key, T> IntoIterator for &'g mut Grid<K, T> {
    type Item = &'g mut T;
    type IntoIter = std::slice::IterMut<'g, T>;
    fn into_iter(self) -> Self::IntoIter {
        self.values_mut()
    }
}

impl<K: Key, T> Index<K> for Grid<K, T> {
    type Output = T;
    #[inline]
    fn index(&self, key: K) -> &T {
        &self.values[self.flat(key)]
    }
}

impl<K: Key, T> IndexMut<K> for Grid<K, T> {
    #[inline]
    fn index_mut(&mut self, key: K) -> &mut T {
        let flat = self.flat(key);
        &mut self.values[flat]
    }
}
