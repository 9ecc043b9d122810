"""All that predators eat, by season, length class and prey. It needs no assessed stock."""

from preystock.consumption.food.estimate import FoodEstimate, estimate_food
from preystock.consumption.food.inputs import FoodSettings

__all__ = ["FoodEstimate", "FoodSettings", "estimate_food"]
