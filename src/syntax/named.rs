//! Enums whose variants go by a name.

/// Declares an enum whose variants have one name in certificates, on the command line and in text.
macro_rules! named {
    ($(#[$doc:meta])* $name:ident { $($(#[$about:meta])* $variant:ident $text:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "prover", derive(schemars::JsonSchema, clap::ValueEnum))]
        #[non_exhaustive]
        pub enum $name {
            $(
                $(#[$about])*
                #[serde(rename = $text)]
                #[cfg_attr(feature = "prover", value(name = $text))]
                $variant,
            )+
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self {
                    $(Self::$variant => $text,)+
                })
            }
        }
    };
}

pub(crate) use named;
