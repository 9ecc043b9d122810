from preystock.checks.idle_settings import idle_in_stock
from preystock.config.root import Config


def test_an_uneaten_stock_keeps_its_other_models_and_is_warned():
    given = {"species": "sprat", "years": (2000, 2020), "ages": (1, 5)}
    config = Config(stocks={"sprat": given | {"models": ["state_space_predation"]}})
    stock = config.stocks["sprat"]
    assert stock.fitted_models == ("conventional", "state_space")
    assert "state_space_predation is not fitted" in dict(idle_in_stock(stock, config))["models"]
