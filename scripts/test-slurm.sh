#!/bin/bash
# Tests `lotlab run --executor slurm` on a real single-node Slurm, which it starts on loopback with its own
# configuration and munge socket, and stops again. It touches no other cluster.
#
# usage: scripts/test-slurm.sh PATH_TO_LOTLAB
set -euo pipefail

lotlab=$(realpath -e "${1:?usage: $0 PATH_TO_LOTLAB}")
PATH=$PATH:/usr/sbin
# Settings meant for another cluster must not reach this one.
unset "${!SLURM_@}" "${!SBATCH_@}" "${!SQUEUE_@}" "${!SCANCEL_@}" "${!SINFO_@}" "${!SCONTROL_@}"

fail() {
    echo "test-slurm: $*" >&2
    exit 1
}

install_slurm() {
    hash munged slurmctld slurmd sbatch 2>/dev/null && return
    local packages=(slurmctld slurmd slurm-client munge) apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
    [ "$(id -u)" = 0 ] || apt=(sudo -n "${apt[@]}")
    { "${apt[@]}" update && "${apt[@]}" -o DPkg::Lock::Timeout=300 install -y --no-install-recommends "${packages[@]}"; } \
        >/dev/null || fail "install these packages first: ${packages[*]}"
}

# Repeats a command until it succeeds, for at most five minutes.
await() {
    local process what=$1 deadline=$((SECONDS + 300))
    shift
    until "$@" >/dev/null 2>&1; do
        ((SECONDS < deadline)) || fail "gave up waiting for $what"
        for process in "${daemons[@]}" $submitter; do
            kill -0 "$process" 2>/dev/null || fail "a process ended while waiting for $what"
        done
        sleep 0.1
    done
}

# Below the range that the kernel hands to clients, and absent from its tables.
free_port() {
    local port=$1
    while grep -qs ":$(printf %04X "$port") " /proc/net/tcp /proc/net/tcp6; do port=$((port + 1)); done
    echo "$port"
}

queue_is_empty() {
    local listing
    listing=$(squeue --noheader) && [ -z "$listing" ]
}

node_is_idle() { [ "$(sinfo --noheader --format=%T)" = idle ]; }

start_slurm() {
    local host address port
    host=$(hostname -s)
    # The daemons listen on the address of the host's name, whatever the configuration says.
    address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 {print $1}') || true
    [[ $address == 127.* ]] || fail "the host's name must resolve to loopback; as root, try:
  unshare --uts sh -c 'hostname localhost && $0 $lotlab'"
    port=$(free_port $((20000 + RANDOM % 10000)))
    mkdir "$work/state" "$work/spool"
    (umask 077 && head -c 128 /dev/urandom >"$work/munge.key")
    cat >"$SLURM_CONF" <<END
ClusterName=lotlab
SlurmctldHost=$host($address)
SlurmctldPort=$port
SlurmdPort=$(free_port $((port + 1)))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
AuthInfo=socket=$work/munge.socket,cred_expire=5
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
KillWait=5
NodeName=$host NodeAddr=$address CPUs=2 RealMemory=4096
PartitionName=test Nodes=$host Default=YES State=UP
END
    munged --foreground --socket="$work/munge.socket" --key-file="$work/munge.key" --pid-file="$work/munge.pid" \
        --seed-file="$work/munge.seed" >"$work/munged.log" 2>&1 &
    daemons=("$!")
    await "munge" munge --no-input --socket="$work/munge.socket"
    slurmctld -D >"$work/slurmctld.log" 2>&1 &
    daemons=("$!" "${daemons[@]}")
    slurmd -D >"$work/slurmd.log" 2>&1 &
    daemons=("$!" "${daemons[@]}")
    await "an idle node" node_is_idle
    started=yes
}

stop_everything() {
    local status=$? process
    set +e
    [ -z "$submitter" ] || kill "$submitter" 2>/dev/null
    if [ -n "$started" ] && scancel --partition=test; then
        for _ in {1..100}; do queue_is_empty && break; sleep 0.2; done
    fi
    for process in "${daemons[@]}"; do
        kill "$process" 2>/dev/null
        for _ in {1..100}; do kill -0 "$process" 2>/dev/null || continue 2; sleep 0.1; done
        kill -KILL "$process"
    done
    wait
    ((status == 0)) || find "$work" -name '*.log' -exec tail -v -n 15 {} + >&2
    rm -rf "$work"
    exit "$status"
}

