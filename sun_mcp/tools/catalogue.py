"""The tools that answer a question. To add one, write its file and list it here."""

from sun_mcp.tools.batch_solar_positions import batch_solar_positions
from sun_mcp.tools.cast_shadow import cast_shadow
from sun_mcp.tools.daily_sun_table import daily_sun_table
from sun_mcp.tools.find_sun_times import find_sun_times
from sun_mcp.tools.panel_angles import panel_angles
from sun_mcp.tools.solar_position import solar_position
from sun_mcp.tools.solar_position_from_angles import solar_position_from_angles
from sun_mcp.tools.sun_chart import sun_chart
from sun_mcp.tools.sun_events import sun_events
from sun_mcp.tools.sun_exposure import sun_exposure

ANSWERING = {
    tool.name: tool
    for tool in (
        solar_position,
        daily_sun_table,
        solar_position_from_angles,
        sun_events,
        find_sun_times,
        cast_shadow,
        sun_exposure,
        panel_angles,
        batch_solar_positions,
        sun_chart,
    )
}
