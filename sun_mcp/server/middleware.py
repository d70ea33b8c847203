"""What stands between uvicorn and the SDK's application."""

import hmac
from dataclasses import dataclass

import anyio
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send


@dataclass(frozen=True)
class RequireToken:
    """Asks for the bearer token everywhere but under `open_paths`."""

    app: ASGIApp
    token: bytes
    open_paths: tuple[str, ...]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        app = self.app
        if scope["type"] != "lifespan" and not scope["path"].startswith(self.open_paths):
            scheme, _, given = Headers(scope=scope).get("authorization", "").partition(" ")
            is_right = hmac.compare_digest(given.strip().encode("latin-1"), self.token)
            if not is_right or scheme.lower() != "bearer":
                message = "Send the header Authorization: Bearer, with this server's token."
                app = PlainTextResponse(message, 401, {"WWW-Authenticate": "Bearer"})
        await app(scope, receive, send)


@dataclass(frozen=True)
class CancelOnDisconnect:
    """With no session, leaving is how a client cancels.

    The SDK's own option for this covers only clients of the newest protocol.
    """

    app: ASGIApp

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def watch() -> None:
            while (await receive())["type"] != "http.disconnect":
                pass
            tasks.cancel_scope.cancel()

        async def read_body() -> Message:
            message = await receive()
            if message["type"] == "http.request" and not message.get("more_body"):
                tasks.start_soon(watch)
            return message

        async with anyio.create_task_group() as tasks:
            await self.app(scope, read_body, send)
            tasks.cancel_scope.cancel()
