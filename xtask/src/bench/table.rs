//! Results as Markdown tables.

use super::Row;
use super::contender::{Contender, Sample};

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

/// The contenders that have a ratio to the peers, by their index.
pub fn challengers(contenders: &[Contender]) -> Vec<usize> {
    let has_peers = contenders.iter().any(|it| it.is_peer);
    (0..contenders.len()).filter(|&i| has_peers && !contenders[i].is_peer).collect()
}

fn cells(title: &str, rows: &[Row], contenders: &[Contender], value: fn(&Sample) -> f64) -> Vec<Vec<String>> {
    let header = [title.to_owned()].into_iter().chain(contenders.iter().map(|it| it.name.clone())).collect();
    let line = |row: &Row| {
        [row.workload.about.clone()].into_iter().chain(row.samples.iter().map(|it| figure(value(it)))).collect()
    };
    [header].into_iter().chain(rows.iter().map(line)).collect()
}

/// Times, how many times faster than the fastest peer each tier is, and the geometric mean of that for throughput.
pub fn times(rows: &[Row], contenders: &[Contender]) -> String {
    let mut table = cells("time in ms", rows, contenders, |sample| sample.milliseconds);
    let counted: Vec<_> = rows.iter().filter(|row| row.workload.group == "throughput").collect();
    let mut means = vec![String::new(); table[0].len()];
    means[0] = format!("geometric mean of the first {}", counted.len());
    let challengers = challengers(contenders);
    for &index in &challengers {
        let ratio = |row: &Row| row.ratio(index, contenders).expect("there is a peer");
        table[0].push(format!("{} speed-up", contenders[index].name));
        table[1..].iter_mut().zip(rows).for_each(|(line, row)| line.push(format!("{:.2}×", ratio(row))));
        means.push(format!(
            "{:.2}×",
            (counted.iter().map(|row| ratio(row).ln()).sum::<f64>() / counted.len() as f64).exp()
        ));
    }
    if counted.len() > 1 && !challengers.is_empty() {
        table.push(means);
    }
    markdown(&table)
}

pub fn memory(rows: &[Row], contenders: &[Contender]) -> String {
    markdown(&cells("peak memory in MB", rows, contenders, |sample| sample.peak_megabytes))
}
