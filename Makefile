CARGO ?= cargo
BIN := $(or $(CARGO_TARGET_DIR),target)/release

# The demo's settings reach its script through the environment, so that no
# character in a file name means anything to make or to the shell.
unexport FILE MODEL OPTIONS OUT
demo: export DEMO_FILE := $(value FILE)
demo: export DEMO_MODEL := $(value MODEL)
demo: export DEMO_OPTIONS := $(value OPTIONS)
demo: export DEMO_OUT := $(value OUT)

.PHONY: build demo test lint ppd clean

build:
	$(CARGO) build --release --workspace --locked

demo:
	@scripts/install-packages demo
	$(CARGO) build --release --workspace --locked
	@scripts/demo "$(BIN)"

test:
	@scripts/install-packages test
	$(CARGO) test --workspace --locked --all-features

lint:
	@scripts/install-packages lint
	$(CARGO) fmt --check
	$(CARGO) clippy --all-targets -- -D warnings
	$(CARGO) clippy --all-targets --all-features -- -D warnings
	shellcheck .ci/run scripts/* tests/guest/*

ppd:
	$(CARGO) run --locked --bin pj-ppdgen -- ppd

clean:
	$(CARGO) clean
