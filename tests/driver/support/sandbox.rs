//! Makes system calls fail, in the calling thread and in those that it starts.
#![allow(unsafe_code)]

use libc::{BPF_ABS, BPF_JEQ, BPF_JGT, BPF_JMP, BPF_JSET, BPF_LD, BPF_RET, BPF_W};

/// Makes `mprotect` with `PROT_EXEC` fail, as a strict sandbox would.
pub fn forbid_executable_memory() {
    refuse(libc::SYS_mprotect, (2, BPF_JSET, libc::PROT_EXEC as u32), libc::EACCES);
}

/// Makes every write find the disk full, except those to the standard streams.
pub fn fill_the_disk() {
    refuse(libc::SYS_write, (0, BPF_JGT, libc::STDERR_FILENO as u32), libc::ENOSPC);
}

/// Has `call` fail with `error` if the argument with the given index passes the comparison with the value.
fn refuse(call: libc::c_long, (argument, comparison, value): (u32, u32, u32), error: i32) {
    let instruction =
        |code: u32, k, skipped_if_false| libc::sock_filter { code: code as u16, jt: 0, jf: skipped_if_false, k };
    let load = |offset: usize| instruction(BPF_LD | BPF_W | BPF_ABS, offset as u32, 0);
    let mut filter = [
        load(std::mem::offset_of!(libc::seccomp_data, nr)),
        instruction(BPF_JMP | BPF_JEQ, call as u32, 3),
        load(std::mem::offset_of!(libc::seccomp_data, args) + 8 * argument as usize),
        instruction(BPF_JMP | comparison, value, 1),
        instruction(BPF_RET, libc::SECCOMP_RET_ERRNO | error as u32, 0),
        instruction(BPF_RET, libc::SECCOMP_RET_ALLOW, 0),
    ];
    let program = libc::sock_fprog { len: filter.len() as u16, filter: filter.as_mut_ptr() };
    // SAFETY: the program outlives the call, which copies it.
    unsafe {
        assert_eq!(libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1u64, 0u64, 0u64, 0u64), 0);
        assert_eq!(libc::prctl(libc::PR_SET_SECCOMP, u64::from(libc::SECCOMP_MODE_FILTER), &raw const program), 0);
    }
}
