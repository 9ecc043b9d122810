"""Uncertainty from tows and stomachs in each predation fit, and its retrospective."""

PREDATION_FIT = estimates_file(PREDATION)
BOOTSTRAP = f"{RESULTS}/{{stock}}/bootstrap"
BOOTSTRAP_SETTINGS = (*RECIPE, "bootstrap", "stocks.{stock}.reference_points")

if CONFIG.bootstrap and EATEN_STOCKS:
    TARGETS += [f"{RESULTS}/{stock}/bootstrap/intervals.csv" for stock in EATEN_STOCKS]

    rule bootstrap_batch:
        """Run one batch of replicates, from the raw tows to the reference points."""
        input:
            **CONSUMPTION_TABLES,
            fit=PREDATION_FIT,
        output:
            draws=temp(f"{BOOTSTRAP}/batch_{{batch}}.npz"),
        log:
            f"{LOGS}/{{stock}}/bootstrap_batch_{{batch}}.log",
        wildcard_constraints:
            batch=r"\d+",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=5 + CONFIG.bootstrap.batch_size // 50),
        params:
            settings=settings(*BOOTSTRAP_SETTINGS),
        script:
            "../scripts/bootstrap_batch.py"

    rule bootstrap:
        """Join the batches into intervals, variance shares and the replicates' parameters."""
        input:
            batches=[f"{BOOTSTRAP}/batch_{batch}.npz" for batch in range(CONFIG.bootstrap.batches)],
            fit=PREDATION_FIT,
        output:
            intervals=f"{BOOTSTRAP}/intervals.csv",
            variance_shares=f"{BOOTSTRAP}/variance_shares.csv",
            parameters=f"{BOOTSTRAP}/parameters.csv",
            summary=f"{BOOTSTRAP}/summary.json",
        log:
            f"{LOGS}/{{stock}}/bootstrap.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=5),
        params:
            # The batches are deleted once joined, so their settings must rerun this rule too.
            settings=settings(*BOOTSTRAP_SETTINGS),
        script:
            "../scripts/bootstrap.py"


if CONFIG.diagnostics and EATEN_STOCKS:
    TARGETS += [f"{RESULTS}/{stock}/consumption_retrospective.csv" for stock in EATEN_STOCKS]

    rule consumption_retrospective:
        """Peel the predation fit, estimating consumption anew from each peel's stomachs."""
        input:
            **CONSUMPTION_TABLES,
            fit=PREDATION_FIT,
        output:
            peels=f"{RESULTS}/{{stock}}/consumption_retrospective.csv",
            rho=f"{RESULTS}/{{stock}}/consumption_retrospective_rho.csv",
            fits=directory(f"{RESULTS}/{{stock}}/consumption_retrospective"),
        log:
            f"{LOGS}/{{stock}}/consumption_retrospective.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=10),
        params:
            settings=settings(*RECIPE, "diagnostics.peels", "stocks.{stock}.predation"),
        script:
            "../scripts/consumption_retrospective.py"


if CONFIG.bootstrap and CONFIG.bootstrap.coverage and CONFIG.dataset == "simulated":
    COVERAGE_BATCH = 5
    COVERAGE_DATASETS = range(CONFIG.bootstrap.coverage.datasets)

    rule coverage_batch:
        """Simulate a few datasets, and bootstrap each."""
        output:
            trials=f"{RESULTS}/coverage/{{stock}}_{{first}}.csv",
        log:
            f"{LOGS}/coverage/{{stock}}_{{first}}.log",
        wildcard_constraints:
            first=r"\d+",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=5 + CONFIG.bootstrap.coverage.replicates // 50),
        params:
            settings=settings(*RECIPE, "simulation", "bootstrap.coverage", "bootstrap.level"),
            datasets=lambda wildcards: list(
                COVERAGE_DATASETS[int(wildcards.first) :][:COVERAGE_BATCH]
            ),
        script:
            "../scripts/coverage_batch.py"

    rule coverage:
        """Count how often the intervals held the truth. It runs only when named."""
        input:
            trials=[
                f"{RESULTS}/coverage/{CONFIG.bootstrap.coverage.stock}_{first}.csv"
                for first in COVERAGE_DATASETS[::COVERAGE_BATCH]
            ],
        output:
            coverage=f"{RESULTS}/coverage.csv",
        log:
            f"{LOGS}/coverage.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=500, runtime=5),
        script:
            "../scripts/coverage_summary.py"
