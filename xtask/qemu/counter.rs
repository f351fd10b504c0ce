//! A plugin for QEMU 7 that counts the instructions which generated code executes, and prints that number at the end.
//!
//! It knows generated code from the file that `KILN_PERF_MAP=1` makes the driver write. `cargo xtask instructions`
//! compiles it, as a library of its own.

use std::ffi::{c_int, c_uint, c_void};
use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering};

type Plugin = u64;
/// Straight-line code, which QEMU translates and runs as a unit.
type Block = *mut c_void;

const READS_NO_REGISTERS: c_int = 0;

unsafe extern "C" {
    fn qemu_plugin_register_vcpu_tb_trans_cb(plugin: Plugin, callback: unsafe extern "C" fn(Plugin, Block));
    fn qemu_plugin_register_atexit_cb(plugin: Plugin, callback: extern "C" fn(Plugin, usize), data: usize);
    fn qemu_plugin_register_vcpu_tb_exec_cb(
        block: Block,
        callback: extern "C" fn(c_uint, usize),
        flags: c_int,
        data: usize,
    );
    fn qemu_plugin_tb_vaddr(block: Block) -> u64;
    fn qemu_plugin_tb_n_insns(block: Block) -> usize;
}

static COUNT: AtomicUsize = AtomicUsize::new(0);

#[unsafe(export_name = "qemu_plugin_version")]
static VERSION: c_int = 1;

/// # Safety
///
/// Only QEMU calls it.
#[unsafe(no_mangle)]
unsafe extern "C" fn qemu_plugin_install(plugin: Plugin, _: *const c_void, _: c_int, _: *const c_void) -> c_int {
    // SAFETY: the callbacks have the types that QEMU's interface gives them.
    unsafe {
        qemu_plugin_register_vcpu_tb_trans_cb(plugin, translated);
        qemu_plugin_register_atexit_cb(plugin, report, 0);
    }
    0
}

fn map_path() -> String {
    format!("/tmp/perf-{}.map", std::process::id())
}

fn is_generated(address: u64) -> bool {
    fs::read_to_string(map_path()).unwrap_or_default().lines().any(|line| {
        let mut numbers = line.split(' ').map_while(|word| u64::from_str_radix(word, 16).ok());
        numbers.next().zip(numbers.next()).is_some_and(|(start, bytes)| (start..start + bytes).contains(&address))
    })
}

/// # Safety
///
/// QEMU is translating the block.
unsafe extern "C" fn translated(_: Plugin, block: Block) {
    // SAFETY: the caller's promise.
    unsafe {
        if is_generated(qemu_plugin_tb_vaddr(block)) {
            qemu_plugin_register_vcpu_tb_exec_cb(block, executed, READS_NO_REGISTERS, qemu_plugin_tb_n_insns(block));
        }
    }
}

extern "C" fn executed(_: c_uint, instructions: usize) {
    COUNT.fetch_add(instructions, Ordering::Relaxed);
}

/// A child that the program forks ends here too, with nothing counted.
extern "C" fn report(_: Plugin, _: usize) {
    if fs::remove_file(map_path()).is_ok() {
        println!("{}", COUNT.load(Ordering::Relaxed));
    }
}
