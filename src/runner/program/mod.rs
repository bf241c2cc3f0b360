//! Runs a user's program inside a worker, and reports its plans and claims as a method's own are reported.

mod claims;
mod plans;
mod solution;

use super::child::{Child, adopt_orphans, await_output, output_pipe, signal_when_orphaned, take_output};
use super::descendants::Descendants;
use super::interrupt::{SIGNAL_SPREAD, STOP_SIGNALS};
use crate::experiment::Program;
use crate::mip::{Model, write_mps};
use crate::planning::{AnyInstance, Event};
use crate::support::files::{WriteError, write_bytes, write_with};
use claims::Claims;
use plans::{Flaw, Plans};
use rustix::process::Signal;
use std::io::{self, PipeWriter, Write};
use std::os::fd::AsFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

/// Beyond its limit, for a program to start and to write its plan. Then it is asked to stop.
const GRACE_SECONDS: f64 = 2.0;
const GRACE_SHARE: f64 = 0.1;
/// From being asked to being killed. All this lies within the worker's own hard deadline.
const NOTICE_SECONDS: f64 = 1.0;
/// For a program that has closed its output, which most do only as they end.
const PAUSE: Duration = Duration::from_millis(3);

/// Each placeholder that stands for a file, and the file's name.
const FILES: [(&str, &str); 4] = [
    ("{instance}", "instance.json"),
    ("{model}", "model.mps"),
    ("{plan}", "plan.json"),
    ("{solution}", "solution.sol"),
];

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(
        "`{0}` has changed since the campaign began; run the experiment again, and name no file that the program writes"
    )]
    Changed(String),
    #[error("this problem has no model for `{{model}}`")]
    NoModel,
    #[error(transparent)]
    Files(#[from] WriteError),
    #[error(
        "`{0}` could not be started: {1}. The command's first word is a program on the PATH, or an executable file given as \
         a path such as `./mine`"
    )]
    Start(String, io::Error),
    #[error("the program failed ({})", .0.map_or("status unknown".to_owned(), |status| status.to_string()))]
    Crashed(Option<ExitStatus>),
    #[error("the program was stopped after its time limit, and {0}")]
    Overran(Flaw),
    #[error("the program ended, but {0}")]
    Plan(Flaw),
}

pub struct Launch<'a> {
    pub program: &'a Program,
    /// For the files that go to the program and come from it.
    pub folder: &'a Path,
    pub instance: &'a dyn AnyInstance,
    pub seconds: f64,
}

impl Launch<'_> {
    /// The seconds that the program took, and why its run has failed if it has. An error means that it never started.
    pub fn run(&self, report: &dyn Fn(f64, Event)) -> Result<(f64, Option<Failure>), Failure> {
        if let Some(name) = self.program.changed_file() {
            return Err(Failure::Changed(name.to_owned()));
        }
        let model =
            self.program.needs_model().then(|| self.instance.whole_model().ok_or(Failure::NoModel)).transpose()?;
        self.write_inputs(model.as_ref().map(|whole| &whole.model))?;
        let model = model.filter(|_| self.program.mentions("{solution}"));
        let path = self.path(if model.is_some() { "{solution}" } else { "{plan}" });
        let (mut plans, mut claims) = (Plans::new(path, self.instance, model), Claims::new(self.instance.sense()));

        let unstarted = |cause| Failure::Start(self.program.command[0].clone(), cause);
        let (printed, output) = output_pipe().map_err(unstarted)?;
        report(0.0, Event::Step(format!("starting {}", self.program.quoted())));
        let (began, mut child) = (Instant::now(), self.start(output).map_err(unstarted)?);
        let report = |event| report(began.elapsed().as_secs_f64(), event);
        let mut relay = || {
            let (output, is_open) = take_output(&printed);
            let _ = io::stderr().write_all(&output);
            claims.read(&output).into_iter().for_each(report);
            is_open
        };
        let (allowed, mut was_asked) = (self.seconds * (1.0 + GRACE_SHARE) + GRACE_SECONDS, false);
        while !child.has_ended() && began.elapsed().as_secs_f64() < allowed + NOTICE_SECONDS {
            if relay() {
                await_output([printed.as_fd()])
            } else {
                std::thread::sleep(PAUSE)
            }
            plans.look().into_iter().for_each(report);
            if !was_asked && began.elapsed().as_secs_f64() > allowed {
                was_asked = true;
                Descendants::of(std::process::id()).signal(Signal::TERM);
            }
        }
        let (seconds, status) = (began.elapsed().as_secs_f64(), child.end());
        Descendants::end(std::process::id());
        relay();

        let has_succeeded = status.is_some_and(|status| status.success());
        if has_succeeded {
            claims.read(b"\n").into_iter().for_each(report);
        } else if !was_asked
            && status.and_then(|status| status.signal()).is_some_and(|signal| STOP_SIGNALS.contains(&signal))
        {
            std::thread::sleep(SIGNAL_SPREAD);
        }
        let flaw = plans.read().map(|event| event.into_iter().for_each(report)).err();
        let note = |text: &str| report(Event::Note(text.to_owned()));
        let failure = match flaw {
            Some(flaw) if was_asked && !plans.has_one() => Some(Failure::Overran(flaw)),
            _ if was_asked => {
                note("the program was stopped after its time limit; its last complete plan counts");
                None
            }
            _ if !has_succeeded => Some(Failure::Crashed(status)),
            Some(Flaw::Missing) if !plans.has_one() => {
                note("the program wrote no plan");
                None
            }
            flaw => flaw.map(Failure::Plan),
        };
        Ok((seconds, failure))
    }

    fn path(&self, placeholder: &str) -> PathBuf {
        self.folder.join(FILES.iter().find(|(known, _)| *known == placeholder).map_or("", |(_, name)| name))
    }

    fn write_inputs(&self, model: Option<&Model>) -> Result<(), WriteError> {
        if self.program.mentions("{instance}") {
            write_bytes(&self.path("{instance}"), self.instance.to_value().to_string())?;
        }
        model.map_or(Ok(()), |model| write_with(&self.path("{model}"), |mut out| write_mps(model, &mut out)))
    }

    fn fill(&self, word: &str) -> String {
        let word =
            word.replace("{seconds}", &self.seconds.to_string()).replace("{seed}", &self.program.seed.to_string());
        FILES
            .iter()
            .fold(word, |word, (placeholder, _)| word.replace(placeholder, &self.path(placeholder).to_string_lossy()))
    }

    fn start(&self, output: PipeWriter) -> io::Result<Child> {
        // The session and the adoption keep all that the program starts within sight.
        rustix::process::setsid()?;
        adopt_orphans();
        // Without its supervisor this process must live until its next heartbeat, which ends them all.
        signal_when_orphaned(Signal::CONT);
        let name = &self.program.command[0];
        let mut command = Command::new(if name.contains('/') { self.program.folder.join(name) } else { name.into() });
        command.args(self.program.command[1..].iter().map(|word| self.fill(word))).current_dir(&self.program.folder);
        // Python would hold back the lines of a program that is then killed.
        command.env("PYTHONUNBUFFERED", "1").env_remove("RUST_BACKTRACE").process_group(0);
        Child::spawn(command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(output))
    }
}
