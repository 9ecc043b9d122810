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
datasets:
  nefsc:
    advice: { draws: 200 }
    reproduction:
      consumption_variants: [young_pooled]
      walk:
        Early index weighted as three ages: null
        No early index: null
        Sample size 15 for the catch's ages: null
        Sample size 2 for prey ages: null
        Selectivity flat from age 4: null
        No prior on the dome: null
        No prior on steepness: null
        No penalty on first-year numbers: null
        No penalty on F: null
        Spawning on 1 January: null
