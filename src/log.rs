//! Messages, to stderr and to the application's debug messengers.

use std::fmt::Display;
use std::io::Write;
use std::sync::Arc;

/// What `KILN_LOG` can turn on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// Instances and devices, with the settings in force.
    Device,
    /// Where each pipeline's code came from.
    Pipeline,
    Cache,
    Ir,
    Asm,
}

impl Topic {
    pub const ALL: [Self; 5] = [Self::Device, Self::Pipeline, Self::Cache, Self::Ir, Self::Asm];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Device => "device",
            Self::Pipeline => "pipeline",
            Self::Cache => "cache",
            Self::Ir => "ir",
            Self::Asm => "asm",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Error,
    Warning,
    Info(Topic),
}

impl Kind {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Info(topic) => topic.name(),
        }
    }
}

pub trait Listener: Send + Sync {
    fn hear(&self, kind: Kind, message: &str);
}

/// An instance's log. The default has errors and warnings only, on stderr.
#[derive(Clone, Default)]
pub struct Log(Arc<Shared>);

#[derive(Default)]
struct Shared {
    topics: Vec<Topic>,
    listener: Option<Arc<dyn Listener>>,
}

impl Log {
    pub fn new(topics: &[Topic], listener: Arc<dyn Listener>) -> Self {
        Self(Arc::new(Shared { topics: topics.to_vec(), listener: Some(listener) }))
    }

    pub fn is_on(&self, topic: Topic) -> bool {
        self.0.topics.contains(&topic)
    }

    pub fn error(&self, message: impl Display) {
        self.write(Kind::Error, &message);
    }

    pub fn warn(&self, message: impl Display) {
        self.write(Kind::Warning, &message);
    }

    /// Costs nothing while the topic is off, if the message comes from `format_args!`.
    pub fn info(&self, topic: Topic, message: impl Display) {
        if self.is_on(topic) {
            self.write(Kind::Info(topic), &message);
        }
    }

    fn write(&self, kind: Kind, message: &dyn Display) {
        let message = printable(&message.to_string());
        // One write keeps the lines of several threads apart. A closed stderr is no reason to fail.
        std::io::stderr().write_all(format!("kiln: {}: {message}\n", kind.name()).as_bytes()).ok();
        if let Some(listener) = &self.0.listener {
            listener.hear(kind, &message);
        }
    }
}

/// Messages quote names from shaders and files, which must not steer a terminal.
fn printable(message: &str) -> String {
    let mut text = String::with_capacity(message.len());
    for character in message.chars() {
        if character.is_control() && !matches!(character, '\n' | '\t') {
            text.extend(character.escape_default());
        } else {
            text.push(character);
        }
    }
    text
}

#[test]
fn control_characters_are_spelled_out() {
    assert_eq!(printable("a\x1b[2J\0\nb"), "a\\u{1b}[2J\\u{0}\nb");
}
