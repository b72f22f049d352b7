"""Drive the pages in Chromium, with a WAV file as the microphone."""

import shutil
import threading
from contextlib import contextmanager
from pathlib import Path

import needs

from dtwcheck.webui.serving.server import listen

DESKTOP, PHONE = {"width": 1180, "height": 860}, {"width": 390, "height": 740}


@contextmanager
def serving(app, certificate=None):
    """The address of a real server on loopback."""
    server = listen(app, "127.0.0.1", 0, certificate)
    thread = threading.Thread(target=server.serve, daemon=True)
    thread.start()
    try:
        yield f"{'https' if certificate else 'http'}://127.0.0.1:{server.bind_addr[1]}"
    finally:
        server.stop()
        thread.join()


class Chromium:
    def __init__(self, playwright, folder):
        installed = filter(None, map(shutil.which, ("chromium", "chromium-browser")))
        program = next(installed, playwright.chromium.executable_path)
        needs.require(Path(program).exists(), "Chromium is not installed")
        self.microphone = folder / "microphone.wav"
        self.faults = []
        self.browser = playwright.chromium.launch(
            executable_path=program,
            args=[
                "--use-fake-device-for-media-stream",
                f"--use-file-for-fake-audio-capture={self.microphone}%noloop",
            ],
        )

    def open(self, url, viewport=DESKTOP, permissions=("microphone",)):
        """A page with cookies of its own. Script errors and CSP refusals go to `faults`."""
        context = self.browser.new_context(
            viewport=viewport, permissions=list(permissions), ignore_https_errors=True
        )
        page = context.new_page()
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("console", self._note)
        page.on("dialog", lambda dialog: dialog.accept())
        # A page is inert until its scripts are there, and would drop what is typed before that.
        page.add_locator_handler(page.locator("main:not([data-ready])"), lambda: None)
        page.goto(url)
        return page

    def _note(self, message):
        if "Content Security Policy" in message.text:
            self.faults.append(message.text)

    def say(self, page, recording, button="Record"):
        """Press the button once. The recorder has to stop by itself."""
        self.microphone.write_bytes(recording)
        press(page, button)
        page.wait_for_selector("[data-state=recording]")
        page.wait_for_selector("[data-state=recording], [data-state=busy]", state="detached")


def press(page, name, role="button"):
    page.wait_for_selector("main[data-ready]")
    page.get_by_role(role, name=name, exact=True).click()


def note_what_plays(page):
    """From now on `played` lists the speed and length of each recording that starts."""
    page.evaluate("""() => {
      window.played = [];
      const play = Audio.prototype.play;
      Audio.prototype.play = async function () {
        await play.call(this);
        if (this.duration > 0.05) played.push({ rate: this.playbackRate, seconds: this.duration });
      };
    }""")


def first_played(page):
    while not (played := page.evaluate("played.shift()")):
        assert not page.locator(".problem").count()
        page.wait_for_timeout(50)
    return played


def letters(page, grade):
    return "".join(page.locator(f".painted .letter.{grade}").all_inner_texts())


def upload(page, recording, label="or upload a recording"):
    page.wait_for_selector("main[data-ready]")
    file = {"name": "take.wav", "mimeType": "audio/wav", "buffer": recording}
    page.get_by_label(label).set_input_files(file)
