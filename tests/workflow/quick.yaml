# Fewer replicates, for the real workflow in tests.
format_version: 1
diagnostics: { peels: 2, jitter_runs: 2, profile_points: 3, hindcast_years: 2, self_test_runs: 4 }
delay_difference:
  herring: { peels: 2, jitters: 2 }
bootstrap: { replicates: 100, source_replicates: 10 }
consumption: { by_size: { folds: 0 } }
strategies:
  mackerel_2023: { years: 6, replicates: 3, batch_size: 2 }
stocks:
  mackerel_2023: &few_refits
    state_space_predation: { scale_profile: [1], residual_multiples: [2] }
  herring_2024: *few_refits
