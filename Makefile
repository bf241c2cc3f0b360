# make reproduce [EXPERIMENT=name|all] [PROFILE=smoke|standard|thesis] [TABLE=id] [SOLVER=name,...] [JOBS=n]
# docs/reference/commands.md lists the other targets.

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
# For `make spread`: the seeds, and what each of them solves of the flexibility study.
SEEDS ?= 1 2 3 4 5 6 7 8 9 10
SPREAD_BASES ?= 8
SPREAD_SECONDS ?= 0.2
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
# The index also joins the built-in experiments that an earlier `make reproduce` left.
INDEXED = $(CHOSEN) $(filter-out $(basename $(notdir $(CHOSEN))),$(ALL))
PUBLISHED := flexibility multistage
# Gaps and times are left out, since they would be those of the short limit.
SPREAD_FLAGS_flexibility = --set base=1..$(SPREAD_BASES) --time-limit $(SPREAD_SECONDS) \
	$(addprefix --table teixeira-,9 10 13 14 15 16 17 18)
SPREAD_FLAGS_multistage = --set replication=1..3 \
	$(addprefix --table clark-,2.5.3 2.5.4.1 2.5.4.2 3.4.3.1 3.4.3.2 3.4.4.1 3.4.4.2)
BENCHMARK ?= $(filter-out $(if $(TRIGEIRO),,lotsizing) $(if $(DATA),,public),$(basename $(notdir $(wildcard benchmarks/*.yaml))))

.PHONY: reproduce compare bench results spread regression baseline regression-runs test quick fuzz differential test-slurm test-install test-wheel dist lint install build setup
.NOTPARALLEL:

reproduce: build
	@status=0; for experiment in $(CHOSEN); do \
		$(LOTLAB) run "$$experiment" --profile $(PROFILE) $(RUN_FLAGS) \
			--out "$(OUT)/$$(basename "$$experiment" .yaml)$(SUFFIX)" || status=$$?; \
	done; \
	set --; for experiment in $(INDEXED); do \
		folder="$(OUT)/$$(basename "$$experiment" .yaml)$(SUFFIX)"; \
		[ ! -f "$$folder/store/campaign.json" ] || set -- "$$@" "$$folder"; \
	done; \
	[ $$# = 0 ] || $(LOTLAB) index "$$@" --out "$(OUT)/index$(SUFFIX).html" || status=$$?; \
	exit $$status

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

# Replaces the committed results with those of `make reproduce`. The pages keep their places, so their links hold.
results: NAMES = $(PUBLISHED) $(filter-out $(PUBLISHED),$(EXPERIMENT))
results: build
	@for name in $(NAMES); do \
		test -f "$(OUT)/$$name/runs.csv" || { echo "run: make reproduce EXPERIMENT=$$name" >&2; exit 2; }; \
	done
	@set -e; for name in $(NAMES); do \
		$(LOTLAB) report "$(OUT)/$$name" >/dev/null; \
		rm -rf "results/$$name"; mkdir -p "results/$$name"; \
		(cd "$(OUT)/$$name" && grep -E '^(runs\.|report\.md|tables/.*\.(csv|parquet|md)$$|plots/.*\.svg$$)' store/report-files.txt \
			| tar -cf - -T -) | tar -xf - -C "results/$$name"; \
	done
	@cp results/flexibility/plots/gaps-by-capacity.svg results/flexibility
	@$(LOTLAB) index $(addprefix "$(OUT)"/,$(NAMES)) --out "$(OUT)/README.md" && cp "$(OUT)/README.md" results

# Measures experiments/spread/ again, which the next build embeds.
spread: build
	@set -e; $(foreach name,$(or $(EXPERIMENT),$(PUBLISHED)), \
		for seed in $(SEEDS); do \
			$(LOTLAB) run $(name) --seed $$seed $(SPREAD_FLAGS_$(name)) $(RUN_FLAGS) --out "$(OUT)/seeds/$(name)/$$seed" >/dev/null; \
		done; \
		$(LOTLAB) spread $(addprefix "$(OUT)"/seeds/$(name)/,$(SEEDS)) --out experiments/spread/$(name).yaml;)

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

test-install: dist test-wheel
	CARGO_TARGET_DIR=$(CARGO_TARGET_DIR) scripts/test-install.sh

# Tests the wheel that `make dist` left, and builds nothing.
test-wheel:
	scripts/test-wheel.sh dist/lotlab-*.whl

dist: setup
	CARGO_TARGET_DIR=$(CARGO_TARGET_DIR) scripts/dist.sh $(CARGO_FLAGS)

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
