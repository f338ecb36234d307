"""Who may open a WebSocket."""

import hmac
from dataclasses import dataclass
from http import HTTPStatus
from urllib.parse import parse_qs

from websockets.http11 import Request


@dataclass(frozen=True)
class Access:
    token: str | None
    origins: tuple[str, ...]

    def objection(self, request: Request, port: int) -> tuple[HTTPStatus, str] | None:
        # Some clients that are not browsers name the server itself, which serves no page.
        own = (f"http://{host}:{port}" for host in ("127.0.0.1", "localhost", "[::1]"))
        if not set(request.headers.get_all("Origin")) <= {*own, *self.origins}:
            return HTTPStatus.FORBIDDEN, "This origin is not allowed. See --allow-origin."
        if self.token is None:
            return None
        offered = parse_qs(request.path.partition("?")[2]).get("token", [])
        offered += (
            text.removeprefix("Bearer ") for text in request.headers.get_all("Authorization")
        )
        wanted = self.token.encode()
        if any(hmac.compare_digest(text.encode(errors="replace"), wanted) for text in offered):
            return None
        return HTTPStatus.UNAUTHORIZED, "Send the token as ?token=… or as a Bearer header."
