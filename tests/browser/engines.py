"""Debian's Firefox and WebKit behind one small interface. Playwright drives only its own builds."""

import os
import socket
from contextlib import contextmanager

from tests.support import program

_FIREFOX_ERRORS = """return Services.console.getMessageArray()
    .filter((note) => note instanceof Ci.nsIScriptError && note.flags === note.errorFlag)
    .filter((note) => /^(http|blob):/.test(note.sourceName))
    .map(String)"""
# WebKit keeps no console under automation. This starts at `load`, before the widgets come.
# Streamlit's own parts may put a resize off by a frame, which WebKit reports as an error. That
# counts only on a page where one of our widgets watches sizes, and so could be the cause.
_NOTE_ERRORS = """window.errors = [];
    let weWatchSizes = false;
    window.ResizeObserver = class extends ResizeObserver {
        constructor(callback) {
            super(callback);
            weWatchSizes ||= new Error().stack.includes("/widgets/");
        }
    };
    addEventListener("error", ({ message, filename }) => {
        if (weWatchSizes || !message.startsWith("ResizeObserver loop"))
            errors.push(`${message} in ${filename}`);
    });
    addEventListener("unhandledrejection", (event) => errors.push(String(event.reason)));"""


class Firefox:
    def __init__(self, driver):
        self.driver = driver

    @classmethod
    @contextmanager
    def launched(cls, folder, proxy_port):
        """Marionette's profile turns off telemetry, updates and captive-portal checks."""
        binary = program("firefox-esr")
        from marionette_driver.marionette import Marionette  # installed on Linux only

        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        preferences = {
            "media.volume_scale": "1.0",
            "gfx.webrender.software": True,
            "app.normandy.enabled": False,
            "network.dns.disabled": True,
            "network.proxy.type": 1,
            "network.proxy.failover_direct": False,
            "network.proxy.allow_bypass": False,
            **{f"network.proxy.{scheme}": "127.0.0.1" for scheme in ("http", "ssl")},
            **{f"network.proxy.{scheme}_port": proxy_port for scheme in ("http", "ssl")},
        }
        driver = Marionette(
            bin=binary,
            app="fxdesktop",
            headless=True,
            port=port,
            socket_timeout=120,
            prefs=preferences,
            workspace=str(folder),
            gecko_log=str(folder / "log"),
        )
        try:
            driver.start_session()
            yield cls(driver)
        finally:
            driver.cleanup()

    def open(self, address):
        self.driver.navigate(address)

    def reload(self):
        self.driver.refresh()

    def evaluate(self, expression):
        return self.driver.execute_script(f"return {expression}", sandbox=None)

    def resize(self, width, height):
        self.driver.set_window_rect(width=width, height=height)

    def drag(self, start, end):
        mouse = self.driver.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        mouse.pointer_move(*start).pointer_down().pointer_move(*end).pointer_up().perform()

    def errors(self):
        with self.driver.using_context("chrome"):
            return self.driver.execute_script(_FIREFOX_ERRORS)


class WebKit:
    def __init__(self, driver):
        self.driver = driver

    @classmethod
    @contextmanager
    def launched(cls, folder, proxy_port):
        """Given the driver's path, Selenium never starts its Manager, which would go online."""
        binary = program("WebKitWebDriver")
        from selenium import webdriver  # installed on Linux only

        log, proxy = folder / "log", f"127.0.0.1:{proxy_port}"
        options = webdriver.WebKitGTKOptions()
        options.proxy = webdriver.Proxy(
            {"httpProxy": proxy, "sslProxy": proxy, "noProxy": ["127.0.0.1"]}
        )
        options.add_argument("--automation")
        # Without a graphics card, compositing takes a core.
        environment = {**os.environ, "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
        service = webdriver.WebKitGTKService(binary, log_output=str(log), env=environment)
        with webdriver.WebKitGTK(options, service) as driver:
            yield cls(driver)

    def open(self, address):
        self.driver.get(address)
        self.driver.execute_script(_NOTE_ERRORS)

    def reload(self):
        self.driver.refresh()
        self.driver.execute_script(_NOTE_ERRORS)

    def evaluate(self, expression):
        return self.driver.execute_script(f"return {expression}")

    def resize(self, width, height):
        self.driver.set_window_size(width, height)

    def drag(self, start, end):
        from selenium.webdriver.common.actions.action_builder import ActionBuilder

        actions = ActionBuilder(self.driver, duration=0)
        mouse = actions.pointer_action
        mouse.move_to_location(*start).pointer_down().move_to_location(*end).pointer_up()
        actions.perform()

    def errors(self):
        return self.evaluate("errors")
