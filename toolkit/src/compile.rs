//! Shaders from GLSL and SPIR-V assembly, by Khronos's tools. Results are kept beside the program, by their source.

use std::process::{self, Command};
use std::{env, fs, thread};

use crate::gpu::Shader;

/// Compiles GLSL for `stage` (`vert`, `frag`, `comp` and so on). Source without a `#version` is version 460.
#[track_caller]
pub fn glsl(stage: &str, source: &str) -> Shader {
    glsl_for("vulkan1.2", stage, source)
}

/// Like [`glsl`] for another target, such as `vulkan1.0` or `vulkan1.3`, which decides the SPIR-V version.
#[track_caller]
pub fn glsl_for(target: &str, stage: &str, source: &str) -> Shader {
    let version = if source.contains("#version") { "" } else { "#version 460\n" };
    run_tool("glslangValidator", &["-V", "--target-env", target, "-S", stage], format!("{version}{source}").as_bytes())
}

/// Like [`glsl`], with the source and its lines as debug information.
#[track_caller]
pub fn glsl_with_lines(stage: &str, source: &str) -> Shader {
    let arguments = ["-V", "-g", "--target-env", "vulkan1.2", "-S", stage];
    run_tool("glslangValidator", &arguments, format!("#version 460\n{source}").as_bytes())
}

/// Assembles SPIR-V of a version such as `1.3`.
#[track_caller]
pub fn assemble(version: &str, source: &str) -> Shader {
    run_tool("spirv-as", &["--target-env", &format!("spv{version}")], source.as_bytes())
}

/// The same shader after `spirv-opt -O`.
#[track_caller]
pub fn optimized(shader: &Shader) -> Shader {
    run_tool("spirv-opt", &["-O", "--scalar-block-layout"], bytemuck::cast_slice(&shader.spirv))
}

#[track_caller]
fn run_tool(tool: &str, arguments: &[&str], source: &[u8]) -> Shader {
    let folder = env::current_exe().unwrap().with_file_name("spirv");
    let kept = folder.join(blake3::hash(format!("{tool} {arguments:?} {source:?}").as_bytes()).to_string());
    if !kept.exists() {
        fs::create_dir_all(&folder).unwrap();
        // Other threads and processes may be at the same shader.
        let scratch = |name| folder.join(format!("{}-{:?}.{name}", process::id(), thread::current().id()));
        let (input, output) = (scratch("source"), scratch("output"));
        fs::write(&input, source).unwrap();
        let result = Command::new(tool).args(arguments).arg(&input).arg("-o").arg(&output).output();
        let result =
            result.unwrap_or_else(|error| panic!("cannot run {tool}, which `cargo xtask test` installs: {error}"));
        fs::remove_file(input).unwrap();
        let messages = [result.stdout, result.stderr].concat();
        let [messages, source] = [&messages, source].map(String::from_utf8_lossy);
        assert!(result.status.success(), "{tool}: {messages}\n{source}");
        fs::rename(output, &kept).unwrap();
    }
    Shader::new(&fs::read(kept).unwrap())
}
