//! The tables of times and of memory.

use super::Row;
use super::contender::{Contender, Sample};
use crate::table::{figure, markdown};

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
