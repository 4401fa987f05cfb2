"""What blocks and statements wait for."""

from collections.abc import Callable

from defaults import Surroundings
from tables import Json, Node, Unsupported


class Events:
    def __init__(self, surroundings: Surroundings, expression: Callable[[Node], Json]) -> None:
        self.surroundings = surroundings
        self.expression = expression

    def default_clock(self) -> Json:
        defaults = self.surroundings.defaults
        control = self.surroundings.event(defaults.clock)
        # The clock may hold a `$past`, which would ask for it again.
        with self.surroundings.having(defaults._replace(clock=None)):
            return control and self.only(control)

    def all(self, control: Node) -> list[Json]:
        control = self.surroundings.event(control)
        if control is None:
            raise Unsupported("`$inferred_clock` with no clock to infer")
        match control.kind.name:
            case "EventList":
                return [event for part in control.events for event in self.all(part)]
            case "SignalEvent":
                edges = {"PosEdge": ["Rising"], "NegEdge": ["Falling"], "BothEdges": ["Rising", "Falling"]}
                signal = self.expression(control.expr)
                gate = control.iffCondition and self.expression(control.iffCondition)
                return [
                    {"edge": edge, "signal": signal, "gate": gate} for edge in edges.get(control.edge.name, ["Any"])
                ]
        raise Unsupported("a delay between statements")

    def only(self, control: Node) -> Json:
        events = self.all(control)
        if len(events) > 1:
            raise Unsupported("a clock with several events")
        return events[0]
