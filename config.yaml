# Settings of the workflow; docs/configuration.md describes every key. An unknown key is an error.
format_version: 1

dataset: simulated # simulated, nefsc, or your own folder under data/raw/
mirror: null # a folder to copy the nefsc files from, instead of downloading them
seed: 2009

include:
  - config/simulation.yaml
  - config/consumption.yaml
  - config/diagnostics.yaml
  - config/bootstrap.yaml
  - config/advice.yaml
  - config/strategies.yaml
  - config/herring.yaml
  - config/msvpa.yaml
  - config/compensation.yaml
  - config/pelagic_biomass.yaml
  - config/reproduction.yaml

papers: [moustahfid2009, slides, tyrrell2008, overholtz1991, emax2006]

stocks:
  mackerel:
    species: atlantic_mackerel
    label: Atlantic mackerel
    years: [1962, 2004]
    ages: [1, 7]
    # docs/methods/assessment.md gives the grounds for these choices.
    model:
      objective: asap1
      natural_mortality: 0.2
      spawning_time: 0.5
      biology_fill_years: 5 # there are no weights before 1968
      fishery:
        weight: 1000
        sample_size: 15
        selectivity: { shape: by_age, full_age: 4, dome_cv: 0.5 }
      indices: # the spring survey changed its trawl doors in 1985
        spring_1: { ages_as: separate, estimate_cv: true }
        spring_2: { ages_as: separate, estimate_cv: true }
        spring_early: { estimate_cv: true }
      recruitment: { steepness: 0.7, steepness_cv: 0.2, cv: 1.2 }
      first_year_cv: 1.0
    predation:
      residual_mortality: 0.1
      weight: 1000 # consumption is taken as exact; the bootstrap carries its error
    surplus: { max_f: 0.48 }
    sensitivity:
      The paper's index weights:
        model: &papers_weights
          fishery: { sample_size: 50 }
          indices: &papers_indices
            spring_1: { weight: 6.74 }
            spring_2: { weight: 6.74 }
            spring_early: { weight: 6.74 }
          recruitment: { cv: 0.408 }
      The same, early index as seven ages:
        model:
          <<: *papers_weights
          indices: { <<: *papers_indices, spring_early: { weight: 47.18 } }
      No early index: { model: { indices: { spring_early: null } } }
      Indices as totals and compositions:
        model:
          indices:
            spring_1: { ages_as: composition, sample_size: 15 }
            spring_2: { ages_as: composition, sample_size: 15 }
      Selectivity flat from age 4: { model: { fishery: { selectivity: { flat_from: 4 } } } }
      Selectivity flat from age 6: { model: { fishery: { selectivity: { flat_from: 6 } } } }
      No prior on the dome: { model: { fishery: { selectivity: { dome_cv: null } } } }
      No prior on steepness: { model: { recruitment: { steepness_cv: null } } }
      No penalty on first-year numbers: { model: { first_year_cv: null } }
      No penalty on F: { model: { f_penalty: 0 } }
      Residual mortality 0.15: { predation: { residual_mortality: 0.15 } }
      Consumption fitted with its CV: { predation: { weight: null } }

datasets:
  nefsc:
    stocks:
      mackerel_2023:
        species: atlantic_mackerel
        label: Atlantic mackerel, 2023 assessment
        years: [1968, 2022]
        ages: [1, 10]
        asap_file: assessments/mackerel_2023.dat
        base_model: conventional # the assessment's own model gives the answer
        models: [state_space_predation]
        # The data are read as the file gives them, so that all four models fit the same ones.
        state_space: &current_state_space
          { conventions: preystock, variances: reml, composition: logistic_normal }
        # docs/methods/advice.md gives the grounds for both stocks' choices.
        predation: &current_predation
          residual_mortality: 0.1
          selectivity: { shape: by_age, flat_from: 4 }
        reference_points: { recruitment_years: [1975, 2021] }
        advice: { recruitment_years: [2009, 2021] }
        sensitivity:
          Natural mortality halved: { model: { natural_mortality: 0.1 } }
          Natural mortality half as high again: { model: { natural_mortality: 0.3 } }
          Limit from recent recruitment: { reference_points: { recruitment_years: [2009, 2021] } }
          <<: &predator_sensitivity
            Residual mortality 0.05: { predation: { residual_mortality: 0.05 } }
            Residual mortality 0.2: { predation: { residual_mortality: 0.2 } }
            Predators' selectivity free at all ages:
              predation: { selectivity: { flat_from: null } }
            Looser M2 in missing years: { predation: { gap_sd: 2 } }
      herring_2024:
        species: atlantic_herring
        label: Atlantic herring, 2024 assessment
        years: [1987, 2023]
        ages: [1, 8]
        asap_file: assessments/herring_2024.dat
        base_model: conventional
        models: [state_space_predation]
        state_space: *current_state_space
        predation: *current_predation
        reference_points: { recruitment_years: [1987, 2021] }
        advice: { recruitment_years: [2013, 2021] }
        sensitivity:
          Natural mortality halved: { model: { natural_mortality: 0.175 } }
          Natural mortality half as high again: { model: { natural_mortality: 0.525 } }
          Limit from recent recruitment: { reference_points: { recruitment_years: [2013, 2021] } }
          <<: *predator_sensitivity
