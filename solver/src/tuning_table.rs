//! Tables of tuned numbers, which a benchmark can set by name.

/// A number can be set to at most so many times its usual value, and to at least that share of it. Then no divisor is
/// 0, and no product overflows.
const WIDEST_FACTOR: f64 = 1000.0;

/// Why a number was not set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TuningError {
    UnknownName,
    /// With what is expected.
    BadValue(String),
}

/// Reads the value for a number that is `usual`ly so large.
pub fn parse_tuned<T: std::str::FromStr>(text: &str, usual: f64) -> Result<T, TuningError> {
    let (least, most) = (usual / WIDEST_FACTOR, usual * WIDEST_FACTOR);
    let is_in_range = text.parse::<f64>().is_ok_and(|value| (least..=most).contains(&value));
    let expected = || format!("expected a number of the type {} from {least} to {most}", std::any::type_name::<T>());
    text.parse().ok().filter(|_| is_in_range).ok_or_else(|| TuningError::BadValue(expected()))
}

/// Declares a struct of numbers. Each has its usual value, and perhaps a `hurried` one, with which the property tests
/// send tiny programs down every path.
#[macro_export]
macro_rules! tuning_table {
    ($(#[$about:meta])* $table:ident {
        $($(#[$reason:meta])* $name:ident: $type:ty = $usual:expr $(, hurried $hurried:expr)?;)+
    }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug)]
        pub struct $table {
            $($(#[$reason])* pub $name: $type,)+
        }

        impl $table {
            pub const USUAL: $table = $table { $($name: $usual,)+ };

            pub const HURRIED: $table = {
                let mut table = $table::USUAL;
                $($(table.$name = $hurried;)?)+
                table
            };

            pub fn set(&mut self, name: &str, value: &str) -> Result<(), $crate::TuningError> {
                match name {
                    $(stringify!($name) => self.$name = $crate::parse_tuned(value, $table::USUAL.$name as f64)?,)+
                    _ => return Err($crate::TuningError::UnknownName),
                }
                Ok(())
            }

            pub const NAMES: &[&str] = &[$(stringify!($name),)+];
        }
    };
}
