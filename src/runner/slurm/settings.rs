//! What the user asks of the scheduler.

use std::str::FromStr;

#[derive(Clone, Debug)]
pub struct Settings {
    pub partition: Option<String>,
    pub account: Option<String>,
    pub time: Option<WallTime>,
    pub memory: Option<String>,
    /// How many tasks to deal the runs into.
    pub tasks: Option<usize>,
    /// How many tasks may run at once.
    pub parallel: Option<usize>,
    /// Runs at a time within a task.
    pub workers: usize,
    pub keep_logs: bool,
    /// Passed to `sbatch` as they are.
    pub options: Vec<String>,
}

impl Settings {
    /// The options of every job. The user's own come last, and so override the rest.
    pub(super) fn arguments(&self, minutes: u64, cores: usize) -> Vec<String> {
        let named = [("partition", &self.partition), ("account", &self.account), ("mem", &self.memory)];
        let named = named.into_iter().filter_map(|(name, value)| Some(format!("--{name}={}", value.as_ref()?)));
        let shape = [format!("--time={minutes}"), format!("--cpus-per-task={cores}"), "--ntasks=1".to_owned()];
        // `SBATCH_EXPORT=NONE` would take from the tasks the modules that CBC and users' programs need.
        let always = ["--requeue", "--export=ALL"].map(str::to_owned);
        named.chain(shape).chain(always).chain(self.options.iter().cloned()).collect()
    }

    /// None unless it is given as a size above 0, which to Slurm means a whole node.
    pub(super) fn memory_mib(&self) -> Option<f64> {
        let size = self.memory.as_ref()?.to_uppercase();
        let (number, unit) = size.split_at(size.find(char::is_alphabetic).unwrap_or(size.len()));
        let power = "KMGT".find(unit.chars().next().unwrap_or('M'))? as i32 - 1;
        Some(number.parse::<f64>().ok()? * 1024_f64.powi(power)).filter(|size| *size > 0.0)
    }
}

/// A task's time limit. Slurm counts whole minutes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WallTime {
    pub(super) minutes: u64,
}

impl FromStr for WallTime {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const MEND: &str = "write a time above 0 as Slurm does: MINUTES, HOURS:MINUTES:SECONDS or DAYS-HOURS";
        let units: &[u64] = match (text.split_once('-'), text.matches(':').count()) {
            (Some((days, _)), 0..=2) if !days.contains(':') && text.matches('-').count() == 1 => &[86400, 3600, 60, 1],
            (None, 0 | 1) => &[60, 1],
            (None, 2) => &[3600, 60, 1],
            _ => return Err(MEND),
        };
        let parts =
            text.split(['-', ':']).zip(units).map(|(part, unit)| Some(u64::from(part.parse::<u32>().ok()?) * unit));
        let seconds = parts.sum::<Option<u64>>().filter(|seconds| *seconds > 0).ok_or(MEND)?;
        Ok(Self { minutes: seconds.div_ceil(60) })
    }
}

#[cfg(test)]
mod tests {
    use super::WallTime;

    #[test]
    fn each_of_slurms_time_formats_is_read() {
        let times = [("90", 90), ("1:30", 2), ("2:00:00", 120), ("1-2", 1560), ("1-0:30", 1470), ("0-1:00:01", 61)];
        for (text, minutes) in times {
            assert_eq!(text.parse(), Ok(WallTime { minutes }), "{text}");
        }
        for text in ["", "0", "2h", "-5", "1:2:3:4", "1:2-3", "1-2-3", "99999999999"] {
            assert!(text.parse::<WallTime>().is_err(), "{text}");
        }
    }
}
