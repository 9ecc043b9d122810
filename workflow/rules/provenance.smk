"""The record of a run, from which `preystock verify` recomputes it."""

from preystock.workflow import internals as _internals
from preystock.workflow.stamps import stamp_path

PROVENANCE = f"{RESULTS}/provenance.json"


def run_files(wildcards, output):
    """The rule behind each output of the run, and the project's own files that the rules use.

    They come from the graph, since the results folder may also hold files of earlier settings.
    """
    every = _internals.graph(workflow)
    last = [task for task in every if PROVENANCE in task.outputs]
    # The record starts from the tables, however they were made.
    later = [task for task in every if not any(f.startswith(f"{RAW}/") for f in task.outputs)]
    tasks = [task for task in _internals.upstream(later, last) if task not in last]
    made = {path: task.rule for task in tasks for path in task.outputs}
    temporary = {path for task in tasks for path in task.outputs_with("temp")}
    rule_of = {path: name for path, name in made.items() if path not in temporary}
    used = {path for task in tasks for path in task.inputs} - set(made)
    used |= {Path(os.path.relpath(path)).as_posix() for path in _internals.own_snakefiles(workflow)}
    stamps = sorted(str(stamp_path(task)) for task in tasks if task.outputs and _STAMPED)
    return {"rule_of_output": rule_of, "project_files": sorted(used), "stamps": stamps}


rule provenance:
    """Record the checksums of inputs and results, with the settings, seed and versions."""
    input:
        lambda wildcards: TARGETS,
    output:
        record=PROVENANCE,
    params:
        # A mirror changes no result, and its path is one machine's.
        config=CONFIG.model_dump(mode="json", exclude={"mirror"}),
        overrides={key: value for key, value in config.items() if key != "mirror"},
        files=run_files,
    log:
        f"{LOGS}/provenance.log",
    localrule: True
    threads: 1
    resources:
        **growing_resources(mem_mb=200, runtime=5),
    script:
        "../scripts/provenance.py"


# Scripts and reports find the tables and results from the project's folder.
if rules.provenance.output.record != PROVENANCE:
    stop("preystock's rules cannot take a module's `prefix`. Give each module its own `dataset`.")
