//! The list of programs.

use super::{Preparation, Program, Timing};

pub const PROGRAMS: &[Program] = &[
    godot("godot-lit", "Godot Forward+, lit with shadows", &[]),
    godot("godot-effects", "the same with screen-space effects", &["effects"]),
    Program {
        name: "blender",
        about: "Blender, an EEVEE render",
        packages: &["blender"],
        preparation: Preparation::Nothing,
        script: "blender/run.sh",
        arguments: &[],
        timing: Timing::Frames(3),
    },
    Program {
        name: "threejs",
        about: "three.js in Chromium, through ANGLE",
        packages: &["chromium"],
        preparation: Preparation::NpmPackage("three@0.188.0"),
        script: "threejs/run.sh",
        arguments: &[],
        timing: Timing::Frames(6),
    },
    Program {
        name: "vkmark",
        about: "vkmark, six scenes",
        packages: &["vkmark"],
        preparation: Preparation::Nothing,
        script: "vkmark/run.sh",
        arguments: &[],
        timing: Timing::Script("vkmark/time.sh"),
    },
    Program {
        name: "glmark2-scenes",
        about: "glmark2 through Zink, eight scenes",
        packages: &["glmark2-x11", "libgl1-mesa-dri"],
        preparation: Preparation::Nothing,
        script: "glmark2/run.sh",
        arguments: &[],
        timing: Timing::Script("glmark2/time.sh"),
    },
    ffmpeg(
        "ffmpeg-libplacebo",
        "FFmpeg libplacebo, 720p to 1080p",
        &["libplacebo=w=1920:h=1080:upscaler=ewa_lanczos:deband=true"],
    ),
    ffmpeg("ffmpeg-nlmeans", "FFmpeg nlmeans_vulkan", &["nlmeans_vulkan=s=8:p=3:r=5"]),
    ffmpeg("ffmpeg-gblur", "FFmpeg gblur_vulkan", &["gblur_vulkan=sigma=3"]),
    llama("llama-prompt", "llama.cpp Q4_K_M, a token of a prompt", &["prompt"]),
    llama("llama-generate", "llama.cpp Q4_K_M, a generated token", &["generate"]),
    Program {
        name: "glmark2-validate",
        about: "glmark2's own checks, through Zink",
        packages: &["glmark2-x11", "libgl1-mesa-dri"],
        preparation: Preparation::Nothing,
        script: "glmark2/validate.sh",
        arguments: &[],
        timing: Timing::Untimed,
    },
    Program {
        name: "ffmpeg-formats",
        about: "FFmpeg with packed 4:2:2 frames, and frames of odd size",
        packages: &["ffmpeg"],
        preparation: Preparation::Nothing,
        script: "ffmpeg/formats.sh",
        arguments: &[],
        timing: Timing::Untimed,
    },
    Program {
        name: "sdl",
        about: "SDL 3's GPU API",
        packages: &["libsdl3-dev", "gcc", "libc6-dev", "glslang-tools"],
        preparation: Preparation::Script("sdl/prepare.sh"),
        script: "sdl/run.sh",
        arguments: &[],
        timing: Timing::Untimed,
    },
    Program {
        name: "dxvk",
        about: "Direct3D 11 through DXVK",
        packages: &["libdxvk-native-dev", "libsdl3-dev", "g++", "vkd3d-compiler"],
        preparation: Preparation::Script("dxvk/prepare.sh"),
        script: "dxvk/run.sh",
        arguments: &[],
        timing: Timing::Untimed,
    },
    Program {
        name: "gtk",
        about: "GTK 4's Vulkan renderer",
        packages: &["libgtk-4-bin", "fonts-dejavu-core"],
        preparation: Preparation::Nothing,
        script: "gtk/run.sh",
        arguments: &[],
        timing: Timing::Untimed,
    },
    Program {
        name: "mpv",
        about: "mpv, a frame of video",
        packages: &["mpv"],
        preparation: Preparation::Nothing,
        script: "mpv/run.sh",
        arguments: &[],
        timing: Timing::Untimed,
    },
    Program {
        name: "vkd3d",
        about: "vkd3d's Direct3D 12 triangle",
        packages: &["vkd3d-demos"],
        preparation: Preparation::Nothing,
        script: "vkd3d/run.sh",
        arguments: &[],
        timing: Timing::Untimed,
    },
];

const fn godot(name: &'static str, about: &'static str, arguments: &'static [&'static str]) -> Program {
    Program {
        name,
        about,
        packages: &["godot"],
        preparation: Preparation::Nothing,
        script: "godot/run.sh",
        arguments,
        timing: Timing::Frames(6),
    }
}

const fn ffmpeg(name: &'static str, about: &'static str, filter: &'static [&'static str]) -> Program {
    Program {
        name,
        about,
        packages: &["ffmpeg"],
        preparation: Preparation::Nothing,
        script: "ffmpeg/run.sh",
        arguments: filter,
        timing: Timing::Frames(4),
    }
}

const fn llama(name: &'static str, about: &'static str, arguments: &'static [&'static str]) -> Program {
    Program {
        name,
        about,
        packages: &["llama.cpp-tools", "llama.cpp-examples", "libggml0-backend-vulkan", "python3-gguf"],
        preparation: Preparation::Script("llama/prepare.sh"),
        script: "llama/run.sh",
        arguments,
        timing: Timing::Script("llama/time.sh"),
    }
}
