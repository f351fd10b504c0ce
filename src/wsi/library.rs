//! The window systems' client libraries are loaded at run time, so Kiln works where they are absent.

use ash::vk;

use crate::error::Error;

/// Defines `Symbols`, with a field for each symbol of a library. The types must be those of the library's headers.
macro_rules! symbols {
    ($file:literal { $($name:ident: $type:ty,)* }) => {
        struct Symbols {
            $($name: $type,)*
            _library: libloading::Library,
        }

        impl Symbols {
            fn load() -> $crate::error::Result<Self> {
                use $crate::wsi::library::missing;
                // SAFETY: the types are right, and the library lives as long as the pointers into it.
                unsafe {
                    let library = libloading::Library::new($file).map_err(missing)?;
                    $(let $name = *library.get(stringify!($name).as_bytes()).map_err(missing)?;)*
                    Ok(Self { $($name,)* _library: library })
                }
            }
        }
    };
}

pub(super) use symbols;

pub fn missing(error: libloading::Error) -> Error {
    Error::new(vk::Result::ERROR_INITIALIZATION_FAILED, format_args!("cannot load a window library: {error}"))
}
