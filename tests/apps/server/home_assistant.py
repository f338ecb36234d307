"""A stand-in for Home Assistant's WebSocket API on loopback, as its documentation describes it."""

import json
import threading
from contextlib import contextmanager, suppress

from websockets.exceptions import ConnectionClosed
from websockets.sync.server import serve

TOKEN = "a-long-lived-token"


class StandIn:
    def __init__(self):
        self.aliases, self.logins, self.is_admin, self.reply = [], [], True, None
        self.url, self._connections, self.results, self.paths = None, set(), {}, []

    def rename(self, *aliases):
        self.aliases = aliases
        event = {"event_type": "entity_registry_updated", "data": {"action": "update"}}
        for connection in self._connections.copy():
            connection.send(json.dumps({"id": 1, "type": "event", "event": event}))

    def hang_up(self):
        for connection in self._connections.copy():
            connection.close()

    def attend(self, connection):
        with suppress(ConnectionClosed):
            self.paths.append(connection.request.path)
            connection.send(self.reply or json.dumps({"type": "auth_required"}))
            self.logins.append(json.loads(connection.recv())["access_token"])
            if self.logins[-1] != TOKEN:
                connection.send(json.dumps({"type": "auth_invalid", "message": "Invalid"}))
                return
            connection.send(json.dumps({"type": "auth_ok"}))
            self._connections.add(connection)
            for message in map(json.loads, connection):
                answer = self._answer(message["type"])
                connection.send(json.dumps({"id": message["id"], "type": "result", **answer}))
        self._connections.discard(connection)

    def _answer(self, kind):
        names = {"switch.recorder": "Запись", "switch.hidden": "Пароль"}
        results = {
            "subscribe_events": None,
            "get_config": {"state": "RUNNING"},
            "homeassistant/expose_entity/list": {
                "exposed_entities": {
                    "switch.recorder": {"conversation": True},
                    "switch.hidden": {"cloud.alexa": True},
                }
            },
            "get_states": [
                {"entity_id": key, "attributes": {"friendly_name": name}}
                for key, name in names.items()
            ],
            "config/entity_registry/get_entries": {"switch.recorder": {"aliases": self.aliases}},
            "config/area_registry/list": [{"name": "Спальня", "aliases": []}],
        } | self.results
        if kind in results and (self.is_admin or "expose" not in kind):
            return {"success": True, "result": results[kind]}
        code = "unauthorized" if kind in results else "unknown_command"
        return {"success": False, "error": {"code": code, "message": code}}


@contextmanager
def home_assistant(**options):
    stand_in = StandIn()
    with serve(stand_in.attend, "127.0.0.1", 0, **options) as server:
        stand_in.url = f"http://127.0.0.1:{server.socket.getsockname()[1]}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield stand_in
        stand_in.hang_up()
