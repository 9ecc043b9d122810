import shutil

# It fails until it is given more time and memory.
GREEDY = """
rule greedy:
    output:
        "asked.txt",
    resources:
        **growing_resources(mem_mb=100, runtime=4),
    shell:
        "echo {resources.runtime} {resources.mem_mb} > {output}; [ {resources.runtime} -gt 4 ]"
"""


def test_a_rule_can_ask_to_be_retried_with_more_time_and_memory(finished, preystock, tmp_path):
    project = shutil.copytree(finished.parents[1], tmp_path / "copy")
    with (project / "Snakefile").open("a") as snakefile:
        snakefile.write(GREEDY)
    run = preystock(project, "run", "asked.txt", "--retries", "1")
    assert run.returncode == 0, run.stderr
    assert (project / "asked.txt").read_text() == "12 200\n"
