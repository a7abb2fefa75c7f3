mod bells {
    weave_macros::ptolemy! {
        #![deny_residual]
        void evtype Rung {}
        class Bell { void ring(thunk void rest) {} when Rung do ring; }
        while (readInt() > 0) { register(new Bell()); }
        event Rung {}
    }
}

mod misspelt {
    weave_macros::include_woven!(#![deny_residuals] "programs/double.apas");
}

fn main() {}
