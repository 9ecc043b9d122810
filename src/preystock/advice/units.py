"""Limits and catch options that cannot be in tonnes."""

from collections.abc import Iterator

from preystock.config.advice import StockAdvice

_SLIP = 200


def unit_doubts(stock: str, policy: StockAdvice, mean_catch_t: float) -> Iterator[str]:
    """Yield a warning for each key with a value that is far from the stock's mean catch."""
    given = {
        "catches_t": policy.catches_t or (),
        "interim_catches_t": policy.interim_catches_t,
        "limit_ssb_t": (policy.limit_ssb_t or 0,),
    }
    low, high = mean_catch_t / _SLIP, mean_catch_t * _SLIP
    for key, values in given.items():
        if any(0 < value < low or value > high for value in values):
            yield (
                f"{f'stocks.{stock}.advice.' if stock else ''}{key} is far from the mean catch of "
                f"{mean_catch_t:,.0f} t, which looks like a unit mistake. It should be in tonnes."
            )
