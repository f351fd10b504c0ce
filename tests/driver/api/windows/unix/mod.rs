//! Windows on an X server or a Wayland compositor of the test's own.

/// Calls a C function of a library, with each argument's type after it.
macro_rules! call {
    ($library:expr, $name:ident($($argument:expr => $type:ty),*) -> $result:ty) => {{
        let function = raw!($library.get::<unsafe extern "C" fn($($type),*) -> $result>(stringify!($name).as_bytes()));
        let function = function.unwrap();
        raw!(function($($argument),*))
    }};
}

mod wayland;
mod weston;
mod x11;
mod xvfb;

use std::process::{self, Command, Stdio};
use std::time::Duration;

/// The width and height of a server's screen.
const SCREEN: usize = 640;

/// A process that ends with the test.
struct Running(process::Child);

impl Drop for Running {
    /// A polite signal lets a server remove its socket.
    fn drop(&mut self) {
        rustix::process::kill_process(rustix::process::Pid::from_child(&self.0), rustix::process::Signal::TERM).ok();
        self.0.wait().ok();
    }
}

/// The colour of the logo on vkcube's cube.
fn is_teal(&[red, green, blue]: &[u8; 3]) -> bool {
    green.min(blue) > red.saturating_add(24)
}

/// Runs vkcube until `look` has found two different pictures of its cube.
fn watch_the_cube_spin<T: PartialEq>(vkcube: &mut Command, look: impl Fn() -> Option<T>) {
    vkcube.args(["--c", "5000"]).stdout(Stdio::null());
    let mut vkcube = Running(vkcube.spawn().expect("vkcube, which `cargo xtask test` installs"));
    let mut pictures = Vec::new();
    while pictures.len() < 2 {
        assert_eq!(vkcube.0.try_wait().unwrap(), None, "vkcube ended after {} good pictures", pictures.len());
        pictures.extend(look().filter(|picture| !pictures.contains(picture)));
        std::thread::sleep(Duration::from_millis(10));
    }
}
