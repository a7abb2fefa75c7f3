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

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "bmi1")]
#[allow(dead_code)]
fn needs_no_unsafe_for_its_features(value: u32) -> u32 {
    std::arch::x86_64::_tzcnt_u32(value)
}
