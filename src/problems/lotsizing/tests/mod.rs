mod agreement;
mod files;
mod rules;

use super::LotSizing;
