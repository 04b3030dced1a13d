//! Rule 2: the floor.

/// A verified sample.
pub struct Points<'a>(std::marker::PhantomData<&'a ()>);
