#!/bin/sh
# Starts a one-node Slurm on loopback, runs a campaign on it with `sseq bench --slurm`, and ends it again.
# Then runs the same campaign in shares under GNU parallel. Needs root, and Debian's slurm-wlm, munge and parallel.
set -eu
sseq=$(realpath "${SSEQ:-target/release/sseq}")
family=$(realpath "$(dirname "$0")/../instances/suite/kernel")
work=$(mktemp -d)
daemons=
trap 'kill $daemons 2>/dev/null; wait; rm -rf "$work"' EXIT
chmod 755 "$work"
cd "$work"
mkdir state spool

export SLURM_CONF="$work/slurm.conf"
cat > "$SLURM_CONF" <<END
ClusterName=sseq
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
NodeName=one NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=all Nodes=one Default=YES State=UP
END

start() {
    "$@" > "$1.log" 2>&1 &
    daemons="$daemons $!"
}

await() {
    for _ in $(seq 120); do
        if sh -c "$1" > /dev/null 2>&1; then return; fi
        sleep 1
    done
    tail -n 20 ./*.log results/*.log
    echo "gave up waiting for: $1"
    exit 1
}

mungekey --create --keyfile=munge.key
start munged --foreground --force --socket="$work/munge.socket" --key-file=munge.key --pid-file=munged.pid --seed-file=seed
await "test -S munge.socket"
start slurmctld -D
start slurmd -D -N one
await "sinfo --noheader --format=%t | grep -x idle"

set -- bench "$family" --solver "split=sseq solve" --solver "it's stable=sseq solve --semantics stable" \
    --time-limit 20 --memory-limit 500M
"$sseq" "$@" --slurm=3
await "test -s results/report.html"
test "$(grep -c ,solved, results/results.csv)" = 8
echo "Slurm: all 8 runs are in the report"

parallel --will-cite --quote "$sseq" "$@" --out shares --shard {}/3 ::: 1 2 3
"$sseq" "$@" --out shares --report-only
test "$(grep -c ,solved, shares/results.csv)" = 8
echo "GNU parallel: all 8 runs are in the report"
