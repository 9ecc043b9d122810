"""The catch-at-age model with random effects."""


def all_models(stock):
    """All of a stock's catch-at-age models; `models` gives those without random effects."""
    return list(CONFIG.stocks[stock].fitted_models)


def all_fit_files(stock):
    return [file for model in all_models(stock) for file in fit_outputs(model, stock).values()]


for name in CONFIG.stocks:
    TARGETS.extend(file for file in all_fit_files(name) if file not in TARGETS)
