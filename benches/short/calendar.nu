// Counts the Fridays the 13th of four centuries: functions that are only just hot when the script ends.

fun is_leap(year: int): bool -> year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)

fun days_in(month: int, year: int): int {
    if month == 2 => return 28 + is_leap(year) as int
    if month == 4 or month == 6 or month == 9 or month == 11 => return 30
    return 31
}

fun main() {
    // With Monday as 0, the year 2001 began on day 0.
    weekday := 0
    fridays := 0
    for year in 2001...2400 {
        for month in 1...12 {
            if (weekday + 12) % 7 == 4 => fridays += 1
            weekday = (weekday + days_in(month, year)) % 7
        }
    }
    print fridays
}
