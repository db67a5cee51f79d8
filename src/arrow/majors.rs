//! A module for each major version of arrow-rs. Only the files of `per_major/` name its types, and
//! they are compiled once for each: they take arrays apart into slices, which all other code reads.

macro_rules! major {
    ($module:ident, $feature:literal, $array:ident, $schema:ident) => {
        #[doc = concat!("The functions for the arrays of the feature `", $feature, "`.")]
        #[cfg(feature = $feature)]
        #[allow(clippy::duplicate_mod, reason = "each copy has its own arrow-rs")]
        #[path = "per_major"]
        pub mod $module {
            use {::$array as arrow_array, ::$schema as arrow_schema};

            /// Opens an example, in which `arrow` and `arrow_array` are those of this major.
            macro_rules! example {
                () => {
                    concat!(
                        "```\n# use ::",
                        stringify!($array),
                        " as arrow_array;\n",
                        "# use widehash::arrow::",
                        stringify!($module),
                        " as arrow;"
                    )
                };
            }

            mod error;
            mod fingerprint;
            mod functions;
            #[cfg(feature = "rayon")]
            mod parallel;
            mod primitive;
            mod read;

            pub use self::error::Error;
            pub use self::fingerprint::*;
            pub use self::functions::*;
            #[cfg(feature = "rayon")]
            pub use self::parallel::*;
            pub use crate::arrow::partition::partition_of;
            pub use crate::cell::leaf::NULL_HASH;
        }
    };
}

major!(v57, "arrow-57", arrow_array_57, arrow_schema_57);
major!(v58, "arrow-58", arrow_array_58, arrow_schema_58);
major!(v59, "arrow-59", arrow_array_59, arrow_schema_59);
major!(v60, "arrow-60", arrow_array, arrow_schema);
