# snakemake --profile profiles/slurm; see preystock's docs/clusters.md.
executor: slurm
jobs: 20
cores: 4 # the most that one group of rules asks for
latency-wait: 60 # seconds for a shared file system to show a job's files
retries: 2 # a job that ran out of time or memory gets more of both

# Most rules take seconds, less than Slurm takes to start a job. So a stock's fits are one job, and
# the reports another. Each batch of replicates keeps a job of its own.
groups:
  simulate: tables
  import_nefsc: tables
  survey: tables
  consumption: fits
  estimate_conventional: fits
  fit_conventional: fits
  estimate_predation: fits
  fit_predation: fits
  sensitivity: fits
  consumption_retrospective: fits
  delay_difference: fits
  production: fits
  diagnose_residuals: fits
  diagnose_francis: fits
  diagnose_retrospective: fits
  diagnose_jitter: fits
  diagnose_profiles: fits
  diagnose_leave_out: fits
  diagnose_hindcast: fits
  diagnose_self_test: fits
  consumption_by_size: fits
  consumption_series: fits
  estimate_state_space: fits
  fit_state_space: fits
  estimate_state_space_predation: fits
  fit_state_space_predation: fits
  predation_assumptions: fits
  model_comparison: fits
  fit_as_published: fits
  fit_conditioned: fits
  walk: fits
  msvpa_inputs: msvpa
  msvpa: msvpa
  bootstrap: reports
  advice: reports
  trust: reports
  compensation: reports
  compensation_as_published: reports
  compensation_ration: reports
  pelagic_biomass: reports
  assessment_report: reports
  diagnostics_report: reports
  moustahfid2009: reports
  slides: reports
  tyrrell2008: reports
  overholtz1991: reports
  emax2006: reports
  reproduce: reports
  food: reports
  food_report: reports
  strategies: reports
  strategies_report: reports
  index: reports

