//! The heap cells of the ML languages: a counted pointer whose memory comes from a pool.
//!
//! ML makes and frees small cells at a rate that `malloc` cannot keep up with. So a thread keeps the
//! blocks that it frees, in a list for each size, and takes the next cell from there.
//!
//! The functions that are not inlined are `extern "C"`, which tells the compiler that they cannot
//! unwind. Otherwise each value on its way into a cell would be kept in memory, to be dropped then.
//!
//! This is the runtime's only `unsafe` code. It rests on two invariants:
//!
//! 1. A `Shared<T>` points to an initialised `Block<T>`, whose count is the number of `Shared`s that
//!    point to it. They are all on one thread, as the type is neither `Send` nor `Sync`.
//! 2. A block in the free list `n` was allocated with `layout(n)`. Nothing else points to it, and it
//!    starts with the pointer to the next, or with null.

#![allow(unsafe_code)]

use super::dispose;
use std::alloc::{self, Layout};
use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::{needs_drop, ManuallyDrop};
use std::ptr::{self, NonNull};

/// Blocks of fewer words than this are pooled.
const LISTS: usize = 24;

thread_local! {
    // It has no destructor, so a use of it needs no test of whether it is alive.
    static FREE: [Cell<*mut u8>; LISTS] = const { [const { Cell::new(ptr::null_mut()) }; LISTS] };
    static AT_THREAD_EXIT: Pool = const { Pool };
}

/// An immutable value on the heap, like an `Rc`. Dropping it takes bounded stack.
#[repr(transparent)]
pub struct Shared<T: 'static>(NonNull<Block<T>>, PhantomData<Block<T>>);

struct Block<T> {
    /// No run is long enough to overflow 64 bits.
    count: Cell<u64>,
    value: T,
}

/// Dropping this hands the thread's free blocks back to the allocator.
pub struct Pool;

fn layout(words: usize) -> Layout {
    Layout::array::<u64>(words).expect("a pooled block is small")
}

impl<T> Block<T> {
    /// The free list for this type, if it has one. Its layout is then that of the list.
    const LIST: Option<usize> = {
        let words = size_of::<Self>() / size_of::<u64>();
        let fits = align_of::<Self>() == align_of::<u64>() && size_of::<Self>() == words * 8;
        if fits && words < LISTS {
            Some(words)
        } else {
            None
        }
    };

    /// Uninitialised memory for a block.
    #[inline(always)]
    fn allocate() -> NonNull<Self> {
        let pooled = Self::LIST.and_then(|list| {
            FREE.with(|free| {
                let first = NonNull::new(free[list].get())?;
                // SAFETY: by 2, it starts with a pointer. Once unlinked, it is ours alone.
                free[list].set(unsafe { first.cast().read() });
                Some(first)
            })
        });
        pooled.unwrap_or_else(|| allocate_afresh(size_of::<Self>(), align_of::<Self>())).cast()
    }

    /// # Safety
    /// The block must be from `allocate`, and nothing may use it afterwards.
    #[inline(always)]
    unsafe fn deallocate(block: NonNull<Self>) {
        // SAFETY: the block is the caller's to give up. Its count makes room for the link of 2.
        unsafe {
            match Self::LIST {
                Some(list) => {
                    FREE.with(|free| block.cast().write(free[list].replace(block.as_ptr().cast())))
                }
                None => alloc::dealloc(block.as_ptr().cast(), Layout::new::<Self>()),
            }
        }
    }
}

/// Drops the value of a block, and deallocates it.
///
/// # Safety
/// The block must be initialised and from `allocate`, and nothing may use it afterwards.
#[inline(never)]
unsafe extern "C" fn free<T: 'static>(block: NonNull<Block<T>>) {
    // SAFETY: the caller gives up the block, and `dispose` runs this at most once.
    dispose(move || unsafe {
        block.drop_in_place();
        Block::deallocate(block);
    });
}

