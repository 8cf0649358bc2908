"""Places bearings and links between the deck's soffit and what carries it."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from quakespan.bridge.bridge import Bridge
from quakespan.bridge.devices import Bearing, Link
from quakespan.bridge.devices.base import Cycle, DeviceTable
from quakespan.bridge.devices.restraints import SlackRestraint
from quakespan.bridge.supports import BearingRow, Pier, Side, Support
from quakespan.model.assembly import ModelAssembly
from quakespan.model.devices.nodes import DeviceNodes, add_elements
from quakespan.model.devices.springs import springs
from quakespan.model.layout import SupportLine
from quakespan.model.options import ModelOptions
from quakespan.units import MM

LINK_HEIGHT = 0.001  # m, of a bearing on a pier: twoNodeLink divides its P-Δ terms by its length

Kind = TypeVar("Kind", bound=DeviceTable, covariant=True)


@dataclass(frozen=True)
class PlacedDevice(Generic[Kind]):
    """One device on a support. Bearings and links are each numbered from 1, from −y to +y, before a joint first."""

    support: Support
    label: str
    use: str  # its table's name in the file
    device: Kind
    offset: float  # from the deck's axis, along the support's line
    side: Side | None

    @property
    def name(self) -> str:
        """The member whose channels record it."""
        return f"{self.support.name}/{self.label}"

    @property
    def along(self) -> float:
        """The distance from the support's line, along the deck."""
        setback = self.support.bearing_setback_m if isinstance(self.support, Pier) and self.side else 0.0
        return -setback if self.side == "before" else setback


def _placed(
    bridge: Bridge, support: Support, noun: str, rows: Sequence[BearingRow], tables: Mapping[str, Kind]
) -> list[PlacedDevice[Kind]]:
    places = [
        (use, tables[use], offset, side)
        for side in bridge.sides(support)
        for offset, use in sorted((y, row.use) for row in rows if row.side in (None, side) for y in row.positions)
    ]
    return [PlacedDevice(support, f"{noun} {number}", *place) for number, place in enumerate(places, 1)]


def placed_bearings(bridge: Bridge, *supports: Support) -> list[PlacedDevice[Bearing]]:
    """The bearings of these supports, or else of them all."""
    return [b for s in supports or bridge.supports for b in _placed(bridge, s, "bearing", s.bearings, bridge.bearings)]


def placed_links(bridge: Bridge, *supports: Support) -> list[PlacedDevice[Link]]:
    """The links of these supports, or else of them all."""
    return [link for s in supports or bridge.supports for link in _placed(bridge, s, "link", s.links, bridge.links)]


def placed_devices(bridge: Bridge, *supports: Support) -> list[PlacedDevice[Bearing | Link]]:
    return [*placed_bearings(bridge, *supports), *placed_links(bridge, *supports)]


def ties_at(bridge: Bridge, support: Support, side: Side | None) -> list[PlacedDevice[Link]]:
    """The holding-down devices of one support, on that side of any joint."""
    return [link for link in placed_links(bridge, support) if link.device.holds_down and link.side == side]


def is_held_down(bridge: Bridge, placed: PlacedDevice[Any]) -> bool:
    """Whether the length of deck that this device meets is tied down to its support."""
    return bool(ties_at(bridge, placed.support, placed.side))


def remaining_slack(bridge: Bridge, placed: PlacedDevice[Any]) -> float:
    """What slow movement, to either side, may have left of a link's horizontal slack, in m."""
    if not isinstance(device := placed.device, SlackRestraint):
        return 0.0
    return max(device.slack - (bridge.slow_movement(placed.support) if device.acts[0] else 0.0), 0.0)


def _ends(
    assembly: ModelAssembly, placed: PlacedDevice[Any], line: SupportLine, nodes: tuple[int, int], height: float
) -> list[int]:
    rises = zip(nodes, (0.0, height), strict=True)
    return [assembly.offset(node, line.at(placed.offset, placed.along, rise)) for node, rise in rises]


def add_bearing(
    assembly: ModelAssembly,
    bridge: Bridge,
    bearing: PlacedDevice[Bearing],
    line: SupportLine,
    nodes: tuple[int, int],
    options: ModelOptions,
) -> None:
    """Add a bearing's elements and channels. Its axes are the deck's, whatever the skew.

    `nodes` are the nodes of the seat and of the deck that its two ends follow.
    """
    device, state = bearing.device, options.devices.get(bearing.name)
    as_springs, tied = device.linear or options.linear, is_held_down(bridge, bearing)
    bends = as_springs and options.p_delta and device.shears and not assembly.is_ground(nodes[0])
    below, above = _ends(assembly, bearing, line, nodes, LINK_HEIGHT if bends else 0.0)
    load = state.load if state else 0.0
    device_nodes = DeviceNodes(assembly, below, above, line.heading, load, tied and not options.linear)
    if device.linear:
        laws = [device.equivalent(axis, Cycle(1.0, omega, 0.0)) for axis, omega in enumerate(options.frequencies)]
        dashpots = [law.loss / omega for law, omega in zip(laws, options.frequencies, strict=True)]
        stiffness = (laws[0].stiffness, laws[1].stiffness, device.vertical_stiffness)
        forces = springs(device_nodes, stiffness, dashpots, bends)
    elif options.linear:
        stiffness = (*options.devices[bearing.name].stiffness, device.vertical_stiffness)
        forces = springs(device_nodes, stiffness, (0, 0), bends)
    else:
        forces = add_elements(device, device_nodes)
    ux, uy, uz, rx, ry, _ = assembly.relative(above, below, line.heading)
    assembly.record(bearing.name, disp_x=ux, disp_y=uy, rotation_x=rx, rotation_y=ry, **forces._asdict())
    assembly.record(bearing.name, off_seat=line.off_seat(ux, uy))
    if device.lifts or tied:
        assembly.record(bearing.name, rise=uz)


def add_link(
    assembly: ModelAssembly,
    bridge: Bridge,
    link: PlacedDevice[Link],
    line: SupportLine,
    nodes: tuple[int, int],
    options: ModelOptions,
) -> None:
    """Add a link's elements and channels. A linear model leaves out a link that `options` gives no stiffness for."""
    below, above = _ends(assembly, link, line, nodes, 0.0)
    device_nodes = DeviceNodes(assembly, below, above, line.heading, away=bridge.away(link.support, link.side))
    if options.linear:
        state = options.devices.get(link.name)
        forces = springs(device_nodes, (*(state.stiffness if state else (0.0, 0.0)), 0.0), (0, 0), bends=False)
    else:
        device = link.device
        if isinstance(device, SlackRestraint):
            device = device.model_copy(update={"slack_mm": remaining_slack(bridge, link) / MM})
        with nullcontext() if device.permanent else assembly.after_gravity():
            forces = add_elements(device, device_nodes)
    ux, uy, *_ = assembly.relative(above, below, line.heading)
    assembly.record(link.name, disp_x=ux, disp_y=uy, **forces._asdict())
