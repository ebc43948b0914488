"""A server in a process of its own, and a client that sends only what it is told to."""

import html
import http.client
import json
import re
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode, urlsplit


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    content: bytes

    @property
    def text(self):
        return self.content.decode()

    def error(self, field):
        found = re.search(rf'id="{re.escape(field)}-error"[^>]*>(.*?)</p>', self.text, re.DOTALL)
        return html.unescape(found[1])


@dataclass
class Site:
    port: int
    folder: Path | None

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    def send(self, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            connection.request("GET" if body is None else "POST", path, body, headers or {})
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())
        finally:
            connection.close()

    def get(self, path, fields=None):
        return self.send(f"{path}?{urlencode(fields)}" if fields else path)

    def post(self, path, fields, files=None):
        """`files` has each field's file name and content."""
        if not files:
            kind = "application/x-www-form-urlencoded"
            return self.send(path, urlencode(fields, doseq=True), {"Content-Type": kind})
        parts = [(f'name="{name}"', str(text).encode()) for name, text in fields.items()]
        parts += [(f'name="{n}"; filename="{file}"', data) for n, (file, data) in files.items()]
        body = b"".join(
            f"--=part=\r\nContent-Disposition: form-data; {head}\r\n\r\n".encode() + data + b"\r\n"
            for head, data in parts
        )
        kind = 'multipart/form-data; boundary="=part="'
        return self.send(path, body + b"--=part=--\r\n", {"Content-Type": kind})


@contextmanager
def serving(*flags):
    command = [sys.executable, "-m", "soilgen", "serve", "--port", "0", "--json", *map(str, flags)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            told = json.loads(process.stdout.readline())
            yield Site(urlsplit(told["url"]).port, told["folder"] and Path(told["folder"]))
        finally:
            process.terminate()