#[cold]
#[inline(never)]
extern "C" fn allocate_afresh(size: usize, align: usize) -> NonNull<u8> {
    let layout = Layout::from_size_align(size, align).expect("it is the layout of a type");
    // The first use registers its destructor. Only a thread that is ending can refuse.
    let _ = AT_THREAD_EXIT.try_with(|_| ());
    // SAFETY: a block holds a count, so its size is not zero.
    NonNull::new(unsafe { alloc::alloc(layout) })
        .unwrap_or_else(|| alloc::handle_alloc_error(layout))
}

impl Drop for Pool {
    fn drop(&mut self) {
        for list in 0..LISTS {
            let mut next = FREE.with(|free| free[list].replace(ptr::null_mut()));
            while let Some(block) = NonNull::new(next) {
                // SAFETY: by 2, and the list has been taken out of the pool.
                unsafe {
                    next = block.cast().read();
                    alloc::dealloc(block.as_ptr(), layout(list));
                }
            }
        }
    }
}

impl<T> Shared<T> {
    /// A cell that holds `value`.
    #[inline(always)]
    pub fn new(value: T) -> Self {
        let block = Block::allocate();
        // SAFETY: the memory is ours, and has the layout of a block. This establishes 1.
        unsafe { block.write(Block { count: Cell::new(1), value }) };
        Shared(block, PhantomData)
    }

    #[inline(always)]
    fn block(&self) -> &Block<T> {
        // SAFETY: by 1, the block lives as long as `self`. It is changed only through `&mut self`.
        unsafe { self.0.as_ref() }
    }

    /// How many `Shared`s point to the cell.
    #[inline(always)]
    pub(super) fn owners(&self) -> u64 {
        self.block().count.get()
    }

    /// The value, if nothing else shares it.
    #[inline(always)]
    pub(super) fn unshared(&mut self) -> Option<&mut T> {
        match self.owners() {
            // SAFETY: by 1, every reference to the block comes from `self`, which stays borrowed.
            1 => Some(unsafe { &mut self.0.as_mut().value }),
            _ => None,
        }
    }

    /// Gives up this reference. If that was the last, `last` gets it to free the cell.
    #[inline(always)]
    pub(super) fn release(self, last: impl FnOnce(Self)) {
        match self.owners() {
            1 => last(self),
            owners => ManuallyDrop::new(self).block().count.set(owners.wrapping_sub(1)),
        }
    }

    /// What `own` makes of the value if nothing else shares it, and otherwise what `shared` does.
    #[inline(always)]
    pub(super) fn take_or<U>(self, own: impl FnOnce(T) -> U, shared: impl FnOnce(&T) -> U) -> U {
        let this = ManuallyDrop::new(self);
        if this.owners() == 1 {
            // SAFETY: by 1, `this` is the only pointer to the block, and it is not dropped.
            return own(unsafe {
                let value = this.0.read().value;
                Block::deallocate(this.0);
                value
            });
        }
        let result = shared(&this);
        // Had `shared` dropped all other owners, the cell would leak, which is safe.
        this.block().count.set(this.owners().wrapping_sub(1));
        result
    }
}

impl<T: Clone> Shared<T> {
    /// The value, which is moved if nothing else shares it.
    #[inline(always)]
    pub fn take(self) -> T {
        self.take_or(|value| value, T::clone)
    }
}

impl<T> std::ops::Deref for Shared<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.block().value
    }
}

impl<T> Clone for Shared<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        self.block().count.set(self.owners().wrapping_add(1));
        Shared(self.0, PhantomData)
    }
}

impl<T: PartialEq> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T> Drop for Shared<T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.block().count.set(self.owners().wrapping_sub(1));
        if self.owners() == 0 {
            // SAFETY: by 1, `self` was the last pointer to the block.
            unsafe {
                if needs_drop::<T>() {
                    free(self.0)
                } else {
                    Block::deallocate(self.0)
                }
            }
        }
    }
}
