# Does counting predators give better catches? See docs/methods/strategies.md.
datasets:
  nefsc:
    strategies:
      mackerel_2023:
        years: 20
        replicates: 10 # enough to see the report; the manual's answer takes 100
        batch_size: 5
        interval: 2
        operating_models:
          Steady predators: {}
          Rising predators, type II: { predators: rising, response: type_2 }
          Constant M: { model: conventional }
        strategies:
          F40% without predators: { assessment: conventional }
          F40% with predators: { assessment: predation }
          Hockey stick without predators: { assessment: conventional, rule: &stick { kind: hockey_stick } }
          Hockey stick with predators: { assessment: predation, rule: *stick }
          F40% with perfect knowledge: { assessment: perfect }
          Set-aside with perfect knowledge: { assessment: perfect, rule: { kind: set_aside } }
