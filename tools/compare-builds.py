#!/usr/bin/env python3
"""Shows that two builds of vprinter behave alike, as a change that only moves code must leave them.

usage: compare-builds.py OLD NEW CORPUS_FOLDER [RANDOM_STREAMS_A_PROFILE]

Both serve every built-in profile on loopback. They are sent the corpus and seeded random streams, and their replies,
pictures, text, listings and other API answers are compared. It exits with 1 if any differ.
"""

import http.client
import json
import pathlib
import random
import re
import socket
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parent.parent
PROFILES = ["generic-80", "generic-58", "tm-t88v", "tm-t20iii", "tp820", "yr0176", "tm-u220", "sunmi", "xprinter"]
HEADERS = ["content-type", "content-disposition", "content-security-policy", "cache-control", "x-text-source", "www-authenticate"]

# Times, and what is made from them or from the ports in use.
VARYING = re.compile(rb'\d{4}-\d\d-\d\d[T ][\d:.]+Z?|(?<="hash":")[0-9a-f]{64}|(?<=\d:)[0-9a-f]{64}|(?<=127\.0\.0\.1:)\d+')

REQUESTS = """
GET /healthz | GET /api/info | GET /api/printers | GET /api/printers/tp820 | GET /api/printers/none | GET /api/verify
GET /api/jobs?limit=1000 | GET /api/jobs?q=total&limit=3 | GET /api/jobs?limit=2&cursor=9 | GET /api/jobs?kind=event&pulse=1
GET /api/jobs?diagnostics=TRUE&card=0&limit=5 | GET /api/jobs?diagnostics=mid-line | GET /api/jobs?limit=&q=&pulse=&from=
GET /api/jobs?limit=2&limit=3&pulse=true&pulse=false | GET /api/jobs?limit=0 | GET /api/jobs?limit=x | GET /api/jobs?limit=99999
GET /api/jobs?pulse=maybe | GET /api/jobs?kind=x | GET /api/jobs?from=03/04/2026 | GET /api/jobs?tz=Nowhere | GET /api/jobs?cursor=x
GET /api/jobs?from=2027&to=2026 | GET /api/jobs?site=other | GET /api/jobs?mask=true&limit=5 | GET /api/jobs?mask=x
GET /api/jobs/latest | GET /api/jobs/latest?printer=tp820 | GET /api/jobs/0 | GET /api/jobs/x/png | GET /api/jobs/1/png?download=1
GET /api/jobs/1/png?profile=tp820&codePage=gbk | GET /api/jobs/1/png?profile=/etc/x | GET /api/jobs/1/text?codePage=x
GET /api/jobs/1/paper?q=a | GET /api/jobs/1/compare/2 | GET /api/jobs/next?after=1 | GET /api/jobs/next?timeout=0
GET /api/jobs/next?timeout=301 | GET /api/export?format=jsonl | GET /api/export?format=x | GET /api/export
GET /api/export/progress?ticket=x | GET /api/verify?head=x | GET /api/backup | POST /api/prune?before=2000
GET /api/printers/tp820/logos/200 | GET /api/printers/tp820/logos/xyz | PUT /api/printers/tp820/logos/1 x | GET /api/traffic?printer=x
PATCH /api/printers/tp820/state {"paper":"near-end"} | PATCH /api/printers/tp820/state {"paper":"x"}
PATCH /api/printers/tp820/state {"colour":1} | PATCH /api/printers/tp820/state [ | PATCH /api/printers/tp820/state
PATCH /api/printers/tp820/state {"hexDump":"on"} | POST /api/printers/tp820/sample | POST /api/printers/tp820/factory-reset
POST /api/jobs/1/reprint | POST /api/inspect | POST /api/inspect?format=x 41 | POST /api/inspect?format=hex 1B40410A
POST /api/import?name=a&format=hex 410A | POST /api/import?printer=x 41 | POST /api/login {"name":"a"} | POST /api/login x
POST /api/logout | DELETE /api/jobs/1 | GET /api/nothing | GET /web/nothing.js | GET /web/icon.svg | POST /api/jobs
"""


