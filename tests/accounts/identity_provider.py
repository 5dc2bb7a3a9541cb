"""A small OpenID Connect provider on loopback, which signs in whoever `claims` describes."""

import base64
import hashlib
import json
import secrets
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, unquote_plus, urlencode, urlsplit

import jwt

CLIENT_ID, CLIENT_SECRET = "riskroom", "a secret that both sides know: 1+1, 100%"


class Endpoints(BaseHTTPRequestHandler):
    def do_GET(self):
        provider, url = self.server, urlsplit(self.path)
        if url.path == "/authorize":
            provider.request = dict(parse_qsl(url.query))
            answer = {"code": provider.code} if provider.claims else {"error": "access_denied"}
            query = urlencode(answer | {"state": provider.request["state"]})
            self.answer(302, {}, Location=f"{provider.request['redirect_uri']}?{query}")
        elif url.path == "/userinfo":
            self.answer(provider.userinfo_status, provider.userinfo or provider.claims)
        else:
            endpoints = {
                "authorization_endpoint": "authorize",
                "token_endpoint": "token",
                "userinfo_endpoint": "userinfo",
            }
            addresses = {name: f"{provider.url}/{path}" for name, path in (endpoints | {"jwks_uri": "keys"}).items()}
            described = addresses | {"issuer": provider.url} | provider.description
            self.answer(200, {name: value for name, value in described.items() if value})

    def do_POST(self):
        provider, form = self.server, dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        challenge = base64.urlsafe_b64encode(hashlib.sha256(form["code_verifier"].encode()).digest()).rstrip(b"=")
        method, credentials = self.client_credentials(form)
        provider.methods_tried.append(method)
        if (method, *credentials) != (provider.method, CLIENT_ID, CLIENT_SECRET):
            return self.answer(401, {"error": "invalid_client"})
        if (form["code"], challenge.decode()) != (provider.code, provider.request["code_challenge"]):
            return self.answer(400, {"error": "invalid_grant"})
        claims = {"iss": provider.url, "aud": CLIENT_ID, "exp": int(time.time()) + 60, **provider.claims}
        self.answer(
            200, {"access_token": "access", "token_type": "Bearer", "id_token": jwt.encode(claims, CLIENT_SECRET)}
        )

    def client_credentials(self, form):
        if basic := self.headers.get("Authorization", "").removeprefix("Basic "):
            return "basic", map(unquote_plus, base64.b64decode(basic).decode().split(":", 1))
        return "post", (form["client_id"], form["client_secret"])

    def answer(self, status, document, **headers):
        self.send_response(status)
        for name, value in {"Content-Type": "application/json", **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(document).encode())

    def log_message(self, *line):
        pass


@contextmanager
def identity_provider():
    with ThreadingHTTPServer(("127.0.0.1", 0), Endpoints) as provider:
        provider.url, provider.code = f"http://127.0.0.1:{provider.server_port}", secrets.token_hex()
        provider.claims = {"sub": "1", "preferred_username": "rater1", "name": "Rater 1", "email": "rater1@example.com"}
        provider.description, provider.userinfo, provider.userinfo_status = {}, None, 200
        provider.method, provider.methods_tried = "basic", []
        provider.environment = {
            "RISKROOM_OIDC_ISSUER": provider.url,
            "RISKROOM_OIDC_CLIENT_ID": CLIENT_ID,
            "RISKROOM_OIDC_CLIENT_SECRET": CLIENT_SECRET,
        }
        threading.Thread(target=provider.serve_forever, args=[0.01], daemon=True).start()
        yield provider
        provider.shutdown()
