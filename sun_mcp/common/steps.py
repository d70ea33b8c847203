"""The working for one instant, as results and as a table."""

from sun_mcp.common.results import Step
from sun_mcp.core.sky import model
from sun_mcp.framework.results import table_of
from sun_mcp.render.table import Table

_DECIMALS = 8


def listed_steps(steps: list[model.Step]) -> list[Step]:
    """Each holds one value."""
    return [
        Step(name=name, formula=formula, value=round(value.item(), _DECIMALS) + 0.0, unit=unit)
        for name, formula, value, unit in steps
    ]


def steps_tables(steps: list[Step] | None, heading: str = "Steps") -> list[Table]:
    """One table, or none where the working was not asked for."""
    title = f"{heading} (angles in degrees; φ is latitude, λ longitude)"
    return [table_of(title, Step, steps)] if steps else []
