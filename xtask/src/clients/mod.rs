//! `cargo xtask clients`: runs real programs on Kiln, unmodified, and reports which of them work.
//!
//! A client must succeed, name Kiln as its device and draw no complaint from the validation layer. If it prints a
//! picture, as `pixels=` and hexadecimal RGBA, that must match the one that it draws on a peer.
//!
//! The clients in this file come from the system's Debian and from PyPI. Those of Debian unstable are in
//! [`crate::programs`].

mod install;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};

use self::install::Needs;
use crate::driver::{self, Driver};
use crate::process::excerpt;
use crate::programs::{self, LAVAPIPE, PROGRAMS, Program, Runner, Tree};
use crate::{compare, table};

#[derive(clap::Args)]
pub struct Arguments {
    /// The clients to run, or `unstable` for all those from Debian unstable [default: all]
    names: Vec<String>,
    #[command(flatten)]
    driver: Driver,
    #[command(flatten)]
    tree: Tree,
    /// The driver whose pictures count as right [default: SwiftShader, and for Debian unstable its lavapipe]
    #[arg(long, value_name = "MANIFEST")]
    peer: Option<PathBuf>,
}

struct Client {
    name: &'static str,
    needs: Needs,
    /// For `sh`, in an empty folder. `$PYTHON` has the packages, and `$SCRIPTS` is the folder of this file.
    script: &'static str,
}

