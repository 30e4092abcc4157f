//! The dates of crawls, in the one form that the tables have: `2014-01-26T20:06:24Z`.

use alloc::format;
use alloc::string::String;

/// `date` in UTC and in whole seconds, if it is valid. It is in ISO 8601, as in WARC and HAR, or only
/// its digits, as in ARC. Parts that it leaves out at its end are the earliest possible.
pub fn in_utc(date: &str) -> Option<String> {
    let (local, offset) = split_offset(date.trim())?;
    let mut rest = local.split('.').next()?;
    let mut parts = [0, 1, 1, 0, 0, 0];
    for (part, width) in parts.iter_mut().zip([4, 2, 2, 2, 2, 2]) {
        let (digits, after) = rest.split_at_checked(width)?;
        *part = number(digits)?;
        rest = after.strip_prefix(['-', 'T', 't', ' ', ':']).unwrap_or(after);
        if rest.is_empty() {
            break;
        }
    }
    let [mut year, mut month, mut day, hour, minute, second] = parts;
    let is_day = (1..=12).contains(&month) && (1..=days_in(year, month)).contains(&day);
    // Only digits can follow, which some writers of ARC add for milliseconds.
    if !is_day || hour > 23 || minute > 59 || second > 60 || number(rest).is_none() {
        return None;
    }

    // An offset is less than a day, so it moves the date by one day at most.
    let minutes = hour * 60 + minute - offset;
    day += minutes.div_euclid(24 * 60);
    if day == 0 {
        (year, month) = if month == 1 { (year - 1, 12) } else { (year, month - 1) };
        day = days_in(year, month);
    } else if day > days_in(year, month) {
        (year, month, day) = if month == 12 { (year + 1, 1, 1) } else { (year, month + 1, 1) };
    }
    let minutes = minutes.rem_euclid(24 * 60);
    // SQL has no leap seconds.
    let (hour, minute, second) = (minutes / 60, minutes % 60, second.min(59));
    let date = format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}Z");
    (1..=9999).contains(&year).then_some(date)
}

/// The local time of `date`, and by how many minutes that is ahead of UTC.
fn split_offset(date: &str) -> Option<(&str, i32)> {
    // The hyphens of the day come before any time.
    let sign = date.rfind(['+', '-']).filter(|&at| at > "2014-01-26".len());
    let Some((local, offset)) = sign.map(|at| date.split_at(at)) else {
        return Some((date.trim_end_matches(['Z', 'z']), 0));
    };
    let (hours, minutes) = offset[1..].split_at_checked(2)?;
    let (hours, minutes) = (number(hours)?, number(minutes.trim_start_matches(':'))?);
    let ahead = if offset.starts_with('-') { -1 } else { 1 } * (hours * 60 + minutes);
    (hours < 24 && minutes < 60).then_some((local, ahead))
}

/// The value of up to four `digits`. That of none is 0.
fn number(digits: &str) -> Option<i32> {
    let add = |sum: i32, digit: char| Some(sum * 10 + digit.to_digit(10)? as i32);
    if digits.len() <= 4 { digits.chars().try_fold(0, add) } else { None }
}

fn days_in(year: i32, month: i32) -> i32 {
    match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}
