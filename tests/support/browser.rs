//! Headless Chromium, on a phone's screen.

use std::process::Stdio;

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use super::documents::converted;
use super::filter::file_of;
use super::sharing::Shared;
use super::{Running, wait_for};

pub struct Browser<'a> {
    shared: &'a Shared,
    session: String,
    _driver: Running,
    _profile: TempDir,
}

impl<'a> Browser<'a> {
    pub fn open(shared: &'a Shared, url: &str, language: &str) -> Self {
        let (mut driver, profile) = (shared.namespace.command("chromedriver"), tempdir().unwrap());
        let driver = Running::start(
            driver.arg("--port=9515").env("HOME", profile.path()).stdout(Stdio::null()).stderr(Stdio::null()),
        );
        // In the namespace everyone is root, for whom Chromium has no sandbox.
        let flags = [
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--no-proxy-server",
            "--disable-background-networking",
            "--disable-dev-shm-usage",
            &format!("--accept-lang={language}"),
        ];
        let screen = json!({ "deviceMetrics": { "width": 390, "height": 1000, "pixelRatio": 1 } });
        let options = json!({ "goog:chromeOptions": { "args": flags, "mobileEmulation": screen } });
        let mut browser = Self { shared, session: String::new(), _driver: driver, _profile: profile };
        let start = || {
            Some(
                browser.call("POST", "", json!({ "capabilities": { "alwaysMatch": options } }))["sessionId"]
                    .as_str()?
                    .to_owned(),
            )
        };
        browser.session = format!("/{}", wait_for("Chromium, which `make test` installs", start));
        browser.call("POST", "/url", json!({ "url": url }));
        browser
    }

    pub fn call(&self, method: &str, path: &str, body: Value) -> Value {
        let mut curl = self.shared.namespace.command("curl");
        curl.args([
            "--silent",
            "--noproxy",
            "*",
            "--request",
            method,
            &format!("http://127.0.0.1:9515/session{}{path}", self.session),
        ]);
        let output = curl
            .args((method == "POST").then(|| ["--data".to_owned(), body.to_string()]).into_iter().flatten())
            .output()
            .unwrap();
        serde_json::from_slice::<Value>(&output.stdout).unwrap_or_default()["value"].take()
    }

    pub fn evaluate(&self, expression: &str) -> Value {
        self.call("POST", "/execute/sync", json!({ "script": format!("return {expression}"), "args": [] }))
    }

    /// Clicks an element, or types `keys` into it, as soon as it is there.
    #[track_caller]
    pub fn touch(&self, selector: &str, keys: Option<&str>) {
        wait_for(selector, || {
            let found = self.call("POST", "/element", json!({ "using": "css selector", "value": selector }));
            let id = found.as_object()?.iter().find(|(key, _)| key.starts_with("element-"))?.1.as_str()?;
            let action = if keys.is_some() { "value" } else { "click" };
            self.call("POST", &format!("/element/{id}/{action}"), json!({ "text": keys }))
                .is_null()
                .then_some(())
        });
    }

    #[track_caller]
    pub fn shows(&self, words: &str) {
        wait_for(words, || self.evaluate("document.body.innerText").as_str()?.contains(words).then_some(()));
    }

    pub fn save_screenshot(&self, path: &std::path::Path) {
        let encoded = file_of(self.call("GET", "/screenshot", Value::Null).as_str().unwrap().as_bytes());
        std::fs::write(path, std::fs::read(converted(&encoded, "base64 -d \"$1\"")).unwrap()).unwrap();
    }
}

impl Drop for Browser<'_> {
    fn drop(&mut self) {
        self.call("DELETE", "", Value::Null);
    }
}
