"""A hub on loopback, with the routes that huggingface_hub calls and the faults that it may meet.

Weights travel by Git LFS, as they do when HF_HUB_DISABLE_XET is set. A user's token is `hf_NAME`.
"""

import base64
import hashlib
import json
import re
import threading
import time
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, unquote, urlencode, urlsplit

import yaml

PAGE = 2
REPOSITORY = r"([^/]+/[^/]+)"


@dataclass
class Repository:
    owner: str
    private: bool = False
    gated: bool = False
    commits: dict = field(default_factory=dict)
    refs: dict = field(default_factory=dict)

    def commit(self, files, branch="main"):
        whole = self.commits.get(self.refs.get(branch), {}) | files
        self.refs[branch] = name = hashlib.sha1(
            repr((len(self.commits), whole)).encode()
        ).hexdigest()
        self.commits[name] = whole
        return name

    @property
    def files(self):
        return self.commits[self.refs["main"]]


class Hub(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.reset()
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def reset(self):
        self.repositories, self.objects, self.requests = {}, {}, []
        self.limited = 0
        """How many more requests get a 429."""
        self.busy = {}
        """By the number of a request, from 1, the status that it gets in place of an answer."""
        self.cuts = self.garbles = 0
        """How many more downloads of weights stop half way, or arrive with a wrong byte."""
        self.delay = 0
        self.claimed_size = None
        self.refuses_uploads = self.hangs_up = False

    def environment(self, home):
        """All that keeps the client on this hub and out of the user's own cache and login."""
        return {
            "HF_ENDPOINT": self.url,
            "HF_HOME": str(home),
            "HF_HUB_OFFLINE": "0",
            "HF_HUB_DISABLE_XET": "1",
            "HF_HUB_DISABLE_TELEMETRY": "1",
            "HF_HUB_DISABLE_UPDATE_CHECK": "1",
            "NO_PROXY": "127.0.0.1",
        }


class Refusal(Exception):
    def __init__(self, status, code="", headers=None):
        self.status, self.headers = status, {"X-Error-Code": code, **(headers or {})}


def sha256(data):
    return hashlib.sha256(data).hexdigest()


def in_lfs(path):
    return path.endswith(".safetensors")


def object_id(path, data):
    return (
        sha256(data) if in_lfs(path) else hashlib.sha1(b"blob %d\0" % len(data) + data).hexdigest()
    )


def front_matter(page):
    found = re.match(r"---\n(.*?)\n---\n", page, re.DOTALL)
    return yaml.safe_load(found[1]) if found else {}


class Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def answer(self):
        hub, url = self.server, urlsplit(self.path)
        hub.requests.append(f"{self.command} {url.path}")
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.query = parse_qs(url.query)
        self.user = self.headers.get("Authorization", "").removeprefix("Bearer hf_")
        if hub.hangs_up:
            return
        try:
            if status := hub.busy.get(len(hub.requests)):
                raise Refusal(status)
            if hub.limited:
                hub.limited -= 1
                raise Refusal(429, headers={"RateLimit": '"api";r=0;t=0'})
            for pattern, route in ROUTES.items():
                if found := re.fullmatch(pattern, f"{self.command} {url.path}"):
                    return route(self, *map(unquote, found.groups()))
            raise Refusal(404)
        except Refusal as refusal:
            self.send({"error": "refused"}, refusal.status, refusal.headers)

    do_GET = do_HEAD = do_POST = do_PUT = answer

    def send(self, content, status=200, headers=None, only=None):
        data = content if isinstance(content, bytes) else json.dumps(content).encode()
        self.send_response(status)
        for name, value in {"Content-Length": len(data), **(headers or {})}.items():
            self.send_header(name, str(value))
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(data[:only])

    def repository(self, name, writing=False):
        found = self.server.repositories.get(name)
        if not found or (found.private and self.user != found.owner):
            raise Refusal(404 if self.user else 401, "RepoNotFound")
        if writing and self.user != found.owner:
            raise Refusal(403 if self.user else 401)
        return found

    def resolve(self, name, revision, path):
        found = self.repository(name)
        if found.gated and self.user != found.owner:
            raise Refusal(403 if self.user else 401, "GatedRepo")
        if (commit := found.refs.get(revision, revision)) not in found.commits:
            raise Refusal(404, "RevisionNotFound")
        headers = {"X-Repo-Commit": commit}
        if (data := found.commits[commit].get(path)) is None:
            raise Refusal(404, "EntryNotFound", headers)
        if not in_lfs(path):
            return self.send(data, headers=headers | {"ETag": f'"{object_id(path, data)}"'})
        self.server.objects[sha256(data)] = data
        headers["X-Linked-Etag"] = f'"{sha256(data)}"'
        headers["X-Linked-Size"] = self.server.claimed_size or len(data)
        self.send(b"", 302, headers | {"Location": f"{self.server.url}/lfs/{sha256(data)}"})

    def download(self, oid):
        hub, data = self.server, self.server.objects[oid]
        time.sleep(hub.delay)
        if hub.garbles:
            hub.garbles, data = hub.garbles - 1, data[:-1] + bytes([data[-1] ^ 1])
        cut, hub.cuts = hub.cuts > 0, max(hub.cuts - 1, 0)
        self.send(data, only=len(data) // 2 if cut else None)

    def describe(self, name):
        found = self.repository(name)
        card = front_matter(found.files.get("README.md", b"").decode())
        facts = {"id": name, "sha": found.refs["main"], "private": found.private}
        counted = re.compile(rf"(GET|HEAD) /{re.escape(name)}/resolve/[^/]+/config\.json")
        facts["downloads"] = sum(map(bool, map(counted.fullmatch, self.server.requests)))
        return facts | {"tags": card.get("tags", []), "cardData": card}

    def info(self, name):
        self.send(self.describe(name))

    def search(self):
        everything = sorted(self.server.repositories.items())
        seen = [self.describe(n) for n, r in everything if not r.private or r.owner == self.user]
        found = [each for each in seen if set(self.query.get("filter", ())) <= set(each["tags"])]
        end = int(self.query.get("cursor", [0])[0]) + PAGE
        onward = f"{self.server.url}/api/models?{urlencode(self.query | {'cursor': end}, True)}"
        link = {"Link": f'<{onward}>; rel="next"'} if end < len(found) else {}
        self.send(found[end - PAGE : end], headers=link)

    def create(self):
        asked = json.loads(self.body)
        name = f"{asked['organization']}/{asked['name']}"
        if self.user != asked["organization"]:
            raise Refusal(403 if self.user else 401)
        status = 409 if name in self.server.repositories else 200
        if status == 200:
            private = asked.get("private") or asked.get("visibility") == "private"
            self.server.repositories[name] = Repository(self.user, private)
            self.server.repositories[name].commit({".gitattributes": b""})
        self.send({"url": f"{self.server.url}/{name}"}, status)

    def branch(self, name, branch):
        refs = self.repository(name, writing=True).refs
        status = 409 if branch in refs else 200
        refs.setdefault(branch, refs["main"])
        self.send({}, status)

    def validate(self):
        front_matter(json.loads(self.body)["content"])
        self.send({"errors": [], "warnings": []})

    def preupload(self, name, branch):
        found = self.repository(name, writing=True)
        there = found.commits[found.refs[branch]]
        files = [
            {
                "path": path,
                "uploadMode": "lfs" if in_lfs(path) else "regular",
                "shouldIgnore": False,
                "oid": object_id(path, there[path]) if path in there else None,
            }
            for path in (file["path"] for file in json.loads(self.body)["files"])
        ]
        self.send({"files": files})

    def batch(self, name):
        self.repository(name, writing=True)
        objects = json.loads(self.body)["objects"]
        for each in objects:
            each["actions"] = {"upload": {"href": f"{self.server.url}/lfs/{each['oid']}"}}
        self.send({"transfer": "basic", "objects": objects})

    def upload(self, oid):
        if self.server.refuses_uploads or sha256(self.body) != oid:
            raise Refusal(400)
        self.server.objects[oid] = self.body
        self.send({})

    def commit(self, name, branch):
        found, files = self.repository(name, writing=True), {}
        for line in map(json.loads, self.body.splitlines()):
            if line["key"] == "file":
                files[line["value"]["path"]] = base64.b64decode(line["value"]["content"])
            elif line["key"] == "lfsFile":
                files[line["value"]["path"]] = self.server.objects[line["value"]["oid"]]
        commit = found.commit(files, branch)
        self.send({"commitOid": commit, "commitUrl": f"{self.server.url}/{name}/commit/{commit}"})


ROUTES = {
    rf"(?:GET|HEAD) /{REPOSITORY}/resolve/([^/]+)/(.+)": Handler.resolve,
    r"GET /lfs/(\w+)": Handler.download,
    r"GET /api/models": Handler.search,
    rf"GET /api/models/{REPOSITORY}(?:/revision/[^/]+)?": Handler.info,
    r"POST /api/repos/create": Handler.create,
    rf"POST /api/models/{REPOSITORY}/branch/([^/]+)": Handler.branch,
    r"POST /api/validate-yaml": Handler.validate,
    rf"POST /api/models/{REPOSITORY}/preupload/([^/]+)": Handler.preupload,
    rf"POST /{REPOSITORY}\.git/info/lfs/objects/batch": Handler.batch,
    r"PUT /lfs/(\w+)": Handler.upload,
    rf"POST /api/models/{REPOSITORY}/commit/([^/]+)": Handler.commit,
}
