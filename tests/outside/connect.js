import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";

// The target is a URL, or a command and its arguments.
export async function connect([target, ...args]) {
  const client = new Client({ name: "test", version: "1" });
  await client.connect(
    target.startsWith("http:")
      ? new StreamableHTTPClientTransport(new URL(target))
      : new StdioClientTransport({ command: target, args }),
  );
  return client;
}
