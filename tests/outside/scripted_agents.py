"""Runs a framework's example with a model that makes set calls, then repeats the last result."""

import asyncio
import json
import socket
import sys

framework, command, calls = sys.argv[1], sys.argv[2], json.loads(sys.argv[3])


def no_network(*_):
    raise AssertionError("The example tried to use the network.")


def openai_model():
    import agents
    from openai.types import responses

    agents.set_tracing_disabled(True)

    class Scripted(agents.Model):
        async def get_response(self, system_instructions, input, *_, **__):
            if calls:
                name, arguments = calls.pop(0)
                item = responses.ResponseFunctionToolCall(
                    type="function_call",
                    call_id=str(len(calls)),
                    name=name,
                    arguments=json.dumps(arguments),
                )
            else:
                seen = str(input[-1]["output"])
                text = responses.ResponseOutputText(type="output_text", text=seen, annotations=[])
                item = responses.ResponseOutputMessage(
                    type="message", id="m", role="assistant", status="completed", content=[text]
                )
            return agents.ModelResponse([item], agents.Usage(), None)

        stream_response = None

    return Scripted()


def pydantic_model():
    from pydantic_ai import messages, models
    from pydantic_ai.models.function import FunctionModel

    models.ALLOW_MODEL_REQUESTS = False

    def reply(history, _):
        if calls:
            return messages.ModelResponse([messages.ToolCallPart(*calls.pop(0))])
        return messages.ModelResponse([messages.TextPart(str(history[-1].parts[0].content))])

    return FunctionModel(reply)


socket.socket.connect = no_network
model = {"with_openai_agents": openai_model, "with_pydantic_ai": pydantic_model}[framework]()
print(asyncio.run(__import__(framework).ask("When is sunset?", command, model)))
