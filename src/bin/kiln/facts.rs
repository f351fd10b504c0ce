//! What a subcommand found, printed for people or for scripts.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::Value;

#[derive(Clone, Copy, clap::Args)]
pub struct Style {
    /// Print JSON
    #[arg(long, global = true)]
    pub json: bool,
}

/// Named values in order, each with its text for people.
#[derive(Default)]
pub struct Facts(Vec<(&'static str, Value, String)>);

impl Facts {
    pub fn with(self, name: &'static str, value: impl Into<Value>) -> Self {
        let value = value.into();
        let text = describe(&value);
        self.with_text(name, value, text)
    }

    pub fn with_bytes(self, name: &'static str, bytes: u64) -> Self {
        self.with_text(name, bytes, describe_bytes(bytes))
    }

    /// For text that is safe to print as it is.
    pub fn with_text(mut self, name: &'static str, value: impl Into<Value>, text: String) -> Self {
        self.0.push((name, value.into(), text));
        self
    }

    pub fn print(&self, style: Style) -> io::Result<()> {
        if style.json {
            return print_json(self);
        }
        let width = self.0.iter().map(|(name, ..)| name.len()).max().unwrap_or(0);
        let mut out = io::stdout().lock();
        for (name, _, text) in &self.0 {
            let text = text.trim_end().replace('\n', &format!("\n{:width$}  ", ""));
            writeln!(out, "{:width$}  {text}", name.replace('_', " "))?;
        }
        Ok(())
    }
}

impl Serialize for Facts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value, _)| (name, value)))
    }
}

pub fn print_json(value: &impl Serialize) -> io::Result<()> {
    writeln!(io::stdout(), "{}", serde_json::to_string_pretty(value)?)
}

fn describe(value: &Value) -> String {
    // Names from shaders and files must not steer the terminal.
    let printable = |text: &str| {
        text.chars().map(|it| if it.is_control() { it.escape_default().to_string() } else { it.into() }).collect()
    };
    match value {
        Value::Null => "none".to_owned(),
        Value::Array(items) if items.is_empty() => "none".to_owned(),
        Value::Array(items) => items.iter().map(describe).collect::<Vec<_>>().join("\n"),
        Value::String(text) => printable(text),
        _ => printable(&value.to_string()),
    }
}

fn describe_bytes(bytes: u64) -> String {
    let unit = [(40, "TiB"), (30, "GiB"), (20, "MiB"), (10, "KiB")].into_iter().find(|(shift, _)| bytes >> shift > 0);
    unit.map_or(format!("{bytes} B"), |(shift, name)| format!("{:.1} {name}", bytes as f64 / (1u64 << shift) as f64))
}
