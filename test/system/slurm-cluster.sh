#!/bin/sh
# Runs a one-node Slurm with its files in the folder $1, until standard input closes.
# Start it under `unshare --net --uts`, so that it has a network of its own with nothing but loopback.
set -eu
folder=$1
hostname localhost
ip link set lo up
# Slurm's name look-ups fail while 127.0.0.1 is the only address.
ip addr add 127.0.0.2/8 dev lo

cat > "$folder/slurm.conf" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$folder/munge.sock,cred_expire=5
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0,sched_interval=1
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
SlurmdParameters=config_overrides
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=n1 Default=YES State=UP
END
mkdir "$folder/state" "$folder/spool"
(umask 077 && head -c 128 /dev/urandom > "$folder/munge.key")
export SLURM_CONF="$folder/slurm.conf"

munged -F -f --key-file="$folder/munge.key" --socket="$folder/munge.sock" \
  --pid-file="$folder/munge.pid" --seed-file="$folder/munge.seed" &
daemons=$!
trap 'scancel --me || true; kill $daemons; wait' EXIT
for _ in $(seq 100); do [ -S "$folder/munge.sock" ] || sleep 0.1; done
slurmctld -D &
daemons="$daemons $!"
slurmd -D -N n1 &
daemons="$daemons $!"
echo started
cat > /dev/null