# Megabytes and minutes, from the peak memory and CPU time in each comment. A batch's time
# follows its size, so its rule sets it.
set-resources:
  advice: { mem_mb: "1800 * attempt", runtime: "4 * attempt**2" } # 653 MB, 16 s
  assessment_report: { mem_mb: "1200 * attempt", runtime: "3 * attempt**2" } # 382 MB, 12 s
  bootstrap: { mem_mb: "1000 * attempt", runtime: "3 * attempt**2" } # 266 MB, 1 s
  bootstrap_batch: { mem_mb: "max(1600, 40 * input.size_mb) * attempt" } # 599 MB, 27 s
  compensation: { mem_mb: "900 * attempt", runtime: "3 * attempt**2" } # 241 MB, 1 s
  compensation_as_published: { mem_mb: "900 * attempt", runtime: "3 * attempt**2" } # 241 MB, 1 s
  compensation_ration: { mem_mb: "max(1000, 40 * input.size_mb) * attempt", runtime: "3 * attempt**2" } # 279 MB, 0 s
  consumption: { mem_mb: "max(1900, 40 * input.size_mb) * attempt", runtime: "3 * attempt**2" } # 721 MB, 10 s
  consumption_by_size: { mem_mb: "max(1600, 40 * input.size_mb) * attempt", runtime: "3 * attempt**2" } # 600 MB, 12 s
  consumption_retrospective: { mem_mb: "max(1700, 40 * input.size_mb) * attempt", runtime: "5 * attempt**2" } # 621 MB, 36 s
  delay_difference: { mem_mb: "900 * attempt", runtime: "3 * attempt**2" } # 246 MB, 4 s
  diagnose_francis: { mem_mb: "800 * attempt", runtime: "3 * attempt**2" } # 185 MB, 0 s
  diagnose_hindcast: { mem_mb: "800 * attempt", runtime: "3 * attempt**2" } # 195 MB, 2 s
  diagnose_jitter: { mem_mb: "800 * attempt", runtime: "3 * attempt**2" } # 192 MB, 4 s
  diagnose_leave_out: { mem_mb: "900 * attempt", runtime: "3 * attempt**2" } # 203 MB, 2 s
  diagnose_profiles: { mem_mb: "800 * attempt", runtime: "3 * attempt**2" } # 197 MB, 4 s
  diagnose_residuals: { mem_mb: "1000 * attempt", runtime: "3 * attempt**2" } # 263 MB, 2 s
  diagnose_retrospective: { mem_mb: "1000 * attempt", runtime: "3 * attempt**2" } # 263 MB, 9 s
  diagnose_self_test: { mem_mb: "800 * attempt", runtime: "3 * attempt**2" } # 198 MB, 4 s
  diagnostics_report: { mem_mb: "1200 * attempt", runtime: "3 * attempt**2" } # 381 MB, 10 s
  emax2006: { mem_mb: "900 * attempt", runtime: "3 * attempt**2" } # 228 MB, 2 s
  estimate_conventional: { mem_mb: "800 * attempt", runtime: "3 * attempt**2" } # 182 MB, 1 s
  estimate_predation: { mem_mb: "900 * attempt", runtime: "3 * attempt**2" } # 208 MB, 1 s
  estimate_state_space: { mem_mb: "800 * attempt", runtime: "3 * attempt**2" } # 195 MB, 2 s
  estimate_state_space_predation: { mem_mb: "1000 * attempt", runtime: "3 * attempt**2" } # 289 MB, 6 s
  fit_as_published: { mem_mb: "800 * attempt", runtime: "3 * attempt**2" } # 153 MB, 2 s
  fit_conditioned: { mem_mb: "700 * attempt", runtime: "3 * attempt**2" } # 135 MB, 2 s
  fit_conventional: { mem_mb: "800 * attempt", runtime: "3 * attempt**2" } # 182 MB, 1 s
  fit_predation: { mem_mb: "900 * attempt", runtime: "3 * attempt**2" } # 208 MB, 1 s
  fit_state_space: { mem_mb: "800 * attempt", runtime: "3 * attempt**2" } # 195 MB, 2 s
  fit_state_space_predation: { mem_mb: "1000 * attempt", runtime: "3 * attempt**2" } # 289 MB, 6 s
  import_nefsc: { mem_mb: "1500 * attempt", runtime: "4 * attempt**2" } # 523 MB, 20 s
  index: { mem_mb: "900 * attempt", runtime: "3 * attempt**2" } # 223 MB, 1 s
  model_comparison: { mem_mb: "1100 * attempt", runtime: "3 * attempt**2" } # 318 MB, 14 s
  moustahfid2009: { mem_mb: "1400 * attempt", runtime: "3 * attempt**2" } # 455 MB, 14 s
  msvpa: { mem_mb: "900 * attempt", runtime: "3 * attempt**2" } # 220 MB, 6 s
  msvpa_inputs: { mem_mb: "max(1200, 40 * input.size_mb) * attempt", runtime: "3 * attempt**2" } # 366 MB, 3 s
  overholtz1991: { mem_mb: "1000 * attempt", runtime: "3 * attempt**2" } # 286 MB, 7 s
  pelagic_biomass: { mem_mb: "1000 * attempt", runtime: "3 * attempt**2" } # 266 MB, 2 s
  predation_assumptions: { mem_mb: "1000 * attempt", runtime: "3 * attempt**2" } # 266 MB, 5 s
  production: { mem_mb: "800 * attempt", runtime: "3 * attempt**2" } # 199 MB, 0 s
  sensitivity: { mem_mb: "900 * attempt", runtime: "4 * attempt**2" } # 210 MB, 16 s
  simulate: { mem_mb: "900 * attempt", runtime: "3 * attempt**2" } # 220 MB, 4 s
  slides: { mem_mb: "1100 * attempt", runtime: "3 * attempt**2" } # 324 MB, 8 s
  strategies: { mem_mb: "800 * attempt", runtime: "3 * attempt**2" } # 192 MB, 0 s
  strategies_batch: { mem_mb: "1000 * attempt" } # 275 MB, 24 s
  strategies_report: { mem_mb: "900 * attempt", runtime: "3 * attempt**2" } # 238 MB, 3 s
  survey: { mem_mb: "max(1100, 40 * input.size_mb) * attempt", runtime: "3 * attempt**2" } # 348 MB, 3 s
  trust: { mem_mb: "1000 * attempt", runtime: "3 * attempt**2" } # 276 MB, 1 s
  tyrrell2008: { mem_mb: "1100 * attempt", runtime: "3 * attempt**2" } # 304 MB, 5 s
  walk: { mem_mb: "800 * attempt", runtime: "4 * attempt**2" } # 175 MB, 17 s
