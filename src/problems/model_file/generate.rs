//! There is no generator, so what a study that asks for one lacks is its files.

use crate::input::{Fields, InputError};
use crate::mip::Model;
use crate::planning::{Recipe, Size};

pub const SETTINGS: &[&str] = &[];

pub fn generate(recipe: &Recipe<'_>) -> Result<Model, InputError> {
    Err(recipe.settings.required("files")?.error("is no generator setting", "give `files:` to the study"))
}

pub fn size(_settings: &Fields<'_>) -> Result<Size, InputError> {
    Ok(Size::default())
}
