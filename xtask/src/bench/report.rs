//! The tables of times and of memory.

use super::contender::Contender;
use crate::table::{figure, markdown};

/// The best samples of one workload or program, in the order of the contenders.
pub struct Row<S> {
    pub about: String,
    pub counts_in_mean: bool,
    pub samples: Vec<S>,
}

/// One of the figures of a sample, which gets a table.
pub struct Measure<S> {
    pub title: &'static str,
    value: fn(&S) -> f64,
    has_speed_ups: bool,
}

impl<S> Measure<S> {
    pub const fn time(title: &'static str, value: fn(&S) -> f64) -> Self {
        Self { title, value, has_speed_ups: true }
    }

    pub const fn memory(value: fn(&S) -> f64) -> Self {
        Self { title: "peak memory in MB", value, has_speed_ups: false }
    }

    /// How many times faster than the fastest peer a challenger is.
    pub fn speed_up(&self, row: &Row<S>, challenger: usize, contenders: &[Contender]) -> f64 {
        let peers = row.samples.iter().zip(contenders).filter(|(_, it)| it.is_peer);
        let fastest = peers.map(|(sample, _)| (self.value)(sample)).fold(f64::INFINITY, f64::min);
        fastest / (self.value)(&row.samples[challenger])
    }

    /// Each contender's figures. Times also get each tier's speed-ups, and the geometric mean of those that count.
    pub fn table(&self, rows: &[Row<S>], contenders: &[Contender]) -> String {
        let header = [self.title.to_owned()].into_iter().chain(contenders.iter().map(|it| it.name.clone())).collect();
        let line = |row: &Row<S>| {
            [row.about.clone()].into_iter().chain(row.samples.iter().map(|it| figure((self.value)(it)))).collect()
        };
        let mut table: Vec<Vec<String>> = [header].into_iter().chain(rows.iter().map(line)).collect();

        let counted: Vec<_> = rows.iter().filter(|row| row.counts_in_mean).collect();
        let mut means = vec![String::new(); table[0].len()];
        means[0] = format!("geometric mean of the first {}", counted.len());
        let challengers = if self.has_speed_ups { challengers(contenders) } else { vec![] };
        for &index in &challengers {
            let speed_up = |row: &Row<S>| self.speed_up(row, index, contenders);
            table[0].push(format!("{} speed-up", contenders[index].name));
            table[1..].iter_mut().zip(rows).for_each(|(line, row)| line.push(format!("{:.2}×", speed_up(row))));
            means.push(format!("{:.2}×", geometric_mean(&Vec::from_iter(counted.iter().map(|row| speed_up(row))))));
        }
        if counted.len() > 1 && !challengers.is_empty() {
            table.push(means);
        }
        markdown(&table)
    }
}

/// The contenders that have a ratio to the peers, by their index.
pub fn challengers(contenders: &[Contender]) -> Vec<usize> {
    let has_peers = contenders.iter().any(|it| it.is_peer);
    (0..contenders.len()).filter(|&i| has_peers && !contenders[i].is_peer).collect()
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}
