"""The machine formats, read by the programs that they are meant for, with names and values that need escaping."""

import csv
import io
import json
import re
import socket
import struct
import subprocess
from urllib.parse import urlencode

import pytest

from support import PATIENCE, eventually, free_ports, http, mbq, records, run, running, serving

TEXT = 'a "b", c=\\é\n\x1b\\'
# Control characters are spelt out in the formats that have no escape of their own for them.
SPELT_TEXT = 'a "b", c=\\é\\n\\x1b\\'
# Each point's name, its settings in a map, its registers, and its value.
POINTS = [
    ("flow rate, l/s", 'scale = 0.1\nunits = "m³ \\"h\\" \\\\"', [265], 26.5),
    ('say "x=1"', 'type = "i16"', [0xFFFF], -1),
    ("back\\slash\\", "", [3], 3),
    ("温度 °C", 'type = "f32"', [0x4366, 0x199A], 230.1),
    ("time", "", [4], 4),
    ("unit", "", [5], 5),
    ("#tiny", 'type = "f32"', [0x0DA2, 0x4260], 1e-30),
    ("huge", 'type = "u64"', [0xFFFF, 0xFFFF, 0xFFFF, 0xFFFE], 2**64 - 2),
    ("nan", 'type = "f32"', [0x7FC0, 0], None),
    ("text", 'type = "str8"', [*struct.unpack(">8H", TEXT.encode().ljust(16, b"\0"))], TEXT),
]
VALUES = {name: value for name, _, _, value in POINTS} | {"on": True}


@pytest.fixture(scope="module")
def device(tmp_path_factory):
    """The words that read all the points."""
    path = tmp_path_factory.mktemp("map") / "awkward.toml"
    entries = [
        f'name = {json.dumps(name, ensure_ascii=False)}\naddress = "h:{10 * index}"\n{settings}\nraw = {words}'
        for index, (name, settings, words, _) in enumerate(POINTS)
    ]
    path.write_text("\n[[point]]\n".join(["version = 1", *entries, 'name = "on"\naddress = "c:0"\nraw = [1]']), "utf-8")
    with serving(":0", "--map", path) as target:
        yield [target, "--map", path]


def good_and_failed(device, output_format):
    """The output of a read that works, and of one from unit 2, in which every value fails."""
    with serving(":0", "--unit=2") as target:
        failed = mbq("read", target, "--unit=2", "h:5000", "i:5000", "--format", output_format, status=5)
    return mbq("read", *device, "--format", output_format), failed


@pytest.fixture(scope="module")
def influxdb(tmp_path_factory):
    """The address of a server with a database `test`."""
    folder = tmp_path_factory.mktemp("influxdb")
    port, backup_port = free_ports(2)
    (folder / "config").write_text(f"""
        # Usage reports are off, in InfluxData's spelling and in Debian's.
        reporting-disabled = true
        reporting-enabled = false
        bind-address = "127.0.0.1:{backup_port}"
        [meta]
        dir = "{folder}/meta"
        [data]
        dir = "{folder}/data"
        wal-dir = "{folder}/wal"
        [monitor]
        store-enabled = false
        [http]
        bind-address = "127.0.0.1:{port}"
    """)
    with running("influxd", "-config", folder / "config"):
        url = f"http://127.0.0.1:{port}"
        eventually(lambda: http(f"{url}/query", "q=CREATE DATABASE test"))
        yield url


def stored(influxdb, condition):
    query = urlencode({"db": "test", "q": f"SELECT * FROM modbus WHERE {condition}"})
    (series,) = json.loads(http(f"{influxdb}/query?{query}"))["results"][0]["series"]
    rows = [dict(zip(series["columns"], row, strict=True)) for row in series["values"]]
    return [{key: value for key, value in row.items() if value is not None and key != "time"} for row in rows]


def test_influxdb_stores_every_value(device, influxdb):
    http(f"{influxdb}/write?db=test", "".join(good_and_failed(device, "influx")))
    assert stored(influxdb, "unit = '1'") == [
        {
            "target": device[0],
            "unit": "1",
            "flow rate, l/s": 26.5,
            'say "x=1"': -1,
            "back/slash/": 3,
            "温度 °C": 230.1,
            "time_": 4,
            "unit_": 5,
            "#tiny": 1e-30,
            "huge": pytest.approx(2**64 - 2),
            "text": SPELT_TEXT,
            "on": True,
        }
    ]
    assert [row["mbq_errors"] for row in stored(influxdb, "unit = '2'")] == [2]