passed() {
    checks=$((checks + 1))
    echo "ok: $*"
}

said() { grep -q -- "$1" "$work/lotlab.log" || fail "lotlab did not say: $1"; }

arrays() { squeue --noheader --states=all --format='%F %K' | awk '$2 != "N/A" {print $1}' | sort -u; }

has_solved_a_run() { grep -q '^1/' "$out"/slurm/*/"task-$1.log"; }

install_slurm
# munge wants a short path that everyone may enter and only its owner may write.
work=$(mktemp -d /tmp/lotlab-slurm.XXXXXX)
chmod 755 "$work"
export SLURM_CONF=$work/slurm.conf
daemons=() submitter='' started='' checks=0
trap stop_everything EXIT
trap 'exit 130' INT TERM HUP
start_slurm
cd "$work"

cat >campaign.yaml <<'END'
name: "<script> =1+1 a_b% 'x'"
problem: flexibility
generator: {items: 3, customers: 3, periods: 3}
factors: {base: 1..15, flexibility: [dedicated, 50, total]}
limits: {gap: 0}
END
runs=45
# shellcheck disable=SC2016 # None of this may be expanded, here or by Slurm.
out=$work/$'<script> =1+1 a_b%j \'x\' "y"\n''#SBATCH --hold $(touch mark)'
on_slurm=("$lotlab" run campaign.yaml --out "$out" --executor slurm --slurm-tasks 3 --slurm-parallel 1
    --slurm-partition test --slurm-account lab --slurm-memory 1G --slurm-time 1:00:00)

"${on_slurm[@]}" --slurm-option=--hold >lotlab.log 2>&1 &
submitter=$!
await "the submission" grep -q "waiting for Slurm" lotlab.log
{ kill -KILL "$submitter" && wait "$submitter"; } 2>/dev/null || true
submitter=''
array=$(arrays)
[ "$(squeue --noheader --jobs="${array}_1" --format='%P %a %m %l')" = "test lab 1G 1:00:00" ] || fail "settings were lost"
passed "the array has the partition, account, memory and time that were asked for"

"${on_slurm[@]}" >lotlab.log 2>&1 &
submitter=$!
await "the second submitter" grep -q "$runs runs are already queued" lotlab.log
[ "$(arrays)" = "$array" ] || fail "runs were submitted twice"
passed "the tasks outlive their submitter, and the next one submits no duplicates"

scontrol release "$(squeue --noheader --format=%F | paste -sd,)"
await "task 1 to solve a run" has_solved_a_run 1
scancel "${array}_1"
await "task 2 to solve a run" has_solved_a_run 2
scontrol requeue "${array}_2"
wait "$submitter" && fail "a campaign with a cancelled task exited with 0"
submitter=''
said "task 1 ended (CANCELLED)"
grep -q "^solved [1-9][0-9]* runs, reused [1-9]" "$out"/slurm/*/task-2.log || fail "the requeued task did not resume"
passed "a task cancelled midway is reported, and a requeued one goes on where it stopped"

"${on_slurm[@]}" >lotlab.log 2>&1 || fail "the campaign did not resume"
again=$(sed -n 's/^submitted \([0-9]*\) runs.*/\1/p' lotlab.log)
((again > 0 && again < runs / 3)) || fail "$again runs were submitted again"
said "$runs runs: $runs optimal"
passed "running again submits only the $again runs that were left"

"$lotlab" run campaign.yaml --out local --jobs 1 >local.log 2>&1
{ "$lotlab" diff local "$out" && "$lotlab" diff "$out" local; } >diff.log || fail "Slurm and the local run disagree"
[ -z "$(find . -name mark)" ] || fail "a name was run as a command"
passed "all $runs optima equal a local run's"

"$lotlab" run campaign.yaml --set base=1 --out unattended --executor slurm --no-wait >lotlab.log 2>&1
await "the queue to empty" queue_is_empty
[ "$(grep -c ,optimal, unattended/runs.csv)" = 3 ] || fail "no report was written"
passed "the report is written when nobody waits"
echo "$checks passed, 0 failed"
