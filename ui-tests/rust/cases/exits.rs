use crate::support::note;

macro_rules! give_up {
    ($reason:expr) => {
        return Err($reason.into())
    };
}

fn parse(value: &str) -> Result<u8, Box<dyn std::error::Error>> {
    if value.is_empty() {
        return Ok(0);
    }
    let number: u8 = value.parse()?;
    if number == 13 {
        give_up!("unlucky")
    }
    Ok(number)
}

fn first_even(numbers: &[u8]) -> Option<u8> {
    'search: for number in numbers {
        if number % 2 == 1 {
            continue 'search;
        }
        return number.checked_add(1)?.checked_sub(1);
    }
    None
}

fn nothing() {}

pub fn run() {
    for text in ["", "7", "x", "13"].iter() {
        note(parse(text));
    }
    note((first_even(&[1, 4]), first_even(&[1])));
    nothing()
}