def test_an_influxdb_field_keeps_its_type_whatever_the_value(influxdb):
    with serving(":0", "--unit=3") as target:
        for words in ["0,0,0,0", "0xFFFF,0xFFFF,0xFFFF,0xFFFE"]:
            mbq("write", target, "--unit=3", f"h:10={words}")
            points = ["a=h:10:u64", "b=h:10:i64", "c=h:10:x0.1", "d=h:10:u64:x10"]
            http(f"{influxdb}/write?db=test", mbq("read", target, "--unit=3", *points, "--format=influx"))
    assert [(row["b"], row["c"]) for row in stored(influxdb, "unit = '3'")] == [(0, 0), (-2, 6553.5)]


def test_promtool_finds_no_fault(device):
    for metrics in good_and_failed(device, "prometheus"):
        assert run("promtool", "check", "metrics", stdin=metrics) == ""


def test_node_exporter_passes_every_value_on(device, tmp_path):
    for name, metrics in zip(["good.prom", "failed.prom"], good_and_failed(device, "prometheus"), strict=True):
        (tmp_path / name).write_text(metrics, "utf-8")
    (port,) = free_ports(1)
    options = ["--collector.disable-defaults", "--collector.textfile", f"--collector.textfile.directory={tmp_path}"]
    with running("prometheus-node-exporter", f"--web.listen-address=127.0.0.1:{port}", *options):
        page = eventually(lambda: http(f"http://127.0.0.1:{port}/metrics"))

    def samples(metric, label):
        found = re.findall(rf'^{metric}{{(?:.*,)?{label}=("(?:\\.|[^"\\])*").*}} (\S+)$', page, re.MULTILINE)
        return {json.loads(text): float(number) for text, number in found}

    assert "\nnode_textfile_scrape_error 0\n" in page
    assert samples("modbus_value", "name") == {name: float(v) for name, v in VALUES.items() if v not in (None, TEXT)}
    assert samples("modbus_text_info", "text") == {SPELT_TEXT: 1}
    assert samples("modbus_up", "unit") == {"1": 1, "2": 0}


def test_json_lines_survive_mqtt_and_jq(device, tmp_path):
    lines = "".join(good_and_failed(device, "json"))
    (port,) = free_ports(1)
    (tmp_path / "config").write_text(f"listener {port} 127.0.0.1\nallow_anonymous true\n")
    broker = ["-h", "127.0.0.1", "-p", port, "-t", "modbus", "-q", 1]
    # The broker keeps messages for this subscriber while it is away, so no start can be too late.
    subscriber = ["mosquitto_sub", *broker, "--disable-clean-session", "--id", "reader"]
    with running("mosquitto", "-c", tmp_path / "config", stderr=subprocess.DEVNULL):
        eventually(lambda: socket.create_connection(("127.0.0.1", port), PATIENCE)).close()
        run(*subscriber, "-E")
        run("mosquitto_pub", *broker, "-l", stdin=lines)
        received = run(*subscriber, "-C", 2)
    assert records(received)[0]["values"] == VALUES
    good, failed = records(run("jq", "-c", "[.values, [.errors[]?.code]]", stdin=received))
    # jq 1.6 holds every number as a double.
    assert good == [VALUES | {"huge": pytest.approx(2**64 - 2)}, []]
    assert failed == [{"h:5000": None, "i:5000": None}, [2, 2]]


def test_csv_reads_back_cell_for_cell(device):
    header, *rows = csv.reader(io.StringIO(mbq("poll", *device, "-n", 2, "-i", 0, "--format=csv")))
    cells = ["26.5", "-1", "3", "230.1", "4", "5", "1e-30", str(2**64 - 2), "", SPELT_TEXT, "1"]
    assert header[3:] == [f"{name}_" if name in header[:3] else name for name in VALUES]
    assert [row[3:] for row in rows] == [cells, cells]
