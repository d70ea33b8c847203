"""Runs Codex or Gemini CLI against a model that makes set calls, and prints what the model saw.

Its words are the calls as JSON, and then the client's command. It must be started in a new network
namespace, where it serves the model and flat terrain tiles on loopback.
"""

import io
import json
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from PIL import Image

# The namespace is ours alone, so this port is always free.
ADDRESS = ("127.0.0.1", 8700)
URL = "http://{}:{}".format(*ADDRESS)


class Model:
    """A model that makes one call a turn, and keeps the tools and results that it is shown."""

    def __init__(self, calls):
        self.calls = calls
        self.tools = []
        self.results = []

    def next_call(self, results):
        # A client may shorten old results later, so each is kept as it first came.
        self.results += results[len(self.results) :]
        return self.calls[len(results)] if len(results) < len(self.calls) else None

    def answer_codex(self, request):
        """Answer with the events of OpenAI's Responses API."""
        return [
            {"type": "response.output_item.done", "item": self.item_after(request["input"])},
            {"type": "response.completed", "response": {"id": "scripted"}},
        ]

    def item_after(self, history):
        searches = [item for item in history if item["type"] == "tool_search_output"]
        if not searches:
            # Codex names the server to the model, but lists its tools only when they are sought.
            search = {"type": "tool_search_call", "call_id": "search", "execution": "client"}
            return search | {"arguments": {"query": "sun", "limit": 50}}
        (ours,) = (group for group in searches[0]["tools"] if group["name"] == "mcp__sun")
        self.tools = [tool["name"] for tool in ours["tools"]]
        outputs = [item["output"] for item in history if item["type"] == "function_call_output"]
        texts = [o if isinstance(o, str) else "\n".join(p["text"] for p in o) for o in outputs]
        if call := self.next_call(texts):
            name, arguments = call
            return {
                "type": "function_call",
                "call_id": f"call_{len(texts)}",
                "namespace": ours["name"],
                "name": name,
                "arguments": json.dumps(arguments),
            }
        text = {"type": "output_text", "text": "Done."}
        return {"type": "message", "role": "assistant", "content": [text]}

    def answer_gemini(self, request):
        """Answer with the one event of a short stream from the Gemini API."""
        prefix = "mcp_sun_"
        names = [tool["name"] for tool in request["tools"][0]["functionDeclarations"]]
        self.tools = [name.removeprefix(prefix) for name in names if name.startswith(prefix)]
        parts = [part for turn in request["contents"] for part in turn["parts"]]
        replies = [p["functionResponse"]["response"] for p in parts if "functionResponse" in p]
        part = {"text": "Done."}
        if call := self.next_call([reply.get("output") or reply["error"] for reply in replies]):
            name, arguments = call
            part = {"functionCall": {"name": prefix + name, "args": arguments}}
        content = {"role": "model", "parts": [part]}
        return [{"candidates": [{"content": content, "finishReason": "STOP"}]}]


class Handler(BaseHTTPRequestHandler):
    """Serves the model to either client, and tiles to sun-mcp."""

    def do_POST(self):
        request = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        if self.path.endswith("/responses"):
            self.stream(self.server.model.answer_codex(request))
        elif ":streamGenerateContent" in self.path:
            self.stream(self.server.model.answer_gemini(request))
        else:
            self.send_error(404)

    def do_GET(self):
        if not self.path.endswith(".png"):
            self.send_error(404)
            return
        # In a Terrarium tile, this colour is 100 m above the sea.
        Image.new("RGB", (256, 256), (128, 100, 0)).save(tile := io.BytesIO(), "png")
        self.send(tile.getvalue(), "image/png")

    def stream(self, events):
        lines = "".join(f"data: {json.dumps(event)}\n\n" for event in events)
        self.send(lines.encode(), "text/event-stream")

    def send(self, body, media_type):
        self.send_response(200)
        self.send_header("Content-Type", media_type)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


def bring_up_loopback():
    """Bring up loopback, but stop if any link is up already, since none is in a new namespace."""
    if subprocess.check_output(["ip", "-oneline", "link", "show", "up"]).strip():
        sys.exit("This is not a new network namespace, so the client was not run.")
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)


def main(calls, *command):
    bring_up_loopback()
    with ThreadingHTTPServer(ADDRESS, Handler) as server:
        model = server.model = Model(json.loads(calls))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        # Unlike Python's own time limit, `timeout` also ends what the client has started.
        subprocess.run(["timeout", "120", *command], stdout=sys.stderr, check=True)
        server.shutdown()
    print(json.dumps({"tools": model.tools, "results": model.results}))


if __name__ == "__main__":
    main(*sys.argv[1:])
