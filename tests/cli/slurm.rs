//! `run --executor slurm`, on stand-ins for `sbatch` and `squeue`. scripts/test-slurm.sh uses the real ones.

use crate::shard::{EXPERIMENT, results};
use crate::support::{Ran, Scratch};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

/// Keeps an array's arguments and lists its tasks as pending.
const SBATCH: &str = r#"#!/bin/sh
cd "$MOCK"
cluster=${SLURM_CLUSTERS:-$SBATCH_CLUSTERS}
cluster=${cluster##*,}
if [ -e refuse ]; then cat refuse >&2; exit 1; fi
for argument; do
    case $argument in --job-name=*) name=${argument#*=} ;; --array=1-*) tasks=${argument#*1-} ;; esac
done
if [ -n "$tasks" ]; then
    printf '%s\0' "$@" >arguments
    seq "${tasks%\%*}" | sed "s/.*/$name & ${STATE:-PENDING}/" >>"queue$cluster"
fi
echo "7;${cluster:-home}"
"#;
/// Once an array is queued, `next` replaces the queue after one more look at it.
const SQUEUE: &str = r#"#!/bin/sh
cd "$MOCK"
if [ -e down ]; then echo 'Unable to contact slurm controller' >&2; exit 1; fi
[ -n "$SQUEUE_PARTITION" ] || cat "queue$SLURM_CLUSTERS"
if [ -e next ]; then mv next queue; fi
"#;

struct Cluster {
    scratch: Scratch,
    out: &'static str,
}

impl Cluster {
    fn new(out: &'static str) -> Self {
        let scratch = Scratch::new();
        scratch.write("small.yaml", &format!("name: \"<script>=1+1 a_b% 'x'\\n#SBATCH --hold\"{EXPERIMENT}"));
        scratch.write("mock/queue", "");
        for (name, text) in [("mock/sbatch", SBATCH), ("mock/squeue", SQUEUE)] {
            // Written by another process: a file that this one has open for writing cannot be run.
            scratch.write("text", text);
            assert!(Command::new("cp").args([scratch.path("text"), scratch.path(name)]).status().unwrap().success());
            std::fs::set_permissions(scratch.path(name), std::fs::Permissions::from_mode(0o755)).unwrap();
        }
        Self { scratch, out }
    }

    fn command(&self, options: &str) -> Command {
        let (mock, path) = (self.scratch.path("mock"), std::env::var("PATH").unwrap());
        let mut command = self.scratch.command(&format!("run small.yaml --executor slurm {options}"));
        command.args(["--out", self.out]).env("PATH", format!("{}:{path}", mock.display())).env("MOCK", mock);
        command.env("SQUEUE_PARTITION", "a filter that hides the tasks");
        command
    }

    #[track_caller]
    fn run(&self, options: &str, code: i32) -> Ran {
        let ran = Ran::from(self.command(options).output().unwrap());
        assert_eq!(ran.code, code, "{}", ran.stderr);
        ran
    }

    fn arguments(&self) -> Vec<String> {
        self.scratch.read("mock/arguments").split_terminator('\0').map(str::to_owned).collect()
    }

    /// Runs the latest array's script as a node would.
    fn start_task(&self, task: usize) -> Ran {
        let command = self.arguments().into_iter().skip_while(|argument| !argument.ends_with("/job.sh"));
        let mut node = Command::new("sh");
        node.args(command).current_dir(self.scratch.path("mock")).env("SLURM_ARRAY_TASK_ID", task.to_string());
        node.output().unwrap().into()
    }
}

#[test]
fn a_cancelled_task_is_reported_and_only_its_runs_are_submitted_again() {
    let cluster = Cluster::new("out");
    let scratch = &cluster.scratch;
    cluster.run("--slurm-tasks 2 --no-wait", 0).says(&["submitted 12 runs as job 7: 2 tasks"]);
    let queue = scratch.read("mock/queue");
    cluster.run("--slurm-tasks 3 --no-wait", 0).says(&["12 runs are already queued"]);
    assert_eq!(scratch.read("mock/queue"), queue);

    cluster.start_task(1).says(&["solved 6 runs"]);
    // As after a requeue.
    cluster.start_task(1).says(&["solved 0 runs, reused 6"]);
    scratch.write("mock/next", &queue.replace("1 PENDING", "1 COMPLETED").replace("PENDING", "CANCELLED"));
    cluster.run("", 1).says(&["task 2 ended (CANCELLED) with 6 runs left", "6 optimal, 6 not run yet"]);

    cluster.run("--no-wait", 0).says(&["submitted 6 runs as job 7: 1 tasks"]);
    cluster.start_task(1).says(&["solved 6 runs"]);
    cluster.run("", 0).says(&["12 runs: 12 optimal"]);
    scratch.run("run small.yaml --out local --jobs 1", 0);
    assert_eq!(results(scratch, "out"), results(scratch, "local"));
}

#[test]
fn submitters_at_the_same_moment_queue_each_run_once() {
    let cluster = Cluster::new("out");
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| cluster.run("--slurm-tasks 2 --no-wait", 0));
        }
    });
    assert_eq!(cluster.scratch.read("mock/queue").lines().count(), 2);
}

