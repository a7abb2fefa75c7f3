mod inner {
    pub trait Measured {
        fn size(&self) -> u8;
    }

    impl Measured for u8 {
        fn size(&self) -> u8 {
            *self
        }
    }

    pub fn open(size: u8) -> u8 {
        size
    }
}

pub mod prelude {
    pub use crate::inner::*;
}

mod send {
    pub fn send() {}
}

pub use send::send;

macro_rules! make {
    ($name:ident) => {
        pub fn $name() {}
    };
}

make!(made_by_a_macro);
