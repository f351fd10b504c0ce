//! Windows on x86-64: MinGW's linker, Wine, and what the tests miss under Wine.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::{Tools, folder};
use crate::process;

const PACKAGES: [&str; 7] =
    ["gcc-mingw-w64-x86-64-win32", "wine", "wine64", "xvfb", "xauth", "glslang-tools", "spirv-tools"];
/// The Linux programs that tests start.
const SHADER_TOOLS: [&str; 3] = ["glslangValidator", "spirv-as", "spirv-opt"];
const COMPILER: &str = "x86_64-w64-mingw32-gcc";

pub(super) fn install() -> Result<Tools> {
    process::install_on_system(&PACKAGES)?;
    let (sources, programs) = (crate::workspace().join("xtask/src/cross/wine"), folder().join("wine-programs"));
    fs::create_dir_all(&programs)?;
    compile(&sources.join("random.c"), "-shared", &programs.join("bcryptprimitives.dll"))?;
    for tool in SHADER_TOOLS {
        compile(&sources.join("launcher.c"), &format!("-DTOOL={tool:?}"), &programs.join(tool).with_extension("exe"))?;
    }
    Ok(Tools {
        triple: "x86_64-pc-windows-gnu",
        linker: COMPILER,
        runner: concat!(env!("CARGO_MANIFEST_DIR"), "/src/cross/wine/run"),
        environment: vec![
            ("WINEPREFIX", folder().join("wine-home").into()),
            ("WINEPATH", programs.into()),
            // Otherwise the snapshot tests would ask a Cargo that Wine cannot wait for.
            ("INSTA_WORKSPACE_ROOT", crate::workspace().into()),
            ("WINEDEBUG", "-all".into()),
            // No offers to download .NET and a browser, and no entries in the user's menus.
            ("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=".into()),
        ],
    })
}

fn compile(source: &Path, option: &str, output: &Path) -> Result<()> {
    if output.metadata().and_then(|it| it.modified()).ok() > Some(source.metadata()?.modified()?) {
        return Ok(());
    }
    process::run(Command::new(COMPILER).arg(option).arg(source).arg("-o").arg(output))
}
