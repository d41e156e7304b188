//! Colours for both themes. The hues follow Okabe and Ito's set, which colour-blind readers can
//! tell apart, darkened or lightened to stand out from the paper.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) enum Ink {
    Paper,
    Grid,
    Muted,
    Text,
    Red,
    Blue,
    Green,
    Orange,
    Purple,
    Sky,
}

impl Ink {
    pub fn rgb(self, dark: bool) -> (u8, u8, u8) {
        let themes: [u32; 2] = match self {
            Self::Paper => [0xffffff, 0x191d24],
            Self::Grid => [0xe6e9ee, 0x2b323d],
            Self::Muted => [0x566070, 0xa5afbe],
            Self::Text => [0x1a2230, 0xe9edf3],
            Self::Red => [0xd1301f, 0xff7360],
            Self::Blue => [0x0a62b8, 0x62b0ff],
            Self::Green => [0x00855f, 0x3fd0a0],
            Self::Orange => [0xb87400, 0xf2b43c],
            Self::Purple => [0xa8488f, 0xe59ad0],
            Self::Sky => [0x2b93c4, 0x9fdcf5],
        };
        let [_, red, green, blue] = themes[usize::from(dark)].to_be_bytes();
        (red, green, blue)
    }
}