#[test]
fn settings_reach_sbatch_and_names_stay_text() {
    let cluster = Cluster::new("a b/<script> =1+1 a_b%j 'x' \"y\"\n#SBATCH --hold $(touch mark) `touch mark`");
    let options = "--slurm-partition long --slurm-account a;b --slurm-time 1-0 --slurm-memory 4G --slurm-tasks 4 \
                   --slurm-parallel 2 --jobs 3 --slurm-option --qos=low --no-wait";
    cluster.run(options, 0);
    let arguments = cluster.arguments();
    let expected =
        "--partition=long --account=a;b --time=1440 --mem=4G --array=1-4%2 --cpus-per-task=3 --qos=low --export=ALL";
    assert!(expected.split(' ').all(|option| arguments.iter().any(|given| given == option)), "{arguments:?}");
    let name = arguments.iter().find_map(|argument| argument.strip_prefix("--job-name=")).unwrap();
    assert!(name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '-'), "{name}");
    assert!(!cluster.scratch.read(&format!("{}/slurm/{name}/job.sh", cluster.out)).contains("#SBATCH"));
    assert!(arguments.iter().any(|argument| argument.starts_with("--output=/") && argument.contains("a_b%%j")));
    Cluster::new("a\\b").run("", 2).says(&["backslash"]);
    cluster.start_task(4).says(&["solved 3 runs"]);
    assert!(!cluster.scratch.path("mock/mark").exists());
}

#[test]
fn a_refusal_is_passed_on_and_a_silent_controller_is_not_taken_for_an_empty_queue() {
    let cluster = Cluster::new("out");
    cluster.scratch.write("mock/refuse", "sbatch: error: invalid partition");
    cluster.run("", 2).says(&["invalid partition"]);
    std::fs::remove_file(cluster.scratch.path("mock/refuse")).unwrap();
    cluster.run("--slurm-time 1 --no-wait", 0).says(&["4 tasks", "may need 5 minutes and gets 1"]);
    cluster.scratch.write("mock/down", "");
    cluster.run("--no-wait", 2).says(&["Unable to contact"]);
    assert_eq!(cluster.scratch.read("mock/queue").lines().count(), 4);
    cluster.run("--slurm-option=--array=1-2", 2).says(&["needs that option"]);
    cluster.scratch.run("run small.yaml --slurm-partition long", 2).says(&["add `--executor slurm`"]);
}

