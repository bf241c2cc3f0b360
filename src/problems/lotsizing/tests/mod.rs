mod agreement;
mod diagnosis;
mod files;
mod rules;

use super::LotSizing;
