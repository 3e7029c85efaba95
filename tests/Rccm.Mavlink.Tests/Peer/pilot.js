// A ground station in node-mavlink, on loopback.
//   node pilot.js upload udp|tcp PORT     stores a mission and a fence about home in the autopilot, and prints home
//   node pilot.js goals PORT HOME         sends a guide three goals, one in each kind of message, and some that it must refuse
//   node pilot.js land PORT               tells a guide to land
//   node pilot.js flood PORT PORT SECONDS sends a guide and a flight a thousand goals a second, and then lands
const dgram = require('node:dgram');
const net = require('node:net');
const { PassThrough } = require('node:stream');
const { setTimeout: sleep } = require('node:timers/promises');
const { MavLinkPacketSplitter, MavLinkPacketParser, MavLinkProtocolV2, minimal, common } = require('node-mavlink');

const registry = { ...minimal.REGISTRY, ...common.REGISTRY };
const [station, stranger] = [new MavLinkProtocolV2(255, 190), new MavLinkProtocolV2(250, 190)];
const incoming = new PassThrough();
const listeners = new Set();
let sequence = 0;
let write = () => {};

incoming.pipe(new MavLinkPacketSplitter()).pipe(new MavLinkPacketParser()).on('data', packet => {
  const kind = registry[packet.header.msgid];
  if (kind && packet.header.sysid === 1) {
    const message = packet.protocol.data(packet.payload, kind);
    listeners.forEach(listener => listener(message));
  }
});

function send(kind, fields, protocol = station) {
  write(protocol.serialize(Object.assign(new kind(), { targetSystem: 1, targetComponent: 1 }, fields), sequence++ & 255));
}

/** The first message of a kind that passes a test. The question is repeated every second until then. */
function next(kind, test = () => true, ask = () => {}) {
  return new Promise(resolve => {
    const timer = setInterval(ask, 1000);
    const listener = message => {
      if (message instanceof kind && test(message)) {
        clearInterval(timer);
        listeners.delete(listener);
        resolve(message);
      }
    };
    listeners.add(listener);
    ask();
  });
}

function openUdp(port, listens) {
  const socket = dgram.createSocket('udp4').bind(listens ? port : 0, '127.0.0.1');
  let peer = listens ? null : port;
  socket.on('message', (bytes, sender) => {
    peer = sender.port;
    incoming.write(bytes);
  });
  write = bytes => peer && socket.send(bytes, peer, '127.0.0.1');
}

function openTcp(port) {
  const socket = net.connect(port, '127.0.0.1', () => (write = bytes => socket.write(bytes)));
  socket.on('data', bytes => incoming.write(bytes)).on('error', () => setTimeout(openTcp, 500, port));
}

const place = (home, north, east) => ({
  x: Math.round(home.latitude + north / 0.011118),
  y: Math.round(home.longitude + east / (0.011151 * Math.cos((home.latitude * Math.PI) / 180e7))),
});

async function store(missionType, items) {
  const isRequest = message =>
    (message instanceof common.MissionRequest || message instanceof common.MissionRequestInt)
    && message.missionType === missionType;
  const answer = request => {
    if (isRequest(request)) {
      send(common.MissionItemInt, { frame: 3, autocontinue: 1, seq: request.seq, missionType, ...items[request.seq] });
    }
  };
  listeners.add(answer);
  // The count is repeated only until the transfer has begun.
  const acknowledged = next(common.MissionAck, ack => ack.missionType === missionType);
  await next(Object, isRequest, () => send(common.MissionCount, { count: items.length, missionType }));
  const ack = await acknowledged;
  listeners.delete(answer);
  if (ack.type !== 0) {
    throw new Error(`The autopilot refused list ${missionType} with result ${ack.type}.`);
  }
}

