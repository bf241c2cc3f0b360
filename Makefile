# make reproduce [EXPERIMENT=name|all] [PROFILE=smoke|standard|thesis] [TABLE=id] [SOLVER=name,...] [JOBS=n]
# README.md lists the other targets.

EXPERIMENT ?=
PROFILE ?= standard
TABLE ?=
SOLVER ?=
JOBS ?=
# Further arguments for `lotlab run`, such as --seed 7.
ARGS ?=
# A folder with Trigeiro's F1.DAT to F20.DAT, for `make bench`.
TRIGEIRO ?=
# A folder with the public benchmark files, for `make bench BENCHMARK=public`.
DATA ?=
# For `make quick`: the problem, or any other module, whose tests to run.
PROBLEM ?=
# For `make fuzz`: the time for each reader, and the seed, which is new each time.
FUZZ_SECONDS ?= 30
FUZZ_SEED ?= $(shell date +%s)
# For `make differential`: how many random models, and the first one's seed.
MODELS ?= 20000
FIRST_MODEL ?= 0
OUT ?= out
# CBC=no builds with HiGHS alone.
CBC ?= yes

# rustup may have been installed since this shell started.
export PATH := $(PATH):$(HOME)/.cargo/bin
# scripts/install-test-tools.sh puts ruff, mypy and the solvers' packages here.
TEST_VENV := $(or $(LOTLAB_TEST_VENV),$(or $(XDG_CACHE_HOME),$(HOME)/.cache)/lotlab/test-venv)
CARGO_TARGET_DIR ?= target
# Tests and the program share the release build, so that HiGHS compiles once.
CARGO_FLAGS := --release --locked $(if $(filter no,$(CBC)),--no-default-features)
LOTLAB := $(CARGO_TARGET_DIR)/release/lotlab

