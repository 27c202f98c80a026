"""mbq as the master of a pymodbus server, over every link. Writes are checked in the server's memory."""

import asyncio
import ssl
import threading
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

import pytest
from pymodbus import FramerType, ModbusDeviceIdentification
from pymodbus.pdu.device import ModbusControlBlock
from pymodbus.pdu.events import CommunicationRestartEvent
from pymodbus.server import ModbusSerialServer, ModbusTcpServer, ModbusTlsServer, ModbusUdpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from support import PATIENCE, mbq, records, run, serial_bus, values

UNIT = 17
LINKS = ["tcp", "rtu", "ascii", "udp", "rtu+tcp", "ascii+tcp", "rtu+udp", "tls"]
BITS = [address % 3 == 0 for address in range(2400)]


def simulated_device():
    holding = [SimData(0, values=list(range(1000, 1400)), datatype=DataType.REGISTERS)]
    inputs = [
        SimData(0, values=230.1, datatype=DataType.FLOAT32),
        SimData(2, values=-123456, datatype=DataType.INT32),
        SimData(4, values=2**64 - 2, datatype=DataType.UINT64),
        SimData(8, values=-0.1, datatype=DataType.FLOAT64),
        SimData(12, values="pump 7", datatype=DataType.STRING),
    ]
    coils, discrete = ([SimData(0, values=list(BITS), datatype=DataType.BITS)] for _ in range(2))
    return SimDevice(UNIT, simdata=(coils, discrete, holding, inputs))


@dataclass
class Peer:
    words: list[str]
    server: object
    loop: asyncio.AbstractEventLoop

    def ask(self, command, *words, status=0):
        return records(mbq(command, *self.words, *words, "--json", status=status))[0]

    def memory(self, function, address, count):
        stored = self.server.context.async_getValues(UNIT, function, address, count)
        return asyncio.run_coroutine_threadsafe(stored, self.loop).result(PATIENCE)


@pytest.fixture(scope="module")
def certificates(tmp_path_factory):
    """A folder with an authority, the server and client that it signed, and a stranger."""
    folder = tmp_path_factory.mktemp("tls")
    for name in ["ca", "stranger", "server", "client"]:
        options = ["-subj", f"/CN={name}", "-keyout", folder / f"{name}.key", "-out", folder / f"{name}.pem"]
        if name != "ca":
            options += ["-addext", "basicConstraints=CA:FALSE", "-addext", "subjectAltName=IP:127.0.0.1"]
        if name in ("server", "client"):
            options += ["-CA", folder / "ca.pem", "-CAkey", folder / "ca.key"]
        run("openssl", "req", "-x509", "-noenc", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", *options)
    return folder


def tls_options(folder, client="client", authority="ca"):
    files = {"--tls-ca": f"{authority}.pem", "--tls-cert": f"{client}.pem", "--tls-key": f"{client}.key"}
    return [f"{option}={folder / name}" for option, name in files.items()]


def make_server(link, certificates, port):
    identity = ModbusDeviceIdentification(
        info_name={"VendorName": "Acme", "ProductCode": "P7", "MajorMinorRevision": "1.2"}
    )
    framer = {"rtu": FramerType.RTU, "ascii": FramerType.ASCII}.get(link.split("+")[0], FramerType.SOCKET)
    common = {"context": simulated_device(), "identity": identity}
    if port:
        return ModbusSerialServer(**common, framer=framer, port=port)
    if link == "tls":
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH, cafile=certificates / "ca.pem")
        context.load_cert_chain(certificates / "server.pem", certificates / "server.key")
        context.verify_mode = ssl.CERT_REQUIRED
        return ModbusTlsServer(**common, sslctx=context, address=("127.0.0.1", 0))
    kind = ModbusUdpServer if link.endswith("udp") else ModbusTcpServer
    return kind(**common, framer=framer, address=("127.0.0.1", 0))


@contextmanager
def pymodbus(link, certificates):
    loop = asyncio.new_event_loop()
    thread = threading.Thread(target=loop.run_forever, daemon=True)

    def wait_for(coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, loop).result(PATIENCE)

    async def start(port):
        server = make_server(link, certificates, port)
        await server.serve_forever(background=True)
        return server

    with ExitStack() as stack:
        ours, theirs = stack.enter_context(serial_bus()) if link in ("rtu", "ascii") else (None, None)
        thread.start()
        stack.callback(loop.call_soon_threadsafe, loop.stop)
        server = wait_for(start(theirs))
        stack.callback(lambda: wait_for(server.shutdown()))
        if ours:
            words = [f"{link}:{ours}", "--byte-timeout=5s"]
        else:
            listener = (
                server.transport.get_extra_info("socket") if link.endswith("udp") else server.transport.sockets[0]
            )
            words = [f"{link}://127.0.0.1:{listener.getsockname()[1]}"]
        yield Peer([*words, f"--unit={UNIT}", *(tls_options(certificates) if link == "tls" else [])], server, loop)