class Service:
    def __init__(self, program, folder):
        config = pathlib.Path(folder, "config.json")
        printers = [{"name": name, "profile": name, "tcp": "127.0.0.1:0", "idle": 60, "drawerSeconds": 0} for name in PROFILES]
        config.write_text(json.dumps({"data": "data", "ocr": False, "web": {"listen": "127.0.0.1:0"}, "printers": printers}))
        log = pathlib.Path(folder, "log")
        self.process = subprocess.Popen([program, "serve", "--config", config], stdout=log.open("w"))
        while "Ctrl+C" not in (banner := log.read_text()):
            try:
                sys.exit(f"{program} ended with {self.process.wait(timeout=0.1)}")
            except subprocess.TimeoutExpired:
                pass
        self.ports = dict(zip(PROFILES, map(int, re.findall(r"  tcp 127\.0\.0\.1:(\d+)", banner))))
        self.http = http.client.HTTPConnection("127.0.0.1", int(re.search(r"Viewer: http://[\d.]+:(\d+)", banner)[1]))

    def send(self, profile, stream):
        with socket.create_connection(("127.0.0.1", self.ports[profile])) as till:
            till.sendall(stream)
            till.shutdown(socket.SHUT_WR)
            return till.makefile("rb").read()

    def ask(self, method, path, body=b""):
        self.http.request(method, path, body or None)
        answer = self.http.getresponse()
        return f"{answer.status} {[answer.getheader(name) for name in HEADERS]} ".encode() + VARYING.sub(b"*", answer.read())


def random_stream(chance, prefixes):
    """Mostly real commands with likely parameters, among text."""

    def parameters(count):
        ranges = [(0, 255), (48, 55), (65, 85), (0, 0), (0, 3), (0, 3), (48, 50), (112, 113)]
        return bytes(chance.randint(*chance.choice(ranges)) for _ in range(count))

    stream = b""
    for _ in range(chance.randint(5, 40)):
        prefix = chance.choice(prefixes)
        if prefix[1:2] == b"(":
            body = parameters(chance.choice([1, 2, 3, 3, 3, 4, 5, 6, 12, 14]))
            stream += prefix + bytes([len(body), 0]) + body
        else:
            stream += prefix + parameters(chance.randint(0, 8))
        stream += chance.choice([b"", b"", b"\n", b"TOTAL 12.50", b"\x1bL", b"\x0c", b"\xb0\xa1 x\n"])
    return stream


def checks(corpus, count):
    """Each is a name, and what to do to a service."""
    files = sorted(path for path in corpus.rglob("*") if path.is_file() and path.suffix not in ("", ".md", ".png"))
    rows = re.findall(r"^\| `.+?` \| ([0-9A-F ]+) \|", (ROOT / "docs/commands.md").read_text(), re.MULTILINE)
    prefixes = [bytes.fromhex(row) for row in rows] + [b"\x1d(k", b"\x1d(L", b"\x1dk"] * 8
    for profile in PROFILES:
        streams = {path.name: path.read_bytes() for path in files}
        streams |= {f"random {n}": random_stream(random.Random(f"{profile} {n}"), prefixes) for n in range(count)}
        for name, stream in streams.items():
            yield f"{profile}, {name}: inspect", lambda s: s.ask("POST", f"/api/inspect?format=binary&profile={profile}", stream)
            yield f"{profile}, {name}: replies", lambda s: s.send(profile, stream)
            for form in [""] if name.startswith("random") else ["", "/raw", "/png", "/pdf", "/text", "/commands"]:
                yield f"{profile}, {name}: job{form}", lambda s: s.ask("GET", f"/api/jobs/latest{form}")
            yield f"{profile}: reset", lambda s: s.ask("POST", f"/api/printers/{profile}/factory-reset")[:3]
    for request in re.split(r" \| |\n", REQUESTS.strip()):
        yield request, lambda s: s.ask(*request.split(" ", 2))
    yield "metric names", lambda s: b" ".join(sorted(set(re.findall(rb"(?m)^vprinter_\S+", s.ask("GET", "/metrics")))))


def main(old, new, corpus, count="100"):
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        services = [Service(old, first), Service(new, second)]
        same = different = 0
        try:
            for name, check in checks(pathlib.Path(corpus), int(count)):
                before, after = map(check, services)
                if before == after:
                    same += 1
                    continue
                different += 1
                at = next((i for i, (a, b) in enumerate(zip(before, after)) if a != b), min(len(before), len(after)))
                if different <= 30:
                    print(f"{name}\n  old {before[max(0, at - 80):at + 120]}\n  new {after[max(0, at - 80):at + 120]}")
        finally:
            for service in services:
                service.process.terminate()
                service.process.wait()
    print(f"{same} answers alike, {different} different")
    return different > 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if 4 <= len(sys.argv) <= 5 else __doc__)