ALL := $(basename $(notdir $(wildcard experiments/*.yaml)))
# A table alone names its experiment.
OWNER = $(basename $(notdir $(shell grep -lE -- 'id: $(TABLE)([,} ]|$$)' experiments/*.yaml)))
DEFAULT = $(if $(TABLE),$(or $(OWNER),$(error no built-in experiment has a table $(TABLE): see lotlab list)),flexibility multistage $(if $(filter no,$(CBC)),,solvers))
CHOSEN = $(if $(filter all,$(EXPERIMENT)),$(if $(TABLE),$(DEFAULT),$(ALL)),$(or $(EXPERIMENT),$(DEFAULT)))
RUN_FLAGS = $(addprefix --table ,$(TABLE)) $(addprefix --solver ,$(SOLVER)) $(addprefix --jobs ,$(JOBS)) $(ARGS)
# A profile has its own folder, so that a smoke run does not replace a long campaign's tables.
SUFFIX = $(if $(filter standard,$(PROFILE)),,-$(PROFILE))
BENCHMARK ?= $(filter-out $(if $(TRIGEIRO),,lotsizing) $(if $(DATA),,public),$(basename $(notdir $(wildcard benchmarks/*.yaml))))

.PHONY: reproduce compare bench results regression baseline regression-runs test quick fuzz differential test-slurm test-install lint install build setup
.NOTPARALLEL:

reproduce: build
	@status=0; for experiment in $(CHOSEN); do \
		$(LOTLAB) run "$$experiment" --profile $(PROFILE) $(RUN_FLAGS) \
			--out "$(OUT)/$$(basename "$$experiment" .yaml)$(SUFFIX)" || status=$$?; \
	done; exit $$status

# SOLVER=highs,scip,gurobi compares those.
compare:
	@$(MAKE) --no-print-directory reproduce EXPERIMENT=solvers

# Always from an empty store: a ratio means something only when both sides ran together.
bench: build
	@status=0; for name in $(BENCHMARK); do \
		rm -rf "$(OUT)/bench/$$name"; \
		if [ "$$name" = scale ]; then scripts/bench-scale.sh $(LOTLAB) "$(OUT)/bench/scale" $(ARGS) || status=$$?; continue; fi; \
		if [ "$$name" = public ]; then scripts/bench-public.sh $(LOTLAB) "$(DATA)" "$(OUT)/bench/public" $(RUN_FLAGS) || status=$$?; continue; fi; \
		set --; [ "$$name" != lotsizing ] || set -- --set 'files=$(TRIGEIRO)/F[1-9].DAT,$(TRIGEIRO)/F1[0-9].DAT,$(TRIGEIRO)/F20.DAT'; \
		$(LOTLAB) run "benchmarks/$$name.yaml" --out "$(OUT)/bench/$$name" $(RUN_FLAGS) "$$@" || status=$$?; \
	done; exit $$status

# Replaces the committed results with those of `make reproduce`.
results:
	@for name in $(or $(EXPERIMENT),flexibility multistage); do \
		test -f "$(OUT)/$$name/runs.csv" || { echo "run: make reproduce EXPERIMENT=$$name" >&2; exit 2; }; \
		rm -rf "results/$$name"; mkdir -p "results/$$name/tables"; \
		cp "$(OUT)/$$name"/runs.csv "$(OUT)/$$name"/runs.parquet "results/$$name"; \
		[ "$$name" != flexibility ] || cp "$(OUT)/$$name/plots/gaps-by-capacity.svg" "results/$$name"; \
		cp "$(OUT)/$$name"/tables/*.csv "$(OUT)/$$name"/tables/*.parquet "results/$$name/tables"; \
	done

regression: regression-runs
	$(LOTLAB) diff tests/regression/baseline "$(OUT)/regression"

baseline: regression-runs
	cp "$(OUT)/regression/runs.csv" tests/regression/baseline/

regression-runs: build
	rm -rf "$(OUT)/regression"
	$(LOTLAB) run tests/regression/experiment.yaml --out "$(OUT)/regression"

test: setup
	LOTLAB_PYTHON="$(or $(LOTLAB_PYTHON),$(wildcard $(TEST_VENV)/bin/python))" cargo test $(CARGO_FLAGS)

# lotlab's own code is built incrementally and unoptimised, beside the release build and with its dependencies.
quick:
	CARGO_INCREMENTAL=1 cargo test $(CARGO_FLAGS) --lib --config profile.release.package.lotlab.opt-level=0 -- $(PROBLEM)

# A release build wraps on overflow in silence, so this one checks lotlab's own arithmetic.
fuzz: setup
	LOTLAB_FUZZ_SECONDS=$(FUZZ_SECONDS) LOTLAB_FUZZ_SEED=$(FUZZ_SEED) cargo test $(CARGO_FLAGS) --lib \
		--config profile.release.package.lotlab.overflow-checks=true fuzz::readers -- --nocapture

differential: setup
	LOTLAB_DIFFERENTIAL_MODELS=$(MODELS) LOTLAB_DIFFERENTIAL_SEED=$(FIRST_MODEL) LOTLAB_DIFFERENTIAL_SOLVERS=$(SOLVER) \
		cargo test $(CARGO_FLAGS) --lib model_file::tests::differential -- --nocapture

test-slurm: build
	scripts/test-slurm.sh $(LOTLAB)

test-install: setup
	CARGO_TARGET_DIR=$(CARGO_TARGET_DIR) scripts/test-install.sh

lint: setup
	cargo fmt --check
	cargo clippy $(CARGO_FLAGS) --all-targets -- -D warnings
	shellcheck .ci/run scripts/*.sh
	scripts/install-test-tools.sh --lint-only
	"$(TEST_VENV)/bin/ruff" check --no-cache .
	"$(TEST_VENV)/bin/mypy" --cache-dir "$(CARGO_TARGET_DIR)/mypy"

install: setup
	cargo install --path . --target-dir $(CARGO_TARGET_DIR) $(filter-out --release,$(CARGO_FLAGS))

build: setup
	cargo build $(CARGO_FLAGS)

setup:
	@scripts/setup.sh $(if $(filter no,$(CBC)),--without-cbc)