@pytest.fixture(scope="module", params=LINKS)
def peer(request, certificates):
    with pymodbus(request.param, certificates) as started:
        yield started


def test_typed_values_are_read_as_pymodbus_stored_them(peer):
    points = ["i:0:f32", "i:2:i32", "i:4:u64", "i:8:f64", "i:12:str3"]
    assert values(*peer.words, *points) == [230.1, -123456, 2**64 - 2, -0.1, "pump 7"]


def test_long_reads_are_split_at_the_protocols_limits(peer):
    assert values(*peer.words, "h:0+200") == list(range(1000, 1200))
    assert values(*peer.words, "d:3+2100") == BITS[3:2103]
    assert values(*peer.words, "c:1+17") == BITS[1:18]


def test_registers_are_written(peer):
    many = list(range(130))
    peer.ask("write", "h:200=-600", "h:202:f32:cdab=21.5", "h:210=" + ",".join(map(str, many)), "--verify")
    assert peer.memory(3, 200, 4) == [64936, 1201, 0x0000, 0x41AC]
    assert peer.memory(3, 210, 125) + peer.memory(3, 335, 6) == [*many, 1340]


def test_coils_are_written(peer):
    peer.ask("write", "c:100=on", "c:102=0,1,1,0,1,1,1,0,0,1", "--verify")
    assert peer.memory(1, 100, 13) == [1, 0, 0, 1, 1, 0, 1, 1, 1, 0, 0, 1, 0]


def test_a_mask_write_changes_only_its_bits(peer):
    peer.ask("write", "h:350.8-11=15", "--function=mask")
    assert peer.memory(3, 350, 1) == [1350 | 0x0F00]


def test_an_exchange_writes_before_it_reads(peer):
    assert list(peer.ask("exchange", "h:360+3", "--write", "h:361=7,8")["values"].values()) == [1360, 7, 8]


def test_an_address_that_is_not_there_gives_exception_2(peer):
    assert peer.ask("read", "h:5000", status=5)["errors"]["h:5000"]["code"] == 2


def test_info_gives_the_identity(peer):
    info = peer.ask("info")
    assert (info["vendor"], info["product_code"], info["revision"]) == ("Acme", "P7", "1.2")


def test_counters_are_read_and_cleared(peer):
    control = ModbusControlBlock()
    control.reset()
    control.Counter.BusCommunicationError, control.Counter.DeviceNAK = 300, 5
    counters = peer.ask("diag", "counters")
    assert (counters["bus_errors"], counters["naks"], counters["overruns"]) == (300, 5, 0)
    # pymodbus sets a status bit for each counter above zero.
    assert peer.ask("diag", "status")["status"] == 0b100010
    peer.ask("diag", "clear")
    assert control.Counter.DeviceNAK == 0


def test_the_event_log_is_read(peer):
    control = ModbusControlBlock()
    control.reset()
    control.addEvent(CommunicationRestartEvent())
    log = peer.ask("diag", "events")
    assert (log["event_count"], log["events"]) == (1, ["0x00 communication restarted"])


def test_a_test_pattern_is_echoed(peer):
    assert peer.ask("diag", "echo")["echo"] is True


# pymodbus keeps neither files nor queues: it acknowledges any record, and has fixed contents for both.
def test_file_records_are_written_and_read(peer):
    assert peer.ask("file", "write", 4, 7, "1,2,3")["values"] == [1, 2, 3]
    words = peer.ask("file", "read", 4, 1, 10)["values"]
    assert b"".join(word.to_bytes(2) for word in words) == b"SERVER DUMMY RECORD."


def test_the_fifo_queue_is_read(peer):
    assert peer.ask("fifo", "h:10")["values"] == [0, 1, 2, 3]


def test_tls_needs_trust_in_both_directions(certificates):
    with pymodbus("tls", certificates) as peer:
        for options in [tls_options(certificates, client="stranger"), tls_options(certificates, authority="stranger")]:
            assert peer.ask("read", "h:0", *options, status=3)["values"] == {"h:0": None}
