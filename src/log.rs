//! Messages, to stderr and to the application's debug messengers.
//!
//! Vulkan lets a messenger be called only from within a command, on that command's thread. So what the driver's own
//! threads say goes to stderr at once, and waits in a backlog until a command delivers it to the messengers.

use std::fmt::Display;
use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;

use crate::threads;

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
    backlog: Mutex<Vec<(Kind, String)>>,
    /// Spares each command the lock.
    has_backlog: AtomicBool,
}

impl Log {
    pub fn new(topics: &[Topic], listener: Arc<dyn Listener>) -> Self {
        Self(Arc::new(Shared { topics: topics.to_vec(), listener: Some(listener), ..Shared::default() }))
    }

    /// The same log with a backlog of its own, for threads that work for one command. That command delivers it.
    pub fn for_one_command(&self) -> Self {
        Self(Arc::new(Shared { topics: self.0.topics.clone(), listener: self.0.listener.clone(), ..Shared::default() }))
    }

    /// Gives the messengers what the driver's threads have said. Only for the application's threads.
    #[inline]
    pub fn deliver_backlog(&self) {
        if self.0.has_backlog.load(Ordering::Relaxed) {
            let mut backlog = self.0.backlog.lock();
            self.0.has_backlog.store(false, Ordering::Relaxed);
            let messages = std::mem::take(&mut *backlog);
            drop(backlog);
            messages.into_iter().for_each(|(kind, message)| self.tell_listener(kind, message));
        }
    }

    pub fn is_on(&self, topic: Topic) -> bool {
        self.0.topics.contains(&topic)
    }

    /// Like a warning, it is shown whatever `KILN_LOG` says, with its control characters spelled out.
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
        self.tell_listener(kind, message);
    }

    fn tell_listener(&self, kind: Kind, message: String) {
        match &self.0.listener {
            Some(_) if threads::is_drivers_own() => {
                let mut backlog = self.0.backlog.lock();
                backlog.push((kind, message));
                self.0.has_backlog.store(true, Ordering::Relaxed);
            }
            Some(listener) => listener.hear(kind, &message),
            None => {}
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
