"""The `nefsc` dataset: pinned public files, fetched, checked and imported."""

if CONFIG.dataset == "nefsc" and GENERATED:
    from preystock.datasets.nefsc.sources import ASSESSMENT_COPIES, pins
    from preystock.tables import TABLES

    DOWNLOADS = "data/downloads/nefsc"

    rule fetch_nefsc:
        """Copy the source files from the mirror, or download them, and check their checksums."""
        output:
            downloads=update(directory(DOWNLOADS)),
        params:
            checksums=[pin.sha256 for pin in pins()],
            # The checksums fix the content, so another mirror is no reason to run again.
            # Snakemake does not track a function that takes `output`.
            mirror=lambda wildcards, output: CONFIG.mirror,
        log:
            f"{LOGS}/fetch_nefsc.log",
        localrule: True
        threads: 1
        resources:
            **growing_resources(mem_mb=300, runtime=30),
        script:
            "../scripts/fetch_nefsc.py"

    rule import_nefsc:
        """Turn the source files into the input tables."""
        input:
            downloads=DOWNLOADS,
        output:
            **tables(*TABLES),
            assessments=[f"{RAW}/{copy}" for copy in ASSESSMENT_COPIES],
            info=f"{RAW}/dataset.json",
        params:
            version=__version__,
        log:
            f"{LOGS}/import_nefsc.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1500, runtime=5),
        script:
            "../scripts/import_nefsc.py"
