"""The tools as Python functions: when to be on a Lisbon terrace, and how long its shadows are."""

from datetime import date

import sun_mcp

day = sun_mcp.sun_events(place="Lisbon", start_date=date(2027, 6, 21)).days[0]
print(f"Sunrise {day.sunrise}, sunset {day.sunset}")

shadow = sun_mcp.cast_shadow(place="Lisbon", date=day.date, time="1 hour before sunset", height_m=2)
print(f"An hour before sunset, a 2 m parasol's shadow is {shadow.length_m:.1f} m long.")

try:
    sun_mcp.sun_events(place="Springfield")
except sun_mcp.Refusal as refusal:
    print(refusal)
