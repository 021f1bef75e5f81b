//! Times and sizes as users write them.

use std::time::Duration;

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds, as in 20 or 0.5")
}

/// Units are powers of 1024, and a bare number is megabytes.
pub fn bytes(text: &str) -> Result<u64, &'static str> {
    let units = parse_size::Config::new().with_binary().with_default_factor(1 << 20);
    // The zero lets `.5G` through.
    match units.parse_size(format!("0{}", text.trim().trim_start_matches('+'))) {
        Ok(size) if size > 0 => Ok(size),
        Err(parse_size::Error::PosOverflow) => Ok(u64::MAX),
        _ => Err("expected a size, as in 500M or 8G"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_powers_of_1024_and_megabytes_by_default() {
        let sizes = ["500", "500M", "1.5 GiB", "2k", ".5G", "+3. GB"].map(bytes);
        assert_eq!(sizes, [Ok(500 << 20), Ok(500 << 20), Ok(3 << 29), Ok(2048), Ok(1 << 29), Ok(3 << 30)]);
        assert_eq!(bytes("99999999999T"), Ok(u64::MAX));
        assert!(["", "0", "-1G", "G", "5 pages"].into_iter().all(|text| bytes(text).is_err()));
    }

    #[test]
    fn a_time_is_a_number_of_seconds_that_fits() {
        assert_eq!(seconds("0.5s"), Ok(Duration::from_millis(500)));
        assert!(["-1", "1e400", "NaN", "soon"].into_iter().all(|text| seconds(text).is_err()));
    }
}
