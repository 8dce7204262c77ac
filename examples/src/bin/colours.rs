//! Prints the colours of each styled item of an AP214 file.

use express_examples::ap214::*;
use express_examples::{Result, arguments};

fn main() -> Result {
    let [path] = arguments(["FILE.stp"])?;
    for styled in read(path)?.all::<StyledItem>() {
        for style in styled.styles()? {
            for colour in style.closure().filter_map(|it| it.downcast::<Colour>()) {
                println!("{}: {}", styled.item()?, describe(colour)?);
            }
        }
    }
    Ok(())
}

fn describe(colour: Colour) -> Result<String> {
    Ok(match ColourSubtype::of(colour) {
        ColourSubtype::ColourRgb(it) => {
            format!("rgb({}, {}, {})", it.red()?, it.green()?, it.blue()?)
        }
        ColourSubtype::DraughtingPreDefinedColour(it) => it.name()?.to_string(),
        ColourSubtype::PreDefinedColour(it) => it.name()?.to_string(),
        ColourSubtype::ColourSpecification(it) => it.name()?.to_string(),
        ColourSubtype::BackgroundColour(it) => format!("the background of {}", it.presentation()?),
        ColourSubtype::Colour(it) => it.to_string(),
    })
}
