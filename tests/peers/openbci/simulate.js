// Usage: simulate.js FIRMWARE CHANNELS  Runs OpenBCI's simulator: commands on standard input, and its bytes as lines of hex on standard output.
const Simulator = require("@openbci/cyton/openBCISimulator");

const board = new Simulator("simulated", { firmwareVersion: process.argv[2], daisy: process.argv[3] === "16" });
board.on("data", (bytes) => console.log(Buffer.from(bytes).toString("hex")));
board.on("open", () => {
  process.stdin.setEncoding("latin1").on("data", (text) => [...text].forEach((character) => board.write(character)));
  process.stdin.on("end", () => process.exit());
  console.error("ready");
});
