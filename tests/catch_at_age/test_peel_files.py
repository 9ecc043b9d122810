import shutil
import subprocess

import pytest

from preystock.catch_at_age import fit, peel, refit
from preystock.formats.asap3 import read_fields
from preystock.formats.asap3.outputs import write_outputs
from preystock.formats.asap3.peel_files import write_peel_files
from preystock.formats.asap3.to_model import to_model

LAST_SSB = """
for (i in seq_len(scan("fit.rts", n = 1, quiet = TRUE)) - 1) {
    run <- dget(sprintf("fit_%03d.rdat", i))
    cat(run$SSB[run$parms$nyears], "")
}
"""


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R")
def test_r_reads_each_peel_up_to_the_first_that_failed(shared, tmp_path):
    dat = read_fields(shared / "cases" / "asap_cases" / "mackerel_2023" / "input.dat")
    base = fit(to_model(dat))
    peels = {years: refit(base, peel(base.model, years)) for years in (1, 2, 4)}
    write_outputs(base, dat, tmp_path / "fit")
    (tmp_path / "fit_007.rdat").write_text("Of an earlier run.")
    write_peel_files(peels, tmp_path / "fit")
    read = subprocess.check_output(["Rscript", "-e", LAST_SSB], cwd=tmp_path, text=True)
    expected = [one.state.ssb[-1] for one in (base, peels[1], peels[2])]
    assert list(map(float, read.split())) == pytest.approx(expected, rel=1e-5)
    assert (tmp_path / "fit_000.std").exists() and not (tmp_path / "fit_007.rdat").exists()
