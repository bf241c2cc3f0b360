pub mod agreement;
mod diagnosis;
mod files;
mod rules;
mod stock;

use super::LotSizing;