#[test]
fn a_node_with_another_build_stores_nothing() {
    let cluster = Cluster::new("out");
    cluster.run("--no-wait", 0);
    let task = format!("out/slurm/{}/task-1.json", cluster.scratch.read("mock/queue").split(' ').next().unwrap());
    let jobs = cluster.scratch.read(&task);
    for (field, other) in [("\"method_revision\":", "99"), ("\"solver_version\":\"", "0.")] {
        cluster.scratch.write(&task, &jobs.replace(field, &format!("{field}{other}")));
        cluster.start_task(1).says(&["but this node has"]);
        assert_eq!(std::fs::read_dir(cluster.scratch.path("out/store/runs")).unwrap().count(), 0);
    }
}

#[test]
fn tasks_on_another_cluster_are_found_there_whatever_the_environment_later_says() {
    for (variable, clusters) in [("SBATCH_CLUSTERS", "other"), ("SLURM_CLUSTERS", "first,other")] {
        let cluster = Cluster::new("out");
        let submit = || Ran::from(cluster.command("--no-wait").env(variable, clusters).output().unwrap());
        submit().says(&["submitted 12 runs"]);
        submit().says(&["12 runs are already queued"]);
        cluster.run("--no-wait", 0).says(&["12 runs are already queued"]);
        assert_eq!(cluster.scratch.read("mock/queueother").lines().count(), 1);
    }
}

#[test]
fn a_task_that_waits_is_shown_with_its_reason_and_the_mend() {
    for (state, shown) in [
        (
            "REQUEUE_HOLD launch failed requeued held",
            "0 running, 1 waiting (REQUEUE_HOLD: launch failed requeued held; `scontrol release`",
        ),
        (
            "PENDING PartitionTimeLimit",
            "1 waiting (PENDING: PartitionTimeLimit; `scancel` them, and ask for less with `--slurm-time`)",
        ),
        ("SUSPENDED None", "0 running, 1 waiting (SUSPENDED)"),
        ("RUNNING None", "tasks: 1 running\n"),
    ] {
        let cluster = Cluster::new("out");
        assert!(cluster.command("--no-wait").env("STATE", state).output().unwrap().status.success());
        cluster.run("--no-wait", 0).says(&[shown]);
    }
}

#[test]
fn limits_on_jobs_and_too_little_memory_name_their_option() {
    let cluster = Cluster::new("out");
    cluster.scratch.write("small.yaml", "problem: lotsizing\nlimits: {memory: 1024}");
    cluster.scratch.write("mock/refuse", "sbatch: error: QOSMaxSubmitJobPerUserLimit");
    cluster.run("--slurm-memory 1g --jobs 2", 2).says(&["--slurm-tasks N", "2048 MiB and `--slurm-memory` gives 1024"]);
    assert!(!cluster.run("--slurm-memory 2100 --jobs 2", 2).stderr.contains("MiB"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_finished_task_counts_on_a_disk_that_remembers_which_files_were_missing() {
    let cluster = Cluster::new("out");
    let mut command = cluster.command("");
    command.env("LD_PRELOAD", crate::faults::imitation(&cluster.scratch, "nfs_negative")).env("STATE", "RUNNING");
    let submitter = crate::faults::Started::command(&cluster.scratch, command);
    submitter.await_message("tasks: 1 running");
    cluster.start_task(1).says(&["solved 12 runs"]);
    cluster.scratch.write("mock/next", "");
    let ran = submitter.finish();
    ran.says(&["12 runs: 12 optimal"]);
    assert_eq!(ran.code, 0);
}

#[test]
fn a_task_runs_a_users_program_from_the_experiments_folder_and_keeps_its_log() {
    let cluster = Cluster::new("out");
    cluster.scratch.write("model.lp", "min\n x\nst\n x >= 2\nend");
    cluster.scratch.write("mine.sol", "x 3");
    cluster
        .scratch
        .write("small.yaml", "files: model.lp\nmethods: [{name: mine, command: [cp, mine.sol, '{solution}']}]");
    cluster.run("--no-wait --log", 0);
    cluster.start_task(1).says(&["solved 1 runs"]);
    cluster.scratch.run("show out model", 0).says(&["feasible", " s] plan 3"]);
}
