"""The record of a run, from which `preystock verify` recomputes it."""

from preystock.workflow.stamps import stamp_path

PROVENANCE = f"{RESULTS}/provenance.json"


def run_files(wildcards, output):
    """The rule behind each output of the run, and the project's own files that the rules use.

    They come from the graph, since the results folder may also hold files of earlier settings.
    """
    graph = workflow.dag
    last = next(job for job in graph.jobs if job.name == "provenance")
    jobs = list(
        graph.bfs(
            graph.dependencies,
            *graph.dependencies[last],
            stop=lambda job: any(path.startswith(f"{RAW}/") for path in job.output),
        )
    )
    made = [(path, job.name) for job in jobs for path in job.output]
    rule_of = {str(path): name for path, name in made if not path.is_temp}
    used = {str(path) for job in jobs for path in job.input} - {str(path) for path, _ in made}
    code = [Path(file.get_path_or_uri(secret_free=True)) for file in workflow.included]
    code += [Path(str(job.rule.basedir), job.rule.script) for job in jobs if job.rule.script]
    used |= {
        Path(os.path.relpath(path)).as_posix()
        for path in code
        if not path.resolve().is_relative_to(packaged("workflow"))
    }
    stamps = sorted(str(stamp_path(job)) for job in jobs if job.output)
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
