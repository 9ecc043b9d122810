#!/bin/bash
# Plays the Slurm command that it is named after. A job runs as it is submitted, between the
# shell commands in BEFORE_JOB and AFTER_JOB.
ledger="$(dirname "$0")/ledger"
touch "$ledger"

submit() {
    local id=$(($(wc -l <"$ledger") + 100)) state=COMPLETED command log=/dev/null
    while (($#)); do
        case $1 in
        --wrap=*) command=${1#*=} ;;
        --output) log=${2//%j/$id} ;;
        esac
        shift
    done
    bash -c "${BEFORE_JOB:-}"
    SLURM_JOB_ID=$id bash -c "$command" &>"$log" || state=FAILED
    bash -c "${AFTER_JOB:-}"
    echo "$id|$state" >>"$ledger"
    echo "$id"
}

case $(basename "$0") in
sbatch) submit "$@" ;;
srun)
    until [[ $1 != -* ]]; do shift; done
    "$@"
    ;;
squeue | sacct) cat "$ledger" ;;
sinfo) echo 'batch*' ;;
scontrol) printf 'MaxArraySize = 100\nMinJobAge = 600 sec\n' ;;
esac
