//! Outcomes: counting, storing and comparing them.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Pass,
    Warning,
    NotSupported,
    Fail,
    Crash,
    Timeout,
    Missing,
}

impl Status {
    const ALL: [Self; 7] =
        [Self::Pass, Self::Warning, Self::NotSupported, Self::Fail, Self::Crash, Self::Timeout, Self::Missing];

    fn parse(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|status| status.to_string() == word)
    }

    /// The status for one of the words in which the suite gives a verdict.
    pub fn of_suite(word: &str) -> Option<Self> {
        match word {
            "QualityWarning" | "CompatibilityWarning" | "CapabilityWarning" | "Waiver" => Some(Self::Warning),
            "ResourceError" | "InternalError" | "DeviceLost" | "Pending" => Some(Self::Fail),
            _ => Self::parse(word),
        }
    }

    fn is_pass(self) -> bool {
        matches!(self, Self::Pass | Self::Warning)
    }

    pub fn is_failure(self) -> bool {
        !self.is_pass() && self != Self::NotSupported
    }
}

impl Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&format!("{self:?}"))
    }
}

#[derive(Clone)]
pub struct Outcome {
    pub status: Status,
    pub reason: String,
}

pub type Results = BTreeMap<String, Outcome>;

/// Writes every outcome, and the names of the failures as a list that can be run again.
pub fn write(results: &Results, folder: &Path) -> Result<()> {
    let rows = results.iter().map(|(name, Outcome { status, reason })| format!("{name}\t{status}\t{reason}\n"));
    fs::write(folder.join("results.tsv"), rows.collect::<String>())?;
    let failures = regressions(results, None).into_iter().flat_map(|name| [name, "\n"]);
    Ok(fs::write(folder.join("failures.txt"), failures.collect::<String>())?)
}

pub fn read(path: &Path) -> Result<Results> {
    let parse = |row: &str| {
        let mut fields = row.splitn(3, '\t');
        let (name, status) = (fields.next()?, Status::parse(fields.next()?)?);
        Some((name.to_owned(), Outcome { status, reason: fields.next().unwrap_or_default().to_owned() }))
    };
    let text = fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    text.lines().map(|row| parse(row).with_context(|| format!("{}: not a result: {row}", path.display()))).collect()
}

/// The cases that fail, unless they failed in the baseline too, and those that passed there and do not now.
pub fn regressions<'a>(results: &'a Results, baseline: Option<&Results>) -> Vec<&'a str> {
    let worse = |name: &str, now: Status| match baseline.and_then(|baseline| baseline.get(name)) {
        Some(before) if before.status.is_pass() => !now.is_pass(),
        Some(before) if before.status.is_failure() => false,
        _ => now.is_failure(),
    };
    results.iter().filter(|(name, outcome)| worse(name, outcome.status)).map(|(name, _)| name.as_str()).collect()
}

pub fn fixes(results: &Results, baseline: &Results) -> usize {
    let passed = results.iter().filter(|(_, outcome)| outcome.status.is_pass());
    passed.filter(|(name, _)| baseline.get(*name).is_some_and(|before| !before.status.is_pass())).count()
}

/// The count of each status by group, where a group is `depth` parts of the name after the package.
pub fn table(results: &Results, depth: usize) -> String {
    let mut groups = BTreeMap::<String, Vec<Status>>::new();
    for (name, outcome) in results {
        let group: Vec<_> = name.split('.').skip(1).take(depth).collect();
        groups.entry(group.join(".")).or_default().push(outcome.status);
    }
    let all = ("all".to_owned(), groups.values().flatten().copied().collect());
    let width = groups.keys().map(String::len).fold("group".len(), usize::max);
    let row = |label: &str, cell: &dyn Fn(Status) -> String, last: &str| {
        let cells = Status::ALL.map(|status| format!("  {:>1$}", cell(status), status.to_string().len().max(5)));
        format!("{label:width$}{}  {last:>7}\n", cells.concat())
    };
    let mut table = row("group", &|status| status.to_string(), "passed");
    for (group, statuses) in groups.into_iter().chain([all]) {
        let passed = 100.0 * statuses.iter().filter(|status| status.is_pass()).count() as f64 / statuses.len() as f64;
        let count = |wanted| statuses.iter().filter(|&&status| status == wanted).count().to_string();
        table += &row(&group, &count, &format!("{passed:.2}%"));
    }
    table
}

#[cfg(test)]
mod tests {
    use super::Status::*;
    use super::*;

    fn results(statuses: [Status; 5]) -> Results {
        let names = ["a", "b", "c", "d", "e"].map(String::from);
        names.into_iter().zip(statuses.map(|status| Outcome { status, reason: String::new() })).collect()
    }

    #[test]
    fn a_baseline_excuses_old_failures_and_no_lost_pass() {
        let folder = tempfile::tempdir().unwrap();
        write(&results([Fail, Pass, NotSupported, Crash, Pass]), folder.path()).unwrap();
        let baseline = read(&folder.path().join("results.tsv")).unwrap();
        let now = results([Crash, NotSupported, Fail, Pass, Warning]);
        assert_eq!(regressions(&now, None), ["a", "c"]);
        assert_eq!(regressions(&now, Some(&baseline)), ["b", "c"]);
        assert_eq!(fixes(&now, &baseline), 1);
    }
}
