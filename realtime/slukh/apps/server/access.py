"""Who may open a WebSocket."""

import hmac
from dataclasses import dataclass
from http import HTTPStatus
from urllib.parse import parse_qs

from websockets.http11 import Request


@dataclass(frozen=True)
class Access:
    """The WebSocket's access rules: a token, if one is required, and the allowed origins."""

    token: str | None
    origins: tuple[str, ...]

    def objection(self, request: Request, port: int) -> tuple[HTTPStatus, str] | None:
        """The HTTP status and text that refuse a handshake; None if it is allowed.

        A web page cannot know the token, so with the right one the origin does not matter.

        Many clients that are not browsers give the address that they dialled as their origin. It is
        never compared with Host, which a page can make match by pointing its own name here.
        """
        if self._has_token(request):
            return None
        own = (f"http://{host}:{port}" for host in ("127.0.0.1", "localhost", "[::1]"))
        if not set(request.headers.get_all("Origin")) <= {*own, *self.origins}:
            remedy = "Send the right token." if self.token else "See --allow-origin."
            return HTTPStatus.FORBIDDEN, f"This origin is not allowed. {remedy}"
        if self.token is None:
            return None
        return HTTPStatus.UNAUTHORIZED, "Send the token as ?token=… or as a Bearer header."

    def _has_token(self, request: Request) -> bool:
        if self.token is None:
            return False
        offered = parse_qs(request.path.partition("?")[2]).get("token", [])
        offered += (
            text.removeprefix("Bearer ") for text in request.headers.get_all("Authorization")
        )
        wanted = self.token.encode()
        return any(hmac.compare_digest(text.encode(errors="replace"), wanted) for text in offered)
