use crate::support::note;

#[allow(unsafe_op_in_unsafe_fn)]
unsafe fn read(value: *const u8) -> u8 {
    *value
}

unsafe extern "C" fn write(value: *mut u8, number: u8) {
    unsafe { value.write(read(value) + number) }
}

pub fn run() {
    let mut number = 1;
    unsafe { write(&mut number, 2) };
    note(number);
}
