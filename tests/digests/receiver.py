"""A mail server on loopback that keeps what it gets."""

import email.policy
import socketserver
import threading
from contextlib import contextmanager


class Conversation(socketserver.StreamRequestHandler):
    def handle(self):
        self.say("220 ready")
        while command := self.rfile.readline()[:4].upper():
            if command == b"RCPT" and self.server.manner == "refuse":
                self.say("450 try later")
            elif command == b"DATA":
                self.say("354 go on")
                self.take_message()
                if self.server.manner == "hang up":
                    return
                self.say("250 taken")
            else:
                self.say("221 bye" if command == b"QUIT" else "250 ok")

    def take_message(self):
        lines = [line.removeprefix(b".") for line in iter(self.rfile.readline, b".\r\n")]
        data = b"".join(lines).replace(b"\r\n", b"\n")
        self.server.inbox.append(email.message_from_bytes(data, policy=email.policy.default))

    def say(self, line):
        self.wfile.write(f"{line}\r\n".encode())

    def setup(self):
        super().setup()
        if self.server.manner == "busy":
            self.say("421 too busy")


@contextmanager
def receiving():
    """Its `manner` is "accept", "busy", "refuse" or "hang up", which takes the mail and does not say so."""
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Conversation) as server:
        server.inbox, server.manner, server.daemon_threads = [], "accept", True
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