async function upload() {
  const { autopilot } = await next(minimal.Heartbeat);
  const home =
    await next(common.HomePosition, home => home.latitude !== 0, () => send(common.CommandLong, { command: 512, _param1: 242 }));
  const item = (command, north, east, z, more) => ({ command, ...place(home, north, east), z, ...more });
  await store(0, [
    ...(autopilot === minimal.MavAutopilot.ARDUPILOTMEGA ? [item(16, 0, 0, 0)] : []),
    item(22, 0, 0, 6), item(16, 16, 0, 6), item(16, 8, 10, 7), item(16, 0, 0, 6), item(21, 0, 0, 0),
  ]);
  await store(1, [
    ...[[-30, -30], [40, -30], [40, 30], [-30, 30]].map(([north, east]) => item(5001, north, east, 0, { param1: 4, frame: 0 })),
    item(5004, 8, 0, 0, { param1: 1, frame: 0 }),
  ]);
  console.log([home.latitude, home.longitude, home.altitude].join());
}

const speed = state => Math.hypot(state.vx, state.vy, state.vz);
const moving = ask => next(common.LocalPositionNed, state => speed(state) > 0.3, ask);
const resting = () => next(common.LocalPositionNed, state => speed(state) === 0);

/** Sends a command, and prints its last answer. */
async function command(label, fields, protocol) {
  const ack = next(common.CommandAck, ack => ack.command === fields.command && ack.result !== common.MavResult.IN_PROGRESS);
  send('frame' in fields ? common.CommandInt : common.CommandLong, fields, protocol);
  console.log(`${label}: ${common.MavResult[(await ack).result]}`);
}

/** Calls back with 0 to count, a thousand times a second. */
async function stream(count, each) {
  for (let sent = 0, began = Date.now(); sent <= count; await sleep(2)) {
    for (; sent <= Math.min(Date.now() - began, count); sent++) {
      each(sent);
    }
  }
}

async function goals([latitude, longitude, altitude]) {
  const home = { latitude, longitude };
  const reposition = (north, east, up) => {
    const { x, y } = place(home, north, east);
    return { command: 192, frame: 0, _param1: 1.5, _param4: 1, _param5: x, _param6: y, _param7: altitude / 1000 + up };
  };

  // A target that slides for five seconds, at a thousand messages a second.
  const start = await resting();
  const target = east => send(
    common.SetPositionTargetLocalNed, { coordinateFrame: 1, typeMask: 0xff8, x: start.x + 16, y: start.y + east, z: start.z });
  await stream(5000, sent => target((sent - 5000) / 1000));
  await moving();
  await resting();

  const { x: latInt, y: lonInt } = place(home, 8, 10);
  await moving(() => send(common.SetPositionTargetGlobalInt, { coordinateFrame: 6, typeMask: 0xff8, latInt, lonInt, alt: 8 }));
  await resting();

  await command("a stranger's", reposition(0, 10, 6), stranger);
  await command('not finite', reposition(0, 10, NaN));
  await command('in the mast', reposition(8, 0, 6));
  await command('the third', reposition(8, -12, 6));
  await moving();
  await command('pause', { command: 193, _param1: 0 });
  await resting();
  await command('continue', { command: 193, _param1: 1 });
  await moving();
}

async function land() {
  await resting();
  await command('land', { command: 21 });
}

/** A target that circles the mast. Of every ten, one is not finite and one is a stranger's. */
async function flood(flightPort, seconds) {
  await resting();
  const [toGuide, socket] = [write, dgram.createSocket('udp4').bind(0, '127.0.0.1')];
  write = bytes => {
    toGuide(bytes);
    socket.send(bytes, flightPort, '127.0.0.1');
  };
  await stream(1000 * seconds, sent => {
    const [x, y] = [4 - 3 * Math.cos(sent / 1000), sent % 10 === 3 ? NaN : 3 * Math.sin(sent / 1000)];
    const fields = { targetComponent: 195, coordinateFrame: 1, typeMask: 0xff8, x, y, z: -3 };
    send(common.SetPositionTargetLocalNed, fields, sent % 10 === 7 ? stranger : station);
  });
  write = toGuide;
  await land();
}

const [, , job, ...rest] = process.argv;
if (job === 'upload') {
  (rest[0] === 'tcp' ? openTcp : openUdp)(Number(rest[1]), true);
} else {
  openUdp(Number(rest[0]), false);
  setInterval(send, 1000, minimal.Heartbeat, { type: 6, autopilot: 8 });
}
const numbers = rest.slice(1).join().split(',').map(Number);
const jobs = { upload, land, goals: () => goals(numbers), flood: () => flood(...numbers) };
jobs[job]().then(() => process.exit(0));