const CLIENTS: [Client; 10] = [
    Client { name: "vulkaninfo", needs: Needs::debian(&["vulkan-tools"]), script: "vulkaninfo" },
    Client {
        name: "vkcube",
        needs: Needs::debian(&["vulkan-tools", "xvfb", "xauth"]),
        script: "xvfb-run -a vkcube --c 30",
    },
    Client {
        name: "validation",
        needs: Needs::debian(&["vulkan-tools", "xvfb", "xauth", "vulkan-validationlayers"]),
        script: "export VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation; xvfb-run -a sh -ec 'vulkaninfo; vkcube --c 30'",
    },
    Client { name: "wgpu", needs: Needs::python(&["wgpu", "numpy"]), script: r#""$PYTHON" "$SCRIPTS/on_wgpu.py""# },
    Client { name: "pygfx", needs: Needs::python(&["pygfx"]), script: r#""$PYTHON" "$SCRIPTS/on_pygfx.py""# },
    // With Kiln's own cache off, the second run must get its pipeline from the binaries that slangpy saved.
    Client {
        name: "slangpy",
        needs: Needs::python(&["slangpy"]),
        script: r#"export KILN_CACHE_SIZE=0 KILN_LOG=pipeline
            for log in first second; do "$PYTHON" "$SCRIPTS/on_slangpy.py" >$log 2>&1 || { cat $log; exit 1; }; done
            cat first second
            grep -q 'compiled in' first
            grep -q 'from a pipeline binary' second
            ! grep 'compiled in' second"#,
    },
    Client {
        name: "slang-derivatives",
        needs: Needs::python(&["slangpy"]),
        script: r#""$PYTHON" "$SCRIPTS/on_slang_derivatives.py""#,
    },
    Client { name: RAYS, needs: Needs::python(&["slangpy"]), script: r#""$PYTHON" "$SCRIPTS/on_slang_rays.py""# },
    // The other six of glmark2's scenes have no reference values.
    Client {
        name: "zink",
        needs: Needs::debian(&["libgl1-mesa-dri", "mesa-utils", "glmark2-x11", "xvfb", "xauth"]),
        script: r#"export LIBGL_ALWAYS_SOFTWARE=1 MESA_LOADER_DRIVER_OVERRIDE=zink GALLIUM_DRIVER=zink
            xvfb-run -a -s '-screen 0 1280x1024x24' sh -ec 'glxinfo -B; glmark2 --validate --off-screen' | tee log
            grep -q 'core profile version string: 4.6' log
            [ "$(grep -c 'Validation: Success' log)" -ge 27 ]
            ! grep 'Validation: Failure' log"#,
    },
    // Chromium does not start as root with its sandbox on. The page is local, so no name is resolved.
    Client {
        name: "webgl",
        needs: Needs::debian(&["chromium"]),
        script: r#"chromium --headless $([ "$(id -u)" != 0 ] || echo --no-sandbox) --user-data-dir=profile \
            --no-first-run --disable-background-networking --disable-component-update --disable-sync --disable-quic \
            --host-resolver-rules='MAP * ~NOTFOUND' \
            --use-angle=vulkan --use-gl=angle --ignore-gpu-blocklist --enable-gpu --disable-vulkan-surface \
            --dump-dom "file://$SCRIPTS/webgl.html""#,
    },
];

/// SwiftShader cannot run this one, so it must be named.
const RAYS: &str = "slang-rays";
/// The name that selects all of [`PROGRAMS`].
const UNSTABLE: &str = "unstable";

/// Effects that build on the frame before show only in the second.
const FRAMES: u32 = 2;

pub fn run(arguments: Arguments) -> Result<()> {
    let selects = |name: &str, program: &Program| name == UNSTABLE || program.answers_to(name);
    let known = |name: &str| CLIENTS.iter().any(|it| it.name == name) || PROGRAMS.iter().any(|it| selects(name, it));
    if let Some(unknown) = arguments.names.iter().find(|name| !known(name)) {
        let names: Vec<_> = CLIENTS.iter().map(|it| it.name).chain(PROGRAMS.iter().map(|it| it.name)).collect();
        bail!("there is no client {unknown}, only {}", names.join(", "));
    }
    let Arguments { names, driver, tree, peer } = &arguments;
    let manifest = driver.manifest()?;
    let mut rows = vec![["client", "result", "seconds"].map(String::from).to_vec()];
    let mut failures = 0;
    let mut record = |name: &str, check: &dyn Fn() -> Result<&'static str>| {
        let start = Instant::now();
        let result = check().unwrap_or_else(|error| {
            eprintln!("{name}: {error:#}");
            failures += 1;
            "FAILS"
        });
        rows.push(vec![name.into(), result.into(), table::figure(start.elapsed().as_secs_f64())]);
    };
    for client in
        CLIENTS.iter().filter(|it| names.is_empty() && it.name != RAYS || names.iter().any(|name| name == it.name))
    {
        client.needs.install()?;
        record(client.name, &|| client.check(&manifest, peer.as_deref()));
    }
    for program in PROGRAMS.iter().filter(|it| names.is_empty() || names.iter().any(|name| selects(name, it))) {
        program.install(tree)?;
        record(program.name, &|| check_program(program, tree, &manifest, peer.as_deref()));
    }
    print!("{}", table::markdown(&rows));
    ensure!(failures == 0, "{failures} clients fail");
    Ok(())
}

fn check_program(program: &Program, tree: &Tree, manifest: &Path, peer: Option<&Path>) -> Result<&'static str> {
    let on_kiln = Runner::new(program, tree, "Kiln", manifest)?;
    ensure!(on_kiln.device == "Kiln", "it would run on {}, not on Kiln", on_kiln.device);
    on_kiln.draw(FRAMES)?;
    let on_peer = match peer {
        Some(peer) => Runner::new(program, tree, "peer", &peer.canonicalize()?)?,
        None => Runner::new(program, tree, "lavapipe", Path::new(LAVAPIPE))?,
    };
    on_peer.draw(FRAMES)?;
    programs::compare(&on_kiln.results(), &on_peer.results())?;
    Ok("agrees with the peer")
}

impl Client {
    fn check(&self, manifest: &Path, peer: Option<&Path>) -> Result<&'static str> {
        let output = self.output(manifest)?;
        ensure!(output.contains("Kiln"), "it did not run on Kiln:\n{}", excerpt(&output));
        let complaint = output.lines().find(|line| line.contains("Validation Error"));
        ensure!(complaint.is_none(), "{}", complaint.unwrap_or_default());
        let Some(drawn) = picture(&output) else { return Ok("works") };

        let peer = match peer {
            Some(peer) => peer.canonicalize()?,
            None => {
                // ANGLE refuses WebGL 2 on lavapipe.
                Needs::debian(&["chromium-common"]).install()?;
                driver::SWIFTSHADER.into()
            }
        };
        let expected = picture(&self.output(&peer).context("on the peer")?).context("it drew nothing on the peer")?;
        compare::pixels(&drawn, &expected)?;
        Ok("draws as on the peer")
    }

    fn output(&self, manifest: &Path) -> Result<String> {
        let folder = tempfile::tempdir()?;
        let output = driver::select(&mut Command::new("timeout"), manifest)
            .args(["300", "sh", "-ec", self.script])
            .current_dir(folder.path())
            .env("XDG_CACHE_HOME", folder.path())
            .env("PYTHON", install::python())
            .env("SCRIPTS", crate::workspace().join("xtask/src/clients"))
            // wgpu-py hides a driver whose conformance version is 0, and reads no variable that overrides this.
            .env("KILN_CONFORMANCE_VERSION", if self.needs.python.is_empty() { "" } else { "1.3.0.0" })
            .stdin(Stdio::null())
            .output()?;
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        ensure!(output.status.success(), "it ended with {}:\n{}", output.status, excerpt(&text));
        Ok(text)
    }
}

fn picture(output: &str) -> Option<Vec<u8>> {
    let digits = output.lines().find_map(|line| line.strip_prefix("pixels="))?;
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok()).collect()
}
