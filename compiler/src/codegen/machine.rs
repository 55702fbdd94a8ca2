//! Cranelift's settings for a target.

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};

use super::{Architecture, Error, Options};

pub fn configure(options: &Options) -> Result<OwnedTargetIsa, Error> {
    // The system in the triple only selects ELF and the C convention, which bare metal shares.
    let (name, baseline): (_, &[_]) = match options.architecture {
        Architecture::X86_64 => ("x86_64", &["x86-64-v2"]),
        Architecture::Aarch64 => ("aarch64", &[]),
        // Here Cranelift compiles nothing, and only keeps the declarations.
        Architecture::CortexM4 | Architecture::Riscv32 => ("aarch64", &[]),
        Architecture::Riscv64 => ("riscv64", &["has_zca", "has_zcd"]),
    };
    let triple = format!("{name}-unknown-linux-gnu");
    let mut target = isa::lookup_by_name(&triple).map_err(Error::internal)?;
    for feature in baseline {
        target.enable(feature).map_err(Error::internal)?;
    }
    if options.native_cpu {
        if name != std::env::consts::ARCH {
            let message = format!("`--cpu native` means this machine's processor, not an {name}");
            return Err(Error(message));
        }
        cranelift_native::infer_native_flags(&mut target).map_err(Error::internal)?;
    }
    let verify = cfg!(debug_assertions).to_string();
    let mut flags = settings::builder();
    for (setting, value) in [
        ("opt_level", if options.optimise { "speed" } else { "none" }),
        ("enable_verifier", &verify),
        ("unwind_info", "false"),
        ("preserve_frame_pointers", "true"),
        ("use_colocated_libcalls", "true"),
    ] {
        flags.set(setting, value).map_err(Error::internal)?;
    }
    let flags = settings::Flags::new(flags);
    target.finish(flags).map_err(Error::internal)
}
