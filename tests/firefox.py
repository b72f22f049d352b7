"""Drive a stock Firefox over WebDriver BiDi. Playwright needs a patched build of its own."""

import json
import os
import re
import shutil
import subprocess
import time
from contextlib import ExitStack, closing, contextmanager

import needs

_PATIENCE = 120  # seconds
_PREFERENCES = {
    "media.navigator.permission.disabled": True,
    "media.autoplay.default": 1,  # sound only after a press, as people have it
    "network.dns.disabled": True,  # or it calls home; the server is at a number
    "network.proxy.type": 0,
    # What is left of starting up is quicker without these.
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "messaging-system.rsexperimentloader.enabled": False,
    "browser.backup.enabled": False,
    "browser.newtabpage.enabled": False,
    "browser.startup.page": 0,
    "dom.ipc.processPrelaunch.enabled": False,
    "intl.accept_languages": "en",
}
# Firefox has no microphone that reads a file, and with no sound device its audio never starts.
# A sink that rewinds runs two seconds ahead, and its monitor misses what starts in that time.
_DEVICES = (
    "module-null-sink sink_name=speakers norewinds=1",
    "module-null-sink sink_name=room norewinds=1",
    "module-remap-source source_name=microphone master=room.monitor",
)


@contextmanager
def firefox(folder):
    """A tab, with a sound server of its own."""
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    needs.require(program, "Firefox is not installed")
    from websocket import create_connection

    lines = (f'user_pref("{name}", {json.dumps(value)});' for name, value in _PREFERENCES.items())
    (folder / "user.js").write_text("\n".join(lines))
    log, socket = folder / "log", folder / "sound"
    devices = (*_DEVICES, f"module-native-protocol-unix socket={socket} auth-anonymous=1")
    sound = [needs.program("pulseaudio"), "-n", "--exit-idle-time=-1", "--use-pid-file=no"]
    browser = [program, "--headless", "--profile", folder, "--remote-debugging-port", "0"]
    environment = os.environ | {
        "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1",
        "HOME": str(folder),
        "XDG_RUNTIME_DIR": str(folder),
        "PULSE_SERVER": f"unix:{socket}",
    }
    with ExitStack() as stack:
        output = stack.enter_context(log.open("w"))

        def start(*command):
            run = subprocess.Popen(command, stdout=output, stderr=output, env=environment)
            stack.enter_context(run)
            stack.callback(run.terminate)

        def speak(recording):
            (folder / "take.wav").write_bytes(recording)
            start("paplay", "--device=room", folder / "take.wav")

        start(*sound, *(f"--load={device}" for device in devices))
        _until(socket.exists)
        start(*browser)
        address = _until(lambda: re.search(r"ws://\S+(?=\n)", log.read_text()))[0] + "/session"
        connection = create_connection(address, _PATIENCE, suppress_origin=True)
        yield Tab(stack.enter_context(closing(connection)), speak)


def _until(find):
    deadline = time.monotonic() + _PATIENCE
    while not (found := find()):
        assert time.monotonic() < deadline, "Firefox waited in vain"
        time.sleep(0.1)
    return found


class Tab:
    def __init__(self, socket, speak):
        self.socket, self.speak, self.faults = socket, speak, []
        self._send("session.new", capabilities={})
        self._send("session.subscribe", events=["log.entryAdded"])
        self.context = self._send("browsingContext.create", type="tab")["context"]

    def _send(self, method, **params):
        self.socket.send(json.dumps({"id": 1, "method": method, "params": params}))
        while (answer := json.loads(self.socket.recv()))["type"] == "event":
            if answer["params"]["type"] == "javascript":
                self.faults.append(answer["params"]["text"])
        assert answer["type"] == "success", answer
        return answer["result"]

    def open(self, url, viewport):
        self._send("browsingContext.setViewport", context=self.context, viewport=viewport)
        self._send("browsingContext.navigate", context=self.context, url=url, wait="complete")
        self.wait_for("main[data-ready]")

    def _evaluate(self, script):
        target = {"context": self.context}
        answer = self._send("script.evaluate", expression=script, target=target, awaitPromise=True)
        assert answer["type"] == "success", answer
        return answer["result"]

    def value(self, script):
        return self._evaluate(script).get("value")

    def wait_for(self, selector):
        return _until(
            lambda: self._evaluate(f"document.querySelector({selector!r})").get("sharedId")
        )

    def text(self, selector):
        return self.value(
            f"[...document.querySelectorAll({selector!r})].map((one) => one.textContent).join('')"
        )

    def press(self, selector):
        origin = {"type": "element", "element": {"sharedId": self.wait_for(selector)}}
        self.value(f"document.querySelector({selector!r}).scrollIntoView({{ block: 'center' }})")
        steps = [
            {"type": "pointerMove", "x": 0, "y": 0, "origin": origin},
            {"type": "pointerDown", "button": 0},
            {"type": "pointerUp", "button": 0},
        ]
        mouse = {"type": "pointer", "id": "mouse", "actions": steps}
        self._send("input.performActions", context=self.context, actions=[mouse])

    def say(self, recording):
        """Press Record. The recorder has to stop by itself."""
        self.press(".dock .record")
        self.wait_for(".dock[data-state=recording]")
        self.speak(recording)
        self.wait_for(".dock[data-state=idle]")
