// Usage: parse.js FILE GAIN+GAIN+...  Prints what OpenBCI's parser makes of each packet: its microvolts, then its g.
const { readFileSync } = require("node:fs");
const { extractRawDataPackets, parsePacketStandardAccel } = require("@openbci/utilities/dist/utilities");

const channelSettings = process.argv[3].split("+").map((gain) => ({ gain: Number(gain) }));
const rows = extractRawDataPackets(readFileSync(process.argv[2])).rawDataPackets.map((rawDataPacket) => {
  const sample = parsePacketStandardAccel({ rawDataPacket, channelSettings, scale: true });
  return [...sample.channelData.map((volts) => volts * 1e6), ...sample.accelData];
});
console.log(JSON.stringify(rows));
