//! Several commands on one folder at once.

use super::processes::{Started, await_no_process, signal};
use super::{QUICK_THEN_ENDLESS, RUN, with_experiment};
use crate::shard::{EXPERIMENT, results};
use crate::support::Ran;

fn solved(ran: &Ran) -> usize {
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    ran.stderr.lines().find_map(|line| line.strip_prefix("solved ")?.split(' ').next()?.parse().ok()).unwrap()
}

#[test]
fn runners_shards_and_single_tables_at_once_solve_each_run_once() {
    let tables =
        "{id: one, where: {base: 1}, metric: objective}, {id: rest, where: {base: [2, 3, 4]}, metric: objective}";
    let scratch = with_experiment(&EXPERIMENT.replace("{id: cost, rows: [flexibility], metric: objective}", tables));
    scratch.run("run test.yaml --out clean --jobs 1", 0);
    let groups =
        [("same", ["", ""]), ("shards", ["--shard 1/2", "--shard 2/2"]), ("tables", ["--table one", "--table rest"])];
    for (out, options) in groups {
        let runners =
            options.map(|options| Started::new(&scratch, &format!("run test.yaml --out {out} --jobs 1 {options}")));
        assert_eq!(runners.map(|runner| solved(&runner.finish())).iter().sum::<usize>(), 12, "{out}");
        assert_eq!(results(&scratch, out), results(&scratch, "clean"), "{out}");
    }
}

#[test]
fn a_second_campaign_is_refused_and_a_second_runner_takes_over_from_a_dead_one() {
    let scratch = with_experiment(QUICK_THEN_ENDLESS);
    let mut first = Started::new(&scratch, RUN);
    first.busy_workers(1);
    let campaign = scratch.read("out/store/campaign.json");
    scratch.run(&format!("{RUN} --seed 99"), 2).says(&["out: is in use", "choose another `--out`"]);
    assert_eq!(scratch.read("out/store/campaign.json"), campaign);
    scratch.run("report out", 0).says(&["1 optimal, 1 not run yet"]);

    let second = Started::new(&scratch, RUN);
    second.await_message("waiting for the runs that another lotlab is solving");
    first.kill();
    second.busy_workers(1);
    signal("INT", second.id());
    second.finish().says(&["solved 0 runs, reused 1"]);
    await_no_process(&scratch);
    scratch.run(&format!("{RUN} --seed 99 --table quick"), 0);
}
