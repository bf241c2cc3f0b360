//! What every formulation and bound of an instance starts from.

use super::echelon_terms::Echelon;
use super::requirements::Requirements;
use super::window::Window;
use crate::problems::multistage::instance::Instance;

pub struct Setting {
    pub window: Window,
    pub requirements: Requirements,
    pub echelon: Echelon,
}

impl Setting {
    pub fn new(instance: &Instance) -> Self {
        let window = Window::new(instance);
        Self { requirements: Requirements::new(&window), echelon: Echelon::new(instance, &window), window }
    }
}
