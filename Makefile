CARGO ?= cargo
TARGET := $(or $(CARGO_TARGET_DIR),target)
BIN := $(TARGET)/release

# The demo's settings reach its script through the environment, so that no
# character in a file name means anything to make or to the shell.
unexport FILE MODEL OPTIONS OUT
demo: export DEMO_FILE := $(value FILE)
demo demo-server: export DEMO_MODEL := $(value MODEL)
demo: export DEMO_OPTIONS := $(value OPTIONS)
demo demo-server: export DEMO_OUT := $(value OUT)

.PHONY: build install uninstall deb dist demo demo-server test soak fuzz test-package test-dist test-container test-service test-arm lint bench quality ppd po man docs clean

build:
	$(CARGO) build --release --workspace --locked

# Root often has no Rust, and should not own the build folder.
install:
	@[ -x "$(BIN)/pjctl" ] && [ -n "$$SUDO_USER" ] || ! command -v $(CARGO) >/dev/null || $(MAKE) build
	scripts/install-files install "$(BIN)"

uninstall:
	scripts/install-files uninstall

deb:
	@scripts/install-packages deb
	scripts/build-deb "$(TARGET)/debian" "$$ARCH"

dist:
	@scripts/install-packages deb
	scripts/build-source "$(TARGET)/dist"

demo:
	@scripts/install-packages demo
	$(CARGO) build --profile demo-build --workspace --locked --no-default-features \
		--bin doctopj --bin rastertopj --bin commandtopj --bin pj --bin pjctl
	@scripts/demo "$(TARGET)/demo-build"

demo-server:
	@scripts/install-packages demo
	$(CARGO) build --profile demo-build --workspace --locked
	@scripts/demo-server "$(TARGET)/demo-build"

# The tests expect messages in English.
test:
	@scripts/install-packages test
	LC_ALL=C.UTF-8 $(CARGO) test --workspace --locked --all-features

soak:
	$(CARGO) test --locked --package pj --lib simulation::soak -- --ignored --nocapture

fuzz:
	@scripts/install-packages fuzz
	scripts/fuzz "$(TARGET)/fuzz"

test-package: deb
	@scripts/install-packages test-package
	tests/package/run "$(TARGET)/debian"

test-dist: dist
	@scripts/install-packages test-package
	tests/package/source "$(TARGET)/dist"

test-container: deb
	@scripts/install-packages test-container
	tests/package/container "$(TARGET)/debian"

test-service: deb
	@scripts/install-packages test-service
	tests/package/service "$(TARGET)/debian" "$(TARGET)/guest"

test-arm: deb
	@scripts/install-packages test-arm
	$(MAKE) deb ARCH=arm64
	$(MAKE) deb ARCH=armhf
	RUSTFLAGS=-Ctarget-cpu=x86-64-v3 $(CARGO) build --release --locked --package rastertopj \
		--target x86_64-unknown-linux-gnu --target-dir "$(TARGET)/avx2"
	tests/package/arm "$(TARGET)/debian" "$(TARGET)/avx2/x86_64-unknown-linux-gnu/release"

lint:
	@scripts/install-packages lint
	$(CARGO) fmt --check
	scripts/check-rust-version
	$(CARGO) clippy --all-targets -- -D warnings
	$(CARGO) clippy --all-targets --all-features -- -D warnings
	shellcheck .ci/run scripts/* tests/guest/* tests/package/* tests/sharing/avahi tests/sharing/ipp-suite \
		tests/sharing/systemctl bench/serve-once debian/crate-licenses debian/postinst debian/prerm debian/postrm docker/entrypoint
	for catalogue in po/*.po; do msgfmt --check --output-file=/dev/null $$catalogue || exit; done
	npx --yes eslint@8.57.1 --no-eslintrc --config .ci/eslint.json crates/pj/src/server/web

MEASURE := $(CARGO) run --quiet --locked --example measure --

bench:
	@scripts/install-packages bench
	$(CARGO) build --release --workspace --locked
	scripts/fetch-documents "$(TARGET)/documents"
	$(MEASURE) documents "$(BIN)" "$(TARGET)/documents"
	$(MEASURE) speed "$(BIN)"
	$(MEASURE) paper "$(BIN)"
	$(MEASURE) server "$(BIN)"

quality:
	@scripts/install-packages quality
	$(CARGO) build --release --workspace --locked
	scripts/fetch-samples "$(TARGET)/samples"
	$(MEASURE) samples "$(BIN)" "$(TARGET)/samples"
	$(MEASURE) quality "$(BIN)" docs/images

ppd:
	$(CARGO) run --locked --bin pj-ppdgen -- ppd

po:
	@scripts/install-packages po
	REGENERATE=1 $(CARGO) test --locked --package pj --lib the_template_is
	for catalogue in po/*.po; do \
		msgmerge --quiet --update --backup=none $$catalogue po/printer-driver-pj.pot && \
		msgattrib --no-obsolete --output-file=$$catalogue $$catalogue || exit; \
	done

man:
	REGENERATE=1 $(CARGO) test --locked --package pj --lib pjctl::shipped

docs:
	UPDATE_DOCS=1 $(CARGO) test --locked --package pj --lib reference_page
	UPDATE_DOCS=1 $(CARGO) test --workspace --locked --test programs sharing::page

clean:
	$(CARGO) clean
