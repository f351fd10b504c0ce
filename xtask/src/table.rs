//! Tables for a terminal, which are Markdown too.

/// The first row is the header. The first column is aligned left, the others right.
pub fn markdown(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max);
    let line = |row: &Vec<String>| {
        let cell = |(i, text): (usize, &String)| match (i, width(i)) {
            (0, width) => format!("| {text:width$} "),
            (_, width) => format!("| {text:>width$} "),
        };
        row.iter().enumerate().map(cell).collect::<String>() + "|\n"
    };
    let rule = (0..rows[0].len()).map(|i| "-".repeat(width(i) - 1) + if i == 0 { "-" } else { ":" }).collect();
    [&rows[0], &rule].into_iter().chain(&rows[1..]).map(line).collect()
}

/// Three significant digits, or more for a whole number.
pub fn figure(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 3.0) as usize)
}
