// Lists the tools, makes the calls it is given as JSON, and prints both.
import { connect } from "./connect.js";

const [calls, ...target] = process.argv.slice(2);
const client = await connect(target);
const { tools } = await client.listTools();
const results = {};
for (const [name, given] of Object.entries(JSON.parse(calls))) {
  results[name] = await client.callTool({ name, arguments: given });
}
await client.close();
console.log(JSON.stringify({ tools, results }));
