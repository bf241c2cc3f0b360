//! The part of `impl Problem` that is the same in every problem's `mod.rs`.

/// Implements the items of `Problem` that only pass a call on to a room of the problem's folder.
macro_rules! wire_rooms {
    () => {
        type Instance = instance::Instance;
        type Plan = plan::Plan;

        const SETTINGS: &'static [&'static str] = generate::SETTINGS;
        const TABLES: &'static [$crate::input::Table] = instance::tables::TABLES;
        const PLAN_LAYOUT: &'static $crate::input::PlanLayout = &plan::LAYOUT;

        fn read(root: $crate::input::Node<'_>) -> Result<Self::Instance, $crate::input::InputError> {
            instance::read(root)
        }

        fn write(instance: &Self::Instance) -> serde_json::Value {
            instance::write(instance)
        }

        fn rescaled(instance: &Self::Instance) -> Option<$crate::planning::Rescaled<Self>> {
            instance::units::rescaled(instance)
        }

        fn generate(
            recipe: &$crate::planning::Recipe<'_>,
        ) -> Result<$crate::planning::Generated<Self::Instance>, $crate::input::InputError> {
            generate::generate(recipe).map(Into::into)
        }

        fn size_to_generate(
            settings: &$crate::input::Fields<'_>,
        ) -> Result<$crate::planning::Size, $crate::input::InputError> {
            generate::size(settings)
        }

        fn read_plan(
            instance: &Self::Instance,
            root: $crate::input::Node<'_>,
        ) -> Result<Self::Plan, $crate::input::InputError> {
            plan::read(instance, root)
        }

        fn write_plan(instance: &Self::Instance, plan: &Self::Plan) -> serde_json::Value {
            plan::write(instance, plan)
        }

        fn plan_tables(instance: &Self::Instance, plan: &Self::Plan) -> Vec<$crate::planning::PlanTable> {
            plan::tables(instance, plan)
        }

        fn plan_from_tables(
            instance: &Self::Instance,
            root: $crate::input::Node<'_>,
        ) -> Result<Self::Plan, $crate::input::InputError> {
            plan::from_tables(instance, root)
        }

        fn check(instance: &Self::Instance, plan: &Self::Plan) -> $crate::planning::Verdict {
            check::check(instance, plan)
        }
    };
}
pub(crate) use wire_rooms;
