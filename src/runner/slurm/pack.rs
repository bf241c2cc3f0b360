//! Packs families of runs into tasks.

use super::Settings;

/// Slurm's default `MaxArraySize` allows the indices up to 1000.
const MOST_TASKS: usize = 1000;
/// Long enough to spare the scheduler, and short enough to fit its gaps.
const USUAL_TASK_SECONDS: f64 = 3600.0;
/// For starting, and for a slow shared disk.
const MARGIN_SECONDS: f64 = 30.0;

#[derive(Clone, Default)]
pub struct Task {
    /// Places in the list that was packed.
    pub families: Vec<usize>,
    total: f64,
    longest: f64,
}

impl Task {
    /// If every run goes on to its hard deadline. The last family starts before the others' work,
    /// shared among the workers, is done.
    pub fn worst_seconds(&self, workers: usize) -> f64 {
        (self.total - self.longest) / workers as f64 + self.longest + MARGIN_SECONDS
    }

    fn with(mut self, family: usize, seconds: f64) -> Self {
        self.families.push(family);
        Self { total: self.total + seconds, longest: self.longest.max(seconds), ..self }
    }
}

/// `seconds` is the most that each family can take. The families keep their order within a task.
pub fn pack(seconds: &[f64], settings: &Settings) -> Vec<Task> {
    if let Some(count) = settings.tasks {
        return deal(seconds, count);
    }
    let budget = settings.time.map_or(USUAL_TASK_SECONDS, |time| 60.0 * time.minutes as f64);
    let mut tasks: Vec<Task> = Vec::new();
    for (family, seconds) in seconds.iter().copied().enumerate() {
        let fits = |task: &mut Task| task.clone().with(family, seconds).worst_seconds(settings.workers) <= budget;
        let task = tasks.pop_if(fits).unwrap_or_default();
        tasks.push(task.with(family, seconds));
    }
    if tasks.len() > MOST_TASKS { deal(seconds, MOST_TASKS) } else { tasks }
}

/// Each family goes to the task that has least so far.
fn deal(seconds: &[f64], count: usize) -> Vec<Task> {
    let mut tasks = vec![Task::default(); count.min(seconds.len())];
    for (family, seconds) in seconds.iter().enumerate() {
        if let Some(lightest) = tasks.iter_mut().min_by(|first, second| first.total.total_cmp(&second.total)) {
            *lightest = std::mem::take(lightest).with(family, *seconds);
        }
    }
    tasks
}

#[cfg(test)]
mod tests {
    use super::*;

    fn settings(time: Option<&str>, tasks: Option<usize>, workers: usize) -> Settings {
        let time = time.map(|time| time.parse().unwrap());
        Settings {
            partition: None,
            account: None,
            time,
            memory: None,
            tasks,
            parallel: None,
            workers,
            keep_logs: false,
            options: vec![],
        }
    }

    fn sizes(seconds: &[f64], settings: &Settings) -> Vec<usize> {
        let tasks = pack(seconds, settings);
        let mut packed: Vec<usize> = tasks.iter().flat_map(|task| task.families.clone()).collect();
        packed.sort_unstable();
        assert_eq!(packed, Vec::from_iter(0..seconds.len()));
        tasks.iter().map(|task| task.families.len()).collect()
    }

    #[test]
    fn tasks_are_filled_to_their_time_and_a_long_family_stands_alone() {
        assert_eq!(sizes(&[1000.0; 7], &settings(None, None, 1)), [3, 3, 1]);
        assert_eq!(sizes(&[1000.0; 7], &settings(None, None, 2)), [6, 1]);
        assert_eq!(sizes(&[100.0, 100.0, 900.0, 100.0], &settings(Some("10"), None, 1)), [2, 1, 1]);
    }

    #[test]
    fn no_task_is_empty_and_no_array_too_large() {
        assert_eq!(sizes(&[5.0, 1.0, 1.0, 1.0], &settings(None, Some(2), 1)), [1, 3]);
        assert_eq!(sizes(&[1.0; 2], &settings(None, Some(9), 1)), [1, 1]);
        assert_eq!(sizes(&[3600.0; 2000], &settings(None, None, 1)), [2; MOST_TASKS]);
    }
}
