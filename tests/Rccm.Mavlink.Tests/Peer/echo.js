// Usage: node echo.js FRAMES [PASSPHRASE]
// Decodes the frames with node-mavlink, and prints for each what it saw and its own encoding of that.
const fs = require('node:fs');
const mavlink = require('node-mavlink');

const [, , path, passphrase] = process.argv;
const key = passphrase && mavlink.MavLinkPacketSignature.key(passphrase);
const registry = Object.assign({}, ...['minimal', 'standard', 'common', 'ardupilotmega'].map(name => mavlink[name].REGISTRY));
const start = Date.now();
let sequence = 0;

function encodeLike(packet, message) {
  const { MavLinkProtocolV1: V1, MavLinkProtocolV2: V2 } = mavlink;
  const protocol = packet.protocol instanceof V1 ? new V1(7, 9) : new V2(7, 9, key ? V2.IFLAG_SIGNED : 0);
  const frame = protocol.serialize(message, sequence++);
  return key ? protocol.sign(frame, 1, key, start + sequence) : frame;
}

fs.createReadStream(path)
  .pipe(new mavlink.MavLinkPacketSplitter())
  .pipe(new mavlink.MavLinkPacketParser())
  .on('data', packet => {
    const definition = registry[packet.header.msgid];
    const message = packet.protocol.data(packet.payload, definition);
    console.log(JSON.stringify({
      id: packet.header.msgid,
      genuine: Boolean(key && packet.signature?.matches(key)),
      fields: Object.fromEntries(definition.FIELDS.map(field => [field.source, [message[field.name]].flat().map(String)])),
      frame: encodeLike(packet, message).toString('hex'),
    }));
  });
