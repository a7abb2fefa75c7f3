//! What a woven call needs. The hub holds this text, if an aspect uses `call`.
//!
//! The hub is of edition 2021, in which a block lets the temporaries of its last expression live on.
//! So those of a call's receiver and arguments last as long as they did, in a crate of any edition.

use std::marker::PhantomData;
use std::ops::Deref;

/// Evaluates the receiver and the arguments with `$take`, and then the arm that they are matched with.
/// The arm is written before the arguments, so that the call in it stands on its callee's old line.
#[macro_export]
#[doc(hidden)]
macro_rules! call {
    ([$($take:tt)*] [$($($witness:tt)+)?] { $($arm:tt)* } ($($arguments:tt)*)) => {
        // A closure in braces is checked before the arguments that follow it.
        ({
            #[allow(unused_imports)]
            use $crate::calls::{Cloned as _, Lend as _, Pointing as _, Take as _};
            match $($take)*($({ $($witness)+ },)? $($arguments)*) {
                #[allow(warnings)]
                $($arm)*
            }
        })
    };
    // A call that ends in closure literals gets those after the arguments. Then the arm comes as layers
    // to be put around that call, from the innermost: what is before it, what is after it, and brackets.
    ($take:tt $witness:tt [$($callee:tt)*] [$($layers:tt)*] $arguments:tt $operands:tt) => {
        $crate::call!(@ $take $witness $arguments [$($callee)* $operands] $($layers)*)
    };
    (@ $take:tt $witness:tt $arguments:tt [$($inner:tt)*] [$($before:tt)*] [$($after:tt)*] () $($rest:tt)*) => {
        $crate::call!(@ $take $witness $arguments [($($before)* $($inner)* $($after)*)] $($rest)*)
    };
    (@ $take:tt $witness:tt $arguments:tt [$($inner:tt)*] [$($before:tt)*] [$($after:tt)*] {} $($rest:tt)*) => {
        $crate::call!(@ $take $witness $arguments [{ $($before)* $($inner)* $($after)* }] $($rest)*)
    };
    (@ $take:tt $witness:tt $arguments:tt [$arm:tt]) => {
        $crate::call!($take $witness $arm $arguments)
    };
}

/// The result of a call. It keeps the type that is hoped for from the block that makes it, which
/// would take that for a demand.
pub struct Value<R>(pub R);

impl<R> Value<R> {
    #[inline(always)]
    pub fn get(self) -> R {
        self.0
    }
}

/// Ties the type of a call's result to that of its witness.
pub struct Tie<R>(PhantomData<fn() -> R>);

impl<R> Clone for Tie<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Tie<R> {}

impl<R> Tie<R> {
    #[inline(always)]
    pub fn of(self, result: R) -> R {
        result
    }
}

/// For each number of arguments, the ways to evaluate them. A *witness* is never called: it has the
/// callee's parameters, so that each argument is coerced as it was.
macro_rules! arities {
    ($($pointer:ident $take:ident $lend:ident ($($name:ident: $ty:ident),*))*) => {
        $(
            pub struct $pointer<$($ty,)* R>(pub unsafe fn($($ty),*) -> R);

            impl<$($ty,)* R> $pointer<$($ty,)* R> {
                #[inline(always)]
                pub fn $take(self, $($name: $ty),*) -> (Tie<R>, (), $($ty),*) {
                    (Tie(PhantomData), (), $($name),*)
                }
            }
        )*

        /// Takes a receiver as it is.
        pub trait Take: Sized {
            $(
                #[inline(always)]
                fn $take<$($ty,)* R>(
                    self,
                    _witness: impl FnOnce(Self, $($ty),*) -> R,
                    $($name: $ty),*
                ) -> (Tie<R>, Self, $($ty),*) {
                    (Tie(PhantomData), self, $($name),*)
                }
            )*
        }

        /// Borrows a receiver as a method does, which lets the arguments still read it.
        pub trait Lend {
            $(
                #[inline(always)]
                fn $lend<'a, $($ty,)* R>(
                    &'a mut self,
                    _witness: impl FnOnce(&'a mut Self, $($ty),*) -> R,
                    $($name: $ty),*
                ) -> (Tie<R>, &'a mut Self, $($ty),*) {
                    (Tie(PhantomData), self, $($name),*)
                }
            )*

            #[inline(always)]
            fn __weave_this(&self) -> &Self {
                self
            }
        }
    };
}

arities! {
    Pointer0 __weave_take0 __weave_lend0 ()
    Pointer1 __weave_take1 __weave_lend1 (a: A)
    Pointer2 __weave_take2 __weave_lend2 (a: A, b: B)
    Pointer3 __weave_take3 __weave_lend3 (a: A, b: B, c: C)
    Pointer4 __weave_take4 __weave_lend4 (a: A, b: B, c: C, d: D)
    Pointer5 __weave_take5 __weave_lend5 (a: A, b: B, c: C, d: D, e: E)
    Pointer6 __weave_take6 __weave_lend6 (a: A, b: B, c: C, d: D, e: E, f: F)
    Pointer7 __weave_take7 __weave_lend7 (a: A, b: B, c: C, d: D, e: E, f: F, g: G)
    Pointer8 __weave_take8 __weave_lend8 (a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H)
    Pointer9 __weave_take9 __weave_lend9 (a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I)
    Pointer10 __weave_take10 __weave_lend10 (a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I, j: J)
    Pointer11 __weave_take11 __weave_lend11 (a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I, j: J, k: K)
    Pointer12 __weave_take12 __weave_lend12 (a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I, j: J, k: K, l: L)
}

impl<T> Take for T {}

impl<T: ?Sized> Lend for T {}

/// Gives an argument for one of the calls of a `proceed` that is `FnMut`: a reborrow, or else a clone.
pub struct Again<'a, T>(pub &'a mut T);

impl<'a, T: ?Sized> Again<'a, &mut T> {
    #[inline(always)]
    pub fn __weave_again(self) -> &'a mut T {
        self.0
    }
}

pub trait Cloned<T> {
    fn __weave_again(self) -> T
    where
        T: Clone;
}

impl<T> Cloned<T> for Again<'_, T> {
    #[inline(always)]
    fn __weave_again(self) -> T
    where
        T: Clone,
    {
        self.0.clone()
    }
}

/// Tells whether a receiver that has been taken is a smart pointer which the method only copies from,
/// as in `cell.borrow().unwrap()`. That must be borrowed instead, or it would be dropped too soon.
pub struct Taken<'a, T>(pub &'a T);

/// What [`Taken`] falls back on.
pub struct Consumed;

/// The answer for such a pointer, where `()` is expected.
pub struct OnlyCopiedFrom;

impl<T: ?Sized> Taken<'_, &T> {
    #[inline(always)]
    pub fn __weave_check(&self) {}
}

impl<T: ?Sized> Taken<'_, &mut T> {
    #[inline(always)]
    pub fn __weave_check(&self) {}
}

pub trait Pointing {
    fn __weave_check(&self) -> OnlyCopiedFrom {
        OnlyCopiedFrom
    }
}

impl<T: Deref<Target: Copy>> Pointing for Taken<'_, T> {}

impl<T> Deref for Taken<'_, T> {
    type Target = Consumed;

    #[inline(always)]
    fn deref(&self) -> &Consumed {
        &Consumed
    }
}

impl Consumed {
    #[inline(always)]
    pub fn __weave_check(&self) {}
}
