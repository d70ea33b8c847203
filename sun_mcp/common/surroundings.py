"""The argument that gives walls by their bearing and distance from the spot."""

from dataclasses import replace
from typing import Annotated

from sun_mcp import limits
from sun_mcp.common.spot import SpotRequest
from sun_mcp.core.shade.obstacles import ObstacleWall
from sun_mcp.core.shade.receivers import Wall
from sun_mcp.framework.kinds import Items, Request, optional, required
from sun_mcp.notes import for_caller

_FARTHEST_M = 1_000_000
OBSTACLES = Items(most=limits.OBSTACLES, way_round="Use a horizon instead.")


class Obstacle(Request):
    """An upright rectangle, square-on to the point."""

    azimuth_deg: float = required("Bearing to it.", 0, 360)
    distance_m: float = required("To its near face.", 0.01, _FARTHEST_M)
    height_m: float = required("Above the point.", 0, _FARTHEST_M)
    width_m: float = required("Across.", 0.001, _FARTHEST_M)
    offset_m: float = optional("Its middle, to the right.", -_FARTHEST_M, _FARTHEST_M, default=0)


class Surroundings(SpotRequest):
    """A spot among hills and shapes, and the obstacles that it sees."""

    obstacles: Annotated[list[Obstacle] | None, replace(OBSTACLES, is_described_elsewhere=True)] = (
        optional("Rectangles facing the spot, with heights above it. Use shapes instead.")
    )

    def _obstacles(self, wall: Wall | None, notes: list[str]) -> list[ObstacleWall]:
        """Read the obstacles, with a note on any that is behind the wall."""
        read = [ObstacleWall(**dict(obstacle)) for obstacle in self.obstacles or ()]
        for index, obstacle in enumerate(read):
            if wall and wall.is_upright and (wall.aside_deg(obstacle.sides_deg()) > 89.999).all():
                left_deg, right_deg = obstacle.sides_deg() % 360.0
                notes.append(
                    for_caller(
                        f"obstacles[{index}] spans bearings {left_deg:.0f}° to {right_deg:.0f}°, "
                        "behind the wall, so it casts no shade here. If it is in front, check "
                        "facing and the sign of offset_m, which is to the right as you look at "
                        "the obstacle.",
                        f"Obstacle {index + 1} is behind the wall, so it casts no shade here.",
                    )
                )
        return read
